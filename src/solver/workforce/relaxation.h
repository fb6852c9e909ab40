/* The cheapest fractional head counts, by a dual simplex method that meets the flow's cuts one at a
 * time. It has one unknown a post, and never lists the cuts. */
#pragma once

#include "solver/engine/run.h"
#include "solver/workforce/hiring.h"

/* A row is a whole coefficient for each post and then a whole right side; it asks for "at least".
 * `rows` is an array of them, as doubles, that hold besides the flow's cuts. */
typedef struct EchRelaxation EchRelaxation;

EchRelaxation *ech_relaxation_new(const EchHiring *hiring);
EchRelaxation *ech_relaxation_copy(const EchRelaxation *relaxation);
void ech_relaxation_free(EchRelaxation *relaxation);

/* Goes on from the last solution, and may stop once the cost passes `cutoff`. Returns a bound that
 * holds whatever rounding has done to the pivots; INFINITY when the rows cannot be met. */
double ech_relaxation_solve(EchRelaxation *relaxation, const GArray *rows, double cutoff,
                            EchBottleneck *bottleneck, const EchRun *run);
const double *ech_relaxation_get_heads(const EchRelaxation *relaxation);

/* Appends Gomory cuts, which whole head counts keep and this solution breaks. FALSE for none. */
gboolean ech_relaxation_cut(const EchRelaxation *relaxation, GArray *rows);
/* Drops the rows that this solution keeps with room to spare. */
void ech_relaxation_drop_slack(const EchRelaxation *relaxation, GArray *rows, guint n_kept);
/* The least that moving a post's count by `change` adds to the cost. */
double ech_relaxation_penalty(const EchRelaxation *relaxation, guint post, double change);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchRelaxation, ech_relaxation_free)
