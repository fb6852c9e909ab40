#include "io/samples/ward.h"

#include <glib/gi18n-lib.h>

EchProblem *ech_build_ward(void) {
  static const struct {
    EchGrade grade;
    double hourly_pay;
  } staff[] = {
      {{N_("Senior nurse"), {3, 3, 2, 3, 3, 2, 2}}, 34},
      {{N_("Nurse"), {7, 7, 8, 7, 6, 4, 3}}, 26},
      {{N_("Assistant"), {4, 5, 4, 5, 4, 3, 3}}, 18},
  };
  static const struct {
    const char *name;
    guint days;
    double hours, paid_hours;
  } patterns[] = {{"5x8", 5, 8, 40}, {"4x10", 4, 10, 37}, {"3x12", 3, 12, 33}};

  g_autoptr(EchWorkforce) workforce = ech_workforce_new();
  for (guint g = 0; g < G_N_ELEMENTS(staff); g++) {
    EchGrade grade = staff[g].grade;
    grade.name = _(grade.name);
    ech_workforce_set_grade(workforce, g + 1, &grade);
    for (guint p = 0; p < G_N_ELEMENTS(patterns); p++) {
      EchContract contract = {g + 1, patterns[p].name, patterns[p].days, patterns[p].hours,
                              staff[g].hourly_pay * patterns[p].paid_hours};
      ech_workforce_set_contract(workforce, ech_workforce_get_n_contracts(workforce), &contract);
    }
  }
  EchProblem *problem = ech_problem_new(ECH_PROBLEM_WORKFORCE);
  ech_problem_set_workforce(problem, workforce);
  return problem;
}
