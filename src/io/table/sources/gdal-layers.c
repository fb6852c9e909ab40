/* The formats that the GIS module reads: Shapefiles, GeoPackages, FlatGeobuf and rasters. */
#include "base/files.h"
#include "base/format.h"
#include "io/gis/module.h"
#include "io/gis/tables.h"
#include "io/table/sources/zip.h"
#include "io/table/text/code-page.h"
#include "io/table/text/splitter.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define SAMPLE_ROWS 1000

typedef struct {
  EchSource source;
  const EchGisTables *gis;
  EchGisFile *file;
  guint sheet;
  EchGisSheetInfo info;
  gboolean is_code_page_given;
  GPtrArray *cells;
  EchSourceRequest *request;
  gboolean is_raster, may_be_density;
} Layers;

/* Nothing in a raster says what its cells hold, so the reading is always stated. */
static const char *describe_values(EchRasterValues values, gboolean may_be_density) {
  if (values == ECH_RASTER_DENSITY)
    return _("Each cell above 0 was read as a density, in people a square km, and multiplied by "
             "its area.");
  if (values == ECH_RASTER_UNSTATED && may_be_density)
    return _("The file's name suggests a density, but each cell was read as a count of people. If "
             "the cells hold people a square km, say so, or the totals are wrong.");
  return _("Each cell above 0 was read as that many people, at its centre.");
}

static void note_raster(Layers *layers) {
  GPtrArray *notes = layers->source.notes;
  EchRasterRequest asked = layers->request ? layers->request->raster : (EchRasterRequest){0};
  g_autofree char *side = ech_format_distance(layers->info.cell_km, ECH_UNIT_KM, FALSE);
  g_ptr_array_set_size(notes, 0);
  g_ptr_array_add(notes, g_strdup(describe_values(asked.values, layers->may_be_density)));
  if (layers->info.is_merged || asked.cell_km > 0)
    g_ptr_array_add(
        notes, g_strdup_printf(
                   !layers->info.is_merged
                       ? _("The cells were not merged, as they are already about %s wide.")
                   : asked.cell_km > 0
                       ? _("The cells were merged into squares of about %s, each at its centre of "
                           "population. Nobody was lost.")
                       : _("Over a million cells are inhabited, so they were merged into squares "
                           "of about %s, each at its centre of population. Nobody was lost."),
                   side));
  if (!layers->info.crs && !asked.crs)
    g_ptr_array_add(notes, g_strdup(_("The raster does not state its coordinate system.")));
  if (layers->request) {
    layers->request->origin = ECH_ORIGIN_RASTER;
    layers->request->cell_km = layers->info.cell_km;
  }
}

static void select_sheet(EchSource *source, guint sheet) {
  Layers *layers = (Layers *)source;
  layers->sheet = sheet;
  layers->info = layers->gis->select(layers->file, sheet);
  source->crs = layers->info.crs;
  source->key_column = layers->info.key_column;
  if (layers->is_raster)
    note_raster(layers);
}

/* Gathers the sheet's text that is not UTF-8, as one cell says too little, and comes back. */
static void guess_code_page(Layers *layers) {
  EchSource *source = &layers->source;
  g_autoptr(GString) sample = g_string_new(NULL);
  g_autoptr(GPtrArray) cells = g_ptr_array_new_with_free_func(g_free);
  guint line = 0;
  select_sheet(source, layers->sheet);
  while (layers->gis->next(layers->file, cells, &line, NULL) &&
         line < source->row.line + SAMPLE_ROWS) {
    for (guint i = 0; i < cells->len; i++)
      if (!g_utf8_validate(cells->pdata[i], -1, NULL))
        g_string_append_printf(sample, "%s ", (char *)cells->pdata[i]);
    g_ptr_array_set_size(cells, 0);
  }
  source->decoded.encoding = ech_guess_code_page(sample->str, sample->len);
  source->decoded.guessed = TRUE;
  select_sheet(source, layers->sheet);
  while (layers->gis->next(layers->file, cells, &line, NULL) && line < source->row.line)
    g_ptr_array_set_size(cells, 0);
}

/* A field of fixed width may cut the last character in two. */
static gboolean is_cut_utf8(const char *cell, const char *fault) {
  return g_utf8_get_char_validated(fault, (gssize)strlen(fault)) == (gunichar)-2 &&
         g_utf8_strlen(cell, fault - cell) < fault - cell;
}

/* Takes the cell. */
static char *clean_cell(Layers *layers, char *cell) {
  EchDecoded *decoded = &layers->source.decoded;
  const char *fault = NULL;
  gboolean is_utf8 = g_utf8_validate(cell, -1, &fault);
  if (!is_utf8 && !decoded->encoding && is_cut_utf8(cell, fault)) {
    cell[fault - cell] = '\0';
  } else if (!is_utf8 || (layers->is_code_page_given && !g_str_is_ascii(cell))) {
    if (!decoded->encoding)
      guess_code_page(layers);
    g_autofree char *raw = cell;
    g_autofree char *converted = g_convert(raw, -1, "UTF-8", decoded->encoding, NULL, NULL, NULL);
    decoded->damaged |= !converted;
    cell = g_utf8_make_valid(converted ? converted : raw, -1);
  }
  const char *start = ech_trim_cell(cell, strlen(cell));
  return memmove(cell, start, strlen(start) + 1);
}

static gboolean next_row(EchSource *source, GError **error) {
  Layers *layers = (Layers *)source;
  GPtrArray *cells = layers->cells;
  g_ptr_array_set_size(cells, 0);
  if (!layers->gis->next(layers->file, cells, &source->row.line, error))
    return FALSE;
  if (cells->len > ECH_MAX_COLUMNS)
    return ech_refuse_wide_row(error);
  /* The last cell is the geometry, which is plain WKT and may well be longer. */
  for (guint i = 0; i + 1 < cells->len; i++) {
    if (strlen(cells->pdata[i]) > ECH_MAX_CELL_BYTES) {
      source->fault_column = (int)i;
      return ech_refuse_long_cell(error);
    }
    cells->pdata[i] = clean_cell(layers, cells->pdata[i]);
  }
  source->row.n_cells = cells->len;
  source->row.cells = (const char *const *)cells->pdata;
  source->row.stored = source->row.line > 0 ? layers->info.is_number : NULL;
  return TRUE;
}

static guint64 count_rows(EchSource *source) { return ((Layers *)source)->info.n_rows; }

static void clear(EchSource *source) {
  Layers *layers = (Layers *)source;
  if (layers->file)
    layers->gis->close(layers->file);
  g_ptr_array_unref(layers->cells);
}

static EchSource *open_parts(const EchInput *input, EchGisFormat format, GArray *parts,
                             GError **error) {
  static const EchSourceFunctions functions = {select_sheet, next_row, count_rows, NULL, clear};
  g_autoptr(EchSource) source = ech_source_new(sizeof(Layers), &functions, input);
  Layers *layers = (Layers *)source;
  source->is_map = TRUE;
  layers->cells = g_ptr_array_new_with_free_func(g_free);
  if (input->encoding) {
    g_autoptr(GBytes) nothing = g_bytes_new_static("", 0);
    if (!ech_decode_text(nothing, input->encoding, &source->decoded, error))
      return NULL;
    layers->is_code_page_given = format == ECH_GIS_SHAPEFILE;
  }
  layers->request = input->request;
  layers->is_raster = format == ECH_GIS_GEOTIFF || format == ECH_GIS_ASCII_GRID;
  layers->gis = ech_gis_get_functions(layers->is_raster ? ECH_GIS_RASTERS : ECH_GIS_TABLES, error);
  if (!layers->gis)
    return NULL;
  g_autofree char *stem = ech_input_dup_stem(input);
  layers->may_be_density =
      layers->is_raster && g_regex_match_simple("dens|dicht|(^|[^a-z])(pd|pph)([^a-z]|$)|km2", stem,
                                                G_REGEX_CASELESS, 0);
  EchGisInput request = {
      .format = format,
      .stem = stem,
      .path = input->is_on_disk ? input->name : NULL,
      .parts = parts,
      .ignores_code_page = layers->is_code_page_given,
      .max_rows = ECH_MAX_ROWS,
      .cancellable = input->monitor ? input->monitor->cancellable : NULL,
      .raster = input->request ? input->request->raster : (EchRasterRequest){0},
  };
  layers->file = layers->gis->open(&request, error);
  if (!layers->file)
    return NULL;
  for (const char *const *name = layers->gis->get_sheets(layers->file); *name; name++)
    ech_source_add_sheet(source, *name, FALSE);
  return g_steal_pointer(&source);
}

static void clear_part(gpointer part) { g_bytes_unref(((EchGisPart *)part)->contents); }

static void add_part(GArray *parts, const char *extension, GBytes *taken) {
  g_array_append_val(parts, ((EchGisPart){extension, taken}));
}

static GArray *new_parts(void) {
  GArray *parts = g_array_new(FALSE, FALSE, sizeof(EchGisPart));
  g_array_set_clear_func(parts, clear_part);
  return parts;
}

/* The name of the file beside the input that has this extension, or NULL. */
static char *find_beside(const EchInput *input, const char *extension) {
  const char *dot = strrchr(input->name, '.');
  int length = (int)(dot && !strchr(dot, '/') ? (gsize)(dot - input->name) : strlen(input->name));
  g_autofree char *upper = g_ascii_strup(extension, -1);
  for (int i = 0; i < 2; i++) {
    g_autofree char *name = g_strdup_printf("%.*s.%s", length, input->name, i ? upper : extension);
    if (input->archive ? ech_zip_has(input->archive, name)
                       : input->is_on_disk && g_file_test(name, G_FILE_TEST_IS_REGULAR))
      return g_steal_pointer(&name);
  }
  return NULL;
}

static gboolean has_part(const GArray *parts, const char *extension) {
  for (guint i = 0; i < parts->len; i++)
    if (g_str_equal(g_array_index(parts, EchGisPart, i).extension, extension))
      return TRUE;
  return FALSE;
}

/* Adds those that exist and are not yet there. `extensions` ends with NULL. */
static gboolean add_companions(GArray *parts, const EchInput *input, const char *const *extensions,
                               GError **error) {
  for (; *extensions; extensions++) {
    g_autofree char *name = has_part(parts, *extensions) ? NULL : find_beside(input, *extensions);
    if (!name)
      continue;
    GBytes *contents = input->archive ? ech_zip_read(input->archive, name, error)
                                      : ech_read_file(name, ECH_MAX_TABLE_BYTES, error);
    if (!contents)
      return FALSE;
    add_part(parts, *extensions, contents);
  }
  return TRUE;
}

/* The first extension is the input's own, and the others are those of its companions. */
static EchSource *open_file(const EchInput *input, EchGisFormat format,
                            const char *const *extensions, GError **error) {
  g_autoptr(GArray) parts = new_parts();
  add_part(parts, *extensions, g_bytes_ref(input->bytes));
  return add_companions(parts, input, extensions, error) ? open_parts(input, format, parts, error)
                                                         : NULL;
}

EchSource *ech_open_shapefile(const EchInput *input, GError **error) {
  static const char *const extensions[] = {"shp", "shx", "dbf", "prj", "cpg", NULL};
  g_autoptr(GArray) parts = new_parts();
  add_part(parts,
           ech_has_extension(input->name, ".dbf")   ? "dbf"
           : ech_has_extension(input->name, ".shx") ? "shx"
                                                    : "shp",
           g_bytes_ref(input->bytes));
  if (!add_companions(parts, input, extensions, error))
    return NULL;
  g_autofree char *stem = ech_input_dup_stem(input);
  if (!has_part(parts, "shp") && !has_part(parts, "dbf")) {
    ech_refuse(error, _("This is only the index of a Shapefile. Open %s.shp."), stem);
    return NULL;
  }
  EchSource *source = open_parts(input, ECH_GIS_SHAPEFILE, parts, error);
  if (source && !has_part(parts, "dbf"))
    g_ptr_array_add(source->notes,
                    g_strdup_printf(_("%s.dbf is missing, so the places have no names, weights or "
                                      "other columns. Put it beside the .shp file."),
                                    stem));
  return source;
}

EchSource *ech_open_geopackage(const EchInput *input, GError **error) {
  static const char table[] = "gpkg_spatial_ref_sys";
  g_autofree char *journal = g_strconcat(input->name, "-wal", NULL);
  if (!memmem(g_bytes_get_data(input->bytes, NULL), g_bytes_get_size(input->bytes), table,
              strlen(table)) &&
      !(input->is_on_disk && g_file_test(journal, G_FILE_TEST_EXISTS))) {
    ech_refuse(error, _("The file is an SQLite database, but not a GeoPackage. Export its table as "
                        "CSV or GeoPackage."));
    return NULL;
  }
  return open_file(input, ECH_GIS_GEOPACKAGE, (const char *const[]){"gpkg", NULL}, error);
}

EchSource *ech_open_flatgeobuf(const EchInput *input, GError **error) {
  return open_file(input, ECH_GIS_FLATGEOBUF, (const char *const[]){"fgb", NULL}, error);
}

EchSource *ech_open_large_geotiff(const EchInput *input, GError **error) {
  g_autoptr(GArray) parts = new_parts();
  return open_parts(input, ECH_GIS_GEOTIFF, parts, error);
}

EchSource *ech_open_geotiff(const EchInput *input, GError **error) {
  return open_file(input, ECH_GIS_GEOTIFF, (const char *const[]){"tif", "tfw", "wld", NULL}, error);
}

EchSource *ech_open_ascii_grid(const EchInput *input, GError **error) {
  /* GDAL knows no byte-order marks. */
  g_auto(EchDecoded) decoded = {0};
  if (!ech_decode_text(input->bytes, input->encoding, &decoded, error))
    return NULL;
  EchInput plain = *input;
  plain.bytes = decoded.text;
  return open_file(&plain, ECH_GIS_ASCII_GRID, (const char *const[]){"asc", "prj", NULL}, error);
}
