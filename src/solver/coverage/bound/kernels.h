/* The loops that gain from vector instructions. Every set gives the same bits. */
#pragma once

#include <glib.h>

/* A forced need's multiplier has no limit. This one is finite, so that zero times it is zero. */
#define ECH_COVER_NO_LIMIT 1e200

/* One service's side of the relaxation, by point. No two arrays overlap. */
typedef struct {
  double *now, *stepped;
  const double *anchor, *steps, *served;
  const double *limits; /* the point's weight, or ECH_COVER_NO_LIMIT */
} EchCoverDuals;

/* Moves each multiplier by its step times its need's shortfall, to the nearest that is allowed,
 * which goes in `stepped`. `now` is reflected in that, and pulled towards the anchor. */
typedef void (*EchCoverStepFunc)(const EchCoverDuals *services, gsize n_points, double pull);

typedef struct {
  EchCoverStepFunc step_one_service, step_two_services;
} EchCoverKernels;

/* The fastest set that this processor can run. */
const EchCoverKernels *ech_cover_kernels(void);
const EchCoverKernels *ech_cover_portable_kernels(void);
