/* Staffing under the premiums, the limit on nights and the allowance that a siting problem holds.
 */
#pragma once

#include <echelon/analysis.h>
#include <echelon/project.h>
#include <echelon/rules.h>

/* Made-up rates for the trade that the problem's levels are named after. */
EchWorkforce *ech_staffing_suggest_rates(const EchProblem *problem);

/* As ech_staffing_new_problem(), with the siting problem's rules for rosters and a least crew for
 * each unit. */
EchProblem *ech_staffing_new_site_problem(const EchProblem *siting, const EchWorkforce *rates,
                                          double people, guint units);
/* Gives the project the other problem's rules for rosters. Its plan of sites stays current. */
void ech_staffing_adopt_rules(EchProject *project, const EchProblem *other);

/* "Workers in all: 20. Cost a week: 9,000.", and any posts to fund with their cost. */
char *ech_describe_staffing(const EchProblem *siting, const EchStaffCount *total);
