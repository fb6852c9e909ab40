/* Random problems with capacities, and their optima by brute force. */
#pragma once

#include <echelon/plan.h>

typedef enum { KIND_COVER, KIND_TRAVEL, KIND_SPLIT, KIND_SINGLE, N_KINDS } CapacityKind;

extern const char *const capacity_kind_names[N_KINDS];

/* With random counts and limits. It passes ech_problem_check(), and some capacity can bind. */
EchProblem *capacity_random_problem(GRand *random, CapacityKind kind, guint max_points,
                                    guint max_sites);
/* Every plan under the plain evaluator; NAN when none keeps the rules. */
double capacity_brute_force(const EchProblem *problem);
