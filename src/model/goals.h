/* What a plan is judged by. */
#pragma once

#include <echelon/plan.h>
#include <echelon/rules.h>

typedef enum {
  ECH_MEASURE_PEOPLE,
  ECH_MEASURE_TRIPS, /* people times distance; people read it as a mean */
  ECH_MEASURE_DISTANCE,
  ECH_MEASURE_MONEY,
} EchMeasure;

/* Texts are untranslated. */
typedef struct {
  const char *id;
  const char *question;
  const char *title, *title_for_places; /* of the objective; the second may be NULL */
  gboolean maximises;
  EchMeasure measure;
  gboolean has_fixed_reach; /* nothing beyond the radii counts */
  double (*evaluate)(const EchProblem *problem, const EchPlan *plan);
} EchGoal;

extern const EchGoal ech_coverage_goals[ECH_N_GOALS];

const EchGoal *ech_goal_of(const EchProblem *problem);
/* The goal that the problem has while its kind is coverage. */
EchGoalId ech_problem_get_goal(const EchProblem *problem);

/* The radii within which a plan covers: the rules' own, or those that it can promise. */
EchCoverageRules ech_plan_get_radii(const EchPlan *plan, const EchProblem *problem);
