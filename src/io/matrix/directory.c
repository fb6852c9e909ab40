/* Finds places by what a cost table calls them. */
#include "io/matrix/matrix.h"

#include <string.h>

#define SHARED_KEY (-1)

struct MatrixDirectory {
  guint counts[2];
  /* By role and by id or name. Values are indices from 1, or SHARED_KEY. */
  GHashTable *exact[2][2], *loose[2][2];
};

static char *loosen(const char *text) {
  /* The mark that keeps a spreadsheet from reading an id as a formula. */
  text += *text == '\'';
  gsize length = strlen(text);
  if (text[strspn(text, "0123456789.,")] != '\0') {
    g_autofree char *composed = g_utf8_normalize(text, -1, G_NORMALIZE_ALL_COMPOSE);
    return g_utf8_casefold(composed, -1);
  }
  const char *mark = strpbrk(text, ".,");
  while (mark && text + length > mark && strchr("0.,", text[length - 1]))
    length--;
  for (; length > 1 && *text == '0'; length--)
    text++;
  return g_strdelimit(g_strndup(text, length), ",", '.');
}

/* Takes the key. */
static void enter(GHashTable *table, char *key, guint index) {
  int value = g_hash_table_contains(table, key) ? SHARED_KEY : (int)index + 1;
  g_hash_table_insert(table, key, GINT_TO_POINTER(value));
}

MatrixDirectory *ech_matrix_directory_new(const EchProblem *problem) {
  MatrixDirectory *directory = g_new(MatrixDirectory, 1);
  for (EchRole role = 0; role < 2; role++) {
    const EchPlaces *places = ech_problem_get_places(problem, role);
    directory->counts[role] = ech_places_get_count(places);
    for (MatrixKey key = MATRIX_KEY_ID; key <= MATRIX_KEY_NAME; key++) {
      directory->exact[role][key] = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
      directory->loose[role][key] = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
      for (guint i = 0; i < directory->counts[role]; i++) {
        const EchPlace *place = ech_places_get(places, i);
        const char *text = key == MATRIX_KEY_ID ? place->id : place->name;
        if (!*text)
          continue;
        enter(directory->exact[role][key], g_strdup(text), i);
        enter(directory->loose[role][key], loosen(text), i);
      }
    }
  }
  return directory;
}

void ech_matrix_directory_free(MatrixDirectory *directory) {
  for (EchRole role = 0; role < 2; role++)
    for (MatrixKey key = MATRIX_KEY_ID; key <= MATRIX_KEY_NAME; key++) {
      g_hash_table_unref(directory->exact[role][key]);
      g_hash_table_unref(directory->loose[role][key]);
    }
  g_free(directory);
}

int ech_matrix_directory_find(const MatrixDirectory *directory, EchRole role, MatrixKey key,
                              const char *text) {
  if (key == MATRIX_KEY_INDEX) {
    guint64 index;
    return g_ascii_string_to_unsigned(text, 10, 0, G_MAXINT, &index, NULL) &&
                   index < directory->counts[role]
               ? (int)index
               : -1;
  }
  int value = GPOINTER_TO_INT(g_hash_table_lookup(directory->exact[role][key], text));
  /* "01" and "1" may be a site and a demand point, so an exact match elsewhere rules this out. */
  if (value == 0 && *text && !g_hash_table_contains(directory->exact[!role][key], text)) {
    g_autofree char *loose = loosen(text);
    value = GPOINTER_TO_INT(g_hash_table_lookup(directory->loose[role][key], loose));
  }
  return value > 0 ? value - 1 : -1;
}

gboolean ech_matrix_directory_knows(const MatrixDirectory *directory, const char *text) {
  for (EchRole role = 0; role < 2; role++)
    for (MatrixKey key = MATRIX_KEY_ID; key <= MATRIX_KEY_NAME; key++)
      if (ech_matrix_directory_find(directory, role, key, text) >= 0)
        return TRUE;
  return FALSE;
}

GHashTable *ech_matrix_labels_new(const GPtrArray *texts) {
  GHashTable *labels = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  for (guint i = 0; i < texts->len; i++)
    g_hash_table_add(labels, loosen(texts->pdata[i]));
  return labels;
}

gboolean ech_matrix_labels_contain(const char *id, gconstpointer labels) {
  g_autofree char *loose = loosen(id);
  return g_hash_table_contains((GHashTable *)labels, loose);
}
