/* Where each customer does best, when every provider adds a price of its own to the trip. */
#pragma once

#include "model/flows/simplex.h"
#include "model/space/distances.h"
#include "model/space/geometry.h"

#define ECH_NO_PROVIDER G_MAXUINT
#define ECH_MAX_OFFERS 12

/* A facility as the giver of one service. */
typedef struct {
  guint facility, site;
  double capacity, radius;
} EchProvider;

/* Those who give the same service, and what it costs for a unit of weight and distance. */
typedef struct {
  GArray *providers;
  double rate;
} EchTier;

static inline const EchProvider *ech_tier_get(const EchTier *tier, guint provider) {
  return &g_array_index(tier->providers, EchProvider, provider);
}

/* The provider that a facility is, or ECH_NO_PROVIDER. */
guint ech_tier_find(const EchTier *tier, guint facility);

/* A demand point that has some weight. */
typedef struct {
  guint point;
  guint64 cell; /* on a curve that keeps neighbours together */
  double weight;
} EchCustomer;

/* The points whose weight here is above zero, in the order of their cells. */
GArray *ech_customers_new(const EchProblem *problem, const double *weights);
/* Each run of so many becomes one, at the place of its heaviest. */
GArray *ech_customers_merge(const GArray *customers, guint run);

typedef struct {
  guint provider;
  double distance;
} EchTripOffer;

/* Read-only, so safe on any thread. It borrows all that it is given. */
typedef struct EchOffers EchOffers;

EchOffers *ech_offers_new(const EchProblem *problem, const EchDistances *distances,
                          const EchTier *tier, const GArray *customers);
void ech_offers_free(EchOffers *offers);

/* For each customer in turn its best `depth` offers within reach, the best first, filled up with
 * ECH_NO_PROVIDER. `prices` is by provider. Release them with g_free(). */
EchTripOffer *ech_offers_find(const EchOffers *offers, const EchToll *prices, guint depth);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchOffers, ech_offers_free)
