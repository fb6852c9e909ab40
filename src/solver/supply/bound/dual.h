/* First multipliers for the relaxation, by dual ascent. */
#pragma once

#include "solver/supply/bound/relaxation.h"

/* The plan in `open` sets the pace at which each client's price rises. Multipliers start at 0. */
void ech_supply_ascend_dual(EchSupplyRelaxation *relaxation, const guint8 *open, const EchRun *run,
                            double *multipliers);
