/* The demand points that weigh anything, along a Hilbert curve, and their distances to the sites.
 */
#pragma once

#include "model/space/distances.h"
#include "model/space/geometry.h"

/* So many consecutive points lie in one ball. */
#define ECH_POINTS_IN_BALL 16
#define ECH_NO_POINT G_MAXUINT

typedef struct {
  EchVector centre;
  double radius;
} EchPointBall;

typedef struct {
  guint count, n_balls;
  guint *places;   /* by point */
  guint *of_place; /* ECH_NO_POINT for a place of no weight */
  double *weights, total;
  double *demands, total_demand; /* the weights of those who make a trip */
  EchDistances *distances;
  double longest;        /* no finite distance is longer */
  gboolean lacks_routes; /* some distance is infinite */

  double *matrix; /* a row for each site; NULL where that would be large */
  EchSpace space;
  EchVector *vectors, *site_vectors; /* NULL with a table of costs */
  EchPointBall *balls;
} EchWeightedPoints;

/* Fails where trips would need too large a matrix. */
EchWeightedPoints *ech_weighted_points_new(const EchProblem *problem, GError **error);
void ech_weighted_points_free(EchWeightedPoints *points);

static inline double ech_point_distance(const EchWeightedPoints *points, guint site, guint point) {
  if (points->matrix)
    return points->matrix[(gsize)site * points->count + point];
  if (points->vectors)
    return ech_distance_of_chord(
        points->space, ech_chord_squared(&points->site_vectors[site], &points->vectors[point]));
  return ech_distances_get(points->distances, site, ECH_ROLE_DEMAND, points->places[point]);
}

/* What one ech_point_distance() takes, in about nanoseconds. */
static inline guint ech_point_distance_work(const EchWeightedPoints *points) {
  return points->matrix ? 2 : 6;
}
