/* The supply model: its rules and its plain evaluator. */
#include "base/errors.h"
#include "model/capacity.h"
#include "model/flows/flows.h"
#include "model/kinds/kinds.h"
#include "model/result.h"
#include "model/space/distances.h"
#include "model/space/feeder.h"

#include <glib/gi18n-lib.h>
#include <math.h>

typedef struct {
  const EchSupplyRules *rules;
  const EchFacility *facilities;
  guint n_facilities;
  const EchDistances *distances;
  double *path_costs; /* by facility: of bringing one unit there from the source */
} Network;

/* The cheapest way to feed a target from a level. Returns the cost of one unit. */
static double feed(const Network *network, EchFeeder *feeder, EchRole role, guint target,
                   EchLink *link) {
  EchCost best = ech_feeder_find(feeder, role, target);
  *link = (EchLink){-1, INFINITY, 0};
  if (isfinite(best.cost)) {
    guint site = network->facilities[best.to].site;
    *link = (EchLink){(int)best.to, ech_distances_get(network->distances, site, role, target), 0};
  }
  return best.cost;
}

/* Passes a link's flow up to its supplier, and pays for the leg. */
static void carry(const Network *network, const EchLink *link, EchSupplyScore *score) {
  guint level = network->facilities[link->supplier].level;
  score->facilities[link->supplier].flow += link->flow;
  score->transport[level - 1] += link->flow * network->rules->rates[level - 1] * link->distance;
}

/* Returns the feeder of the last level. */
static EchFeeder *feed_facilities(const Network *network, const EchProblem *problem,
                                  const EchPlan *plan, EchSupplyScore *score) {
  const EchPlaces *sites = ech_problem_get_places(problem, ECH_ROLE_SITES);
  for (guint i = 0; i < network->n_facilities; i++)
    score->facilities[i] = (EchLink){-1, 0, 0};
  EchFeeder *above = NULL;
  for (guint level = 1; level <= network->rules->n_levels; level++) {
    for (guint i = 0; i < network->n_facilities; i++) {
      guint site = network->facilities[i].site;
      if (network->facilities[i].level != level)
        continue;
      score->fixed[level - 1] += ech_places_get(sites, site)->fixed_cost;
      if (above)
        network->path_costs[i] = feed(network, above, ECH_ROLE_SITES, site, &score->facilities[i]);
    }
    g_clear_pointer(&above, ech_feeder_free);
    above = ech_feeder_new(problem, plan, level, network->path_costs);
  }
  return above;
}

static EchSupplyScore *score_cheapest_paths(const EchProblem *problem, const EchPlan *plan) {
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  g_autoptr(EchDistances) distances = ech_distances_new(problem);
  Network network = {.rules = ech_problem_get_supply(problem), .distances = distances};
  network.facilities = ech_plan_get_facilities(plan, &network.n_facilities);
  network.path_costs = g_new0(double, network.n_facilities);
  guint n_levels = network.rules->n_levels;

  EchSupplyScore *score = g_new0(EchSupplyScore, 1);
  score->clients = g_new(EchLink, ech_places_get_count(demand));
  score->facilities = g_new(EchLink, network.n_facilities);
  g_autoptr(EchFeeder) depots = feed_facilities(&network, problem, plan, score);
  for (guint client = 0; client < ech_places_get_count(demand); client++) {
    EchLink *link = &score->clients[client];
    feed(&network, depots, ECH_ROLE_DEMAND, client, link);
    link->flow = ech_places_get(demand, client)->weight;
    if (link->supplier < 0)
      score->n_unfed++;
    else
      carry(&network, link, score);
  }
  for (guint level = n_levels; level > 1; level--)
    for (guint i = 0; i < network.n_facilities; i++)
      if (network.facilities[i].level == level && score->facilities[i].supplier >= 0)
        carry(&network, &score->facilities[i], score);

  score->cost = score->n_unfed > 0 ? INFINITY : 0;
  for (guint i = 0; i < n_levels; i++) {
    score->cost += score->fixed[i] + score->transport[i];
    score->total_fixed += score->fixed[i];
    score->total_transport += score->transport[i];
  }
  g_free(network.path_costs);
  return score;
}

EchSupplyScore *ech_supply_score_new(const EchProblem *problem, const EchPlan *plan) {
  EchSupplyScore *score = score_cheapest_paths(problem, plan);
  if (ech_problem_has_capacities(problem))
    ech_flows_revise_supply(problem, plan, score);
  return score;
}

void ech_supply_score_free(EchSupplyScore *score) {
  g_free(score->clients);
  g_free(score->facilities);
  g_free(score);
}

static double evaluate(const EchProblem *problem, const EchPlan *plan) {
  g_autoptr(EchSupplyScore) score = ech_supply_score_new(problem, plan);
  return score->cost;
}

static void fill_result(EchResult *result) {
  EchSupplyScore *score = ech_supply_score_new(result->problem, result->plan);
  for (guint i = 0; i < result->n_points; i++) {
    const EchLink *link = &score->clients[i];
    result->points[i] = (EchPointResult){link->supplier >= 0 ? ECH_SERVED : ECH_LACKS_BOTH,
                                         {link->supplier, link->distance},
                                         ECH_NO_TRIP};
  }
  for (guint i = 0; i < result->n_facilities; i++) {
    const EchLink *link = &score->facilities[i];
    result->facilities[i] =
        (EchFacilityResult){link->flow, .supplier = {link->supplier, link->distance}};
  }
  result->costs = score;
}

static guint count_levels(const EchProblem *problem) {
  return ech_problem_get_supply(problem)->n_levels;
}

static const char *name_level(guint level, guint n_levels) {
  static const char *const middle[] = {N_("Level 2 sites"), N_("Level 3 sites"),
                                       N_("Level 4 sites"), N_("Level 5 sites"),
                                       N_("Level 6 sites"), N_("Level 7 sites")};
  if (level >= n_levels)
    return _("Depots");
  if (level == 1)
    return _("Plants");
  return n_levels == 3 ? _("Warehouses") : _(middle[level - 2]);
}

static EchSlot slot_without_level(gboolean exists, guint level, guint n_levels) {
  if (level != n_levels)
    return ECH_SLOT_BARRED;
  return exists ? ECH_SLOT_EXISTING : ECH_SLOT_FREE;
}

static gboolean check_problem(const EchProblem *problem, GError **error) {
  const EchSupplyRules *rules = ech_problem_get_supply(problem);
  if (!ech_check_places(problem, error))
    return FALSE;
  for (guint level = 1; level <= rules->n_levels; level++) {
    guint n_free = ech_problem_count_slots(problem, level, ECH_SLOT_FREE);
    if (rules->open[level - 1] > (int)n_free)
      return ech_refuse_count(problem, level, rules->open[level - 1], n_free, error);
  }
  if (!ech_check_distances(problem, error))
    return FALSE;
  for (guint level = 1; level <= rules->n_levels; level++) {
    const char *name = ech_problem_get_level_name(problem, level);
    gboolean can_open =
        rules->open[level - 1] != 0 && ech_problem_count_slots(problem, level, ECH_SLOT_FREE) > 0;
    if (!can_open && ech_problem_count_slots(problem, level, ECH_SLOT_EXISTING) == 0)
      return ech_fail(error, ECH_ERROR_INFEASIBLE,
                      _("%s (level %u): none can open, and every client needs a path through one."),
                      name, level);
  }
  return TRUE;
}

/* Straight lines lead everywhere, so then one facility on each level feeds everybody. */
static gboolean plainly_feeds_all(const EchPlan *plan, const EchProblem *problem) {
  guint count, levels = 0;
  const EchFacility *open = ech_plan_get_facilities(plan, &count);
  for (guint i = 0; i < count; i++)
    levels |= 1U << (open[i].level - 1);
  return !ech_problem_get_costs(problem) && levels == (1U << count_levels(problem)) - 1;
}

static gboolean check_paths(const EchPlan *plan, const EchProblem *problem, GError **error) {
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  g_autoptr(EchSupplyScore) score = score_cheapest_paths(problem, plan);
  for (guint client = 0; client < ech_places_get_count(demand); client++)
    if (score->clients[client].supplier < 0)
      return ech_fail(error, ECH_ERROR_INFEASIBLE, _("No open path leads to “%s”."),
                      ech_place_get_label(ech_places_get(demand, client)));
  return TRUE;
}

static gboolean check_plan(const EchPlan *plan, const EchProblem *problem, GError **error) {
  return ech_check_facilities(plan, problem, ech_problem_get_supply(problem)->open, error) &&
         (plainly_feeds_all(plan, problem) || check_paths(plan, problem, error)) &&
         ech_flows_check(plan, problem, error);
}

static const EchGoal least_cost = {"cost", .title = N_("Total cost"), .measure = ECH_MEASURE_MONEY,
                                   .evaluate = evaluate};

const EchKind ech_supply_kind = {
    .id = "supply",
    .title = N_("Supply"),
    .goals = &least_cost,
    .has_places = TRUE,
    .has_chains = TRUE,
    .max_levels = ECH_MAX_LEVELS,
    .capacity_rule = ECH_RULE_THROUGHPUT,
    .count_levels = count_levels,
    .name_level = name_level,
    .slot_without_level = slot_without_level,
    .check_problem = check_problem,
    .check_plan = check_plan,
    .fill_result = fill_result,
};
