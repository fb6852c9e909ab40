/* A cost table has few accented letters to guess its code page from, but its ids are known. */
#include "io/matrix/matrix.h"
#include "io/table/text/code-page.h"

#define MAX_SAMPLED_IDS 50

/* The first cells that are not ASCII, as the bytes that the file has. */
static GHashTable *sample_ids(EchRows *rows, const char *encoding) {
  GHashTable *ids = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  const EchRow *row;
  while (g_hash_table_size(ids) < MAX_SAMPLED_IDS && (row = ech_rows_next(rows, NULL)))
    for (guint i = 0; i < row->n_cells; i++) {
      char *raw = g_str_is_ascii(row->cells[i])
                      ? NULL
                      : g_convert(row->cells[i], -1, encoding, "UTF-8", NULL, NULL, NULL);
      if (raw)
        g_hash_table_add(ids, raw);
    }
  ech_rows_rewind(rows);
  return ids;
}

static guint count_known(GHashTable *ids, const char *encoding, const MatrixDirectory *directory) {
  guint count = 0;
  GHashTableIter each;
  g_hash_table_iter_init(&each, ids);
  for (gpointer raw; g_hash_table_iter_next(&each, &raw, NULL);) {
    g_autofree char *id = g_convert(raw, -1, "UTF-8", encoding, NULL, NULL, NULL);
    count += id && ech_matrix_directory_knows(directory, id);
  }
  return count;
}

EchRows *ech_matrix_open(const char *path, const MatrixDirectory *directory,
                         const EchMonitor *monitor, GError **error) {
  g_autoptr(EchRows) rows = ech_rows_open(path, NULL, monitor, error);
  const EchDecoded *decoded = rows ? ech_rows_get_decoding(rows) : NULL;
  if (!decoded || !decoded->guessed)
    return g_steal_pointer(&rows);
  g_autoptr(GHashTable) ids = sample_ids(rows, decoded->encoding);
  guint most = count_known(ids, decoded->encoding, directory);
  const char *better = NULL;
  for (const char *const *page = ech_code_pages; *page; page++) {
    guint known = count_known(ids, *page, directory);
    if (known > most) {
      most = known;
      better = *page;
    }
  }
  return better ? ech_rows_open(path, better, monitor, error) : g_steal_pointer(&rows);
}
