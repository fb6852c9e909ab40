#include "render/plan-axes.h"

#include "model/goals.h"
#include "wording/describe.h"

#include <glib/gi18n-lib.h>

static double to_shown_unit(const EchProblem *problem, double distance, gboolean miles) {
  return miles && ech_problem_get_unit(problem) == ECH_UNIT_KM ? distance / ECH_KM_PER_MILE
                                                               : distance;
}

static EchAxis make_distance_axis(const EchProblem *problem, const char *title, gboolean miles) {
  EchUnit unit = ech_problem_get_unit(problem);
  if (unit == ECH_UNIT_PLAIN)
    return (EchAxis){title};
  g_autofree char *with_unit = g_strdup_printf(unit == ECH_UNIT_MINUTES ? _("%s, in minutes")
                                               : miles                  ? _("%s, in miles")
                                                                        : _("%s, in kilometres"),
                                               title);
  return (EchAxis){g_intern_string(with_unit)};
}

EchAxis ech_objective_axis(const EchProblem *problem, gboolean miles) {
  if (ech_objective_is_distance(problem))
    return make_distance_axis(problem, ech_objective_title(problem), miles);
  gboolean is_people = ech_goal_of(problem)->measure == ECH_MEASURE_PEOPLE;
  return (EchAxis){ech_objective_title(problem), is_people ? ECH_AXIS_SHARE : ECH_AXIS_AMOUNT};
}

double ech_objective_to_height(const EchProblem *problem, double objective, gboolean miles) {
  if (ech_objective_is_distance(problem))
    return to_shown_unit(problem, ech_objective_to_figure(problem, objective), miles);
  if (ech_goal_of(problem)->measure != ECH_MEASURE_PEOPLE)
    return objective;
  return objective / ech_places_total_weight(ech_problem_get_places(problem, ECH_ROLE_DEMAND));
}

EchPoint ech_trade_off_to_chart(const EchProblem *problem, EchPoint at, gboolean miles) {
  return (EchPoint){to_shown_unit(problem, at.x, miles), at.y};
}

EchChart ech_trade_off_chart(const EchProblem *problem, gboolean miles) {
  return (EchChart){ECH_CHART_LINE,
                    make_distance_axis(problem, _("Mean trip"), miles),
                    {ech_weight_title(problem, ECH_WEIGHT_COVERED), ECH_AXIS_SHARE}};
}
