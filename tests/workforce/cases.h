/* Seeded workforce problems for tests and benchmarks. */
#pragma once

#include <echelon/problem.h>

/* Arbitrary days and costs: zero, fractional and dearer for less. Some grades have no contract. */
EchProblem *test_odd_workforce(GRand *random, guint n_grades, guint n_contracts, int most_jobs);
/* Every grade on 5, 4 and 3 days, at nearly the same cost a day. */
EchProblem *test_usual_workforce(GRand *random, guint n_grades, int most_jobs);
/* Shifts whose last is a night, with about `n_jobs` jobs, contracts that keep to some shifts or are
 * few, and now and then premiums and a most for nights. It may be impossible. */
EchProblem *test_shift_workforce(GRand *random, guint n_grades, guint n_shifts, guint n_jobs);
