/* Which parts each algorithm runs for a roster with shifts. */
#include "base/errors.h"
#include "model/shifts.h"
#include "solver/shifts/shifts.h"

#include <echelon/rules.h>
#include <glib/gi18n-lib.h>
#include <math.h>

/* With no time limit, the default's closing proof is given up after this long. */
#define CLOSING_SECONDS 10
/* What a genome's word has room for. */
#define MAX_CONTRACTS 4096

gboolean ech_problem_needs_shift_solver(const EchProblem *problem) {
  const EchWorkforce *workforce = ech_problem_get_workforce(problem);
  for (guint i = 0; i < ech_workforce_get_n_contracts(workforce); i++)
    if (ech_workforce_get_available(workforce, i) >= 0)
      return TRUE;
  return ech_workforce_get_n_shifts(workforce) > 1 || ech_workforce_has_nights(workforce) ||
         ech_problem_get_rule(problem, ECH_RULE_WEEKEND_PREMIUM, 0) > 0;
}

static gboolean check_size(const EchRostering *rostering, GError **error) {
  return rostering->n_offers <= MAX_CONTRACTS ||
         ech_fail(error, ECH_ERROR_TOO_LARGE,
                  _("A roster with shifts can have at most %d contracts."), MAX_CONTRACTS);
}

/* A contract that is dearer than a whole roster is of no use, and its cost would drown the others
 * in the relaxation. */
static EchRostering *useful_offers(const EchRun *run) {
  EchRostering *rostering = ech_rostering_new(ech_run_get_problem(run));
  g_autoptr(EchRota) rota = ech_rota_new();
  if (!ech_rota_complete(rostering, rota, NULL))
    return rostering;
  double enough = ech_rota_get_cost(rostering, rota);
  guint kept = 0;
  for (guint i = 0; i < rostering->n_offers; i++)
    if (rostering->offers[i].cost <= enough)
      rostering->offers[kept++] = rostering->offers[i];
  rostering->n_offers = kept;
  return rostering;
}

static gboolean solve_hybrid(EchRun *run, GError **error) {
  const EchSolveOptions *options = ech_run_get_options(run);
  g_autoptr(EchRostering) rostering = useful_offers(run);
  if (!check_size(rostering, error))
    return FALSE;
  gboolean with_cbc =
      options->generations == 0 && !ech_run_get_context(run)->quick && ech_mip_can_solve();
  EchSearchEnd end = ech_shift_search(run, rostering, with_cbc);
  gboolean impossible = end == ECH_SEARCH_IMPOSSIBLE;
  /* The plan stands without the proof, so a Cbc that fails is no error here. */
  if (end == ECH_SEARCH_STUCK && with_cbc)
    ech_shift_prove(run, rostering, options->time_limit > 0 ? INFINITY : CLOSING_SECONDS,
                    &impossible, NULL);
  return !impossible || ech_shift_explain_shortage(run, rostering, error);
}

static gboolean solve_exact(EchRun *run, GError **error) {
  g_autoptr(EchRostering) rostering = useful_offers(run);
  if (!check_size(rostering, error))
    return FALSE;
  gboolean impossible = ech_shift_search(run, rostering, FALSE) == ECH_SEARCH_IMPOSSIBLE;
  if (!impossible && !ech_shift_prove(run, rostering, INFINITY, &impossible, error))
    return FALSE;
  return !impossible || ech_shift_explain_shortage(run, rostering, error);
}

static gboolean enumerate(EchRun *run, GError **error) {
  g_autoptr(EchRostering) rostering = ech_rostering_new(ech_run_get_problem(run));
  gboolean impossible = FALSE;
  return ech_shift_enumerate(run, rostering, &impossible, error) &&
         (!impossible || ech_shift_explain_shortage(run, rostering, error));
}

static void even_out(const EchProblem *problem, EchPlan *plan, GCancellable *cancellable) {
  g_autoptr(EchRostering) rostering = ech_rostering_new(problem);
  g_autoptr(EchRota) rota = ech_rota_from_plan(rostering, plan);
  ech_rota_even_out(rostering, rota, cancellable);
  g_autoptr(EchPlan) even = ech_rota_to_plan(rostering, rota);
  guint count;
  const EchWorker *workers = ech_plan_get_workers(even, &count);
  for (guint i = 0; i < count; i++) {
    ech_plan_set_worker(plan, i, &workers[i]);
    for (guint day = 0; day < ECH_DAYS; day++)
      ech_plan_set_shift(plan, i, day, ech_plan_get_shift(even, i, day));
  }
}

const EchSolver *ech_shift_solver(void) {
  static const EchSolver solver = {
      .algorithms =
          {
              [ECH_ALGORITHM_HYBRID] = solve_hybrid,
              [ECH_ALGORITHM_CLASSIC] = ech_shift_classic,
              [ECH_ALGORITHM_EXACT] = solve_exact,
              [ECH_ALGORITHM_ENUMERATE] = enumerate,
          },
      .model = ech_shift_model,
      .polish = even_out,
  };
  return &solver;
}
