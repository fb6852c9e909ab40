/* A sensible plan in about the time that it takes to cost one. */
#pragma once

#include "solver/supply/regions/territory.h"

/* Opens sites and routes the plan. It keeps the counts, but on a table it may leave clients out. */
void ech_territory_sketch(EchTerritory *territory);

/* By straight line: a level as if it served the clients itself. Where the levels below add too
 * little to pay for more sites than it has, it takes on their rate and their fixed costs. */
EchStage ech_territory_skip_to_clients(const EchTerritory *territory, guint level);
