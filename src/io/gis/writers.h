/* The module's writers: ech_xlsx_writer, ech_geojson_writer and ech_gpkg_writer. */
#pragma once

#include "io/report/sheet.h"
#include "model/files.h"

typedef struct {
  const GPtrArray *sheets; /* of EchSheet */
  EchSpace space;
} EchBook;

typedef struct {
  EchFillFunc write; /* its data is an EchBook */
} EchSheetWriter;
