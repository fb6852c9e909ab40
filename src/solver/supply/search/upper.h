/* Moves above the depots. */
#pragma once

#include "solver/supply/search/tables.h"

/* Adds, drops and swaps sites on the upper levels while that saves more than `margin` with every
 * client staying at its depot. Returns whether any moved; the tables are then loaded again. */
gboolean ech_improve_upper_levels(EchTables *tables, double margin);
