/* Tells what a file is by its contents, as files often carry the wrong extension. */
#pragma once

#include "io/gis/tables.h"
#include "io/table/text/encoding.h"

/* FALSE for anything that may be delimited text. */
gboolean ech_sniff_format(GBytes *bytes, EchGisFormat *format);

/* Whether text is a web page, as many a download called .xls is, or other XML or a JSON list. */
gboolean ech_is_document(const char *text, gsize length);

/* What to hand to GDAL: GeoJSON and KML as UTF-8, which fills `decoded`, and the rest as it is.
 * `encoding` may be NULL. */
GBytes *ech_prepare_contents(GBytes *bytes, EchGisFormat format, const char *encoding,
                             EchDecoded *decoded, GError **error);
