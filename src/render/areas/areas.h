/* The demand's areas and zones, shaded. They lie under the rings and the dots. */
#pragma once

#include "render/areas/shades.h"

void ech_areas_free(EchAreas *areas);
/* How many shapes there are to draw. */
guint ech_areas_count(EchScene *scene);
void ech_areas_draw(EchScene *scene, EchCanvas *canvas);

/* By demand point, whether a shape stands for its dot; NULL when none does. */
const guint8 *ech_areas_get_shaded(EchScene *scene);
gboolean ech_areas_shade_all(EchScene *scene);
/* Of EchShadeKey; NULL where the dots' symbols are the key, and without areas. */
const GArray *ech_areas_get_keys(EchScene *scene);
