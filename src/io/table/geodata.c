/* Opens whatever a path stands for, and adds to the import what its rows cannot tell. */
#include "io/table/geodata.h"

#include "base/files.h"
#include "io/table/gazetteer/gazetteer.h"
#include "io/table/reading.h"
#include "model/cells.h"

#include <echelon/roads.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <math.h>

/* A larger GeoTIFF stays on the disk. */
#define MAX_LOADED_RASTER_BYTES (16 << 20)

void ech_import_options_set_raster(EchImportOptions *options, EchRasterValues values) {
  options->raster_values = values;
}

void ech_import_options_set_cell(EchImportOptions *options, double km) { options->cell_km = km; }

void ech_import_options_set_total(EchImportOptions *options, double people) {
  options->total = people;
}

EchOrigin ech_import_get_origin(const EchImport *import) { return import->origin; }

EchSourceRequest ech_source_request_for(const EchImportOptions *options) {
  EchSourceRequest request = {
      .raster = {options->raster_values, options->cell_km, options->crs},
      .total = options->total,
      .amenities = g_ptr_array_new(),
      .has_levels = options->usual.level > 0,
      .omitted = g_ptr_array_new_with_free_func(g_free),
  };
  GHashTableIter iterator;
  g_hash_table_iter_init(&iterator, options->spellings);
  for (gpointer value = NULL; g_hash_table_iter_next(&iterator, &value, NULL);) {
    const EchMeaning *meaning = g_hash_table_lookup(options->meanings, value);
    g_ptr_array_add(request.amenities, value);
    request.has_levels = TRUE;
    request.has_statuses |= meaning->has_status;
  }
  request.wants_sites = options->kind == ECH_TABLE_SITES ||
                        (options->kind == ECH_TABLE_UNKNOWN && request.amenities->len > 0);
  return request;
}

void ech_source_request_clear(EchSourceRequest *request) {
  g_ptr_array_unref(request->amenities);
  g_ptr_array_unref(request->omitted);
}

static gboolean is_large_geotiff(const char *path) {
  GStatBuf status;
  return (ech_has_extension(path, ".tif") || ech_has_extension(path, ".tiff")) &&
         g_stat(path, &status) == 0 && status.st_size > MAX_LOADED_RASTER_BYTES;
}

EchRows *ech_source_request_open(EchSourceRequest *request, const char *path, const char *encoding,
                                 const EchMonitor *monitor, GError **error) {
  gboolean is_on_disk = g_file_test(path, G_FILE_TEST_IS_REGULAR);
  EchInput input = {NULL, path, is_on_disk, NULL, encoding, monitor, request};
  if (!is_on_disk && g_str_has_prefix(path, ECH_COUNTRY_PREFIX)) {
    input.name += strlen(ECH_COUNTRY_PREFIX);
    return ech_rows_open_input(&input, ech_open_country, error);
  }
  if (is_on_disk && ech_is_roads_file(path))
    return ech_rows_open_input(&input, ech_open_extract, error);
  if (is_large_geotiff(path))
    return ech_rows_open_input(&input, ech_open_large_geotiff, error);
  g_autoptr(GBytes) bytes = input.bytes = ech_read_file(path, ECH_MAX_TABLE_BYTES, error);
  return bytes ? ech_rows_open_input(&input, NULL, error) : NULL;
}

static void list_omitted(const GPtrArray *names, EchImport *import) {
  for (guint i = 0; i < names->len; i++) {
    const char *name = g_string_chunk_insert(import->text, names->pdata[i]);
    g_autofree char *reason = g_strdup_printf(_("“%s” states no population."), name);
    EchLostRow lost = {{0, g_string_chunk_insert(import->text, reason)}, name, NAN};
    g_array_append_val(import->skipped, lost.row);
    g_array_append_val(import->lost, lost);
  }
}

void ech_source_request_finish(const EchSourceRequest *request, EchImport *import) {
  import->origin = request->origin;
  if (!import->places)
    return;
  if (import->kind == ECH_TABLE_DEMAND && ech_places_get_space(import->places) == ECH_SPACE_GLOBE)
    ech_places_set_cell_km(import->places, fmin(request->cell_km, ECH_MAX_CELL_KM));
  list_omitted(request->omitted, import);
  gboolean is_raster = request->origin == ECH_ORIGIN_RASTER;
  gboolean has_homes = request->origin == ECH_ORIGIN_EXTRACT && request->cell_km > 0;
  if ((request->raster.values != ECH_RASTER_UNSTATED && !is_raster) ||
      (request->raster.cell_km > 0 && !is_raster && !has_homes))
    g_ptr_array_add(import->notes,
                    g_strdup(_("The file is no raster, so the options for cells had no effect.")));
  if (request->total > 0 && !has_homes)
    g_ptr_array_add(import->notes, g_strdup(_("The total had no effect: it is only spread over the "
                                              "homes of an OpenStreetMap extract.")));
}
