#include "analysis/studies.h"
#include "model/space/distances.h"
#include "wording/describe.h"

#include <echelon/score.h>
#include <glib/gi18n-lib.h>
#include <math.h>

static char *describe_part(double people, double total) {
  g_autofree char *part = ech_format_amount(people);
  g_autofree char *share = ech_format_share(total > 0 ? people / total : 0);
  return g_strdup_printf("%s (%s)", part, share);
}

static double mean_travel(const EchProblem *problem, const EchCoverageScore *score) {
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  double travel = 0;
  for (guint point = 0; point < ech_places_get_count(demand); point++)
    if (score->services[point].basic >= 0 && score->services[point].advanced >= 0)
      travel += ech_places_get(demand, point)->weight * score->services[point].basic_distance;
  return travel / score->covered;
}

static void summarise(const EchProblem *problem, const EchPlan *plan, gboolean miles,
                      GArray *figures) {
  g_autoptr(EchCoverageScore) score = ech_coverage_score_new(problem, plan);
  ech_add_figure(figures, ech_weight_title(problem, ECH_WEIGHT_COVERED),
                 describe_part(score->covered, score->total));
  ech_add_figure(figures, ech_weight_title(problem, ECH_WEIGHT_IN_ALL),
                 ech_format_amount(score->total));
  double today = ech_evaluate_existing(problem);
  if (!isnan(today))
    ech_add_figure(figures, _("Covered today"), describe_part(today, score->total));
  if (ech_problem_get_n_levels(problem) == 2) {
    ech_add_figure(figures, _("With the basic service"),
                   describe_part(score->with_basic, score->total));
    ech_add_figure(figures, _("With the advanced service"),
                   describe_part(score->with_advanced, score->total));
  }
  ech_add_level_figures(problem, plan, figures);
  ech_add_figure(
      figures, _("Mean trip of those covered"),
      ech_format_distance(mean_travel(problem, score), ech_problem_get_unit(problem), miles));
}

static void count_served(const EchProblem *problem, const EchPlan *plan, double *served) {
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  g_autoptr(EchCoverageScore) score = ech_coverage_score_new(problem, plan);
  for (guint point = 0; point < ech_places_get_count(demand); point++) {
    const EchService *service = &score->services[point];
    if (service->basic < 0 || service->advanced < 0)
      continue;
    served[service->basic] += ech_places_get(demand, point)->weight;
    if (service->advanced != service->basic)
      served[service->advanced] += ech_places_get(demand, point)->weight;
  }
}

static void mark_beyond_reach(const EchProblem *problem, guint n_points, EchAccess *points) {
  const EchCoverageRules *rules = ech_problem_get_coverage(problem);
  g_autofree EchCost *lower = ech_find_nearest_possible(problem, 1);
  g_autofree EchCost *upper = ech_find_nearest_possible(problem, 2);
  for (guint point = 0; point < n_points; point++) {
    gboolean reached = ech_is_within(lower[point].cost, rules->r1);
    if (rules->n_levels == 2)
      reached = ech_is_within(upper[point].cost, reached ? rules->r2 : rules->t1);
    points[point].beyond_reach = !reached;
  }
}

static void settle(int chosen, double distance, EchCost nearest, int *facility, double *travel) {
  *facility = chosen >= 0 || isinf(nearest.cost) ? chosen : (int)nearest.to;
  *travel = chosen >= 0 ? distance : nearest.cost;
}

static void trace_access(const EchProblem *problem, const EchPlan *plan, EchAccess *points) {
  guint n_points = ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_DEMAND)), count;
  gboolean two_levels = ech_problem_get_n_levels(problem) == 2;
  const EchFacility *facilities = ech_plan_get_facilities(plan, &count);
  g_autoptr(EchCoverageScore) score = ech_coverage_score_new(problem, plan);
  g_autofree EchCost *nearest = ech_find_nearest(problem, facilities, count, 0);
  g_autofree EchCost *nearest_upper = ech_find_nearest(problem, facilities, count, 2);
  for (guint point = 0; point < n_points; point++) {
    const EchService *service = &score->services[point];
    EchAccess *access = &points[point];
    if (service->basic >= 0)
      access->standing = service->advanced >= 0 ? ECH_SERVED : ECH_LACKS_ADVANCED;
    else
      access->standing = service->advanced >= 0 ? ECH_LACKS_BASIC : ECH_LACKS_BOTH;
    settle(service->basic, service->basic_distance, nearest[point], &access->facility,
           &access->distance);
    settle(two_levels ? service->advanced : -1, service->advanced_distance, nearest_upper[point],
           &access->advanced_facility, &access->advanced_distance);
  }
  mark_beyond_reach(problem, n_points, points);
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

const EchStudy ech_coverage_study = {summarise,    count_served, ech_coverage_appraise,
                                     trace_access, get_count,    set_count};
