/* Finds which demand each site can serve. */
#pragma once

#include "solver/coverage/model/model.h"
#include "solver/engine/run.h"

/* Time goes by the pairs of a site and a point in reach, and memory by their spans. */
#define ECH_COVER_MAX_PAIRS 2000000000
#define ECH_COVER_MAX_SPANS 30000000

/* A model, still without weights or budgets, with a site for every slot that is not barred.
 * `facilities` receives what each site stands for, and `demand` the problem's index of each point.
 * The run may be NULL. Returns NULL without an error when it is interrupted. */
EchCoverModel *ech_cover_find_reach(const EchProblem *problem, EchRun *run,
                                    EchFacility **facilities, guint **demand, GError **error);
