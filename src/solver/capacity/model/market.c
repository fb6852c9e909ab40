#include "solver/capacity/model/market.h"

#include <string.h>

void ech_values_init(EchValues *values, const EchWeightedPoints *points) {
  values->of_point = g_new0(double, points->count + points->n_balls);
  values->of_ball = values->of_point + points->count;
}

void ech_values_clear(EchValues *values) { g_free(values->of_point); }

void ech_values_copy(EchValues *values, const EchValues *from, const EchWeightedPoints *points) {
  memcpy(values->of_point, from->of_point, (points->count + points->n_balls) * sizeof(double));
}

void ech_values_sum_up(EchValues *values, const EchWeightedPoints *points) {
  for (guint point = 0; point < points->count && !points->matrix; point++) {
    double *most = &values->of_ball[point / ECH_POINTS_IN_BALL];
    *most = MAX(point % ECH_POINTS_IN_BALL ? *most : 0, values->of_point[point]);
  }
}

void ech_market_init(EchMarket *market, const EchCapacityModel *model) {
  *market = (EchMarket){model, g_new(EchItem, model->points->count + 1),
                        .indices = g_new(guint, model->points->count + 1)};
}

void ech_market_clear(EchMarket *market) {
  g_free(market->buyers);
  g_free(market->indices);
  g_free(market->spare);
}

static guint sift_row(EchMarket *self, const double *row, double rate, const double *values,
                      double base) {
  guint count = 0, n_points = self->model->points->count, *indices = self->indices;
  for (guint point = 0; point < n_points; point++) {
    indices[count] = point;
    count += values[point] - base > rate * row[point];
  }
  self->work += n_points / 2;
  return count;
}

/* A chord is never longer than the trip, so this lets through a few too many. */
static guint sift_balls(EchMarket *self, const EchVector *site, double rate,
                        const EchValues *values, double base) {
  const EchWeightedPoints *points = self->model->points;
  guint count = 0, *indices = self->indices;
  double per_cost = 1 / rate;
  for (guint ball = 0; ball < points->n_balls; ball++) {
    double reach = (values->of_ball[ball] - base) * per_cost + points->balls[ball].radius;
    if (reach * fabs(reach) < ech_chord_squared(site, &points->balls[ball].centre))
      continue;
    guint end = MIN((ball + 1) * ECH_POINTS_IN_BALL, points->count);
    for (guint point = ball * ECH_POINTS_IN_BALL; point < end; point++) {
      reach = (values->of_point[point] - base) * per_cost;
      indices[count] = point;
      count += reach * fabs(reach) > ech_chord_squared(site, &points->vectors[point]);
    }
    self->work += ECH_POINTS_IN_BALL;
  }
  self->work += points->n_balls;
  return count;
}

void ech_market_offer_trip(EchMarket *market, guint trip, guint candidate, const EchValues *values,
                           double base) {
  const EchWeightedPoints *points = market->model->points;
  guint site = ech_capacity_site(market->model, candidate), count = 0;
  double rate = market->model->trips[trip].rate;
  guint n_sifted = points->matrix
                       ? sift_row(market, points->matrix + (gsize)site * points->count, rate,
                                  values->of_point, base)
                       : sift_balls(market, &points->site_vectors[site], rate, values, base);
  for (guint i = 0; i < n_sifted; i++) {
    guint point = market->indices[i];
    double gain = values->of_point[point] - base - rate * ech_point_distance(points, site, point);
    market->buyers[count] = (EchItem){gain, points->demands[point], point};
    count += gain > 0;
  }
  market->count = count;
  market->work += 20 + n_sifted * ech_point_distance_work(points);
}

void ech_market_offer_reach(EchMarket *market, guint service, guint candidate, const double *values,
                            double base) {
  const EchIndexList *reach = ech_look_up_reach(market->model, service, candidate, &market->spare);
  const double *weights = market->model->points->weights;
  guint count = 0;
  guint *indices = market->indices;
  for (guint i = 0, n_reached = reach->count; i < n_reached; i++) {
    guint point = indices[count] = reach->at[i];
    count += values[point] > base;
  }
  for (guint i = 0; i < count; i++)
    market->buyers[i] = (EchItem){values[indices[i]] - base, weights[indices[i]], indices[i]};
  market->count = count;
  market->work += 20 + reach->count / 2 + count;
}

EchFilling ech_market_sell(EchMarket *market, double capacity) {
  EchFilling filling = ech_fill_with_parts(market->buyers, market->count, capacity);
  market->work += (guint64)market->count * (filling.price > 0 ? 8 : 2);
  market->count = filling.count;
  return filling;
}
