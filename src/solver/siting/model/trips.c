#include "solver/siting/model/trips.h"

/* Work is counted in about nanoseconds. */
#define WORK_PER_BLOCK(blocks) ((blocks)->matrix ? 16 : 60)
#define WORK_PER_SEARCH(blocks)                                                                    \
  ((blocks)->matrix ? 10 + (blocks)->n_blocks : 80 + 2 * (blocks)->n_clusters)

static void sum_block(EchTrips *self, guint block) {
  const double *weights = self->blocks->weights + (gsize)block * ECH_BLOCK;
  const double *lengths = self->lengths.of_point + (gsize)block * ECH_BLOCK;
  double sums[4] = {0};
  for (guint i = 0; i < ECH_BLOCK; i += 4)
    for (guint lane = 0; lane < 4; lane++)
      sums[lane] += weights[i + lane] * lengths[i + lane];
  self->block_sums[block] = (sums[0] + sums[1]) + (sums[2] + sums[3]);
  ech_ranges_update(&self->lengths, self->blocks, block);
}

void ech_trips_init(EchTrips *trips, const EchBlocks *blocks, double far) {
  *trips = (EchTrips){blocks, far, .block_sums = g_new(double, blocks->n_blocks),
                      .sites = g_array_new(FALSE, FALSE, sizeof(guint)),
                      .near = g_new(guint, blocks->n_blocks + 1)};
  ech_ranges_init(&trips->lengths, blocks, far);
  for (guint block = 0; block < blocks->n_blocks; block++)
    sum_block(trips, block);
}

void ech_trips_clear(EchTrips *trips) {
  ech_ranges_clear(&trips->lengths);
  g_clear_pointer(&trips->block_sums, g_free);
  g_clear_pointer(&trips->sites, g_array_unref);
  g_clear_pointer(&trips->near, g_free);
}

static guint find_near(EchTrips *self, guint site) {
  guint count = ech_blocks_find_near(self->blocks, site, &self->lengths, self->near);
  self->work += WORK_PER_SEARCH(self->blocks) + count * WORK_PER_BLOCK(self->blocks);
  return count;
}

/* Returns the longest trip that is left. */
static double shorten(EchTrips *self, guint site, guint block) {
  double scratch[ECH_BLOCK], longest[2] = {0};
  const double *restrict distances = ech_blocks_measure(self->blocks, site, block, scratch);
  double *restrict lengths = self->lengths.of_point + (gsize)block * ECH_BLOCK;
  for (guint i = 0; i < ECH_BLOCK; i++)
    lengths[i] = MIN(distances[i], lengths[i]);
  for (guint i = 0; i < ECH_BLOCK; i += 2)
    for (guint lane = 0; lane < 2; lane++)
      longest[lane] = MAX(longest[lane], lengths[i + lane]);
  return MAX(longest[0], longest[1]);
}

void ech_trips_open(EchTrips *trips, guint site) {
  g_array_append_val(trips->sites, site);
  guint count = find_near(trips, site);
  for (guint i = 0; i < count; i++) {
    shorten(trips, site, trips->near[i]);
    sum_block(trips, trips->near[i]);
  }
  trips->work += 30 * count;
}

/* The likeliest site goes first, as it rules out most of the others. */
static void reassign(EchTrips *self, guint block) {
  const guint *sites = (const guint *)self->sites->data;
  guint first = 0;
  double least = INFINITY;
  for (guint i = 0; i < self->sites->len; i++) {
    double distance = ech_blocks_underrate(self->blocks, sites[i], block);
    first = distance < least ? i : first;
    least = MIN(least, distance);
  }
  double longest = isfinite(least) ? shorten(self, sites[first], block) : 0;
  for (guint i = 0; i < self->sites->len; i++)
    if (i != first && ech_blocks_underrate(self->blocks, sites[i], block) < longest) {
      longest = shorten(self, sites[i], block);
      self->work += WORK_PER_BLOCK(self->blocks) + 10;
    }
  self->work += self->sites->len * (self->blocks->matrix ? 3 : 7) + 60;
  sum_block(self, block);
}

void ech_trips_close(EchTrips *trips, guint site) {
  guint index = 0;
  while (g_array_index(trips->sites, guint, index) != site)
    index++;
  g_array_remove_index_fast(trips->sites, index);
  guint count = find_near(trips, site);
  for (guint i = 0; i < count; i++) {
    double scratch[ECH_BLOCK];
    const double *distances = ech_blocks_measure(trips->blocks, site, trips->near[i], scratch);
    double *lengths = trips->lengths.of_point + (gsize)trips->near[i] * ECH_BLOCK;
    gboolean served_any = FALSE;
    for (guint point = 0; point < ECH_BLOCK; point++) {
      gboolean served = distances[point] <= lengths[point];
      lengths[point] = served ? trips->far : lengths[point];
      served_any |= served;
    }
    if (served_any)
      reassign(trips, trips->near[i]);
  }
}

double ech_trips_gain(EchTrips *trips, guint site) {
  guint count = find_near(trips, site);
  double sums[4] = {0};
  for (guint i = 0; i < count; i++) {
    double scratch[ECH_BLOCK], savings[ECH_BLOCK];
    gsize first = (gsize)trips->near[i] * ECH_BLOCK;
    const double *distances = ech_blocks_measure(trips->blocks, site, trips->near[i], scratch);
    const double *lengths = trips->lengths.of_point + first,
                 *weights = trips->blocks->weights + first;
    for (guint point = 0; point < ECH_BLOCK; point++)
      savings[point] = weights[point] * (lengths[point] - MIN(distances[point], lengths[point]));
    for (guint point = 0; point < ECH_BLOCK; point += 4)
      for (guint lane = 0; lane < 4; lane++)
        sums[lane] += savings[point + lane];
  }
  return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

double ech_trips_sum(const EchTrips *trips) {
  double sum = 0;
  for (guint block = 0; block < trips->blocks->n_blocks; block++)
    sum += trips->block_sums[block];
  return sum;
}

double ech_trips_stranded(const EchTrips *trips) {
  const EchBlocks *blocks = trips->blocks;
  guint count = 0;
  for (guint block = 0; block < blocks->n_blocks; block++)
    for (guint point = block * ECH_BLOCK; trips->lengths.of_block[block] >= trips->far &&
                                          point < MIN((block + 1) * ECH_BLOCK, blocks->n_points);
         point++)
      count += trips->lengths.of_point[point] >= trips->far;
  return count ? (double)count / blocks->n_points : 0;
}

guint ech_trips_draw_point(const EchTrips *trips, EchRandom *random) {
  const EchBlocks *blocks = trips->blocks;
  double left = ech_random_unit(random) * ech_trips_sum(trips);
  guint block = 0;
  while (block + 1 < blocks->n_blocks && left >= trips->block_sums[block])
    left -= trips->block_sums[block++];
  guint point = block * ECH_BLOCK;
  for (; point + 1 < MIN((block + 1) * ECH_BLOCK, blocks->n_points); point++) {
    left -= blocks->weights[point] * trips->lengths.of_point[point];
    if (left < 0)
      break;
  }
  return point;
}
