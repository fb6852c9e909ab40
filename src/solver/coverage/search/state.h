/* A plan under local search, with what each site would gain or lose kept up to date in place. */
#pragma once

#include "solver/coverage/model/model.h"

typedef struct {
  guint counts[ECH_N_SERVICES]; /* the open sites that serve it; from 2 when the need is met */
  guint owners[ECH_N_SERVICES]; /* their exclusive or: the site itself when there is one */
} EchCoverPoint;

/* Gains are held as steps: what opening a site gains, less what the site before it would. */
typedef struct {
  const EchCoverModel *model;
  gint64 value;
  EchCoverPoint *points;
  gint64 *gain_steps, *foreseen_steps;
  gint64 *losses; /* by open site: what closing it loses */
  guint *open[ECH_COVER_LEVELS], n_open[ECH_COVER_LEVELS];
  guint *places; /* by site: its index in `open`, or ECH_COVER_NONE */
  guint64 work;
} EchCoverState;

/* Starts with every site closed. */
EchCoverState *ech_cover_state_new(const EchCoverModel *model);
void ech_cover_state_free(EchCoverState *state);

void ech_cover_state_open(EchCoverState *state, guint site);
void ech_cover_state_close(EchCoverState *state, guint site);

/* The steps that the sites of its level would have if an open site closed, which is far cheaper
 * than closing it. They last until the next call. */
const gint64 *ech_cover_state_foresee(EchCoverState *state, guint site);
/* The gain from which a level's steps count. */
gint64 ech_cover_state_gain_before(const EchCoverState *state, const gint64 *steps, guint level);

/* Opens and closes what is needed to hold the genome's sites, whatever their number. */
void ech_cover_state_load(EchCoverState *state, const guint64 *genome);
/* Replaces the genome with the open sites and those that the model had already opened. */
void ech_cover_state_save(const EchCoverState *state, guint64 *genome);

static inline gboolean ech_cover_state_is_open(const EchCoverState *state, guint site) {
  return state->places[site] != ECH_COVER_NONE;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchCoverState, ech_cover_state_free)
