#include "solver/capacity/model/points.h"

#include "base/errors.h"
#include "model/kinds/kinds.h"
#include "solver/hilbert.h"

#include <glib/gi18n-lib.h>

/* Beyond this, straight lines are sooner worked out than fetched. */
#define MOST_PAIRS_WORTH_KEEPING 400000
#define MOST_PAIRS 100000000

static void list_points(EchWeightedPoints *self, const EchProblem *problem) {
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  guint n_places = ech_places_get_count(demand);
  self->places = ech_sort_along_curve(demand, NULL);
  self->of_place = g_new(guint, n_places);
  self->weights = g_new(double, n_places);
  self->demands = g_new(double, n_places);
  for (guint i = 0; i < n_places; i++) {
    guint place = self->places[i];
    double weight = ech_places_get(demand, place)->weight;
    self->of_place[place] = weight > 0 ? self->count : ECH_NO_POINT;
    if (!(weight > 0))
      continue;
    gboolean stays =
        ech_problem_has_reach(problem) && ech_distances_is_stranded(self->distances, place);
    self->places[self->count] = place;
    self->total += self->weights[self->count] = weight;
    self->total_demand += self->demands[self->count++] = stays ? 0 : weight;
  }
  self->n_balls = (self->count + ECH_POINTS_IN_BALL - 1) / ECH_POINTS_IN_BALL;
}

static EchPointBall enclose(const EchVector *vectors, guint count) {
  EchPointBall ball = {0};
  for (guint i = 0; i < count; i++)
    for (guint axis = 0; axis < 3; axis++)
      ball.centre.axis[axis] += vectors[i].axis[axis] / count;
  for (guint i = 0; i < count; i++)
    ball.radius = fmax(ball.radius, sqrt(ech_chord_squared(&ball.centre, &vectors[i])));
  ball.radius = ech_widen_rim(ball.radius);
  return ball;
}

static void locate(EchWeightedPoints *self, const EchProblem *problem) {
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  const EchPlaces *sites = ech_problem_get_places(problem, ECH_ROLE_SITES);
  guint n_sites = ech_places_get_count(sites);
  self->space = ech_problem_get_space(problem);
  self->vectors = g_new0(EchVector, self->count + 1);
  self->site_vectors = g_new0(EchVector, n_sites + 1);
  self->balls = g_new(EchPointBall, self->n_balls);
  for (guint point = 0; point < self->count; point++)
    self->vectors[point] = *ech_places_get_vector(demand, self->places[point]);
  for (guint site = 0; site < n_sites; site++)
    self->site_vectors[site] = *ech_places_get_vector(sites, site);
  for (guint first = 0; first < self->count; first += ECH_POINTS_IN_BALL)
    self->balls[first / ECH_POINTS_IN_BALL] =
        enclose(self->vectors + first, MIN(ECH_POINTS_IN_BALL, self->count - first));
  EchPointBall of_points = enclose(self->vectors, self->count);
  EchPointBall of_sites = enclose(self->site_vectors, n_sites);
  double chord = of_points.radius + of_sites.radius +
                 sqrt(ech_chord_squared(&of_points.centre, &of_sites.centre));
  self->longest = ech_distance_of_chord(self->space, chord * chord);
}

static void fill_matrix(EchWeightedPoints *self, guint n_sites) {
  double *matrix = g_new(double, (gsize)n_sites * self->count + 1), *cell = matrix;
  self->longest = 0;
  for (guint site = 0; site < n_sites; site++)
    for (guint point = 0; point < self->count; point++, cell++) {
      *cell = ech_point_distance(self, site, point);
      self->lacks_routes |= isinf(*cell);
      self->longest = isinf(*cell) ? self->longest : MAX(self->longest, *cell);
    }
  self->matrix = matrix;
}

EchWeightedPoints *ech_weighted_points_new(const EchProblem *problem, GError **error) {
  EchWeightedPoints *self = g_new0(EchWeightedPoints, 1);
  self->distances = ech_distances_new(problem);
  list_points(self, problem);
  if (!ech_problem_get_costs(problem))
    locate(self, problem);
  guint n_sites = ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_SITES));
  double n_pairs = (double)n_sites * self->count;
  gboolean needs_matrix = !self->vectors && !ech_goal_of(problem)->has_fixed_reach;
  if (needs_matrix && n_pairs > MOST_PAIRS) {
    ech_weighted_points_free(self);
    ech_fail(error, ECH_ERROR_TOO_LARGE,
             _("With capacities, a table of costs may have at most %d million pairs of a site and "
               "a demand point. Use fewer candidate sites."),
             MOST_PAIRS / 1000000);
    return NULL;
  }
  if (needs_matrix || n_pairs <= MOST_PAIRS_WORTH_KEEPING)
    fill_matrix(self, n_sites);
  return self;
}

void ech_weighted_points_free(EchWeightedPoints *points) {
  g_free(points->places);
  g_free(points->of_place);
  g_free(points->weights);
  g_free(points->demands);
  ech_distances_free(points->distances);
  g_free(points->matrix);
  g_free(points->vectors);
  g_free(points->site_vectors);
  g_free(points->balls);
  g_free(points);
}
