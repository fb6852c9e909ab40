#include "solver/coverage/state.h"

#include <string.h>

#define INLINE static inline __attribute__((always_inline))

/* Credits a point to the sites that would cover it, or to the open ones that it depends on. */
INLINE void book_gain(EchCoverState *state, guint index, gint64 pull) {
  const EchCoverPoint *point = &state->points[index];
  gboolean basic = point->counts[ECH_BASIC] > 0, advanced = point->counts[ECH_ADVANCED] > 0;
  if (basic && advanced)
    return;
  /* With neither service, only a site of the upper level helps by itself. */
  guint lowest = advanced ? 0 : state->model->first[1];
  const EchSpans *sites = &state->model->sites_of[basic ? ECH_ADVANCED : ECH_BASIC];
  gint64 *steps = state->gain_steps;
  ECH_FOR_SPANS (span, sites, index) {
    steps[MAX(span->begin, lowest)] += pull;
    steps[MAX(span->end, lowest)] -= pull;
  }
  state->work += 8 + sites->starts[index + 1] - sites->starts[index];
}

INLINE void book_loss(EchCoverState *state, const EchCoverPoint *point, gint64 pull) {
  guint basic = point->counts[ECH_BASIC], advanced = point->counts[ECH_ADVANCED];
  if (basic == 1 && advanced > 0)
    state->losses[point->owners[ECH_BASIC]] += pull;
  if (advanced == 1 && basic > 0 &&
      (basic > 1 || point->owners[ECH_BASIC] != point->owners[ECH_ADVANCED]))
    state->losses[point->owners[ECH_ADVANCED]] += pull;
}

INLINE void serve(EchCoverState *state, guint site, EchCoverService service, int step) {
  ECH_FOR_SPANS (span, &state->model->points_of[service], site) {
    state->work += 4 + 2 * (span->end - span->begin);
    for (guint index = span->begin; index < span->end; index++) {
      EchCoverPoint *point = &state->points[index];
      guint others = point->counts[service] - (step < 0);
      if (others < 2)
        book_loss(state, point, -point->pull);
      if (others == 0)
        book_gain(state, index, -point->pull);
      point->counts[service] += step;
      point->owners[service] ^= site;
      if (others < 2)
        book_loss(state, point, point->pull);
      if (others > 0)
        continue;
      book_gain(state, index, point->pull);
      if (point->counts[!service] > 0) {
        state->value += step * state->model->weights[index];
        ech_genome_flip(state->uncovered, index);
      }
    }
  }
}

void ech_cover_state_open(EchCoverState *state, guint site) {
  guint level = ech_cover_model_level(state->model, site);
  state->places[site] = state->n_open[level];
  state->open[level][state->n_open[level]++] = site;
  serve(state, site, ECH_ADVANCED, 1);
  serve(state, site, ECH_BASIC, 1);
}

void ech_cover_state_close(EchCoverState *state, guint site) {
  guint level = ech_cover_model_level(state->model, site);
  guint last = state->open[level][--state->n_open[level]];
  state->open[level][state->places[site]] = last;
  state->places[last] = state->places[site];
  state->places[site] = ECH_COVER_NONE;
  serve(state, site, ECH_BASIC, -1);
  serve(state, site, ECH_ADVANCED, -1);
}

void ech_cover_state_set_pull(EchCoverState *state, guint point, gint64 pull) {
  gint64 change = pull - state->points[point].pull;
  book_gain(state, point, change);
  book_loss(state, &state->points[point], change);
  state->points[point].pull = pull;
}

EchCoverState *ech_cover_state_new(const EchCoverModel *model) {
  EchCoverState *state = g_new0(EchCoverState, 1);
  state->model = model;
  state->value = model->secured;
  state->points = g_new0(EchCoverPoint, model->n_points + 1);
  state->gain_steps = g_new0(gint64, model->n_sites + 1);
  state->losses = g_new0(gint64, model->n_sites + 1);
  state->places = g_new(guint, model->n_sites + 1);
  state->uncovered = g_new0(guint64, ech_genome_words(model->n_points) + 1);
  for (guint level = 0; level < ECH_COVER_LEVELS; level++)
    state->open[level] = g_new(guint, model->first[level + 1] - model->first[level] + 1);
  for (guint site = 0; site < model->n_sites; site++)
    state->places[site] = ECH_COVER_NONE;
  for (guint point = 0; point < model->n_points; point++) {
    for (guint service = 0; service < ECH_N_SERVICES; service++)
      state->points[point].counts[service] = model->needs[service][point] == ECH_NEED_MET ? 2 : 0;
    ech_genome_flip(state->uncovered, point);
    ech_cover_state_set_pull(state, point, model->weights[point]);
  }
  return state;
}

void ech_cover_state_free(EchCoverState *state) {
  for (guint level = 0; level < ECH_COVER_LEVELS; level++)
    g_free(state->open[level]);
  g_free(state->points);
  g_free(state->gain_steps);
  g_free(state->losses);
  g_free(state->places);
  g_free(state->uncovered);
  g_free(state);
}

void ech_cover_state_load(EchCoverState *state, const guint64 *genome) {
  for (guint site = state->model->n_sites; site-- > 0;) {
    gboolean wanted = ech_genome_get(genome, state->model->genes[site]);
    if (wanted && !ech_cover_state_is_open(state, site))
      ech_cover_state_open(state, site);
    else if (!wanted && ech_cover_state_is_open(state, site))
      ech_cover_state_close(state, site);
  }
}

void ech_cover_state_save(const EchCoverState *state, guint64 *genome) {
  const EchCoverModel *model = state->model;
  memcpy(genome, model->opened, ech_genome_words(model->n_genes) * sizeof *genome);
  for (guint level = 0; level < ECH_COVER_LEVELS; level++)
    for (guint i = 0; i < state->n_open[level]; i++)
      ech_genome_flip(genome, model->genes[state->open[level][i]]);
}

/* All the steps sum to zero, so either level's give the answer. */
gint64 ech_cover_state_gain_before(const EchCoverState *state, guint level) {
  gint64 gain = 0;
  for (guint site = state->model->first[1]; level == 1 && site <= state->model->n_sites; site++)
    gain -= state->gain_steps[site];
  return gain;
}
