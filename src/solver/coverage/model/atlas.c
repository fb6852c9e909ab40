#include "solver/coverage/model/atlas.h"

#include "model/limits.h"
#include "model/rules.h"
#include "model/space/spatial-index.h"

#include <stdlib.h>
#include <string.h>

enum { SITES_PER_TASK = 2048 };

/* Within this share of all people, running totals are too rough to say that a town is too small. */
#define TOWN_DOUBT 1e-8

/* By bisection on the evaluator's own formula, so that the two agree on every point of the rim. */
static double find_limit(EchSpace space, double radius) {
  union {
    double square;
    guint64 bits;
  } within = {0}, beyond = {INFINITY}, middle;
  while (within.bits + 1 < beyond.bits) {
    middle.bits = within.bits + (beyond.bits - within.bits) / 2;
    *(ech_is_within(ech_distance_of_chord(space, middle.square), radius) ? &within : &beyond) =
        middle;
  }
  return within.square;
}

static guint *number_rows(const EchCoverCloud *cloud) {
  guint *numbers = g_new(guint, cloud->count + 1);
  for (guint i = 0; i < cloud->count; i++)
    numbers[cloud->origins[i]] = i;
  return numbers;
}

/* The evaluator will want its index before any plan is shown, so that is made meanwhile. */
static void order_places(guint task, guint thread, gpointer data) {
  EchCoverAtlas *atlas = data;
  const EchPlaces *demand = ech_problem_get_places(atlas->problem, ECH_ROLE_DEMAND);
  const EchPlaces *sites = ech_problem_get_places(atlas->problem, ECH_ROLE_SITES);
  if (task == 0)
    atlas->demand = ech_cover_cloud_new(demand, !atlas->table);
  else if (task == 1 && !atlas->table)
    ech_places_get_index(demand);
  else if (task == 2 && sites != demand)
    atlas->sites = ech_cover_cloud_new(sites, !atlas->table);
}

typedef struct {
  EchCoverAtlas *atlas;
  double least[ECH_COVER_LEVELS]; /* people in a site's town */
  double limit;                   /* of the town */
  double *totals;                 /* the people before each point; NULL if not to be used */
} Towns;

static double count_people_near(const Towns *towns, guint site, EchSpans *row) {
  ech_spans_empty(row);
  ech_cover_cloud_add_disc(towns->atlas->demand, &towns->atlas->sites->at[site], towns->limit, row);
  return ech_spans_sum_row(row, 0, towns->totals);
}

static gboolean has_room(const Towns *towns, guint site, guint level, double people) {
  const EchCoverAtlas *atlas = towns->atlas;
  double least = towns->least[level];
  if (least == 0)
    return TRUE;
  if (towns->totals && fabs(people - least) > TOWN_DOUBT * towns->totals[atlas->demand->count])
    return people > least;
  return ech_problem_count_room(atlas->problem, atlas->sites->origins[site], level + 1) > 0;
}

static void find_slots(guint task, guint thread, gpointer data) {
  const Towns *towns = data;
  EchCoverAtlas *atlas = towns->atlas;
  g_auto(EchSpans) row;
  ech_spans_init(&row, 1);
  guint end = MIN((task + 1) * SITES_PER_TASK, atlas->sites->count);
  for (guint index = task * SITES_PER_TASK; index < end; index++) {
    guint site = atlas->site_numbers[index];
    double people = towns->totals ? count_people_near(towns, site, &row) : NAN;
    for (guint level = 0; level < ECH_COVER_LEVELS; level++) {
      EchSlot slot = ech_problem_get_slot(atlas->problem, index, level + 1);
      gboolean barred = slot == ECH_SLOT_FREE && !has_room(towns, site, level, people);
      atlas->slots[level][site] = barred ? ECH_SLOT_BARRED : slot;
    }
  }
}

static void read_slots(EchCoverAtlas *atlas) {
  const EchProblem *problem = atlas->problem;
  Towns towns = {atlas};
  for (guint level = 0; level < ECH_COVER_LEVELS; level++) {
    atlas->slots[level] = g_new(guint8, atlas->sites->count + 1);
    if (level < atlas->n_levels)
      towns.least[level] = ech_problem_get_limit(problem, ECH_RULE_MIN_PEOPLE, level + 1);
  }
  if (towns.least[0] + towns.least[1] > 0 && !atlas->table) {
    towns.limit =
        find_limit(ech_problem_get_space(problem), ech_problem_get_rule(problem, ECH_RULE_NEAR, 0));
    towns.totals = g_new0(double, atlas->demand->count + 1);
    for (guint point = 0; point < atlas->demand->count; point++)
      towns.totals[point + 1] = towns.totals[point] + atlas->demand->weights[point];
  }
  ech_pool_run(atlas->pool, atlas->sites->count / SITES_PER_TASK + 1, find_slots, &towns);
  g_free(towns.totals);
}

EchCoverAtlas *ech_cover_atlas_new(const EchProblem *problem, EchPool *pool) {
  const EchCoverageRules *rules = ech_problem_get_coverage(problem);
  EchCoverAtlas *atlas = g_new(EchCoverAtlas, 1);
  *atlas = (EchCoverAtlas){
      .problem = problem,
      .pool = pool,
      .table = ech_problem_get_costs(problem) ? ech_distances_new(problem) : NULL,
      .wanted = {rules->p, rules->n_levels == 2 ? rules->q : 0},
      .n_levels = rules->n_levels,
      .radii = {{rules->r1}, {rules->t1, rules->r2}},
  };
  for (guint level = 0; level < atlas->n_levels; level++)
    for (guint service = 0; ech_cover_gives(level, service); service++)
      atlas->limits[level][service] =
          find_limit(ech_problem_get_space(problem), atlas->radii[level][service]);
  ech_pool_run(pool, 3, order_places, atlas);
  if (!atlas->sites)
    atlas->sites = ech_cover_cloud_ref(atlas->demand);
  atlas->point_numbers = atlas->table ? number_rows(atlas->demand) : NULL;
  atlas->site_numbers = number_rows(atlas->sites);
  read_slots(atlas);
  for (guint point = 0; point < atlas->demand->count; point++)
    atlas->people += atlas->demand->weights[point];
  return atlas;
}

void ech_cover_atlas_free(EchCoverAtlas *atlas) {
  g_clear_pointer(&atlas->table, ech_distances_free);
  ech_cover_cloud_unref(atlas->demand);
  ech_cover_cloud_unref(atlas->sites);
  g_free(atlas->point_numbers);
  g_free(atlas->site_numbers);
  for (guint level = 0; level < ECH_COVER_LEVELS; level++)
    g_free(atlas->slots[level]);
  g_free(atlas);
}

guint8 *ech_cover_atlas_serve(const EchCoverAtlas *atlas, const EchPlan *plan) {
  g_autoptr(EchPlan) existing = plan ? NULL : ech_plan_new();
  for (guint level = 0; existing && level < atlas->n_levels; level++)
    for (guint site = 0; site < atlas->sites->count; site++)
      if (atlas->slots[level][site] == ECH_SLOT_EXISTING)
        ech_plan_open(existing, atlas->sites->origins[site], level + 1);
  gsize size = atlas->demand->count + 1;
  guint8 *served = memset(g_malloc(size), atlas->n_levels == 1 ? 1 << ECH_ADVANCED : 0, size);
  g_autoptr(EchCoverProbe) probe = ech_cover_probe_new(atlas, atlas->demand);
  g_auto(EchSpans) row;
  ech_spans_init(&row, 1);
  guint count;
  const EchFacility *facilities = ech_plan_get_facilities(plan ? plan : existing, &count);
  for (guint i = 0; i < count; i++) {
    guint site = atlas->site_numbers[facilities[i].site], level = facilities[i].level - 1;
    for (guint service = 0; ech_cover_gives(level, service); service++) {
      ech_spans_empty(&row);
      ech_cover_probe_add_row(probe, site, level, service, &row);
      ECH_FOR_SPANS (span, &row, 0)
        for (gsize point = span->begin, end = span->end; point < end; point++)
          served[point] |= 1U << service;
    }
  }
  return served;
}

double ech_cover_atlas_weigh(const EchCoverAtlas *atlas, const EchPlan *plan) {
  g_autofree guint8 *served = ech_cover_atlas_serve(atlas, plan);
  double people = 0;
  for (guint point = 0; point < atlas->demand->count; point++)
    people += served[point] == ECH_COVER_SERVED ? atlas->demand->weights[point] : 0;
  return people;
}

struct EchCoverProbe {
  const EchCoverAtlas *atlas;
  const EchCoverCloud *points;
  /* For a cost table. */
  GArray *found, *edges;
  guint8 *marks; /* by point + 1 */
};

EchCoverProbe *ech_cover_probe_new(const EchCoverAtlas *atlas, const EchCoverCloud *points) {
  EchCoverProbe *probe = g_new(EchCoverProbe, 1);
  *probe = (EchCoverProbe){atlas, points, g_array_new(FALSE, FALSE, sizeof(EchCost)),
                           g_array_new(FALSE, FALSE, sizeof(guint)),
                           atlas->table ? g_new0(guint8, points->count + 2) : NULL};
  return probe;
}

void ech_cover_probe_free(EchCoverProbe *probe) {
  g_array_unref(probe->found);
  g_array_unref(probe->edges);
  g_free(probe->marks);
  g_free(probe);
}

static int compare_edges(const void *left, const void *right) {
  guint a = *(const guint *)left, b = *(const guint *)right;
  return (a > b) - (a < b);
}

/* Only the edges of the spans are sorted, not the points within them. */
static void add_row_of_table(EchCoverProbe *probe, guint site, double radius, EchSpans *rows) {
  const EchCoverAtlas *atlas = probe->atlas;
  ech_distances_within(atlas->table, atlas->sites->origins[site], radius, probe->found);
  guint count = probe->found->len, n_edges = 0;
  EchCost *found = (EchCost *)probe->found->data;
  guint *edges = (guint *)g_array_set_size(probe->edges, 2 * count + 2)->data;
  guint8 *marks = probe->marks + 1;
  for (guint i = 0; i < count; i++) {
    found[i].to = atlas->point_numbers[found[i].to];
    marks[found[i].to] = TRUE;
  }
  for (guint i = 0; i < count; i++) {
    const guint8 *here = marks + found[i].to;
    edges[n_edges] = found[i].to;
    n_edges += !here[-1];
    edges[n_edges] = found[i].to + 1;
    n_edges += !here[1];
  }
  for (guint i = 0; i < count; i++)
    marks[found[i].to] = FALSE;
  qsort(edges, n_edges, sizeof *edges, compare_edges);
  for (guint i = 0; i < n_edges; i += 2)
    ech_spans_add(rows, edges[i], edges[i + 1]);
  ech_spans_end_row(rows);
}

void ech_cover_probe_add_row(EchCoverProbe *probe, guint site, guint level, guint service,
                             EchSpans *rows) {
  const EchCoverAtlas *atlas = probe->atlas;
  if (!ech_cover_gives(level, service))
    ech_spans_end_row(rows);
  else if (atlas->table)
    add_row_of_table(probe, site, atlas->radii[level][service], rows);
  else
    ech_cover_cloud_add_disc(probe->points, &atlas->sites->at[site], atlas->limits[level][service],
                             rows);
}
