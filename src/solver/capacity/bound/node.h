/* A part of the plans, and the work on one: its bound, the plans that it suggests, and its split.
 */
#pragma once

#include "solver/capacity/bound/ascent.h"
#include "solver/capacity/search/judge.h"

typedef struct {
  double bound, stride;
  guint depth;
  EchRegions regions;
  EchUnits *least, *most;
  float *multipliers;
  GArray *rulings; /* on clients' single sources; may be NULL */
} EchCapacityNode;

/* The plans that an ascent's master now allows, with its multipliers and bound. */
EchCapacityNode *ech_capacity_node_new(const EchAscent *ascent);
void ech_capacity_node_free(EchCapacityNode *node);

/* One task's. */
typedef struct {
  EchAscent *ascent;
  EchJudge *judge;
  EchRandom *random;
  EchCapacityState *state; /* NULL until a plan is tried */
  EchUnits *suggested;     /* the best of those tried; may be NULL */
  double suggested_cost;
  double unsolved; /* the least bound of the nodes that could be neither closed nor split */
} EchExplorer;

/* Closes a node, or gives the two that replace it, the likelier first. Returns how many. It means
 * nothing if the run is interrupted meanwhile. */
guint ech_explore_node(EchExplorer *explorer, const EchCapacityNode *node,
                       EchCapacityNode **children);
