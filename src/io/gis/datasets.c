/* Where the driver allows, it gets a copy in memory: that has no neighbours to refer to, and its
 * name can have the extension that the driver expects. */
#include "datasets.h"

#include "gdal-setup.h"
#include "screening.h"
#include "watched.h"

#include <cpl_string.h>
#include <cpl_vsi.h>
#include <glib/gi18n-lib.h>
#include <string.h>

#define MAX_ENTRIES 2000

static void close_dataset(gpointer dataset) { GDALClose(dataset); }

static const char *place_in_memory(EchDatasets *datasets, const char *name) {
  if (datasets->memory_path)
    VSIUnlink(datasets->memory_path);
  g_free(datasets->memory_path);
  /* GDAL remembers an archive's entries by its name, so no name may come twice. */
  static gint serial;
  datasets->memory_path =
      g_strdup_printf("/vsimem/echelon-%d/%s", g_atomic_int_add(&serial, 1), name);
  gsize length = 0;
  gconstpointer data = g_bytes_get_data(datasets->contents, &length);
  VSIFCloseL(VSIFileFromMemBuffer(datasets->memory_path, (GByte *)data, length, FALSE));
  return datasets->memory_path;
}

static gboolean add(EchDatasets *datasets, const char *path, const char *driver, GError **error) {
  if ((g_str_equal(driver, "GeoJSON") && !ech_screen_geojson(path, error)) ||
      (g_str_equal(driver, "ESRI Shapefile") && !ech_screen_shapefile(path, error)))
    return FALSE;
  const char *const drivers[] = {driver, NULL};
  GDALDatasetH dataset = GDALOpenEx(path, GDAL_OF_VECTOR | GDAL_OF_READONLY, drivers, NULL, NULL);
  if (!dataset)
    return ech_gdal_fail(error);
  g_ptr_array_add(datasets->list, dataset);
  return !g_str_equal(driver, "GPKG") || ech_screen_geopackage(dataset, error);
}

static gboolean add_xlsx(EchDatasets *datasets, GError **error) {
  g_autofree char *path = ech_watched_path(place_in_memory(datasets, "table.xlsx"));
  return add(datasets, path, "XLSX", error);
}

/* In place. Returns the new length. */
static gsize cut_comments(char *xml) {
  static const char closing[] = "</office:annotation>";
  char *to = xml;
  const char *from = xml, *start, *end;
  while ((start = strstr(from, "<office:annotation")) && (end = strstr(start, closing))) {
    to = (char *)memmove(to, from, start - from) + (start - from);
    from = end + strlen(closing);
  }
  gsize rest = strlen(from);
  memmove(to, from, rest + 1);
  return to + rest - xml;
}

/* GDAL takes the comment on a cell for part of its text, so it gets the sheets without them. */
static gboolean add_ods(EchDatasets *datasets, const char *root, gsize max_bytes, GError **error) {
  g_autofree char *path = g_strconcat(root, "/content.xml", NULL);
  GByte *xml = NULL;
  if (!VSIIngestFile(NULL, path, &xml, NULL, (GIntBig)max_bytes))
    return ech_gdal_fail(error);
  g_bytes_unref(datasets->contents);
  datasets->contents = g_bytes_new_with_free_func(xml, cut_comments((char *)xml), VSIFree, xml);
  g_autofree char *watched = ech_watched_path(place_in_memory(datasets, "content.xml"));
  g_autofree char *unzipped = g_strconcat("ODS:", watched, NULL);
  return add(datasets, unzipped, "ODS", error);
}

static gboolean add_local(EchDatasets *datasets, const char *path, const char *driver,
                          GError **error) {
  g_autofree char *local = ech_gdal_local_path(path, error);
  return local && add(datasets, local, driver, error);
}

static gboolean check_unpacked_size(const char *root, char **entries, gsize max_bytes,
                                    GError **error) {
  double total = 0;
  int count = 0;
  for (; entries && entries[count] && count < MAX_ENTRIES; count++) {
    g_autofree char *path = g_strconcat(root, "/", entries[count], NULL);
    VSIStatBufL status;
    if (VSIStatL(path, &status) == 0)
      total += (double)status.st_size;
  }
  if (total <= (double)max_bytes && count < MAX_ENTRIES)
    return TRUE;
  g_autofree char *limit = g_format_size_full(max_bytes, G_FORMAT_SIZE_IEC_UNITS);
  g_set_error(error, G_IO_ERROR, G_IO_ERROR_NO_SPACE,
              _("The file unpacks to more than the limit of %s or %d parts."), limit, MAX_ENTRIES);
  return FALSE;
}

static gboolean add_entries(EchDatasets *datasets, const char *root, char **entries,
                            GError **error) {
  static const char *const drivers[][2] = {
      {"shp", "ESRI Shapefile"}, {"geojson", "GeoJSON"}, {"kml", "LIBKML"}, {"gpkg", "GPKG"}};
  for (char **entry = entries; entry && *entry; entry++) {
    if (strstr(*entry, "__MACOSX") || strstr(*entry, "../") || strstr(*entry, "..\\"))
      continue;
    g_autofree char *path = g_strconcat(root, "/", *entry, NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(drivers); i++)
      if (EQUAL(CPLGetExtension(*entry), drivers[i][0]) &&
          !add(datasets, path, drivers[i][1], error))
        return FALSE;
  }
  if (datasets->list->len == 0)
    g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_FAILED,
                        entries ? _("The archive holds no map file. Unpack it and open the table.")
                                : _("The file is damaged, or was cut short."));
  return datasets->list->len > 0;
}

static gboolean open_archive(EchDatasets *datasets, gsize max_bytes, GError **error) {
  g_autofree char *zip = ech_watched_path(place_in_memory(datasets, "table.zip"));
  g_autofree char *root = g_strconcat("/vsizip/", zip, NULL);
  char **entries = VSIReadDirRecursive(root);
  gboolean opened = check_unpacked_size(root, entries, max_bytes, error);
  if (opened && CSLFindString(entries, "xl/workbook.xml") >= 0)
    opened = add_xlsx(datasets, error);
  else if (opened && CSLFindString(entries, "content.xml") >= 0)
    opened = add_ods(datasets, root, max_bytes, error);
  else if (opened)
    opened = add_entries(datasets, root, entries, error);
  CSLDestroy(entries);
  return opened;
}

gboolean ech_datasets_open(EchDatasets *datasets, const char *path, GBytes *contents,
                           EchGisFormat format, gsize max_bytes, GError **error) {
  ech_gdal_start();
  datasets->list = g_ptr_array_new_with_free_func(close_dataset);
  datasets->contents = g_bytes_ref(contents);
  switch (format) {
  case ECH_GIS_ARCHIVE:
    return open_archive(datasets, max_bytes, error);
  case ECH_GIS_GEOJSON:
    return add(datasets, place_in_memory(datasets, "table.geojson"), "GeoJSON", error);
  case ECH_GIS_KML:
    return add(datasets, place_in_memory(datasets, "table.kml"), "LIBKML", error);
  case ECH_GIS_XLS:
    return add_local(datasets, path, "XLS", error);
  case ECH_GIS_SHAPEFILE:
    return add_local(datasets, path, "ESRI Shapefile", error);
  case ECH_GIS_GEOPACKAGE:
    return add_local(datasets, path, "GPKG", error);
  }
  g_return_val_if_reached(FALSE);
}

void ech_datasets_clear(EchDatasets *datasets) {
  g_ptr_array_unref(datasets->list);
  if (datasets->memory_path)
    VSIUnlink(datasets->memory_path);
  g_free(datasets->memory_path);
  g_bytes_unref(datasets->contents);
}
