#include "solver/coverage/crossover.h"

#include <stdlib.h>
#include <string.h>

/* How far, either way, a level's count may stray while regions are added up. */
enum { DRIFT = 4, WIDTH = 2 * DRIFT + 1, N_CELLS = WIDTH * WIDTH, BALANCED = N_CELLS / 2 };

typedef struct {
  guint site;
  guint link; /* towards the root of its region */
  guint next; /* in the list that starts at the root */
} Difference;

/* Taking a region from the second parent. */
typedef struct {
  guint root;
  int counts[ECH_COVER_LEVELS];
  gint64 gain;
} Region;

static guint find_root(Difference *differences, guint index) {
  while (differences[index].link != index)
    index = differences[index].link = differences[differences[index].link].link;
  return index;
}

/* Sites are linked by a point that depends on both. The tally holds what the parents share. */
static void link_differences(const EchCoverTally *tally, Difference *differences, guint count) {
  const EchCoverModel *model = tally->model;
  g_autofree guint *claims = g_new0(guint, model->n_points + 1); /* a difference + 1 */
  for (guint i = 0; i < count; i++) {
    for (guint service = 0; service < ECH_N_SERVICES; service++) {
      ECH_FOR_SPANS (span, &model->points_of[service], differences[i].site) {
        for (guint point = span->begin; point < span->end; point++) {
          if (tally->counts[service][point] > 0)
            continue;
          if (claims[point])
            differences[find_root(differences, claims[point] - 1)].link = i;
          claims[point] = i + 1;
        }
      }
    }
  }
  for (guint i = 0; i < count; i++) {
    guint root = find_root(differences, i);
    if (root != i) {
      differences[i].next = differences[root].next;
      differences[root].next = i;
    }
  }
}

/* Turns the tally from the first parent into the second, a region at a time. */
static GArray *weigh_regions(EchCoverTally *tally, const guint64 *second,
                             const Difference *differences, guint count) {
  GArray *regions = g_array_new(FALSE, FALSE, sizeof(Region));
  for (guint root = 0; root < count; root++) {
    if (differences[root].link != root)
      continue;
    Region region = {root, .gain = -tally->value};
    for (guint i = root; i != ECH_COVER_NONE; i = differences[i].next) {
      int step = ech_genome_get(second, differences[i].site) ? 1 : -1;
      ech_cover_tally_step(tally, differences[i].site, step);
      region.counts[ech_cover_model_level(tally->model, differences[i].site)] += step;
    }
    region.gain += tally->value;
    g_array_append_val(regions, region);
  }
  return regions;
}

/* The cell from which taking the region leads to this one, or -1. */
static int cell_before(int cell, const Region *region) {
  int lower = cell % WIDTH - region->counts[0], upper = cell / WIDTH - region->counts[1];
  return lower >= 0 && lower < WIDTH && upper >= 0 && upper < WIDTH ? upper * WIDTH + lower : -1;
}

/* A knapsack over the change in both counts, which must end at none. */
static void take_best_regions(const GArray *regions, const Difference *differences,
                              guint64 *child) {
  g_autofree guint8 *taken = g_new0(guint8, (gsize)regions->len * N_CELLS + 1);
  gint64 gains[N_CELLS], before[N_CELLS];
  for (int cell = 0; cell < N_CELLS; cell++)
    gains[cell] = cell == BALANCED ? 0 : G_MININT64 / 2;
  for (guint i = 0; i < regions->len; i++) {
    const Region *region = &g_array_index(regions, Region, i);
    memcpy(before, gains, sizeof gains);
    for (int cell = 0; cell < N_CELLS; cell++) {
      int from = cell_before(cell, region);
      if (from >= 0 && before[from] + region->gain > gains[cell]) {
        gains[cell] = before[from] + region->gain;
        taken[(gsize)i * N_CELLS + cell] = TRUE;
      }
    }
  }
  int cell = BALANCED;
  for (guint i = regions->len; i-- > 0;) {
    const Region *region = &g_array_index(regions, Region, i);
    if (!taken[(gsize)i * N_CELLS + cell])
      continue;
    cell = cell_before(cell, region);
    for (guint member = region->root; member != ECH_COVER_NONE; member = differences[member].next)
      ech_genome_flip(child, differences[member].site);
  }
}

void ech_cover_cross(EchCoverTally *tally, const guint64 *first, const guint64 *second,
                     guint64 *child) {
  const EchCoverModel *model = tally->model;
  g_autoptr(GArray) list = g_array_new(FALSE, FALSE, sizeof(Difference));
  for (guint site = 0; site < model->n_sites; site++) {
    Difference difference = {site, list->len, ECH_COVER_NONE};
    if (ech_genome_get(first, site) != ech_genome_get(second, site))
      g_array_append_val(list, difference);
    else if (ech_genome_get(first, site))
      ech_cover_tally_step(tally, site, 1);
  }
  Difference *differences = (Difference *)list->data;
  link_differences(tally, differences, list->len);
  for (guint i = 0; i < list->len; i++)
    if (ech_genome_get(first, differences[i].site))
      ech_cover_tally_step(tally, differences[i].site, 1);
  g_autoptr(GArray) regions = weigh_regions(tally, second, differences, list->len);
  ech_cover_tally_step_genome(tally, second, -1);

  memcpy(child, first, ech_genome_words(model->n_genes) * sizeof *child);
  take_best_regions(regions, differences, child);
}
