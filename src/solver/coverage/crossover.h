/* Crossover by region. */
#pragma once

#include "solver/coverage/tally.h"
#include "solver/engine/random.h"

/* The sites in which two plans differ fall into regions that share no point. Makes the best child
 * that takes each region from one parent and keeps to the budgets; at least one region, chosen at
 * random, comes from each parent when `mixed`. Site i of the tally's model must be bit i, and the
 * tally is left as it came, with every site closed. */
void ech_cover_cross(EchCoverTally *tally, const guint64 *first, const guint64 *second,
                     guint64 *child);
