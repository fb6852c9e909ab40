/* One way to ask for distances, whether they are straight lines or come from a cost table. */
#pragma once

#include <echelon/problem.h>

/* Indices are the problem's. Cheap to make, as the spatial index stays with the places, and safe
 * on any thread. */
typedef struct EchDistances EchDistances;

EchDistances *ech_distances_new(const EchProblem *problem);
void ech_distances_free(EchDistances *distances);

/* Replaces `found` (of EchCost) with the demand within the radius, in a fixed but unsorted order.
 * An infinite radius gives all that can be reached. */
void ech_distances_within(const EchDistances *distances, guint site, double radius, GArray *found);

/* From a site to a demand point or another site; INFINITY when out of reach. */
double ech_distances_get(const EchDistances *distances, guint site, EchRole role, guint target);

/* Whether no site has a route to a demand point. No plan can shorten its trip, so the goal of
 * travel leaves it out; it still counts as not covered. */
gboolean ech_distances_is_stranded(const EchDistances *distances, guint point);
/* The people who are not stranded. */
double ech_problem_count_travellers(const EchProblem *problem);

/* "Within" is ≤, and rounding must not push a point on the rim outside. */
static inline double ech_widen_rim(double radius) { return radius * (1 + 1e-9); }

static inline gboolean ech_is_within(double distance, double radius) {
  return distance <= ech_widen_rim(radius);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchDistances, ech_distances_free)
