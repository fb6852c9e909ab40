/* The search of networks that are too large to take whole. It needs no lists. */
#pragma once

#include "solver/supply/network/network.h"

/* The whole search, with a bound beside it. */
gboolean ech_supply_search_regions(EchRun *run, const EchNetwork *network, GError **error);

/* Its first generations, which are not counted, to give the hybrid a start. Tells whether there is
 * a plan. */
gboolean ech_supply_open_with_regions(EchRun *run, const EchNetwork *network);
