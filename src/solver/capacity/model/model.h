/* A problem with capacities, in the terms that its search and its bound share. Every goal is a
 * cost: the fixed costs, plus the trips, less the people covered. Safe on any thread. */
#pragma once

#include "model/limits.h"
#include "solver/capacity/model/points.h"
#include "solver/choice/candidates.h"

/* Amounts below this share of all demand are rounding. */
#define ECH_AMOUNT_TOLERANCE 1e-12

/* A rate of nothing is kept as a tiny one, so that a missing route stays infinite. Less than this
 * comes of it. */
#define ECH_NEGLIGIBLE_COST 1e-60

/* A journey that every point must make, to a candidate with room at this stage. */
typedef struct {
  guint stage;
  double rate;
  double shortage_cost; /* of a unit that goes unserved: more than any way of serving it */
} EchTripKind;

/* Shares of the people to cover, in per cent. */
typedef struct {
  double of_each_zone, of_all;
} EchCoverFloors;

typedef struct EchLookups EchLookups;

typedef struct {
  const EchProblem *problem;
  EchCandidates *candidates;
  EchWeightedPoints *points;
  double *fixed_costs; /* by candidate */

  /* A stage is a service in coverage, and a level in supply. */
  guint n_stages;
  double *capacities[ECH_MAX_LEVELS]; /* by candidate: 0 at other stages, and at most all demand */
  double needs[ECH_MAX_LEVELS];       /* the capacity that any plan must have */

  guint n_trips;
  EchTripKind trips[2];
  guint n_tiers; /* the levels that goods pass through; 1 in coverage */
  double tier_rates[ECH_MAX_LEVELS];
  gboolean single_source;

  guint n_reaches;       /* the services that a point must have in reach to be covered */
  gboolean values_cover; /* else cover is only for the floors, and takes no capacity */
  EchCoverFloors floors;
  EchZones *zones;

  /* The solver's flows only approach the objective, and the plain evaluator has the last word. */
  gboolean needs_evaluator;
  gboolean has_whole_costs;
  double greatest_cost; /* of any plan */
  EchLookups *lookups;
} EchCapacityModel;

EchCapacityModel *ech_capacity_model_new(const EchProblem *problem, GError **error);
void ech_capacity_model_free(EchCapacityModel *model);

static inline guint ech_capacity_site(const EchCapacityModel *model, guint candidate) {
  return model->candidates->at[candidate].site;
}

/* From 1 at the source to `n_tiers` for those that serve the points. */
static inline guint ech_capacity_tier(const EchCapacityModel *model, guint candidate) {
  return model->n_tiers > 1 ? model->candidates->at[candidate].level : 1;
}

static inline gboolean ech_capacity_serves_trip(const EchCapacityModel *model, guint trip,
                                                guint candidate) {
  return model->n_tiers > 1 ? ech_capacity_tier(model, candidate) == model->n_tiers
                            : model->candidates->at[candidate].level > model->trips[trip].stage;
}

/* Of one unit, to a candidate of the next tier. */
double ech_capacity_link_cost(const EchCapacityModel *model, guint from, guint to);
double ech_capacity_radius(const EchCapacityModel *model, guint service, guint level);
/* How many people a candidate can cover with a service. */
double ech_capacity_of_reach(const EchCapacityModel *model, guint service, guint candidate);

/* The floors are the zones', and then the one of all the people. */
static inline guint ech_capacity_count_floors(const EchCapacityModel *model) {
  return model->zones->count + 1;
}

/* -1 for a point in no zone. */
static inline int ech_capacity_zone_of(const EchCapacityModel *model, guint point) {
  return model->zones->of_point[model->points->places[point]];
}

double ech_capacity_floor_total(const EchCapacityModel *model, guint floor);
/* The people that a floor asks for. */
double ech_capacity_floor_need(const EchCapacityModel *model, const EchCoverFloors *floors,
                               guint floor);

/* The bound at which no plan can cost less than `best`, which may be INFINITY. */
double ech_capacity_cutoff(const EchCapacityModel *model, double best);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchCapacityModel, ech_capacity_model_free)
