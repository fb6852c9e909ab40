#include "solver/coverage/search/state.h"

#include "solver/engine/vectors.h"

#include <string.h>

/* Credits an uncovered point, which has the given services, to the sites that would cover it. */
ECH_INLINE void credit(EchCoverState *state, gint64 *steps, guint index, gboolean basic,
                       gboolean advanced, gint64 weight) {
  /* With neither service, only a site of the upper level helps by itself. */
  guint lowest = basic || advanced ? 0 : state->model->first[1];
  const EchSpans *sites = &state->model->sites_of[basic ? ECH_ADVANCED : ECH_BASIC];
  ECH_FOR_SPANS (span, sites, index) {
    steps[MAX(span->begin, lowest)] += weight;
    steps[MAX(span->end, lowest)] -= weight;
  }
  state->work += 8 + sites->starts[index + 1] - sites->starts[index];
}

ECH_INLINE void book_gain(EchCoverState *state, guint index, gint64 weight) {
  const EchCoverPoint *point = &state->points[index];
  gboolean basic = point->counts[ECH_BASIC] > 0, advanced = point->counts[ECH_ADVANCED] > 0;
  if (!basic || !advanced)
    credit(state, state->gain_steps, index, basic, advanced, weight);
}

/* Charges a covered point to the sites that it depends on, but only once to each. */
ECH_INLINE void book_loss(EchCoverState *state, const EchCoverPoint *point, gint64 weight) {
  guint basic = point->counts[ECH_BASIC], advanced = point->counts[ECH_ADVANCED];
  if (basic == 1 && advanced > 0)
    state->losses[point->owners[ECH_BASIC]] += weight;
  if (advanced == 1 && basic > 0 &&
      (basic > 1 || point->owners[ECH_BASIC] != point->owners[ECH_ADVANCED]))
    state->losses[point->owners[ECH_ADVANCED]] += weight;
}

ECH_INLINE void serve(EchCoverState *state, guint site, EchCoverService service, int step) {
  ECH_FOR_SPANS (span, &state->model->points_of[service], site) {
    state->work += 4 + 2 * (span->end - span->begin);
    for (guint index = span->begin, end = span->end; index < end; index++) {
      EchCoverPoint *point = &state->points[index];
      gint64 weight = state->model->weights[index];
      guint others = point->counts[service] - (step < 0);
      if (others < 2)
        book_loss(state, point, -weight);
      if (others == 0)
        book_gain(state, index, -weight);
      point->counts[service] += step;
      point->owners[service] ^= site;
      if (others < 2)
        book_loss(state, point, weight);
      if (others == 0) {
        book_gain(state, index, weight);
        state->value += point->counts[!service] > 0 ? step * weight : 0;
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

/* Only the points that would be lost matter: for the others, the site's level gains as before. */
const gint64 *ech_cover_state_foresee(EchCoverState *state, guint site) {
  const EchCoverModel *model = state->model;
  gint64 *steps = state->foreseen_steps;
  memcpy(steps, state->gain_steps, (model->n_sites + 1) * sizeof *steps);
  guint upper = ech_cover_model_level(model, site);
  ECH_FOR_SPANS (span, &model->points_of[ECH_BASIC], site) {
    state->work += 4 + span->end - span->begin;
    for (guint index = span->begin, end = span->end; index < end; index++) {
      const guint *counts = state->points[index].counts;
      if (counts[ECH_BASIC] == 1 && counts[ECH_ADVANCED] > upper)
        credit(state, steps, index, FALSE, TRUE, model->weights[index]);
    }
  }
  ECH_FOR_SPANS (span, &model->points_of[ECH_ADVANCED], site) {
    state->work += 4 + span->end - span->begin;
    for (guint index = span->begin, end = span->end; index < end; index++) {
      const EchCoverPoint *point = &state->points[index];
      if (point->counts[ECH_ADVANCED] != 1 || point->counts[ECH_BASIC] == 0)
        continue;
      gboolean basic = point->counts[ECH_BASIC] > 1 || point->owners[ECH_BASIC] != site;
      credit(state, steps, index, basic, FALSE, model->weights[index]);
    }
  }
  return steps;
}

EchCoverState *ech_cover_state_new(const EchCoverModel *model) {
  EchCoverState *state = g_new0(EchCoverState, 1);
  state->model = model;
  state->value = model->secured;
  state->points = g_new0(EchCoverPoint, model->n_points + 1);
  state->gain_steps = g_new0(gint64, model->n_sites + 1);
  state->foreseen_steps = g_new(gint64, model->n_sites + 1);
  state->losses = g_new0(gint64, model->n_sites + 1);
  state->places = g_new(guint, model->n_sites + 1);
  for (guint level = 0; level < ECH_COVER_LEVELS; level++)
    state->open[level] = g_new(guint, ech_cover_model_count(model, level) + 1);
  for (guint site = 0; site < model->n_sites; site++)
    state->places[site] = ECH_COVER_NONE;
  for (guint point = 0; point < model->n_points; point++) {
    for (guint service = 0; service < ECH_N_SERVICES; service++)
      state->points[point].counts[service] = model->needs[service][point] == ECH_NEED_MET ? 2 : 0;
    book_gain(state, point, model->weights[point]);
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
  g_free(state->foreseen_steps);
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
gint64 ech_cover_state_gain_before(const EchCoverState *state, const gint64 *steps, guint level) {
  gint64 gain = 0;
  for (guint site = state->model->first[1]; level == 1 && site <= state->model->n_sites; site++)
    gain -= steps[site];
  return gain;
}
