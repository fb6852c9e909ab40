#include "solver/siting/model/reach.h"

#include "base/errors.h"

#include <glib/gi18n-lib.h>
#include <stdatomic.h>

/* 480 MB */
#define MAX_SPANS 60000000
/* Candidates in a task. */
#define PART 512

typedef struct {
  const EchBlocks *blocks;
  GArray *row;     /* of EchCost */
  guint16 *inside; /* by block: a bit for each point */
} Finder;

static double chord_of(EchSpace space, double distance) {
  if (space != ECH_SPACE_GLOBE)
    return distance;
  double angle = distance / (2 * ECH_EARTH_RADIUS_KM);
  return angle < G_PI_2 ? 2 * ECH_EARTH_RADIUS_KM * sin(angle) : INFINITY;
}

/* `inside` has a bit for each point of the block. */
static void add_points(EchSpans *spans, const EchBlocks *blocks, guint block, guint inside) {
  while (inside) {
    guint begin = __builtin_ctz(inside), length = __builtin_ctz(~(inside >> begin));
    guint first = block * ECH_BLOCK + begin;
    ech_spans_add(spans, MIN(first, blocks->n_points), MIN(first + length, blocks->n_points));
    inside &= ~0U << (begin + length);
  }
}

static guint test_points(const EchBlocks *blocks, guint block, const EchVector *site,
                         double chord) {
  guint inside = 0;
  for (guint i = 0; i < ECH_BLOCK; i++) {
    EchVector at = ech_blocks_locate(blocks, block * ECH_BLOCK + i);
    inside |= (guint)(ech_chord_squared(site, &at) <= chord * chord) << i;
  }
  return inside;
}

static void add_circle(EchSpans *spans, const EchBlocks *blocks, const EchVector *site,
                       double chord) {
  for (guint cluster = 0; cluster < blocks->n_clusters; cluster++) {
    const EchBall *outer = &blocks->cluster_balls[cluster];
    if (ech_chord_squared(site, &outer->centre) > (chord + outer->radius) * (chord + outer->radius))
      continue;
    for (guint block = cluster * ECH_CLUSTER;
         block < MIN((cluster + 1) * ECH_CLUSTER, blocks->n_blocks); block++) {
      const EchBall *ball = &blocks->balls[block];
      double square = ech_chord_squared(site, &ball->centre), room = chord - ball->radius;
      if (room > 0 && square <= room * room)
        add_points(spans, blocks, block, (1U << ECH_BLOCK) - 1);
      else if (square <= (chord + ball->radius) * (chord + ball->radius))
        add_points(spans, blocks, block, test_points(blocks, block, site, chord));
    }
  }
}

static void add_from_tiles(EchSpans *spans, const EchBlocks *blocks, guint site, double radius) {
  const EchTiles *tiles = &blocks->tiles;
  for (gsize tile = tiles->starts[site]; tile < tiles->starts[site + 1]; tile++) {
    if (tiles->minima[tile] > radius)
      continue;
    guint inside = 0;
    for (guint i = 0; i < ECH_BLOCK; i++)
      inside |= (guint)(tiles->distances[tile * ECH_BLOCK + i] <= radius) << i;
    add_points(spans, blocks, tiles->blocks[tile], inside);
  }
}

static void add_from_table(EchSpans *spans, const Finder *finder, guint site, double radius) {
  const EchBlocks *blocks = finder->blocks;
  ech_distances_within(blocks->table, site, radius, finder->row);
  const EchCost *row = (const EchCost *)finder->row->data;
  for (guint i = 0; i < finder->row->len; i++) {
    guint point = blocks->points[row[i].to];
    if (point != ECH_NO_POINT && row[i].cost <= radius)
      finder->inside[point / ECH_BLOCK] |= 1U << point % ECH_BLOCK;
  }
  for (guint block = 0; block < blocks->n_blocks; block++) {
    add_points(spans, blocks, block, finder->inside[block]);
    finder->inside[block] = 0;
  }
}

static void add_row(EchSpans *spans, const Finder *finder, guint site, double radius) {
  const EchBlocks *blocks = finder->blocks;
  if (!blocks->table)
    add_circle(spans, blocks, &blocks->sites[site], chord_of(blocks->space, radius));
  else if (ech_blocks_has_tiles(blocks))
    add_from_tiles(spans, blocks, site, MIN(radius, G_MAXDOUBLE));
  else
    add_from_table(spans, finder, site, MIN(radius, G_MAXDOUBLE));
}

static void clear_reach(gpointer data) {
  EchSitingReach *reach = data;
  for (guint service = 0; service < G_N_ELEMENTS(reach->points_of); service++)
    ech_spans_clear(&reach->points_of[service]);
}

typedef struct {
  const EchCandidates *candidates;
  const EchBlocks *blocks;
  const EchCoverageRules *radii;
  EchRun *run;
  EchSitingReach *parts;
  atomic_size_t n_spans;
  atomic_bool is_interrupted;
} Builder;

static void build_part(guint task, guint thread, gpointer data) {
  Builder *self = data;
  if (self->run && ech_run_is_interrupted(self->run))
    self->is_interrupted = TRUE;
  if (self->is_interrupted)
    return;
  g_autoptr(GArray) row = g_array_new(FALSE, FALSE, sizeof(EchCost));
  g_autofree guint16 *inside = g_new0(guint16, self->blocks->n_blocks);
  Finder finder = {self->blocks, row, inside};
  EchSpans basic, advanced;
  ech_spans_init(&basic, PART);
  ech_spans_init(&advanced, PART);
  guint end = MIN((task + 1) * PART, self->candidates->count);
  for (guint i = task * PART; i < end && self->n_spans <= MAX_SPANS; i++) {
    const EchCandidate *candidate = &self->candidates->at[i];
    add_row(&basic, &finder, candidate->site,
            candidate->level == 1 ? self->radii->r1 : self->radii->t1);
    if (candidate->level == 2)
      add_row(&advanced, &finder, candidate->site, self->radii->r2);
    ech_spans_end_row(&basic);
    ech_spans_end_row(&advanced);
  }
  self->n_spans += basic.n_spans + advanced.n_spans;
  self->parts[task] = (EchSitingReach){.points_of = {basic, advanced}};
}

/* Uses the parts up. */
static EchSpans join_parts(const Builder *self, guint n_parts, guint service) {
  EchSpans all = {.capacity = 1, .starts = g_new0(guint, self->candidates->count + 1)};
  for (guint i = 0; i < n_parts; i++)
    all.capacity += self->parts[i].points_of[service].n_spans;
  all.spans = g_new(EchSpan, all.capacity);
  for (guint i = 0; i < n_parts; i++) {
    EchSpans *part = &self->parts[i].points_of[service];
    for (guint row = 1; row <= part->n_rows; row++)
      all.starts[++all.n_rows] = all.n_spans + part->starts[row];
    memcpy(all.spans + all.n_spans, part->spans, part->n_spans * sizeof(EchSpan));
    all.n_spans += part->n_spans;
    ech_spans_clear(part);
  }
  return all;
}

EchSitingReach *ech_siting_reach_new(const EchCandidates *candidates, const EchBlocks *blocks,
                                     const EchCoverageRules *radii, EchRun *run, GError **error) {
  guint n_parts = (candidates->count + PART - 1) / PART;
  g_autofree EchSitingReach *parts = g_new0(EchSitingReach, n_parts);
  Builder builder = {candidates, blocks, radii, run, parts};
  ech_pool_run(run ? ech_run_get_pool(run) : NULL, n_parts, build_part, &builder);
  if (!builder.is_interrupted && builder.n_spans <= MAX_SPANS) {
    EchSitingReach *reach = g_atomic_rc_box_new(EchSitingReach);
    *reach = (EchSitingReach){radii->n_levels,
                              {join_parts(&builder, n_parts, 0), join_parts(&builder, n_parts, 1)}};
    return reach;
  }
  for (guint i = 0; i < n_parts; i++)
    clear_reach(&parts[i]);
  if (!builder.is_interrupted)
    ech_fail(error, ECH_ERROR_TOO_LARGE,
             _("The sites reach too many scattered points to keep. Use fewer candidate sites, or "
               "shorter radii."));
  return NULL;
}

EchSitingReach *ech_siting_reach_ref(const EchSitingReach *reach) {
  return g_atomic_rc_box_acquire((EchSitingReach *)reach);
}

void ech_siting_reach_unref(EchSitingReach *reach) {
  g_atomic_rc_box_release_full(reach, clear_reach);
}
