/* Random supply problems, and answers to them by brute force. */
#pragma once

#include "support/support.h"

/* Up to 12 sites on 1 to 4 levels, with statuses, counts, zeros, ties and missing pairs. */
EchProblem *random_small_case(guint32 seed);

/* Sites with fixed costs up to `fixed_cost`, and clients, on a plane. `sizes` ends with a 0. */
EchProblem *random_planar_case(guint32 seed, const guint *sizes, guint n_clients,
                               double fixed_cost);

/* One level with unrelated whole costs, which leave a gap for branching to close. */
EchProblem *random_matrix_case(guint32 seed, guint n_sites, guint n_clients);

void set_open_count(EchProblem *problem, guint level, int count);

/* Lets every client try every path. */
double cost_by_every_path(const EchProblem *problem, const EchPlan *plan);

/* NULL, with the error, when there is no plan. */
EchPlan *solve_by(const EchProblem *problem, EchAlgorithm algorithm, GError **error);

void assert_same_cost(double cost, double expected);
