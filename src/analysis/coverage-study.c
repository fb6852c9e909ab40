#include "analysis/studies.h"
#include "model/space/distances.h"
#include "model/space/nearest.h"
#include "wording/describe.h"

#include <echelon/score.h>
#include <glib/gi18n-lib.h>
#include <math.h>

static char *describe_part(double people, double total) {
  g_autofree char *part = ech_format_amount(people);
  g_autofree char *share = ech_format_share(total > 0 ? people / total : 0);
  return g_strdup_printf("%s (%s)", part, share);
}

static double mean_travel(const EchResult *result) {
  const EchPlaces *demand = ech_problem_get_places(result->problem, ECH_ROLE_DEMAND);
  double travel = 0;
  for (guint point = 0; point < result->n_points; point++)
    if (result->points[point].status == ECH_SERVED)
      travel += ech_places_get(demand, point)->weight * result->points[point].basic.distance;
  return travel / result->by_status[ECH_SERVED];
}

static void summarise(const EchProblem *problem, const EchPlan *plan, gboolean miles,
                      GArray *figures) {
  g_autoptr(EchResult) result = ech_result_find(problem, plan);
  ech_add_figure(figures, ech_weight_title(problem, ECH_WEIGHT_COVERED),
                 describe_part(result->by_status[ECH_SERVED], result->total));
  ech_add_figure(figures, ech_weight_title(problem, ECH_WEIGHT_IN_ALL),
                 ech_format_amount(result->total));
  double today = ech_evaluate_existing(problem);
  if (!isnan(today))
    ech_add_figure(figures, _("Covered today"), describe_part(today, result->total));
  if (ech_problem_get_n_levels(problem) == 2) {
    ech_add_figure(figures, _("With the basic service"),
                   describe_part(ech_result_count_with(result, FALSE), result->total));
    ech_add_figure(figures, _("With the advanced service"),
                   describe_part(ech_result_count_with(result, TRUE), result->total));
  }
  ech_add_level_figures(problem, plan, figures);
  ech_add_figure(figures, _("Mean trip of those covered"),
                 ech_format_distance(mean_travel(result), ech_problem_get_unit(problem), miles));
}

static void mark_beyond_reach(const EchResult *result, EchAccess *points) {
  const EchProblem *problem = result->problem;
  const EchCoverageRules *rules = &result->radii;
  g_autofree EchCost *lower = ech_find_nearest_possible(problem, 1);
  g_autofree EchCost *upper = ech_find_nearest_possible(problem, 2);
  for (guint point = 0; point < result->n_points; point++) {
    gboolean reached = ech_is_within(lower[point].cost, rules->r1);
    if (rules->n_levels == 2)
      reached = ech_is_within(upper[point].cost, reached ? rules->r2 : rules->t1);
    points[point].beyond_reach = !reached;
  }
}

static int get_count(const EchProblem *problem, guint level) {
  const EchCoverageRules *rules = ech_problem_get_coverage(problem);
  return (int)(level == 1 ? rules->p : rules->q);
}

static void set_count(EchProblem *problem, guint level, guint count) {
  EchCoverageRules rules = *ech_problem_get_coverage(problem);
  *(level == 1 ? &rules.p : &rules.q) = count;
  ech_problem_set_coverage(problem, &rules);
}

const EchStudy ech_coverage_study = {summarise, ech_coverage_appraise, mark_beyond_reach, get_count,
                                     set_count};
