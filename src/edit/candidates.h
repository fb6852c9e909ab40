/* Makes candidate sites where no file gives them. Each function appends a sentence, to be freed, to
 * `remarks` for what the user should know. */
#pragma once

#include <echelon/problem.h>

/* Adds a candidate at each demand point. With `may_thin`, and where they would be too many, it
 * takes only the largest point in each square of a grid. */
void ech_add_demand_candidates(EchProblem *problem, gboolean may_thin, GPtrArray *remarks);
gboolean ech_add_grid_candidates(EchProblem *problem, double spacing, GPtrArray *remarks,
                                 GError **error);

/* Where no site is a candidate, adds those of the demand, so that something can be built. Returns
 * whether they were thinned, which the last remark then says. */
gboolean ech_offer_demand_as_sites(EchProblem *problem, GPtrArray *remarks);
