/* The preview through which every table enters a project. */
#pragma once

#include "app/session/session.h"

#include <echelon/import.h>

/* Shows a preview for each file in turn. `paths` ends with NULL. */
void ech_import_files(GtkWindow *parent, EchSession *session, const char *const *paths);
/* The same, for files that the user has said hold demand, sites, jobs or staff. */
void ech_import_files_as(GtkWindow *parent, EchSession *session, const char *const *paths,
                         EchTableKind kind);
/* Shows a preview of pasted cells. */
void ech_import_text(GtkWindow *parent, EchSession *session, const char *text);
