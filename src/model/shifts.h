/* What follows from a workforce's shifts and from the rules of a roster. */
#pragma once

#include <echelon/plan.h>

#define ECH_SATURDAY 5

/* The shifts, or 1 for the whole day. */
static inline guint ech_workforce_count_periods(const EchWorkforce *workforce) {
  return MAX(ech_workforce_get_n_shifts(workforce), 1);
}

gboolean ech_workforce_has_nights(const EchWorkforce *workforce);
gboolean ech_contract_has_shift(const EchWorkforce *workforce, guint contract, guint shift);
/* As "Early+Late"; empty for all. */
char *ech_contract_dup_shifts(const EchWorkforce *workforce, guint contract);
/* As "Nurse · nights". */
char *ech_contract_dup_label(const EchWorkforce *workforce, guint contract);
/* As "Nurse, Night", or the grade alone. */
char *ech_workforce_dup_row_label(const EchWorkforce *workforce, guint grade, guint shift);
/* As "Monday, Night", or the day alone. */
char *ech_workforce_dup_time_label(const EchWorkforce *workforce, guint shift, guint day);

/* What working this shift adds to the contract's weekly cost. */
double ech_problem_get_premium(const EchProblem *problem, guint contract, guint shift, guint day);
/* ECH_DAYS without a limit. */
guint ech_problem_get_max_nights(const EchProblem *problem);
gboolean ech_problem_has_allowance(const EchProblem *problem);
/* What so many workers, or their cost, come to with the allowance for absence. */
double ech_problem_add_allowance(const EchProblem *problem, double amount);

/* The worker's name, or "Worker 7". */
char *ech_plan_dup_worker_label(const EchPlan *plan, guint worker);
gboolean ech_plan_has_names(const EchPlan *plan);
/* A new roster with the names of an earlier one for the same problem: each goes to a worker of its
 * contract, else of its grade. A reference to the same plan when there are no names. */
EchPlan *ech_plan_inherit_names(const EchPlan *plan, const EchPlan *earlier,
                                const EchProblem *problem);

/* What EchRosterScore has no room for. */
typedef guint EchShiftCounts[ECH_MAX_SHIFTS][ECH_DAYS];

typedef struct {
  EchShiftCounts *done; /* by grade - 1 */
  double *premiums;     /* by contract */
  double total_premiums;
  guint n_nights, n_weekend_shifts;
} EchShiftScore;

EchShiftScore *ech_shift_score_new(const EchProblem *problem, const EchPlan *plan);
void ech_shift_score_free(EchShiftScore *score);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchShiftScore, ech_shift_score_free)
