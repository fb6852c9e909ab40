/* A lower bound on one stage: its Lagrangian relaxation, raised by the volume algorithm. */
#pragma once

#include "solver/supply/regions/stage.h"

typedef struct EchStageBound EchStageBound;

/* The plan in `open` gives the first prices. By straight line the stage has no feeds, no chord is
 * longer than `extent`, and loads are merged until a step visits about `max_pairs`. With no
 * `extent` there are no prices, and the bound counts only fixed costs. */
EchStageBound *ech_stage_bound_new(const EchStage *stage, const guint8 *open, double extent,
                                   double max_pairs);
void ech_stage_bound_free(EchStageBound *bound);

/* One step towards a value that the bound cannot pass. */
void ech_stage_bound_step(EchStageBound *bound, double ceiling);
double ech_stage_bound_get(const EchStageBound *bound);
/* How much it rises when a site that is not kept must open. It counts from the level's first. */
double ech_stage_bound_get_rise(const EchStageBound *bound, guint index);
/* By site, from the level's first: how far it is open in the fractional solution. May be NULL. */
const float *ech_stage_bound_get_shares(const EchStageBound *bound);
