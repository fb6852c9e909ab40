/* The small project that the tests of the map and the tables edit. */
#pragma once

#include "app/harness.h"

#define DEMAND ECH_ROLE_DEMAND
#define SITES ECH_ROLE_SITES

/* Far apart on the map. Each town has a site a little to its north. */
enum { ASH, BIRCH, CEDAR, ELM, N_TOWNS };

/* One level, with a radius of 20 km. The solver's plan opens Ash, and so covers its 4,000. */
void towns_open(Desk *desk);

const EchPlace *towns_get(Desk *desk, EchRole role, guint index);
guint towns_count(Desk *desk, EchRole role);
gboolean towns_is_selected(Desk *desk, EchRole role, guint index);
gboolean towns_is_open(Desk *desk, guint site);
