#include "io/table/join/boundaries.h"

#include "base/errors.h"
#include "io/table/reading.h"
#include "model/space/outline.h"
#include "wording/towns.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define MAX_SEARCHED_LAYERS 16

void ech_boundaries_free(EchBoundaries *boundaries) {
  g_free(boundaries->file);
  ech_places_unref(boundaries->places);
  g_strfreev(boundaries->headers);
  g_ptr_array_unref(boundaries->cells);
  g_string_chunk_free(boundaries->text);
  g_free(boundaries);
}

static gboolean has_polygons(const EchImport *import) {
  return import->places && ech_places_have_outlines(import->places, ECH_OUTLINE_OWN);
}

/* Takes the import. Of several layers, the first with polygons is wanted. */
static EchImport *seek_polygons(EchImport *usual, const char *path, EchImportOptions *options,
                                const EchMonitor *monitor) {
  for (guint i = 0; !has_polygons(usual) && usual->sheets[i] && i < MAX_SEARCHED_LAYERS; i++) {
    ech_import_options_set_sheet(options, usual->sheets[i]);
    g_autoptr(EchImport) other =
        i == usual->sheet ? NULL : ech_import_preview(path, options, monitor, NULL);
    if (other && (has_polygons(other) || other->question == ECH_ASK_CRS)) {
      ech_import_free(usual);
      return g_steal_pointer(&other);
    }
  }
  ech_import_options_set_sheet(options, usual->sheets[0] ? usual->sheets[usual->sheet] : NULL);
  return usual;
}

static EchImport *read_layer(const char *path, const char *crs, const EchMonitor *monitor,
                             GError **error) {
  g_autoptr(EchImportOptions) options = ech_import_options_new(ECH_TABLE_DEMAND);
  options->reads_boundaries = options->skip_bad_rows = TRUE;
  options->column_indices[ECH_FIELD_ID] = options->column_indices[ECH_FIELD_WEIGHT] =
      options->column_indices[ECH_FIELD_ZONE] = ECH_NO_COLUMN;
  if (crs && g_ascii_strcasecmp(crs, "plane") == 0)
    ech_import_options_set_crs(options, crs);
  EchImport *import = ech_import_preview(path, options, monitor, error);
  if (!import)
    return NULL;
  import = seek_polygons(import, path, options, monitor);
  if (import->question != ECH_ASK_CRS || !crs)
    return import;
  ech_import_free(import);
  ech_import_options_set_crs(options, crs);
  return ech_import_preview(path, options, monitor, error);
}

EchBoundaries *ech_boundaries_read(const char *path, const char *crs, const EchMonitor *monitor,
                                   GError **error) {
  g_autoptr(EchImport) import = read_layer(path, crs, monitor, error);
  if (!import)
    return NULL;
  if (import->question != ECH_ASK_NOTHING) {
    if (import->lacks_positions)
      ech_fail(error, ECH_ERROR_INPUT, _("%s holds no shapes."), import->file);
    else
      ech_fail(error, ECH_ERROR_INPUT, "%s", import->question_message);
    return NULL;
  }
  EchBoundaries *boundaries = g_new(EchBoundaries, 1);
  *boundaries = (EchBoundaries){g_strdup(import->file),
                                ech_places_ref(import->places),
                                g_strdupv(import->headers),
                                g_strv_length(import->headers),
                                g_ptr_array_ref(import->cells),
                                import->text,
                                import->lost->len};
  import->text = g_string_chunk_new(1);
  return boundaries;
}

EchBoundaries *ech_boundaries_new_towns(EchPoint centre, double radius) {
  EchBoundaries *boundaries = g_new(EchBoundaries, 1);
  *boundaries = (EchBoundaries){NULL,
                                ech_places_new(ECH_SPACE_GLOBE),
                                g_strsplit("name", ",", -1),
                                1,
                                g_ptr_array_new(),
                                g_string_chunk_new(1)};
  guint count;
  const EchTown *towns = ech_towns_get_all(&count);
  for (const EchTown *town = towns; town < towns + count; town++) {
    EchPoint at = {360.0 * town->x - 180, atan(sinh(G_PI * (1 - 2.0 * town->y))) * 180 / G_PI};
    if (ech_distance(ECH_SPACE_GLOBE, centre, at) > radius)
      continue;
    ech_places_append(boundaries->places, &(EchPlace){.name = town->name, .at = at});
    g_ptr_array_add(boundaries->cells, (char *)town->name);
  }
  return boundaries;
}

/* The first column in which every shape has a value of its own, or -1. */
static int find_distinct_column(const EchBoundaries *boundaries) {
  guint count = ech_places_get_count(boundaries->places);
  for (guint column = 0; column < boundaries->n_columns; column++) {
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint shape = 0; shape < count; shape++)
      g_hash_table_add(seen, (char *)ech_boundaries_get_cell(boundaries, shape, column));
    if (g_hash_table_size(seen) == count && !g_hash_table_contains(seen, ""))
      return (int)column;
  }
  return -1;
}

EchPlaces *ech_read_polygons(const char *path, const char *crs, const EchMonitor *monitor,
                             GError **error) {
  g_autoptr(EchBoundaries) boundaries = ech_boundaries_read(path, crs, monitor, error);
  if (!boundaries)
    return NULL;
  guint count = ech_places_get_count(boundaries->places), n_broken = boundaries->n_broken;
  for (guint i = 0; i < count; i++)
    n_broken += !ech_places_get_outline(boundaries->places, i, ECH_OUTLINE_OWN);
  if (!ech_places_have_outlines(boundaries->places, ECH_OUTLINE_OWN)) {
    ech_fail(error, ECH_ERROR_INPUT, _("%s holds no polygons."), boundaries->file);
    return NULL;
  }
  if (boundaries->n_broken > 0) {
    ech_fail(error, ECH_ERROR_INPUT,
             _("%s has shapes that are empty or broken: %u. Mend or remove them."),
             boundaries->file, n_broken);
    return NULL;
  }
  int column = find_distinct_column(boundaries);
  EchPlaces *polygons = ech_places_new(ech_places_get_space(boundaries->places));
  for (guint i = 0; i < count; i++) {
    EchPlace place = *ech_places_get(boundaries->places, i);
    if (!*place.name && column >= 0)
      place.name = ech_boundaries_get_cell(boundaries, i, column);
    ech_places_append_from(polygons, boundaries->places, i, &place);
  }
  return polygons;
}
