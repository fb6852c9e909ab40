/* What the colours of a project's areas show, on the map and in reports. */
#pragma once

#include <echelon/project.h>

/* Saved by number. */
typedef enum {
  ECH_SHADE_COVER,
  ECH_SHADE_TRIP,
  ECH_SHADE_SITE,
  ECH_SHADE_ZONE, /* whole zones, which need no outlines */
  ECH_N_SHADINGS,
} EchShading;

EchShading ech_project_get_shading(const EchProject *project);
void ech_project_set_shading(EchProject *project, EchShading shading);
