#include "io/table/join/pairing.h"

#include "io/table/reading.h"

gboolean ech_import_holds_polygons(const EchImport *import) { return import->holds_polygons; }

/* A file that cannot be read is passed over, and has its say when its own turn comes. */
static gboolean passes(const char *path, gboolean (*test)(const EchImport *import),
                       const EchMonitor *monitor) {
  g_autoptr(EchImportOptions) options = ech_import_options_new(ECH_TABLE_UNKNOWN);
  g_autoptr(EchImport) import = ech_import_preview(path, options, monitor, NULL);
  return import && test(import);
}

static gboolean has_matched(const EchPairing *pairing) {
  return pairing->import && !pairing->import->lacks_positions;
}

static void try_pair(EchPairing *best, EchPairing pair, gboolean must_match,
                     const EchImportOptions *given, const EchMonitor *monitor) {
  g_autoptr(EchImportOptions) options = ech_import_options_copy(given);
  ech_import_options_set_join(options, pair.boundaries);
  pair.import = ech_import_preview(pair.table, options, monitor, NULL);
  gboolean is_better = has_matched(&pair) || (!must_match && !best->import);
  g_autoptr(EchImport) loser = is_better ? best->import : pair.import;
  if (is_better)
    *best = pair;
}

EchPairing ech_pairing_find(const EchImport *first, const char *const *paths, const char *earlier,
                            const EchImportOptions *options, const EchMonitor *monitor) {
  EchPairing best = {0};
  for (const char *const *other = paths + 1; *other && !has_matched(&best); other++) {
    if (first->lacks_positions && passes(*other, ech_import_holds_polygons, monitor))
      try_pair(&best, (EchPairing){NULL, *paths, *other}, FALSE, options, monitor);
    else if (first->holds_polygons && passes(*other, ech_import_lacks_positions, monitor))
      try_pair(&best, (EchPairing){NULL, *other, *paths}, TRUE, options, monitor);
  }
  if (first->lacks_positions && earlier && !has_matched(&best))
    try_pair(&best, (EchPairing){NULL, *paths, earlier}, TRUE, options, monitor);
  return best;
}
