#include "solver/capacity/model/model.h"

#include "model/capacity.h"
#include "model/kinds/kinds.h"
#include "model/rules.h"
#include "solver/capacity/model/lookups.h"

#include "base/errors.h"
#include <glib/gi18n-lib.h>

#define LEAST_RATE 1e-100
/* Half of what the run accepts as a proof. */
#define PROOF_TOLERANCE 5e-10
#define WHOLE_TOLERANCE 1e-9
#define MOST_OPEN 5000

static gboolean is_whole(double value) { return fabs(value - round(value)) <= WHOLE_TOLERANCE; }

static void list_capacities(EchCapacityModel *self) {
  const EchCandidates *candidates = self->candidates;
  const EchPlaces *sites = ech_problem_get_places(self->problem, ECH_ROLE_SITES);
  gboolean chains = ech_problem_has_chains(self->problem);
  self->n_stages = ech_problem_get_n_levels(self->problem);
  self->fixed_costs = g_new0(double, candidates->count + 1);
  for (guint stage = 0; stage < self->n_stages; stage++)
    self->capacities[stage] = g_new0(double, candidates->count + 1);
  for (guint i = 0; i < candidates->count; i++) {
    const EchCandidate *candidate = &candidates->at[i];
    self->fixed_costs[i] = chains ? ech_places_get(sites, candidate->site)->fixed_cost : 0;
    self->greatest_cost += fmax(self->fixed_costs[i], 0);
    for (guint stage = chains ? candidate->level - 1 : 0; stage < candidate->level; stage++)
      self->capacities[stage][i] =
          fmin(self->points->total, ech_problem_get_capacity(self->problem, candidate->site,
                                                             candidate->level, stage == 1));
  }
}

/* `dearest` is the cost of one unit on the longest route. */
static void add_trip(EchCapacityModel *self, guint stage, double rate, double dearest,
                     gboolean lacks_routes) {
  /* Where routes are missing, making room for a unit can push another out of every facility. */
  double detours = lacks_routes ? self->candidates->count + 1 : 2;
  self->trips[self->n_trips++] = (EchTripKind){
      stage, fmax(rate, LEAST_RATE), detours * (dearest > ECH_NEGLIGIBLE_COST ? dearest : 1)};
  self->needs[stage] = self->points->total_demand;
  self->greatest_cost += dearest * self->points->total_demand;
}

static double find_dearest_link(const EchCapacityModel *self, guint tier, gboolean *lacks_links) {
  double dearest = 0;
  for (guint from = 0; from < self->candidates->count; from++)
    for (guint to = 0; ech_capacity_tier(self, from) == tier && to < self->candidates->count; to++)
      if (ech_capacity_tier(self, to) == tier + 1) {
        double cost = ech_capacity_link_cost(self, from, to);
        *lacks_links |= isinf(cost);
        dearest = isinf(cost) ? dearest : fmax(dearest, cost);
      }
  return dearest;
}

/* A client of no weight is in no flow, yet needs a path. */
static gboolean may_cut_off_idle_client(const EchCapacityModel *self, gboolean lacks_links) {
  guint n_places = ech_places_get_count(ech_problem_get_places(self->problem, ECH_ROLE_DEMAND));
  for (guint place = 0; place < n_places; place++)
    for (guint i = 0; self->points->of_place[place] == ECH_NO_POINT && i < self->candidates->count;
         i++)
      if (ech_capacity_serves_trip(self, 0, i) &&
          (lacks_links ||
           isinf(ech_distances_get(self->points->distances, ech_capacity_site(self, i),
                                   ECH_ROLE_DEMAND, place))))
        return TRUE;
  return FALSE;
}

static gboolean are_deliveries_whole(const EchCapacityModel *self) {
  const EchWeightedPoints *points = self->points;
  for (guint i = 0; i < self->candidates->count; i++) {
    if (!is_whole(self->fixed_costs[i]))
      return FALSE;
    for (guint point = 0; point < points->count; point++) {
      double distance = ech_point_distance(points, ech_capacity_site(self, i), point);
      if (isfinite(distance) && !is_whole(self->trips[0].rate * distance * points->demands[point]))
        return FALSE;
    }
  }
  return TRUE;
}

static void describe_supply(EchCapacityModel *self) {
  const EchSupplyRules *rules = ech_problem_get_supply(self->problem);
  double last_rate = rules->rates[rules->n_levels - 1], dearest = last_rate * self->points->longest;
  gboolean lacks_links = FALSE;
  self->n_tiers = rules->n_levels;
  for (guint tier = 1; tier < self->n_tiers; tier++) {
    self->tier_rates[tier - 1] = fmax(rules->rates[tier - 1], LEAST_RATE);
    self->needs[tier - 1] = self->points->total_demand;
    dearest += find_dearest_link(self, tier, &lacks_links);
  }
  add_trip(self, self->n_tiers - 1, last_rate, dearest, lacks_links || self->points->lacks_routes);
  self->single_source = ech_problem_has_single_sourcing(self->problem);
  self->needs_evaluator = may_cut_off_idle_client(self, lacks_links);
  self->has_whole_costs = self->single_source && self->n_tiers == 1 && are_deliveries_whole(self);
}

static gboolean are_amounts_whole(const EchCapacityModel *self) {
  gboolean whole = TRUE;
  for (guint point = 0; point < self->points->count; point++)
    whole &= self->points->weights[point] == floor(self->points->weights[point]);
  for (guint stage = 0; stage < self->n_stages; stage++)
    for (guint i = 0; i < self->candidates->count; i++)
      whole &= self->capacities[stage][i] == floor(self->capacities[stage][i]);
  return whole;
}

static void describe_coverage(EchCapacityModel *self) {
  const EchProblem *problem = self->problem;
  self->floors = (EchCoverFloors){ech_problem_get_limit(problem, ECH_RULE_ZONE_FLOOR, 0),
                                  ech_problem_get_limit(problem, ECH_RULE_MIN_COVER, 0)};
  self->needs_evaluator = self->floors.of_each_zone > 0 || self->floors.of_all > 0;
  self->values_cover = ech_problem_get_goal(problem) == ECH_GOAL_COVER;
  self->n_reaches = self->values_cover || self->needs_evaluator ? self->n_stages : 0;
  self->has_whole_costs = self->values_cover && !self->needs_evaluator && are_amounts_whole(self);
  double advanced = ech_problem_get_limit(problem, ECH_RULE_ADVANCED_SHARE, 0) / 100;
  for (guint stage = 0; stage < self->n_stages && !self->values_cover; stage++) {
    double share = stage == 0 ? 1 - advanced : advanced;
    if (share > 0)
      add_trip(self, stage, share, share * self->points->longest, self->points->lacks_routes);
  }
}

/* A transport keeps an edge for every two open facilities. */
static gboolean check_size(const EchCapacityModel *self, GError **error) {
  const EchCandidates *candidates = self->candidates;
  double n_open = ech_group_size(candidates, ECH_GROUP_FIXED), n_needed = 0;
  for (EchGroup group = 0; group < ECH_N_GROUPS; group++)
    n_open += isinf(candidates->budget) ? candidates->counts.least[group]
                                        : candidates->counts.most[group];
  for (guint trip = 0; trip < self->n_trips; trip++) {
    double largest = 0;
    for (guint i = 0; i < candidates->count; i++)
      largest = fmax(largest, self->capacities[self->trips[trip].stage][i]);
    n_needed = fmax(n_needed, fmax(n_open, largest > 0 ? self->points->total_demand / largest : 0));
  }
  return fmin(n_needed, candidates->count) <= MOST_OPEN ||
         ech_fail(error, ECH_ERROR_TOO_LARGE,
                  _("Where everybody must be served within capacities, a plan may have at most %d "
                    "facilities. Plan one region at a time."),
                  MOST_OPEN);
}

EchCapacityModel *ech_capacity_model_new(const EchProblem *problem, GError **error) {
  EchWeightedPoints *points = ech_weighted_points_new(problem, error);
  if (!points)
    return NULL;
  g_autoptr(EchCapacityModel) self = g_new(EchCapacityModel, 1);
  *self =
      (EchCapacityModel){problem, ech_candidates_new(problem), points, .n_tiers = 1,
                         .zones = ech_zones_new(ech_problem_get_places(problem, ECH_ROLE_DEMAND))};
  list_capacities(self);
  (ech_problem_has_chains(problem) ? describe_supply : describe_coverage)(self);
  self->lookups = ech_lookups_new(self);
  return check_size(self, error) ? g_steal_pointer(&self) : NULL;
}

void ech_capacity_model_free(EchCapacityModel *model) {
  ech_lookups_free(model->lookups);
  for (guint stage = 0; stage < model->n_stages; stage++)
    g_free(model->capacities[stage]);
  g_free(model->fixed_costs);
  ech_zones_free(model->zones);
  ech_weighted_points_free(model->points);
  ech_candidates_free(model->candidates);
  g_free(model);
}

double ech_capacity_link_cost(const EchCapacityModel *model, guint from, guint to) {
  return model->tier_rates[ech_capacity_tier(model, from) - 1] *
         ech_distances_get(model->points->distances, ech_capacity_site(model, from), ECH_ROLE_SITES,
                           ech_capacity_site(model, to));
}

double ech_capacity_radius(const EchCapacityModel *model, guint service, guint level) {
  const EchCoverageRules *rules = ech_problem_get_coverage(model->problem);
  return service == 1 ? rules->r2 : level == 1 ? rules->r1 : rules->t1;
}

double ech_capacity_of_reach(const EchCapacityModel *model, guint service, guint candidate) {
  if (model->values_cover)
    return model->capacities[service][candidate];
  return model->candidates->at[candidate].level > service ? 2 * model->points->total : 0;
}

double ech_capacity_floor_total(const EchCapacityModel *model, guint floor) {
  return floor < model->zones->count ? model->zones->totals[floor] : model->points->total;
}

double ech_capacity_floor_need(const EchCapacityModel *model, const EchCoverFloors *floors,
                               guint floor) {
  double percent = floor < model->zones->count ? floors->of_each_zone : floors->of_all;
  double total = ech_capacity_floor_total(model, floor);
  return fmax(0, total - ech_people_to_spare(total, percent));
}

double ech_capacity_cutoff(const EchCapacityModel *model, double best) {
  if (isinf(best))
    return 1.001 * model->greatest_cost + 1e-3 * model->points->total;
  double margin = PROOF_TOLERANCE * fabs(best);
  return best - (model->has_whole_costs ? fmax(margin, 0.999 - margin) : margin);
}
