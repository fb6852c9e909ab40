/* Inside the module: outlines as the polygons that GIS formats want. */
#pragma once

#include <glib.h>
#include <ogr_api.h>

/* The union of an array of EchOutline, as a multipolygon. `cut` cuts it at the antimeridian. */
OGRGeometryH ech_unite_outlines(const GPtrArray *outlines, gboolean cut);
