/* The candidates as the first columns of a mixed-integer model. */
#pragma once

#include "solver/choice/candidates.h"
#include "solver/engine/mip.h"

/* With the rows of their counts and of the budget. `room`, by candidate, narrows them and may be
 * NULL. */
void ech_columns_add(EchMip *mip, const EchCandidates *candidates, const EchUnits *room);
void ech_columns_refuse_size(GError **error);

/* Offers the run Cbc's plan. FALSE if Cbc's tolerances have let that break a rule. */
typedef gboolean (*EchSolutionFunc)(gpointer data, const EchUnits *units, const double *values);

/* Lets Cbc go on from the run's best plan, and gives the run what it proves. */
gboolean ech_columns_solve(EchRun *run, const EchCandidates *candidates, const EchMip *mip,
                           EchSolutionFunc offer, gpointer data, GError **error);
