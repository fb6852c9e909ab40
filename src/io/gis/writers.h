/* The module's writers: ech_xlsx_writer, ech_geojson_writer and ech_gpkg_writer. */
#pragma once

#include "base/files.h"
#include "io/gis/sheet.h"

typedef struct {
  const GPtrArray *sheets; /* of EchSheet */
  EchSpace space;
} EchBook;

typedef struct {
  EchFillFunc write; /* its data is an EchBook */
} EchSheetWriter;
