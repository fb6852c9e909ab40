#include "solver/siting/model/thinning.h"

/* A number of runs within this ratio of the wanted one will do. */
#define NEAR_ENOUGH 1.15
#define MOST_TRIALS 12

typedef struct {
  const EchVector *vectors;
  const double *weights; /* NULL when each weighs 1 */
  guint count;
  gboolean evenly;
} Sequence;

static double weigh(const Sequence *self, guint index) {
  return self->weights ? self->weights[index] : 1;
}

/* A run ends before its squared width, times its weight unless `evenly`, passes the limit. */
static guint find_end(const Sequence *self, guint first, double limit) {
  double weight = weigh(self, first), width = 0;
  guint end = first + 1;
  for (; end < self->count; end++) {
    double square = ech_chord_squared(&self->vectors[first], &self->vectors[end]);
    width = MAX(width, square);
    weight += weigh(self, end);
    if (width * (self->evenly ? 1 : weight) > limit)
      break;
  }
  return end;
}

/* On a plane, the number of runs falls as a known power of the limit. */
static double choose_limit(const Sequence *self, guint wanted) {
  double total = 0, radius = ech_ball_around(self->vectors, self->count).radius;
  for (guint i = 0; i < self->count; i++)
    total += weigh(self, i);
  double limit = radius * radius / wanted * (self->evenly ? 1 : total / wanted);
  for (guint trial = 0; trial < MOST_TRIALS; trial++) {
    double excess = 0;
    for (guint first = 0; first < self->count; first = find_end(self, first, limit))
      excess += 1.0 / wanted;
    if (excess < NEAR_ENOUGH && excess > 1 / NEAR_ENOUGH)
      break;
    limit *= self->evenly ? excess : excess * excess;
  }
  return limit;
}

static EchCost represent(const Sequence *self, guint first, guint end) {
  EchCost run = {first};
  EchVector middle = self->vectors[first];
  for (guint i = first; i < end; i++) {
    run.cost += weigh(self, i);
    double pull = self->evenly ? 1.0 / (i - first + 1) : weigh(self, i) / run.cost;
    for (guint axis = 0; axis < 3; axis++)
      middle.axis[axis] += pull * (self->vectors[i].axis[axis] - middle.axis[axis]);
  }
  double least = INFINITY;
  for (guint i = first; i < end; i++) {
    double square = ech_chord_squared(&middle, &self->vectors[i]);
    run.to = square < least ? i : run.to;
    least = MIN(least, square);
  }
  return run;
}

static GArray *cut_into_runs(const Sequence *self, double limit) {
  GArray *runs = g_array_new(FALSE, FALSE, sizeof(EchCost));
  for (guint first = 0, end; first < self->count; first = end) {
    end = find_end(self, first, limit);
    EchCost run = represent(self, first, end);
    g_array_append_val(runs, run);
  }
  return runs;
}

static EchVector *locate_points(const EchBlocks *blocks) {
  EchVector *vectors = g_new(EchVector, blocks->n_points);
  for (guint point = 0; point < blocks->n_points; point++)
    vectors[point] = ech_blocks_locate(blocks, point);
  return vectors;
}

GArray *ech_thin_points_within(const EchBlocks *blocks, double width) {
  g_autofree EchVector *vectors = locate_points(blocks);
  return cut_into_runs(&(Sequence){vectors, blocks->weights, blocks->n_points, TRUE},
                       width * width);
}

GArray *ech_thin_points(const EchBlocks *blocks, guint wanted, gboolean evenly) {
  g_autofree EchVector *vectors = locate_points(blocks);
  Sequence points = {vectors, blocks->weights, blocks->n_points, evenly};
  return cut_into_runs(&points, choose_limit(&points, wanted));
}

void ech_thin_candidates(const EchCandidates *candidates, const EchBlocks *blocks, guint wanted,
                         gboolean evenly, guint8 *is_kept) {
  for (EchGroup group = 0; group < ECH_N_GROUPS; group++) {
    guint first = candidates->first[group], size = ech_group_size(candidates, group);
    if (size <= wanted) {
      memset(is_kept + first, TRUE, size);
      continue;
    }
    g_autofree EchVector *vectors = g_new(EchVector, size);
    for (guint i = 0; i < size; i++)
      vectors[i] = blocks->sites[candidates->at[first + i].site];
    Sequence members = {vectors, NULL, size, evenly};
    g_autoptr(GArray) runs = cut_into_runs(&members, choose_limit(&members, wanted));
    for (guint i = 0; i < runs->len; i++)
      is_kept[first + g_array_index(runs, EchCost, i).to] = TRUE;
  }
}

EchCandidates *ech_candidates_new_part(const EchCandidates *whole, const guint8 *is_kept) {
  EchCandidates *self = g_memdup2(whole, sizeof *whole);
  GArray *kept = g_array_new(FALSE, FALSE, sizeof(EchCandidate));
  self->n_bits = 0;
  for (EchGroup group = 0; group <= ECH_GROUP_FIXED; group++) {
    gboolean is_fixed = group == ECH_GROUP_FIXED;
    gint64 lacking = is_fixed ? ech_group_size(whole, group) : whole->counts.most[group];
    for (guint i = whole->first[group]; i < whole->first[group + 1]; i++)
      lacking -= is_kept[i];
    for (guint i = whole->first[group]; i < whole->first[group + 1]; i++)
      if (is_kept[i] || lacking-- > 0) {
        g_array_append_val(kept, whole->at[i]);
        self->n_bits += is_fixed ? 0 : whole->at[i].room;
      }
    self->first[group + 1] = kept->len;
  }
  self->count = kept->len;
  self->at = (EchCandidate *)g_array_free(kept, FALSE);
  return self;
}
