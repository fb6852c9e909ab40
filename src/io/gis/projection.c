#include "projection.h"

#include "gdal-setup.h"

#include <glib/gi18n-lib.h>
#include <gmodule.h>
#include <math.h>
#include <ogr_srs_api.h>

struct EchProjection {
  OGRSpatialReferenceH crs;
  OGRCoordinateTransformationH transformation;
  char *name;
};

/* GDAL would also take a file name or a URL here, and WKT can name a grid file by its path. */
static gboolean define(OGRSpatialReferenceH crs, const char *text) {
  if (g_regex_match_simple("^(EPSG|ESRI|IGNF|OGC):\\w+$", text, G_REGEX_CASELESS, 0))
    return OSRSetFromUserInput(crs, text) == OGRERR_NONE;
  if (g_regex_match_simple("(PARAMETERFILE\\[\"[^\"]*\",\\s*\"|(grids|file|init)=)[^\" ]*[/\\\\]",
                           text, 0, 0))
    return FALSE;
  char *wkt = (char *)text;
  return OSRImportFromWkt(crs, &wkt) == OGRERR_NONE;
}

static void close_projection(EchProjection *projection) {
  if (projection->transformation)
    OCTDestroyCoordinateTransformation(projection->transformation);
  OSRRelease(projection->crs);
  g_free(projection->name);
  g_free(projection);
}

static EchProjection *open_projection(const char *text, GError **error) {
  ech_gdal_start();
  EchProjection *projection = g_new0(EchProjection, 1);
  OGRSpatialReferenceH crs = projection->crs = OSRNewSpatialReference(NULL);
  OGRSpatialReferenceH globe = OSRNewSpatialReference(SRS_WKT_WGS84_LAT_LONG);
  if (define(crs, text) && (OSRIsProjected(crs) || OSRIsGeographic(crs))) {
    OSRSetAxisMappingStrategy(crs, OAMS_TRADITIONAL_GIS_ORDER);
    OSRSetAxisMappingStrategy(globe, OAMS_TRADITIONAL_GIS_ORDER);
    projection->transformation = OCTNewCoordinateTransformation(crs, globe);
  }
  OSRRelease(globe);
  if (!projection->transformation) {
    g_set_error(
        error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT,
        _("“%.60s” is not a known coordinate system. Give an EPSG code, such as EPSG:25830."),
        text);
    close_projection(projection);
    return NULL;
  }
  projection->name = g_utf8_make_valid(OSRGetName(crs) ? OSRGetName(crs) : text, -1);
  return projection;
}

static const char *get_name(EchProjection *projection) { return projection->name; }

static gboolean is_geographic(EchProjection *projection) {
  return OSRIsGeographic(projection->crs);
}

static gboolean get_area(EchProjection *projection, EchBox *area) {
  return OSRGetAreaOfUse(projection->crs, &area->west, &area->south, &area->east, &area->north,
                         NULL) &&
         area->west >= -180 && area->west < area->east;
}

static gboolean to_globe(EchProjection *projection, EchPoint *point) {
  return OCTTransform(projection->transformation, 1, &point->x, &point->y, NULL) &&
         isfinite(point->x) && isfinite(point->y);
}

G_MODULE_EXPORT const EchGisProjections ech_gis_projections = {
    open_projection, close_projection, get_name, is_geographic, get_area, to_globe,
};
