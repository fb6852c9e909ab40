#include "solver/supply/bound/lane.h"

#include <math.h>

#define MAX_MULTIPLIERS_TO_BRANCH 1000000
/* Past its share of either limit on waiting nodes, a lane goes depth first. */
#define MAX_WAITING_BYTES (64 << 20)
#define MAX_WAITING_NODES 8192
/* Lanes times blocks: the parts of the bound that can be worked on at once. */
#define MAX_PARTS 32
#define MAX_ROOT_STALLS 2
#define LEAST_BOLDNESS 1e-5

/* How hard to work on a node's bound. */
typedef struct {
  double boldness; /* at the start */
  guint patience;  /* failed steps before the boldness falls */
  guint window;    /* steps between checks on progress */
  double progress; /* the share of the gap that a window must close */
} Pace;

static EchSupplyLane *allocate(const EchNetwork *network, EchRun *run) {
  EchSupplyLane *lane = g_new0(EchSupplyLane, 1);
  lane->network = network;
  lane->run = run;
  ech_supply_ascent_init(&lane->ascent, network, ech_run_get_pool(run));
  lane->best_cost = network->penalty;
  lane->found = g_new(guint8, network->n_sites);
  lane->detours = g_new(double, network->n_sites);
  lane->waiting = g_array_new(FALSE, FALSE, sizeof(EchSupplyNode));
  return lane;
}

EchSupplyLane *ech_supply_lane_new(const EchNetwork *network, EchRun *run, EchSupplyRoot *root) {
  EchSupplyLane *lane = allocate(network, run);
  lane->root = root;
  lane->holds_node = TRUE;
  return lane;
}

EchSupplyLane *ech_supply_lane_fork(const EchSupplyLane *first) {
  EchSupplyLane *lane = allocate(first->network, first->run);
  ech_supply_ascent_follow(&lane->ascent, &first->ascent);
  lane->begun = TRUE;
  return lane;
}

void ech_supply_lane_free(EchSupplyLane *lane) {
  for (guint i = 0; i < lane->waiting->len; i++) {
    g_free(g_array_index(lane->waiting, EchSupplyNode, i).fixings);
    g_free(g_array_index(lane->waiting, EchSupplyNode, i).multipliers);
  }
  g_array_unref(lane->waiting);
  ech_supply_ascent_clear(&lane->ascent);
  g_free(lane->found);
  g_free(lane->detours);
  g_free(lane);
}

guint ech_supply_lane_count_peers(const EchSupplyLane *lane) {
  return CLAMP(MAX_PARTS / lane->ascent.relaxation.n_blocks, 2, ECH_SUPPLY_LANES);
}

static double cutoff(const EchSupplyLane *lane) {
  return ech_supply_cutoff(lane->network, lane->best_cost);
}

static void keep_root(EchSupplyLane *lane) {
  const EchSupplyRelaxation *relaxation = &lane->ascent.relaxation;
  lane->root->bound = lane->ascent.bound;
  memcpy(lane->root->prices, lane->ascent.multipliers, lane->network->n_clients * sizeof(double));
  for (guint site = 0; site < lane->network->n_sites; site++) {
    gboolean is_free = relaxation->fixings[site] == ECH_FIXED_NOT;
    lane->root->opening_costs[site] =
        is_free && !relaxation->chosen[site] ? relaxation->flip_costs[site] : 0;
  }
  memcpy(lane->root->fixings, relaxation->fixings, lane->network->n_sites);
}

/* Costs the relaxation's choice of sites as a plan. */
static void try_chosen(EchSupplyLane *lane) {
  EchSupplyRelaxation *relaxation = &lane->ascent.relaxation;
  double cost = ech_network_cost(lane->network, relaxation->chosen, lane->detours);
  if (cost < lane->best_cost) {
    lane->best_cost = cost;
    lane->has_found = TRUE;
    memcpy(lane->found, relaxation->chosen, lane->network->n_sites);
  }
}

/* Takes in a better bound, and fixes the sites that it can. */
static void use_bound(EchSupplyLane *lane) {
  EchSupplyRelaxation *relaxation = &lane->ascent.relaxation;
  lane->bound = MAX(lane->bound, lane->ascent.bound);
  double room = cutoff(lane) - lane->ascent.bound;
  if (room <= 0)
    return;
  gboolean any_free = FALSE;
  for (guint site = 0; site < lane->network->n_sites; site++) {
    if (relaxation->fixings[site] != ECH_FIXED_NOT)
      continue;
    if (relaxation->flip_costs[site] >= room)
      relaxation->fixings[site] = relaxation->chosen[site] ? ECH_FIXED_OPEN : ECH_FIXED_CLOSED;
    else
      any_free = TRUE;
  }
  if (lane->depth == 0)
    keep_root(lane);
  if (!any_free) {
    try_chosen(lane);
    lane->bound = INFINITY;
  }
}

static Pace get_pace(const EchSupplyLane *lane) {
  if (lane->depth == 0)
    return (Pace){.boldness = 0.1, .patience = 5, .window = 30, .progress = 0.02};
  return (Pace){.boldness = 0.3, .patience = 3, .window = 10, .progress = 0.2};
}

static void begin_node(EchSupplyLane *lane) {
  ech_supply_ascent_begin(&lane->ascent, get_pace(lane).boldness);
  lane->bound_at_check = lane->ascent.bound;
  use_bound(lane);
}

static guint pick_waiting(const EchSupplyLane *lane) {
  const EchSupplyNode *nodes = (const EchSupplyNode *)(gconstpointer)lane->waiting->data;
  guint count = lane->waiting->len, lowest = 0, deepest = 0;
  for (guint i = 1; i < count; i++) {
    lowest = nodes[i].bound <= nodes[lowest].bound ? i : lowest;
    deepest = nodes[i].depth >= nodes[deepest].depth ? i : deepest;
  }
  gsize node_bytes = lane->ascent.relaxation.n_multipliers * sizeof(double);
  gsize in_all = (gsize)count * ech_supply_lane_count_peers(lane);
  return in_all < MAX_WAITING_NODES && in_all * node_bytes < MAX_WAITING_BYTES ? lowest : deepest;
}

static void take_next_node(EchSupplyLane *lane) {
  if (lane->holds_node)
    lane->progress += ldexp(1, -(int)lane->depth);
  lane->holds_node = lane->waiting->len > 0;
  if (!lane->holds_node)
    return;
  guint picked = pick_waiting(lane);
  EchSupplyNode node = g_array_index(lane->waiting, EchSupplyNode, picked);
  g_array_remove_index(lane->waiting, picked);
  lane->bound = node.bound;
  lane->depth = node.depth;
  g_free(lane->ascent.multipliers);
  g_free(lane->ascent.relaxation.fixings);
  lane->ascent.multipliers = node.multipliers;
  lane->ascent.relaxation.fixings = node.fixings;
  if (lane->bound < cutoff(lane))
    begin_node(lane);
}

/* A site that the estimate is unsure of; those above the depots decide more. */
static guint pick_branching_site(const EchSupplyLane *lane) {
  EchCost best = {0, -INFINITY};
  for (guint site = 0; site < lane->network->n_sites; site++) {
    if (lane->ascent.relaxation.fixings[site] != ECH_FIXED_NOT)
      continue;
    /* Both branches raise the bound most when the site leans towards open. */
    double share = lane->ascent.shares[site], peak = 0.7;
    double score = MIN(share / peak, (1 - share) / (1 - peak));
    if (site < lane->network->last->first)
      score *= 4;
    if (score > best.cost)
      best = (EchCost){site, score};
  }
  return best.to;
}

static void branch(EchSupplyLane *lane) {
  EchSupplyRelaxation *relaxation = &lane->ascent.relaxation;
  /* Branching needs every level in the bound, and room for the nodes. */
  if (relaxation->n_multipliers > MAX_MULTIPLIERS_TO_BRANCH ||
      relaxation->n_tolls < lane->network->last->first) {
    lane->cannot_branch = TRUE;
    return;
  }
  guint site = pick_branching_site(lane);
  EchSupplyNode sibling = {
      .bound = lane->bound,
      .depth = ++lane->depth,
      .fixings = g_memdup2(relaxation->fixings, lane->network->n_sites),
      .multipliers =
          g_memdup2(lane->ascent.multipliers, relaxation->n_multipliers * sizeof(double)),
  };
  sibling.fixings[site] = ECH_FIXED_CLOSED;
  g_array_append_val(lane->waiting, sibling);
  relaxation->fixings[site] = ECH_FIXED_OPEN;
  begin_node(lane);
}

static void take_step(EchSupplyLane *lane) {
  EchSupplyAscent *ascent = &lane->ascent;
  Pace pace = get_pace(lane);
  if (ech_supply_ascent_step(ascent, lane->best_cost, pace.patience))
    use_bound(lane);
  if (ascent->n_steps % pace.window != 0 || lane->bound >= cutoff(lane))
    return;
  double gained = ascent->bound - lane->bound_at_check;
  gboolean stalled = gained < pace.progress * (cutoff(lane) - lane->bound_at_check);
  lane->bound_at_check = ascent->bound;
  /* Dual ascent ends in a corner, and no step gains until the mean direction has settled. */
  gboolean cornered = gained == 0 && ascent->boldness > LEAST_BOLDNESS;
  if (stalled && (lane->depth > 0 || (!cornered && ++lane->n_stalls >= MAX_ROOT_STALLS)))
    branch(lane);
}

/* Rounds the estimate at random. */
static void suggest(const EchSupplyLane *lane, EchRandom *random, guint8 *open) {
  for (guint site = 0; site < lane->network->n_sites; site++)
    open[site] = lane->ascent.shares[site] > 0.25 + ech_random_unit(random) / 2;
}

gboolean ech_supply_lane_advance(EchSupplyLane *lane, EchRandom *random, guint8 *open, double cost,
                                 guint64 effort) {
  const EchSupplyRelaxation *relaxation = &lane->ascent.relaxation;
  lane->best_cost = MIN(lane->best_cost, cost);
  lane->has_found = FALSE;
  if (!lane->begun) {
    lane->begun = TRUE;
    ech_supply_ascent_guess(&lane->ascent, open, lane->run);
    begin_node(lane);
    ech_supply_relaxation_consider_matrix(&lane->ascent.relaxation);
  }
  guint64 end = relaxation->work + effort;
  while (ech_supply_lane_has_work(lane) && relaxation->work < end &&
         !ech_run_is_interrupted(lane->run)) {
    if (!lane->holds_node || lane->bound >= cutoff(lane))
      take_next_node(lane);
    else
      take_step(lane);
  }
  if (lane->has_found)
    memcpy(open, lane->found, lane->network->n_sites);
  else
    suggest(lane, random, open);
  return lane->has_found;
}
