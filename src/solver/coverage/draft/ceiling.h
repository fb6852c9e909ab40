/* A bound on the whole problem, from a draft of it. */
#pragma once

#include "solver/coverage/model/instance.h"

/* No plan covers more people than this; INFINITY if the run, which may be NULL, is interrupted. The
 * draft is of merged demand. Sites within `grain` of each other, as a share of the radius, may be
 * priced together, which is quicker and less tight. */
double ech_cover_find_ceiling(EchCoverScope scope, const EchCoverInstance *draft, double grain,
                              EchRun *run);
