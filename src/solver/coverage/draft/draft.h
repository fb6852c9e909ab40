/* Plans for a case whose whole model is slow to build, or too large to hold.
 *
 * A draft is a model of merged demand and a shortlist of sites. Its plans are valued on the real
 * demand before the run is offered them, and its own bounds are never the run's. */
#pragma once

#include "solver/coverage/model/atlas.h"

/* A sensible plan at once, even for a run that is interrupted. */
void ech_cover_sketch(EchRun *run, const EchCoverAtlas *atlas);

/* A first plan and, by straight line, up to so many generations of drafts, with no bound. */
void ech_cover_draft_start(EchRun *run, const EchCoverAtlas *atlas, guint n_generations);

/* The whole search by drafts, ever finer, with a bound. It needs travel by straight line. */
void ech_cover_draft_search(EchRun *run, const EchCoverAtlas *atlas);
