/* GDAL gets copies in memory: they have no neighbours but those that were checked, and their names
 * have the extensions that the drivers expect. */
#include "dataset.h"

#include "gdal-setup.h"
#include "screening.h"

#include <cpl_conv.h>
#include <cpl_vsi.h>
#include <glib/gi18n-lib.h>

static const struct {
  const char *driver, *extension;
  unsigned kind;
} formats[] = {
    [ECH_GIS_SHAPEFILE] = {"ESRI Shapefile", "shp", GDAL_OF_VECTOR},
    [ECH_GIS_GEOPACKAGE] = {"GPKG", "gpkg", GDAL_OF_VECTOR},
    [ECH_GIS_FLATGEOBUF] = {"FlatGeobuf", "fgb", GDAL_OF_VECTOR},
    [ECH_GIS_GEOTIFF] = {"GTiff", "tif", GDAL_OF_RASTER},
    [ECH_GIS_ASCII_GRID] = {"AAIGrid", "asc", GDAL_OF_RASTER},
};

static char *name_copy(const EchDataset *dataset, const char *extension) {
  return g_strdup_printf("%s/table.%s", dataset->folder, extension);
}

static gboolean has_copy(const EchDataset *dataset, const char *extension) {
  g_autofree char *path = name_copy(dataset, extension);
  VSIStatBufL status;
  return VSIStatL(path, &status) == 0;
}

static gboolean place_in_memory(EchDataset *dataset, GError **error) {
  static gint serial;
  dataset->folder = g_strdup_printf("/vsimem/echelon-%d", g_atomic_int_add(&serial, 1));
  for (guint i = 0; i < dataset->parts->len; i++) {
    const EchGisPart *part = &g_array_index(dataset->parts, EchGisPart, i);
    if (!ech_screen_part(part, error))
      return FALSE;
    g_autofree char *path = name_copy(dataset, part->extension);
    gsize length = 0;
    gconstpointer data = g_bytes_get_data(part->contents, &length);
    VSIFCloseL(VSIFileFromMemBuffer(path, (GByte *)data, length, FALSE));
  }
  return TRUE;
}

static gboolean open_path(EchDataset *dataset, EchGisFormat format, const char *path,
                          const char *option, GError **error) {
  const char *const drivers[] = {formats[format].driver, NULL}, *const options[] = {option, NULL};
  dataset->handle =
      GDALOpenEx(path, formats[format].kind | GDAL_OF_READONLY, drivers, options, NULL);
  return dataset->handle || ech_gdal_fail(error);
}

/* "ANSI" means whatever the writer's computer used, and GDAL takes it for Latin-1. */
static gboolean has_vague_code_page(GDALDatasetH shapefile) {
  OGRLayerH layer = GDALDatasetGetLayer(shapefile, 0);
  return layer && !GDALGetMetadataItem(layer, "CPG_VALUE", "SHAPEFILE") &&
         g_strcmp0(GDALGetMetadataItem(layer, "LDID_VALUE", "SHAPEFILE"), "87") == 0;
}

static gboolean open_shapefile(EchDataset *dataset, const EchGisInput *input, GError **error) {
  gboolean has_shapes = has_copy(dataset, "shp");
  g_autofree char *path = name_copy(dataset, has_shapes ? "shp" : "dbf");
  /* A lost index is rebuilt beside the copy. */
  CPLSetThreadLocalConfigOption("SHAPE_RESTORE_SHX",
                                has_shapes && !has_copy(dataset, "shx") ? "YES" : NULL);
  gboolean opened = open_path(dataset, ECH_GIS_SHAPEFILE, path, NULL, error);
  CPLSetThreadLocalConfigOption("SHAPE_RESTORE_SHX", NULL);
  if (!opened || !(input->ignores_code_page || has_vague_code_page(dataset->handle)))
    return opened;
  GDALClose(dataset->handle);
  return open_path(dataset, ECH_GIS_SHAPEFILE, path, "ENCODING=", error);
}

/* GDAL is told of no neighbour but a world file. */
static gboolean open_geotiff_on_disk(EchDataset *dataset, const EchGisInput *input,
                                     GError **error) {
  g_autofree char *path = ech_gdal_local_path(input->path, error);
  if (!path || !ech_screen_geotiff_file(path, input->cancellable, error))
    return FALSE;
  g_autofree char *name = g_path_get_basename(path);
  g_autofree char *world_file = g_strconcat(input->stem, ".tfw", NULL);
  const char *const drivers[] = {formats[ECH_GIS_GEOTIFF].driver, NULL};
  const char *const neighbours[] = {name, world_file, NULL};
  dataset->handle = GDALOpenEx(path, GDAL_OF_RASTER | GDAL_OF_READONLY, drivers, NULL, neighbours);
  return dataset->handle || ech_gdal_fail(error);
}

gboolean ech_dataset_open(EchDataset *dataset, const EchGisInput *input, GError **error) {
  if (!ech_gdal_need_driver(formats[input->format].driver, error))
    return FALSE;
  if (input->format == ECH_GIS_GEOTIFF && input->parts->len == 0)
    return open_geotiff_on_disk(dataset, input, error);
  dataset->parts = g_array_ref(input->parts);
  if (!place_in_memory(dataset, error))
    return FALSE;
  if (input->format == ECH_GIS_SHAPEFILE)
    return open_shapefile(dataset, input, error);
  /* While another program has a GeoPackage open, its latest changes lie in a file beside it. */
  gboolean is_package = input->format == ECH_GIS_GEOPACKAGE;
  g_autofree char *path = is_package && input->path
                              ? ech_gdal_local_path(input->path, error)
                              : name_copy(dataset, formats[input->format].extension);
  const char *option = input->format == ECH_GIS_ASCII_GRID ? "DATATYPE=Float64" : NULL;
  return path && open_path(dataset, input->format, path, option, error) &&
         (!is_package || ech_screen_geopackage(dataset->handle, error));
}

void ech_dataset_clear(EchDataset *dataset) {
  if (dataset->handle)
    GDALClose(dataset->handle);
  if (dataset->folder)
    VSIRmdirRecursive(dataset->folder);
  g_clear_pointer(&dataset->folder, g_free);
  g_clear_pointer(&dataset->parts, g_array_unref);
}

char *ech_dup_crs_as_wkt(OGRSpatialReferenceH crs) {
  if (!crs || OSRIsLocal(crs) || !OSRGetName(crs) || g_str_has_prefix(OSRGetName(crs), "Undefined"))
    return NULL;
  char *wkt = NULL;
  OSRExportToWktEx(crs, &wkt, (const char *const[]){"FORMAT=WKT2", NULL});
  char *copy = g_strdup(wkt);
  CPLFree(wkt);
  return copy;
}

char *ech_dup_point_as_wkt(double x, double y) {
  char x_text[G_ASCII_DTOSTR_BUF_SIZE], y_text[G_ASCII_DTOSTR_BUF_SIZE];
  return g_strconcat("POINT (", g_ascii_formatd(x_text, sizeof x_text, "%.15g", x), " ",
                     g_ascii_formatd(y_text, sizeof y_text, "%.15g", y), ")", NULL);
}
