#include "solver/siting/model/reach.h"

#include "base/errors.h"

#include <glib/gi18n-lib.h>

/* 480 MB */
#define MAX_SPANS 60000000

typedef struct {
  const EchBlocks *blocks;
  GArray *row;     /* of EchCost */
  guint8 *reached; /* by place */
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

static void add_from_matrix(EchSpans *spans, const EchBlocks *blocks, guint site, double radius) {
  for (guint block = 0; block < blocks->n_blocks; block++) {
    if (ech_blocks_underrate(blocks, site, block) > radius)
      continue;
    const double *distances = ech_blocks_measure(blocks, site, block, NULL);
    guint inside = 0;
    for (guint i = 0; i < ECH_BLOCK; i++)
      inside |= (guint)(distances[i] <= radius) << i;
    add_points(spans, blocks, block, inside);
  }
}

static void add_from_table(EchSpans *spans, const Finder *finder, guint site, double radius) {
  const EchBlocks *blocks = finder->blocks;
  ech_distances_within(blocks->table, site, radius, finder->row);
  const EchCost *row = (const EchCost *)finder->row->data;
  for (guint i = 0; i < finder->row->len; i++)
    finder->reached[row[i].to] = row[i].cost <= radius;
  for (guint point = 0; point < blocks->n_points; point++)
    if (finder->reached[blocks->places[point]])
      ech_spans_add(spans, point, point + 1);
  for (guint i = 0; i < finder->row->len; i++)
    finder->reached[row[i].to] = FALSE;
}

static void add_row(EchSpans *spans, const Finder *finder, guint site, double radius) {
  const EchBlocks *blocks = finder->blocks;
  if (!blocks->table)
    add_circle(spans, blocks, &blocks->sites[site], chord_of(blocks->space, radius));
  else if (blocks->matrix && !blocks->has_free_trips)
    add_from_matrix(spans, blocks, site, MIN(radius, G_MAXDOUBLE));
  else
    add_from_table(spans, finder, site, MIN(radius, G_MAXDOUBLE));
}

static void clear_reach(gpointer data) {
  EchSitingReach *reach = data;
  for (guint service = 0; service < G_N_ELEMENTS(reach->points_of); service++)
    ech_spans_clear(&reach->points_of[service]);
}

EchSitingReach *ech_siting_reach_new(const EchCandidates *candidates, const EchBlocks *blocks,
                                     const EchCoverageRules *radii, EchRun *run, GError **error) {
  g_autoptr(EchSitingReach) reach = g_atomic_rc_box_new0(EchSitingReach);
  g_autoptr(GArray) row = g_array_new(FALSE, FALSE, sizeof(EchCost));
  g_autofree guint8 *reached = g_new0(
      guint8, ech_places_get_count(ech_problem_get_places(blocks->problem, ECH_ROLE_DEMAND)));
  Finder finder = {blocks, row, reached};
  EchSpans *basic = &reach->points_of[0], *advanced = &reach->points_of[1];
  reach->n_services = radii->n_levels;
  ech_spans_init(basic, candidates->count);
  ech_spans_init(advanced, candidates->count);
  for (guint i = 0; i < candidates->count; i++) {
    const EchCandidate *candidate = &candidates->at[i];
    add_row(basic, &finder, candidate->site, candidate->level == 1 ? radii->r1 : radii->t1);
    if (candidate->level == 2)
      add_row(advanced, &finder, candidate->site, radii->r2);
    ech_spans_end_row(basic);
    ech_spans_end_row(advanced);
    if (basic->n_spans + advanced->n_spans > MAX_SPANS) {
      g_set_error(error, ECH_ERROR, ECH_ERROR_TOO_LARGE,
                  _("The sites reach too many scattered points to keep. Use fewer candidate sites, "
                    "or shorter radii."));
      return NULL;
    }
    if (run && g_cancellable_is_cancelled(ech_run_get_context(run)->cancellable))
      return NULL;
  }
  return g_steal_pointer(&reach);
}

EchSitingReach *ech_siting_reach_ref(const EchSitingReach *reach) {
  return g_atomic_rc_box_acquire((EchSitingReach *)reach);
}

void ech_siting_reach_unref(EchSitingReach *reach) {
  g_atomic_rc_box_release_full(reach, clear_reach);
}
