#include "solver/coverage/search/annealing.h"

#include <math.h>

enum { WORK_BETWEEN_CHECKS = 200000, MAX_TRIAL_FLIPS = 64, N_NOISES = 1024, SCAN_BLOCK = 8 };

/* Each swap scans a level, so on a vast map a descent gives up after this much work. */
#define DESCENT_PASSES 100
/* No noise is larger. */
#define MAX_NOISE 8
/* The most heat, as a share of what a facility covers alone. */
#define MAX_HEAT 0.15
/* The share of the heat that is left when a descent takes over. */
#define FINAL_HEAT 0.45
/* Of the upper level's moves, the share in which the lower level follows. */
#define PAIRED_SHARE 0.75

/* Gumbel's quantiles: the best of values with this noise on them is a draw from Boltzmann's law. */
static const float *get_noises(void) {
  static float noises[N_NOISES];
  static gsize ready;
  if (g_once_init_enter(&ready)) {
    for (guint i = 0; i < N_NOISES; i++)
      noises[i] = (float)(round(-log(-log((i + 0.5) / N_NOISES)) * 256) / 256);
    g_once_init_leave(&ready, 1);
  }
  return noises;
}

static gboolean is_interrupted(EchCoverSearch *self) {
  if (self->state->work >= self->next_check) {
    self->next_check = self->state->work + WORK_BETWEEN_CHECKS;
    self->interrupted = ech_cover_is_interrupted(self->run);
  }
  return self->interrupted;
}

static void keep_if_best(EchCoverSearch *self) {
  if (self->state->value > self->best_value) {
    self->best_value = self->state->value;
    ech_cover_state_save(self->state, self->best);
  }
}

static double draw_noise(EchCoverSearch *self, double heat) {
  return heat * self->noises[ech_random_below(self->random, N_NOISES)];
}

/* Adds steps to the gain until it passes `least`; returns the site where it does, or `end`. */
static inline gsize scan(const gint64 *steps, gsize site, gsize end, gint64 least, gint64 *gain) {
  gint64 sum = *gain;
  for (; site + SCAN_BLOCK <= end; site += SCAN_BLOCK) {
#pragma GCC unroll 8
    for (gsize i = 0; i < SCAN_BLOCK; i++) {
      sum += steps[site + i];
      if (G_UNLIKELY(sum > least)) {
        *gain = sum;
        return site + i;
      }
    }
  }
  while (site < end && (sum += steps[site]) <= least)
    site++;
  *gain = sum;
  return site;
}

/* Draws a site of the level, the likelier the more it gains and the colder it is. Returns none
 * unless one beats the score. */
static guint draw_site(EchCoverSearch *self, const gint64 *steps, guint level, double heat,
                       double score, guint barred) {
  gint64 least = (gint64)MAX(score - MAX_NOISE * heat, 0);
  gint64 gain = ech_cover_state_gain_before(self->state, steps, level);
  guint first = self->model->first[level], end = self->model->first[level + 1];
  guint drawn = ECH_COVER_NONE;
  for (guint site = first; (site = scan(steps, site, end, least, &gain)) < end; site++) {
    if (site == barred)
      continue;
    double its_score = (double)gain + draw_noise(self, heat);
    if (its_score > score) {
      drawn = site;
      score = its_score;
      least = (gint64)MAX(score - MAX_NOISE * heat, 0);
    }
  }
  self->state->work += 16 + (end - first) / 2;
  self->n_weighed += end - first;
  return drawn;
}

static guint best_site(EchCoverSearch *self, guint level) {
  return draw_site(self, self->state->gain_steps, level, 0, 0, ECH_COVER_NONE);
}

/* Where an open site should move to, or none when it should stay. */
static guint draw_move(EchCoverSearch *self, guint site, double heat) {
  return draw_site(self, ech_cover_state_foresee(self->state, site),
                   ech_cover_model_level(self->model, site), heat,
                   (double)self->state->losses[site] + draw_noise(self, heat), site);
}

/* The open site that would be missed least, or the barred one when there is no other. */
static guint cheapest_open(EchCoverSearch *self, guint level, guint barred) {
  EchCoverState *state = self->state;
  guint cheapest = barred;
  gint64 least = G_MAXINT64;
  for (guint i = 0; i < state->n_open[level]; i++) {
    guint site = state->open[level][i];
    if (state->losses[site] < least && site != barred) {
      least = state->losses[site];
      cheapest = site;
    }
  }
  state->work += state->n_open[level];
  return cheapest;
}

static guint random_open(EchCoverSearch *self, guint level) {
  return self->state->open[level][ech_random_below(self->random, self->state->n_open[level])];
}

static guint random_closed(EchCoverSearch *self, guint level) {
  guint first = self->model->first[level], count = ech_cover_model_count(self->model, level);
  guint offset = ech_random_below(self->random, count);
  while (ech_cover_state_is_open(self->state, first + offset))
    offset = (offset + 1) % count;
  return first + offset;
}

/* Opens sites up to the budget. One that gains nothing may yet do so with the other level's. */
static void fill(EchCoverSearch *self, guint level) {
  while (self->state->n_open[level] < self->model->budget[level] && !is_interrupted(self)) {
    guint site = best_site(self, level);
    ech_cover_state_open(self->state, site != ECH_COVER_NONE ? site : random_closed(self, level));
  }
}

EchCoverSearch *ech_cover_search_new(const EchCoverModel *model, const guint64 *genome,
                                     EchRandom *random, EchRun *run) {
  EchCoverSearch *self = g_new(EchCoverSearch, 1);
  *self = (EchCoverSearch){model, ech_cover_state_new(model), random, run, .best_value = -1};
  self->best = g_new0(guint64, ech_genome_words(model->n_genes));
  self->noises = get_noises();
  ech_cover_state_load(self->state, genome);
  for (guint level = ECH_COVER_LEVELS; level-- > 0;) {
    while (self->state->n_open[level] > model->budget[level])
      ech_cover_state_close(self->state, cheapest_open(self, level, ECH_COVER_NONE));
    fill(self, level);
  }
  keep_if_best(self);
  return self;
}

void ech_cover_search_free(EchCoverSearch *search) {
  ech_cover_state_free(search->state);
  g_free(search->best);
  g_free(search);
}

/* Opening first spares the points that both sites serve from being lost and won again. */
static void relocate(EchCoverSearch *self, guint site, double heat) {
  guint to = draw_move(self, site, heat);
  if (to != ECH_COVER_NONE) {
    ech_cover_state_open(self->state, to);
    ech_cover_state_close(self->state, site);
  }
}

void ech_cover_search_descend(EchCoverSearch *search) {
  EchCoverState *state = search->state;
  guint64 end = state->work + DESCENT_PASSES * ech_cover_model_size(search->model);
  for (gint64 before = -1; state->value > before;) {
    before = state->value;
    for (guint level = 0; level < ECH_COVER_LEVELS; level++)
      for (guint i = 0; i < state->n_open[level] && state->work < end && !is_interrupted(search);
           i++)
        relocate(search, state->open[level][i], 0);
  }
  keep_if_best(search);
}

/* A compound move, which can be taken back. */
typedef struct {
  guint flips[MAX_TRIAL_FLIPS], n_flips;
} Trial;

static void flip(EchCoverState *state, guint site) {
  if (ech_cover_state_is_open(state, site))
    ech_cover_state_close(state, site);
  else
    ech_cover_state_open(state, site);
}

static void try_flip(EchCoverSearch *self, Trial *trial, guint site) {
  flip(self->state, site);
  trial->flips[trial->n_flips++] = site;
}

/* Moves the least useful facilities of the lower level to the best places, while that gains. */
static void follow(EchCoverSearch *self, Trial *trial) {
  while (trial->n_flips + 2 <= MAX_TRIAL_FLIPS) {
    guint from = cheapest_open(self, 0, ECH_COVER_NONE), to = draw_move(self, from, 0);
    if (to == ECH_COVER_NONE)
      return;
    try_flip(self, trial, to);
    try_flip(self, trial, from);
  }
}

/* A facility of the upper level is made to move to one of the next best sites. */
static void shift_upper(EchCoverSearch *self, Trial *trial, double heat) {
  guint from = random_open(self, 1);
  heat += 0.1 * (double)self->state->losses[from] * ech_random_unit(self->random);
  guint to = draw_site(self, ech_cover_state_foresee(self->state, from), 1, heat, -INFINITY, from);
  if (to != ECH_COVER_NONE) {
    try_flip(self, trial, to);
    try_flip(self, trial, from);
  }
}

/* Any site of the upper level opens, and the one that is then missed least closes. */
static void plant_upper(EchCoverSearch *self, Trial *trial) {
  guint to = random_closed(self, 1);
  try_flip(self, trial, to);
  try_flip(self, trial, cheapest_open(self, 1, to));
}

/* A facility of each level closes, and each level opens where the other left room. */
static void trade_places(EchCoverSearch *self, Trial *trial) {
  guint closed[] = {random_open(self, 0), random_open(self, 1)};
  try_flip(self, trial, closed[0]);
  try_flip(self, trial, closed[1]);
  for (guint level = ECH_COVER_LEVELS; level-- > 0;) {
    guint to = draw_site(self, self->state->gain_steps, level, 0, 0,
                         level ? closed[level] : ECH_COVER_NONE);
    try_flip(self, trial, to != ECH_COVER_NONE ? to : closed[level]);
  }
}

/* The lower level's facilities tie the upper level's down, so no single swap frees one. This moves
 * one anyway, lets the lower level follow, and judges the two together. */
static void move_both_levels(EchCoverSearch *self, double heat) {
  gint64 before = self->state->value;
  Trial trial = {.n_flips = 0};
  double kind = ech_random_unit(self->random);
  if (kind < 0.4)
    shift_upper(self, &trial, heat);
  else if (kind < 0.7)
    plant_upper(self, &trial);
  else
    trade_places(self, &trial);
  follow(self, &trial);
  if ((double)(self->state->value - before) < heat * log(1 - ech_random_unit(self->random)))
    while (trial.n_flips > 0)
      flip(self->state, trial.flips[--trial.n_flips]);
}

/* What a facility covers alone, as a mean that the few in large cities do not swamp. */
static double typical_loss(const EchCoverState *state) {
  guint level = state->n_open[0] > 0 ? 0 : 1;
  double sum = 0;
  for (guint i = 0; i < state->n_open[level]; i++)
    sum += sqrt((double)state->losses[state->open[level][i]]) / state->n_open[level];
  return sum * sum;
}

static void cool(EchCoverSearch *self, double hottest, guint sweeps, guint64 end) {
  EchCoverState *state = self->state;
  guint n_open = state->n_open[0] + state->n_open[1], n_moves = sweeps * n_open;
  gboolean paired =
      state->n_open[0] > 0 && state->n_open[1] < ech_cover_model_count(self->model, 1);
  guint64 begin = state->work;
  for (guint move = 0; move < n_moves && state->work < end && !is_interrupted(self); move++) {
    double done =
        MAX((double)move / n_moves, (double)(state->work - begin) / (double)(end - begin));
    double heat = hottest * (1 - (1 - FINAL_HEAT) * done);
    guint level = ech_random_below(self->random, n_open) >= state->n_open[0];
    if (level == 1 && paired && ech_random_unit(self->random) < PAIRED_SHARE)
      move_both_levels(self, heat);
    else
      relocate(self, random_open(self, level), heat);
  }
}

void ech_cover_search_anneal(EchCoverSearch *search, double slack, guint sweeps, guint64 work) {
  EchCoverState *state = search->state;
  double loss = typical_loss(state);
  cool(search, MIN(sqrt(slack * loss), MAX_HEAT * loss), sweeps, state->work + work);
  ech_cover_search_descend(search);
  ech_cover_state_load(state, search->best);
  state->work += ech_cover_model_size(search->model) / 4;
}
