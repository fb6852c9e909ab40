#include "solver/coverage/search/crossover.h"

#include "solver/coverage/model/tally.h"

#include <string.h>

/* How far, either way, a level's count may stray while regions are added up. */
enum { DRIFT = 4, WIDTH = 2 * DRIFT + 1, N_CELLS = WIDTH * WIDTH, BALANCED = N_CELLS / 2 };

typedef struct {
  guint site;
  int step;   /* 1 when only the other plan opens it, else -1 */
  guint link; /* towards the root of its region */
  guint next; /* in the list that starts at the root */
} Difference;

/* Taking a region from the other plan. */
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

/* Turns the tally from the child into the other plan, a region at a time. */
static GArray *weigh_regions(EchCoverTally *tally, const Difference *differences, guint count) {
  GArray *regions = g_array_new(FALSE, FALSE, sizeof(Region));
  for (guint root = 0; root < count; root++) {
    if (differences[root].link != root)
      continue;
    Region region = {root, .gain = -tally->value};
    for (guint i = root; i != ECH_COVER_NONE; i = differences[i].next) {
      int step = differences[i].step;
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
static gint64 take_best_regions(const EchCoverModel *model, const GArray *regions,
                                const Difference *differences, guint64 *child) {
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
      ech_genome_flip(child, model->genes[differences[member].site]);
  }
  return gains[BALANCED];
}

gint64 ech_cover_cross(const EchCoverModel *model, guint64 *child, const guint64 *other) {
  g_autoptr(EchCoverTally) tally = ech_cover_tally_new(model);
  g_autoptr(GArray) list = g_array_new(FALSE, FALSE, sizeof(Difference));
  for (guint site = 0; site < model->n_sites; site++) {
    int step =
        ech_genome_get(other, model->genes[site]) - ech_genome_get(child, model->genes[site]);
    Difference difference = {site, step, list->len, ECH_COVER_NONE};
    if (step != 0)
      g_array_append_val(list, difference);
    else if (ech_genome_get(child, model->genes[site]))
      ech_cover_tally_step(tally, site, 1);
  }
  Difference *differences = (Difference *)list->data;
  link_differences(tally, differences, list->len);
  for (guint i = 0; i < list->len; i++)
    if (differences[i].step < 0)
      ech_cover_tally_step(tally, differences[i].site, 1);
  g_autoptr(GArray) regions = weigh_regions(tally, differences, list->len);
  return take_best_regions(model, regions, differences, child);
}
