/* Inside the module: opens a file with the one driver that its contents call for. */
#pragma once

#include "tables.h"

#include <gdal.h>

typedef struct {
  GPtrArray *list;  /* of GDALDatasetH; an archive may hold several */
  GBytes *contents; /* behind `memory_path` */
  char *memory_path;
} EchDatasets;

gboolean ech_datasets_open(EchDatasets *datasets, const char *path, GBytes *contents,
                           EchGisFormat format, gsize max_bytes, GError **error);
void ech_datasets_clear(EchDatasets *datasets);
