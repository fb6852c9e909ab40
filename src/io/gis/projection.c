#include "projection.h"

#include "gdal-setup.h"
#include "screening.h"

#include <glib/gi18n-lib.h>
#include <gmodule.h>
#include <math.h>
#include <ogr_srs_api.h>

#define MAX_TRIED 400

struct EchCrs {
  OGRSpatialReferenceH crs;
  OGRCoordinateTransformationH transformation;
  char *name;
};

/* GDAL would also take a file name or a URL here, and WKT can name a grid file by its path. */
static gboolean define(OGRSpatialReferenceH crs, const char *text) {
  if (g_regex_match_simple("^(EPSG|ESRI|IGNF|OGC):\\w+$", text, G_REGEX_CASELESS, 0))
    return OSRSetFromUserInput(crs, text) == OGRERR_NONE;
  if (!ech_screen_wkt(text, NULL))
    return FALSE;
  char *wkt = (char *)text;
  return OSRImportFromWkt(crs, &wkt) == OGRERR_NONE;
}

static void close_projection(EchCrs *projection) {
  if (projection->transformation)
    OCTDestroyCoordinateTransformation(projection->transformation);
  OSRRelease(projection->crs);
  g_free(projection->name);
  g_free(projection);
}

static EchCrs *open_projection(const char *text, GError **error) {
  ech_gdal_start();
  EchCrs *projection = g_new0(EchCrs, 1);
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

static const char *get_name(EchCrs *projection) { return projection->name; }

static gboolean is_geographic(EchCrs *projection) { return OSRIsGeographic(projection->crs); }

static gboolean get_area(EchCrs *projection, EchBox *area) {
  return OSRGetAreaOfUse(projection->crs, &area->west, &area->south, &area->east, &area->north,
                         NULL) &&
         area->west >= -180 && area->west < area->east;
}

static gboolean to_globe(EchCrs *projection, EchPoint *point) {
  return OCTTransform(projection->transformation, 1, &point->x, &point->y, NULL) &&
         isfinite(point->x) && isfinite(point->y);
}

/* Within the system's own datum, which spares PROJ its search for datum shifts. */
static gboolean lands_in_area(const OSRCRSInfo *info, EchPoint point) {
  OGRSpatialReferenceH crs = OSRNewSpatialReference(NULL);
  OSRImportFromEPSG(crs, (int)g_ascii_strtoll(info->pszCode, NULL, 10));
  OSRSetAxisMappingStrategy(crs, OAMS_TRADITIONAL_GIS_ORDER);
  OGRSpatialReferenceH degrees = OSRCloneGeogCS(crs);
  EchCrs trial = {crs, degrees ? OCTNewCoordinateTransformation(crs, degrees) : NULL};
  gboolean lands = trial.transformation && to_globe(&trial, &point) &&
                   point.x >= info->dfWestLongitudeDeg && point.x <= info->dfEastLongitudeDeg &&
                   point.y >= info->dfSouthLatitudeDeg && point.y <= info->dfNorthLatitudeDeg;
  OCTDestroyCoordinateTransformation(trial.transformation);
  OSRRelease(degrees);
  OSRRelease(crs);
  return lands;
}

static double measure_area(const OSRCRSInfo *info) {
  return (info->dfEastLongitudeDeg - info->dfWestLongitudeDeg) *
         (info->dfNorthLatitudeDeg - info->dfSouthLatitudeDeg);
}

/* The smaller the region, the less likely a point is to land there by chance. */
static int compare_areas(gconstpointer a, gconstpointer b) {
  double left = measure_area(*(OSRCRSInfo *const *)a),
         right = measure_area(*(OSRCRSInfo *const *)b);
  return (left > right) - (left < right);
}

static GStrv find(const char *place, EchPoint point) {
  ech_gdal_start();
  OSRCRSInfo **all = OSRGetCRSInfoListFromDatabase("EPSG", NULL, NULL);
  g_autoptr(GPtrArray) named = g_ptr_array_new();
  g_autofree char *plain = g_str_to_ascii(place, "C");
  for (OSRCRSInfo **info = all; info && *info; info++)
    if ((*info)->eType == OSR_CRS_TYPE_PROJECTED && !(*info)->bDeprecated && (*info)->pszAreaName &&
        (strcasestr((*info)->pszAreaName, plain) || strcasestr((*info)->pszName, plain)))
      g_ptr_array_add(named, *info);
  g_ptr_array_sort(named, compare_areas);
  g_autoptr(GStrvBuilder) found = g_strv_builder_new();
  for (guint i = 0; i < MIN(named->len, MAX_TRIED); i++) {
    const OSRCRSInfo *info = named->pdata[i];
    g_autofree char *line = g_strdup_printf("EPSG:%s %s", info->pszCode, info->pszName);
    if (lands_in_area(info, point))
      g_strv_builder_add(found, line);
  }
  OSRDestroyCRSInfoList(all);
  return g_strv_builder_end(found);
}

G_MODULE_EXPORT const EchGisProjections ech_gis_projections = {
    open_projection, close_projection, get_name, is_geographic, get_area, to_globe, find,
};
