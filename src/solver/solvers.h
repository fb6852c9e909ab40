/* What each problem's folder offers to ech_solve(). */
#pragma once

#include "solver/engine/finish.h"
#include "solver/engine/mip.h"

typedef struct {
  /* Each offers its plans and bounds to the run. Being interrupted is no error. */
  gboolean (*algorithms[ECH_N_ALGORITHMS])(EchRun *run, GError **error);
  /* The textbook model, unreduced. */
  EchMip *(*model)(const EchProblem *problem, GError **error);
  EchPolishFunc polish; /* may be NULL */
} EchSolver;

const EchSolver *ech_coverage_solver(void);
const EchSolver *ech_siting_solver(void);
const EchSolver *ech_supply_solver(void);
const EchSolver *ech_workforce_solver(void);
