/* Each cell above 0 is a point at its centre, and each square of merged cells one at its centre of
 * population. One block is unpacked at a time. */
#include "dataset.h"
#include "gdal-setup.h"
#include "raster-cells.h"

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
  EchRasterValues meaning;
  double wanted_km;
  EchCellSizes sizes;

  /* The band */
  GDALRasterBandH band, mask;
  GDALDataType type;
  double no_data, scale, offset;
  int block_width, block_height, blocks_across;
  gint64 n_blocks;
  GArray *filled_blocks; /* of gint64; NULL until the cells are counted */
  EchSquares *squares;   /* NULL unless the cells are merged */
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
  g_clear_pointer(&raster->squares, ech_squares_free);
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
  ech_cell_sizes_clear(&raster->sizes);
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
                  _("The file is a picture, not a raster of numbers of people."));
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

static gboolean measure_cells(Raster *raster, const EchRasterRequest *request, GError **error) {
  gboolean is_density = request->values == ECH_RASTER_DENSITY;
  raster->meaning = request->values;
  raster->wanted_km = request->cell_km;
  raster->sizes = ech_cell_sizes_measure(raster->transform, raster->width, raster->height,
                                         request->crs ? request->crs : raster->crs, is_density);
  if (!isnormal(raster->sizes.width_km * raster->sizes.height_km))
    return refuse(error, G_IO_ERROR_FAILED,
                  _("The raster does not say where on the map its cells lie. Export it again as a "
                    "GeoTIFF."));
  return !(is_density && raster->sizes.is_guessed) ||
         refuse(error, G_IO_ERROR_FAILED,
                _("A density needs the area of each cell. Give the raster’s coordinate system."));
}

static EchGisFile *open_file(const EchGisInput *input, GError **error) {
  Raster *raster = g_new0(Raster, 1);
  raster->cancellable = input->cancellable;
  raster->max_rows = input->max_rows;
  raster->sheets = g_ptr_array_new_null_terminated(1, g_free, TRUE);
  if (ech_dataset_open(&raster->dataset, input, error) && describe(raster, error) &&
      measure_cells(raster, &input->raster, error))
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

static void multiply_by_areas(Raster *raster) {
  double *value = raster->values;
  for (int row = raster->top; row < raster->top + raster->rows; row++)
    for (int column = raster->left; column < raster->left + raster->columns; column++, value++)
      if (*value > 0)
        *value *= ech_cell_sizes_get_area(&raster->sizes, column, row);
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
  double *values = raster->values;
  double scale = raster->scale, offset = raster->offset, no_data = raster->no_data;
  for (int i = 0, count = raster->columns * raster->rows; i < count; i++) {
    double value = values[i] * scale + offset;
    values[i] = values[i] != no_data && value > 0 && value <= G_MAXDOUBLE ? value : 0;
  }
  if (raster->meaning == ECH_RASTER_DENSITY)
    multiply_by_areas(raster);
  return !raster->mask || apply_mask(raster, error);
}

/* Stops once there are more than `most`. */
static gboolean count_cells(Raster *raster, guint64 most, GError **error) {
  raster->filled_blocks = g_array_new(FALSE, FALSE, sizeof(gint64));
  for (gint64 block = 0; block < raster->n_blocks && raster->n_rows <= most; block++) {
    if (!read_block(raster, block, error))
      return FALSE;
    guint64 before = raster->n_rows;
    for (int i = 0; i < raster->columns * raster->rows; i++)
      raster->n_rows += raster->values[i] > 0;
    if (raster->n_rows > before)
      g_array_append_val(raster->filled_blocks, block);
  }
  return TRUE;
}

/* Past `most` squares it stops, or widens them where the user has asked for no size. */
static gboolean merge_cells(Raster *raster, int n_columns, int n_rows, guint64 most,
                            GError **error) {
  EchSquares *squares = raster->squares = ech_squares_new(n_columns, n_rows);
  for (gint64 block = 0; block < raster->n_blocks && squares->list->len <= most; block++) {
    if (!read_block(raster, block, error))
      return FALSE;
    for (int row = 0; row < raster->rows && squares->list->len <= most; row++) {
      ech_squares_add(squares, raster->left, raster->top + row,
                      raster->values + (gsize)row * raster->columns, raster->columns);
      while (raster->wanted_km == 0 && squares->list->len > most)
        ech_squares_double(squares);
    }
  }
  raster->n_rows = squares->list->len;
  return TRUE;
}

static int count_cells_along(double km, double cell_km, int most) {
  return (int)CLAMP(round(km / cell_km), 1, most);
}

static gboolean find_people(Raster *raster, GError **error) {
  int n_columns = count_cells_along(raster->wanted_km, raster->sizes.width_km, raster->width);
  int n_rows = count_cells_along(raster->wanted_km, raster->sizes.height_km, raster->height);
  guint64 most = raster->wanted_km > 0 ? raster->max_rows : ECH_MAX_UNMERGED_CELLS;
  if (!(n_columns > 1 || n_rows > 1 ? merge_cells(raster, n_columns, n_rows, most, error)
                                    : count_cells(raster, most, error)))
    return FALSE;
  if (raster->n_rows > most && raster->wanted_km == 0)
    return merge_cells(raster, 2, 2, most, error);
  if (raster->n_rows > most) {
    g_set_error(error, G_IO_ERROR, G_IO_ERROR_NO_SPACE,
                _("At that size the raster has more than the limit of %d million inhabited cells. "
                  "Merge them into larger squares."),
                (int)(most / 1000000));
    return FALSE;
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
  return find_people(raster, error);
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
  const EchSquares *squares = raster->squares;
  double width = raster->sizes.width_km * (squares ? squares->n_columns : 1);
  double height = raster->sizes.height_km * (squares ? squares->n_rows : 1);
  return (EchGisSheetInfo){raster->crs,    is_number,           -1,
                           raster->n_rows, fmax(width, height), squares != NULL};
}

static void write_point(Raster *raster, double column, double row, double people,
                        GPtrArray *cells) {
  double x = 0, y = 0;
  GDALApplyGeoTransform(raster->transform, column + 0.5, row + 0.5, &x, &y);
  /* Grids of the Pacific run on past 180. */
  if (raster->is_in_degrees && fabs(x) > 180)
    x = remainder(x, 360);
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  g_ptr_array_add(cells, g_strdup(g_ascii_formatd(text, sizeof text, "%.12g", people)));
  g_ptr_array_add(cells, ech_dup_point_as_wkt(x, y));
}

static void write_cell(Raster *raster, int cell, GPtrArray *cells) {
  int column = raster->left + cell % raster->columns, row = raster->top + cell / raster->columns;
  write_point(raster, column, row, raster->values[cell], cells);
}

static gboolean write_square(Raster *raster, guint index, GPtrArray *cells) {
  if (index >= raster->squares->list->len)
    return FALSE;
  const EchSquare *square = raster->squares->list->pdata[index];
  write_point(raster, square->column_moment / square->people, square->row_moment / square->people,
              square->people, cells);
  return TRUE;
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
  if (raster->squares)
    return write_square(raster, *line - 1, cells);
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
