/* GeoPackage, with a layer a sheet, and GeoJSON, where a "layer" property tells them apart. */
#include "io/gis/gdal-setup.h"
#include "io/gis/polygons.h"
#include "io/gis/writers.h"

#include <gmodule.h>
#include <math.h>
#include <ogr_api.h>
#include <ogr_srs_api.h>

#define LAYER_FIELD "layer"
/* With no system at all, a GeoPackage would say that a plane is in degrees. */
#define PLANE_WKT "LOCAL_CS[\"Undefined Cartesian SRS\"]"

static const OGRwkbGeometryType geometry_types[] = {[ECH_SHEET_SHAPE_NONE] = wkbNone,
                                                    [ECH_SHEET_SHAPE_POINT] = wkbPoint,
                                                    [ECH_SHEET_SHAPE_LINE] = wkbLineString,
                                                    [ECH_SHEET_SHAPE_AREA] = wkbPolygon,
                                                    [ECH_SHEET_SHAPE_OUTLINES] = wkbMultiPolygon};

static gboolean add_field(OGRLayerH layer, EchColumn column) {
  static const OGRFieldType types[] = {[ECH_COLUMN_TEXT] = OFTString,
                                       [ECH_COLUMN_WHOLE] = OFTInteger,
                                       [ECH_COLUMN_NUMBER] = OFTReal};
  if (OGR_L_FindFieldIndex(layer, column.name, TRUE) >= 0)
    return TRUE;
  OGRFieldDefnH field = OGR_Fld_Create(column.name, types[column.type]);
  OGRErr status = OGR_L_CreateField(layer, field, TRUE);
  OGR_Fld_Destroy(field);
  return status == OGRERR_NONE;
}

static gboolean add_fields(OGRLayerH layer, const EchSheet *sheet) {
  for (guint column = 0; column < sheet->columns->len; column++)
    if (!add_field(layer, ech_sheet_get_column(sheet, column)))
      return FALSE;
  return TRUE;
}

static int compare_longitudes(const void *a, const void *b) {
  double left = ((const EchPoint *)a)->x, right = ((const EchPoint *)b)->x;
  return (left > right) - (left < right);
}

/* A circle round a pole meets each meridian once. On a map it runs from edge to edge, and comes
 * back along the top or the bottom. */
static OGRGeometryH make_polar_ring(const EchPoint *corners, guint count, double pole) {
  g_autofree EchPoint *sorted = g_memdup2(corners, count * sizeof *corners);
  qsort(sorted, count, sizeof *sorted, compare_longitudes);
  EchPoint west = sorted[0], east = sorted[count - 1];
  double gap = west.x + 360 - east.x;
  double at_edge = east.y + (gap > 0 ? (west.y - east.y) * (180 - east.x) / gap : 0);
  OGRGeometryH ring = OGR_G_CreateGeometry(wkbLinearRing);
  OGR_G_AddPoint_2D(ring, -180, pole);
  OGR_G_AddPoint_2D(ring, -180, at_edge);
  for (guint i = 0; i < count; i++)
    OGR_G_AddPoint_2D(ring, sorted[i].x, sorted[i].y);
  OGR_G_AddPoint_2D(ring, 180, at_edge);
  OGR_G_AddPoint_2D(ring, 180, pole);
  OGR_G_AddPoint_2D(ring, -180, pole);
  return ring;
}

/* Seen from a pole itself every way is south, or north, so the corners' longitudes mean nothing. */
static gboolean is_centred_on_pole(const EchPoint *corners, guint count) {
  for (guint i = 1; i < count; i++)
    if (fabs(corners[i].y - corners[0].y) > 1e-12)
      return FALSE;
  return fabs(corners[0].x - corners[count / 4].x) > 1e-6;
}

static OGRGeometryH make_geometry(const EchSheet *sheet, guint row, EchSpace space) {
  guint count = sheet->points->len / ech_sheet_count_rows(sheet);
  const EchPoint *points = &g_array_index(sheet->points, EchPoint, (gsize)row * count);
  OGRGeometryH line = OGR_G_CreateGeometry(
      sheet->shape == ECH_SHEET_SHAPE_AREA ? wkbLinearRing : geometry_types[sheet->shape]);
  double x = points[0].x;
  for (guint i = 0; i < count; i++) {
    /* A shape stays in one piece across the antimeridian. */
    x = points[i].x + (space == ECH_SPACE_GLOBE ? 360 * round((x - points[i].x) / 360) : 0);
    OGR_G_AddPoint_2D(line, x, points[i].y);
  }
  if (sheet->shape != ECH_SHEET_SHAPE_AREA)
    return line;
  if (space == ECH_SPACE_GLOBE && is_centred_on_pole(points, count)) {
    OGR_G_DestroyGeometry(line);
    line = make_polar_ring(&(EchPoint){0, points[0].y}, 1, points[0].y > 0 ? 90 : -90);
  } else if (x != points[0].x) {
    OGR_G_DestroyGeometry(line);
    line = make_polar_ring(points, count - 1, x > points[0].x ? 90 : -90);
  }
  OGRGeometryH area = OGR_G_CreateGeometry(wkbPolygon);
  OGR_G_AddGeometryDirectly(area, line);
  return area;
}

/* The part of a line or ring on one side of a meridian, moved east by `shift`. The shapes here meet
 * a meridian at most twice, so that is one piece. NULL if no corner lies beyond it. */
static OGRGeometryH clip(OGRGeometryH outline, gboolean is_ring, double meridian, double side,
                         double shift) {
  OGRGeometryH part = OGR_G_CreateGeometry(is_ring ? wkbLinearRing : wkbLineString);
  EchPoint last = {meridian, 0};
  gboolean beyond = FALSE;
  for (int i = 0; i < OGR_G_GetPointCount(outline); i++) {
    EchPoint at = {OGR_G_GetX(outline, i), OGR_G_GetY(outline, i)};
    if ((last.x - meridian) * (at.x - meridian) < 0)
      OGR_G_AddPoint_2D(part, meridian + shift,
                        last.y + (at.y - last.y) * (meridian - last.x) / (at.x - last.x));
    if (side * (at.x - meridian) >= 0)
      OGR_G_AddPoint_2D(part, at.x + shift, at.y);
    beyond |= side * (at.x - meridian) > 0;
    last = at;
  }
  if (!beyond)
    g_clear_pointer(&part, OGR_G_DestroyGeometry);
  if (!part || !is_ring)
    return part;
  OGRGeometryH area = OGR_G_CreateGeometry(wkbPolygon);
  OGR_G_AddGeometryDirectly(area, part);
  OGR_G_CloseRings(area);
  return area;
}

/* Takes the shape. GeoJSON wants it cut at the antimeridian, but GDAL guesses where a shape crosses
 * that, and some versions take the top of a ring round a pole for a crossing. */
static OGRGeometryH cut_at_antimeridian(OGRGeometryH shape, EchSheetShape kind) {
  OGREnvelope box;
  OGR_G_GetEnvelope(shape, &box);
  if (kind == ECH_SHEET_SHAPE_POINT || (box.MinX >= -180 && box.MaxX <= 180))
    return shape;
  gboolean is_ring = kind == ECH_SHEET_SHAPE_AREA;
  OGRGeometryH outline = is_ring ? OGR_G_GetGeometryRef(shape, 0) : shape;
  double outwards = box.MaxX > 180 ? 1 : -1;
  OGRGeometryH parts[] = {clip(outline, is_ring, 180 * outwards, -outwards, 0),
                          clip(outline, is_ring, 180 * outwards, outwards, -360 * outwards)};
  OGRGeometryH whole = OGR_G_CreateGeometry(is_ring ? wkbMultiPolygon : wkbMultiLineString);
  for (guint i = 0; i < G_N_ELEMENTS(parts); i++)
    if (parts[i])
      OGR_G_AddGeometryDirectly(whole, parts[i]);
  OGR_G_DestroyGeometry(shape);
  return whole;
}

static gboolean add_features(OGRLayerH layer, const EchSheet *sheet, EchSpace space, gboolean cut) {
  g_autofree int *fields = g_new(int, sheet->columns->len);
  for (guint column = 0; column < sheet->columns->len; column++)
    fields[column] = OGR_L_FindFieldIndex(layer, ech_sheet_get_column(sheet, column).name, TRUE);
  int layer_field = OGR_L_FindFieldIndex(layer, LAYER_FIELD, TRUE);
  OGRErr status = OGRERR_NONE;
  for (guint row = 0; row < ech_sheet_count_rows(sheet) && status == OGRERR_NONE; row++) {
    OGRFeatureH feature = OGR_F_Create(OGR_L_GetLayerDefn(layer));
    if (layer_field >= 0)
      OGR_F_SetFieldString(feature, layer_field, sheet->name);
    for (guint column = 0; column < sheet->columns->len; column++) {
      EchCell cell = ech_sheet_get_cell(sheet, row, column);
      gboolean is_text = ech_sheet_get_column(sheet, column).type == ECH_COLUMN_TEXT;
      if (is_text && cell.text)
        OGR_F_SetFieldString(feature, fields[column], cell.text);
      else if (!is_text && isfinite(cell.number))
        OGR_F_SetFieldDouble(feature, fields[column], cell.number);
    }
    if (sheet->shape == ECH_SHEET_SHAPE_OUTLINES) {
      OGR_F_SetGeometryDirectly(feature, ech_unite_outlines(sheet->outlines->pdata[row], cut));
    } else if (sheet->shape != ECH_SHEET_SHAPE_NONE) {
      OGRGeometryH shape = make_geometry(sheet, row, space);
      OGR_F_SetGeometryDirectly(feature, cut ? cut_at_antimeridian(shape, sheet->shape) : shape);
    }
    status = OGR_L_CreateFeature(layer, feature);
    OGR_F_Destroy(feature);
  }
  return status == OGRERR_NONE;
}

static gboolean fill_gpkg(GDALDatasetH dataset, OGRSpatialReferenceH system, const EchBook *book) {
  if (GDALDatasetStartTransaction(dataset, FALSE) != OGRERR_NONE)
    return FALSE;
  for (guint i = 0; i < book->sheets->len; i++) {
    const EchSheet *sheet = book->sheets->pdata[i];
    OGRLayerH layer =
        GDALDatasetCreateLayer(dataset, sheet->name, system, geometry_types[sheet->shape], NULL);
    if (!layer || !add_fields(layer, sheet) || !add_features(layer, sheet, book->space, FALSE))
      return FALSE;
  }
  return GDALDatasetCommitTransaction(dataset) == OGRERR_NONE;
}

/* Other sheets without shapes become features with no geometry. */
static gboolean is_left_out_of_geojson(const EchSheet *sheet) {
  return g_str_equal(sheet->name, "summary");
}

static gboolean fill_geojson(GDALDatasetH dataset, OGRSpatialReferenceH system,
                             const EchBook *book) {
  gboolean on_globe = book->space == ECH_SPACE_GLOBE;
  char *options[] = {on_globe ? "RFC7946=YES" : NULL, "WRAPDATELINE=NO", "COORDINATE_PRECISION=9",
                     NULL};
  OGRLayerH layer =
      GDALDatasetCreateLayer(dataset, "plan", on_globe ? system : NULL, wkbUnknown, options);
  gboolean written = layer && add_field(layer, (EchColumn){LAYER_FIELD, ECH_COLUMN_TEXT});
  for (guint i = 0; written && i < book->sheets->len; i++) {
    const EchSheet *sheet = book->sheets->pdata[i];
    written = is_left_out_of_geojson(sheet) || add_fields(layer, sheet);
  }
  for (guint i = 0; written && i < book->sheets->len; i++) {
    const EchSheet *sheet = book->sheets->pdata[i];
    written = is_left_out_of_geojson(sheet) || add_features(layer, sheet, book->space, on_globe);
  }
  return written;
}

typedef gboolean (*FillFunc)(GDALDatasetH dataset, OGRSpatialReferenceH system,
                             const EchBook *book);

static gboolean write_dataset(const char *driver, FillFunc fill, const char *path,
                              const EchBook *book, GError **error) {
  ech_gdal_start();
  GDALDatasetH dataset = GDALCreate(GDALGetDriverByName(driver), path, 0, 0, 0, GDT_Unknown, NULL);
  if (!dataset)
    return ech_gdal_fail(error);
  OGRSpatialReferenceH system =
      OSRNewSpatialReference(book->space == ECH_SPACE_GLOBE ? SRS_WKT_WGS84_LAT_LONG : PLANE_WKT);
  OSRSetAxisMappingStrategy(system, OAMS_TRADITIONAL_GIS_ORDER);
  gboolean written = fill(dataset, system, book);
  GDALClose(dataset);
  OSRDestroySpatialReference(system);
  return (written && CPLGetLastErrorType() < CE_Failure) || ech_gdal_fail(error);
}

static gboolean write_gpkg(const char *path, gpointer book, GError **error) {
  return write_dataset("GPKG", fill_gpkg, path, book, error);
}

/* GDAL's GeoJSON writer does not notice a full disk, so it writes to memory. */
static gboolean write_geojson(const char *path, gpointer book, GError **error) {
  g_autofree char *draft = g_strdup_printf("/vsimem/%p.geojson", book);
  gboolean written = write_dataset("GeoJSON", fill_geojson, draft, book, error);
  vsi_l_offset length = 0;
  const char *text = (const char *)VSIGetMemFileBuffer(draft, &length, FALSE);
  written = written && g_file_set_contents_full(path, text, (gssize)length,
                                                G_FILE_SET_CONTENTS_NONE, 0666, error);
  VSIUnlink(draft);
  return written;
}

G_MODULE_EXPORT const EchSheetWriter ech_gpkg_writer = {write_gpkg};
G_MODULE_EXPORT const EchSheetWriter ech_geojson_writer = {write_geojson};
