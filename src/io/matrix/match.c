/* Which places a table's keys stand for, and which end holds the sites. */
#include "io/matrix/matrix.h"
#include "wording/first-names.h"

#include <glib/gi18n-lib.h>
#include <stdlib.h>
#include <string.h>

static MatrixMatch match_by(const MatrixReading *reading, int end, EchRole role, MatrixKey way) {
  const GPtrArray *keys = reading->entries->keys[end];
  MatrixMatch match = {g_new(int, keys->len + 1), .way = way};
  for (guint i = 0; i < keys->len; i++) {
    match.places[i] = ech_matrix_directory_find(reading->directory, role, way, keys->pdata[i]);
    match.n_found += match.places[i] >= 0;
  }
  return match;
}

static guint count_places(const MatrixReading *reading, EchRole role) {
  return ech_places_get_count(ech_problem_get_places(reading->problem, role));
}

/* A column calls all places of a role in one way: the one that finds the most. Unless its header
 * says so, it counts them from 0 only if it has each number just as the places do. */
static MatrixMatch match_keys(const MatrixReading *reading, int end, EchRole role) {
  static const MatrixKey usual[] = {MATRIX_KEY_ID, MATRIX_KEY_NAME, MATRIX_KEY_INDEX};
  static const MatrixKey counted[] = {MATRIX_KEY_INDEX, MATRIX_KEY_ID, MATRIX_KEY_NAME};
  const MatrixEntries *entries = reading->entries;
  const MatrixKey *order = entries->by_index ? counted : usual;
  MatrixMatch best = match_by(reading, end, role, order[0]);
  for (int i = 1; i < MATRIX_N_KEYS && best.n_found < entries->keys[end]->len; i++) {
    MatrixMatch match = match_by(reading, end, role, order[i]);
    gboolean is_whole =
        match.n_found == count_places(reading, role) && match.n_found == entries->keys[end]->len;
    gboolean better = match.n_found > best.n_found && (order[i] != MATRIX_KEY_INDEX || is_whole);
    g_free(better ? best.places : match.places);
    best = better ? match : best;
  }
  return best;
}

static guint count_found(const MatrixReading *reading, int site_end) {
  return reading->matches[site_end][ECH_ROLE_SITES].n_found +
         reading->matches[!site_end][ECH_ROLE_DEMAND].n_found;
}

/* How far the numbers of keys are from the numbers of places. */
static gint64 count_misfit(const MatrixReading *reading, int site_end) {
  GPtrArray *const *keys = reading->entries->keys;
  return llabs((gint64)keys[site_end]->len - count_places(reading, ECH_ROLE_SITES)) +
         llabs((gint64)keys[!site_end]->len - count_places(reading, ECH_ROLE_DEMAND));
}

void ech_matrix_match(MatrixReading *reading) {
  for (int i = 0; i < 4; i++)
    reading->matches[i / 2][i % 2] = match_keys(reading, i / 2, i % 2);
  guint from = count_found(reading, MATRIX_FROM), to = count_found(reading, MATRIX_TO);
  reading->site_end = from + to > 0
                          ? to > from
                          : count_misfit(reading, MATRIX_TO) < count_misfit(reading, MATRIX_FROM);
}

guint ech_matrix_count_found(const MatrixReading *reading) {
  return count_found(reading, reading->site_end);
}

gboolean ech_matrix_end_is_found(const MatrixReading *reading, int end, EchRole role) {
  const MatrixMatch *match = &reading->matches[end][role];
  return match->n_found == reading->entries->keys[end]->len &&
         (match->way != MATRIX_KEY_INDEX || reading->entries->by_index);
}

gboolean ech_matrix_may_be_row_numbers(const MatrixReading *reading, int end, EchRole role) {
  const EchPlaces *places = ech_problem_get_places(reading->problem, role);
  for (guint i = 0; i < ech_places_get_count(places); i++) {
    char number[16];
    g_snprintf(number, sizeof number, "%u", i + 1);
    if (!g_str_equal(ech_places_get(places, i)->id, number))
      return FALSE;
  }
  return reading->matches[end][role].way == MATRIX_KEY_ID;
}

/* The keys that are numbers, but no place's. */
static EchFirstNames find_stray_numbers(const MatrixReading *reading, EchRole role) {
  int end = ech_matrix_get_end(reading, role);
  const GPtrArray *keys = reading->entries->keys[end];
  const MatrixMatch *matches = reading->matches[end];
  EchFirstNames strays = {0};
  for (guint i = 0; i < keys->len; i++) {
    const char *key = keys->pdata[i];
    /* A site may also be a target, as in a supply chain. */
    gboolean is_site =
        matches[ECH_ROLE_SITES].places[i] >= 0 &&
        (matches[ECH_ROLE_SITES].way != MATRIX_KEY_INDEX || reading->entries->by_index);
    if (matches[role].places[i] < 0 && !is_site && *key && key[strspn(key, "0123456789.")] == '\0')
      ech_first_names_add(&strays, key);
  }
  return strays;
}

gboolean ech_matrix_check_row_numbers(const MatrixReading *reading, const MatrixJob *job,
                                      EchRole role, EchIdSource source, GError **error) {
  int end = ech_matrix_get_end(reading, role);
  const MatrixMatch *match = &reading->matches[end][role];
  gboolean by_order = match->way == MATRIX_KEY_INDEX;
  if (match->n_found == 0 || (!by_order && !ech_matrix_may_be_row_numbers(reading, end, role)))
    return TRUE;
  gboolean has_zero = g_hash_table_contains(reading->entries->key_indices[end], "0");
  gboolean leaves_places = match->n_found < count_places(reading, role);
  gboolean is_counted = by_order || source == ECH_IDS_ROW_NUMBERS;
  EchFirstNames strays = find_stray_numbers(reading, role);
  if (strays.count > 0 &&
      (is_counted || (leaves_places && (has_zero || source == ECH_IDS_UNKNOWN)))) {
    g_autofree char *list = ech_first_names_to_text(&strays);
    return ech_matrix_fail(
        job, 0, error,
        role == ECH_ROLE_DEMAND
            ? _("The table’s numbers match only some rows of the demand, and may mean other rows "
                "(no match for %s). Give the demand an id column with the table’s ids.")
            : _("The table’s numbers match only some rows of the sites, and may mean other rows "
                "(no match for %s). Give the sites an id column with the table’s ids."),
        list);
  }
  if (is_counted)
    g_ptr_array_add(
        reading->entries->notes,
        g_strdup_printf(role == ECH_ROLE_DEMAND
                            ? _("The demand points were matched by their order, from %d.")
                            : _("The sites were matched by their order, from %d."),
                        !by_order));
  return TRUE;
}
