/* A lower bound on a whole network, as a sum of bounds on one level each. */
#pragma once

#include "solver/supply/regions/territory.h"

typedef struct EchTerritoryBound EchTerritoryBound;

/* Starts from the territory's plan, which must feed everyone. A step visits about `pairs_a_site`
 * pairs for each site, by straight line. */
EchTerritoryBound *ech_territory_bound_new(const EchTerritory *territory, double pairs_a_site);
void ech_territory_bound_free(EchTerritoryBound *bound);

void ech_territory_bound_step(EchTerritoryBound *bound);
double ech_territory_bound_get(const EchTerritoryBound *bound);

/* The network without the sites that no plan as good as the territory's opens. */
EchNetwork *ech_territory_bound_find_core(const EchTerritoryBound *bound);

/* As ech_stage_bound_get_shares(). */
const float *ech_territory_bound_get_shares(const EchTerritoryBound *bound, guint level);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchTerritoryBound, ech_territory_bound_free)
