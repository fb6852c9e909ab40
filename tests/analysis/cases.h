/* Small problems for the answers' tests. */
#pragma once

#include "support/support.h"

#include <echelon/rules.h>

#define CASE_POINTS 24
#define CASE_SITES 7

/* On a plane, with one or two levels, two zones, and two existing sites of level 1. */
EchProblem *case_random(GRand *random, EchGoalId goal);
/* A few facilities on each level, whatever the counts, and under backup several units at some. */
EchPlan *case_random_plan(GRand *random, const EchProblem *problem);

EchSolveOptions case_options(EchAlgorithm algorithm);
/* By enumeration; NULL when there is no plan. */
EchPlan *case_solve(const EchProblem *problem);

/* One level with a radius of 10, and places along a line:
 *
 *   Alda 0   Brel 8   Cova 30   Dorn 45   Elst 100
 *   100      200      300       50        350        people
 *   West     West     Middle    Middle    East
 *
 * Alda and Cova are existing sites. */
enum { ALDA, BREL, COVA, DORN, ELST };
EchProblem *case_line(void);
/* Of level 1; the list ends with -1. */
EchPlan *case_plan_of(const int *sites);
