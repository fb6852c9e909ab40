/* A plan under search. Its sums are made afresh where they change, so they never drift. A floor
 * that it breaks adds a penalty, whose rate the search adapts. */
#pragma once

#include "solver/siting/model/cover.h"
#include "solver/siting/model/trips.h"

typedef struct {
  EchSitingModel *model;
  EchUnits *units;
  guint counts[ECH_N_GROUPS + 1];
  double spent, spent_error; /* a compensated sum */
  EchTrips trips[2];
  EchUnitCover cover;

  /* By floor. */
  double *shortfalls, *penalty_rates, *gained;
  GArray *broken; /* those with a shortfall */
  gboolean is_stale, has_fixed_rates;
  guint64 work;
} EchSitingState;

EchSitingState *ech_siting_state_new(const EchSitingModel *model, const EchUnits *units);
void ech_siting_state_free(EchSitingState *state);

void ech_siting_add(EchSitingState *state, guint candidate);
void ech_siting_drop(EchSitingState *state, guint candidate);

static inline double ech_siting_money_left(const EchSitingState *state) {
  return state->model->candidates->budget - (state->spent + state->spent_error);
}

static inline gboolean ech_siting_can_add(const EchSitingState *state, guint candidate) {
  const EchCandidate *about = &state->model->candidates->at[candidate];
  return state->units[candidate] < about->room &&
         about->price <= MAX(ech_siting_money_left(state), 0);
}

/* Whether the plan is within these counts and the budget. */
gboolean ech_siting_keeps_counts(const EchSitingState *state, const EchGroupCounts *counts);

/* Trips plus the value that is still uncovered: the cost, less the model's least. */
double ech_siting_loss(EchSitingState *state);
/* The model's cost, summed for its precision rather than for speed. */
double ech_siting_cost(EchSitingState *state);
double ech_siting_penalty(EchSitingState *state);
/* How far the floors are broken and points stranded; 0 when they are not. */
double ech_siting_violation(EchSitingState *state);
/* Orders plans: the cost of one that keeps the limits, and more than any such for the others. */
double ech_siting_rank(EchSitingState *state);
/* What one more unit would take off the loss and the penalty. */
double ech_siting_gain(EchSitingState *state, guint candidate);

/* Raises the rates of the broken floors, and lowers the others. */
void ech_siting_adapt_penalties(EchSitingState *state);
/* Makes the penalties so high that no move breaks a floor. */
void ech_siting_forbid_breaches(EchSitingState *state);
/* A point that adds to the penalty or the loss, drawn by how much. The model has points. */
guint ech_siting_draw_needy_point(EchSitingState *state, EchRandom *random);
/* In about nanoseconds, since the state was made. */
guint64 ech_siting_get_work(const EchSitingState *state);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchSitingState, ech_siting_state_free)
