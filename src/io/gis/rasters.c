/* Each cell above 0 is a point at its centre. One block is unpacked at a time. */
#include "dataset.h"
#include "gdal-setup.h"

#include <glib/gi18n-lib.h>
#include <gmodule.h>
#include <math.h>

#define MAX_CELLS 10e9
#define MAX_BLOCK_CELLS (64 << 20)

typedef struct {
  EchDataset dataset;
  GCancellable *cancellable;
  guint64 max_rows;
  GPtrArray *sheets;
  double transform[6];
  char *crs;
  gboolean is_in_degrees;
  int width, height;

  /* The band */
  GDALRasterBandH band, mask;
  GDALDataType type;
  double no_data, scale, offset;
  int block_width, block_height, blocks_across;
  gint64 n_blocks;
  GArray *filled_blocks; /* of gint64; NULL until the cells are counted */
  guint64 n_rows;
  GError *fault;

  /* The block */
  int left, top, columns, rows;
  void *stored;
  double *values; /* row by row, 0 where nobody lives */
  guint next_block, next_line;
  int next_cell;
} Raster;

static gboolean refuse(GError **error, GIOErrorEnum code, const char *message) {
  g_set_error_literal(error, G_IO_ERROR, code, message);
  return FALSE;
}

static void clear_band(Raster *raster) {
  g_clear_pointer(&raster->filled_blocks, g_array_unref);
  g_clear_pointer(&raster->stored, g_free);
  g_clear_pointer(&raster->values, g_free);
  g_clear_error(&raster->fault);
  raster->n_rows = 0;
}

static void close_file(EchGisFile *file) {
  Raster *raster = file;
  clear_band(raster);
  ech_dataset_clear(&raster->dataset);
  g_ptr_array_unref(raster->sheets);
  g_free(raster->crs);
  g_free(raster);
}

static gboolean describe(Raster *raster, GError **error) {
  GDALDatasetH dataset = raster->dataset.handle;
  raster->width = GDALGetRasterXSize(dataset);
  raster->height = GDALGetRasterYSize(dataset);
  int n_bands = GDALGetRasterCount(dataset);
  if (n_bands == 0 ||
      GDALGetRasterColorInterpretation(GDALGetRasterBand(dataset, 1)) == GCI_RedBand)
    return refuse(error, G_IO_ERROR_FAILED,
                  _("The file is a picture, and no raster of numbers of people."));
  if (GDALGetGeoTransform(dataset, raster->transform) != CE_None)
    return refuse(error, G_IO_ERROR_FAILED,
                  _("The raster does not say where on the map its cells lie. Export it again as a "
                    "GeoTIFF."));
  if ((double)raster->width * raster->height > MAX_CELLS)
    return refuse(error, G_IO_ERROR_NO_SPACE,
                  _("The raster has more than the limit of 10 billion cells. Clip it to your "
                    "region, or use a coarser one."));
  OGRSpatialReferenceH crs = GDALGetSpatialRef(dataset);
  raster->crs = ech_dup_crs_as_wkt(crs);
  raster->is_in_degrees = raster->crs && OSRIsGeographic(crs);
  for (int i = 1; i <= n_bands; i++) {
    const char *name = GDALGetDescription(GDALGetRasterBand(dataset, i));
    g_ptr_array_add(raster->sheets,
                    *name ? g_utf8_make_valid(name, -1) : g_strdup_printf(_("Band %d"), i));
  }
  return TRUE;
}

static EchGisFile *open_file(const EchGisInput *input, GError **error) {
  Raster *raster = g_new0(Raster, 1);
  raster->cancellable = input->cancellable;
  raster->max_rows = input->max_rows;
  raster->sheets = g_ptr_array_new_null_terminated(1, g_free, TRUE);
  if (ech_dataset_open(&raster->dataset, input, error) && describe(raster, error))
    return raster;
  close_file(raster);
  return NULL;
}

static const char *const *get_sheets(EchGisFile *file) {
  return (const char *const *)((Raster *)file)->sheets->pdata;
}

static gboolean apply_mask(Raster *raster, GError **error) {
  guint8 *is_valid = raster->stored;
  if (GDALRasterIO(raster->mask, GF_Read, raster->left, raster->top, raster->columns, raster->rows,
                   is_valid, raster->columns, raster->rows, GDT_Byte, 0, 0) != CE_None)
    return ech_gdal_fail(error);
  GDALFlushRasterCache(raster->mask);
  for (int i = 0; i < raster->columns * raster->rows; i++)
    raster->values[i] *= is_valid[i] != 0;
  return TRUE;
}

static gboolean read_block(Raster *raster, gint64 block, GError **error) {
  int across = (int)(block % raster->blocks_across), down = (int)(block / raster->blocks_across);
  raster->left = across * raster->block_width;
  raster->top = down * raster->block_height;
  raster->columns = MIN(raster->block_width, raster->width - raster->left);
  raster->rows = MIN(raster->block_height, raster->height - raster->top);
  if (g_cancellable_set_error_if_cancelled(raster->cancellable, error))
    return FALSE;
  if (GDALReadBlock(raster->band, across, down, raster->stored) != CE_None)
    return ech_gdal_fail(error);
  int size = GDALGetDataTypeSizeBytes(raster->type);
  for (gsize row = 0; row < (gsize)raster->rows; row++)
    GDALCopyWords((char *)raster->stored + row * raster->block_width * size, raster->type, size,
                  raster->values + row * raster->columns, GDT_Float64, sizeof(double),
                  raster->columns);
  for (int i = 0; i < raster->columns * raster->rows; i++) {
    double value = raster->values[i] * raster->scale + raster->offset;
    raster->values[i] =
        raster->values[i] != raster->no_data && value > 0 && isfinite(value) ? value : 0;
  }
  return !raster->mask || apply_mask(raster, error);
}

static gboolean count_people(Raster *raster, GError **error) {
  raster->filled_blocks = g_array_new(FALSE, FALSE, sizeof(gint64));
  for (gint64 block = 0; block < raster->n_blocks; block++) {
    if (!read_block(raster, block, error))
      return FALSE;
    guint64 before = raster->n_rows;
    for (int i = 0; i < raster->columns * raster->rows; i++)
      raster->n_rows += raster->values[i] > 0;
    if (raster->n_rows > before)
      g_array_append_val(raster->filled_blocks, block);
    if (raster->n_rows > raster->max_rows) {
      g_set_error(error, G_IO_ERROR, G_IO_ERROR_NO_SPACE,
                  _("The raster has more than the limit of %d million inhabited cells. Clip it to "
                    "your region, or use a coarser one, such as of 1 km."),
                  (int)(raster->max_rows / 1000000));
      return FALSE;
    }
  }
  /* One band among several may well be empty. */
  return raster->n_rows > 0 || raster->sheets->len > 1 ||
         refuse(error, G_IO_ERROR_FAILED, _("The raster holds no people: no cell is above 0."));
}

static gboolean start_band(Raster *raster, GDALRasterBandH band, GError **error) {
  raster->band = band;
  raster->type = GDALGetRasterDataType(band);
  raster->mask = GDALGetMaskFlags(band) & GMF_PER_DATASET ? GDALGetMaskBand(band) : NULL;
  raster->scale = GDALGetRasterScale(band, NULL);
  raster->offset = GDALGetRasterOffset(band, NULL);
  int has_no_data = FALSE;
  double no_data = GDALGetRasterNoDataValue(band, &has_no_data);
  /* The code is stated as text, which may have more digits than the cells. */
  if (raster->type == GDT_Float32)
    no_data = GDALAdjustValueToDataType(GDT_Float32, no_data, NULL, NULL);
  raster->no_data = has_no_data ? no_data : NAN;
  GDALGetBlockSize(band, &raster->block_width, &raster->block_height);
  gint64 block_cells = (gint64)raster->block_width * raster->block_height;
  if (block_cells <= 0 || block_cells > MAX_BLOCK_CELLS)
    return refuse(error, G_IO_ERROR_NO_SPACE,
                  _("The raster is stored in blocks too large to read. Save it again with tiles."));
  raster->blocks_across = (raster->width - 1) / raster->block_width + 1;
  raster->n_blocks =
      (gint64)raster->blocks_across * ((raster->height - 1) / raster->block_height + 1);
  raster->stored = g_malloc_n(block_cells, GDALGetDataTypeSizeBytes(raster->type));
  raster->values = g_new(double, block_cells);
  return count_people(raster, error);
}

static EchGisSheetInfo select_sheet(EchGisFile *file, guint sheet) {
  static const guint8 is_number[] = {TRUE, FALSE};
  Raster *raster = file;
  GDALRasterBandH band = GDALGetRasterBand(raster->dataset.handle, (int)sheet + 1);
  if (band != raster->band) {
    clear_band(raster);
    start_band(raster, band, &raster->fault);
  }
  raster->next_block = raster->next_line = 0;
  raster->next_cell = raster->columns = raster->rows = 0;
  return (EchGisSheetInfo){raster->crs, is_number, -1, raster->n_rows};
}

static void write_cell(Raster *raster, int cell, GPtrArray *cells) {
  int column = raster->left + cell % raster->columns, row = raster->top + cell / raster->columns;
  double x = 0, y = 0;
  GDALApplyGeoTransform(raster->transform, column + 0.5, row + 0.5, &x, &y);
  /* Grids of the Pacific run on past 180. */
  if (raster->is_in_degrees && fabs(x) > 180)
    x = remainder(x, 360);
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  g_ptr_array_add(cells,
                  g_strdup(g_ascii_formatd(text, sizeof text, "%.12g", raster->values[cell])));
  g_ptr_array_add(cells, ech_dup_point_as_wkt(x, y));
}

static gboolean next_row(EchGisFile *file, GPtrArray *cells, guint *line, GError **error) {
  Raster *raster = file;
  *line = 0;
  if (raster->fault) {
    g_propagate_error(error, g_error_copy(raster->fault));
    return FALSE;
  }
  *line = raster->next_line++;
  if (*line == 0) {
    g_ptr_array_add(cells, g_strdup("population"));
    g_ptr_array_add(cells, g_strdup("geometry"));
    return TRUE;
  }
  for (;; raster->next_cell = 0) {
    while (raster->next_cell < raster->columns * raster->rows)
      if (raster->values[raster->next_cell++] > 0) {
        write_cell(raster, raster->next_cell - 1, cells);
        return TRUE;
      }
    if (raster->next_block == raster->filled_blocks->len ||
        !read_block(raster, g_array_index(raster->filled_blocks, gint64, raster->next_block++),
                    error))
      return FALSE;
  }
}

G_MODULE_EXPORT const EchGisTables ech_gis_rasters = {open_file, close_file, get_sheets,
                                                      select_sheet, next_row};
