#pragma once

#include "app/session/session.h"

/* Looks at the file in the background, and asks for its columns and unit when the columns are in
 * doubt or `always_ask` is set. Then has the updater read it. */
void ech_matrix_dialog_run(GtkWindow *window, EchSession *session, const char *path,
                           gboolean always_ask);
