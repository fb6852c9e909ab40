/* Tabu search with weights on the needs, after Zhang, Lü and others. Each step makes the best swap
 * that meets one unmet need, and the needs that then stay unmet grow in weight. */
#pragma once

#include "solver/engine/random.h"
#include "solver/siting/centre/needs.h"

/* Goes on from a plan with plain counts, and from weights that are kept by the needs' names.
 * Returns the number of needs that are unmet at the end, which comes early if it is 0: `work` is
 * what it may do, and then what it has done. The run may be NULL. */
guint ech_centre_walk(const EchNeeds *needs, EchUnits *units, gint32 *weights, guint64 *work,
                      EchRandom *random, EchRun *run);
