/* The algorithms behind ech_siting_solver(). */
#pragma once

#include "solver/engine/mip.h"
#include "solver/siting/pursuit.h"

typedef struct {
  gboolean to_proof; /* only a proof or a limit of the user's ends it */
  double work;       /* if above 0, it ends after so much, and has no bound */
} EchSearchEnd;

/* hybrid.c. Ends as the run's options say, unless `end` does. Fails if the model is too large. */
gboolean ech_siting_search(EchPursuit *pursuit, EchSearchEnd end, GError **error);

/* sketch.c. Whether the map is so large that coarse copies of it come first. */
gboolean ech_siting_needs_sketch(const EchSitingInstance *outline);
/* Offers the run the plans of ever finer copies. Returns the plan to go on from, or NULL. */
EchPlan *ech_siting_sketch(EchRun *run, const EchSitingInstance *outline);
/* Whether the map itself is small enough to search. */
gboolean ech_siting_can_finish(const EchSitingInstance *outline);
/* For when it is not: goes on with the finest copy until the search is to end. */
void ech_siting_sketch_on(EchRun *run, const EchSitingInstance *outline, const EchPlan *plan);

gboolean ech_siting_enumerate(EchRun *run, const EchSitingInstance *instance, GError **error);

/* The textbook model over the candidates, whose columns come first. `room`, by candidate, narrows
 * them and may be NULL. */
EchMip *ech_siting_make_mip(const EchSitingInstance *instance, const EchUnits *room,
                            GError **error);

/* Each fails, with the reason, if not even a facility at every site that may open would do: for the
 * routes of an outline, and for the zone floor of a complete instance. */
gboolean ech_siting_check_routes(const EchSitingInstance *instance, GError **error);
gboolean ech_siting_check_zones(const EchSitingInstance *instance, GError **error);
/* Sets the error for a run that has ended with no plan: which limit, and how far it could go. */
void ech_siting_explain_failure(EchRun *run, const EchSitingInstance *instance, gboolean proved,
                                GError **error);

/* Among plans that are as good, chooses one with shorter trips. */
void ech_siting_break_ties(const EchProblem *problem, EchPlan *plan, GCancellable *cancellable);
