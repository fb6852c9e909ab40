/* Plans from the mean of the relaxation's choices. Neither is sure to keep the rules. */
#pragma once

#include "solver/capacity/bound/ascent.h"
#include "solver/engine/random.h"

/* Opens the likeliest. */
EchUnits *ech_round_to_likeliest(const EchAscent *ascent);
/* Opens about as many in each stretch of the curve as the mean does. */
EchUnits *ech_round_along_curve(const EchAscent *ascent, EchRandom *random);
