/* Plans from the mean of the relaxation's choices. None is sure to keep the rules. */
#pragma once

#include "solver/capacity/bound/ascent.h"
#include "solver/engine/random.h"

/* Opens the likeliest. */
EchUnits *ech_round_to_likeliest(const EchAscent *ascent);
/* Opens a few likely ones that are far apart, lets the relaxation adapt, and goes on so. On a large
 * map the means are too thinly spread for anything quicker. Adds the nanoseconds spent to `work`.
 */
EchUnits *ech_round_by_diving(const EchAscent *root, double gap, EchRandom *random,
                              const EchRun *run, guint64 *work);
