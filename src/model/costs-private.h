#pragma once

#include <echelon/costs.h>

/* Whether no site has a route to one of the table's demand points. Never so if the table stops at
 * a limit, or if it would be true of all. Safe on any thread. */
gboolean ech_cost_table_is_stranded(const EchCostTable *table, guint point);
