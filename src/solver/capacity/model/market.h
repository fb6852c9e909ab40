/* What a candidate could earn if each point paid a given value for a service. The search foresees
 * its moves by this, and the bound is made of it. */
#pragma once

#include "solver/capacity/model/knapsack.h"
#include "solver/capacity/model/lookups.h"

typedef struct {
  double *of_point;
  double *of_ball; /* no point in it has more */
} EchValues;

void ech_values_init(EchValues *values, const EchWeightedPoints *points);
void ech_values_clear(EchValues *values);
void ech_values_copy(EchValues *values, const EchValues *from, const EchWeightedPoints *points);
/* After `of_point` has been written. */
void ech_values_sum_up(EchValues *values, const EchWeightedPoints *points);

/* One thread's scratch. */
typedef struct {
  const EchCapacityModel *model;
  EchItem *buyers; /* the points that would pay more than they cost */
  guint count;
  guint *indices;
  EchIndexList *spare;
  guint64 work; /* in about nanoseconds */
} EchMarket;

void ech_market_init(EchMarket *market, const EchCapacityModel *model);
void ech_market_clear(EchMarket *market);

/* Each finds the buyers. `base` is what a unit costs the candidate itself. */
void ech_market_offer_trip(EchMarket *market, guint trip, guint candidate, const EchValues *values,
                           double base);
void ech_market_offer_reach(EchMarket *market, guint service, guint candidate, const double *values,
                            double base);
/* Keeps the buyers that pay best, up to a capacity. */
EchFilling ech_market_sell(EchMarket *market, double capacity);
