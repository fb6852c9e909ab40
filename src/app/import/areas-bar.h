/* The bar of the preview that joins a table to boundaries, or puts polygons to another use.
 *
 * Signals:
 *   "changed"              the join is different, so the table must be read again
 *   "table-chosen" (path)  the polygons on show are now the boundaries of this table */
#pragma once

#include "app/session/session.h"

#include <echelon/import.h>

#define ECH_TYPE_IMPORT_AREAS (ech_import_areas_get_type())
G_DECLARE_FINAL_TYPE(EchImportAreas, ech_import_areas, ECH, IMPORT_AREAS, GtkBox)

/* `path` is the import's file, or NULL for pasted cells. */
void ech_import_areas_show(EchImportAreas *self, EchSession *session, const EchImport *import,
                           const char *path);
/* For polygons with no people, which would only wipe out the demand if imported: the button that
 * uses them as zones. Otherwise NULL. */
GtkWidget *ech_import_areas_get_likely_use(EchImportAreas *self);
/* Puts the join into the options. */
void ech_import_areas_apply(EchImportAreas *self, EchImportOptions *options);
void ech_import_areas_set_boundaries(EchImportAreas *self, const char *path);
/* Takes a file as the other half of a join. FALSE when the import has no use for one. */
gboolean ech_import_areas_offer(EchImportAreas *self, const char *path);

/* Notes the boundaries in use, so that the session's next table may find them. */
void ech_import_areas_remember(EchImportAreas *self);
/* Those, or NULL. */
const char *ech_session_get_boundaries(EchSession *session);
