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

/* ech_summarise() without the notes on the data. */
GArray *ech_summarise_plan(const EchProblem *problem, const EchPlan *plan, gboolean miles);

/* An empty array of EchFigures that frees their text. */
GArray *ech_figures_new(void);
/* Takes the text. */
void ech_add_figure(GArray *figures, const char *label, char *text);
/* For a result with flows: who is turned away, and how many sites are full. */
void ech_add_load_figures(const EchResult *result, GArray *figures);
/* How many facilities each level has, how many are new, and any rule that this breaks. */
void ech_add_level_figures(const EchProblem *problem, const EchPlan *plan, GArray *figures);

static inline gboolean ech_facility_exists(const EchProblem *problem, EchFacility facility) {
  return ech_problem_get_slot(problem, facility.site, facility.level) == ECH_SLOT_EXISTING;
}

/* What "gain", "if closed" and the order mean under the problem's goal. */
const char *ech_explain_contributions(const EchProblem *problem);

/* These two leave out the parents. */
void ech_coverage_appraise(const EchResult *result, EchContribution *contributions);
void ech_trips_appraise(const EchResult *result, EchContribution *contributions);
void ech_supply_appraise(const EchProblem *problem, const EchPlan *plan,
                         EchContribution *contributions);
