/* Reach by road or over land, darker where it takes fewer minutes. */
#pragma once

#include "render/scene-private.h"

/* How many bands a ring is drawn in; 0 when it is a plain line. */
guint ech_bands_count(const EchScene *scene, EchRing ring);
/* A band's key in the legend. Bands count from 1, outwards. */
EchPen ech_bands_pen(const EchScene *scene, EchRing ring, guint band);
void ech_bands_draw(EchScene *scene, EchCanvas *canvas);
