/* Random plans with capacities, and the linear program that their flows must agree with. */
#pragma once

#include <echelon/plan.h>

typedef enum { CASE_COVER, CASE_FLOORS, CASE_TRAVEL, CASE_SUPPLY } CaseKind;

typedef struct {
  EchProblem *problem;
  EchPlan *plan;
} FlowCase;

FlowCase flow_case_new(GRand *random, CaseKind kind, guint max_points);
void flow_case_clear(FlowCase *flow_case);

/* The textbook model's optimum; NAN when it has none. Under the goal cover, `trips` gets the least
 * sum of trips among the flows that reach it. */
double flow_case_solve(const FlowCase *flow_case, double *trips);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(FlowCase, flow_case_clear)
