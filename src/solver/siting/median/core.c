#include "solver/siting/median/core.h"

/* As multiples of a point's trip to its second nearest. */
#define REACH 1.15
#define FALLBACK 1.6
/* Stranding a point costs no more than the trips of so many units, or floats could not tell the
 * trips apart beside it. */
#define STRANDING_UNITS 200
/* Members in a task. */
#define PART 64

typedef struct {
  EchMedianCore *core;
  EchRanges reaches[2];
  guint first_strips[2];
  double per_distance;
} Builder;

static void set_float(EchFloatBlock *blocks, guint point, double value) {
  blocks[point / ECH_BLOCK].of[point % ECH_BLOCK / 4][point % 4] = (float)value;
}

static double find_unit_cost(const Builder *self, const EchSitingState *plan) {
  const EchSitingModel *model = plan->model;
  double sum = 0;
  for (guint kind = 0; kind < 2; kind++)
    for (guint point = 0; model->aim.trip_shares[kind] > 0 && point < model->blocks->n_points;
         point++)
      sum += model->aim.trip_shares[kind] * model->blocks->weights[point] *
             MIN(plan->trips[kind].lengths.of_point[point], model->blocks->longest);
  return sum * self->per_distance / model->blocks->total /
         MAX(ech_count_most_units(model->candidates), 1);
}

static void lay_strips(Builder *self, const EchTrips *trips, guint kind) {
  EchMedianCore *core = self->core;
  const EchBlocks *blocks = core->model->blocks;
  EchRanges *reach = &self->reaches[kind];
  guint first = self->first_strips[kind] = core->n_strips;
  core->n_strips += blocks->n_blocks;
  *reach = ech_trips_find_second(trips);
  for (guint point = 0; point < blocks->n_blocks * ECH_BLOCK; point++) {
    double weight = core->model->aim.trip_shares[kind] * blocks->weights[point] / blocks->total;
    double fallback = MIN(FALLBACK * reach->of_point[point], trips->far) * self->per_distance;
    double stranded = FALLBACK + STRANDING_UNITS * core->unit_cost / (weight + G_MINDOUBLE);
    set_float(core->weights + first, point, weight);
    set_float(core->fallbacks + first, point, MIN(fallback, stranded));
    reach->of_point[point] *= REACH;
  }
  ech_ranges_update_all(reach, blocks);
}

static void fill_column(const Builder *self, EchMember *member, guint kind, guint *near) {
  const EchSitingModel *model = self->core->model;
  const EchRanges *reach = &self->reaches[kind];
  guint site = model->candidates->at[member->candidate].site;
  guint n_near = ech_blocks_find_near(model->blocks, site, reach, near);
  EchColumn column = {0, g_new(guint, n_near), g_new(EchFloatBlock, n_near)};
  double nearest = INFINITY;
  for (guint i = 0; i < n_near; i++) {
    double scratch[ECH_BLOCK], least = INFINITY;
    const double *distances = ech_blocks_measure(model->blocks, site, near[i], scratch);
    const double *reaches = reach->of_point + (gsize)near[i] * ECH_BLOCK;
    float rounded[ECH_BLOCK];
    gboolean serves_any = FALSE;
    for (guint point = 0; point < ECH_BLOCK; point++) {
      rounded[point] = (float)(distances[point] * self->per_distance);
      serves_any |= distances[point] < reaches[point];
      least = MIN(least, distances[point]);
    }
    guint strip = column.strips[column.count] = self->first_strips[kind] + near[i];
    memcpy(&column.distances[column.count], rounded, sizeof rounded);
    column.count += serves_any;
    for (guint point = 0; least < nearest; point++)
      if (distances[point] == least) {
        nearest = least;
        member->home = strip * ECH_BLOCK + point;
      }
  }
  member->columns[kind] = column;
}

static void fill_part(guint task, guint thread, gpointer data) {
  const Builder *self = data;
  const EchMedianCore *core = self->core;
  g_autofree guint *near = g_new(guint, core->model->blocks->n_blocks + 1);
  for (guint i = task * PART; i < MIN((task + 1) * PART, core->count); i++)
    for (guint kind = 0; kind < 2; kind++)
      if (ech_siting_takes_trips(core->model, core->members[i].candidate, kind))
        fill_column(self, &core->members[i], kind, near);
}

/* A site that is open has both its new candidates taken in, so that two can change places. */
static void list_members(EchMedianCore *core, const EchUnits *units, const guint8 *is_chosen) {
  const EchCandidates *candidates = core->model->candidates;
  g_autofree guint8 *is_open = g_new0(guint8, core->model->blocks->n_sites);
  g_autofree guint *lower = g_new0(guint, core->model->blocks->n_sites); /* counted from 1 */
  for (guint i = 0; i < candidates->count; i++)
    is_open[candidates->at[i].site] |= units[i] > 0;
  GArray *members = g_array_new(FALSE, FALSE, sizeof(EchMember));
  for (guint i = 0; i < candidates->count; i++)
    if (is_chosen[i] || is_open[candidates->at[i].site])
      g_array_append_vals(members, &(EchMember){i, candidates->at[i].group}, 1);
  core->count = members->len;
  core->members = (EchMember *)g_array_free(members, FALSE);
  for (guint i = 0; i < core->count; i++) {
    EchMember *member = &core->members[i];
    guint *at_site = &lower[candidates->at[member->candidate].site];
    member->twin = core->count;
    if (member->group == ECH_GROUP_NEW_1) {
      *at_site = i + 1;
    } else if (member->group == ECH_GROUP_NEW_2 && *at_site > 0) {
      member->twin = *at_site - 1;
      core->members[member->twin].twin = i;
    }
  }
}

EchMedianCore *ech_median_core_new(const EchSitingState *plan, const guint8 *is_chosen,
                                   EchPool *pool) {
  const EchSitingModel *model = plan->model;
  EchMedianCore *core = g_new(EchMedianCore, 1);
  *core =
      (EchMedianCore){model, .weights = g_new(EchFloatBlock, 2 * (gsize)model->blocks->n_blocks),
                      .fallbacks = g_new(EchFloatBlock, 2 * (gsize)model->blocks->n_blocks)};
  Builder builder = {core,
                     .per_distance = model->blocks->longest > 0 ? 1 / model->blocks->longest : 1};
  core->unit_cost = find_unit_cost(&builder, plan);
  list_members(core, plan->units, is_chosen);
  for (guint kind = 0; kind < 2; kind++)
    if (model->aim.trip_shares[kind] > 0)
      lay_strips(&builder, &plan->trips[kind], kind);
  ech_pool_run(pool, (core->count + PART - 1) / PART, fill_part, &builder);
  for (guint i = 0; i < core->count; i++)
    core->n_tiles += core->members[i].columns[0].count + core->members[i].columns[1].count;
  ech_ranges_clear(&builder.reaches[0]);
  ech_ranges_clear(&builder.reaches[1]);
  return core;
}

void ech_median_core_free(EchMedianCore *core) {
  for (guint i = 0; i < core->count; i++)
    for (guint kind = 0; kind < 2; kind++) {
      g_free(core->members[i].columns[kind].strips);
      g_free(core->members[i].columns[kind].distances);
    }
  g_free(core->members);
  g_free(core->weights);
  g_free(core->fallbacks);
  g_free(core);
}
