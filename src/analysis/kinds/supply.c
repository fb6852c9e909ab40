#include "analysis/studies.h"
#include "model/space/nearest.h"
#include "wording/describe.h"

#include <echelon/score.h>
#include <glib/gi18n-lib.h>
#include <math.h>

static void summarise(const EchProblem *problem, const EchPlan *plan, gboolean miles,
                      GArray *figures) {
  g_autoptr(EchResult) result = ech_result_find(problem, plan);
  const EchSupplyScore *score = result->costs;

  ech_add_figure(figures, _("Total cost"), ech_format_amount(score->cost));
  ech_add_figure(figures, _("Fixed cost"), ech_format_amount(score->total_fixed));
  ech_add_figure(figures, _("Transport cost"), ech_format_amount(score->total_transport));
  if (score->n_unfed > 0)
    ech_add_figure(figures, _("Clients without supply"), ech_format_amount(score->n_unfed));
  ech_add_level_figures(problem, plan, figures);
}

static void mark_beyond_reach(const EchResult *result, EchAccess *points) {
  if (result->costs->n_unfed == 0)
    return;
  g_autofree EchCost *possible =
      ech_find_nearest_possible(result->problem, ech_problem_get_n_levels(result->problem));
  for (guint point = 0; point < result->n_points; point++)
    points[point].beyond_reach = isinf(possible[point].cost);
}

static int get_count(const EchProblem *problem, guint level) {
  return ech_problem_get_supply(problem)->open[level - 1];
}

static void set_count(EchProblem *problem, guint level, guint count) {
  EchSupplyRules rules = *ech_problem_get_supply(problem);
  rules.open[level - 1] = (int)count;
  ech_problem_set_supply(problem, &rules);
}

const EchStudy ech_supply_study = {summarise, ech_supply_appraise, mark_beyond_reach, get_count,
                                   set_count};
