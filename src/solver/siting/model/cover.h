/* How many units reach each point, with running totals from which any candidate's gain is read in
 * two look-ups a span. */
#pragma once

#include "solver/engine/random.h"
#include "solver/siting/model/model.h"

/* What a point has yet to gain. */
typedef enum {
  ECH_GAIN_FROM_LEVEL_1,
  ECH_GAIN_FROM_LEVEL_2, /* within T1, on top of the next */
  ECH_GAIN_FROM_ADVANCED,
  ECH_GAIN_AT_MOST,
  ECH_N_GAINS,
} EchGainKind;

typedef struct {
  double of[ECH_N_GAINS];
} EchGains;

/* Totals within each block and over the blocks, so that a change redoes few of them. */
typedef struct {
  double busy;
  const double *weights;
  EchGains *before_point, *in_block, *before_block;
} EchGainTotals;

typedef struct {
  const EchSitingModel *model;
  guint *units[2];          /* by service, then by point */
  double *all_busy;         /* the chance, by the number of units */
  double *stressed_weights; /* NULL until a point has been stressed */
  EchGainTotals totals[2];
  EchGainTotals *value, *people; /* for the cost and for the floors; they may be the same */
  guint8 *is_stale;              /* by block */
  guint first_stale, last_stale;
  guint64 work;
} EchUnitCover;

void ech_unit_cover_init(EchUnitCover *cover, const EchSitingModel *model);
void ech_unit_cover_clear(EchUnitCover *cover);

/* Adds or removes a unit. */
void ech_unit_cover_step(EchUnitCover *cover, guint candidate, int step);
/* Makes the uncovered points weigh more in the value, so that a search turns to them. */
void ech_unit_cover_stress_uncovered(EchUnitCover *cover);
/* Needed between those changes and what follows. */
void ech_unit_cover_refresh(EchUnitCover *cover);

static inline double ech_gains_before(const EchGainTotals *totals, guint point, EchGainKind kind) {
  return totals->before_block[point / ECH_BLOCK].of[kind] + totals->before_point[point].of[kind];
}

static inline double ech_gains_between(const EchGainTotals *totals, guint begin, guint end,
                                       EchGainKind kind) {
  return ech_gains_before(totals, end, kind) - ech_gains_before(totals, begin, kind);
}

/* Which gain a candidate's spans of a service add up. */
static inline EchGainKind ech_gain_kind(const EchCandidate *candidate, guint service) {
  return candidate->level - 1 + service;
}

/* What one more unit at a candidate would add. */
double ech_unit_cover_gain(EchUnitCover *cover, const EchGainTotals *totals, guint candidate);
/* One of these points, drawn by what it has yet to gain. */
guint ech_gains_draw_point(const EchGainTotals *totals, guint begin, guint end, EchRandom *random);
