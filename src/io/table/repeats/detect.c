/* Notices a table that repeats its places, and finds the columns that identify one. */
#include "io/table/repeats/breakdown.h"

/* So many places are searched for a twin. */
#define MAX_PROBES 4096
#define MAX_TYPED_ROWS 200000
#define SIEVE_BITS (1 << 18)

static guint hash_position(gconstpointer data) {
  const EchPlace *place = data;
  guint64 bits[2];
  memcpy(bits, &place->at, sizeof bits);
  return (guint)(((bits[0] * 0x9e3779b97f4a7c15) ^ bits[1]) * 0xff51afd7ed558ccd >> 32);
}

static guint hash_place(gconstpointer place) {
  return hash_position(place) ^ g_str_hash(((const EchPlace *)place)->name);
}

static gboolean are_twins(gconstpointer a, gconstpointer b) {
  const EchPlace *left = a, *right = b;
  return left->at.x == right->at.x && left->at.y == right->at.y &&
         g_str_equal(left->name, right->name);
}

/* A quick look, which spares most tables a second pass. */
static gboolean has_twins(const EchPlaces *places, gboolean are_named) {
  guint count = ech_places_get_count(places), step = count / MAX_PROBES + 1, n_twins = 0;
  g_autoptr(GHashTable) probes = g_hash_table_new(hash_place, are_twins);
  g_autofree guint8 *sieve = g_malloc0(SIEVE_BITS / 8);
  for (guint i = 0; i < count; i += step) {
    const EchPlace *place = ech_places_get(places, i);
    guint bit = hash_position(place) % SIEVE_BITS;
    sieve[bit / 8] |= 1 << bit % 8;
    g_hash_table_add(probes, (gpointer)place);
  }
  for (guint i = 0; i < count; i++) {
    const EchPlace *place = ech_places_get(places, i);
    guint bit = hash_position(place) % SIEVE_BITS;
    n_twins += sieve[bit / 8] & 1 << bit % 8 && g_hash_table_contains(probes, place);
  }
  n_twins -= g_hash_table_size(probes);
  return are_named ? n_twins > 0 : n_twins > 0 && 2 * n_twins >= g_hash_table_size(probes);
}

static void choose_key(EchBreakdown *breakdown) {
  const EchReading *reading = breakdown->reading;
  const int *columns = reading->columns;
  int *key = breakdown->selection->key_columns;
  int name = columns[ECH_FIELD_NAME], id = reading->repeated_id;
  gboolean has_position = reading->frame.space != ECH_SPACE_NONE;
  for (guint i = 0; !has_position && name < 0 && id < 0 && i < reading->profile->n_columns; i++)
    if (!ech_breakdown_is_named_dimension(breakdown, i) && (int)i != columns[ECH_FIELD_WEIGHT])
      name = (int)i;
  breakdown->is_labelled = name >= 0 || id >= 0;
  /* A place keeps its id when its centre moves between censuses. */
  gboolean by_id = id >= 0 && (name >= 0 || !reading->ids_guessed);
  key[0] = by_id && !reading->ids_guessed ? ECH_NO_COLUMN : name;
  key[1] = by_id || !has_position ? id : MAX(columns[ECH_FIELD_POSITION], columns[ECH_FIELD_X]);
  key[2] = by_id ? ECH_NO_COLUMN : columns[ECH_FIELD_Y];
  key[3] = by_id || has_position ? ECH_NO_COLUMN : columns[ECH_FIELD_ZONE];
}

/* With no dimension, a search could only find copied rows, which are slips of typed tables. */
static gboolean is_worth_searching(const EchBreakdown *breakdown) {
  for (guint i = 0; i < breakdown->reading->profile->n_columns; i++)
    if (ech_breakdown_could_be_dimension(breakdown, i))
      return TRUE;
  return breakdown->is_labelled && breakdown->is_weighted &&
         ech_places_get_count(breakdown->reading->import->places) <= MAX_TYPED_ROWS;
}

static gboolean are_most_names_shared(const EchPlaces *places) {
  guint count = ech_places_get_count(places), step = count / MAX_PROBES + 1, n_found = 0;
  g_autoptr(GHashTable) probes = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint i = 0; i < count; i += step)
    g_hash_table_add(probes, (gpointer)ech_places_get(places, i)->name);
  g_hash_table_remove(probes, "");
  for (guint i = 0; i < count; i++)
    n_found += g_hash_table_contains(probes, ech_places_get(places, i)->name);
  return g_hash_table_size(probes) > 1 &&
         n_found >= (1 + ECH_USUAL_SHARE) * g_hash_table_size(probes);
}

gboolean ech_reading_settle_repeats(EchReading *reading, gboolean *changed, GError **error) {
  const EchPlaces *places = reading->import->places;
  EchSelection *selection = reading->import->selection;
  EchBreakdown breakdown = {reading, selection, reading->columns[ECH_FIELD_WEIGHT] >= 0};
  /* Without weights, rows of demand are events, and each counts. */
  if (reading->import->kind == ECH_TABLE_DEMAND && !breakdown.is_weighted)
    return TRUE;
  guint n_filters = selection->filters->len;
  int name = reading->columns[ECH_FIELD_NAME];
  int zone = reading->columns[ECH_FIELD_ZONE];
  if (zone >= 0 && ech_profile_has_merged_cells(reading->profile, zone))
    zone = ECH_NO_COLUMN;
  const int by_name[ECH_KEY_COLUMNS] = {name, zone, ECH_NO_COLUMN, ECH_NO_COLUMN};
  memcpy(selection->key_columns, by_name, sizeof by_name);
  if (name >= 0 && ech_reading_get_match(reading, ECH_FIELD_WEIGHT, ECH_TERM_PEOPLE) &&
      ech_breakdown_has_named_dimension(&breakdown, ECH_TERM_PERIOD) &&
      are_most_names_shared(places) &&
      !ech_breakdown_examine(breakdown, ech_breakdown_settle_years_by_name, error))
    return FALSE;
  choose_key(&breakdown);
  if (is_worth_searching(&breakdown) &&
      (reading->repeated_id >= 0 || has_twins(places, name >= 0)) &&
      !ech_breakdown_examine(breakdown, ech_breakdown_settle, error))
    return FALSE;
  *changed = selection->filters->len > n_filters || selection->adds_up;
  return TRUE;
}
