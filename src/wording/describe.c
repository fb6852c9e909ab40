#include "wording/describe.h"

#include "model/kinds/kinds.h"
#include "model/space/distances.h"

#include <glib/gi18n-lib.h>
#include <math.h>

char *ech_describe_proof(const EchPlan *plan) {
  double percent = 100 * ech_plan_gap(plan);
  if (ech_plan_get_outcome(plan)->optimal)
    return g_strdup(_("Optimal: proved the best possible"));
  if (isnan(percent))
    return g_strdup(_("No proof of how good it is"));
  /* Rounded up, as the sentence is a guarantee. */
  int decimals = percent < 0.1 ? 2 : 1;
  double step = pow(10, -decimals);
  g_autofree char *gap = ech_format_percent(step * MAX(1, ceil(percent / step - 1e-9)), decimals);
  return g_strdup_printf(_("Within %s of the best possible"), gap);
}

char *ech_describe_distances(const EchProblem *problem) {
  const EchCostTable *costs = ech_problem_get_costs(problem);
  if (!costs)
    return g_strdup(ech_problem_get_space(problem) == ECH_SPACE_GLOBE
                        ? _("Straight lines on the globe")
                        : _("Straight lines on a plane"));
  const EchCostOrigin *origin = ech_cost_table_get_origin(costs);
  if (!ech_costs_are_searched(origin)) {
    g_autofree char *name = origin->path ? g_filename_display_basename(origin->path) : NULL;
    return name ? g_strdup_printf(_("Costs from “%s”"), name) : g_strdup(_("Costs from a table"));
  }
  gboolean outward = origin->direction == ECH_TRAVEL_FROM_SITE;
  if (origin->source == ECH_COSTS_LAND)
    return g_strdup(outward ? _("Minutes over land from the site")
                            : _("Minutes over land to the site"));
  if (origin->unit == ECH_UNIT_MINUTES)
    return g_strdup(outward ? _("Minutes by road from the site")
                            : _("Minutes by road to the site"));
  return g_strdup(outward ? _("Distance by road from the site")
                          : _("Distance by road to the site"));
}

gboolean ech_counts_places(const EchProblem *problem) {
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  for (guint i = 0; i < ech_places_get_count(demand); i++)
    if (ech_places_get(demand, i)->weight != 1)
      return FALSE;
  return ech_places_get_count(demand) > 0;
}

const char *ech_weight_title(const EchProblem *problem, EchWeightTitle title) {
  static const struct {
    const char *people, *places, *goods;
  } titles[ECH_N_WEIGHT_TITLES] = {
      [ECH_WEIGHT_PLAIN] = {N_("People"), N_("Places"), N_("Demand")},
      [ECH_WEIGHT_IN_ALL] = {N_("People in all"), N_("Places in all"), N_("Demand")},
      [ECH_WEIGHT_COVERED] = {N_("People covered"), N_("Places covered"), N_("Supplied")},
      [ECH_WEIGHT_SERVED] = {N_("People served"), N_("Places served"), N_("Throughput")},
      [ECH_WEIGHT_GAINED] = {N_("People gained"), N_("Places gained"), N_("Demand gained")},
      [ECH_WEIGHT_LOST] = {N_("People lost"), N_("Places lost"), N_("Demand lost")},
  };
  if (ech_problem_has_chains(problem))
    return _(titles[title].goods);
  return _(ech_counts_places(problem) ? titles[title].places : titles[title].people);
}

const char *ech_place_field_get_title(const EchPlaceField *field, const EchProblem *problem) {
  if (field->field == ECH_FIELD_WEIGHT && ech_problem_has_chains(problem))
    return _("Demand");
  if (field->field == ECH_FIELD_WEIGHT && ech_counts_places(problem))
    return _("Weight");
  if (field->type == ECH_VALUE_COORDINATE && ech_problem_get_space(problem) != ECH_SPACE_GLOBE)
    return field->field == ECH_FIELD_X ? "X" : "Y";
  return _(field->title);
}

const char *ech_service_status_get_title(const EchProblem *problem, EchServiceStatus status) {
  static const char *const titles[ECH_N_SERVICE_STATUSES] = {
      N_("Covered"), N_("No basic service"), N_("No advanced service"), N_("Not covered")};
  if (ech_problem_has_chains(problem))
    return status == ECH_SERVED ? _("Supplied") : _("Without supply");
  if (ech_goal_of(problem)->measure == ECH_MEASURE_TRIPS &&
      isinf(ech_problem_get_coverage(problem)->r1))
    return status == ECH_SERVED ? _("Served, however far") : _("No way to a facility");
  return _(titles[status]);
}

const char *ech_objective_title(const EchProblem *problem) {
  const EchGoal *goal = ech_goal_of(problem);
  return _(goal->title_for_places && ech_counts_places(problem) ? goal->title_for_places
                                                                : goal->title);
}

gboolean ech_objective_is_distance(const EchProblem *problem) {
  EchMeasure measure = ech_goal_of(problem)->measure;
  return measure == ECH_MEASURE_TRIPS || measure == ECH_MEASURE_DISTANCE;
}

double ech_objective_to_figure(const EchProblem *problem, double objective) {
  if (ech_goal_of(problem)->measure != ECH_MEASURE_TRIPS || objective == 0)
    return objective;
  return objective / ech_problem_count_travellers(problem);
}

char *ech_format_objective(const EchProblem *problem, double objective, gboolean miles) {
  double figure = ech_objective_to_figure(problem, objective);
  if (ech_objective_is_distance(problem))
    return ech_format_distance(figure, ech_problem_get_unit(problem), miles);
  /* Expected people come in fractions, which nobody reads. */
  if (ech_goal_of(problem)->measure == ECH_MEASURE_PEOPLE && fabs(figure) >= 100)
    return ech_format_number(figure, 0);
  return ech_format_amount(figure);
}

static gboolean are_shares(double total) { return fabs(total - 1) < 1e-3; }

gboolean ech_weighs_in_shares(const EchProblem *problem) {
  double total = ech_places_total_weight(ech_problem_get_places(problem, ECH_ROLE_DEMAND));
  return are_shares(total) && !ech_counts_places(problem);
}

char *ech_format_objective_change(const EchProblem *problem, double change, gboolean miles) {
  if (ech_goal_of(problem)->measure == ECH_MEASURE_PEOPLE && isfinite(change) &&
      ech_weighs_in_shares(problem))
    return ech_format_percent(100 * change, 2);
  EchUnit unit = ech_problem_get_unit(problem);
  double figure = ech_objective_to_figure(problem, change);
  double least = unit == ECH_UNIT_MINUTES ? 0.1 : unit == ECH_UNIT_KM && miles ? 0.016 : 0.01;
  if (!ech_objective_is_distance(problem) || !(figure > 0 && figure < least / 2))
    return ech_format_objective(problem, change, miles);
  g_autofree char *step = ech_format_distance(least, unit, miles);
  return g_strdup_printf(_("under %s"), step);
}

char *ech_format_people(const EchProblem *problem, double weight) {
  return isfinite(weight) && ech_weighs_in_shares(problem) ? ech_format_share(weight)
                                                           : ech_format_weight(weight);
}

char *ech_describe_people(const EchProblem *problem, double weight) {
  g_autofree char *share =
      ech_weighs_in_shares(problem) ? ech_format_percent(100 * weight, 2) : NULL;
  if (share)
    return g_strdup_printf(_("%s of the people"), share);
  g_autofree char *amount = ech_format_weight(weight);
  gulong count = weight == 1 ? 1 : (gulong)CLAMP(round(weight), 2, 1e6);
  return g_strdup_printf(ech_counts_places(problem)
                             ? g_dngettext(GETTEXT_PACKAGE, "%s place", "%s places", count)
                             : g_dngettext(GETTEXT_PACKAGE, "%s person", "%s people", count),
                         amount);
}

char *ech_describe_part(double part, double whole) {
  g_autofree char *amount = ech_format_weight(part);
  g_autofree char *share = ech_format_share(whole > 0 ? part / whole : 0);
  return are_shares(whole) ? g_steal_pointer(&share) : g_strdup_printf("%s (%s)", amount, share);
}

char *ech_describe_objective(const EchProblem *problem, double objective, gboolean miles) {
  if (ech_goal_of(problem)->measure != ECH_MEASURE_PEOPLE)
    return ech_format_objective(problem, objective, miles);
  return ech_describe_part(
      objective, ech_places_total_weight(ech_problem_get_places(problem, ECH_ROLE_DEMAND)));
}
