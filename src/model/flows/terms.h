/* A plan with capacities as a problem of transport: who can serve whom, how much, and at what cost.
 */
#pragma once

#include "model/flows/offers.h"
#include "model/limits.h"

typedef struct {
  EchProblem *problem;
  EchDistances *distances;
  /* Each tier feeds the next, and the last serves the points. */
  EchTier tiers[ECH_MAX_LEVELS];
  guint n_tiers;
  gboolean is_advanced; /* the service of the last tier */
  /* The advanced service, where whoever is served must get both; else it has no array. */
  EchTier second;
  guint n_points;
  double *weights; /* by point: what it asks for */

  /* The rest is lent by the caller, and may be left out. */
  const guint *sources;  /* by point: its only provider */
  const EchZones *zones; /* not with a second service */
  const double *spare;   /* by zone: what may go unserved before the zone comes first */
  gboolean ignores_costs;
} EchTerms;

/* Goal travel with two levels has a transport for each service; all else has one. */
guint ech_count_transports(const EchProblem *problem);
/* What the cost of one of them counts for in the objective. */
double ech_weigh_transport(const EchProblem *problem, guint index);

EchTerms *ech_terms_new(const EchProblem *problem, const EchPlan *plan, guint index);
void ech_terms_free(EchTerms *terms);

/* Where costs are ignored: moves the weight of points with the same providers to one of them.
 * Returns how many are left. */
guint ech_terms_merge_alike(EchTerms *terms);

static inline const EchTier *ech_terms_get_last_tier(const EchTerms *terms) {
  return &terms->tiers[terms->n_tiers - 1];
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchTerms, ech_terms_free)
