/* Raises the Lagrangian bound with the volume algorithm (Barahona and Anbil): steps follow a
 * running mean of the subgradients, and the same mean of the solutions estimates the linear
 * program's. */
#pragma once

#include "solver/supply/bound/relaxation.h"

typedef struct {
  EchSupplyRelaxation relaxation;
  EchPool *pool;
  double bound;
  double *multipliers; /* those of the bound */
  double *shares;      /* by site: how far it is open in the estimate */
  double boldness;     /* the share of the gap that a step aims to close */
  double new_share;    /* the weight of the newest solution in the running means */
  guint n_steps, n_failures;
  double *trial, *slopes, *direction;
  double *lengths; /* by block: the squared length of the direction */
  double *scales;  /* by client: how large its steps are */
} EchSupplyAscent;

void ech_supply_ascent_init(EchSupplyAscent *ascent, const EchNetwork *network, EchPool *pool);
void ech_supply_ascent_clear(EchSupplyAscent *ascent);

/* First multipliers, by dual ascent beside a good plan. */
void ech_supply_ascent_guess(EchSupplyAscent *ascent, const guint8 *open, const EchRun *run);

/* Takes over, in place of a guess, what another ascent has learnt of the network. */
void ech_supply_ascent_follow(EchSupplyAscent *ascent, const EchSupplyAscent *other);

/* Starts again from `multipliers`, after they or the fixings have changed. */
void ech_supply_ascent_begin(EchSupplyAscent *ascent, double boldness);

/* One step towards a target above the bound. When it returns TRUE the bound has risen, and the
 * relaxation holds its solution. */
gboolean ech_supply_ascent_step(EchSupplyAscent *ascent, double target, guint patience);
