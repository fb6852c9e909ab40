#include "tables.h"

#include "datasets.h"
#include "gdal-setup.h"
#include "watched.h"

#include <cpl_conv.h>
#include <glib/gi18n-lib.h>
#include <gmodule.h>
#include <ogr_api.h>
#include <ogr_srs_api.h>

struct EchGisFile {
  EchDatasets datasets;
  GCancellable *cancellable;
  gboolean is_map;
  gboolean has_folders; /* KML's layers are folders of one map, and make one sheet */
  GPtrArray *layers;
  GPtrArray *sheets;

  guint first_layer, end_layer, layer;
  GPtrArray *fields;  /* the names in the sheet's layers, each once */
  GHashTable *faults; /* by layer, and NULL for the whole file: why it was not loaded to its end */
  guint next_line;
  char *crs;
};

static gboolean has_driver(GDALDatasetH dataset, const char *name) {
  return g_str_equal(GDALGetDriverShortName(GDALGetDatasetDriver(dataset)), name);
}

static void close_file(EchGisFile *file) {
  g_ptr_array_unref(file->layers);
  g_ptr_array_unref(file->sheets);
  g_ptr_array_unref(file->fields);
  g_hash_table_unref(file->faults);
  ech_datasets_clear(&file->datasets);
  CPLFree(file->crs);
  g_free(file);
}

/* GDAL loads a sheet once. If it gives up, it says so then, and afterwards offers the first rows as
 * if they were all. Its other complaints, as of a stray cell far below the table, lose nothing. */
static void keep_fault(EchGisFile *file, OGRLayerH layer) {
  const char *message = CPLGetLastErrorMsg();
  if (!file->is_map &&
      g_regex_match_simple("parsing|corrupt", message, G_REGEX_CASELESS | G_REGEX_RAW, 0))
    g_hash_table_insert(file->faults, layer, g_strdup(message));
}

static gboolean check_loaded(const EchGisFile *file, OGRLayerH layer, GError **error) {
  const char *fault = g_hash_table_lookup(file->faults, layer);
  if (fault)
    g_set_error(error, G_IO_ERROR, G_IO_ERROR_FAILED,
                _("The workbook is damaged or too large, and could not be read to its end. Save "
                  "the sheet as CSV. (%s)"),
                fault);
  return !fault;
}

static void list_sheets(EchGisFile *file) {
  file->has_folders = TRUE;
  for (guint i = 0; i < file->datasets.list->len; i++) {
    GDALDatasetH dataset = file->datasets.list->pdata[i];
    file->has_folders &= has_driver(dataset, "LIBKML");
    file->is_map =
        !has_driver(dataset, "XLSX") && !has_driver(dataset, "XLS") && !has_driver(dataset, "ODS");
    for (int j = 0; j < GDALDatasetGetLayerCount(dataset); j++)
      g_ptr_array_add(file->layers, GDALDatasetGetLayer(dataset, j));
  }
  for (guint i = 0; i < file->layers->len && !(i > 0 && file->has_folders); i++)
    g_ptr_array_add(file->sheets, g_utf8_make_valid(OGR_L_GetName(file->layers->pdata[i]), -1));
  g_ptr_array_add(file->sheets, NULL);
  keep_fault(file, NULL);
}

static EchGisFile *open_file(const char *path, GBytes *contents, EchGisFormat format,
                             gsize max_bytes, GCancellable *cancellable, GError **error) {
  EchGisFile *file = g_new0(EchGisFile, 1);
  file->layers = g_ptr_array_new();
  file->sheets = g_ptr_array_new_with_free_func(g_free);
  file->fields = g_ptr_array_new();
  file->faults = g_hash_table_new_full(NULL, NULL, NULL, g_free);
  file->cancellable = cancellable;
  ech_watch(cancellable);
  gboolean opened = ech_datasets_open(&file->datasets, path, contents, format, max_bytes, error);
  if (opened)
    list_sheets(file);
  ech_watch(NULL);
  if (!opened || !check_loaded(file, NULL, error))
    g_clear_pointer(&file, close_file);
  return file;
}

static const char *const *get_sheets(EchGisFile *file) {
  return (const char *const *)file->sheets->pdata;
}

static gboolean is_map(EchGisFile *file) { return file->is_map; }

static const char *get_crs(EchGisFile *file) { return file->crs; }

static gboolean is_kml_styling(const char *field) {
  static const char *const names[] = {"timestamp",  "begin",   "end",        "altitudeMode",
                                      "tessellate", "extrude", "visibility", "drawOrder",
                                      "icon",       "snippet", NULL};
  return g_strv_contains(names, field);
}

static void list_fields(EchGisFile *file, OGRLayerH layer) {
  OGRFeatureDefnH definition = OGR_L_GetLayerDefn(layer);
  for (int i = 0; i < OGR_FD_GetFieldCount(definition); i++) {
    const char *name = OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(definition, i));
    if (!file->has_folders || !(is_kml_styling(name) || g_ptr_array_find_with_equal_func(
                                                            file->fields, name, g_str_equal, NULL)))
      g_ptr_array_add(file->fields, (gpointer)name);
  }
}

static void select_sheet(EchGisFile *file, guint sheet) {
  CPLErrorReset();
  file->first_layer = file->layer = sheet;
  file->end_layer = file->has_folders ? file->layers->len : MIN(sheet + 1, file->layers->len);
  file->next_line = file->is_map ? 0 : 1;
  g_ptr_array_set_size(file->fields, 0);
  g_clear_pointer(&file->crs, VSIFree);
  ech_watch(file->cancellable);
  for (guint i = sheet; i < file->end_layer; i++) {
    OGRLayerH layer = file->layers->pdata[i];
    list_fields(file, layer);
    keep_fault(file, layer);
    OGR_L_ResetReading(layer);
    OGRSpatialReferenceH crs = OGR_L_GetSpatialRef(layer);
    /* A GeoPackage has placeholders for a system that is not known. */
    if (crs && !file->crs && !OSRIsLocal(crs) && OSRGetName(crs) &&
        !g_str_has_prefix(OSRGetName(crs), "Undefined"))
      OSRExportToWktEx(crs, &file->crs, (const char *const[]){"FORMAT=WKT2", NULL});
  }
  ech_watch(NULL);
}

static guint64 count_rows(EchGisFile *file) {
  guint64 total = 0;
  for (guint i = file->first_layer; i < file->end_layer; i++) {
    GIntBig count = OGR_L_GetFeatureCount(file->layers->pdata[i], FALSE);
    total += MAX(count, 0);
  }
  return total;
}

static char *write_field(OGRFeatureH feature, int index) {
  if (index < 0 || !OGR_F_IsFieldSetAndNotNull(feature, index))
    return g_strdup("");
  if (OGR_Fld_GetType(OGR_F_GetFieldDefnRef(feature, index)) != OFTReal)
    return g_strdup(OGR_F_GetFieldAsString(feature, index));
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  return g_strdup(
      g_ascii_formatd(text, sizeof text, "%.15g", OGR_F_GetFieldAsDouble(feature, index)));
}

static char *write_geometry(OGRFeatureH feature) {
  OGRGeometryH geometry = OGR_F_GetGeometryRef(feature);
  OGRGeometryH linear = geometry ? OGR_G_GetLinearGeometry(geometry, 0, NULL) : NULL;
  if (!linear)
    return g_strdup("");
  char *wkt = NULL;
  OGR_G_FlattenTo2D(linear);
  OGR_G_ExportToWkt(linear, &wkt);
  OGR_G_DestroyGeometry(linear);
  char *text = g_strdup(wkt ? wkt : "");
  CPLFree(wkt);
  return text;
}

static void write_header(EchGisFile *file, GPtrArray *cells) {
  for (guint i = 0; i < file->fields->len; i++)
    g_ptr_array_add(cells, g_strdup(file->fields->pdata[i]));
  if (file->end_layer - file->first_layer > 1)
    g_ptr_array_add(cells, g_strdup("folder"));
  g_ptr_array_add(cells, g_strdup("geometry"));
}

static void write_feature(EchGisFile *file, OGRFeatureH feature, GPtrArray *cells) {
  for (guint i = 0; i < file->fields->len; i++) {
    int index = file->has_folders ? OGR_F_GetFieldIndex(feature, file->fields->pdata[i]) : (int)i;
    g_ptr_array_add(cells, write_field(feature, index));
  }
  if (file->end_layer - file->first_layer > 1)
    g_ptr_array_add(cells, g_strdup(OGR_L_GetName(file->layers->pdata[file->layer])));
  if (file->is_map)
    g_ptr_array_add(cells, write_geometry(feature));
}

static gboolean next_row(EchGisFile *file, GPtrArray *cells, guint *line, GError **error) {
  *line = file->next_line++;
  if (*line == 0) {
    write_header(file, cells);
    return TRUE;
  }
  for (; file->layer < file->end_layer; file->layer++) {
    if (!check_loaded(file, file->layers->pdata[file->layer], error)) {
      *line = 0;
      return FALSE;
    }
    CPLErrorReset();
    OGRFeatureH feature = OGR_L_GetNextFeature(file->layers->pdata[file->layer]);
    gboolean failed = CPLGetLastErrorType() >= CE_Failure;
    if (feature && !failed)
      write_feature(file, feature, cells);
    OGR_F_Destroy(feature);
    if (failed)
      return ech_gdal_fail(error);
    if (feature)
      return TRUE;
  }
  return FALSE;
}

G_MODULE_EXPORT const EchGisTables ech_gis_tables = {
    open_file, close_file, get_sheets, is_map, select_sheet, next_row, count_rows, get_crs,
};
