/* What is asked of a source that is no plain table, and what it has to tell besides its rows. */
#pragma once

#include "io/gis/raster-request.h"

#include <glib.h>

typedef enum {
  ECH_ORIGIN_TABLE,
  ECH_ORIGIN_RASTER,
  ECH_ORIGIN_EXTRACT, /* of OpenStreetMap */
  ECH_ORIGIN_COUNTRY, /* its built-in towns */
} EchOrigin;

typedef struct {
  EchRasterRequest raster; /* its size of cell also serves for homes */
  double total;            /* the people to spread over an extract's homes, or 0 */
  gboolean wants_sites;
  GPtrArray *amenities;              /* folded; empty for hospitals and clinics */
  gboolean has_levels, has_statuses; /* from the user */

  EchOrigin origin;
  double cell_km;     /* of the sheet last selected */
  GPtrArray *omitted; /* the names of the settlements that state no population */
} EchSourceRequest;
