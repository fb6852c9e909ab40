/* Raises the Lagrangian bound by the volume algorithm: steps from the best multipliers so far,
 * along an average of the slopes. The same average of the choices approaches the linear optimum. */
#pragma once

#include "solver/capacity/bound/pricing.h"
#include "solver/capacity/flow/state.h"

typedef struct {
  double first_stride; /* a step aims at this share of the way to the cutoff */
  double blend;        /* the newest slopes' share of the average, at the first stride */
} EchAscentPace;

typedef struct {
  EchPricing pricing;
  const double *scales; /* by multiplier: its move for each unit of slope */
  double *best, *trial, *slopes, *mean_slopes, *direction;
  double *noise; /* for a point's multiplier: the mean square of its slope for each person */
  double height; /* the function at `best`, over the core */
  double bound;  /* proven for the plans that cost less than the cutoff */
  gboolean core_is_all;

  double *mean_opened; /* by candidate */
  EchUnits *chosen;    /* at `best` */
  float *takings;    /* by candidate, then point: the mean of its being taken; NULL for no record */
  gboolean is_exact; /* the choice at `best` gives each point just what it asks */

  EchAscentPace pace;
  double stride, least_reach;
  guint n_steps, n_failures;
} EchAscent;

/* Multipliers to start from, and their scales, from a settled plan. Both are the caller's. */
void ech_ascent_guess(const EchPricing *pricing, const EchCapacityState *state,
                      double **multipliers, double **scales);

EchAscent *ech_ascent_new(const EchCapacityModel *model, EchPool *pool);
void ech_ascent_free(EchAscent *ascent);

/* After `best` and the master's limits have been set. */
void ech_ascent_begin(EchAscent *ascent, const EchAscentPace *pace, double cutoff);
/* Goes on from where another stands, with its limits and its averages. */
void ech_ascent_take_over(EchAscent *ascent, const EchAscent *from);
/* After the master's limits have been narrowed. The averages stay. */
void ech_ascent_resume(EchAscent *ascent, const EchAscentPace *pace, double cutoff);
/* One step. It fixes the candidates that no plan below the cutoff could change. */
void ech_ascent_step(EchAscent *ascent, double cutoff);
/* Where only a core takes part in the steps, this proves their bound and chooses the core anew. */
void ech_ascent_review(EchAscent *ascent, double cutoff);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchAscent, ech_ascent_free)
