#include "analysis/studies.h"
#include "wording/describe.h"

#include <echelon/score.h>
#include <glib/gi18n-lib.h>
#include <math.h>

static void summarise(const EchProblem *problem, const EchPlan *plan, gboolean miles,
                      GArray *figures) {
  g_autoptr(EchSupplyScore) score = ech_supply_score_new(problem, plan);

  ech_add_figure(figures, _("Total cost"), ech_format_amount(score->cost));
  ech_add_figure(figures, _("Fixed cost"), ech_format_amount(score->total_fixed));
  ech_add_figure(figures, _("Transport cost"), ech_format_amount(score->total_transport));
  if (score->n_unfed > 0)
    ech_add_figure(figures, _("Clients without supply"), ech_format_amount(score->n_unfed));
  ech_add_level_figures(problem, plan, figures);
}

static void count_served(const EchProblem *problem, const EchPlan *plan, double *served) {
  g_autoptr(EchSupplyScore) score = ech_supply_score_new(problem, plan);
  guint count;
  ech_plan_get_facilities(plan, &count);
  for (guint i = 0; i < count; i++)
    served[i] = score->facilities[i].flow;
}

static void trace_access(const EchProblem *problem, const EchPlan *plan, EchAccess *points) {
  guint n_points = ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_DEMAND));
  g_autoptr(EchSupplyScore) score = ech_supply_score_new(problem, plan);
  g_autofree EchCost *possible =
      score->n_unfed > 0 ? ech_find_nearest_possible(problem, ech_problem_get_n_levels(problem))
                         : NULL;
  for (guint point = 0; point < n_points; point++) {
    const EchLink *link = &score->clients[point];
    points[point] = (EchAccess){
        .standing = link->supplier >= 0 ? ECH_SERVED : ECH_LACKS_BOTH,
        .beyond_reach = possible && isinf(possible[point].cost),
        .facility = link->supplier,
        .distance = link->distance,
        .advanced_facility = -1,
        .advanced_distance = INFINITY,
    };
  }
}

static int get_count(const EchProblem *problem, guint level) {
  return ech_problem_get_supply(problem)->open[level - 1];
}

static void set_count(EchProblem *problem, guint level, guint count) {
  EchSupplyRules rules = *ech_problem_get_supply(problem);
  rules.open[level - 1] = (int)count;
  ech_problem_set_supply(problem, &rules);
}

const EchStudy ech_supply_study = {summarise,    count_served, ech_supply_appraise,
                                   trace_access, get_count,    set_count};
