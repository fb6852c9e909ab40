/* A plan under change, with its flows. A change is first foreseen from the prices, which is cheap,
 * and is only then settled, to be kept or undone. */
#pragma once

#include "solver/capacity/flow/cover.h"
#include "solver/capacity/flow/transport.h"

typedef struct {
  guint counts[ECH_N_GROUPS + 1];
  double spent, fixed_cost;
  double supplies[ECH_MAX_LEVELS]; /* the capacity, by stage */
  guint64 hash;
} EchCapacityTally;

void ech_capacity_tally_add(EchCapacityTally *tally, const EchCapacityModel *model, guint candidate,
                            int change);
/* The capacity that a stage still needs. */
double ech_capacity_tally_get_lack(const EchCapacityTally *tally, const EchCapacityModel *model,
                                   guint stage);
/* Whether it keeps the counts and the budget, and has the capacity that any plan needs. */
gboolean ech_capacity_tally_will_do(const EchCapacityTally *tally, const EchCapacityModel *model);
EchCapacityTally ech_capacity_tally_of(const EchCapacityModel *model, const EchUnits *units);

typedef struct {
  const EchCapacityModel *model;
  const EchRun *run; /* to interrupt a long settling; may be NULL */
  EchMarket market;  /* counts the work */
  EchUnits *units;
  GArray *open; /* the candidates that are open and not fixed */
  EchCapacityTally tally, kept_tally;
  GArray *dropped, *added; /* since the last keeping */

  EchLiveTransport *transports[2]; /* NULL until first settled; a change before that is a sketch */
  gboolean transports_changed;
  EchValues values[2], kept_values[2];
  double foreseen, kept_trips; /* the trips will cost no less than the first */
  GArray *leaving[2];

  EchLiveCover *cover; /* NULL without a reach */
  EchValues reach_values[2];
  gboolean has_reach_values;
  guint adds_between_guesses; /* in a large sketch: so many only take their buyers off the values */
  EchCoverHopes hopes;
  double penalty; /* for each person whom a floor lacks */

  double cost, shortfall, shortage; /* as last settled */
} EchCapacityState;

/* It is a sketch until settled. NULL floors are the model's. */
EchCapacityState *ech_capacity_state_new(const EchCapacityModel *model, const EchUnits *units,
                                         const EchCoverFloors *floors, const EchRun *run);
void ech_capacity_state_free(EchCapacityState *state);

/* In one change, all drops come before any add. */
void ech_capacity_drop(EchCapacityState *state, guint candidate);
void ech_capacity_add(EchCapacityState *state, guint candidate);
/* About what adding a candidate would save, before its fixed cost. */
double ech_capacity_foresee_gain(EchCapacityState *state, guint candidate);
/* How badly a point is served. */
double ech_capacity_get_want(EchCapacityState *state, guint point);

/* Returns the score, which is the cost and the penalties; INFINITY if that is above the limit. */
double ech_capacity_settle(EchCapacityState *state, double limit);
/* After a settling that met its limit. */
void ech_capacity_keep(EchCapacityState *state);
void ech_capacity_undo(EchCapacityState *state);
/* Goes to any plan, for good, and settles it if it can meet the limit. Until one does, the state
 * can only jump on. */
double ech_capacity_jump(EchCapacityState *state, const EchUnits *units, double limit);

/* Of the plan as last settled. */
double ech_capacity_get_score(const EchCapacityState *state);
/* The cost; but a plan that breaks a rule ranks behind all that do not, by how far it does. */
double ech_capacity_get_rank(const EchCapacityState *state);

static inline gboolean ech_capacity_is_feasible(const EchCapacityState *state) {
  return state->shortfall == 0 && state->shortage == 0;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchCapacityState, ech_capacity_state_free)
