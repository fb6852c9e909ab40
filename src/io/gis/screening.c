#include "screening.h"

#include <glib/gi18n-lib.h>
#include <ogr_api.h>
#include <string.h>

#define FLAGS (G_REGEX_CASELESS | G_REGEX_RAW)

#define FLATGEOBUF_PREAMBLE 12 /* the signature and the header's length */
#define PIECE_BYTES (1 << 20)
#define OVERLAP_BYTES (1 << 16)
#define ESRI_MARK "ESRI PE String"

static gboolean refuse(GError **error) {
  g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_PERMISSION_DENIED,
                      _("The coordinate system refers to something outside the file. Save the "
                        "file again with an EPSG code."));
  return FALSE;
}

/* A match that gives up, as on endless nesting, counts as found. */
static gboolean contains(const char *pattern, const char *text, gssize length) {
  g_autoptr(GRegex) regex = g_regex_new(pattern, FLAGS, 0, NULL);
  g_autoptr(GError) failure = NULL;
  return g_regex_match_full(regex, text, length, 0, 0, NULL, &failure) || failure;
}

static const char path_in_wkt[] =
    "(_GRIDS|PARAMETERFILE|GEOIDMODEL|(grids|file|init)\\s*=)[^\\]]*[/\\\\]";

gboolean ech_screen_wkt(const char *wkt, GError **error) {
  return !contains(path_in_wkt, wkt, -1) || refuse(error);
}

/* A GeoTIFF has codes for its system, but Esri's programs add WKT, and so does FlatGeobuf. */
gboolean ech_screen_part(const EchGisPart *part, GError **error) {
  gsize length = 0;
  const char *data = g_bytes_get_data(part->contents, &length);
  if (length == 0)
    return TRUE;
  if (g_str_equal(part->extension, "prj"))
    return !contains(path_in_wkt, data, (gssize)length) || refuse(error);
  if (g_str_equal(part->extension, "fgb") && length > FLATGEOBUF_PREAMBLE) {
    guint32 header = 0;
    memcpy(&header, data + FLATGEOBUF_PREAMBLE - sizeof header, sizeof header);
    length = MIN(length, FLATGEOBUF_PREAMBLE + (gsize)GUINT32_FROM_LE(header));
    return !contains(path_in_wkt, data, (gssize)length) || refuse(error);
  }
  if (!g_str_equal(part->extension, "tif"))
    return TRUE;
  const char *wkt = memmem(data, length, ESRI_MARK, strlen(ESRI_MARK));
  return !wkt || !contains(path_in_wkt, wkt, data + length - wkt) || refuse(error);
}

/* A GeoTIFF's key holds 64 KiB at most, so each lies whole within one of the overlapping pieces. */
gboolean ech_screen_geotiff_file(const char *path, GCancellable *cancellable, GError **error) {
  g_autoptr(GFile) file = g_file_new_for_path(path);
  g_autoptr(GFileInputStream) stream = g_file_read(file, cancellable, error);
  g_autofree char *buffer = g_malloc0(PIECE_BYTES + OVERLAP_BYTES);
  for (gsize got = PIECE_BYTES; stream && got == PIECE_BYTES;) {
    memcpy(buffer, buffer + PIECE_BYTES, OVERLAP_BYTES);
    if (!g_input_stream_read_all(G_INPUT_STREAM(stream), buffer + OVERLAP_BYTES, PIECE_BYTES, &got,
                                 cancellable, error))
      return FALSE;
    g_autoptr(GBytes) piece = g_bytes_new_static(buffer, OVERLAP_BYTES + got);
    if (!ech_screen_part(&(EchGisPart){"tif", piece}, error))
      return FALSE;
  }
  return stream != NULL;
}

gboolean ech_screen_geopackage(GDALDatasetH dataset, GError **error) {
  OGRLayerH systems =
      GDALDatasetExecuteSQL(dataset, "SELECT * FROM gpkg_spatial_ref_sys", NULL, NULL);
  gboolean is_safe = TRUE;
  for (OGRFeatureH row; systems && is_safe && (row = OGR_L_GetNextFeature(systems));) {
    for (int i = 0; is_safe && i < OGR_F_GetFieldCount(row); i++)
      is_safe = ech_screen_wkt(OGR_F_GetFieldAsString(row, i), error);
    OGR_F_Destroy(row);
  }
  GDALDatasetReleaseResultSet(dataset, systems);
  return is_safe;
}
