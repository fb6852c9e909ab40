#include "tables.h"

#include "dataset.h"
#include "gdal-setup.h"

#include <cpl_conv.h>
#include <glib/gi18n-lib.h>
#include <gmodule.h>
#include <math.h>
#include <ogr_api.h>

typedef struct {
  EchDataset dataset;
  GPtrArray *sheets;

  OGRLayerH layer;
  int n_fields;
  const char *key; /* the name of the layer's primary key, or NULL */
  guint next_line;
  char *crs;
  guint8 *is_number;
} Layers;

static void close_file(EchGisFile *file) {
  Layers *layers = file;
  ech_dataset_clear(&layers->dataset);
  g_ptr_array_unref(layers->sheets);
  g_free(layers->crs);
  g_free(layers->is_number);
  g_free(layers);
}

static gboolean list_sheets(Layers *layers, const EchGisInput *input, GError **error) {
  for (int i = 0; i < GDALDatasetGetLayerCount(layers->dataset.handle); i++) {
    const char *name = OGR_L_GetName(GDALDatasetGetLayer(layers->dataset.handle, i));
    g_ptr_array_add(
        layers->sheets,
        g_utf8_make_valid(input->format == ECH_GIS_GEOPACKAGE ? name : input->stem, -1));
  }
  if (layers->sheets->len == 0)
    g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_FAILED,
                        _("The file holds no layer of places."));
  return layers->sheets->len > 0;
}

static EchGisFile *open_file(const EchGisInput *input, GError **error) {
  Layers *layers = g_new0(Layers, 1);
  layers->sheets = g_ptr_array_new_null_terminated(1, g_free, TRUE);
  if (ech_dataset_open(&layers->dataset, input, error) && list_sheets(layers, input, error))
    return layers;
  close_file(layers);
  return NULL;
}

static const char *const *get_sheets(EchGisFile *file) {
  return (const char *const *)((Layers *)file)->sheets->pdata;
}

static void describe_layer(Layers *layers, OGRLayerH layer) {
  OGRFeatureDefnH definition = OGR_L_GetLayerDefn(layer);
  const char *key = OGR_L_GetFIDColumn(layer);
  layers->layer = layer;
  layers->key = *key && OGR_FD_GetFieldIndex(definition, key) < 0 ? key : NULL;
  layers->n_fields = OGR_FD_GetFieldCount(definition);
  g_free(layers->is_number);
  layers->is_number = g_new0(guint8, layers->n_fields + 2);
  for (int i = 0; i < layers->n_fields; i++) {
    OGRFieldType type = OGR_Fld_GetType(OGR_FD_GetFieldDefn(definition, i));
    layers->is_number[i] = type == OFTReal || type == OFTInteger || type == OFTInteger64;
  }
  g_free(layers->crs);
  layers->crs = ech_dup_crs_as_wkt(OGR_L_GetSpatialRef(layer));
}

static EchGisSheetInfo select_sheet(EchGisFile *file, guint sheet) {
  Layers *layers = file;
  OGRLayerH layer = GDALDatasetGetLayer(layers->dataset.handle, (int)sheet);
  if (layer != layers->layer)
    describe_layer(layers, layer);
  layers->next_line = 0;
  GIntBig count = OGR_L_GetFeatureCount(layer, FALSE);
  OGR_L_ResetReading(layer);
  return (EchGisSheetInfo){layers->crs, layers->is_number, layers->key ? layers->n_fields : -1,
                           MAX(count, 0)};
}

static char *write_field(OGRFeatureH feature, int index) {
  if (!OGR_F_IsFieldSetAndNotNull(feature, index))
    return g_strdup("");
  if (OGR_Fld_GetType(OGR_F_GetFieldDefnRef(feature, index)) != OFTReal)
    return g_strdup(OGR_F_GetFieldAsString(feature, index));
  double value = OGR_F_GetFieldAsDouble(feature, index);
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  return g_strdup(isnan(value) ? "" : g_ascii_formatd(text, sizeof text, "%.15g", value));
}

static char *write_geometry(OGRFeatureH feature) {
  OGRGeometryH geometry = OGR_F_GetGeometryRef(feature);
  /* Most layers hold points, for which GDAL's own WKT is slow. */
  if (geometry && wkbFlatten(OGR_G_GetGeometryType(geometry)) == wkbPoint &&
      !OGR_G_IsEmpty(geometry))
    return ech_dup_point_as_wkt(OGR_G_GetX(geometry, 0), OGR_G_GetY(geometry, 0));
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

static void write_header(const Layers *layers, GPtrArray *cells) {
  OGRFeatureDefnH definition = OGR_L_GetLayerDefn(layers->layer);
  for (int i = 0; i < layers->n_fields; i++)
    g_ptr_array_add(cells, g_strdup(OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(definition, i))));
  if (layers->key)
    g_ptr_array_add(cells, g_strdup(layers->key));
  g_ptr_array_add(cells, g_strdup("geometry"));
}

static void write_feature(const Layers *layers, OGRFeatureH feature, GPtrArray *cells) {
  for (int i = 0; i < layers->n_fields; i++)
    g_ptr_array_add(cells, write_field(feature, i));
  if (layers->key)
    g_ptr_array_add(cells, g_strdup_printf(CPL_FRMT_GIB, OGR_F_GetFID(feature)));
  g_ptr_array_add(cells, write_geometry(feature));
}

static gboolean next_row(EchGisFile *file, GPtrArray *cells, guint *line, GError **error) {
  Layers *layers = file;
  *line = layers->next_line++;
  if (*line == 0) {
    write_header(layers, cells);
    return TRUE;
  }
  CPLErrorReset();
  OGRFeatureH feature = OGR_L_GetNextFeature(layers->layer);
  gboolean failed = CPLGetLastErrorType() >= CE_Failure, has_row = feature && !failed;
  if (has_row)
    write_feature(layers, feature, cells);
  OGR_F_Destroy(feature);
  return failed ? ech_gdal_fail(error) : has_row;
}

G_MODULE_EXPORT const EchGisTables ech_gis_tables = {open_file, close_file, get_sheets,
                                                     select_sheet, next_row};
