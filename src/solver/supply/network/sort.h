/* Sorting and selecting by cost, where qsort() would take most of the time. */
#pragma once

#include <echelon/costs.h>

/* A stable sort of costs that are not negative; `scratch` has room for as many. */
void ech_sort_costs(EchCost *costs, guint count, EchCost *scratch);

/* Moves the `n_least` cheapest to the front, in no order. */
void ech_select_costs(EchCost *costs, guint count, guint n_least);
