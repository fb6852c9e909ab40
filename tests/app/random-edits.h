/* Small seeded problems, and the edits that a planner might make to them. */
#pragma once

#include "app/session/session.h"

/* Has demand, sites and a workforce, so that it can be solved as any kind. */
EchProblem *test_small_problem(GRand *random, EchProblemKind kind, guint n_points);
/* Commits one edit of any sort. */
void test_random_edit(GRand *random, EchSession *session);
/* Gives the open project options under which a solve never ends by itself. */
void test_make_solving_endless(EchSession *session);
