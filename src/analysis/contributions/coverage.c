/* What each facility adds to the people reached, and the order in which to build them. Cover is
 * backup with units that are never busy. */
#include "analysis/studies.h"
#include "model/rules.h"
#include "model/space/distances.h"

/* The units that give a point each service. */
typedef struct {
  int basic, advanced;
} Units;

/* What one unit of a facility gives a point, and the point's previous offer or -1. */
typedef struct {
  guint facility, point;
  Units units;
  int previous;
} Offer;

typedef struct {
  const EchResult *result;
  const EchPlaces *demand;
  double busy;
  GArray *offers;
  guint *first_offer; /* by facility, and one past the last */
  int *last_offer;    /* by point */
  Units *built;       /* by point */
  int *waiting;       /* by facility: its units that are not built yet */
  double *gains;      /* by facility: of building those */
} Offers;

static const Offer *offer_at(const Offers *offers, int index) {
  return index < 0 ? NULL : &g_array_index(offers->offers, Offer, index);
}

static void gather_offers(Offers *offers) {
  const EchResult *result = offers->result;
  const EchCoverageRules *rules = &result->radii;
  g_autoptr(EchDistances) distances = ech_distances_new(result->problem);
  g_autoptr(GArray) reached = g_array_new(FALSE, FALSE, sizeof(EchCost));
  for (guint point = 0; point < result->n_points; point++)
    offers->last_offer[point] = -1;
  for (guint i = 0; i < result->n_facilities; i++) {
    guint level = result->open[i].level;
    ech_distances_within(distances, result->open[i].site, level == 1 ? rules->r1 : rules->r2,
                         reached);
    for (guint j = 0; j < reached->len; j++) {
      EchCost hit = g_array_index(reached, EchCost, j);
      Units units = {level == 1 || ech_is_within(hit.cost, rules->t1), level == rules->n_levels};
      Offer offer = {i, hit.to, units, offers->last_offer[hit.to]};
      offers->last_offer[hit.to] = (int)offers->offers->len;
      g_array_append_val(offers->offers, offer);
    }
    offers->first_offer[i + 1] = offers->offers->len;
  }
}

static Units add_units(Units units, const Offer *offer, int times) {
  return (Units){units.basic + times * offer->units.basic,
                 units.advanced + times * offer->units.advanced};
}

static double chance_of_service(const Offers *offers, Units units) {
  if (units.basic == 0 || units.advanced == 0)
    return 0;
  return offers->busy > 0 ? 1 - pow(offers->busy, units.basic) : 1;
}

/* The people gained if the offer's point had so many more of its units. */
static double weigh(const Offers *offers, const Offer *offer, int times) {
  Units built = offers->built[offer->point];
  return ech_places_get(offers->demand, offer->point)->weight *
         (chance_of_service(offers, add_units(built, offer, times)) -
          chance_of_service(offers, built));
}

/* Adds or removes what a point, with the units that it has, is worth to each facility. */
static void credit(Offers *offers, guint point, double sign) {
  if (chance_of_service(offers, offers->built[point]) == 1)
    return;
  for (const Offer *offer = offer_at(offers, offers->last_offer[point]); offer;
       offer = offer_at(offers, offer->previous))
    offers->gains[offer->facility] += sign * weigh(offers, offer, offers->waiting[offer->facility]);
}

/* Returns the people gained. */
static double build(Offers *offers, guint facility, int units, gboolean keeps_gains) {
  double gained = 0;
  for (guint i = offers->first_offer[facility]; i < offers->first_offer[facility + 1]; i++) {
    const Offer *offer = offer_at(offers, (int)i);
    gained += weigh(offers, offer, units);
    if (keeps_gains)
      credit(offers, offer->point, -1);
    offers->built[offer->point] = add_units(offers->built[offer->point], offer, units);
    if (keeps_gains)
      credit(offers, offer->point, 1);
  }
  return gained;
}

static int choose_next(const Offers *offers) {
  int best = -1;
  for (guint i = 0; i < offers->result->n_facilities; i++)
    if (offers->waiting[i] > 0 && (best < 0 || offers->gains[i] > offers->gains[best]))
      best = (int)i;
  return best;
}

static void order_by_gain(Offers *offers, EchContribution *contributions) {
  const EchResult *result = offers->result;
  for (guint i = 0; i < result->n_facilities; i++) {
    gboolean exists = ech_facility_exists(result->problem, result->open[i]);
    offers->waiting[i] = (int)ech_plan_get_units(result->plan, i) - exists;
    if (exists)
      build(offers, i, 1, FALSE);
  }
  for (guint point = 0; point < result->n_points; point++)
    credit(offers, point, 1);
  guint order = 0;
  for (int next; (next = choose_next(offers)) >= 0;) {
    contributions[next].order = ++order;
    contributions[next].gain = build(offers, next, offers->waiting[next], TRUE);
    offers->waiting[next] = 0;
  }
}

/* Once all is built. */
static void find_losses(const Offers *offers, EchContribution *contributions) {
  for (guint i = 0; i < offers->offers->len; i++) {
    const Offer *offer = offer_at(offers, (int)i);
    int units = (int)ech_plan_get_units(offers->result->plan, offer->facility);
    contributions[offer->facility].loss -= weigh(offers, offer, -units);
  }
}

void ech_coverage_appraise(const EchResult *result, EchContribution *contributions) {
  g_autoptr(GArray) list = g_array_new(FALSE, FALSE, sizeof(Offer));
  g_autofree guint *first_offer = g_new0(guint, result->n_facilities + 1);
  g_autofree int *last_offer = g_new(int, result->n_points);
  g_autofree Units *built = g_new0(Units, result->n_points);
  g_autofree int *waiting = g_new0(int, result->n_facilities);
  g_autofree double *gains = g_new0(double, result->n_facilities);
  Offers offers = {result,
                   ech_problem_get_places(result->problem, ECH_ROLE_DEMAND),
                   ech_problem_get_limit(result->problem, ECH_RULE_BUSY, 0) / 100,
                   list,
                   first_offer,
                   last_offer,
                   built,
                   waiting,
                   gains};
  gather_offers(&offers);
  order_by_gain(&offers, contributions);
  find_losses(&offers, contributions);
}
