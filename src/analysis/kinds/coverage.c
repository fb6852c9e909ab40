#include "analysis/overview.h"
#include "analysis/studies.h"
#include "model/space/distances.h"
#include "model/space/nearest.h"
#include "wording/describe.h"

#include <echelon/score.h>
#include <glib/gi18n-lib.h>
#include <math.h>

static void summarise(const EchProblem *problem, const EchPlan *plan, gboolean miles,
                      GArray *figures) {
  g_autoptr(EchOverview) overview = ech_overview_new(problem, plan);
  gboolean is_promise = ech_goal_of(problem)->measure == ECH_MEASURE_DISTANCE;
  ech_add_figure(figures, ech_objective_title(problem),
                 is_promise ? ech_overview_dup_headline(overview, miles)
                            : ech_describe_objective(problem, overview->objective, miles));
  ech_add_figure(figures, ech_weight_title(problem, ECH_WEIGHT_IN_ALL),
                 ech_format_weight(overview->total));
  g_autoptr(GArray) more = ech_overview_list_figures(overview, miles);
  for (guint i = 0; i < more->len; i++) {
    EchFigure *figure = &g_array_index(more, EchFigure, i);
    ech_add_figure(figures, figure->label, g_steal_pointer(&figure->text));
  }
  ech_add_level_figures(problem, plan, figures);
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
    points[point].beyond_reach =
        !reached || isinf((rules->n_levels == 2 ? upper : lower)[point].cost);
  }
}

/* The level 2 facility that most of each other facility's people go on to. */
static void find_parents(const EchResult *result, EchContribution *contributions) {
  const EchPlaces *demand = ech_problem_get_places(result->problem, ECH_ROLE_DEMAND);
  g_autofree int *last = g_new(int, result->n_facilities);
  g_autofree int *previous = g_new(int, result->n_points + 1);
  g_autofree double *flows = g_new(double, result->n_facilities);
  for (guint i = 0; i < result->n_facilities; i++)
    last[i] = contributions[i].parent = -1;
  for (guint point = 0; point < result->n_points; point++) {
    int basic = result->points[point].basic.facility;
    int advanced = result->points[point].advanced.facility;
    if (basic >= 0 && advanced >= 0 && advanced != basic) {
      previous[point] = last[basic];
      last[basic] = (int)point;
    }
  }
  for (guint i = 0; i < result->n_facilities; i++) {
    int *parent = &contributions[i].parent;
    memset(flows, 0, result->n_facilities * sizeof *flows);
    for (int point = last[i]; point >= 0; point = previous[point]) {
      int advanced = result->points[point].advanced.facility;
      flows[advanced] += ech_places_get(demand, point)->weight;
      if (*parent < 0 || flows[advanced] > flows[*parent])
        *parent = advanced;
    }
  }
}

static void appraise(const EchProblem *problem, const EchPlan *plan,
                     EchContribution *contributions) {
  g_autoptr(EchResult) result = ech_result_find(problem, plan);
  find_parents(result, contributions);
  (ech_objective_is_distance(problem) ? ech_trips_appraise : ech_coverage_appraise)(result,
                                                                                    contributions);
}

static int get_count(const EchProblem *problem, guint level) {
  double count = ech_problem_get_rule(problem, level == 1 ? ECH_RULE_P : ECH_RULE_Q, 0);
  return isnan(count) ? ECH_ANY_COUNT : (int)count;
}

static void set_count(EchProblem *problem, guint level, guint count) {
  ech_problem_set_rule(problem, level == 1 ? ECH_RULE_P : ECH_RULE_Q, 0, count);
}

const EchStudy ech_coverage_study = {summarise, appraise, mark_beyond_reach, get_count, set_count};
