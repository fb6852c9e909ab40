/* What a plan holds beyond its public face. */
#pragma once

#include <echelon/plan.h>

/* People or goods that a facility serves. */
typedef struct {
  guint from;        /* an index into the plan's facilities */
  EchRole role;      /* of the receiver */
  guint to;          /* a demand point, or another of the plan's facilities */
  gboolean advanced; /* the service, in coverage with two levels */
  double amount;
} EchFlow;

typedef struct {
  EchFlow flow;
  double distance;
} EchLeg;

/* Each client's depot, where the plan itself says so. It counts only with single sourcing. */
const EchFlow *ech_plan_get_assignment(const EchPlan *plan, guint *count);
/* Copies the flows. They last until a facility opens or closes. */
void ech_plan_set_assignment(EchPlan *plan, const EchFlow *flows, guint count);

/* Changes with the facilities and the assignment, and is the same in a copy. */
guint64 ech_plan_get_revision(const EchPlan *plan);
/* Whether the facilities and the assignment are the same. */
gboolean ech_plan_serves_alike(const EchPlan *a, const EchPlan *b);

/* Gives the plan its objective under this problem, and drops the solver's proof. Where that is
 * slow, it is put off until ech_plan_get_outcome(), on whichever thread calls that first. */
void ech_plan_score_again(EchPlan *plan, const EchProblem *problem, gboolean by_hand);
/* Neither waits for the objective. */
gboolean ech_plan_is_scored(const EchPlan *plan);
gboolean ech_plan_is_by_hand(const EchPlan *plan);
