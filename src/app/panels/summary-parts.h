/* How each kind of problem fills in a summary. */
#pragma once

#include "app/panels/summary.h"
#include "model/result.h"

void ech_summarise_coverage(EchSummary *summary, const EchProblem *problem, const EchPlan *plan);
void ech_summarise_supply(EchSummary *summary, const EchProblem *problem, const EchPlan *plan);
void ech_summarise_workforce(EchSummary *summary, const EchProblem *problem, const EchPlan *plan);

/* Takes the two values. */
void ech_summary_add_line(EchSummary *summary, const char *title, char *first, char *second);
void ech_summary_list_facilities(EchSummary *summary, const EchResult *result,
                                 double (*get_size)(const EchResult *result, guint facility));
/* Closures, then new before existing, then by level, then the largest first. */
void ech_summary_sort_facilities(EchSummary *summary, gboolean top_level_first);
