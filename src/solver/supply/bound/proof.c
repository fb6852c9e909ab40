#include "solver/supply/bound/proof.h"

#include "solver/supply/bound/lane.h"

#include <math.h>

struct EchSupplyProof {
  const EchNetwork *network;
  EchSupplyRoot root;
  EchSupplyLane *lanes[ECH_SUPPLY_LANES];
  guint n_lanes; /* one, until the root has branched */
};

EchSupplyProof *ech_supply_proof_new(const EchNetwork *network, EchRun *run) {
  EchSupplyProof *proof = g_new0(EchSupplyProof, 1);
  proof->network = network;
  proof->lanes[proof->n_lanes++] = ech_supply_lane_new(network, run, &proof->root);
  proof->root = (EchSupplyRoot){
      .bound = -INFINITY,
      .fixings = g_memdup2(proof->lanes[0]->ascent.relaxation.fixings, network->n_sites),
      .prices = g_new0(double, network->n_clients),
      .opening_costs = g_new0(double, network->n_sites),
  };
  return proof;
}

void ech_supply_proof_free(EchSupplyProof *proof) {
  for (guint lane = 0; lane < proof->n_lanes; lane++)
    ech_supply_lane_free(proof->lanes[lane]);
  g_free(proof->root.fixings);
  g_free(proof->root.prices);
  g_free(proof->root.opening_costs);
  g_free(proof);
}

gboolean ech_supply_proof_advance(EchSupplyProof *proof, guint lane, EchRandom *random,
                                  guint8 *open, double cost, guint64 effort) {
  return ech_supply_lane_advance(proof->lanes[lane], random, open, cost, effort);
}

static int compare_nodes(gconstpointer a, gconstpointer b) {
  double first = ((const EchSupplyNode *)a)->bound, second = ((const EchSupplyNode *)b)->bound;
  return (first > second) - (first < second);
}

/* Lanes with a node in hand move to the front, and the lowest nodes go to those after them. */
static void deal_nodes(EchSupplyProof *proof) {
  g_autoptr(GArray) nodes = g_array_new(FALSE, FALSE, sizeof(EchSupplyNode));
  guint n_busy = 0;
  for (guint index = 0; index < proof->n_lanes; index++) {
    EchSupplyLane *lane = proof->lanes[index];
    g_array_append_vals(nodes, lane->waiting->data, lane->waiting->len);
    g_array_set_size(lane->waiting, 0);
    if (lane->holds_node) {
      proof->lanes[index] = proof->lanes[n_busy];
      proof->lanes[n_busy++] = lane;
    }
  }
  guint wanted = MIN(n_busy + nodes->len, ech_supply_lane_count_peers(proof->lanes[0]));
  while (proof->n_lanes < wanted)
    proof->lanes[proof->n_lanes++] = ech_supply_lane_fork(proof->lanes[0]);
  g_array_sort(nodes, compare_nodes);
  for (guint i = 0; i < nodes->len; i++)
    g_array_append_val(proof->lanes[(n_busy + i) % proof->n_lanes]->waiting,
                       g_array_index(nodes, EchSupplyNode, i));
}

guint ech_supply_proof_share_out(EchSupplyProof *proof) {
  if (ech_supply_proof_get_stage(proof) == ECH_PROOF_BRANCHING)
    deal_nodes(proof);
  guint count = proof->n_lanes;
  while (count > 0 && !ech_supply_lane_has_work(proof->lanes[count - 1]))
    count--;
  return count;
}

gboolean ech_supply_proof_is_wide(const EchSupplyProof *proof) {
  guint n_parts = 0;
  for (guint lane = 0; lane < proof->n_lanes; lane++)
    if (ech_supply_lane_has_work(proof->lanes[lane]))
      n_parts += proof->lanes[lane]->ascent.relaxation.n_blocks;
  return n_parts >= ECH_SUPPLY_LANES / 2;
}

static double get_best_cost(const EchSupplyProof *proof) {
  double cost = INFINITY;
  for (guint lane = 0; lane < proof->n_lanes; lane++)
    cost = MIN(cost, proof->lanes[lane]->best_cost);
  return cost;
}

double ech_supply_proof_get_bound(const EchSupplyProof *proof) {
  double bound = INFINITY, best_cost = get_best_cost(proof);
  for (guint index = 0; index < proof->n_lanes; index++) {
    const EchSupplyLane *lane = proof->lanes[index];
    if (lane->holds_node)
      bound = MIN(bound, lane->bound);
    for (guint i = 0; i < lane->waiting->len; i++)
      bound = MIN(bound, g_array_index(lane->waiting, EchSupplyNode, i).bound);
  }
  if (bound >= ech_supply_cutoff(proof->network, best_cost))
    return best_cost;
  bound = MAX(bound - ECH_SUPPLY_TOLERANCE * best_cost, 0); /* for the rounding in its sums */
  return proof->network->whole ? ceil(bound) : bound;
}

double ech_supply_proof_get_root_bound(const EchSupplyProof *proof) { return proof->root.bound; }

EchSupplyProofStage ech_supply_proof_get_stage(const EchSupplyProof *proof) {
  for (guint lane = 0; lane < proof->n_lanes; lane++)
    if (ech_supply_lane_has_work(proof->lanes[lane]))
      return proof->n_lanes == 1 && proof->lanes[0]->depth == 0 ? ECH_PROOF_ASCENDING
                                                                : ECH_PROOF_BRANCHING;
  return ECH_PROOF_ENDED;
}

double ech_supply_proof_get_progress(const EchSupplyProof *proof) {
  double progress = 0;
  for (guint lane = 0; lane < proof->n_lanes; lane++)
    progress += proof->lanes[lane]->progress;
  return progress;
}

const guint8 *ech_supply_proof_get_fixings(const EchSupplyProof *proof) {
  return proof->root.fixings;
}

gboolean ech_supply_proof_allows_pair(const EchSupplyProof *proof, guint client, guint entry) {
  const EchSupplyClient *list = &proof->network->clients[client];
  guint site = proof->network->last->first + list->depots[entry];
  double excess = MAX(list->costs[entry] - proof->root.prices[client], 0);
  return proof->root.fixings[site] != ECH_FIXED_CLOSED &&
         proof->root.bound + proof->root.opening_costs[site] + excess <
             ech_supply_cutoff(proof->network, get_best_cost(proof));
}
