#include "screening.h"

#include <cpl_conv.h>
#include <cpl_vsi.h>
#include <glib/gi18n-lib.h>
#include <ogr_api.h>

#define FLAGS (G_REGEX_CASELESS | G_REGEX_RAW)

/* The key "crs" in any spelling that GDAL's parser takes, before an object or a comment. */
#define CRS_KEY "[\"'](c|\\\\u00[46]3)(r|\\\\u00[57]2)(s|\\\\u00[57]3)(\\\\u0000|[\"']\\s*[:/])"
#define PLAIN_TEXT                                                                                 \
  "\"(type|name|properties|code|urn|EPSG|OGC|\\d+|(urn:ogc:def:crs:)?(EPSG|ESRI|OGC):[\\w:.]+|"    \
  "https?://www\\.opengis\\.net/def/crs/\\w+/[\\d.]+/\\w+)\""
/* What follows a harmless key: no object, or one that holds a code and nothing else. */
#define PLAIN_VALUE "(?<=:)\\s*+([^{/]|(?<object>\\{([\\s\\d:,]|" PLAIN_TEXT "|(?&object))*+\\}))"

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

static gboolean file_contains(const char *pattern, const char *path) {
  GByte *text = NULL;
  vsi_l_offset length = 0;
  gboolean found = VSIIngestFile(NULL, path, &text, &length, -1) &&
                   contains(pattern, (const char *)text, (gssize)length);
  VSIFree(text);
  CPLErrorReset();
  return found;
}

static const char path_in_wkt[] =
    "(_GRIDS|PARAMETERFILE|GEOIDMODEL|(grids|file|init)\\s*=)[^\\]]*[/\\\\]";

gboolean ech_screen_wkt(const char *wkt, GError **error) {
  return !contains(path_in_wkt, wkt, -1) || refuse(error);
}

gboolean ech_screen_geojson(const char *path, GError **error) {
  return !file_contains(CRS_KEY "(?!" PLAIN_VALUE ")", path) || refuse(error);
}

gboolean ech_screen_shapefile(const char *path, GError **error) {
  g_autofree char *lower = g_strdup(CPLResetExtension(path, "prj"));
  g_autofree char *upper = g_strdup(CPLResetExtension(path, "PRJ"));
  return !(file_contains(path_in_wkt, lower) || file_contains(path_in_wkt, upper)) || refuse(error);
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
