/* What the coverage model's files share. */
#pragma once

#include "model/limits.h"

#include <echelon/score.h>

/* The score under any radii, by reach alone. */
EchCoverageScore *ech_coverage_score_within(const EchProblem *problem, const EchPlan *plan,
                                            const EchCoverageRules *rules);
