/* What each facility takes off the trips or the promise, and the order in which to build them. A
 * promise moves only in rare jumps, so its order too is by the trips saved. */
#include "analysis/trips.h"
#include "analysis/studies.h"
#include "model/limits.h"
#include "model/rules.h"
#include "model/space/distances.h"

/* A point's distance to the nearest facility of each level. */
typedef struct {
  double to[2];
} Nearest;

typedef struct {
  const EchResult *result;
  const EchPlaces *demand;
  const EchCoverageRules *rules;
  double advanced_share;
  const EchDistances *distances;
  GArray *reached;        /* of EchCost, from the facility looked at last */
  Nearest *best, *second; /* by point, among the facilities built */
  EchWeighedTrip *trips;  /* scratch, by point */
  double longest;         /* stands for a trip with no end, while choosing the next to build */
} Network;

static const EchCost *reach_from(const Network *network, guint facility, guint *count) {
  ech_distances_within(network->distances, network->result->open[facility].site, INFINITY,
                       network->reached);
  *count = network->reached->len;
  return (const EchCost *)network->reached->data;
}

static double mix_trips(const Network *network, Nearest nearest, double cap) {
  double share = network->advanced_share, advanced = MIN(nearest.to[1], cap);
  return (share < 1 ? (1 - share) * MIN(nearest.to[0], advanced) : 0) +
         (share > 0 ? share * advanced : 0);
}

static double find_need(const EchCoverageRules *rules, Nearest nearest) {
  if (rules->n_levels == 1)
    return nearest.to[0];
  return fmax(fmin(nearest.to[0], nearest.to[1] * (rules->r1 / rules->t1)),
              nearest.to[1] * (rules->r1 / rules->r2));
}

static double evaluate(const Network *network, const Nearest *nearest) {
  const EchResult *result = network->result;
  gboolean is_promise = ech_rule_applies(result->problem, ECH_RULE_SHARE);
  double sum = 0;
  for (guint point = 0; point < result->n_points; point++) {
    double weight = ech_places_get(network->demand, point)->weight;
    if (is_promise)
      network->trips[point] = (EchWeighedTrip){find_need(network->rules, nearest[point]), weight};
    else if (weight > 0 && !ech_distances_is_stranded(network->distances, point))
      sum += weight * mix_trips(network, nearest[point], INFINITY);
  }
  if (!is_promise)
    return sum;
  double percent = ech_problem_get_rule(result->problem, ECH_RULE_SHARE, 0);
  return ech_trips_find_reach(network->trips, result->n_points,
                              ech_people_to_spare(result->total, percent));
}

static void build(Network *network, guint facility) {
  guint count, level = network->result->open[facility].level - 1;
  const EchCost *hits = reach_from(network, facility, &count);
  for (const EchCost *hit = hits; hit < hits + count; hit++) {
    double *best = &network->best[hit->to].to[level], *second = &network->second[hit->to].to[level];
    *second = MIN(*second, MAX(*best, hit->cost));
    *best = MIN(*best, hit->cost);
  }
}

static double weigh_saving(const Network *network, guint facility) {
  guint count, level = network->result->open[facility].level - 1;
  const EchCost *hits = reach_from(network, facility, &count);
  double saving = 0;
  for (const EchCost *hit = hits; hit < hits + count; hit++) {
    Nearest before = network->best[hit->to], after = before;
    after.to[level] = hit->cost;
    if (hit->cost < before.to[level])
      saving += ech_places_get(network->demand, hit->to)->weight *
                (mix_trips(network, before, network->longest) -
                 mix_trips(network, after, network->longest));
  }
  return saving;
}

static double find_longest(const Network *network) {
  double longest = 0;
  for (guint facility = 0, count; facility < network->result->n_facilities; facility++) {
    const EchCost *hits = reach_from(network, facility, &count);
    for (guint i = 0; i < count; i++)
      longest = MAX(longest, hits[i].cost);
  }
  return longest;
}

/* Savings only shrink as more is built, so an old one bounds the new. NAN marks what is built. */
static int choose_next(const Network *network, double *savings) {
  for (int fresh = -1;;) {
    int best = fresh;
    for (guint i = 0; i < network->result->n_facilities; i++)
      if (!isnan(savings[i]) && (best < 0 || savings[i] > savings[best]))
        best = (int)i;
    if (best == fresh)
      return best;
    savings[best] = weigh_saving(network, best);
    fresh = fresh < 0 || savings[best] > savings[fresh] ? best : fresh;
  }
}

static void order_by_saving(Network *network, EchContribution *contributions) {
  const EchResult *result = network->result;
  g_autofree double *savings = g_new(double, result->n_facilities);
  for (guint i = 0; i < result->n_facilities; i++) {
    savings[i] = ech_facility_exists(result->problem, result->open[i]) ? NAN : INFINITY;
    if (isnan(savings[i]))
      build(network, i);
  }
  double before = evaluate(network, network->best);
  guint order = 0;
  for (int next; (next = choose_next(network, savings)) >= 0;) {
    savings[next] = NAN;
    build(network, next);
    double after = evaluate(network, network->best);
    contributions[next].order = ++order;
    contributions[next].gain = isinf(before) ? NAN : before - after;
    before = after;
  }
}

/* Once all is built. */
static void find_losses(const Network *network, EchContribution *contributions) {
  const EchResult *result = network->result;
  double objective = evaluate(network, network->best);
  g_autofree Nearest *without = g_new(Nearest, result->n_points + 1);
  for (guint facility = 0, count; facility < result->n_facilities; facility++) {
    guint level = result->open[facility].level - 1;
    const EchCost *hits = reach_from(network, facility, &count);
    memcpy(without, network->best, result->n_points * sizeof *without);
    for (const EchCost *hit = hits; hit < hits + count; hit++)
      if (hit->cost == without[hit->to].to[level])
        without[hit->to].to[level] = network->second[hit->to].to[level];
    contributions[facility].loss = evaluate(network, without) - objective;
  }
}

void ech_trips_appraise(const EchResult *result, EchContribution *contributions) {
  const EchProblem *problem = result->problem;
  g_autoptr(EchDistances) distances = ech_distances_new(problem);
  g_autoptr(GArray) reached = g_array_new(FALSE, FALSE, sizeof(EchCost));
  g_autofree Nearest *best = g_new(Nearest, result->n_points + 1);
  g_autofree Nearest *second = g_new(Nearest, result->n_points + 1);
  g_autofree EchWeighedTrip *trips = g_new(EchWeighedTrip, result->n_points + 1);
  for (guint point = 0; point < result->n_points; point++)
    best[point] = second[point] = (Nearest){{INFINITY, INFINITY}};
  double percent = ech_problem_get_rule(problem, ECH_RULE_ADVANCED_SHARE, 0);
  Network network = {result,
                     ech_problem_get_places(problem, ECH_ROLE_DEMAND),
                     ech_problem_get_coverage(problem),
                     result->radii.n_levels == 2 ? percent / 100 : 0,
                     distances,
                     reached,
                     best,
                     second,
                     trips};
  network.longest = find_longest(&network);
  order_by_saving(&network, contributions);
  find_losses(&network, contributions);
}
