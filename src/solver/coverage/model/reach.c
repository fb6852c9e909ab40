#include "solver/coverage/model/reach.h"

#include "base/errors.h"
#include "model/limits.h"
#include "model/space/distances.h"
#include "solver/hilbert.h"

#include <glib/gi18n-lib.h>
#include <stdlib.h>

enum { SITES_PER_TASK = 32, N_SAMPLES = 64 };

/* The three circles round a site, from the smallest: R1, T1 and R2. */
enum { RING_LEVEL_ONE, RING_INNER, RING_OUTER, N_RINGS };

typedef struct {
  GArray *found, *edges;
  guint8 *depths; /* by point + 1: the number of rings that hold it */
} Scratch;

typedef struct {
  const EchProblem *problem;
  EchRun *run;
  EchDistances *distances;
  double radii[N_RINGS];
  guint n_levels, n_points, n_places;
  guint *place_order, *point_ranks;
  const gboolean *usable; /* by place and level */
  Scratch *scratch;       /* by thread */
  EchSpans *batches;      /* by task: a row for each ring of each of its places */
} Builder;

typedef struct {
  guint64 key;
  guint index;
} Keyed;

static int compare_keyed(const void *left, const void *right) {
  const Keyed *a = left, *b = right;
  if (a->key != b->key)
    return a->key < b->key ? -1 : 1;
  return (a->index > b->index) - (a->index < b->index);
}

static int compare_edges(const void *left, const void *right) {
  guint a = *(const guint *)left, b = *(const guint *)right;
  return (a > b) - (a < b);
}

/* The places along a Hilbert curve, or in the table's order when they have no positions. */
static guint *order_places(const EchPlaces *places) {
  guint count = ech_places_get_count(places);
  EchBox box = {0};
  gboolean placed = ech_places_bounds(places, &box);
  g_autofree Keyed *keyed = g_new(Keyed, count + 1);
  for (guint i = 0; i < count; i++)
    keyed[i] = (Keyed){placed ? ech_hilbert_position(ech_places_get(places, i)->at, &box) : 0, i};
  qsort(keyed, count, sizeof *keyed, compare_keyed);
  guint *order = g_new(guint, count + 1);
  for (guint i = 0; i < count; i++)
    order[i] = keyed[i].index;
  return order;
}

static gboolean *find_usable_slots(const EchProblem *problem, guint n_places, guint n_levels) {
  gboolean *usable = g_new0(gboolean, (gsize)ECH_COVER_LEVELS * n_places + 1);
  for (guint place = 0; place < n_places; place++)
    for (guint level = 1; level <= n_levels; level++)
      usable[ECH_COVER_LEVELS * place + level - 1] =
          ech_problem_get_slot(problem, place, level) == ECH_SLOT_EXISTING ||
          ech_problem_count_room(problem, place, level) > 0;
  return usable;
}

static gboolean may_hold(const Builder *self, guint place, guint level) {
  return self->usable[ECH_COVER_LEVELS * place + level - 1];
}

/* Only the edges of the spans are sorted, not the points within them. */
static void add_ring(Scratch *scratch, guint ring, EchSpans *rows) {
  const EchCost *found = (const EchCost *)scratch->found->data;
  const guint8 *depths = scratch->depths + 1;
  guint depth = N_RINGS - ring, n_edges = 0;
  g_array_set_size(scratch->edges, 2 * scratch->found->len + 2);
  guint *edges = (guint *)scratch->edges->data;
  for (guint i = 0; i < scratch->found->len; i++) {
    const guint8 *here = depths + found[i].to;
    if (here[0] < depth)
      continue;
    edges[n_edges] = found[i].to;
    n_edges += here[-1] < depth;
    edges[n_edges] = found[i].to + 1;
    n_edges += here[1] < depth;
  }
  qsort(edges, n_edges, sizeof *edges, compare_edges);
  for (guint i = 0; i < n_edges; i += 2)
    ech_spans_add(rows, edges[i], edges[i + 1]);
}

/* Adds a row for each ring, and returns the number of points in reach. */
static guint add_place(const Builder *self, Scratch *scratch, guint place, EchSpans *rows) {
  gboolean holds[] = {may_hold(self, place, 1), may_hold(self, place, 2)};
  g_array_set_size(scratch->found, 0);
  if (holds[0] || holds[1])
    ech_distances_within(self->distances, place,
                         self->radii[holds[1] ? RING_OUTER : RING_LEVEL_ONE], scratch->found);
  EchCost *found = (EchCost *)scratch->found->data;
  for (guint i = 0; i < scratch->found->len; i++) {
    found[i].to = self->point_ranks[found[i].to];
    scratch->depths[found[i].to + 1] = 1 + ech_is_within(found[i].cost, self->radii[RING_INNER]) +
                                       ech_is_within(found[i].cost, self->radii[RING_LEVEL_ONE]);
  }
  for (guint ring = 0; ring < N_RINGS; ring++) {
    if (holds[ring != RING_LEVEL_ONE])
      add_ring(scratch, ring, rows);
    ech_spans_end_row(rows);
  }
  for (guint i = 0; i < scratch->found->len; i++)
    scratch->depths[found[i].to + 1] = 0;
  return scratch->found->len;
}

static void build_batch(guint task, guint thread, gpointer data) {
  Builder *self = data;
  guint end = MIN((task + 1) * SITES_PER_TASK, self->n_places);
  ech_spans_init(&self->batches[task], SITES_PER_TASK * N_RINGS);
  for (guint i = task * SITES_PER_TASK; i < end && !ech_cover_is_interrupted(self->run); i++)
    add_place(self, &self->scratch[thread], self->place_order[i], &self->batches[task]);
}

static gboolean check_size(const Builder *self, GError **error) {
  if ((double)self->n_places * self->n_points <= ECH_COVER_MAX_SPANS / 2.0)
    return TRUE;
  EchSpans rows;
  ech_spans_init(&rows, N_SAMPLES * N_RINGS);
  double share = (double)self->n_places / N_SAMPLES, pairs = 0;
  gboolean fits = TRUE;
  for (guint i = 0; i < N_SAMPLES && fits && !ech_cover_is_interrupted(self->run); i++) {
    pairs += share * add_place(self, self->scratch, self->place_order[(guint)(i * share)], &rows);
    fits = pairs <= ECH_COVER_MAX_PAIRS && share * rows.n_spans <= ECH_COVER_MAX_SPANS;
  }
  ech_spans_clear(&rows);
  if (fits)
    return TRUE;
  if (pairs > ECH_COVER_MAX_PAIRS)
    return ech_fail(
        error, ECH_ERROR_TOO_LARGE,
        _("This case is too large: more than %d million pairs of a site and a demand point "
          "are within reach. Use fewer sites or shorter distances."),
        ECH_COVER_MAX_PAIRS / 1000000);
  return ech_fail(error, ECH_ERROR_TOO_LARGE,
                  _("This case is too large: the demand points within reach of the sites make more "
                    "than %d million separate runs of neighbours. Use fewer sites or demand "
                    "points, or shorter distances."),
                  ECH_COVER_MAX_SPANS / 1000000);
}

static void copy_ring(const Builder *self, guint position, guint ring, EchSpans *to) {
  const EchSpans *batch = &self->batches[position / SITES_PER_TASK];
  ECH_FOR_SPANS (span, batch, position % SITES_PER_TASK * N_RINGS + ring)
    ech_spans_add(to, span->begin, span->end);
}

static EchCoverModel *assemble(const Builder *self, EchFacility **facilities) {
  guint max_sites = self->n_places * self->n_levels;
  EchCoverModel *model = ech_cover_model_new(self->n_points, max_sites, max_sites);
  *facilities = g_new(EchFacility, max_sites + 1);
  for (guint level = 1; level <= ECH_COVER_LEVELS; level++) {
    for (guint i = 0; i < self->n_places; i++) {
      if (!may_hold(self, self->place_order[i], level))
        continue;
      copy_ring(self, i, level == 1 ? RING_LEVEL_ONE : RING_INNER, &model->points_of[ECH_BASIC]);
      if (level == 2)
        copy_ring(self, i, RING_OUTER, &model->points_of[ECH_ADVANCED]);
      ech_spans_end_row(&model->points_of[ECH_BASIC]);
      ech_spans_end_row(&model->points_of[ECH_ADVANCED]);
      (*facilities)[model->n_sites] = (EchFacility){self->place_order[i], level};
      model->genes[model->n_sites] = model->n_sites;
      model->n_sites++;
    }
    model->first[level] = model->n_sites;
  }
  for (guint point = 0; self->n_levels == 1 && point < self->n_points; point++)
    model->needs[ECH_ADVANCED][point] = ECH_NEED_MET;
  return model;
}

static EchCoverModel *build(Builder *self, EchPool *pool, EchFacility **facilities) {
  guint n_tasks = (self->n_places + SITES_PER_TASK - 1) / SITES_PER_TASK;
  g_autofree EchSpans *batches = g_new0(EchSpans, n_tasks + 1);
  self->batches = batches;
  ech_pool_run(pool, n_tasks, build_batch, self);
  EchCoverModel *model = ech_cover_is_interrupted(self->run) ? NULL : assemble(self, facilities);
  for (guint task = 0; task < n_tasks; task++)
    ech_spans_clear(&batches[task]);
  if (model)
    ech_cover_model_index(model);
  return model;
}

EchCoverModel *ech_cover_find_reach(const EchProblem *problem, EchRun *run,
                                    EchFacility **facilities, guint **demand, GError **error) {
  const EchCoverageRules *rules = ech_problem_get_coverage(problem);
  const EchPlaces *points = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  const EchPlaces *places = ech_problem_get_places(problem, ECH_ROLE_SITES);
  guint n_points = ech_places_get_count(points);
  *demand = order_places(points);
  g_autofree guint *place_order = order_places(places);
  g_autofree guint *point_ranks = g_new(guint, n_points + 1);
  for (guint rank = 0; rank < n_points; rank++)
    point_ranks[(*demand)[rank]] = rank;

  g_autoptr(EchPool) own_pool = run ? NULL : ech_pool_new(0);
  EchPool *pool = run ? ech_run_get_pool(run) : own_pool;
  guint n_threads = ech_pool_get_n_threads(pool);
  g_autofree Scratch *scratch = g_new(Scratch, n_threads);
  for (guint i = 0; i < n_threads; i++)
    scratch[i] = (Scratch){g_array_new(FALSE, FALSE, sizeof(EchCost)),
                           g_array_new(FALSE, FALSE, sizeof(guint)), g_new0(guint8, n_points + 2)};

  g_autoptr(EchDistances) distances = ech_distances_new(problem);
  g_autofree gboolean *usable =
      find_usable_slots(problem, ech_places_get_count(places), rules->n_levels);
  Builder self = {.problem = problem,
                  .run = run,
                  .distances = distances,
                  .radii = {rules->r1, rules->n_levels == 1 ? rules->r1 : rules->t1, rules->r2},
                  .n_levels = rules->n_levels,
                  .n_points = n_points,
                  .n_places = ech_places_get_count(places),
                  .place_order = place_order,
                  .point_ranks = point_ranks,
                  .usable = usable,
                  .scratch = scratch};
  EchCoverModel *model = check_size(&self, error) ? build(&self, pool, facilities) : NULL;
  for (guint i = 0; i < n_threads; i++) {
    g_array_unref(scratch[i].found);
    g_array_unref(scratch[i].edges);
    g_free(scratch[i].depths);
  }
  return model;
}
