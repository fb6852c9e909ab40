/* A plan over a core. Each point knows its nearest and second nearest, so that a swap is weighed in
 * one pass over the newcomer's column, as in Whitaker's fast interchange. */
#pragma once

#include "solver/siting/median/core.h"

typedef struct {
  EchFloatBlock nearest, second;
  EchInts owners[ECH_QUADS]; /* the nearest member, or the core's count */
} EchStrip;

/* An open member in a strip's list. */
typedef struct {
  const EchFloatBlock *distances;
  guint member, next;
} EchStripLink;

typedef struct {
  const EchMedianCore *core;
  guint8 *is_open; /* by member */
  EchStrip *strips;
  guint *heads; /* by strip; link 0 ends a list */
  GArray *links;
  guint free_link;
  double (*losses)[2]; /* by member and kind, or NAN until it is asked for again */
  guint64 work;
} EchMedianPlan;

EchMedianPlan *ech_median_plan_new(const EchMedianCore *core, const EchUnits *units);
EchMedianPlan *ech_median_plan_copy(const EchMedianPlan *plan);
void ech_median_plan_free(EchMedianPlan *plan);
EchUnits *ech_median_plan_to_units(const EchMedianPlan *plan);

/* Opens a closed member or closes an open one, and returns the rise in cost. */
double ech_median_flip(EchMedianPlan *plan, guint member);

/* What closing an open member would add to one kind of trips. */
double ech_median_loss(EchMedianPlan *plan, guint member, guint kind);
/* The same for opening `in` while closing either of two others. */
void ech_median_weigh_swaps(EchMedianPlan *plan, guint in, const guint outs[2], guint kind,
                            double rises[2]);

/* Of a point, counted through the strips. */
static inline guint ech_median_get_owner(const EchMedianPlan *plan, guint point) {
  return plan->strips[point / ECH_BLOCK].owners[point % ECH_BLOCK / 4][point % 4];
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchMedianPlan, ech_median_plan_free)
