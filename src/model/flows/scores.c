/* The public scores and the checks of a plan, from its flows. */
#include "base/errors.h"
#include "base/format.h"
#include "model/capacity.h"
#include "model/flows/flows.h"
#include "model/kinds/kinds.h"

#include <glib/gi18n-lib.h>
#include <math.h>

static guint count_points(const EchProblem *problem) {
  return ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_DEMAND));
}

/* The legs come largest first, so going backwards leaves the largest. */
static void follow_largest(const EchFlows *flows, guint point, gboolean two_levels,
                           EchService *service) {
  guint first = flows->first_leg[point], end = flows->first_leg[point + 1];
  if (first == end && flows->turned_away[point] > 0)
    *service = (EchService){-1, -1, INFINITY, INFINITY};
  while (end-- > first) {
    const EchLeg *leg = &flows->legs[end];
    if (!leg->flow.advanced) {
      service->basic = (int)leg->flow.from;
      service->basic_distance = leg->distance;
    }
    if (leg->flow.advanced || !two_levels) {
      service->advanced = (int)leg->flow.from;
      service->advanced_distance = leg->distance;
    }
  }
}

void ech_flows_revise_coverage(const EchProblem *problem, const EchPlan *plan,
                               EchCoverageScore *score) {
  g_autoptr(EchFlows) flows = ech_flows_find(problem, plan);
  guint n_facilities;
  ech_plan_get_facilities(plan, &n_facilities);
  for (guint i = 0; i < n_facilities; i++)
    score->served_basic[i] = score->served_advanced[i] = 0;
  for (const EchLeg *leg = flows->legs; leg < flows->legs + flows->n_legs; leg++)
    (leg->flow.advanced ? score->served_advanced : score->served_basic)[leg->flow.from] +=
        leg->flow.amount;
  if (ech_problem_serves_all(problem))
    return;
  score->covered = flows->value;
  score->with_basic = fmax(score->with_basic - flows->shortfalls[0], flows->value);
  score->with_advanced = fmax(score->with_advanced - flows->shortfalls[0], flows->value);
  for (guint point = 0; point < count_points(problem); point++)
    follow_largest(flows, point, ech_problem_get_n_levels(problem) == 2, &score->services[point]);
}

/* What carries nothing keeps its cheapest link. */
void ech_flows_revise_supply(const EchProblem *problem, const EchPlan *plan,
                             EchSupplyScore *score) {
  g_autoptr(EchFlows) flows = ech_flows_find(problem, plan);
  const EchSupplyRules *rules = ech_problem_get_supply(problem);
  guint n_facilities;
  const EchFacility *open = ech_plan_get_facilities(plan, &n_facilities);
  memset(score->transport, 0, sizeof score->transport);
  for (guint i = 0; i < n_facilities; i++)
    score->facilities[i].flow = 0;
  for (guint i = flows->n_legs; i-- > 0;) {
    const EchLeg *leg = &flows->legs[i];
    guint level = open[leg->flow.from].level;
    EchLink *link =
        &(leg->flow.role == ECH_ROLE_SITES ? score->facilities : score->clients)[leg->flow.to];
    link->supplier = (int)leg->flow.from;
    link->distance = leg->distance;
    score->facilities[leg->flow.from].flow += leg->flow.amount;
    score->transport[level - 1] += leg->flow.amount * rules->rates[level - 1] * leg->distance;
  }
  score->n_unfed = 0;
  for (guint client = 0; client < count_points(problem); client++) {
    EchLink *link = &score->clients[client];
    if (flows->turned_away[client] > 0 && flows->first_leg[client] == flows->first_leg[client + 1])
      *link = (EchLink){-1, INFINITY, link->flow};
    score->n_unfed += link->supplier < 0 || flows->turned_away[client] > 0;
  }
  score->total_transport = 0;
  for (guint i = 0; i < rules->n_levels; i++)
    score->total_transport += score->transport[i];
  score->cost = score->n_unfed > 0 ? INFINITY : score->total_fixed + score->total_transport;
}

static gboolean check_assigned_loads(const EchPlan *plan, const EchProblem *problem,
                                     GError **error) {
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  const EchPlaces *sites = ech_problem_get_places(problem, ECH_ROLE_SITES);
  guint n_facilities, count;
  const EchFacility *open = ech_plan_get_facilities(plan, &n_facilities);
  const EchFlow *assigned = ech_plan_get_assignment(plan, &count);
  g_autofree double *loads = g_new0(double, n_facilities + 1);
  for (guint i = 0; i < count; i++)
    if (assigned[i].role == ECH_ROLE_DEMAND && assigned[i].to < count_points(problem))
      loads[assigned[i].from] += ech_places_get(demand, assigned[i].to)->weight;
  for (guint i = 0; i < n_facilities; i++) {
    double capacity = ech_problem_get_capacity(problem, open[i].site, open[i].level, FALSE);
    if (loads[i] <= capacity * (1 + ECH_CAPACITY_TOLERANCE))
      continue;
    g_autofree char *load = ech_format_amount(loads[i]), *most = ech_format_amount(capacity);
    return ech_fail(error, ECH_ERROR_INFEASIBLE,
                    _("The clients of “%s” need %s, and its capacity is %s."),
                    ech_place_get_label(ech_places_get(sites, open[i].site)), load, most);
  }
  return TRUE;
}

static const char *name_shortfall(const EchProblem *problem, gboolean advanced) {
  if (ech_problem_has_single_sourcing(problem))
    return _("With one source for each client, no room was found for %s of %s.");
  if (!ech_problem_has_reach(problem) || ech_problem_get_n_levels(problem) == 1)
    return _("The plan has no room for %s of %s.");
  return advanced ? _("The plan’s advanced service has no room for %s of %s.")
                  : _("The plan’s basic service has no room for %s of %s.");
}

gboolean ech_flows_check(const EchPlan *plan, const EchProblem *problem, GError **error) {
  if (!ech_problem_has_capacities(problem) || !ech_problem_serves_all(problem))
    return TRUE;
  if (ech_problem_has_single_sourcing(problem) && !check_assigned_loads(plan, problem, error))
    return FALSE;
  g_autoptr(EchFlows) flows = ech_flows_find(problem, plan);
  if (isfinite(flows->value))
    return TRUE;
  gboolean advanced = flows->shortfalls[0] == 0;
  g_autofree char *shortfall = ech_format_amount(flows->shortfalls[advanced]);
  g_autofree char *asked = ech_format_amount(flows->asked);
  return ech_fail(error, ECH_ERROR_INFEASIBLE, name_shortfall(problem, advanced), shortfall, asked);
}
