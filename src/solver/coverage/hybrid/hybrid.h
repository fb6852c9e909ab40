#pragma once

#include "solver/coverage/model/instance.h"

/* Runs the hybrid from a plan, which may be NULL. It settles after so much work or, given 0, when
 * it sees fit. Returns a model that holds every plan better than the best one found. */
EchCoverModel *ech_cover_search(EchRun *run, const EchCoverInstance *instance,
                                const EchPlan *start_from, double work);
