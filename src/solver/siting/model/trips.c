#include "solver/siting/model/trips.h"

/* Work is counted in about nanoseconds. */
#define WORK_PER_BLOCK(blocks) (ech_blocks_has_tiles(blocks) ? 16 : 60)

static guint64 count_work(const EchBlocks *blocks, guint site, guint n_near) {
  const guint *starts = blocks->tiles.starts;
  guint search = starts ? 10 + starts[site + 1] - starts[site] : 80 + 2 * blocks->n_clusters;
  return search + (guint64)n_near * WORK_PER_BLOCK(blocks);
}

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
  self->work += count_work(self->blocks, site, count);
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

void ech_trips_open_plan(EchTrips *trips, const EchCandidates *candidates, const EchUnits *units,
                         guint lowest, guint highest) {
  g_autoptr(GArray) open = ech_list_scattered(candidates, units);
  for (guint i = 0; i < open->len; i++) {
    const EchCandidate *candidate = &candidates->at[g_array_index(open, guint, i)];
    if (candidate->level >= lowest && candidate->level <= highest)
      ech_trips_open(trips, candidate->site);
  }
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
  self->work += self->sites->len * (ech_blocks_has_tiles(self->blocks) ? 3 : 7) + 60;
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

EchRanges ech_trips_find_second(const EchTrips *trips) {
  const EchBlocks *blocks = trips->blocks;
  g_autofree guint *near = g_new(guint, blocks->n_blocks + 1);
  EchRanges second;
  ech_ranges_init(&second, blocks, trips->far);
  for (guint i = 0; i < trips->sites->len; i++) {
    guint site = g_array_index(trips->sites, guint, i);
    for (guint left = ech_blocks_find_near(blocks, site, &second, near); left-- > 0;) {
      double scratch[ECH_BLOCK];
      gsize first = (gsize)near[left] * ECH_BLOCK;
      const double *distances = ech_blocks_measure(blocks, site, near[left], scratch);
      for (guint point = 0; point < ECH_BLOCK; point++) {
        double beyond =
            distances[point] > trips->lengths.of_point[first + point] ? distances[point] : INFINITY;
        second.of_point[first + point] = MIN(beyond, second.of_point[first + point]);
      }
      ech_ranges_update(&second, blocks, near[left]);
    }
  }
  return second;
}

double ech_ranges_gain(const EchRanges *lengths, const EchBlocks *blocks, guint site, guint *near,
                       guint64 *work) {
  guint count = ech_blocks_find_near(blocks, site, lengths, near);
  double sums[4] = {0};
  for (guint i = 0; i < count; i++) {
    double scratch[ECH_BLOCK], savings[ECH_BLOCK];
    gsize first = (gsize)near[i] * ECH_BLOCK;
    const double *distances = ech_blocks_measure(blocks, site, near[i], scratch);
    const double *now = lengths->of_point + first, *weights = blocks->weights + first;
    for (guint point = 0; point < ECH_BLOCK; point++)
      savings[point] = weights[point] * (now[point] - MIN(distances[point], now[point]));
    for (guint point = 0; point < ECH_BLOCK; point += 4)
      for (guint lane = 0; lane < 4; lane++)
        sums[lane] += savings[point + lane];
  }
  *work += count_work(blocks, site, count);
  return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

double ech_trips_gain(EchTrips *trips, guint site) {
  return ech_ranges_gain(&trips->lengths, trips->blocks, site, trips->near, &trips->work);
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

static guint find_longest(const double *lengths, guint first, guint end) {
  guint longest = first;
  for (guint i = first + 1; i < end; i++)
    longest = lengths[i] > lengths[longest] ? i : longest;
  return longest;
}

guint ech_trips_find_farthest(const EchTrips *trips) {
  guint first = ECH_BLOCK * find_longest(trips->lengths.of_block, 0, trips->blocks->n_blocks);
  return find_longest(trips->lengths.of_point, first,
                      MIN(first + ECH_BLOCK, trips->blocks->n_points));
}
