/* Who gains and who loses between two plans, whatever their goals. */
#pragma once

#include <echelon/analysis.h>

/* Whether being served means something in both: a promise covers the same share in every plan, and
 * without radii everybody is covered. */
gboolean ech_can_compare_cover(const EchProblem *from, const EchProblem *to);

/* People whose trip is shorter, or longer, in the second plan; NAN when the units differ, or road
 * costs end short of some trips. */
typedef struct {
  double shorter, longer;
} EchTripComparison;

EchTripComparison ech_compare_trips(const EchProblem *from, const EchPlan *from_plan,
                                    const EchProblem *to, const EchPlan *to_plan);
