#include "solver/coverage/tie-break.h"

#include "model/limits.h"
#include "model/space/distances.h"
#include "model/space/spatial-index.h"

#include <math.h>

#define MAX_PAIRS_WEIGHED 10000000

enum { BASIC, ADVANCED, N_SERVICES };

typedef struct {
  int facility;
  double nearest, second;
} Choice;

typedef struct {
  Choice services[N_SERVICES];
  double weight;
  gboolean outdated; /* a move in this pass has touched it */
} Point;

typedef struct {
  double covered, travel;
} Gain;

typedef struct {
  const EchProblem *problem;
  const EchCoverageRules *rules;
  EchDistances *distances;
  Point *points;
  GArray *reached;   /* of EchCost: what the last call of reach() found */
  GArray *dependent; /* of EchCost: points that need the facility, and how near it must stay */
  GArray *targets;   /* of EchCost: the sites to which it might move */
  gint64 budget;
  GCancellable *cancellable;
} Search;

static gboolean may_go_on(const Search *search) {
  return search->budget > 0 && !g_cancellable_is_cancelled(search->cancellable);
}

static double radius_of(const Search *search, guint level, int service) {
  if (level == 1)
    return service == BASIC ? search->rules->r1 : -1;
  return service == BASIC ? search->rules->t1 : search->rules->r2;
}

/* FALSE when the facility reaches a point whose choices are outdated. */
static gboolean reach(Search *search, EchFacility facility) {
  ech_distances_within(search->distances, facility.site,
                       radius_of(search, facility.level, facility.level == 1 ? BASIC : ADVANCED),
                       search->reached);
  search->budget -= search->reached->len + 1;
  for (guint i = 0; i < search->reached->len; i++)
    if (search->points[g_array_index(search->reached, EchCost, i).to].outdated)
      return FALSE;
  return TRUE;
}

/* They are left unfinished if the search may not go on. */
static void find_choices(Search *search, const EchFacility *facilities, guint count) {
  const EchPlaces *demand = ech_problem_get_places(search->problem, ECH_ROLE_DEMAND);
  /* With one level, the advanced service is free for all. */
  double advanced = search->rules->n_levels == 1 ? 0 : INFINITY;
  for (guint i = 0; i < ech_places_get_count(demand); i++)
    search->points[i] = (Point){{{-1, INFINITY, INFINITY}, {-1, advanced, advanced}},
                                ech_places_get(demand, i)->weight};
  search->budget -= ech_places_get_count(demand);
  for (guint facility = 0; facility < count && may_go_on(search); facility++) {
    reach(search, facilities[facility]);
    for (guint i = 0; i < search->reached->len; i++) {
      EchCost hit = g_array_index(search->reached, EchCost, i);
      for (int service = 0; service < N_SERVICES; service++) {
        Choice *choice = &search->points[hit.to].services[service];
        if (!ech_is_within(hit.cost, radius_of(search, facilities[facility].level, service)))
          continue;
        if (hit.cost < choice->nearest)
          *choice = (Choice){(int)facility, hit.cost, choice->nearest};
        else
          choice->second = MIN(choice->second, hit.cost);
      }
    }
  }
}

static double distance_without(const Choice *choice, int facility) {
  return choice->facility == facility ? choice->second : choice->nearest;
}

/* What the reached points gain from a facility there, once `moving` has left its site. */
static Gain weigh(const Search *search, int moving, guint level) {
  Gain gain = {0};
  for (guint i = 0; i < search->reached->len; i++) {
    EchCost hit = g_array_index(search->reached, EchCost, i);
    const Point *point = &search->points[hit.to];
    double before = 0, after = 0;
    for (int service = 0; service < N_SERVICES; service++) {
      double distance = distance_without(&point->services[service], moving);
      before += distance;
      after += ech_is_within(hit.cost, radius_of(search, level, service)) ? MIN(distance, hit.cost)
                                                                          : distance;
    }
    if (isinf(after))
      continue;
    gain.covered += isinf(before) ? point->weight : 0;
    gain.travel += point->weight * (after - (isinf(before) ? 0 : before));
  }
  return gain;
}

static void find_dependents(Search *search, int moving, guint level) {
  g_array_set_size(search->dependent, 0);
  for (guint i = 0; i < search->reached->len; i++) {
    EchCost hit = g_array_index(search->reached, EchCost, i);
    const Point *point = &search->points[hit.to];
    if (point->weight == 0 ||
        isinf(point->services[BASIC].nearest + point->services[ADVANCED].nearest))
      continue;
    for (int service = 0; service < N_SERVICES; service++)
      if (isinf(distance_without(&point->services[service], moving))) {
        hit.cost = radius_of(search, level, service);
        g_array_append_val(search->dependent, hit);
      }
  }
}

/* By straight line, only the sites near any one dependent point can keep them all. */
static void find_targets(Search *search) {
  const EchPlaces *sites = ech_problem_get_places(search->problem, ECH_ROLE_SITES);
  g_array_set_size(search->targets, 0);
  if (search->dependent->len == 0 || ech_problem_get_costs(search->problem)) {
    g_array_set_size(search->targets, ech_places_get_count(sites));
    for (guint site = 0; site < search->targets->len; site++)
      g_array_index(search->targets, EchCost, site).to = site;
    return;
  }
  EchCost need = g_array_index(search->dependent, EchCost, 0);
  const EchPlaces *demand = ech_problem_get_places(search->problem, ECH_ROLE_DEMAND);
  ech_spatial_index_within(ech_places_get_index(sites), ech_places_get(demand, need.to)->at,
                           need.cost, search->targets);
}

static gboolean keeps_dependents(Search *search, guint site) {
  for (guint i = 0; i < search->dependent->len; i++) {
    EchCost need = g_array_index(search->dependent, EchCost, i);
    search->budget--;
    if (!ech_is_within(ech_distances_get(search->distances, site, ECH_ROLE_DEMAND, need.to),
                       need.cost))
      return FALSE;
  }
  return TRUE;
}

static gboolean is_better(Gain a, Gain b) {
  if (a.covered > b.covered * (1 + 1e-12))
    return TRUE;
  return a.travel < b.travel - 1e-9 * fabs(b.travel) && a.covered >= b.covered * (1 - 1e-12);
}

static void outdate(Search *search, EchFacility facility) {
  reach(search, facility);
  for (guint i = 0; i < search->reached->len; i++)
    search->points[g_array_index(search->reached, EchCost, i).to].outdated = TRUE;
}

static gboolean try_moving(Search *search, EchPlan *plan, int moving, EchFacility from) {
  if (!reach(search, from))
    return FALSE;
  EchFacility best = from;
  Gain best_gain = weigh(search, moving, from.level);
  find_dependents(search, moving, from.level);
  find_targets(search);
  for (guint i = 0; i < search->targets->len && may_go_on(search); i++) {
    EchFacility to = {g_array_index(search->targets, EchCost, i).to, from.level};
    if (!keeps_dependents(search, to.site) ||
        ech_problem_get_slot(search->problem, to.site, to.level) != ECH_SLOT_FREE ||
        ech_problem_count_room(search->problem, to.site, to.level) == 0 ||
        ech_plan_find(plan, to.site, to.level) >= 0 || !reach(search, to))
      continue;
    Gain gain = weigh(search, moving, to.level);
    if (is_better(gain, best_gain)) {
      best = to;
      best_gain = gain;
    }
  }
  if (best.site == from.site)
    return FALSE;
  ech_plan_close(plan, from.site, from.level);
  ech_plan_open(plan, best.site, best.level);
  outdate(search, from);
  outdate(search, best);
  return TRUE;
}

void ech_shorten_travel(const EchProblem *problem, EchPlan *plan, GCancellable *cancellable) {
  g_autoptr(EchDistances) distances = ech_distances_new(problem);
  g_autofree Point *points =
      g_new(Point, ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_DEMAND)));
  g_autoptr(GArray) reached = g_array_new(FALSE, FALSE, sizeof(EchCost));
  g_autoptr(GArray) dependent = g_array_new(FALSE, FALSE, sizeof(EchCost));
  g_autoptr(GArray) targets = g_array_new(FALSE, FALSE, sizeof(EchCost));
  Search search = {.problem = problem,
                   .rules = ech_problem_get_coverage(problem),
                   .distances = distances,
                   .points = points,
                   .reached = reached,
                   .dependent = dependent,
                   .targets = targets,
                   .budget = MAX_PAIRS_WEIGHED,
                   .cancellable = cancellable};
  for (gboolean moved = TRUE; moved && may_go_on(&search);) {
    g_autoptr(EchPlan) before = ech_plan_copy(plan);
    guint count;
    const EchFacility *facilities = ech_plan_get_facilities(before, &count);
    find_choices(&search, facilities, count);
    moved = FALSE;
    for (guint i = 0; i < count && may_go_on(&search); i++)
      if (ech_problem_get_slot(problem, facilities[i].site, facilities[i].level) == ECH_SLOT_FREE)
        moved |= try_moving(&search, plan, (int)i, facilities[i]);
  }
}
