/* Tries every plan that the counts and the budget allow. */
#pragma once

#include "solver/choice/candidates.h"
#include "solver/engine/run.h"

typedef struct {
  guint max_millions; /* of plans */
  /* A unit has opened (+1) or closed (-1). May be NULL. */
  void (*follow)(gpointer data, guint candidate, int change);
  /* Offers the run the plan if it costs less than `best`. Returns its cost, or any that is no less
   * than `best`. */
  double (*weigh)(gpointer data, const EchUnits *units, double best);
} EchEnumerator;

/* Begins with only the fixed candidates open, and ends with a proof. */
gboolean ech_enumerate_plans(EchRun *run, const EchCandidates *candidates,
                             const EchEnumerator *enumerator, gpointer data, GError **error);
