/* Who travels by road, in words. */
#pragma once

#include <echelon/costs.h>

/* For a table of road costs: "Emergency vehicle, with 1.5 min to turn out and 15 min to wait for a
 * ferry". */
char *ech_describe_traveller(const EchCostTable *table);
/* The names of the files that the costs came from, with commas between. */
char *ech_describe_cost_sources(const EchCostTable *table);
