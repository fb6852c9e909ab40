/* What is plainly wrong with a problem's capacities, before any search. */
#include "base/errors.h"
#include "base/format.h"
#include "base/numbers.h"
#include "model/capacity.h"
#include "model/flows/terms.h"
#include "model/kinds/kinds.h"
#include "model/rules.h"

#include <glib/gi18n-lib.h>

static gboolean check_own_figures(const EchProblem *problem, GError **error) {
  const EchPlaces *sites = ech_problem_get_places(problem, ECH_ROLE_SITES);
  for (guint site = 0; site < ech_places_get_count(sites); site++) {
    const EchPlace *place = ech_places_get(sites, site);
    if (place->status != ECH_SITE_EXCLUDED &&
        ech_places_get_number(sites, site, ECH_FIELD_CAPACITY) < 0)
      return ech_fail(error, ECH_ERROR_INPUT,
                      _("The capacity of “%s” is negative or not a number. Give it a figure, or "
                        "leave it empty for that of its level."),
                      ech_place_get_label(place));
  }
  return TRUE;
}

/* A facility that might open or close. */
typedef struct {
  double capacity, price;
} Unit;

static int compare_largest_first(gconstpointer a, gconstpointer b) {
  return ech_compare_numbers(((const Unit *)b)->capacity, ((const Unit *)a)->capacity);
}

static int compare_cheapest_first(gconstpointer a, gconstpointer b) {
  return ech_compare_numbers(((const Unit *)a)->price, ((const Unit *)b)->price);
}

static double find_yield(const Unit *unit) {
  return unit->price > 0 ? unit->capacity / unit->price : INFINITY;
}

static int compare_best_value_first(gconstpointer a, gconstpointer b) {
  return ech_compare_numbers(find_yield(b), find_yield(a));
}

static double sum_largest(GArray *units, double count) {
  g_array_sort(units, compare_largest_first);
  double sum = 0;
  for (guint i = 0; i < units->len && i < count; i++)
    sum += g_array_index(units, Unit, i).capacity;
  return sum;
}

static guint count_affordable(GArray *units, double budget) {
  g_array_sort(units, compare_cheapest_first);
  guint count = 0;
  while (count < units->len && (budget -= g_array_index(units, Unit, count).price) >= 0)
    count++;
  return count;
}

/* As if a part of the last one could be bought. */
static double sum_best_value(GArray *units, double budget) {
  g_array_sort(units, compare_best_value_first);
  double sum = 0;
  for (guint i = 0; i < units->len; i++) {
    const Unit *unit = &g_array_index(units, Unit, i);
    if (unit->price > budget)
      return sum + (budget > 0 ? unit->capacity * budget / unit->price : 0);
    sum += unit->capacity;
    budget -= unit->price;
  }
  return sum;
}

static double count_new(const EchProblem *problem, guint level) {
  EchRuleId rule = ech_problem_has_chains(problem) ? ECH_RULE_OPEN
                   : level == 1                    ? ECH_RULE_P
                                                   : ECH_RULE_Q;
  return fmin(ech_problem_get_rule(problem, rule, level), INFINITY);
}

/* What no plan can exceed. */
typedef struct {
  double existing, added, largest;
} Room;

/* Appends to `buyable` the units that might open. */
static void add_level(const EchProblem *problem, guint level, gboolean advanced, double budget,
                      GArray *buyable, Room *room) {
  g_autoptr(GArray) closable = g_array_new(FALSE, FALSE, sizeof(Unit));
  g_autoptr(GArray) units = g_array_new(FALSE, FALSE, sizeof(Unit));
  guint n_sites = ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_SITES));
  gboolean may_open = count_new(problem, level) > 0;
  for (guint site = 0; site < n_sites; site++) {
    Unit unit = {ech_problem_get_capacity(problem, site, level, advanced),
                 isinf(budget) ? 0 : ech_problem_get_price(problem, site, level)};
    if (ech_problem_may_close(problem, site, level))
      g_array_append_val(closable, unit);
    else if (ech_problem_get_slot(problem, site, level) == ECH_SLOT_EXISTING)
      room->existing += unit.capacity;
    else if (may_open && unit.price <= budget && ech_problem_count_room(problem, site, level) > 0)
      g_array_append_val(units, unit);
    else
      continue;
    room->largest = fmax(room->largest, unit.capacity);
  }
  room->existing +=
      sum_largest(closable, closable->len - ech_problem_get_limit(problem, ECH_RULE_CLOSE, level));
  room->added +=
      sum_largest(units, fmin(count_new(problem, level), count_affordable(units, budget)));
  g_array_append_vals(buyable, units->data, units->len);
}

static Room find_room(const EchProblem *problem, guint first, guint last, gboolean advanced) {
  double budget =
      ech_rule_is_in_force(problem, ECH_RULE_BUDGET)
          ? ech_problem_get_rule(problem, ECH_RULE_BUDGET, 0) * (1 + 2 * ECH_LIMIT_TOLERANCE)
          : INFINITY;
  g_autoptr(GArray) buyable = g_array_new(FALSE, FALSE, sizeof(Unit));
  Room room = {0};
  for (guint level = first; level <= last; level++)
    add_level(problem, level, advanced, budget, buyable, &room);
  if (isfinite(budget))
    room.added = fmin(room.added, sum_best_value(buyable, budget));
  return room;
}

/* `name` is that of the level or the service. */
static gboolean check_total(Room room, const char *name, double asked, GError **error) {
  if (room.existing + room.added >= asked * (1 - ECH_CAPACITY_TOLERANCE))
    return TRUE;
  g_autofree char *most = ech_format_amount(room.existing + room.added);
  g_autofree char *needed = ech_format_amount(asked);
  g_autofree char *lacking = ech_format_amount(asked - room.existing - room.added);
  return ech_fail(error, ECH_ERROR_INFEASIBLE,
                  _("No plan exists. %s: the capacity in all is at most %s, and %s must be served, "
                    "so %s more is needed. Raise the capacities or allow more sites."),
                  name, most, needed, lacking);
}

static gboolean check_services(const EchProblem *problem, GError **error) {
  guint n_levels = ech_problem_get_n_levels(problem);
  for (guint index = 0; index < n_levels; index++) {
    const char *name = n_levels == 1 ? ech_problem_get_level_name(problem, 1)
                       : index == 0  ? _("Basic service")
                                     : _("Advanced service");
    if (ech_weigh_transport(problem, index) > 0 &&
        !check_total(find_room(problem, index + 1, n_levels, index == 1), name,
                     ech_problem_count_travellers(problem), error))
      return FALSE;
  }
  return TRUE;
}

static gboolean check_largest_client(const EchProblem *problem, double largest, GError **error) {
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  const EchPlace *client = ech_places_get(demand, 0);
  for (guint i = 1; i < ech_places_get_count(demand); i++)
    if (ech_places_get(demand, i)->weight > client->weight)
      client = ech_places_get(demand, i);
  if (client->weight <= largest * (1 + ECH_CAPACITY_TOLERANCE))
    return TRUE;
  g_autofree char *needed = ech_format_amount(client->weight), *most = ech_format_amount(largest);
  return ech_fail(error, ECH_ERROR_INFEASIBLE,
                  _("No plan exists. The client “%s” needs %s, and the largest single source can "
                    "give %s. Raise a capacity or let flows split."),
                  ech_place_get_label(client), needed, most);
}

static gboolean check_levels(const EchProblem *problem, GError **error) {
  double asked = ech_places_total_weight(ech_problem_get_places(problem, ECH_ROLE_DEMAND));
  Room room = {0};
  for (guint level = 1; level <= ech_problem_get_n_levels(problem); level++) {
    room = find_room(problem, level, level, FALSE);
    if (!check_total(room, ech_problem_get_level_name(problem, level), asked, error))
      return FALSE;
  }
  return !ech_problem_has_single_sourcing(problem) ||
         check_largest_client(problem, room.largest, error);
}

gboolean ech_capacities_check_problem(const EchProblem *problem, GError **error) {
  if (!ech_problem_has_capacities(problem))
    return TRUE;
  return check_own_figures(problem, error) &&
         (!ech_problem_serves_all(problem) ||
          (ech_problem_has_chains(problem) ? check_levels : check_services)(problem, error));
}
