/* One thread's part of the branch and bound: a node in hand, and those that wait their turn. */
#pragma once

#include "solver/supply/bound/ascent.h"

/* The most parts of the tree that are worked on at once. */
#define ECH_SUPPLY_LANES 16

/* A bound this near the best cost, relatively, proves it; half of what the run allows. */
#define ECH_SUPPLY_TOLERANCE 5e-10

/* What the root has shown of every plan that is cheaper than the best. */
typedef struct {
  double bound;
  guint8 *fixings;
  double *prices;
  double *opening_costs; /* by site: how much the bound rises when it must be open */
} EchSupplyRoot;

typedef struct {
  double bound;
  guint depth;
  guint8 *fixings;
  double *multipliers;
} EchSupplyNode;

typedef struct {
  const EchNetwork *network;
  EchRun *run;
  EchSupplyRoot *root; /* to fill in; NULL in a lane that never holds the root */
  EchSupplyAscent ascent;
  gboolean begun, cannot_branch;

  double best_cost;
  guint8 *found; /* a plan cheaper than the caller's */
  gboolean has_found;
  double *detours;

  /* The node in hand. Its fixings and multipliers are the ascent's. */
  gboolean holds_node;
  double bound, bound_at_check;
  guint depth, n_stalls;
  GArray *waiting; /* of EchSupplyNode */
  double progress; /* the share of the tree that it has closed */
} EchSupplyLane;

/* Starts with the root in hand. */
EchSupplyLane *ech_supply_lane_new(const EchNetwork *network, EchRun *run, EchSupplyRoot *root);
/* A lane with no nodes, to take those of one that has branched. */
EchSupplyLane *ech_supply_lane_fork(const EchSupplyLane *first);
void ech_supply_lane_free(EchSupplyLane *lane);

/* How many lanes the tree is given. A large relaxation has many blocks to share out instead. */
guint ech_supply_lane_count_peers(const EchSupplyLane *lane);

/* As ech_supply_proof_advance(). */
gboolean ech_supply_lane_advance(EchSupplyLane *lane, EchRandom *random, guint8 *open, double cost,
                                 guint64 effort);

static inline gboolean ech_supply_lane_has_work(const EchSupplyLane *lane) {
  return !lane->cannot_branch && (lane->holds_node || lane->waiting->len > 0);
}

/* A bound from here up leaves no room for a cheaper plan. */
static inline double ech_supply_cutoff(const EchNetwork *network, double best_cost) {
  double slack = ECH_SUPPLY_TOLERANCE * best_cost;
  return best_cost - (network->whole ? MAX(1 - slack, slack) : slack);
}
