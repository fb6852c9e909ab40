#include "io/table/join/join.h"

#include "base/format.h"
#include "edit/regions.h"
#include "io/table/join/keys.h"
#include "io/table/join/leftovers.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define MAX_LISTED 12
/* Towns are sought this far round the middle one, in multiples of the distance within which three
 * quarters of the sure matches lie. */
#define REGION_RADII 3
#define LEAST_REGION_KM 100
#define SAMPLED_TOWNS 200

struct EchJoin {
  const EchBoundaries *boundaries;
  EchBoundaries *towns; /* when they are the boundaries */
  EchMatching *matching;
  GArray *rows; /* of EchJoinedRow */
  GStringChunk *text;
  GString *key;
  guint8 *is_used; /* by shape */
};

void ech_join_free(EchJoin *join) {
  g_clear_pointer(&join->towns, ech_boundaries_free);
  g_clear_pointer(&join->matching, ech_matching_free);
  g_array_unref(join->rows);
  g_string_chunk_free(join->text);
  g_string_free(join->key, TRUE);
  g_free(join->is_used);
  g_free(join);
}

static GArray *sample_sure_towns(const EchJoin *join) {
  GArray *points = g_array_new(FALSE, FALSE, sizeof(EchPoint));
  const EchPlaces *towns = join->towns->places;
  for (guint i = 0; i < ech_places_get_count(towns) && points->len < SAMPLED_TOWNS; i++)
    if (join->matching->n_rows[i] > 0 && !join->matching->next[i])
      g_array_append_val(points, ech_places_get(towns, i)->at);
  return points;
}

/* Names repeat round the world, so only the towns near those that matched for sure are kept. NULL
 * when too few did. */
static EchBoundaries *narrow_towns(const EchJoin *join) {
  g_autoptr(GArray) sure = sample_sure_towns(join);
  if (sure->len < 3)
    return NULL;
  const EchPoint *points = (const EchPoint *)sure->data;
  g_autofree double *distances = g_new(double, sure->len);
  EchPoint centre = *points;
  double least = INFINITY;
  for (guint i = 0; i < sure->len; i++) {
    for (guint other = 0; other < sure->len; other++)
      distances[other] = ech_distance(ECH_SPACE_GLOBE, points[i], points[other]);
    qsort(distances, sure->len, sizeof *distances, ech_compare_numbers);
    double reach = distances[3 * (sure->len - 1) / 4];
    centre = reach < least ? points[i] : centre;
    least = fmin(least, reach);
  }
  return ech_boundaries_new_towns(centre, fmax(REGION_RADII * least, LEAST_REGION_KM));
}

static void match_towns(EchReading *reading, EchJoin *join, GError **error) {
  join->boundaries = join->towns = ech_boundaries_new_towns((EchPoint){0, 0}, INFINITY);
  join->matching = ech_matching_find(reading, join->towns, error);
  EchBoundaries *near = join->matching ? narrow_towns(join) : NULL;
  if (!near)
    return;
  ech_boundaries_free(join->towns);
  ech_matching_free(join->matching);
  join->boundaries = join->towns = near;
  join->matching = ech_matching_find(reading, near, error);
}

gboolean ech_reading_begin_join(EchReading *reading, GError **error) {
  EchJoin *join = reading->join = g_new(EchJoin, 1);
  *join = (EchJoin){reading->options->boundaries,
                    .rows = g_array_new(FALSE, FALSE, sizeof(EchJoinedRow)),
                    .text = g_string_chunk_new(1 << 16), .key = g_string_new(NULL)};
  GError *failure = NULL;
  if (join->boundaries)
    join->matching = ech_matching_find(reading, join->boundaries, &failure);
  else
    match_towns(reading, join, &failure);
  if (failure)
    g_propagate_error(error, failure);
  reading->import->lacks_positions = !join->matching;
  reading->columns[ECH_FIELD_POSITION] = ECH_NO_COLUMN;
  return !failure;
}

void ech_reading_take_keys(EchReading *reading) {
  const EchMatching *matching = reading->join->matching;
  if (!matching)
    return;
  const EchKey *key = &matching->of_rows;
  int *columns = reading->columns, last = (int)key->columns[key->n_parts - 1];
  for (guint part = 0; part < key->n_parts; part++)
    reading->also_used[key->columns[part]] = TRUE;
  columns[ECH_FIELD_POSITION] = last;
  EchField field = matching->by_name ? ECH_FIELD_NAME : ECH_FIELD_ID;
  if (key->n_parts == 1 && !ech_reading_is_given(reading, field)) {
    columns[field] = last;
    reading->ids_guessed &= matching->by_name;
  }
  if (!matching->by_name && columns[ECH_FIELD_NAME] == last &&
      !ech_reading_is_given(reading, ECH_FIELD_NAME))
    columns[ECH_FIELD_NAME] = ECH_NO_COLUMN;
}

EchSpace ech_join_get_space(const EchJoin *join) {
  return ech_places_get_space(join->boundaries->places);
}

void ech_join_rewind(EchJoin *join) {
  g_array_set_size(join->rows, 0);
  g_string_chunk_clear(join->text);
  g_free(join->is_used);
  join->is_used = g_new0(guint8, ech_places_get_count(join->boundaries->places));
}

/* `shape` counts from 1. */
static const char *find_fault(const EchJoin *join, guint shape) {
  const EchMatching *matching = join->matching;
  if (!shape)
    return join->towns ? _("No built-in town of the region has this name") : _("No shape matches");
  if (matching->by_name && matching->next[shape - 1])
    return join->towns ? _("Several towns have this name") : _("Several shapes have this name");
  if (matching->by_name && matching->n_rows[shape - 1] > matching->usual_n_rows)
    return _("Several rows have this name");
  return NULL;
}

static double measure_box(const EchOutline *outline) {
  return outline
             ? (outline->box.east - outline->box.west) * (outline->box.north - outline->box.south)
             : 0;
}

/* Shapes with one code are the pieces of one area, whose point lies in the widest. */
static EchOutline *take_shapes(EchJoin *join, guint first, EchPlace *place) {
  const EchPlaces *shapes = join->boundaries->places;
  EchOutline *whole = NULL;
  double widest = -1;
  for (guint shape = first; shape; shape = join->matching->next[shape - 1]) {
    const EchOutline *piece = ech_places_get_outline(shapes, shape - 1, ECH_OUTLINE_OWN);
    join->is_used[shape - 1] = TRUE;
    if (measure_box(piece) > widest) {
      widest = measure_box(piece);
      place->at = ech_places_get(shapes, shape - 1)->at;
    }
    if (!piece || ech_outline_equal(whole, piece))
      continue;
    g_autoptr(EchOutline) before = whole;
    whole = before ? ech_outline_new_sum(before, piece) : ech_outline_ref(piece);
  }
  if (!*place->name)
    place->name = ech_places_get(shapes, first - 1)->name;
  return whole;
}

/* Census tables have a row of codes for a header, and one of words below it. */
static const char *explain_row(const EchReading *reading, const EchRow *row) {
  const EchProfile *profile = reading->profile;
  double weight;
  if (row->line == ech_profile_get_row(profile, profile->data_row)->line &&
      !ech_is_missing_value(ech_reading_get_cell(reading, row, ECH_FIELD_WEIGHT)) &&
      !ech_reading_parse_number(reading, row, ECH_FIELD_WEIGHT, &weight))
    return _("The header again");
  return ech_reading_explain_row(reading, row);
}

gboolean ech_reading_join_row(EchReading *reading, const EchRow *row, EchPlace *place,
                              EchOutline **outline) {
  EchJoin *join = reading->join;
  ech_key_write(&join->matching->of_rows, row, join->key);
  guint shape = GPOINTER_TO_UINT(g_hash_table_lookup(join->matching->shapes, join->key->str));
  const char *explanation = shape ? NULL : explain_row(reading, row);
  if (explanation) {
    ech_reading_skip(reading, row, explanation);
    return FALSE;
  }
  const char *label =
      *place->name ? place->name : ech_reading_get_cell(reading, row, ECH_FIELD_POSITION);
  EchJoinedRow record = {row->line, g_string_chunk_insert(join->text, join->key->str),
                         g_string_chunk_insert(join->text, label),
                         .fault = find_fault(join, shape)};
  record.has_weight = ech_reading_parse_number(reading, row, ECH_FIELD_WEIGHT, &record.weight) &&
                      record.weight >= 0 && record.weight <= ECH_MAX_AMOUNT;
  record.weight = record.has_weight ? record.weight : 0;
  g_array_append_val(join->rows, record);
  if (!record.fault)
    *outline = take_shapes(join, shape, place);
  return !record.fault;
}

static EchPlaces *list_unused_shapes(const EchJoin *join) {
  const EchBoundaries *boundaries = join->boundaries;
  EchPlaces *unused = ech_places_new(ech_join_get_space(join));
  for (guint i = 0; !join->towns && i < ech_places_get_count(boundaries->places); i++) {
    EchPlace place = *ech_places_get(boundaries->places, i);
    place.id = ech_boundaries_get_cell(boundaries, i, join->matching->of_shapes.columns[0]);
    if (!join->is_used[i])
      ech_places_append_from(unused, boundaries->places, i, &place);
  }
  return unused;
}

static void note_unused_shapes(EchReading *reading) {
  const EchPlaces *unused = reading->import->unmatched_shapes;
  guint count = ech_places_get_count(unused);
  const char *labels[MAX_LISTED];
  for (guint i = 0; i < MIN(count, MAX_LISTED); i++)
    labels[i] = ech_place_get_label(ech_places_get(unused, i));
  g_autofree char *number = ech_format_amount(count);
  g_autofree char *list = ech_quote_list(labels, count, MAX_LISTED);
  if (count > 0)
    ech_reading_note(reading,
                     _("Shapes with no row are left out, with whoever lives in them: %s (%s)."),
                     number, list);
}

void ech_reading_end_join(EchReading *reading) {
  const EchJoin *join = reading->join;
  const EchBoundaries *boundaries = join->boundaries;
  g_autofree char *key = ech_key_dup_name(&join->matching->of_rows, reading->profile->headers);
  if (join->towns)
    ech_reading_note(reading,
                     _("“%s” was matched to the names of the built-in towns. A namesake can pass "
                       "for a place that they lack, so check the map."),
                     key);
  else
    ech_reading_note(reading, _("“%s” was matched to “%s” in %s."), key,
                     boundaries->headers[join->matching->of_shapes.columns[0]], boundaries->file);
  if (boundaries->n_broken > 0)
    ech_reading_note(reading, _("%s has shapes that are empty or broken: %u. Mend or remove them."),
                     boundaries->file, boundaries->n_broken);
  g_clear_pointer(&reading->import->unmatched_shapes, ech_places_unref);
  reading->import->unmatched_shapes = list_unused_shapes(join);
  note_unused_shapes(reading);
  ech_reading_explain_leftovers(reading, join->rows);
}

static gboolean apply_region(EchImport *import, const char *path, EchRegionFunc *apply,
                             const char *crs, const EchMonitor *monitor, GError **error) {
  if (!path)
    return TRUE;
  gboolean on_plane = ech_places_get_space(import->places) == ECH_SPACE_PLANE;
  g_autoptr(EchPlaces) polygons = ech_read_polygons(path, on_plane ? "plane" : crs, monitor, error);
  if (!polygons)
    return FALSE;
  EchPlaces *changed = apply(import->places, polygons, import->notes, error);
  if (!changed) {
    g_autofree char *name = g_filename_display_name(path);
    g_prefix_error(error, "%s: ", name);
    return FALSE;
  }
  ech_places_unref(import->places);
  import->places = changed;
  return TRUE;
}

gboolean ech_import_apply_regions(EchImport *import, const EchImportOptions *options,
                                  const EchMonitor *monitor, GError **error) {
  return !import->places || import->question != ECH_ASK_NOTHING ||
         (apply_region(import, options->area, ech_places_keep_inside, options->crs, monitor,
                       error) &&
          apply_region(import, options->zones, ech_places_take_zones, options->crs, monitor,
                       error));
}
