/* Chooses the sites of a draft. */
#pragma once

#include "solver/coverage/model/atlas.h"
#include "solver/engine/random.h"

/* Sites are first thinned to one in each run. The counts are for each new facility. */
typedef struct {
  double spacing;     /* the grain of those runs, as a share of the radius */
  double n_busiest;   /* thinned sites with most people in reach whom no existing facility serves */
  double n_lacking;   /* the same, of people whom the plan leaves out */
  guint n_neighbours; /* random sites round those of the plan, at all distances */
} EchCoverWishes;

/* By site, a bit for each level at which it is chosen. The plan's own always are; it may be NULL. A
 * cost table gets a plain sample. */
guint8 *ech_cover_shortlist(const EchCoverAtlas *atlas, const EchPlan *plan, EchCoverWishes wishes,
                            EchRandom *random, EchRun *run);
void ech_cover_shortlist_add_plan(const EchCoverAtlas *atlas, const EchPlan *plan, guint8 *chosen);
