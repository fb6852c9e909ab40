/* Which parts each of the workforce's algorithms runs. */
#include "solver/solvers.h"
#include "solver/workforce/workforce.h"

#include <math.h>

/* With no time limit, the default's closing proof is given up after this long. */
#define CLOSING_SECONDS 10

static EchHiring *useful_posts(const EchRun *run) {
  return ech_hiring_new(ech_problem_get_workforce(ech_run_get_problem(run)), ECH_HIRE_USEFUL);
}

static gboolean solve_hybrid(EchRun *run, GError **error) {
  const EchSolveOptions *options = ech_run_get_options(run);
  g_autoptr(EchHiring) hiring = useful_posts(run);
  gboolean with_cbc =
      options->generations == 0 && !ech_run_get_context(run)->quick && ech_mip_can_solve();
  ech_workforce_search(run, hiring, with_cbc);
  if (!with_cbc)
    return TRUE;
  /* The plan stands without the proof, so a Cbc that fails is no error here. */
  gboolean timed = options->time_limit > 0;
  ech_workforce_prove(run, hiring, timed ? INFINITY : CLOSING_SECONDS, NULL);
  if (timed && !ech_run_is_over(run))
    ech_workforce_search(run, hiring, FALSE);
  return TRUE;
}

static gboolean solve_exact(EchRun *run, GError **error) {
  g_autoptr(EchHiring) hiring = useful_posts(run);
  ech_workforce_search(run, hiring, FALSE);
  return ech_workforce_prove(run, hiring, INFINITY, error);
}

const EchSolver *ech_workforce_solver(void) {
  static const EchSolver solver = {
      .algorithms =
          {
              [ECH_ALGORITHM_HYBRID] = solve_hybrid,
              [ECH_ALGORITHM_CLASSIC] = ech_workforce_classic,
              [ECH_ALGORITHM_EXACT] = solve_exact,
              [ECH_ALGORITHM_ENUMERATE] = ech_workforce_enumerate,
          },
      .model = ech_workforce_model,
  };
  return &solver;
}
