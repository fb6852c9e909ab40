/* The parts of the analyses that differ between coverage and supply. */
#pragma once

#include <echelon/analysis.h>

typedef struct {
  void (*summarise)(const EchProblem *problem, const EchPlan *plan, gboolean miles,
                    GArray *figures);
  /* The others are NULL for a kind without places. Arrays start zeroed. */
  void (*count_served)(const EchProblem *problem, const EchPlan *plan, double *served);
  /* Fills in all but `served` and `load`. */
  void (*appraise)(const EchProblem *problem, const EchPlan *plan, EchContribution *contributions);
  void (*trace_access)(const EchProblem *problem, const EchPlan *plan, EchAccess *points);
  /* The rules' count of new facilities on a level, or ECH_ANY_COUNT. */
  int (*get_count)(const EchProblem *problem, guint level);
  void (*set_count)(EchProblem *problem, guint level, guint count);
} EchStudy;

extern const EchStudy ech_coverage_study, ech_supply_study, ech_workforce_study;

const EchStudy *ech_study_of(const EchProblem *problem);

/* Takes the text. */
void ech_add_figure(GArray *figures, const char *label, char *text);
/* How many facilities each level has, how many are new, and any rule that this breaks. */
void ech_add_level_figures(const EchProblem *problem, const EchPlan *plan, GArray *figures);

/* For each demand point, the nearest of these facilities on a level (0 for any), however far,
 * or a cost of INFINITY. Release it with g_free(). */
EchCost *ech_find_nearest(const EchProblem *problem, const EchFacility *facilities, guint count,
                          guint level);

/* The same over every site that may hold the level; only the costs mean anything. */
EchCost *ech_find_nearest_possible(const EchProblem *problem, guint level);

void ech_coverage_appraise(const EchProblem *problem, const EchPlan *plan,
                           EchContribution *contributions);
void ech_supply_appraise(const EchProblem *problem, const EchPlan *plan,
                         EchContribution *contributions);
