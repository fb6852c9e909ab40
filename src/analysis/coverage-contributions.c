/* What each facility of a coverage plan adds, and the order in which to build them. */
#include "analysis/studies.h"
#include "model/space/distances.h"

#include <echelon/score.h>

enum { BASIC = 1, ADVANCED = 2, BOTH = BASIC | ADVANCED };

/* A facility's services to a point, and the point's previous offer or -1. */
typedef struct {
  guint facility, point, services;
  int previous;
} Offer;

typedef struct {
  const EchPlaces *demand;
  guint n_facilities;
  GArray *offers;
  guint *first_offer; /* by facility, and one past the last */
  int *last_offer;    /* by point */
} Offers;

static const Offer *offer_at(const Offers *offers, int index) {
  return index < 0 ? NULL : &g_array_index(offers->offers, Offer, index);
}

static void gather_offers(const EchProblem *problem, const EchPlan *plan, Offers *offers) {
  const EchCoverageRules *rules = ech_problem_get_coverage(problem);
  const EchFacility *facilities = ech_plan_get_facilities(plan, &offers->n_facilities);
  g_autoptr(EchDistances) distances = ech_distances_new(problem);
  g_autoptr(GArray) reached = g_array_new(FALSE, FALSE, sizeof(EchCost));
  offers->demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  offers->offers = g_array_new(FALSE, FALSE, sizeof(Offer));
  offers->first_offer = g_new0(guint, offers->n_facilities + 1);
  offers->last_offer = g_new(int, ech_places_get_count(offers->demand));
  for (guint point = 0; point < ech_places_get_count(offers->demand); point++)
    offers->last_offer[point] = -1;
  for (guint i = 0; i < offers->n_facilities; i++) {
    guint level = facilities[i].level;
    ech_distances_within(distances, facilities[i].site, level == 1 ? rules->r1 : rules->r2,
                         reached);
    for (guint j = 0; j < reached->len; j++) {
      EchCost hit = g_array_index(reached, EchCost, j);
      guint services = (level == 1 || ech_is_within(hit.cost, rules->t1) ? BASIC : 0) |
                       (level == rules->n_levels ? ADVANCED : 0);
      Offer offer = {i, hit.to, services, offers->last_offer[hit.to]};
      offers->last_offer[hit.to] = (int)offers->offers->len;
      g_array_append_val(offers->offers, offer);
    }
    offers->first_offer[i + 1] = offers->offers->len;
  }
}

static void find_losses(const Offers *offers, EchContribution *contributions) {
  for (guint point = 0; point < ech_places_get_count(offers->demand); point++) {
    const Offer *last = offer_at(offers, offers->last_offer[point]);
    guint once = 0, twice = 0;
    for (const Offer *offer = last; offer; offer = offer_at(offers, offer->previous)) {
      twice |= once & offer->services;
      once |= offer->services;
    }
    for (const Offer *offer = last; once == BOTH && offer;
         offer = offer_at(offers, offer->previous))
      if (offer->services & ~twice)
        contributions[offer->facility].loss += ech_places_get(offers->demand, point)->weight;
  }
}

/* Adds or removes what a point, with the services that it has, is worth to each facility. */
static void credit(const Offers *offers, guint point, guint has, double sign, double *gains) {
  for (const Offer *offer = offer_at(offers, offers->last_offer[point]); has != BOTH && offer;
       offer = offer_at(offers, offer->previous))
    if ((has | offer->services) == BOTH)
      gains[offer->facility] += sign * ech_places_get(offers->demand, point)->weight;
}

/* Returns the people newly covered. */
static double build(const Offers *offers, guint facility, guint8 *has, double *gains) {
  double gained = 0;
  for (guint i = offers->first_offer[facility]; i < offers->first_offer[facility + 1]; i++) {
    const Offer *offer = offer_at(offers, (int)i);
    if ((offer->services & ~has[offer->point]) == 0)
      continue;
    credit(offers, offer->point, has[offer->point], -1, gains);
    has[offer->point] |= offer->services;
    credit(offers, offer->point, has[offer->point], 1, gains);
    gained += has[offer->point] == BOTH ? ech_places_get(offers->demand, offer->point)->weight : 0;
  }
  return gained;
}

static void order_by_gain(const EchProblem *problem, const EchFacility *facilities,
                          const Offers *offers, EchContribution *contributions) {
  g_autofree guint8 *has = g_new0(guint8, ech_places_get_count(offers->demand));
  g_autofree double *gains = g_new0(double, offers->n_facilities);
  g_autoptr(GArray) waiting = g_array_new(FALSE, FALSE, sizeof(guint));
  for (guint point = 0; point < ech_places_get_count(offers->demand); point++)
    credit(offers, point, 0, 1, gains);
  for (guint i = 0; i < offers->n_facilities; i++)
    if (ech_problem_get_slot(problem, facilities[i].site, facilities[i].level) == ECH_SLOT_EXISTING)
      build(offers, i, has, gains);
    else
      g_array_append_val(waiting, i);
  for (guint order = 1; waiting->len > 0; order++) {
    const guint *candidates = (guint *)waiting->data;
    guint best = 0;
    for (guint i = 1; i < waiting->len; i++)
      if (gains[candidates[i]] > gains[candidates[best]])
        best = i;
    contributions[candidates[best]].order = order;
    contributions[candidates[best]].gain = build(offers, candidates[best], has, gains);
    g_array_remove_index(waiting, best);
  }
}

/* The level 2 facility that most of a level 1 facility's people go on to, or -1. */
static int find_parent(const Offers *offers, const EchResult *result, guint facility,
                       double *flows) {
  int parent = -1;
  for (guint i = offers->first_offer[facility]; i < offers->first_offer[facility + 1]; i++) {
    guint point = offer_at(offers, (int)i)->point;
    int basic = result->points[point].basic.facility,
        advanced = result->points[point].advanced.facility;
    if (basic != (int)facility || advanced < 0 || advanced == basic)
      continue;
    flows[advanced] += ech_places_get(offers->demand, point)->weight;
    if (parent < 0 || flows[advanced] > flows[parent])
      parent = advanced;
  }
  memset(flows, 0, offers->n_facilities * sizeof *flows);
  return parent;
}

void ech_coverage_appraise(const EchProblem *problem, const EchPlan *plan,
                           EchContribution *contributions) {
  Offers offers;
  gather_offers(problem, plan, &offers);
  const EchFacility *facilities = ech_plan_get_facilities(plan, &offers.n_facilities);
  g_autoptr(EchResult) result = ech_result_find(problem, plan);
  g_autofree double *flows = g_new0(double, offers.n_facilities);
  for (guint i = 0; i < offers.n_facilities; i++)
    contributions[i].parent = find_parent(&offers, result, i, flows);
  find_losses(&offers, contributions);
  order_by_gain(problem, facilities, &offers, contributions);
  g_array_unref(offers.offers);
  g_free(offers.first_offer);
  g_free(offers.last_offer);
}
