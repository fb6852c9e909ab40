/* The algorithms behind ech_capacity_solver(). */
#pragma once

#include "solver/capacity/search/search.h"
#include "solver/engine/mip.h"

/* Runs the hybrid. Returns, by candidate, whether a better plan may have it. */
EchUnits *ech_capacity_run_hybrid(EchRun *run, const EchCapacityModel *model);
gboolean ech_capacity_enumerate(EchRun *run, const EchCapacityModel *model, GError **error);

/* The textbook model, whole. */
EchMip *ech_capacity_make_mip(const EchCapacityModel *model, GError **error);
/* Lets Cbc go on from the run's best plan, with the candidates that have room. */
gboolean ech_capacity_finish_with_cbc(EchRun *run, const EchCapacityModel *model, EchUnits *room,
                                      GError **error);

/* Sets the error for a run that has ended with no plan: what stands in the way, and by how much.
 * Always FALSE. */
gboolean ech_capacity_explain_failure(EchRun *run, const EchCapacityModel *model, GError **error);

/* Among plans that cover as many, chooses one with shorter trips. */
void ech_capacity_break_ties(const EchProblem *problem, EchPlan *plan, GCancellable *cancellable);
