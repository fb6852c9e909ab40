/* --capacity and --sourcing. */
#pragma once

#include "cli/flags/arguments.h"

#include <echelon/problem.h>

void declare_capacity_flags(Arguments *arguments);
/* Whether --capacity switches them on. */
gboolean asks_for_capacities(Arguments *arguments);
/* After the sites, the levels and the goal are known. */
gboolean read_capacity_rules(Arguments *arguments, EchProblem *problem, GError **error);
