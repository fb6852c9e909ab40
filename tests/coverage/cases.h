/* Random coverage problems, and answers to them that owe nothing to the solver. */
#pragma once

#include "solver/coverage/model/instance.h"

/* Up to `size` points and sites with every feature by turns: one or two levels, both spaces, cost
 * tables, statuses, co-located points, points on a radius, and zero and fractional weights. */
EchProblem *test_random_coverage(guint seed, guint size, guint max_open);

/* Many points of like weight on a plane, where the relaxation leaves a gap to branch on. */
EchProblem *test_even_coverage(guint seed, guint n_points, guint n_sites, guint p, guint q);

/* The model of the whole problem. */
EchCoverInstance *test_instance_new(const EchProblem *problem);

/* The optimum, by the plain evaluator on every plan. */
double test_brute_force(const EchProblem *problem);

/* Opens random sites of the instance's model, up to its budgets. */
guint64 *test_random_genome(const EchCoverModel *model, GRand *random);

/* The plain evaluator's value of the genome's sites and the existing ones, with none added. */
double test_evaluate_genome(const EchCoverInstance *instance, const guint64 *genome);

/* With no limits, on one thread; the plan is checked against the rules. */
EchPlan *test_solve(const EchProblem *problem, EchAlgorithm algorithm);

#define test_assert_same(a, b) g_assert_cmpfloat_with_epsilon(a, b, 1e-9 * (1 + (b)))
