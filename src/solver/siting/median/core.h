/* The candidates among which the search of trips chooses, with their distances to the blocks that
 * they could serve. A strip is a block under one kind of trip. */
#pragma once

#include "solver/siting/median/lanes.h"
#include "solver/siting/model/state.h"

/* A member's distances under one kind of trip. */
typedef struct {
  guint count;
  guint *strips;
  EchFloatBlock *distances;
} EchColumn;

typedef struct {
  guint candidate;
  EchGroup group;
  guint twin; /* the new one of the other level at its site, or the core's count */
  guint home; /* its nearest point, counted through the strips */
  EchColumn columns[2];
} EchMember;

/* Weights are shares of the people, and distances of the longest. */
typedef struct {
  const EchSitingModel *model;
  guint count;
  EchMember *members; /* in the candidates' order */
  guint n_strips;
  EchFloatBlock *weights;
  EchFloatBlock *fallbacks; /* the trip of a point that no open member has in its column */
  guint64 n_tiles;          /* in all columns */
  double unit_cost;         /* of the plan that it was made for: the trips that one unit takes */
} EchMedianCore;

/* The flagged candidates, with those of the plan. A column reaches a little past its points' second
 * nearest in that plan. The pool may be NULL. */
EchMedianCore *ech_median_core_new(const EchSitingState *plan, const guint8 *is_chosen,
                                   EchPool *pool);
void ech_median_core_free(EchMedianCore *core);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchMedianCore, ech_median_core_free)
