#include "model/flows/flows.h"

#include "base/numbers.h"
#include "model/capacity.h"
#include "model/flows/floors.h"
#include "model/flows/sourcing.h"
#include "model/flows/transport.h"
#include "model/kinds/kinds.h"
#include "model/rules.h"

#include <pthread.h>
#include <stdlib.h>

/* As many as there are results, and today's plan for each of two problems. */
#define N_KEPT 6

typedef struct {
  EchFlows flows;
  guint64 problem_revision;
  EchPlan *plan;
} Shared;

static pthread_mutex_t kept_lock = PTHREAD_MUTEX_INITIALIZER;
static Shared *kept[N_KEPT]; /* the latest in use first */

/* One transport's answer. */
typedef struct {
  GArray *legs;
  double *unserved; /* by point */
} Outcome;

static void solve_into(const EchTerms *terms, Outcome *outcome) {
  g_autoptr(EchTransport) transport = ech_transport_new(terms);
  memset(outcome->unserved, 0, terms->n_points * sizeof *outcome->unserved);
  ech_transport_list_legs(transport, g_array_set_size(outcome->legs, 0), outcome->unserved);
}

static double sum_up(const double *values, guint count) {
  double sum = 0;
  for (guint i = 0; i < count; i++)
    sum += values[i];
  return sum;
}

static void serve_only(const EchTerms *terms, double *served, Outcome *outcome) {
  EchTerms fewer = *terms;
  fewer.weights = served;
  solve_into(&fewer, outcome);
  for (guint point = 0; point < terms->n_points; point++)
    outcome->unserved[point] += terms->weights[point] - served[point];
}

/* Floors that no flow can keep leave the outcome as it is. */
static void keep_floors(const EchTerms *terms, Outcome *outcome) {
  g_autoptr(EchZones) zones =
      ech_zones_new(ech_problem_get_places(terms->problem, ECH_ROLE_DEMAND));
  g_autofree double *spare = ech_floors_dup_spare(terms, zones);
  if (ech_floors_are_kept(terms, zones, spare, outcome->unserved) ||
      !ech_floors_are_kept(terms, zones, spare, NULL))
    return;
  if (terms->second.providers) {
    g_autofree double *served = ech_floors_share_out(terms, zones, spare);
    if (served)
      serve_only(terms, served, outcome);
    return;
  }
  /* With one service no floor costs anybody a place, so this serves as many, and as near to the
   * floors as can be. */
  EchTerms floored = *terms;
  floored.zones = zones;
  floored.spare = spare;
  solve_into(&floored, outcome);
}

static guint *read_sources(const EchTerms *terms, const EchPlan *plan) {
  guint count;
  const EchFlow *assigned = ech_plan_get_assignment(plan, &count);
  if (count == 0)
    return ech_choose_sources(terms);
  guint *sources = g_new(guint, terms->n_points + 1);
  for (guint point = 0; point < terms->n_points; point++)
    sources[point] = ECH_NO_PROVIDER;
  for (guint i = 0; i < count; i++)
    if (assigned[i].role == ECH_ROLE_DEMAND && assigned[i].to < terms->n_points)
      sources[assigned[i].to] = ech_tier_find(ech_terms_get_last_tier(terms), assigned[i].from);
  return sources;
}

static double sum_costs(const EchTerms *terms, const EchPlan *plan, const GArray *legs) {
  guint count;
  const EchFacility *open = ech_plan_get_facilities(plan, &count);
  double cost = 0;
  for (guint i = 0; i < legs->len; i++) {
    const EchLeg *leg = &g_array_index(legs, EchLeg, i);
    guint tier = MIN(open[leg->flow.from].level, terms->n_tiers) - 1;
    cost += leg->flow.amount * terms->tiers[tier].rate * leg->distance;
  }
  return cost;
}

static void add_cover(EchFlows *flows, const EchTerms *terms, Outcome *outcome) {
  double least = sum_up(outcome->unserved, terms->n_points);
  if (ech_rule_is_in_force(terms->problem, ECH_RULE_ZONE_FLOOR))
    keep_floors(terms, outcome);
  flows->shortfalls[0] = sum_up(outcome->unserved, terms->n_points);
  flows->is_plain = flows->shortfalls[0] <= least + ECH_CAPACITY_TOLERANCE * flows->asked;
  for (guint point = 0; point < terms->n_points; point++) {
    flows->turned_away[point] = outcome->unserved[point];
    flows->value += terms->weights[point] - outcome->unserved[point];
  }
}

/* A service that counts for nothing need not reach everybody. */
static void add_costs(EchFlows *flows, const EchTerms *terms, const EchPlan *plan, guint index,
                      const Outcome *outcome) {
  double weight = ech_weigh_transport(terms->problem, index);
  if (weight == 0)
    return;
  double shortfall = sum_up(outcome->unserved, terms->n_points);
  gboolean is_short = shortfall > ECH_CAPACITY_TOLERANCE * flows->asked;
  for (guint point = 0; point < terms->n_points; point++)
    is_short |= outcome->unserved[point] > 0 && outcome->unserved[point] == terms->weights[point];
  flows->shortfalls[index] = is_short ? shortfall : 0;
  flows->value += is_short ? INFINITY : weight * sum_costs(terms, plan, outcome->legs);
  for (guint point = 0; is_short && point < terms->n_points; point++)
    flows->turned_away[point] = fmax(flows->turned_away[point], outcome->unserved[point]);
}

static void add_transport(EchFlows *flows, const EchProblem *problem, const EchPlan *plan,
                          guint index, GArray *all_legs) {
  g_autoptr(EchTerms) terms = ech_terms_new(problem, plan, index);
  g_autofree guint *sources =
      ech_problem_has_single_sourcing(problem) ? read_sources(terms, plan) : NULL;
  terms->sources = sources;
  g_autoptr(GArray) legs = g_array_new(FALSE, FALSE, sizeof(EchLeg));
  g_autofree double *unserved = g_new(double, terms->n_points + 1);
  Outcome outcome = {legs, unserved};
  solve_into(terms, &outcome);
  flows->asked = sum_up(terms->weights, terms->n_points);
  flows->is_plain = !sources;
  if (ech_problem_serves_all(problem))
    add_costs(flows, terms, plan, index, &outcome);
  else
    add_cover(flows, terms, &outcome);
  g_array_append_vals(all_legs, legs->data, legs->len);
}

static int compare_legs(const void *a, const void *b) {
  const EchFlow *one = &((const EchLeg *)a)->flow, *other = &((const EchLeg *)b)->flow;
  if (one->to != other->to)
    return one->to < other->to ? -1 : 1;
  if (one->advanced != other->advanced)
    return one->advanced ? 1 : -1;
  int order = ech_compare_numbers(other->amount, one->amount);
  return order != 0 ? order : ech_compare_numbers(one->from, other->from);
}

/* Bucket 0 is for the legs to facilities. */
static guint find_bucket(const EchLeg *leg) {
  return leg->flow.role == ECH_ROLE_SITES ? 0 : leg->flow.to + 1;
}

static void sort_legs(EchFlows *flows, const GArray *legs, guint n_points) {
  guint *ends = flows->first_leg = g_new0(guint, n_points + 2);
  flows->n_legs = legs->len;
  flows->legs = g_new(EchLeg, legs->len + 1);
  for (guint i = 0; i < legs->len; i++)
    ends[find_bucket(&g_array_index(legs, EchLeg, i)) + 1]++;
  for (guint bucket = 0; bucket <= n_points; bucket++)
    ends[bucket + 1] += ends[bucket];
  for (guint i = 0; i < legs->len; i++) {
    const EchLeg *leg = &g_array_index(legs, EchLeg, i);
    flows->legs[ends[find_bucket(leg)]++] = *leg;
  }
  for (guint bucket = 0, start = 0; bucket <= n_points; start = ends[bucket++])
    if (ends[bucket] - start > 1)
      qsort(flows->legs + start, ends[bucket] - start, sizeof(EchLeg), compare_legs);
}

static Shared *work_out(const EchProblem *problem, const EchPlan *plan) {
  guint n_points = ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_DEMAND));
  Shared *shared = g_atomic_rc_box_new0(Shared);
  shared->problem_revision = ech_problem_get_revision(problem);
  shared->plan = ech_plan_copy(plan);
  shared->flows.turned_away = g_new0(double, n_points + 1);
  g_autoptr(GArray) legs = g_array_new(FALSE, FALSE, sizeof(EchLeg));
  for (guint i = 0; i < ech_count_transports(problem); i++)
    add_transport(&shared->flows, problem, plan, i, legs);
  sort_legs(&shared->flows, legs, n_points);
  return shared;
}

static void clear_flows(gpointer data) {
  Shared *shared = data;
  g_free(shared->flows.legs);
  g_free(shared->flows.first_leg);
  g_free(shared->flows.turned_away);
  ech_plan_unref(shared->plan);
}

EchFlows *ech_flows_ref(EchFlows *flows) { return g_atomic_rc_box_acquire(flows); }

void ech_flows_unref(EchFlows *flows) { g_atomic_rc_box_release_full(flows, clear_flows); }

/* Puts flows first, in place of those at `index`. */
static void promote(Shared *shared, guint index) {
  for (; index > 0; index--)
    kept[index] = kept[index - 1];
  kept[0] = shared;
}

/* By what the plan holds, as today's plan is made anew by whoever needs it. */
static EchFlows *find_kept(const EchProblem *problem, const EchPlan *plan) {
  Shared *found = NULL;
  pthread_mutex_lock(&kept_lock);
  for (guint i = 0; i < N_KEPT && kept[i] && !found; i++)
    if (kept[i]->problem_revision == ech_problem_get_revision(problem) &&
        ech_plan_serves_alike(kept[i]->plan, plan)) {
      found = g_atomic_rc_box_acquire(kept[i]);
      promote(found, i);
    }
  pthread_mutex_unlock(&kept_lock);
  return (EchFlows *)found;
}

EchFlows *ech_flows_find(const EchProblem *problem, const EchPlan *plan) {
  EchFlows *flows = find_kept(problem, plan);
  if (flows)
    return flows;
  Shared *shared = work_out(problem, plan);
  pthread_mutex_lock(&kept_lock);
  g_autoptr(EchFlows) oldest = (EchFlows *)kept[N_KEPT - 1];
  promote(g_atomic_rc_box_acquire(shared), N_KEPT - 1);
  pthread_mutex_unlock(&kept_lock);
  return &shared->flows;
}

double ech_flows_evaluate(const EchProblem *problem, const EchPlan *plan) {
  g_autoptr(EchFlows) flows = ech_flows_find(problem, plan);
  return flows->value;
}
