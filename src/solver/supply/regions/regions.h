/* The search of networks that are too large to take whole. It needs no lists. */
#pragma once

#include "solver/supply/network/network.h"

/* Searches until the run ends, with a bound beside it. If `core` is not NULL it may stop sooner,
 * and set that to a network for the hybrid to go on with: one that can be listed, and that has the
 * sites of every plan as good as the best so far. */
gboolean ech_supply_search_regions(EchRun *run, const EchNetwork *network, EchNetwork **core,
                                   GError **error);
