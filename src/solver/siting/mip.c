/* The textbook mixed-integer model of every goal and limit. Names count from 1, in the order of the
 * tables; docs/development/siting-solver.md lists them. */

#include "model/goals.h"
#include "model/limits.h"
#include "model/rules.h"
#include "solver/choice/columns.h"
#include "solver/siting/algorithms.h"

/* A further unit that adds less than this share of a point's weight gets no column. */
#define LEAST_BACKUP 1e-12

typedef struct {
  const EchSitingInstance *instance;
  const EchCandidates *candidates;
  const EchUnits *room;
  EchDistances *distances;
  EchMip *mip;
  double
      *to_point; /* by candidate: its distance to the point at hand; INFINITY if it cannot open */
  guint64 n_terms;
} Builder;

static void add_term(Builder *self, guint column, double coefficient) {
  ech_mip_add_term(self->mip, column, coefficient);
  self->n_terms++;
}

static guint get_room(const Builder *self, guint candidate) {
  return self->room ? self->room[candidate] : self->candidates->at[candidate].room;
}

/* A column for each candidate of at least this level that the point can reach: it goes there.
 * Returns the first column. */
static guint add_assignments(Builder *self, guint number, guint least_level,
                             double cost_per_distance) {
  guint first = ech_mip_get_n_columns(self->mip);
  for (guint i = 0; i < self->candidates->count; i++) {
    if (self->candidates->at[i].level < least_level || isinf(self->to_point[i]))
      continue;
    add_term(self,
             ech_mip_add_column(self->mip, cost_per_distance * self->to_point[i], 0, 1, FALSE,
                                "%c_%u_%u", least_level == 1 ? 'b' : 'a', number, i + 1),
             1);
    add_term(self, i, -1);
    ech_mip_end_row(self->mip, ECH_AT_MOST, 0);
  }
  for (guint column = first; column < ech_mip_get_n_columns(self->mip); column++)
    add_term(self, column, 1);
  return first;
}

static void add_trips(Builder *self, guint number, double weight) {
  for (guint kind = 0; kind < 2; kind++) {
    double share = self->instance->model->aim.trip_shares[kind];
    if (share > 0) {
      add_assignments(self, number, kind + 1, share * weight);
      ech_mip_end_row(self->mip, ECH_EXACTLY, 1);
    }
  }
}

/* Returns the column that says whether the promise is kept to the point. */
static guint add_promise(Builder *self, guint number, guint radius) {
  const EchCoverageRules *rules = ech_problem_get_coverage(self->instance->problem);
  guint kept = ech_mip_add_column(self->mip, 0, 0, 1, TRUE, "z_%u", number);
  for (guint level = 1; level <= rules->n_levels; level++) {
    guint column = add_assignments(self, number, level, 0);
    add_term(self, kept, -1);
    ech_mip_end_row(self->mip, ECH_EXACTLY, 0);
    for (guint i = 0; i < self->candidates->count; i++) {
      guint own = self->candidates->at[i].level;
      if (own >= level && isfinite(self->to_point[i]))
        add_term(self, column++,
                 self->to_point[i] *
                     (own == 1 ? 1 : rules->r1 / (level == 1 ? rules->t1 : rules->r2)));
    }
    add_term(self, radius, -1);
    ech_mip_end_row(self->mip, ECH_AT_MOST, 0);
  }
  return kept;
}

/* Ends a row that says: no more than the units in reach. Returns how many there can be. */
static guint limit_to_service(const Builder *self, guint service, Builder *adding) {
  const EchCoverageRules *rules = ech_problem_get_coverage(self->instance->problem);
  guint most = 0;
  for (guint i = 0; i < self->candidates->count; i++) {
    guint level = self->candidates->at[i].level;
    if (level <= service || isinf(self->to_point[i]) ||
        !ech_is_within(self->to_point[i], service      ? rules->r2
                                          : level == 1 ? rules->r1
                                                       : rules->t1))
      continue;
    most += get_room(self, i);
    if (adding)
      add_term(adding, i, -1);
  }
  if (adding)
    ech_mip_end_row(self->mip, ECH_AT_MOST, 0);
  return most;
}

/* Returns the column that says whether the point is covered. */
static guint add_cover(Builder *self, guint number, double weight) {
  const EchSitingAim *aim = &self->instance->model->aim;
  double value = aim->values_cover ? weight * (1 - aim->busy) : 0;
  guint covered = ech_mip_add_column(self->mip, value, 0, 1, FALSE, "z_%u", number);
  guint most = ech_group_size(self->candidates, ECH_GROUP_FIXED);
  for (EchGroup group = 0; group < ECH_N_GROUPS; group++)
    most += self->candidates->counts.most[group];
  most = MIN(most, limit_to_service(self, 0, NULL));
  for (guint unit = 2; unit <= most && (value *= aim->busy) > LEAST_BACKUP * weight; unit++) {
    add_term(self, ech_mip_add_column(self->mip, value, 0, 1, FALSE, "z_%u_%u", number, unit), 1);
    add_term(self, covered, -1);
    ech_mip_end_row(self->mip, ECH_AT_MOST, 0);
  }
  for (guint column = covered; column < ech_mip_get_n_columns(self->mip); column++)
    add_term(self, column, 1);
  limit_to_service(self, 0, self);
  if (ech_problem_get_n_levels(self->instance->problem) == 2) {
    add_term(self, covered, 1);
    limit_to_service(self, 1, self);
  }
  return covered;
}

static void add_floor(Builder *self, const guint *covered, guint begin, guint end, double percent) {
  const double *weights = self->instance->blocks->weights;
  double total = 0;
  for (guint point = begin; point < end; point++) {
    add_term(self, covered[point], percent < 100 ? weights[point] : 1);
    total += percent < 100 ? weights[point] : 1;
  }
  ech_mip_end_row(self->mip, ECH_AT_LEAST, total * percent / 100);
}

static void add_floors(Builder *self, const guint *covered) {
  const EchBlocks *blocks = self->instance->blocks;
  const EchProblem *problem = self->instance->problem;
  for (guint zone = 0; zone < blocks->n_zones; zone++)
    add_floor(self, covered, blocks->zone_starts[zone], blocks->zone_starts[zone + 1],
              ech_problem_get_limit(problem, ECH_RULE_ZONE_FLOOR, 0));
  double overall = MAX(ech_problem_get_limit(problem, ECH_RULE_MIN_COVER, 0),
                       ech_problem_get_limit(problem, ECH_RULE_SHARE, 0));
  if (overall > 0)
    add_floor(self, covered, 0, blocks->n_points, overall);
}

static gboolean is_plainly_too_large(const Builder *self) {
  double n_open = 0;
  for (guint i = 0; i < self->candidates->count; i++)
    n_open += get_room(self, i) > 0;
  return !ech_goal_of(self->instance->problem)->has_fixed_reach && !self->instance->blocks->table &&
         3 * n_open * self->instance->blocks->n_points > ECH_MIP_MAX_TERMS;
}

EchMip *ech_siting_make_mip(const EchSitingInstance *instance, const EchUnits *room,
                            GError **error) {
  const EchBlocks *blocks = instance->blocks;
  const EchSitingModel *model = instance->model;
  g_autoptr(EchMip) mip = ech_mip_new(ech_problem_maximises(instance->problem));
  g_autoptr(EchDistances) distances = ech_distances_new(instance->problem);
  g_autofree double *to_point = g_new(double, instance->candidates->count + 1);
  g_autofree guint *covered = g_new(guint, blocks->n_points + 1);
  Builder self = {instance, instance->candidates, room, distances, mip, to_point};
  ech_columns_add(mip, instance->candidates, room);
  guint radius = model ? 0 : ech_mip_add_column(mip, 1, 0, blocks->longest, FALSE, "radius");
  gboolean too_large = is_plainly_too_large(&self);
  for (guint point = 0; point < blocks->n_points && !too_large; point++) {
    guint place = blocks->places[point];
    for (guint i = 0; i < self.candidates->count; i++)
      to_point[i] =
          get_room(&self, i) > 0
              ? ech_distances_get(distances, self.candidates->at[i].site, ECH_ROLE_DEMAND, place)
              : INFINITY;
    if (!model)
      covered[point] = add_promise(&self, place + 1, radius);
    else if (model->reach)
      covered[point] = add_cover(&self, place + 1, blocks->weights[point]);
    if (model && !ech_blocks_leaves_out(blocks, point))
      add_trips(&self, place + 1, blocks->weights[point]);
    too_large = self.n_terms > ECH_MIP_MAX_TERMS;
  }
  if (too_large) {
    ech_columns_refuse_size(error);
    return NULL;
  }
  add_floors(&self, covered);
  return g_steal_pointer(&mip);
}
