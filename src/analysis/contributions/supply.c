/* What each facility of a supply plan saves, and the order in which to build them. The order keeps
 * the plan's own chains: a site that serves clients comes with the suppliers that it still lacks.
 */
#include "analysis/studies.h"
#include "model/space/distances.h"

#include <echelon/score.h>
#include <math.h>

typedef struct {
  const EchProblem *problem;
  const EchSupplyRules *rules;
  const EchPlaces *clients;
  const EchFacility *facilities;
  guint n_facilities;
  const EchSupplyScore *score;
  const EchDistances *distances;
  double *unit_costs; /* by client, from what is built so far */
  guint8 *built;
  guint n_ordered;
} Chains;

static double fixed_cost(const Chains *chains, int facility) {
  return ech_places_get(ech_problem_get_places(chains->problem, ECH_ROLE_SITES),
                        chains->facilities[facility].site)
      ->fixed_cost;
}

static gboolean serves_clients(const Chains *chains, guint facility) {
  return chains->facilities[facility].level == chains->rules->n_levels;
}

/* Of bringing one unit to a facility along its chain. */
static double chain_cost(const Chains *chains, int facility) {
  guint level = chains->facilities[facility].level;
  const EchLink *link = &chains->score->facilities[facility];
  if (level == 1)
    return 0;
  if (link->supplier < 0)
    return INFINITY;
  return chains->rules->rates[level - 2] * link->distance + chain_cost(chains, link->supplier);
}

static double unit_cost(const Chains *chains, guint facility, double upstream, guint client) {
  double distance = ech_distances_get(chains->distances, chains->facilities[facility].site,
                                      ECH_ROLE_DEMAND, client);
  return isinf(distance) ? INFINITY
                         : upstream + chains->rules->rates[chains->rules->n_levels - 1] * distance;
}

/* Closing a last-level site only sends its own clients to their second choice. */
static void find_last_level_losses(const Chains *chains, EchContribution *contributions) {
  g_autofree double *upstream = g_new(double, chains->n_facilities);
  for (guint i = 0; i < chains->n_facilities; i++) {
    upstream[i] = chain_cost(chains, (int)i);
    contributions[i].loss = -fixed_cost(chains, (int)i);
  }
  for (guint client = 0; client < ech_places_get_count(chains->clients); client++) {
    int supplier = chains->score->clients[client].supplier;
    double second = INFINITY;
    if (supplier < 0)
      continue;
    for (guint i = 0; i < chains->n_facilities; i++)
      if ((int)i != supplier && serves_clients(chains, i))
        second = fmin(second, unit_cost(chains, i, upstream[i], client));
    double rise = second - unit_cost(chains, supplier, upstream[supplier], client);
    contributions[supplier].loss +=
        isinf(rise) ? rise : rise * ech_places_get(chains->clients, client)->weight;
  }
}

static double loss_without(const Chains *chains, const EchPlan *plan, guint facility) {
  g_autoptr(EchPlan) smaller = ech_plan_copy(plan);
  ech_plan_close(smaller, chains->facilities[facility].site, chains->facilities[facility].level);
  return ech_evaluate(chains->problem, smaller) - chains->score->cost;
}

/* Feeding clients who had no supply comes before any saving. */
typedef struct {
  guint newly_fed;
  double saving;
} Benefit;

static gboolean is_better(Benefit a, Benefit b) {
  return a.newly_fed != b.newly_fed ? a.newly_fed > b.newly_fed : a.saving > b.saving;
}

static Benefit weigh_transport(const Chains *chains, guint facility, gboolean apply) {
  Benefit benefit = {0};
  double upstream = chain_cost(chains, (int)facility);
  for (guint client = 0; client < ech_places_get_count(chains->clients); client++) {
    double before = chains->unit_costs[client],
           after = unit_cost(chains, facility, upstream, client);
    if (!(after < before))
      continue;
    benefit.newly_fed += isinf(before) != 0;
    benefit.saving +=
        ((isinf(before) ? 0 : before) - after) * ech_places_get(chains->clients, client)->weight;
    if (apply)
      chains->unit_costs[client] = after;
  }
  return benefit;
}

static Benefit less_building(const Chains *chains, int facility, Benefit benefit) {
  for (; facility >= 0; facility = chains->score->facilities[facility].supplier)
    benefit.saving -= chains->built[facility] ? 0 : fixed_cost(chains, facility);
  return benefit;
}

static void build_chain(Chains *chains, int facility, EchContribution *contributions) {
  if (facility < 0)
    return;
  build_chain(chains, chains->score->facilities[facility].supplier, contributions);
  if (!chains->built[facility])
    contributions[facility].order = ++chains->n_ordered;
  chains->built[facility] = TRUE;
}

/* Once all are fed, savings only shrink as sites are built, so an old one bounds the new. */
static int choose_next(const Chains *chains, Benefit *transport, Benefit *chosen) {
  int best = -1;
  for (guint i = 0; i < chains->n_facilities; i++) {
    if (chains->built[i] || !serves_clients(chains, i))
      continue;
    if (best >= 0 && transport[i].newly_fed == 0 &&
        !is_better(less_building(chains, (int)i, transport[i]), *chosen))
      continue;
    transport[i] = weigh_transport(chains, i, FALSE);
    Benefit benefit = less_building(chains, (int)i, transport[i]);
    if (best < 0 || is_better(benefit, *chosen)) {
      best = (int)i;
      *chosen = benefit;
    }
  }
  return best;
}

static void order_by_saving(Chains *chains, EchContribution *contributions) {
  g_autofree Benefit *transport = g_new(Benefit, chains->n_facilities);
  for (guint client = 0; client < ech_places_get_count(chains->clients); client++)
    chains->unit_costs[client] = INFINITY;
  for (guint i = 0; i < chains->n_facilities; i++) {
    const EchFacility *facility = &chains->facilities[i];
    chains->built[i] =
        ech_problem_get_slot(chains->problem, facility->site, facility->level) == ECH_SLOT_EXISTING;
    transport[i] = (Benefit){G_MAXUINT, 0};
    contributions[i].gain = NAN;
  }
  for (guint i = 0; i < chains->n_facilities; i++)
    if (chains->built[i] && serves_clients(chains, i)) {
      build_chain(chains, (int)i, contributions);
      weigh_transport(chains, i, TRUE);
    }
  Benefit benefit = {0};
  for (int next; (next = choose_next(chains, transport, &benefit)) >= 0;) {
    build_chain(chains, next, contributions);
    weigh_transport(chains, next, TRUE);
    contributions[next].gain = benefit.newly_fed > 0 ? NAN : benefit.saving;
  }
  for (guint i = 0; i < chains->n_facilities; i++)
    build_chain(chains, (int)i, contributions);
}

void ech_supply_appraise(const EchProblem *problem, const EchPlan *plan,
                         EchContribution *contributions) {
  g_autoptr(EchResult) result = ech_result_find(problem, plan);
  const EchSupplyScore *score = result->costs;
  g_autoptr(EchDistances) distances = ech_distances_new(problem);
  Chains chains = {problem, ech_problem_get_supply(problem),
                   ech_problem_get_places(problem, ECH_ROLE_DEMAND), .score = score,
                   .distances = distances};
  chains.facilities = ech_plan_get_facilities(plan, &chains.n_facilities);
  chains.unit_costs = g_new(double, ech_places_get_count(chains.clients));
  chains.built = g_new0(guint8, chains.n_facilities);
  find_last_level_losses(&chains, contributions);
  for (guint i = 0; i < chains.n_facilities; i++) {
    contributions[i].parent = score->facilities[i].supplier;
    if (!serves_clients(&chains, i))
      contributions[i].loss = loss_without(&chains, plan, i);
  }
  order_by_saving(&chains, contributions);
  g_free(chains.unit_costs);
  g_free(chains.built);
}
