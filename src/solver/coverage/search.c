#include "solver/coverage/search.h"
#include "solver/coverage/tune.h"

#include <math.h>

enum { WORK_BETWEEN_CHECKS = 200000, MAX_TRIAL_FLIPS = 64, N_NOISES = 1024 };

/* No noise is larger. */
#define MAX_NOISE 8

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
  if (self->run && self->state->work >= self->next_check) {
    self->next_check = self->state->work + WORK_BETWEEN_CHECKS;
    self->interrupted = ech_run_is_interrupted(self->run);
  }
  return self->interrupted;
}

static void keep_if_best(EchCoverSearch *self) {
  if (self->state->value > self->best_value) {
    self->best_value = self->state->value;
    ech_cover_state_save(self->state, self->best);
  }
}

static gboolean is_resting(const EchCoverSearch *self, guint site) {
  return self->resting[site] > self->n_moves;
}

/* Draws a site to open: the hotter, the less its gain counts. `site` is the one to beat, and may
 * be none. */
static guint draw_site(EchCoverSearch *self, guint level, double heat, guint site,
                       gint64 its_gain) {
  const float *noises = get_noises();
  const gint64 *steps = self->state->gain_steps;
  double best = site == ECH_COVER_NONE
                    ? -INFINITY
                    : (double)its_gain + heat * noises[ech_random_below(self->random, N_NOISES)];
  gint64 least = (gint64)MAX(best - MAX_NOISE * heat, 0);
  gint64 gain = ech_cover_state_gain_before(self->state, level);
  guint first = self->model->first[level], end = self->model->first[level + 1], held = site;
  for (guint other = first; other < end; other++) {
    gain += steps[other];
    if (G_LIKELY(gain <= least) || other == held || is_resting(self, other))
      continue;
    double score = (double)gain + heat * noises[ech_random_below(self->random, N_NOISES)];
    if (score > best) {
      best = score;
      site = other;
      least = (gint64)MAX(best - MAX_NOISE * heat, 0);
    }
  }
  self->state->work += 16 + (end - first) / 2;
  return site;
}

static guint best_site(EchCoverSearch *self, guint level) {
  return draw_site(self, level, 0, ECH_COVER_NONE, 0);
}

/* The open site that would be missed least, or none when all are resting. */
static guint cheapest_open(EchCoverSearch *self, guint level) {
  EchCoverState *state = self->state;
  guint cheapest = ECH_COVER_NONE;
  gint64 least = G_MAXINT64;
  for (guint i = 0; i < state->n_open[level]; i++) {
    guint site = state->open[level][i];
    if (state->losses[site] < least && !is_resting(self, site)) {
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
  guint first = self->model->first[level], count = self->model->first[level + 1] - first;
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
  self->resting = g_new0(guint64, model->n_sites + 1);
  if (genome)
    ech_cover_state_load(self->state, genome);
  for (guint level = ECH_COVER_LEVELS; level-- > 0;) {
    while (self->state->n_open[level] > model->budget[level])
      ech_cover_state_close(self->state, cheapest_open(self, level));
    fill(self, level);
  }
  keep_if_best(self);
  return self;
}

void ech_cover_search_free(EchCoverSearch *search) {
  ech_cover_state_free(search->state);
  g_free(search->best);
  g_free(search->resting);
  g_free(search);
}

/* Lifts a facility and draws its place again; returns where it lands. */
static guint relocate(EchCoverSearch *self, guint site, double heat) {
  gint64 loss = self->state->losses[site];
  ech_cover_state_close(self->state, site);
  site = draw_site(self, ech_cover_model_level(self->model, site), heat, site, loss);
  ech_cover_state_open(self->state, site);
  self->n_moves++;
  return site;
}

void ech_cover_search_descend(EchCoverSearch *search) {
  EchCoverState *state = search->state;
  for (gint64 before = -1; state->value > before;) {
    before = state->value;
    /* A facility that lands goes to the end of the list, among those that have had their turn. */
    for (guint level = 0; level < ECH_COVER_LEVELS; level++)
      for (guint i = state->n_open[level]; i-- > 0 && !is_interrupted(search);)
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
  while (self->state->n_open[0] > 0 && trial->n_flips + 2 <= MAX_TRIAL_FLIPS) {
    guint from = cheapest_open(self, 0);
    gint64 loss = self->state->losses[from];
    ech_cover_state_close(self->state, from);
    guint to = draw_site(self, 0, 0, from, loss);
    ech_cover_state_open(self->state, to);
    if (to == from)
      return;
    trial->flips[trial->n_flips++] = from;
    trial->flips[trial->n_flips++] = to;
  }
}

/* The open site of the lower level that serves a random one of a site's points, if any. */
static guint open_neighbour(EchCoverSearch *self, guint site) {
  const EchSpans *reach = &self->model->points_of[ECH_BASIC];
  guint count = reach->starts[site + 1] - reach->starts[site];
  for (guint attempt = 0; count > 0 && attempt < 4; attempt++) {
    EchSpan span = reach->spans[reach->starts[site] + ech_random_below(self->random, count)];
    const EchCoverPoint *point =
        &self->state->points[span.begin + ech_random_below(self->random, span.end - span.begin)];
    if (point->counts[ECH_BASIC] == 1 && point->owners[ECH_BASIC] < self->model->first[1])
      return point->owners[ECH_BASIC];
  }
  return ECH_COVER_NONE;
}

/* Moves a facility of the upper level, lets the lower level follow, and judges the two together. */
static void move_both_levels(EchCoverSearch *self, double heat) {
  gint64 before = self->state->value;
  Trial trial = {.n_flips = 0};
  guint from = random_open(self, 1), to = ECH_COVER_NONE;
  double kind = ech_random_unit(self->random);
  if (kind < T(K1, 0.4)) {
    gint64 loss = self->state->losses[from];
    try_flip(self, &trial, from);
    self->resting[from] = self->n_moves + 1;
    to = draw_site(self, 1, heat + T(KH, 0.1) * (double)loss * ech_random_unit(self->random),
                   ECH_COVER_NONE, 0);
    try_flip(self, &trial, to != ECH_COVER_NONE ? to : from);
  } else if (kind < T(K2, 0.7)) {
    to = random_closed(self, 1);
    try_flip(self, &trial, to);
    self->resting[to] = self->n_moves + 1;
    from = T(KC, 1) > ech_random_unit(self->random) ? cheapest_open(self, 1) : from;
    try_flip(self, &trial, from);
  } else {
    /* The levels trade places. */
    guint lower = random_open(self, 0);
    try_flip(self, &trial, from);
    try_flip(self, &trial, lower);
    self->resting[from] = self->n_moves + 1;
    to = best_site(self, 1);
    try_flip(self, &trial, to != ECH_COVER_NONE ? to : from);
    to = best_site(self, 0);
    try_flip(self, &trial, to != ECH_COVER_NONE ? to : lower);
  }
  self->n_moves++;
  follow(self, &trial);
  if ((double)(self->state->value - before) < heat * log(1 - ech_random_unit(self->random)))
    while (trial.n_flips > 0)
      flip(self->state, trial.flips[--trial.n_flips]);
}

static double typical_loss(const EchCoverSearch *self) {
  const EchCoverState *state = self->state;
  guint level = state->n_open[0] > 0 ? 0 : 1;
  double sum = 0;
  for (guint i = 0; i < state->n_open[level]; i++)
    sum += sqrt((double)state->losses[state->open[level][i]]);
  return pow(sum / MAX(state->n_open[level], 1), 2);
}

void ech_cover_search_anneal(EchCoverSearch *search, double heat, guint64 work) {
  EchCoverState *state = search->state;
  guint n_open = state->n_open[0] + state->n_open[1];
  gboolean paired = state->n_open[0] > 0 && state->n_open[1] > 0 &&
                    state->n_open[1] < search->model->n_sites - search->model->first[1];
  double hottest = heat * typical_loss(search);
  guint64 end = state->work + work;
  while (n_open > 0 && state->work < end && !is_interrupted(search)) {
    double now = hottest *
                 (T(COLD, 0.15) + (1 - T(COLD, 0.15)) * (double)(end - state->work) / (double)work);
    guint level = ech_random_below(search->random, n_open) >= state->n_open[0];
    if (level == 1 && paired && ech_random_unit(search->random) < T(PAIR, 0.5))
      move_both_levels(search, now);
    else
      relocate(search, random_open(search, level), now);
    keep_if_best(search);
  }
  ech_cover_state_load(state, search->best);
  ech_cover_search_descend(search);
}

static guint random_uncovered(EchCoverSearch *self) {
  const guint64 *bits = self->state->uncovered;
  guint n_words = ech_genome_words(self->model->n_points), count = 0;
  for (guint word = 0; word < n_words; word++)
    count += __builtin_popcountll(bits[word]);
  self->state->work += 2 * n_words;
  if (count == 0)
    return ECH_COVER_NONE;
  guint index = ech_random_below(self->random, count), word = 0;
  for (; index >= (guint)__builtin_popcountll(bits[word]); word++)
    index -= __builtin_popcountll(bits[word]);
  guint64 rest = bits[word];
  while (index-- > 0)
    rest &= rest - 1;
  return word * 64 + __builtin_ctzll(rest);
}

void ech_cover_search_reweigh(EchCoverSearch *search, guint64 work) {
  EchCoverState *state = search->state;
  const EchCoverModel *model = search->model;
  guint n_open = state->n_open[0] + state->n_open[1];
  guint64 end = state->work + work;
  for (guint j = 0; j < model->n_points; j++)
    ech_cover_state_set_pull(state, j, model->weights[j] * 16);
  while (n_open > 0 && state->work < end && !is_interrupted(search)) {
    guint level = ech_random_below(search->random, n_open) >= state->n_open[0];
    relocate(search, random_open(search, level), 0);
    keep_if_best(search);
    if (search->n_moves % (guint)T(WP, 20) == 0) {
      for (guint j = 0; j < model->n_points; j++) {
        gint64 pull = state->points[j].pull, base = model->weights[j] * 16;
        gint64 next = pull - (gint64)((pull - base) * T(WD, 0.02));
        if (ech_genome_get(state->uncovered, j))
          next += base * T(WI, 0.05);
        if (next != pull)
          ech_cover_state_set_pull(state, j, next);
      }
      state->work += model->n_points * 2;
    }
  }
  (void)random_uncovered;
  (void)open_neighbour;
  for (guint j = 0; j < model->n_points; j++)
    ech_cover_state_set_pull(state, j, model->weights[j]);
  ech_cover_state_load(state, search->best);
  ech_cover_search_descend(search);
}
