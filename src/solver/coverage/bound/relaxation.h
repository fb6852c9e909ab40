/* The linear relaxation of a model, solved by a primal-dual first-order method.
 *
 * Each need of a point has a multiplier, and a site's price is the sum of those that it meets. Any
 * multipliers prove a bound: the weight that they leave over, and the best prices of each level. */
#pragma once

#include "solver/coverage/model/model.h"
#include "solver/engine/run.h"

/* A plan is rounded from the sites with more than this share. */
#define ECH_COVER_ROUNDING_SHARE 0.3

typedef struct {
  EchCoverModel *model;
  double *shares;                      /* by site: how far it is open */
  double *multipliers[ECH_N_SERVICES]; /* by point */
  double balance;                      /* of the primal steps against the dual ones */

  /* As the last round left them. */
  double bound;    /* proven by these multipliers */
  double estimate; /* the value of the shares, which the bound can never fall far below */
  double *margins; /* by site: what the bound loses if it closes or, when negative, if it opens */
  double *served[ECH_N_SERVICES]; /* by point: the shares that meet the need */
} EchCoverRelaxation;

EchCoverRelaxation *ech_cover_relaxation_new(EchCoverModel *model);
/* The relaxation of a restricted model, starting where this one stands. */
EchCoverRelaxation *ech_cover_relaxation_restrict(const EchCoverRelaxation *relaxation,
                                                  const guint8 *choices);
void ech_cover_relaxation_free(EchCoverRelaxation *relaxation);

/* A round of iterations; returns the work done. The run, which may be NULL, can cut it short. */
guint64 ech_cover_relaxation_improve(EchCoverRelaxation *relaxation, guint n_iterations,
                                     EchRun *run);

/* A new relaxation after a few short rounds, which is enough to see what it favours. */
EchCoverRelaxation *ech_cover_relaxation_solve_roughly(EchCoverModel *model, EchRun *run);
/* Opens the sites with the largest shares, whatever their number, in an empty genome. */
void ech_cover_relaxation_round(const EchCoverRelaxation *relaxation, guint64 *genome);

/* Decides the sites on which all plans worth at least `wanted` agree; returns their number. */
guint ech_cover_relaxation_decide(const EchCoverRelaxation *relaxation, double wanted,
                                  guint8 *choices);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchCoverRelaxation, ech_cover_relaxation_free)
