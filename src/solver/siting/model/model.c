#include "solver/siting/model/model.h"

#include "model/limits.h"

/* Past this ratio, a stranded point would cost the sums their precision. */
#define MAX_FAR_RATIO 1e6

static void add_floor(EchSitingModel *self, guint begin, guint end, double percent) {
  EchFloor *floor = &self->floors[self->n_floors++];
  *floor = (EchFloor){begin, end};
  for (guint point = begin; point < end; point++)
    floor->total += self->weights[point];
  /* A little inside the evaluator's tolerance, as sums here are taken in another order. */
  floor->spare =
      MAX(ech_people_to_spare(floor->total, percent) - floor->total * ECH_LIMIT_TOLERANCE / 4, 0);
}

static void lay_floors(EchSitingModel *self) {
  const EchBlocks *blocks = self->blocks;
  self->n_zone_floors = self->aim.zone_floor > 0 ? blocks->n_zones : 0;
  self->floors = g_new(EchFloor, self->n_zone_floors + 1);
  self->zone_of = g_new(guint, blocks->n_points + 1);
  for (guint point = 0; point <= blocks->n_points; point++)
    self->zone_of[point] = self->n_zone_floors;
  for (guint zone = 0; zone < self->n_zone_floors; zone++) {
    add_floor(self, blocks->zone_starts[zone], blocks->zone_starts[zone + 1], self->aim.zone_floor);
    for (guint point = blocks->zone_starts[zone]; point < blocks->zone_starts[zone + 1]; point++)
      self->zone_of[point] = zone;
  }
  if (self->aim.min_cover > 0)
    add_floor(self, 0, blocks->n_points, self->aim.min_cover);
}

/* So far that stranding the lightest point costs more than any plan that strands none. */
static double choose_far(const EchSitingModel *self) {
  const EchBlocks *blocks = self->blocks;
  const double *shares = self->aim.trip_shares;
  double lightest = blocks->total;
  for (guint point = 0; point < blocks->n_points; point++)
    lightest = MIN(lightest, blocks->weights[point]);
  double share = MIN(shares[0] > 0 ? shares[0] : 1, shares[1] > 0 ? shares[1] : 1);
  double ratio = self->aim.may_strand || lightest == 0
                     ? 1
                     : (blocks->table ? blocks->total / lightest : 1) / share;
  return 2 * (blocks->longest > 0 ? blocks->longest : 1) * MIN(ratio, MAX_FAR_RATIO);
}

EchSitingModel *ech_siting_model_new(const EchCandidates *candidates, const EchBlocks *blocks,
                                     const EchSitingAim *aim, const EchSitingReach *reach) {
  EchSitingModel *self = g_atomic_rc_box_new0(EchSitingModel);
  *self = (EchSitingModel){candidates, blocks, *aim, reach ? ech_siting_reach_ref(reach) : NULL};
  self->weights = g_new0(double, (gsize)blocks->n_blocks *ECH_BLOCK);
  gboolean whole = TRUE;
  for (guint point = 0; point < blocks->n_points; point++) {
    self->total += self->weights[point] = aim->counts_points ? 1 : blocks->weights[point];
    whole &= self->weights[point] == floor(self->weights[point]);
  }
  lay_floors(self);
  self->least_cost = aim->values_cover ? -self->total : 0;
  if (ech_siting_has_trips(self)) {
    self->far = choose_far(self);
    self->greatest_cost = blocks->total * (aim->may_strand ? self->far : blocks->longest);
  } else if (whole && aim->busy == 0 && self->total < 0x1p40) {
    self->granularity = 1;
  }
  return self;
}

EchSitingModel *ech_siting_model_ref(const EchSitingModel *model) {
  return g_atomic_rc_box_acquire((EchSitingModel *)model);
}

static void clear_model(gpointer data) {
  EchSitingModel *model = data;
  g_clear_pointer(&model->reach, ech_siting_reach_unref);
  g_free(model->weights);
  g_free(model->floors);
  g_free(model->zone_of);
}

void ech_siting_model_unref(EchSitingModel *model) {
  g_atomic_rc_box_release_full(model, clear_model);
}

guint ech_count_most_units(const EchCandidates *candidates) {
  guint count = ech_group_size(candidates, ECH_GROUP_FIXED);
  for (EchGroup group = 0; group < ECH_N_GROUPS; group++)
    count += candidates->counts.most[group];
  return count;
}

GArray *ech_list_scattered(const EchCandidates *candidates, const EchUnits *units) {
  g_autoptr(GArray) in_order = g_array_new(FALSE, FALSE, sizeof(guint));
  for (guint i = 0; i < candidates->count; i++)
    for (guint unit = 0; unit < units[i]; unit++)
      g_array_append_val(in_order, i);
  GArray *scattered = g_array_sized_new(FALSE, FALSE, sizeof(guint), in_order->len);
  for (guint stride = 1U << g_bit_storage(in_order->len); stride > 0; stride /= 2)
    for (guint i = stride - 1; i < in_order->len; i += 2 * stride)
      g_array_append_val(scattered, g_array_index(in_order, guint, i));
  return scattered;
}
