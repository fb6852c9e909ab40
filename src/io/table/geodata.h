/* The options of rasters, OpenStreetMap extracts and the built-in towns. */
#pragma once

#include "io/table/sources/request.h"

#include <echelon/import.h>

/* In place of a path, and followed by a name or a code. */
#define ECH_COUNTRY_PREFIX "country:"

void ech_import_options_set_raster(EchImportOptions *options, EchRasterValues values);
/* 0 leaves the size to the reader. */
void ech_import_options_set_cell(EchImportOptions *options, double km);
/* Spreads so many people over an extract's homes; 0 reads its settlements. */
void ech_import_options_set_total(EchImportOptions *options, double people);

EchOrigin ech_import_get_origin(const EchImport *import);
