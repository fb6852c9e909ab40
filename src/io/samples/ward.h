/* The sample of a week on a hospital ward. All of it is made up. */
#pragma once

#include <echelon/problem.h>

#define ECH_WARD_DESCRIPTION                                                                       \
  N_("Three grades of staff on early, late and night shifts. The jobs and pay are made up.")

EchProblem *ech_build_ward(void);
