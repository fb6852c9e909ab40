/* Recursive bisection. Sites are lined up along a random direction or, on a table, by their hops
 * from a far one. */
#include "solver/supply/regions/partition.h"

#include "solver/supply/network/sort.h"

/* The longest of a few random chords runs along a part rather than across it. */
#define CHORDS_TRIED 4

typedef struct {
  const EchStage *stage;
  EchRandom *random;
  EchCost *line; /* the sites, and their places in the line */
  gsize n_sites;
  guint n_regions;
  /* On a table: each open site's adjacent ones, and whether the search in hand has yet to meet it.
   */
  guint *starts, *adjacent;
  guint8 *unmet;
} Cutter;

static void line_up_by_position(const Cutter *cutter, EchCost *line, guint count) {
  const EchLoad *posts = cutter->stage->posts;
  const EchVector *from = NULL, *to = NULL;
  for (guint i = 0; i < CHORDS_TRIED; i++) {
    const EchVector *a = &posts[line[ech_random_below(cutter->random, count)].to].at;
    const EchVector *b = &posts[line[ech_random_below(cutter->random, count)].to].at;
    if (!from || ech_chord_squared(a, b) > ech_chord_squared(from, to)) {
      from = a;
      to = b;
    }
  }
  for (EchCost *site = line; site < line + count; site++)
    site->cost =
        ech_chord_squared(&posts[site->to].at, from) - ech_chord_squared(&posts[site->to].at, to);
}

/* Puts the sites in breadth-first order from one of them. */
static void line_up_by_hops(const Cutter *cutter, EchCost *line, guint count, guint start) {
  g_autofree EchCost *before = g_memdup2(line, count * sizeof *line);
  for (guint i = 0; i < count; i++)
    cutter->unmet[before[i].to] = TRUE;
  guint n_met = 0;
  for (guint next = 0; next < count; next++) {
    if (next == n_met) {
      while (!cutter->unmet[before[start].to])
        start = (start + 1) % count;
      line[n_met++].to = before[start].to;
      cutter->unmet[before[start].to] = FALSE;
    }
    line[next].cost = next;
    for (guint i = cutter->starts[line[next].to]; i < cutter->starts[line[next].to + 1]; i++)
      if (cutter->unmet[cutter->adjacent[i]]) {
        line[n_met++].to = cutter->adjacent[i];
        cutter->unmet[cutter->adjacent[i]] = FALSE;
      }
  }
}

static void cut(const Cutter *cutter, guint first_region, guint end_region) {
  guint n_regions = end_region - first_region;
  if (n_regions < 2)
    return;
  guint first = first_region * cutter->n_sites / cutter->n_regions;
  guint count = end_region * cutter->n_sites / cutter->n_regions - first;
  EchCost *line = cutter->line + first;
  if (cutter->starts) {
    line_up_by_hops(cutter, line, count, ech_random_below(cutter->random, count));
    line_up_by_hops(cutter, line, count, count - 1 - ech_random_below(cutter->random, count / 4));
  } else {
    line_up_by_position(cutter, line, count);
  }
  /* Uneven cuts keep the borders from falling where they fell before. */
  guint least = MAX(n_regions / 3, 1);
  guint middle = first_region + least + ech_random_below(cutter->random, n_regions - 2 * least + 1);
  ech_select_costs(line, count, middle * cutter->n_sites / cutter->n_regions - first);
  cut(cutter, first_region, middle);
  cut(cutter, middle, end_region);
}

/* Two open sites are adjacent when some site has one as its home and the other as its rival. */
static void link_rivals(Cutter *cutter, const EchNeighbours *neighbours) {
  const EchSupplyLevel *level = cutter->stage->level;
  const EchNeighbours *first = neighbours + level->first, *end = first + level->size;
  guint n_sites = cutter->stage->network->n_sites;
  guint *starts = cutter->starts = g_new0(guint, n_sites + 2);
  cutter->adjacent = g_new(guint, 2 * (gsize)level->size);
  cutter->unmet = g_new0(guint8, n_sites);
  for (const EchNeighbours *pair = first; pair < end; pair++)
    if (pair->rival != ECH_NO_SUPPLIER) {
      starts[pair->home + 2]++;
      starts[pair->rival + 2]++;
    }
  for (guint site = 0; site < n_sites; site++)
    starts[site + 2] += starts[site + 1];
  for (const EchNeighbours *pair = first; pair < end; pair++)
    if (pair->rival != ECH_NO_SUPPLIER) {
      cutter->adjacent[starts[pair->home + 1]++] = pair->rival;
      cutter->adjacent[starts[pair->rival + 1]++] = pair->home;
    }
}

void ech_partition(const EchStage *stage, const EchNeighbours *neighbours, EchRandom *random,
                   GArray *sites, guint n_regions) {
  g_autofree EchCost *line = g_new(EchCost, sites->len);
  for (guint i = 0; i < sites->len; i++)
    line[i] = (EchCost){g_array_index(sites, guint, i)};
  Cutter cutter = {stage, random, line, sites->len, n_regions};
  if (ech_problem_get_costs(stage->network->problem))
    link_rivals(&cutter, neighbours);
  cut(&cutter, 0, n_regions);
  for (guint i = 0; i < sites->len; i++)
    g_array_index(sites, guint, i) = line[i].to;
  g_free(cutter.starts);
  g_free(cutter.adjacent);
  g_free(cutter.unmet);
}
