#include "workforce/cases.h"

#include <echelon/rules.h>
#include <math.h>

static EchProblem *with_jobs(EchWorkforce *workforce, GRand *random, guint n_grades, int most) {
  for (guint grade = 1; grade <= n_grades; grade++) {
    EchGrade values = {""};
    for (guint day = 0; day < ECH_DAYS; day++)
      values.jobs[day] = g_rand_int_range(random, most / 8, most + 1);
    ech_workforce_set_grade(workforce, grade, &values);
  }
  EchProblem *problem = ech_problem_new(ECH_PROBLEM_WORKFORCE);
  ech_problem_set_workforce(problem, workforce);
  return problem;
}

EchProblem *test_odd_workforce(GRand *random, guint n_grades, guint n_contracts, int most_jobs) {
  static const double units[] = {1, 1, 0.01, G_PI, 1e-5, 1e6};
  g_autoptr(EchWorkforce) workforce = ech_workforce_new();
  double unit = units[g_rand_int_range(random, 0, G_N_ELEMENTS(units))];
  for (guint i = 0; i < n_contracts; i++) {
    g_autofree char *pattern = g_strdup_printf("p%u", i);
    EchContract contract = {1, pattern, g_rand_int_range(random, 1, ECH_DAYS + 1), 8};
    if (i + 1 < n_contracts)
      contract.grade = g_rand_int_range(random, 1, (int)n_grades + 1);
    contract.cost = unit * g_rand_int_range(random, 0, 12) * (n_grades + 1 - contract.grade);
    contract.cost *= contract.days + 1;
    ech_workforce_set_contract(workforce, i, &contract);
  }
  return with_jobs(workforce, random, n_grades, most_jobs);
}

EchProblem *test_usual_workforce(GRand *random, guint n_grades, int most_jobs) {
  static const EchContract patterns[] = {
      {0, "5x8", 5, 8, 1}, {0, "4x10", 4, 10, 0.82}, {0, "3x12", 3, 12, 0.65}};
  g_autoptr(EchWorkforce) workforce = ech_workforce_new();
  for (guint i = 0; i < 3 * n_grades; i++) {
    EchContract contract = patterns[i % 3];
    contract.grade = 1 + i / 3;
    double wage = 80 + 26 * (n_grades - contract.grade);
    contract.cost = round(contract.cost * wage * g_rand_double_range(random, 0.97, 1.03));
    ech_workforce_set_contract(workforce, i, &contract);
  }
  return with_jobs(workforce, random, n_grades, most_jobs);
}

EchProblem *test_shift_workforce(GRand *random, guint n_grades, guint n_shifts, guint n_jobs) {
  g_autoptr(EchWorkforce) workforce = ech_workforce_new();
  for (guint shift = 0; shift < n_shifts; shift++)
    ech_workforce_set_shift(workforce, shift, (char[]){(char)('A' + shift), '\0'},
                            shift > 0 && shift == n_shifts - 1);
  int some = (int)(n_jobs / n_grades / 8) + 2;
  for (guint i = 0; i < 3 * n_grades; i++) {
    guint grade = i / 3 + 1, days = g_rand_int_range(random, 2, ECH_DAYS);
    double a_day = 10.0 * (n_grades - grade) + g_rand_int_range(random, 20, 30);
    ech_workforce_set_contract(
        workforce, i,
        &(EchContract){grade, (char[]){(char)('a' + i % 3), '\0'}, days, 8, days * a_day});
    if (i % 3 > 0)
      ech_workforce_set_contract_shifts(workforce, i, g_rand_int(random));
    if (g_rand_int_range(random, 0, 3) > (i % 3 == 0))
      ech_workforce_set_available(workforce, i, g_rand_int_range(random, 0, some));
  }
  for (guint i = 0; i < n_jobs; i++) {
    guint grade = g_rand_int_range(random, 1, (int)n_grades + 1),
          day = g_rand_int_range(random, 0, ECH_DAYS);
    guint shift = g_rand_int_range(random, 0, (int)MAX(n_shifts, 1));
    ech_workforce_set_jobs(workforce, grade, shift, day,
                           ech_workforce_get_jobs(workforce, grade, shift, day) + 1);
  }
  EchProblem *problem = ech_problem_new(ECH_PROBLEM_WORKFORCE);
  ech_problem_set_workforce(problem, workforce);
  if (g_rand_int_range(random, 0, 3) == 0) {
    ech_problem_set_rule(problem, ECH_RULE_NIGHT_PREMIUM, 0, 30);
    ech_problem_set_rule(problem, ECH_RULE_WEEKEND_PREMIUM, 0, 12.5);
  }
  if (g_rand_int_range(random, 0, 3) == 0)
    ech_problem_set_rule(problem, ECH_RULE_MAX_NIGHTS, 0, g_rand_int_range(random, 1, 4));
  return problem;
}
