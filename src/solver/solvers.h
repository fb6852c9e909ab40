/* What each problem's folder offers to ech_solve(). */
#pragma once

#include "solver/engine/mip.h"

typedef struct {
  /* Each offers its plans and bounds to the run. Being interrupted is no error. */
  gboolean (*algorithms[ECH_N_ALGORITHMS])(EchRun *run, GError **error);
  /* The textbook model, unreduced. */
  EchMip *(*model)(const EchProblem *problem, GError **error);
  /* Chooses among plans that are as good as the search's; it may even find a better. May be NULL.
   */
  void (*polish)(const EchProblem *problem, EchPlan *plan, GCancellable *cancellable);
} EchSolver;

const EchSolver *ech_coverage_solver(void);
const EchSolver *ech_siting_solver(void);
const EchSolver *ech_supply_solver(void);
const EchSolver *ech_workforce_solver(void);
