/* Cuts a level's open sites into regions of neighbours, anew each time. */
#pragma once

#include "solver/supply/regions/stage.h"

/* Reorders the sites so that each region is a run. Region r of n starts at r × count ÷ n. */
void ech_partition(const EchStage *stage, const EchNeighbours *neighbours, EchRandom *random,
                   GArray *sites, guint n_regions);
