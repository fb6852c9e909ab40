/* The three tables that an OpenStreetMap file can give. Each fills a layer. */
#pragma once

#include "io/table/gazetteer/layer.h"

gboolean ech_extract_read_settlements(const EchInput *input, EchGrid *grid, GError **error);
gboolean ech_extract_read_homes(const EchInput *input, EchGrid *grid, GError **error);
gboolean ech_extract_read_facilities(const EchInput *input, EchGrid *grid, GError **error);
