/* The Lagrangian function. With a multiplier for each trip, each service in reach, each floor and
 * each toll, the candidates no longer depend on each other, and any multipliers prove a bound.
 *
 * A toll is what a cluster of points pays a site above the last tier, for each unit that passes. A
 * service's multiplier is its share of what covering the point is worth. */
#pragma once

#include "base/parallel.h"
#include "solver/capacity/bound/master.h"
#include "solver/capacity/model/market.h"

/* Where each kind of multiplier begins. Those of trips come first. */
typedef struct {
  guint reaches, floors, tolls, count;
  guint cluster_shift, n_clusters;
} EchMultiplierLayout;

EchMultiplierLayout ech_multiplier_layout_of(const EchCapacityModel *model);

typedef struct EchPricingPart EchPricingPart;

typedef struct {
  const EchCapacityModel *model;
  EchPool *pool;
  EchMultiplierLayout layout;
  EchMaster master;
  guint8 *bans; /* by candidate, then point: it may not be the single source; NULL for none */
  double bound, loose; /* as the master's, but of the whole problem */

  const double *multipliers;
  EchValues values[4];
  double *cluster_weights;
  guint *upper_numbers; /* by candidate, among those above the last tier */
  double *paths;        /* by that number, then cluster: the cost of a unit that leaves it */
  GArray *uppers;       /* those in the core, by tier */
  struct EchSales *sales;
  guint *n_buyers; /* by candidate, over all its services */
  gboolean keeps_sales;
  EchPricingPart *parts;
  guint n_parts;
  guint64 work, last_work;
} EchPricing;

void ech_pricing_init(EchPricing *pricing, const EchCapacityModel *model, EchPool *pool);
void ech_pricing_clear(EchPricing *pricing);

/* Prices the master's core and lets it choose. `slopes`, by multiplier, may be NULL: it gets the
 * amounts that are wanted less those that are given, and nothing for the floors. */
void ech_pricing_evaluate(EchPricing *pricing, const double *multipliers, double *slopes);
/* What a candidate gave in the last evaluation with slopes. The indices are the multipliers'. */
const EchItem *ech_pricing_get_sales(const EchPricing *pricing, guint candidate, guint *count);
/* What covering one person at a point is worth. */
double ech_pricing_get_worth(const EchPricing *pricing, const double *multipliers, guint point);
