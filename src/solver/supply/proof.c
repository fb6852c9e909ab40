#include "solver/supply/proof.h"

#include "solver/supply/ascent.h"

#include <math.h>

/* A bound this near the best cost, relatively, proves it; half of what the run allows. */
#define TOLERANCE 5e-10
#define MAX_MULTIPLIERS_TO_BRANCH 1000000
/* Past either limit on waiting nodes, the search goes depth first. */
#define MAX_WAITING_BYTES (64 << 20)
#define MAX_WAITING_NODES 4096
#define MAX_ROOT_STALLS 2
#define LEAST_BOLDNESS 1e-5

/* How hard to work on a node's bound. */
typedef struct {
  double boldness; /* at the start */
  guint patience;  /* failed steps before the boldness falls */
  guint window;    /* steps between checks on progress */
  double progress; /* the share of the gap that a window must close */
} Pace;

typedef struct {
  double bound;
  guint depth;
  guint8 *fixings;
  double *multipliers;
} Node;

struct EchSupplyProof {
  const EchNetwork *network;
  EchRun *run;
  EchSupplyProofStage stage;
  EchSupplyAscent ascent;
  gboolean begun;

  double best_cost;
  guint8 *found; /* a plan cheaper than the caller's */
  gboolean has_found;
  double *detours;

  /* The node in hand. Its fixings and multipliers are the ascent's. */
  double bound, bound_at_check;
  guint depth, n_stalls;
  GArray *waiting; /* of Node */
  double progress;

  struct {
    double bound;
    guint8 *fixings;
    double *prices;
    double *opening_costs; /* by site: how much the bound rises when it must be open */
  } root;
};

EchSupplyProof *ech_supply_proof_new(const EchNetwork *network, EchRun *run) {
  EchSupplyProof *proof = g_new0(EchSupplyProof, 1);
  proof->network = network;
  proof->run = run;
  ech_supply_ascent_init(&proof->ascent, network);
  proof->best_cost = network->penalty;
  proof->found = g_new(guint8, network->n_sites);
  proof->detours = g_new(double, network->n_sites);
  proof->waiting = g_array_new(FALSE, FALSE, sizeof(Node));
  proof->root.bound = -INFINITY;
  proof->root.fixings = g_memdup2(proof->ascent.relaxation.fixings, network->n_sites);
  proof->root.prices = g_new0(double, network->n_clients);
  proof->root.opening_costs = g_new0(double, network->n_sites);
  return proof;
}

static void node_clear(Node *node) {
  g_free(node->fixings);
  g_free(node->multipliers);
}

void ech_supply_proof_free(EchSupplyProof *proof) {
  for (guint i = 0; i < proof->waiting->len; i++)
    node_clear(&g_array_index(proof->waiting, Node, i));
  g_array_unref(proof->waiting);
  ech_supply_ascent_clear(&proof->ascent);
  g_free(proof->found);
  g_free(proof->detours);
  g_free(proof->root.fixings);
  g_free(proof->root.prices);
  g_free(proof->root.opening_costs);
  g_free(proof);
}

/* A bound from here up leaves no room for a cheaper plan. */
static double cutoff(const EchSupplyProof *proof) {
  double slack = TOLERANCE * proof->best_cost;
  return proof->best_cost - (proof->network->whole ? MAX(1 - slack, slack) : slack);
}

static void keep_root(EchSupplyProof *proof) {
  const EchSupplyRelaxation *relaxation = &proof->ascent.relaxation;
  proof->root.bound = proof->ascent.bound;
  memcpy(proof->root.prices, proof->ascent.multipliers, proof->network->n_clients * sizeof(double));
  for (guint site = 0; site < proof->network->n_sites; site++) {
    gboolean is_free = relaxation->fixings[site] == ECH_FIXED_NOT;
    proof->root.opening_costs[site] =
        is_free && !relaxation->chosen[site] ? relaxation->flip_costs[site] : 0;
  }
  memcpy(proof->root.fixings, relaxation->fixings, proof->network->n_sites);
}

/* Costs the relaxation's choice of sites as a plan. */
static void try_chosen(EchSupplyProof *proof) {
  EchSupplyRelaxation *relaxation = &proof->ascent.relaxation;
  double cost = ech_network_cost(proof->network, relaxation->chosen, proof->detours);
  if (cost < proof->best_cost) {
    proof->best_cost = cost;
    proof->has_found = TRUE;
    memcpy(proof->found, relaxation->chosen, proof->network->n_sites);
  }
}

/* Takes in a better bound, and fixes the sites that it can. */
static void use_bound(EchSupplyProof *proof) {
  EchSupplyRelaxation *relaxation = &proof->ascent.relaxation;
  proof->bound = MAX(proof->bound, proof->ascent.bound);
  double room = cutoff(proof) - proof->ascent.bound;
  if (room <= 0)
    return;
  gboolean any_free = FALSE;
  for (guint site = 0; site < proof->network->n_sites; site++) {
    if (relaxation->fixings[site] != ECH_FIXED_NOT)
      continue;
    if (relaxation->flip_costs[site] >= room)
      relaxation->fixings[site] = relaxation->chosen[site] ? ECH_FIXED_OPEN : ECH_FIXED_CLOSED;
    else
      any_free = TRUE;
  }
  if (proof->depth == 0)
    keep_root(proof);
  if (!any_free) {
    try_chosen(proof);
    proof->bound = INFINITY;
  }
}

static Pace get_pace(const EchSupplyProof *proof) {
  if (proof->depth == 0)
    return (Pace){.boldness = 0.1, .patience = 5, .window = 30, .progress = 0.02};
  return (Pace){.boldness = 0.3, .patience = 3, .window = 10, .progress = 0.2};
}

static void begin_node(EchSupplyProof *proof) {
  ech_supply_ascent_begin(&proof->ascent, get_pace(proof).boldness);
  proof->bound_at_check = proof->ascent.bound;
  use_bound(proof);
}

static guint pick_waiting(const EchSupplyProof *proof) {
  const Node *nodes = (const Node *)(gconstpointer)proof->waiting->data;
  guint count = proof->waiting->len, picked = count - 1;
  gsize node_bytes = proof->ascent.relaxation.n_multipliers * sizeof(double);
  if (count < MAX_WAITING_NODES && count * node_bytes < MAX_WAITING_BYTES)
    for (guint i = 0; i < count; i++)
      if (nodes[i].bound < nodes[picked].bound)
        picked = i;
  return picked;
}

static void take_next_node(EchSupplyProof *proof) {
  proof->progress += ldexp(1, -(int)proof->depth);
  if (proof->waiting->len == 0) {
    proof->bound = INFINITY;
    proof->stage = ECH_PROOF_ENDED;
    return;
  }
  guint picked = pick_waiting(proof);
  Node node = g_array_index(proof->waiting, Node, picked);
  g_array_remove_index(proof->waiting, picked);
  proof->bound = node.bound;
  proof->depth = node.depth;
  g_free(proof->ascent.multipliers);
  g_free(proof->ascent.relaxation.fixings);
  proof->ascent.multipliers = node.multipliers;
  proof->ascent.relaxation.fixings = node.fixings;
  if (proof->bound < cutoff(proof))
    begin_node(proof);
}

/* A site that the estimate is unsure of; those above the depots decide more. */
static guint pick_branching_site(const EchSupplyProof *proof) {
  EchCost best = {0, -INFINITY};
  for (guint site = 0; site < proof->network->n_sites; site++) {
    if (proof->ascent.relaxation.fixings[site] != ECH_FIXED_NOT)
      continue;
    /* Both branches raise the bound most when the site leans towards open. */
    double share = proof->ascent.shares[site], peak = 0.7;
    double score = MIN(share / peak, (1 - share) / (1 - peak));
    if (site < proof->network->last->first)
      score *= 4;
    if (score > best.cost)
      best = (EchCost){site, score};
  }
  return best.to;
}

static void branch(EchSupplyProof *proof) {
  EchSupplyRelaxation *relaxation = &proof->ascent.relaxation;
  /* Branching needs exact lists, every level in the bound, and room for the nodes. */
  if (proof->network->shortened || relaxation->n_multipliers > MAX_MULTIPLIERS_TO_BRANCH ||
      relaxation->n_tolls < proof->network->last->first) {
    proof->stage = ECH_PROOF_ENDED;
    return;
  }
  proof->stage = ECH_PROOF_BRANCHING;
  guint site = pick_branching_site(proof);
  Node sibling = {
      .bound = proof->bound,
      .depth = ++proof->depth,
      .fixings = g_memdup2(relaxation->fixings, proof->network->n_sites),
      .multipliers =
          g_memdup2(proof->ascent.multipliers, relaxation->n_multipliers * sizeof(double)),
  };
  sibling.fixings[site] = ECH_FIXED_CLOSED;
  g_array_append_val(proof->waiting, sibling);
  relaxation->fixings[site] = ECH_FIXED_OPEN;
  begin_node(proof);
}

static void take_step(EchSupplyProof *proof) {
  EchSupplyAscent *ascent = &proof->ascent;
  Pace pace = get_pace(proof);
  if (ech_supply_ascent_step(ascent, proof->best_cost, pace.patience))
    use_bound(proof);
  if (ascent->n_steps % pace.window != 0 || proof->bound >= cutoff(proof))
    return;
  double gained = ascent->bound - proof->bound_at_check;
  gboolean stalled = gained < pace.progress * (cutoff(proof) - proof->bound_at_check);
  proof->bound_at_check = ascent->bound;
  /* Dual ascent ends in a corner, and no step gains until the mean direction has settled. */
  gboolean cornered = gained == 0 && ascent->boldness > LEAST_BOLDNESS;
  if (stalled && (proof->depth > 0 || (!cornered && ++proof->n_stalls >= MAX_ROOT_STALLS)))
    branch(proof);
}

/* Rounds the estimate at random. */
static void suggest(const EchSupplyProof *proof, EchRandom *random, guint8 *open) {
  for (guint site = 0; site < proof->network->n_sites; site++)
    open[site] = proof->ascent.shares[site] > 0.25 + ech_random_unit(random) / 2;
}

void ech_supply_proof_advance(EchSupplyProof *proof, EchRandom *random, guint8 *open, double cost,
                              guint64 effort) {
  const EchSupplyRelaxation *relaxation = &proof->ascent.relaxation;
  proof->best_cost = MIN(proof->best_cost, cost);
  proof->has_found = FALSE;
  if (!proof->begun) {
    proof->begun = TRUE;
    ech_supply_ascent_guess(&proof->ascent, open, proof->run);
    begin_node(proof);
    ech_supply_relaxation_consider_matrix(&proof->ascent.relaxation);
  }
  guint64 end = relaxation->work + effort;
  while (proof->stage != ECH_PROOF_ENDED && relaxation->work < end &&
         !ech_run_is_interrupted(proof->run)) {
    if (proof->bound >= cutoff(proof))
      take_next_node(proof);
    else
      take_step(proof);
  }
  if (proof->has_found)
    memcpy(open, proof->found, proof->network->n_sites);
  else
    suggest(proof, random, open);
}

double ech_supply_proof_get_bound(const EchSupplyProof *proof) {
  double bound = proof->bound;
  for (guint i = 0; i < proof->waiting->len; i++)
    bound = MIN(bound, g_array_index(proof->waiting, Node, i).bound);
  if (bound >= cutoff(proof))
    return proof->best_cost;
  bound = MAX(bound - TOLERANCE * proof->best_cost, 0); /* for the rounding in its sums */
  return proof->network->whole ? ceil(bound) : bound;
}

EchSupplyProofStage ech_supply_proof_get_stage(const EchSupplyProof *proof) { return proof->stage; }

double ech_supply_proof_get_progress(const EchSupplyProof *proof) { return proof->progress; }

const guint8 *ech_supply_proof_get_fixings(const EchSupplyProof *proof) {
  return proof->root.fixings;
}

gboolean ech_supply_proof_allows_pair(const EchSupplyProof *proof, guint client, guint entry) {
  const EchSupplyClient *list = &proof->network->clients[client];
  guint site = proof->network->last->first + list->depots[entry];
  double excess = MAX(list->costs[entry] - proof->root.prices[client], 0);
  return proof->root.fixings[site] != ECH_FIXED_CLOSED &&
         proof->root.bound + proof->root.opening_costs[site] + excess < cutoff(proof);
}
