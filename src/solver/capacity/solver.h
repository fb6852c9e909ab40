#pragma once

#include "solver/solvers.h"

const EchSolver *ech_capacity_solver(void);
/* Whether any facility could be full. If not, the other solvers do. */
gboolean ech_problem_needs_capacity_solver(const EchProblem *problem);
