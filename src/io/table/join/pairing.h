/* Finds, among files that came together, a table and the boundaries that it needs. */
#pragma once

#include <echelon/import.h>

/* Whether the file's own positions are polygons. */
gboolean ech_import_holds_polygons(const EchImport *import);

typedef struct {
  EchImport *import; /* NULL when there is no pair */
  const char *table, *boundaries;
} EchPairing;

/* `first` is the preview of the first of `paths`, which is one of the pair. Where no boundaries
 * match its table, the pair is with the first that were tried. `earlier`, which may be NULL, names
 * more boundaries, to be taken only if they match. */
EchPairing ech_pairing_find(const EchImport *first, const char *const *paths, const char *earlier,
                            const EchImportOptions *options, const EchMonitor *monitor);
