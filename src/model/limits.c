#include "model/limits.h"

#include "base/errors.h"
#include "base/format.h"
#include "base/numbers.h"
#include "model/capacity.h"
#include "model/flows/flows.h"
#include "model/goals.h"
#include "model/kinds/coverage.h"
#include "model/kinds/kinds.h"
#include "model/rules.h"
#include "model/space/spatial-index.h"

#include <glib/gi18n-lib.h>

static const EchPlace *get_site(const EchProblem *problem, guint site) {
  return ech_places_get(ech_problem_get_places(problem, ECH_ROLE_SITES), site);
}

static guint count_sites(const EchProblem *problem) {
  return ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_SITES));
}

double ech_problem_count_people_near(const EchProblem *problem, guint site) {
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(EchCost));
  ech_spatial_index_within(ech_places_get_index(demand), get_site(problem, site)->at,
                           ech_problem_get_rule(problem, ECH_RULE_NEAR, 0), found);
  double people = 0;
  for (guint i = 0; i < found->len; i++)
    people += ech_places_get(demand, g_array_index(found, EchCost, i).to)->weight;
  return people;
}

static gboolean is_in_large_town(const EchProblem *problem, guint site, guint level) {
  double least = ech_problem_get_limit(problem, ECH_RULE_MIN_PEOPLE, level);
  return least == 0 ||
         ech_problem_count_people_near(problem, site) >= least * (1 - ECH_LIMIT_TOLERANCE);
}

gboolean ech_problem_may_close(const EchProblem *problem, guint site, guint level) {
  return ech_problem_get_limit(problem, ECH_RULE_CLOSE, level) > 0 &&
         get_site(problem, site)->status != ECH_SITE_KEPT &&
         ech_problem_get_slot(problem, site, level) == ECH_SLOT_EXISTING;
}

/* A site that may close takes no more units: they would keep it open. */
static guint count_room_in_any_town(const EchProblem *problem, guint site, guint level) {
  EchSlot slot = ech_problem_get_slot(problem, site, level);
  if (slot == ECH_SLOT_BARRED || ech_problem_may_close(problem, site, level))
    return 0;
  double most = level == 1 ? fmax(ech_problem_get_limit(problem, ECH_RULE_PER_SITE, 0), 1) : 1;
  const EchPlaces *sites = ech_problem_get_places(problem, ECH_ROLE_SITES);
  most = most > 1 ? fmin(most, ech_places_get_number(sites, site, ECH_FIELD_MAX_UNITS)) : most;
  return (guint)most - (slot == ECH_SLOT_EXISTING);
}

guint ech_problem_count_room(const EchProblem *problem, guint site, guint level) {
  guint room = count_room_in_any_town(problem, site, level);
  return room > 0 && is_in_large_town(problem, site, level) ? room : 0;
}

double ech_problem_get_price(const EchProblem *problem, guint site, guint level) {
  return ech_problem_get_rule(problem, ECH_RULE_COSTS, level) + get_site(problem, site)->fixed_cost;
}

static guint count_new_units(const EchPlan *plan, const EchProblem *problem, guint index) {
  guint count;
  EchFacility facility = ech_plan_get_facilities(plan, &count)[index];
  return ech_plan_get_units(plan, index) -
         (ech_problem_get_slot(problem, facility.site, facility.level) == ECH_SLOT_EXISTING);
}

double ech_plan_sum_prices(const EchPlan *plan, const EchProblem *problem) {
  guint count;
  const EchFacility *facilities = ech_plan_get_facilities(plan, &count);
  double sum = 0;
  for (guint i = 0; i < count; i++)
    sum += count_new_units(plan, problem, i) *
           ech_problem_get_price(problem, facilities[i].site, facilities[i].level);
  return sum;
}

GArray *ech_plan_list_closed(const EchPlan *plan, const EchProblem *problem) {
  GArray *closed = g_array_new(FALSE, FALSE, sizeof(EchFacility));
  for (guint site = 0; site < count_sites(problem); site++)
    for (guint level = 1; get_site(problem, site)->status != ECH_SITE_CANDIDATE &&
                          level <= ech_problem_get_n_levels(problem);
         level++)
      if (ech_problem_get_slot(problem, site, level) == ECH_SLOT_EXISTING &&
          ech_plan_find(plan, site, level) < 0)
        g_array_append_vals(closed, &(EchFacility){site, level}, 1);
  return closed;
}

EchZones *ech_zones_new(const EchPlaces *demand) {
  guint n_points = ech_places_get_count(demand);
  g_autoptr(GHashTable) numbers = g_hash_table_new(g_str_hash, g_str_equal);
  GPtrArray *names = g_ptr_array_new();
  GArray *totals = g_array_new(FALSE, TRUE, sizeof(double));
  EchZones *zones = g_new(EchZones, 1);
  zones->of_point = g_new(int, n_points);
  for (guint point = 0; point < n_points; point++) {
    const EchPlace *place = ech_places_get(demand, point);
    guint number = GPOINTER_TO_UINT(g_hash_table_lookup(numbers, place->zone));
    if (number == 0 && *place->zone) {
      g_ptr_array_add(names, (char *)place->zone);
      number = g_array_set_size(totals, names->len)->len;
      g_hash_table_insert(numbers, (char *)place->zone, GUINT_TO_POINTER(number));
    }
    zones->of_point[point] = (int)number - 1;
    if (number > 0)
      g_array_index(totals, double, number - 1) += place->weight;
  }
  zones->count = names->len;
  zones->names = (const char **)g_ptr_array_free(names, FALSE);
  zones->totals = (double *)g_array_free(totals, FALSE);
  return zones;
}

void ech_zones_free(EchZones *zones) {
  g_free(zones->names);
  g_free(zones->totals);
  g_free(zones->of_point);
  g_free(zones);
}

/* Problems */

static int compare_greatest_first(gconstpointer a, gconstpointer b) {
  return ech_compare_numbers(*(const double *)b, *(const double *)a);
}

static gboolean refuse_town_size(const EchProblem *problem, guint level, guint wanted, guint found,
                                 GError **error) {
  g_autoptr(GArray) sizes = g_array_new(FALSE, FALSE, sizeof(double));
  for (guint site = 0; site < count_sites(problem); site++) {
    double people = ech_problem_count_people_near(problem, site);
    for (guint room = count_room_in_any_town(problem, site, level); room > 0; room--)
      g_array_append_val(sizes, people);
  }
  g_array_sort(sizes, compare_greatest_first);
  g_autofree char *least =
      ech_format_amount(ech_problem_get_rule(problem, ECH_RULE_MIN_PEOPLE, level));
  g_autofree char *possible = ech_format_amount(floor(g_array_index(sizes, double, wanted - 1)));
  return ech_fail(
      error, ECH_ERROR_INFEASIBLE,
      _("No plan exists. %s: the least town size of %s (min-people) leaves room for %u, "
        "and %u are to open. It can be %s at most."),
      ech_problem_get_level_name(problem, level), least, found, wanted, possible);
}

static gboolean check_room(const EchProblem *problem, guint level, GError **error) {
  double wanted = ech_problem_get_rule(problem, level == 1 ? ECH_RULE_P : ECH_RULE_Q, 0);
  if (ech_rule_is_in_force(problem, ECH_RULE_BUDGET))
    return TRUE;
  if (isnan(wanted))
    return ech_fail(error, ECH_ERROR_INPUT, _("%s: say how many to open, or give a budget."),
                    ech_problem_get_level_name(problem, level));
  guint64 anywhere = 0, in_towns = 0;
  for (guint site = 0; site < count_sites(problem) && (double)in_towns < wanted; site++) {
    anywhere += count_room_in_any_town(problem, site, level);
    in_towns += ech_problem_count_room(problem, site, level);
  }
  if ((double)anywhere < wanted)
    return ech_refuse_count(problem, level, (int)wanted, (guint)anywhere, error);
  return (double)in_towns >= wanted ||
         refuse_town_size(problem, level, (guint)wanted, (guint)in_towns, error);
}

static gboolean check_closures(const EchProblem *problem, guint level, GError **error) {
  guint wanted = (guint)ech_problem_get_limit(problem, ECH_RULE_CLOSE, level), possible = 0;
  for (guint site = 0; site < count_sites(problem) && possible < wanted; site++)
    possible += ech_problem_may_close(problem, site, level);
  if (possible == wanted)
    return TRUE;
  const char *name = ech_problem_get_level_name(problem, level);
  if (ech_problem_count_slots(problem, level, ECH_SLOT_EXISTING) == 0)
    return ech_fail(
        error, ECH_ERROR_INPUT,
        _("%s: none exists, so none can close. Give today’s sites the status “existing”."), name);
  return ech_fail(error, ECH_ERROR_INFEASIBLE,
                  _("No plan exists. %s: %u are to close, but at most %u can."), name, wanted,
                  possible);
}

static gboolean has_zones(const EchPlaces *demand) {
  for (guint point = 0; point < ech_places_get_count(demand); point++)
    if (*ech_places_get(demand, point)->zone)
      return TRUE;
  return FALSE;
}

gboolean ech_limits_check_problem(const EchProblem *problem, GError **error) {
  if (ech_rule_is_in_force(problem, ECH_RULE_MIN_PEOPLE) &&
      ech_problem_get_space(problem) == ECH_SPACE_NONE)
    return ech_fail(error, ECH_ERROR_INPUT,
                    _("A least town size needs the positions of the demand and the sites."));
  gboolean has_zone_floor = ech_rule_is_in_force(problem, ECH_RULE_ZONE_FLOOR);
  if (has_zone_floor && !has_zones(ech_problem_get_places(problem, ECH_ROLE_DEMAND)))
    return ech_fail(error, ECH_ERROR_INPUT,
                    _("A zone floor needs zones, and the demand has none. Choose its column of "
                      "districts or provinces as the zone."));
  if ((has_zone_floor || ech_rule_is_in_force(problem, ECH_RULE_MIN_COVER)) &&
      isinf(ech_problem_get_coverage(problem)->r1))
    return ech_fail(error, ECH_ERROR_INPUT,
                    _("A zone floor or a least cover needs a radius, which says who is covered."));
  for (guint level = 1; level <= ech_problem_get_n_levels(problem); level++)
    if (!check_room(problem, level, error) || !check_closures(problem, level, error))
      return FALSE;
  return TRUE;
}

/* Plans */

static gboolean check_new_sites(const EchPlan *plan, const EchProblem *problem, GError **error) {
  guint count;
  const EchFacility *facilities = ech_plan_get_facilities(plan, &count);
  for (guint i = 0; i < count; i++) {
    guint site = facilities[i].site, level = facilities[i].level,
          units = count_new_units(plan, problem, i);
    const char *label = ech_place_get_label(get_site(problem, site));
    if (units > count_room_in_any_town(problem, site, level))
      return ech_fail(error, ECH_ERROR_INPUT, _("“%s” holds more units than it may."), label);
    if (units > 0 && !is_in_large_town(problem, site, level))
      return ech_fail(error, ECH_ERROR_INPUT, _("%s: “%s” is below the least town size."),
                      ech_problem_get_level_name(problem, level), label);
  }
  return TRUE;
}

static gboolean check_budget(const EchPlan *plan, const EchProblem *problem, GError **error) {
  if (!ech_rule_is_in_force(problem, ECH_RULE_BUDGET))
    return TRUE;
  double sum = ech_plan_sum_prices(plan, problem),
         budget = ech_problem_get_rule(problem, ECH_RULE_BUDGET, 0);
  if (sum <= budget * (1 + ECH_LIMIT_TOLERANCE))
    return TRUE;
  g_autofree char *cost = ech_format_amount(sum), *most = ech_format_amount(budget);
  return ech_fail(error, ECH_ERROR_INPUT, _("The plan costs %s, and the budget is %s."), cost,
                  most);
}

static gboolean check_floors(const EchPlan *plan, const EchProblem *problem, GError **error) {
  double zone_floor = ech_problem_get_limit(problem, ECH_RULE_ZONE_FLOOR, 0);
  double min_cover = ech_problem_get_limit(problem, ECH_RULE_MIN_COVER, 0);
  if (zone_floor == 0 && min_cover == 0)
    return TRUE;
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  g_autoptr(EchCoverageScore) score =
      ech_coverage_score_within(problem, plan, ech_problem_get_coverage(problem));
  /* Under the goal travel everybody has a place, and the floors are about reach. */
  g_autoptr(EchFlows) flows =
      ech_problem_has_capacities(problem) && !ech_problem_serves_all(problem)
          ? ech_flows_find(problem, plan)
          : NULL;
  g_autoptr(EchZones) zones = ech_zones_new(demand);
  g_autofree double *left_out = g_new0(double, zones->count + 1);
  double all_left_out = 0;
  for (guint point = 0; point < ech_places_get_count(demand); point++) {
    double lacking = ech_places_get(demand, point)->weight;
    if (score->services[point].basic >= 0 && score->services[point].advanced >= 0)
      lacking = flows ? flows->turned_away[point] : 0;
    all_left_out += lacking;
    if (zones->of_point[point] >= 0)
      left_out[zones->of_point[point]] += lacking;
  }
  double slack = flows ? 2 * ECH_CAPACITY_TOLERANCE : 0;
  for (guint zone = 0; zone < zones->count; zone++)
    if (left_out[zone] >
        ech_people_to_spare(zones->totals[zone], zone_floor) + slack * zones->totals[zone]) {
      g_autofree char *share = ech_format_share(1 - left_out[zone] / zones->totals[zone]);
      return ech_fail(error, ECH_ERROR_INPUT,
                      _("“%s” has %s covered, which is below the zone floor."), zones->names[zone],
                      share);
    }
  g_autofree char *share = ech_format_share(score->covered / score->total);
  return all_left_out <= ech_people_to_spare(score->total, min_cover) ||
         ech_fail(error, ECH_ERROR_INPUT, _("The plan covers %s, which is below the least cover."),
                  share);
}

gboolean ech_limits_check_plan(const EchPlan *plan, const EchProblem *problem, GError **error) {
  return check_new_sites(plan, problem, error) && check_budget(plan, problem, error) &&
         check_floors(plan, problem, error);
}
