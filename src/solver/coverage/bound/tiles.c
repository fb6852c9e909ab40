#include "solver/coverage/bound/tiles.h"

#include <string.h>

/* A tile of this size takes long enough to be worth handing to another thread. */
enum { TILE_SIZE = 32768, LEAST_POINTS = 256, MAX_TILES = 32 };

guint ech_cover_count_tiles(const EchCoverModel *model) {
  guint64 count = MIN(ech_cover_model_size(model) / TILE_SIZE, model->n_points / LEAST_POINTS);
  return (guint)CLAMP(count, 1, MAX_TILES);
}

void ech_cover_tile_init(EchCoverTile *tile, const EchCoverModel *model, guint index,
                         const guint *sites, guint n_sites) {
  guint64 n_points = model->n_points, n_tiles = ech_cover_count_tiles(model);
  EchSpan points = {index * n_points / n_tiles, (index + 1) * n_points / n_tiles};
  tile->first = points.begin;
  tile->n_points = points.end - points.begin;
  tile->totals = g_new(double, tile->n_points + 1);
  for (guint service = 0; service < ECH_N_SERVICES; service++) {
    EchCoverTileRows *part = &tile->services[service];
    const EchSpans *whole = &model->points_of[service];
    guint count = 0;
    part->sites = g_new(guint, n_sites + 1);
    for (guint i = 0; i < n_sites; i++)
      if (ech_spans_row_may_meet(whole, sites[i], points))
        part->sites[count++] = i;
    ech_spans_init(&part->rows, count);
    for (guint i = 0; i < count; i++) {
      guint row = part->rows.n_rows;
      part->sites[row] = part->sites[i];
      ech_spans_add_part(&part->rows, whole, sites[part->sites[row]], points);
      part->rows.n_rows -= ech_spans_row_is_empty(&part->rows, row);
    }
    part->sums = g_new0(double, part->rows.n_rows + 1);
  }
}

void ech_cover_tile_clear(EchCoverTile *tile) {
  for (guint service = 0; service < ECH_N_SERVICES; service++) {
    ech_spans_clear(&tile->services[service].rows);
    g_free(tile->services[service].sites);
    g_free(tile->services[service].sums);
  }
  g_free(tile->totals);
}

void ech_cover_tile_gather(EchCoverTile *tile, guint service, const double *by_point) {
  const EchCoverTileRows *part = &tile->services[service];
  double *totals = tile->totals, total = 0;
  for (guint point = 0; point < tile->n_points; point++) {
    totals[point] = total;
    total += by_point[point];
  }
  totals[tile->n_points] = total;
  for (guint row = 0; row < part->rows.n_rows; row++)
    part->sums[row] = ech_spans_sum_row(&part->rows, row, totals);
}

void ech_cover_tile_add_sums(const EchCoverTile *tile, double *by_site) {
  for (guint service = 0; service < ECH_N_SERVICES; service++) {
    const EchCoverTileRows *part = &tile->services[service];
    for (guint row = 0; row < part->rows.n_rows; row++)
      by_site[part->sites[row]] += part->sums[row];
  }
}

void ech_cover_tile_scatter(EchCoverTile *tile, guint service, const double *by_site,
                            double *by_point) {
  const EchCoverTileRows *part = &tile->services[service];
  double *steps = memset(tile->totals, 0, (tile->n_points + 1) * sizeof(double));
  for (guint row = 0; row < part->rows.n_rows; row++) {
    double amount = by_site[part->sites[row]];
    if (amount == 0)
      continue;
    ECH_FOR_SPANS (span, &part->rows, row) {
      steps[span->begin] += amount;
      steps[span->end] -= amount;
    }
  }
  double total = 0;
  for (guint point = 0; point < tile->n_points; point++)
    by_point[point] = total += steps[point];
}
