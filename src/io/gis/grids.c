#include "grids.h"

#include "dataset.h"
#include "gdal-setup.h"
#include "screening.h"

#include <cpl_vsi.h>
#include <gdal_frmts.h>
#include <gdalwarper.h>
#include <glib/gi18n-lib.h>
#include <gmodule.h>
#include <math.h>

#define MAX_CELLS 100e6
#define MAX_RESAMPLED_CELLS 10e9
#define MAX_BLOCK_CELLS (64 << 20)
#define NO_DATA (-1)
/* How far resampling may misplace a cell, as a share of it. */
#define WARP_TOLERANCE 0.05

struct EchGridLocator {
  GMutex mutex;
  OGRCoordinateTransformationH from_globe, to_globe;
  double transform[6], inverse[6];
  double middle; /* the longitude of a grid in degrees, which may run on past 180; else NAN */
};

static gboolean refuse(GError **error, GIOErrorEnum code, const char *message) {
  g_set_error_literal(error, G_IO_ERROR, code, message);
  return FALSE;
}

static gboolean describe(GDALDatasetH dataset, double max_cells, EchGrid *grid, GError **error) {
  grid->width = GDALGetRasterXSize(dataset);
  grid->height = GDALGetRasterYSize(dataset);
  if (GDALGetRasterCount(dataset) == 0 ||
      GDALGetRasterColorInterpretation(GDALGetRasterBand(dataset, 1)) == GCI_RedBand)
    return refuse(error, G_IO_ERROR_FAILED, _("The file is a picture, not a raster of numbers."));
  OGRSpatialReferenceH crs = GDALGetSpatialRef(dataset);
  grid->crs = ech_dup_crs_as_wkt(crs);
  double inverse[6];
  if (!grid->crs || GDALGetGeoTransform(dataset, grid->transform) != CE_None ||
      !GDALInvGeoTransform(grid->transform, inverse))
    return refuse(error, G_IO_ERROR_FAILED,
                  _("The raster does not say where on the map its cells lie. Export it again as a "
                    "GeoTIFF."));
  grid->unit_metres = OSRIsGeographic(crs) ? 0 : OSRGetLinearUnits(crs, NULL);
  int block_width = 0, block_height = 0;
  GDALGetBlockSize(GDALGetRasterBand(dataset, 1), &block_width, &block_height);
  if ((double)grid->width * grid->height > max_cells)
    return refuse(error, G_IO_ERROR_NO_SPACE,
                  _("The raster has more than the limit of 100 million cells. Clip it to your "
                    "region, or use a coarser one."));
  if ((gint64)block_width * block_height > MAX_BLOCK_CELLS)
    return refuse(error, G_IO_ERROR_NO_SPACE,
                  _("The raster is stored in blocks too large to read. Save it again with tiles."));
  return ech_screen_wkt(grid->crs, error);
}

static int goes_on(double fraction, const char *message, void *cancellable) {
  return !g_cancellable_is_cancelled(cancellable);
}

static gboolean read_cells(GDALRasterBandH band, GDALDataType type, void *cells,
                           GCancellable *cancellable) {
  GDALRasterIOExtraArg watch;
  INIT_RASTERIO_EXTRA_ARG(watch);
  watch.pfnProgress = goes_on;
  watch.pProgressData = cancellable;
  int width = GDALGetRasterBandXSize(band), height = GDALGetRasterBandYSize(band);
  return GDALRasterIOEx(band, GF_Read, 0, 0, width, height, cells, width, height, type, 0, 0,
                        &watch) == CE_None;
}

static gboolean read_band(GDALRasterBandH band, EchGrid *grid, GCancellable *cancellable) {
  gsize count = ech_grid_count_cells(grid);
  g_autofree guint8 *is_valid = g_malloc(count);
  grid->values = g_new(float, count);
  if (!read_cells(band, GDT_Float32, grid->values, cancellable) ||
      !read_cells(GDALGetMaskBand(band), GDT_Byte, is_valid, cancellable))
    return FALSE;
  for (gsize i = 0; i < count; i++)
    if (!is_valid[i])
      grid->values[i] = NAN;
  return TRUE;
}

static GDALDatasetH create_like(const char *driver, const char *path, const EchGrid *grid,
                                const char *const *options) {
  GDALDatasetH dataset = GDALCreate(GDALGetDriverByName(driver), path, grid->width, grid->height, 1,
                                    GDT_Float32, (char **)options);
  if (dataset) {
    GDALSetGeoTransform(dataset, (double *)grid->transform);
    GDALSetProjection(dataset, grid->crs);
  }
  return dataset;
}

static gpointer register_memory(gpointer data) {
  GDALRegister_MEM();
  return NULL;
}

static gboolean resample(GDALDatasetH source, const EchGrid *like, EchGrid *grid,
                         GCancellable *cancellable) {
  static GOnce once = G_ONCE_INIT;
  g_once(&once, register_memory, NULL);
  ech_grid_clear(grid);
  *grid = *like;
  grid->crs = g_strdup(like->crs);
  grid->values = NULL;
  GDALDatasetH target = create_like("MEM", "", like, NULL);
  if (!target)
    return FALSE;
  GDALRasterBandH band = GDALGetRasterBand(target, 1);
  GDALSetRasterNoDataValue(band, NAN);
  GDALFillRaster(band, NAN, 0);
  gboolean done = GDALReprojectImage(source, NULL, target, NULL, GRA_Bilinear, 0, WARP_TOLERANCE,
                                     goes_on, cancellable, NULL) == CE_None &&
                  read_band(band, grid, cancellable);
  GDALClose(target);
  return done;
}

static gboolean read_dataset(GDALDatasetH dataset, const EchGrid *like, EchGrid *grid,
                             GCancellable *cancellable, GError **error) {
  if (!describe(dataset, like ? MAX_RESAMPLED_CELLS : MAX_CELLS, grid, error))
    return FALSE;
  GDALRasterBandH band = GDALGetRasterBand(dataset, 1);
  if (!(like ? resample(dataset, like, grid, cancellable) : read_band(band, grid, cancellable)))
    return !g_cancellable_set_error_if_cancelled(cancellable, error) && ech_gdal_fail(error);
  double scale = GDALGetRasterScale(band, NULL), offset = GDALGetRasterOffset(band, NULL);
  for (gsize i = 0; i < ech_grid_count_cells(grid); i++) {
    double value = grid->values[i] * scale + offset;
    grid->values[i] = fabs(value) < G_MAXFLOAT / 2 ? (float)value : NAN;
  }
  return TRUE;
}

static gboolean read_grid(const EchGisInput *input, const EchGrid *like, EchGrid *grid,
                          GError **error) {
  EchDataset dataset = {0};
  gboolean done = ech_dataset_open(&dataset, input, error) &&
                  read_dataset(dataset.handle, like, grid, input->cancellable, error);
  ech_dataset_clear(&dataset);
  return done;
}

static gboolean write_rows(GDALRasterBandH band, const EchGrid *grid) {
  g_autofree float *line = g_new(float, grid->width);
  GDALSetRasterNoDataValue(band, NO_DATA);
  for (int row = 0; row < grid->height; row++) {
    const float *values = grid->values + (gsize)row * grid->width;
    for (int column = 0; column < grid->width; column++)
      line[column] = isnan(values[column]) ? NO_DATA : values[column];
    if (GDALRasterIO(band, GF_Write, 0, row, grid->width, 1, line, grid->width, 1, GDT_Float32, 0,
                     0) != CE_None)
      return FALSE;
  }
  return TRUE;
}

/* In memory first, as a full disk would go unnoticed when GDAL closes the file. */
static gboolean write_grid(const char *path, gpointer grid, GError **error) {
  if (!ech_gdal_need_driver("GTiff", error))
    return FALSE;
  g_autofree char *draft = g_strdup_printf("/vsimem/%p.tif", grid);
  GDALDatasetH dataset =
      create_like("GTiff", draft, grid, (const char *const[]){"COMPRESS=DEFLATE", NULL});
  if (!dataset)
    return ech_gdal_fail(error);
  gboolean written = write_rows(GDALGetRasterBand(dataset, 1), grid) || ech_gdal_fail(error);
  GDALClose(dataset);
  vsi_l_offset length = 0;
  const char *bytes = (const char *)VSIGetMemFileBuffer(draft, &length, FALSE);
  written = written && g_file_set_contents_full(path, bytes, (gssize)length,
                                                G_FILE_SET_CONTENTS_NONE, 0666, error);
  VSIUnlink(draft);
  return written;
}

static void close_locator(EchGridLocator *locator) {
  OCTDestroyCoordinateTransformation(locator->from_globe);
  OCTDestroyCoordinateTransformation(locator->to_globe);
  g_mutex_clear(&locator->mutex);
  g_free(locator);
}

static EchGridLocator *open_locator(const EchGrid *grid, GError **error) {
  ech_gdal_start();
  EchGridLocator *locator = g_new0(EchGridLocator, 1);
  g_mutex_init(&locator->mutex);
  memcpy(locator->transform, grid->transform, sizeof locator->transform);
  locator->middle =
      grid->unit_metres > 0 ? NAN : grid->transform[0] + grid->transform[1] * grid->width / 2;
  OGRSpatialReferenceH crs = OSRNewSpatialReference(grid->crs);
  OGRSpatialReferenceH globe = OSRNewSpatialReference(SRS_WKT_WGS84_LAT_LONG);
  if (crs && GDALInvGeoTransform(locator->transform, locator->inverse)) {
    OSRSetAxisMappingStrategy(crs, OAMS_TRADITIONAL_GIS_ORDER);
    OSRSetAxisMappingStrategy(globe, OAMS_TRADITIONAL_GIS_ORDER);
    locator->from_globe = OCTNewCoordinateTransformation(globe, crs);
    locator->to_globe = OCTNewCoordinateTransformation(crs, globe);
  }
  g_clear_pointer(&crs, OSRRelease);
  OSRRelease(globe);
  if (locator->from_globe && locator->to_globe)
    return locator;
  close_locator(locator);
  ech_gdal_fail(error);
  return NULL;
}

static void convert(EchGridLocator *locator, OGRCoordinateTransformationH conversion,
                    EchPoint *points, guint count) {
  g_autofree double *x = g_new(double, count), *y = g_new(double, count);
  for (guint i = 0; i < count; i++) {
    x[i] = points[i].x;
    y[i] = points[i].y;
  }
  g_mutex_lock(&locator->mutex);
  OCTTransform(conversion, (int)count, x, y, NULL);
  g_mutex_unlock(&locator->mutex);
  for (guint i = 0; i < count; i++)
    points[i] = (EchPoint){x[i], y[i]};
}

static void to_cells(EchGridLocator *locator, EchPoint *points, guint count) {
  convert(locator, locator->from_globe, points, count);
  for (EchPoint *point = points; point < points + count; point++) {
    if (fabs(point->x - locator->middle) > 180)
      point->x = locator->middle + remainder(point->x - locator->middle, 360);
    EchPoint at = *point;
    GDALApplyGeoTransform(locator->inverse, at.x, at.y, &point->x, &point->y);
  }
}

static void to_globe(EchGridLocator *locator, EchPoint *points, guint count) {
  for (guint i = 0; i < count; i++) {
    EchPoint cell = points[i];
    GDALApplyGeoTransform(locator->transform, cell.x, cell.y, &points[i].x, &points[i].y);
  }
  convert(locator, locator->to_globe, points, count);
}

G_MODULE_EXPORT const EchGisGrids ech_gis_grids = {read_grid,     write_grid, open_locator,
                                                   close_locator, to_cells,   to_globe};
