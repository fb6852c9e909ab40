/* Where facilities are full, many plans cover as many. A descent then shortens everybody's trip to
 * the nearest facility, with the cover held. That brings facilities into towns, and spreads them.
 */
#include "base/numbers.h"
#include "model/capacity.h"
#include "solver/capacity/algorithms.h"

/* In about nanoseconds. */
#define MOST_WORK 4e8
#define MOST_ROUNDS 4
/* For one facility in one round. */
#define MOST_TRIALS 6
#define MOST_FAR_SITES 12
/* A move must save this many times what the facility saves where it is. */
#define LEAST_RATIO 1.001
/* A place with nothing in reach counts as so many radii away. */
#define OUT_OF_REACH 2

/* A point's two shortest trips for a service. */
typedef struct {
  double first, second;
  guint nearest;
} Trips;

typedef struct {
  const EchCapacityModel *model;
  EchCapacityState *state;
  Trips *trips;                /* by service, then point */
  GArray *far_sites, *options; /* items whose gain is the trips saved */
} Mover;

static const EchIndexList *get_reach(const Mover *self, guint service, guint candidate) {
  const EchIndexList *reach =
      ech_look_up_reach(self->model, service, candidate, &self->state->market.spare);
  self->state->market.work += (guint64)reach->count * ech_point_distance_work(self->model->points);
  return reach;
}

static void measure_trips(Mover *self) {
  const EchCapacityModel *model = self->model;
  guint n_points = model->points->count;
  for (guint service = 0; service < model->n_reaches; service++) {
    Trips *trips = self->trips + (gsize)service * n_points;
    double far = OUT_OF_REACH * ech_capacity_radius(model, service, model->n_reaches);
    for (guint point = 0; point < n_points; point++)
      trips[point] = (Trips){far, far, ECH_NO_CANDIDATE};
    for (guint i = 0; i < model->candidates->count; i++) {
      if (!self->state->units[i] || model->candidates->at[i].level <= service)
        continue;
      const EchIndexList *reach = get_reach(self, service, i);
      for (const guint *point = reach->at; point < reach->at + reach->count; point++) {
        double distance = ech_point_distance(model->points, ech_capacity_site(model, i), *point);
        Trips *own = &trips[*point];
        *own = distance < own->first
                   ? (Trips){distance, own->first, i}
                   : (Trips){own->first, MIN(own->second, distance), own->nearest};
      }
    }
  }
}

/* The trips that a candidate would save, with another closed. */
static double find_saving(const Mover *self, guint candidate, guint closed) {
  const EchCapacityModel *model = self->model;
  double saving = 0;
  for (guint service = 0; service < model->candidates->at[candidate].level; service++) {
    const Trips *trips = self->trips + (gsize)service * model->points->count;
    const EchIndexList *reach = get_reach(self, service, candidate);
    for (const guint *point = reach->at; point < reach->at + reach->count; point++) {
      double now = trips[*point].nearest == closed ? trips[*point].second : trips[*point].first;
      saving += model->points->weights[*point] *
                fmax(0, now - ech_point_distance(model->points, ech_capacity_site(model, candidate),
                                                 *point));
    }
  }
  return saving;
}

static int compare_savings(gconstpointer a, gconstpointer b) {
  return ech_compare_numbers(((const EchItem *)b)->gain, ((const EchItem *)a)->gain);
}

/* The best of each stretch of the curve, so that they are not all in one town. */
static void list_far_sites(Mover *self, EchGroup group) {
  const EchCandidates *candidates = self->model->candidates;
  guint stretch = 1 + ech_group_size(candidates, group) / (4 * MOST_FAR_SITES);
  g_array_set_size(self->far_sites, 0);
  for (guint first = candidates->first[group]; first < candidates->first[group + 1];
       first += stretch) {
    EchItem best = {-1};
    for (guint i = first; i < MIN(first + stretch, candidates->first[group + 1]);
         i += 1 + stretch / 32) {
      double saving = find_saving(self, i, ECH_NO_CANDIDATE);
      best = saving > best.gain ? (EchItem){saving, .index = i} : best;
    }
    g_array_append_val(self->far_sites, best);
  }
  g_array_sort(self->far_sites, compare_savings);
}

static void add_option(Mover *self, guint from, guint to, double least) {
  const EchCandidates *candidates = self->model->candidates;
  double spent = self->state->tally.spent + candidates->at[to].price - candidates->at[from].price;
  if (self->state->units[to] || spent > candidates->budget)
    return;
  double saving = find_saving(self, to, from);
  if (saving > least)
    g_array_append_vals(self->options, &(EchItem){saving, .index = to}, 1);
}

static guint find_largest_in_reach(const Mover *self, guint candidate) {
  const double *weights = self->model->points->weights;
  const EchIndexList *reach = get_reach(self, 0, candidate);
  guint largest = ech_look_up_anchor(self->model, candidate);
  for (guint i = 0; i < reach->count; i++)
    largest = weights[reach->at[i]] > weights[largest] ? reach->at[i] : largest;
  return largest;
}

static gboolean keeps_cover(EchCapacityState *state, guint from, guint to) {
  double limit = ech_capacity_get_score(state) + ECH_AMOUNT_TOLERANCE * state->model->points->total;
  double shortfall = state->shortfall;
  ech_capacity_drop(state, from);
  ech_capacity_add(state, to);
  gboolean keeps = isfinite(ech_capacity_settle(state, limit)) && state->shortfall <= shortfall;
  (keeps ? ech_capacity_keep : ech_capacity_undo)(state);
  return keeps;
}

static gboolean try_options(Mover *self, guint from, guint n_trials) {
  g_array_sort(self->options, compare_savings);
  for (guint i = 0; i < MIN(self->options->len, n_trials); i++)
    if (keeps_cover(self->state, from, g_array_index(self->options, EchItem, i).index))
      return TRUE;
  g_array_set_size(self->options, 0);
  return FALSE;
}

/* Tries the far sites, then those at the largest place in reach, then its neighbours. */
static gboolean move(Mover *self, guint from) {
  EchGroup group = self->model->candidates->at[from].group;
  double least = LEAST_RATIO * find_saving(self, from, from);
  g_array_set_size(self->options, 0);
  for (guint i = 0; i < self->far_sites->len && self->options->len < MOST_FAR_SITES; i++)
    if (g_array_index(self->far_sites, EchItem, i).gain > least)
      add_option(self, from, g_array_index(self->far_sites, EchItem, i).index, least);
  if (try_options(self, from, MOST_TRIALS))
    return TRUE;
  guint leads[] = {find_largest_in_reach(self, from), ech_look_up_anchor(self->model, from)};
  for (guint lead = leads[0] == leads[1]; lead < G_N_ELEMENTS(leads); lead++) {
    const EchIndexList *near = ech_look_up_neighbours(self->model, group, leads[lead]);
    for (guint i = 0; i < near->count; i++)
      add_option(self, from, near->at[i], least);
    if (try_options(self, from, MOST_TRIALS / 2))
      return TRUE;
  }
  return FALSE;
}

static gboolean move_group(Mover *self, EchGroup group, GCancellable *cancellable) {
  const EchCandidates *candidates = self->model->candidates;
  g_autoptr(GArray) open = g_array_copy(self->state->open);
  gboolean has_moved = FALSE, has_far_sites = FALSE;
  for (guint i = 0; i < open->len; i++) {
    guint from = g_array_index(open, guint, i);
    if (candidates->at[from].group != group || (double)self->state->market.work > MOST_WORK ||
        g_cancellable_is_cancelled(cancellable))
      continue;
    if (!has_far_sites)
      list_far_sites(self, group);
    has_far_sites = TRUE;
    if (!move(self, from))
      continue;
    has_moved = TRUE;
    measure_trips(self);
  }
  return has_moved;
}

/* With floors, the solver's flows only approach the evaluator's, which has the last word. */
static void adopt(const EchCapacityState *state, EchPlan *plan) {
  const EchCapacityModel *model = state->model;
  g_autoptr(EchPlan) moved = ech_candidates_make_plan(model->candidates, state->units);
  if (model->needs_evaluator &&
      (!ech_plan_check(moved, model->problem, NULL) ||
       ech_evaluate(model->problem, moved) <
           (1 - ECH_AMOUNT_TOLERANCE) * ech_evaluate(model->problem, plan)))
    return;
  for (guint i = 0; i < model->candidates->count; i++) {
    const EchCandidate *at = &model->candidates->at[i];
    if (state->units[i])
      ech_plan_open(plan, at->site, at->level);
    else if (ech_plan_find(plan, at->site, at->level) >= 0)
      ech_plan_close(plan, at->site, at->level);
  }
}

void ech_capacity_break_ties(const EchProblem *problem, EchPlan *plan, GCancellable *cancellable) {
  if (ech_problem_serves_all(problem))
    return;
  g_autoptr(EchCapacityModel) model = ech_capacity_model_new(problem, NULL);
  g_autofree EchUnits *units = ech_candidates_read_plan(model->candidates, plan);
  g_autoptr(EchCapacityState) state = ech_capacity_state_new(model, units, NULL, NULL);
  g_autofree Trips *trips = g_new0(Trips, (gsize)model->n_reaches * model->points->count);
  g_autoptr(GArray) far_sites = g_array_new(FALSE, FALSE, sizeof(EchItem));
  g_autoptr(GArray) options = g_array_new(FALSE, FALSE, sizeof(EchItem));
  Mover mover = {model, state, trips, far_sites, options};
  ech_capacity_jump(state, units, INFINITY);
  measure_trips(&mover);
  gboolean has_moved = TRUE;
  for (guint round = 0; round < MOST_ROUNDS && has_moved; round++) {
    has_moved = FALSE;
    for (EchGroup group = 0; group < ECH_N_COVERAGE_GROUPS; group++)
      has_moved |= move_group(&mover, group, cancellable);
  }
  adopt(state, plan);
}
