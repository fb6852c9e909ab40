/* Simulated annealing. The temperature steers itself so that a falling share of the worsening moves
 * is accepted, which suits any goal and any unit. */
#include "solver/siting/search/search.h"

/* The share that is accepted at the end, against that at the start. */
#define COOLING 0.05
/* How strongly one move steers the temperature. */
#define STEERING 0.5
/* Moves between adaptations of the penalties, and between looks at the clock. */
#define ADAPT_EVERY 8
#define LOOK_EVERY 32
/* A region has so many units, and each gets so many moves. */
#define LEAST_REGION 8
#define GREATEST_REGION 48
#define LEAST_SWEEPS 6
#define MOST_SWEEPS 40
/* The same for the search by weights, which outlast a region. */
#define LEAST_WEIGHED_REGION 14
#define GREATEST_WEIGHED_REGION 44
#define WEIGHED_SWEEPS 8
#define STRESS_EVERY 8
/* The other regions lie anywhere, as it is there that a unit may be spared. */
#define NEEDY_REGIONS 0.3

typedef struct {
  double violation, loss;
} Quality;

static Quality judge(EchSitingState *state) {
  return (Quality){ech_siting_violation(state), ech_siting_loss(state)};
}

static gboolean is_better(Quality a, Quality b) {
  return a.violation != b.violation ? a.violation < b.violation : a.loss < b.loss;
}

static double get_energy(EchSitingState *state) {
  return ech_siting_loss(state) + ech_siting_penalty(state);
}

static void copy_list(GArray *to, const GArray *from) {
  g_array_append_vals(g_array_set_size(to, 0), from->data, from->len);
}

static void restore(EchSitingSearch *self, const GArray *best) {
  copy_list(self->dropped, best);
  copy_list(self->added, self->movable);
  ech_siting_undo(self);
}

static gboolean is_interrupted(const EchSitingSearch *self) {
  return self->run && ech_run_is_interrupted(self->run);
}

/* Where every point must be covered, weights do better than heat: those that stay uncovered grow
 * until the plan shifts to them. Only the number that is uncovered ranks the plans. */
static void search_by_weights(EchSitingSearch *self, guint n_moves, guint64 end) {
  EchSitingState *state = self->state;
  g_autoptr(GArray) best = g_array_copy(self->movable);
  double least = ech_siting_cost(state), energy = get_energy(state);
  for (guint move = 1; move <= n_moves && energy > 0 && self->movable->len > 0; move++) {
    ech_siting_move(self);
    double after = get_energy(state);
    if (after > energy || !ech_siting_keeps_counts(state, &self->counts)) {
      ech_siting_undo(self);
    } else if (after < energy && ech_siting_cost(state) <= least) {
      least = ech_siting_cost(state);
      copy_list(best, self->movable);
    }
    if (move % STRESS_EVERY == 0)
      ech_unit_cover_stress_uncovered(&state->cover);
    energy = get_energy(state);
    if (ech_siting_get_work(state) >= end || (move % LOOK_EVERY == 0 && is_interrupted(self)))
      break;
  }
  restore(self, best);
}

void ech_siting_anneal(EchSitingSearch *search, guint n_moves, double heat) {
  EchSitingState *state = search->state;
  g_autoptr(GArray) best = g_array_copy(search->movable);
  Quality record = judge(state);
  double energy = get_energy(state), temperature = 0, wanted = heat,
         cooling = pow(COOLING, 1.0 / n_moves);
  for (guint move = 1; move <= n_moves && energy > 0 && search->movable->len > 0;
       move++, wanted *= cooling) {
    ech_siting_move(search);
    gboolean is_plan = ech_siting_keeps_counts(state, &search->counts);
    double rise = get_energy(state) - energy;
    if (is_plan && is_better(judge(state), record)) {
      record = judge(state);
      copy_list(best, search->movable);
    }
    gboolean accepted = is_plan && rise <= 1e-12 * energy;
    if (is_plan && !accepted && heat > 0) {
      temperature = temperature > 0
                        ? temperature
                        : heat * MIN(rise, energy / (20 * ech_siting_count_open(search) + 1));
      accepted = rise < -temperature * log(1 - ech_random_unit(search->random));
      temperature *= exp(STEERING * (wanted - accepted));
    }
    if (accepted)
      energy += rise;
    else
      ech_siting_undo(search);
    if (move % ADAPT_EVERY == 0) {
      ech_siting_adapt_penalties(state);
      energy = get_energy(state);
    }
    if (move % LOOK_EVERY == 0 && is_interrupted(search))
      break;
  }
  restore(search, best);
}

static double draw_between(EchRandom *random, double least, double most) {
  return least * pow(most / least, ech_random_unit(random));
}

static void cover_everybody(EchSitingSearch *self, guint64 end) {
  while (ech_siting_get_work(self->state) < end && ech_siting_count_open(self) > 0 &&
         get_energy(self->state) > 0 && !is_interrupted(self)) {
    guint centre = ech_random_unit(self->random) < NEEDY_REGIONS
                       ? ech_siting_draw_needy_point(self->state, self->random)
                       : ech_random_below(self->random, self->state->model->blocks->n_points);
    ech_siting_choose_region(
        self, centre,
        (guint)draw_between(self->random, LEAST_WEIGHED_REGION, GREATEST_WEIGHED_REGION));
    search_by_weights(self, WEIGHED_SWEEPS * self->movable->len, end);
  }
}

static void anneal_regions(EchSitingSearch *search, guint centre, guint64 end,
                           double greatest_heat) {
  EchSitingState *state = search->state;
  const EchSitingModel *model = state->model;

  double work_per_move = 0;
  while (ech_siting_get_work(state) < end && ech_siting_count_open(search) > 0 &&
         get_energy(state) > 0 && !is_interrupted(search)) {
    guint size = (guint)draw_between(search->random, LEAST_REGION, GREATEST_REGION);
    ech_siting_choose_region(search, centre, size);
    guint64 began = ech_siting_get_work(state);
    double n_moves = search->movable->len * draw_between(search->random, LEAST_SWEEPS, MOST_SWEEPS);
    /* The first region is brief: it finds out what a move costs. */
    n_moves =
        work_per_move > 0 ? MIN(n_moves, 8 + (double)(end - MIN(began, end)) / work_per_move) : 16;
    ech_siting_anneal(search, (guint)n_moves,
                      work_per_move > 0 ? greatest_heat * draw_between(search->random, 0.2, 1) : 0);
    if (work_per_move > 0)
      centre = ech_random_below(search->random, 2)
                   ? ech_siting_draw_needy_point(state, search->random)
                   : ech_random_below(search->random, model->blocks->n_points);
    work_per_move = 1 + (double)(ech_siting_get_work(state) - began) / n_moves;
  }
}

void ech_siting_improve(EchSitingSearch *search, guint centre, guint64 work, double greatest_heat) {
  guint64 end = ech_siting_get_work(search->state) + work;
  if (search->state->model->aim.counts_points)
    cover_everybody(search, end);
  else
    anneal_regions(search, centre, end, greatest_heat);
}
