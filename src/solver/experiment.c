/* The thesis's experiment: one problem solved under a row of seeds. */
#include <echelon/solve.h>

#include <echelon/rules.h>
#include <math.h>

/* In per cent; negative for a plan that beats the reference. */
static double gap_to(double reference, double objective, gboolean maximises) {
  double shortfall = maximises ? reference - objective : objective - reference;
  double scale = fabs(reference != 0 ? reference : objective);
  return fabs(shortfall) <= 1e-9 * scale ? 0 : 100 * shortfall / scale;
}

static EchExperiment summarise(const GArray *outcomes, double best, double reference,
                               gboolean maximises) {
  EchExperiment table = {.runs = outcomes->len, .best = best};
  const EchOutcome *first = &g_array_index(outcomes, EchOutcome, 0), *end = first + table.runs;
  double mean_hits = 0, variance = 0;
  for (const EchOutcome *outcome = first; outcome < end; outcome++) {
    table.mean_seconds_to_best += outcome->seconds_to_best / table.runs;
    table.mean_seconds += outcome->seconds / table.runs;
    table.mean_generations += (double)outcome->generations / table.runs;
    table.mean_evaluations += (double)outcome->evaluations / table.runs;
    table.mean_gap += gap_to(reference, outcome->objective, maximises) / table.runs;
    mean_hits += (double)outcome->cache_hits / table.runs;
  }
  for (const EchOutcome *outcome = first; outcome < end; outcome++)
    variance += pow(gap_to(reference, outcome->objective, maximises) - table.mean_gap, 2);
  table.gap_deviation = sqrt(variance / table.runs);
  table.cache_hit_percent = mean_hits > 0 ? 100 * mean_hits / table.mean_evaluations : 0;
  return table;
}

EchPlan *ech_experiment_run(const EchProblem *problem, const EchSolveOptions *options, guint runs,
                            GCancellable *cancellable, EchExperiment *experiment, GError **error) {
  g_return_val_if_fail(runs > 0, NULL);

  gboolean maximises = ech_problem_maximises(problem);
  g_autoptr(GArray) outcomes = g_array_new(FALSE, FALSE, sizeof(EchOutcome));
  g_autoptr(EchPlan) best_plan = NULL;
  double best = NAN;
  EchSolveOptions seeded = *options;
  for (guint i = 0; i < runs; i++, seeded.seed++) {
    g_autoptr(GError) failure = NULL;
    g_autoptr(EchPlan) plan =
        ech_solve(problem, &seeded, &(EchSolveContext){.cancellable = cancellable}, &failure);
    /* A run cut short would bias the table, so it counts only when it is the first. */
    if (i > 0 && g_cancellable_is_cancelled(cancellable))
      break;
    if (plan == NULL) {
      g_propagate_error(error, g_steal_pointer(&failure));
      return NULL;
    }
    const EchOutcome *outcome = ech_plan_get_outcome(plan);
    g_array_append_vals(outcomes, outcome, 1);
    if (i == 0 || (maximises ? outcome->objective > best : outcome->objective < best)) {
      best = outcome->objective;
      g_clear_pointer(&best_plan, ech_plan_unref);
      best_plan = g_steal_pointer(&plan);
    }
  }
  *experiment =
      summarise(outcomes, best, isnan(options->target) ? best : options->target, maximises);
  return g_steal_pointer(&best_plan);
}
