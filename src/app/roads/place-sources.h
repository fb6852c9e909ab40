/* The files that a session's places came from. A table of costs that comes later may call them by
 * another of their columns. */
#pragma once

#include "app/session/session.h"
#include "io/matrix/read.h"

/* Call it for each file that is imported; it ignores those that hold no places. */
void ech_place_sources_remember(EchSession *session, const char *path,
                                const EchImportOptions *options, const EchImport *import);
/* The list so far. It never changes, so it is safe on any thread. */
GPtrArray *ech_place_sources_dup(EchSession *session);

/* An EchChooseIdsFunc, whose data is such a list. Edits to the places are kept. */
gboolean ech_place_sources_choose_ids(EchProblem *problem, EchRole role, EchIdTest is_known,
                                      gconstpointer test_data, EchIdSource *id_source,
                                      gpointer sources, GError **error);
