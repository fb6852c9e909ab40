/* The algorithms behind ech_siting_solver(). */
#pragma once

#include "solver/engine/mip.h"
#include "solver/siting/pursuit.h"

/* Runs the hybrid: to a proof with `to_the_end`, else as the run's options say. */
void ech_siting_search(EchPursuit *pursuit, gboolean to_the_end);
gboolean ech_siting_enumerate(EchRun *run, const EchSitingInstance *instance, GError **error);

/* The textbook model over the candidates, whose columns come first. `room`, by candidate, narrows
 * them and may be NULL. */
EchMip *ech_siting_make_mip(const EchSitingInstance *instance, const EchUnits *room,
                            GError **error);

/* Fails, with the reason, when it is plain at a glance that no plan exists. */
gboolean ech_siting_check_at_a_glance(const EchSitingInstance *instance, GError **error);
/* Sets the error for a run that has ended with no plan: which limit, and how far it could go. */
void ech_siting_explain_failure(EchRun *run, const EchSitingInstance *instance, gboolean proved,
                                GError **error);

/* Among plans that are as good, chooses one with shorter trips. */
void ech_siting_break_ties(const EchProblem *problem, EchPlan *plan, GCancellable *cancellable);
