/* The parts of the analyses that differ between coverage and supply. */
#pragma once

#include "model/result.h"

#include <echelon/analysis.h>

typedef struct {
  void (*summarise)(const EchProblem *problem, const EchPlan *plan, gboolean miles,
                    GArray *figures);
  /* The others are NULL for a kind without places. Arrays start zeroed. */

  /* Fills in all but `served` and `load`. */
  void (*appraise)(const EchProblem *problem, const EchPlan *plan, EchContribution *contributions);
  void (*mark_beyond_reach)(const EchResult *result, EchAccess *points);
  /* The rules' count of new facilities on a level, or ECH_ANY_COUNT. */
  int (*get_count)(const EchProblem *problem, guint level);
  void (*set_count)(EchProblem *problem, guint level, guint count);
} EchStudy;

extern const EchStudy ech_coverage_study, ech_supply_study, ech_workforce_study;

const EchStudy *ech_study_of(const EchProblem *problem);

/* An empty array of EchFigures that frees their text. */
GArray *ech_figures_new(void);
/* Takes the text. */
void ech_add_figure(GArray *figures, const char *label, char *text);
/* How many facilities each level has, how many are new, and any rule that this breaks. */
void ech_add_level_figures(const EchProblem *problem, const EchPlan *plan, GArray *figures);

void ech_coverage_appraise(const EchProblem *problem, const EchPlan *plan,
                           EchContribution *contributions);
void ech_supply_appraise(const EchProblem *problem, const EchPlan *plan,
                         EchContribution *contributions);
