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

/* Who serves whom, where the plan itself says so. Without flows, everyone uses the best facility.
 */
const EchFlow *ech_plan_get_assignment(const EchPlan *plan, guint *count);
/* Copies the flows. They last until a facility opens or closes. */
void ech_plan_set_assignment(EchPlan *plan, const EchFlow *flows, guint count);

/* Changes with the facilities and the assignment, and is the same in a copy. */
guint64 ech_plan_get_revision(const EchPlan *plan);
