#include "io/samples/ward.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum { EARLY, LATE, NIGHT, N_SHIFTS };

EchProblem *ech_build_ward(void) {
  static const struct {
    const char *name;
    double jobs[N_SHIFTS][ECH_DAYS];
    double hourly_pay;
  } grades[] = {
      {N_("Senior nurse"),
       {{1, 1, 1, 1, 1, 1, 1}, {1, 1, 1, 1, 1, 0, 0}, {1, 1, 1, 1, 1, 1, 1}},
       34},
      {N_("Nurse"), {{3, 3, 4, 3, 3, 2, 2}, {2, 2, 2, 2, 2, 2, 2}, {1, 1, 1, 1, 2, 2, 1}}, 26},
      {N_("Assistant"), {{2, 3, 2, 3, 2, 2, 2}, {2, 1, 2, 1, 1, 1, 1}, {1, 1, 1, 1, 1, 1, 1}}, 18},
  };
  static const struct {
    const char *name;
    guint days, shifts;
    int available;
    double pay; /* against the grade's hourly pay */
  } patterns[] = {
      {N_("Full time"), 5, 0, -1, 1},
      {N_("Days only"), 5, 1U << EARLY | 1U << LATE, 2, 0.95},
      {N_("Nights only"), 4, 1U << NIGHT, 1, 1.02},
      {N_("Part time"), 3, 0, 2, 1.05},
  };

  g_autoptr(EchWorkforce) workforce = ech_workforce_new();
  ech_workforce_set_shift(workforce, EARLY, C_("shift", "Early"), FALSE);
  ech_workforce_set_shift(workforce, LATE, C_("shift", "Late"), FALSE);
  ech_workforce_set_shift(workforce, NIGHT, C_("shift", "Night"), TRUE);
  for (guint g = 0; g < G_N_ELEMENTS(grades); g++) {
    ech_workforce_set_grade(workforce, g + 1, &(EchGrade){_(grades[g].name)});
    for (guint shift = 0; shift < N_SHIFTS; shift++)
      for (guint day = 0; day < ECH_DAYS; day++)
        ech_workforce_set_jobs(workforce, g + 1, shift, day, grades[g].jobs[shift][day]);
    for (guint p = 0; p < G_N_ELEMENTS(patterns); p++) {
      guint index = ech_workforce_get_n_contracts(workforce);
      EchContract contract = {g + 1, _(patterns[p].name), patterns[p].days, 8};
      contract.cost =
          round(grades[g].hourly_pay * patterns[p].pay * contract.days * contract.hours);
      ech_workforce_set_contract(workforce, index, &contract);
      ech_workforce_set_contract_shifts(workforce, index, patterns[p].shifts);
      ech_workforce_set_available(workforce, index, patterns[p].available);
    }
  }
  EchProblem *problem = ech_problem_new(ECH_PROBLEM_WORKFORCE);
  ech_problem_set_workforce(problem, workforce);
  return problem;
}
