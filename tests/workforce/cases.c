#include "workforce/cases.h"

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
