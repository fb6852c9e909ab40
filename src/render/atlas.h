/* The built-in map data of data/map. Each part is unpacked at its first use, on any thread. */
#pragma once

#include "render/draw/lines.h"

typedef enum {
  ECH_ATLAS_COARSE_LAND,
  ECH_ATLAS_FINE_LAND,
  ECH_ATLAS_COARSE_BORDERS,
  ECH_ATLAS_FINE_BORDERS,
  ECH_ATLAS_STATES,
  ECH_ATLAS_LAKES,
  ECH_ATLAS_RIVERS,
  ECH_N_ATLAS_PARTS,
} EchAtlasPart;

const EchLines *ech_atlas_get_lines(EchAtlasPart part);
