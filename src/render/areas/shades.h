/* The colour of each area, and the key to those colours. */
#pragma once

#include "render/scene-private.h"

typedef struct {
  char *text; /* NULL for a colour that the legend need not explain */
  EchColour colour;
} EchShadeKey;

typedef struct {
  GArray *keys;    /* of EchShadeKey */
  guint8 *indices; /* into the keys, by demand point or by zone */
} EchShades;

/* For any shading but that by zone. */
EchShades ech_shades_of_points(EchScene *scene, EchShading shading);
/* By the share that is served or, where everybody is, by the mean trip. */
EchShades ech_shades_of_zones(EchScene *scene, const int *zones, guint n_zones);
void ech_shades_clear(EchShades *shades);
