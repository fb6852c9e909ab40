/* Finds what a plan really costs, and offers the run those that are better than any before. */
#pragma once

#include "solver/capacity/flow/state.h"
#include "solver/engine/random.h"

/* One task's. */
typedef struct {
  EchRun *run;
  const EchCapacityModel *model;
  double best; /* the run's as the task began, or the task's own */
} EchJudge;

/* By the plain evaluator. With single sourcing, `depots` has each point's candidate. Returns the
 * cost; INFINITY for a plan that breaks a rule. */
double ech_judge_plan(EchJudge *judge, const EchUnits *units, const guint *depots);
/* A settled state, with split flows. One that cannot be the best is taken at its word. */
double ech_judge_state(EchJudge *judge, const EchCapacityState *state);
