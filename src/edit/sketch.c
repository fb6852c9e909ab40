#include "edit/sketch.h"

#include "base/numbers.h"

#include <math.h>
#include <stdlib.h>

#define SAMPLED_POINTS 3000
#define SAMPLED_SITES 600

/* On the globe, chords stand for arcs: they differ by 0.1 % at 1,000 km. */
typedef struct {
  double x, y, z;
} Position;

typedef struct {
  Position at;
  double weight, trip;
} Point;

typedef struct {
  Position at;
  double gain; /* when last worked out; it can only have fallen since */
} Site;

struct EchSketch {
  GArray *points, *sites;
  double longest_trip; /* stands for the trip of someone with no facility */
};

static Position locate(const EchPlaces *places, guint index) {
  EchPoint at = ech_places_get(places, index)->at;
  if (ech_places_get_space(places) != ECH_SPACE_GLOBE)
    return (Position){at.x, at.y, 0};
  double longitude = at.x * G_PI / 180, latitude = at.y * G_PI / 180;
  double across = ECH_EARTH_RADIUS_KM * cos(latitude);
  return (Position){across * cos(longitude), across * sin(longitude),
                    ECH_EARTH_RADIUS_KM * sin(latitude)};
}

static double measure(Position a, Position b) {
  return sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y) + (a.z - b.z) * (a.z - b.z));
}

/* A place is drawn each time the running weight passes another step. */
static double find_step(const EchPlaces *places, guint most) {
  return ech_places_get_count(places) > most ? ech_places_total_weight(places) / most : 0;
}

GArray *ech_sample_places(const EchPlaces *places, guint most) {
  GArray *drawn = g_array_new(FALSE, FALSE, sizeof(guint));
  guint count = ech_places_get_count(places);
  double step = find_step(places, most), passed = step / 2;
  for (guint i = 0; i < count; i++) {
    double weight = ech_places_get(places, i)->weight;
    passed += weight < step ? weight : 0;
    if (step > 0 ? weight >= step || passed >= step : i % ((count - 1) / most + 1) == 0)
      g_array_append_val(drawn, i);
    passed -= passed >= step ? step : 0;
  }
  return drawn;
}

static void open_at(EchSketch *sketch, Position at) {
  for (guint i = 0; i < sketch->points->len; i++) {
    Point *point = &g_array_index(sketch->points, Point, i);
    point->trip = fmin(point->trip, measure(point->at, at));
  }
}

static void add_points(EchSketch *sketch, const EchPlaces *demand) {
  g_autoptr(GArray) drawn = ech_sample_places(demand, SAMPLED_POINTS);
  double step = find_step(demand, SAMPLED_POINTS);
  for (guint i = 0; i < drawn->len; i++) {
    guint index = g_array_index(drawn, guint, i);
    Point point = {locate(demand, index), fmax(ech_places_get(demand, index)->weight, step),
                   INFINITY};
    g_array_append_val(sketch->points, point);
  }
}

static void add_sites(EchSketch *sketch, const EchProblem *problem, guint level) {
  const EchPlaces *sites = ech_problem_get_places(problem, ECH_ROLE_SITES);
  g_autoptr(GArray) drawn = ech_sample_places(sites, SAMPLED_SITES);
  Position first = g_array_index(sketch->points, Point, 0).at;
  for (guint i = 0; i < drawn->len; i++) {
    guint index = g_array_index(drawn, guint, i);
    Site site = {locate(sites, index), INFINITY};
    sketch->longest_trip = fmax(sketch->longest_trip, 4 * measure(first, site.at));
    if (ech_problem_get_slot(problem, index, level) == ECH_SLOT_FREE)
      g_array_append_val(sketch->sites, site);
  }
  for (guint i = 0; i < sketch->points->len; i++)
    sketch->longest_trip =
        fmax(sketch->longest_trip, 4 * measure(first, g_array_index(sketch->points, Point, i).at));
  for (; level <= ech_problem_get_n_levels(problem); level++)
    for (guint i = 0; i < ech_places_get_count(sites); i++)
      if (ech_problem_get_slot(problem, i, level) == ECH_SLOT_EXISTING)
        open_at(sketch, locate(sites, i));
}

EchSketch *ech_sketch_new(const EchProblem *problem, guint level) {
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  if (!(ech_places_total_weight(demand) > 0) || ech_problem_get_space(problem) == ECH_SPACE_NONE)
    return NULL;
  EchSketch *sketch = g_new0(EchSketch, 1);
  sketch->points = g_array_new(FALSE, FALSE, sizeof(Point));
  sketch->sites = g_array_new(FALSE, FALSE, sizeof(Site));
  add_points(sketch, demand);
  add_sites(sketch, problem, level);
  return sketch;
}

void ech_sketch_free(EchSketch *sketch) {
  g_array_unref(sketch->points);
  g_array_unref(sketch->sites);
  g_free(sketch);
}

static double find_gain(const EchSketch *sketch, Position at) {
  double gain = 0;
  for (guint i = 0; i < sketch->points->len; i++) {
    const Point *point = &g_array_index(sketch->points, Point, i);
    double saved = MIN(point->trip, sketch->longest_trip + 1) - measure(point->at, at);
    gain += saved > 0 ? point->weight * saved : 0;
  }
  return gain;
}

gboolean ech_sketch_open_next(EchSketch *sketch) {
  Site *sites = (Site *)sketch->sites->data;
  for (const Site *fresh = NULL; sketch->sites->len > 0;) {
    Site *best = sites;
    for (guint i = 1; i < sketch->sites->len; i++)
      best = sites[i].gain > best->gain ? &sites[i] : best;
    if (best->gain == 0)
      break;
    if (best == fresh) {
      open_at(sketch, best->at);
      best->gain = 0;
      return TRUE;
    }
    best->gain = find_gain(sketch, best->at);
    fresh = best;
  }
  return FALSE;
}

static int compare_trips(const void *a, const void *b) {
  return ech_compare_numbers(((const Point *)a)->trip, ((const Point *)b)->trip);
}

double ech_sketch_find_reach(const EchSketch *sketch, double share) {
  guint count = sketch->points->len;
  g_autofree Point *points = g_memdup2(sketch->points->data, count * sizeof(Point));
  qsort(points, count, sizeof *points, compare_trips);
  double wanted = 0;
  for (guint i = 0; i < count; i++)
    wanted += share * points[i].weight;
  guint last = 0;
  while (last + 1 < count && (wanted -= points[last].weight) > 0)
    last++;
  return points[last].trip;
}
