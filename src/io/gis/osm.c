#include "osm.h"

#include "gdal-setup.h"

#include <cpl_conv.h>
#include <cpl_vsi.h>
#include <glib/gstdio.h>
#include <gmodule.h>
#include <ogr_api.h>
#include <string.h>

#define CONFIGURATION_PATH "/vsimem/echelon-osmconf.ini"
#define QUICK_INDEX_BYTES (64 << 10)
#define LAYER_SETTINGS "osm_id=no\nother_tags=no\nattributes=" ECH_OSM_KEYS "\n"

typedef struct {
  const EchOsmVisitor *visitor;
  GArray *points;
  GError *error;
} Reading;

/* Makes each layer's fields the tags, in their order. */
static gpointer install_configuration(gpointer data) {
  static char text[] = "closed_ways_are_polygons=building,landuse,natural\n"
                       "[points]\n" LAYER_SETTINGS "[lines]\n" LAYER_SETTINGS;
  VSIFCloseL(VSIFileFromMemBuffer(CONFIGURATION_PATH, (GByte *)text, strlen(text), FALSE));
  return NULL;
}

static int report_progress(double fraction, const char *message, void *data) {
  Reading *reading = data;
  const EchOsmVisitor *visitor = reading->visitor;
  return !reading->error &&
         visitor->progress(CLAMP(fraction, 0, 1), visitor->data, &reading->error);
}

static void visit_feature(Reading *reading, OGRFeatureH feature) {
  OGRGeometryH geometry = OGR_F_GetGeometryRef(feature);
  if (!geometry || OGR_F_GetFieldCount(feature) != ECH_N_OSM_TAGS)
    return;
  const char *tags[ECH_N_OSM_TAGS];
  for (int i = 0; i < ECH_N_OSM_TAGS; i++)
    tags[i] = OGR_F_GetFieldAsString(feature, i);
  int count = OGR_G_GetPointCount(geometry);
  if (count < 1)
    return;
  EchPoint *points = (EchPoint *)g_array_set_size(reading->points, count)->data;
  OGR_G_GetPoints(geometry, &points->x, sizeof *points, &points->y, sizeof *points, NULL, 0);
  if (OGR_G_GetGeometryType(geometry) == wkbPoint)
    reading->visitor->barrier(tags, *points, reading->visitor->data);
  else
    reading->visitor->way(tags, points, count, reading->visitor->data);
}

static gboolean read_features(const char *path, const EchOsmVisitor *visitor, gboolean quick,
                              GError **error) {
  const char *const options[] = {"CONFIG_FILE=" CONFIGURATION_PATH,
                                 quick ? "USE_CUSTOM_INDEXING=YES" : "USE_CUSTOM_INDEXING=NO",
                                 NULL};
  GDALDatasetH dataset = ech_gdal_open(path, "OSM", options, error);
  if (!dataset)
    return FALSE;
  GDALDatasetExecuteSQL(dataset, "SET interest_layers = points,lines", NULL, NULL);
  OGR_L_SetAttributeFilter(GDALDatasetGetLayerByName(dataset, "points"), "barrier IS NOT NULL");
  OGR_L_SetAttributeFilter(GDALDatasetGetLayerByName(dataset, "lines"), "highway IS NOT NULL");

  g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(EchPoint));
  Reading reading = {visitor, points};
  CPLErrorReset();
  gboolean failed = FALSE;
  for (guint count = 1; !failed && !reading.error; count++) {
    double fraction;
    OGRFeatureH feature =
        GDALDatasetGetNextFeature(dataset, NULL, &fraction, report_progress, &reading);
    failed = CPLGetLastErrorType() >= CE_Failure;
    if (!feature)
      break;
    visit_feature(&reading, feature);
    OGR_F_Destroy(feature);
    if (count % 4096 == 0)
      report_progress(fraction, NULL, &reading);
  }
  if (reading.error)
    g_propagate_error(error, reading.error);
  else if (failed)
    ech_gdal_fail(error);
  GDALClose(dataset);
  return !failed && !reading.error;
}

static void notice_unsorted(CPLErr severity, CPLErrorNum number, const char *message) {
  if (strstr(message, "USE_CUSTOM_INDEXING"))
    *(gboolean *)CPLGetErrorHandlerUserData() = TRUE;
}

static gboolean read_osm(const char *path, const EchOsmVisitor *visitor, GError **error) {
  static GOnce once = G_ONCE_INIT;
  ech_gdal_start();
  g_once(&once, install_configuration, NULL);
  /* A large file's index would otherwise go to the working folder. */
  CPLSetThreadLocalConfigOption("CPL_TMPDIR", g_get_tmp_dir());

  /* The quick index needs nodes in order of their ids, which files from editors lack, and it loses
   * a node at 0° N 0° E. */
  GStatBuf status;
  gboolean quick = g_stat(path, &status) == 0 && status.st_size > QUICK_INDEX_BYTES;
  gboolean unsorted = FALSE;
  CPLPushErrorHandlerEx(notice_unsorted, &unsorted);
  gboolean done = read_features(path, visitor, quick, error);
  if (!done && quick && unsorted) {
    g_clear_error(error);
    done = read_features(path, visitor, FALSE, error);
  }
  CPLPopErrorHandler();
  CPLSetThreadLocalConfigOption("CPL_TMPDIR", NULL);
  return done;
}

G_MODULE_EXPORT const EchOsmFunctions ech_osm_functions = {read_osm};
