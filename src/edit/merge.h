/* How an imported table joins a project. */
#pragma once

#include <echelon/import.h>
#include <echelon/problem.h>

/* Whether the problem has places that the import's could be added to. */
gboolean ech_import_can_add(const EchImport *import, const EchProblem *problem);
/* Facilities that all exist leave nowhere to build, so they join the candidates. */
gboolean ech_import_prefers_adding(const EchImport *import, const EchProblem *problem);
/* Why the table cannot join the problem, or NULL. */
const char *ech_import_find_conflict(const EchImport *import, const EchProblem *problem);

/* The problem with the table in it; `places` are those of its places that are wanted. Appends a
 * sentence, to be freed, to `remarks` for each thing that had to give way. */
EchProblem *ech_import_merge(const EchImport *import, const EchPlaces *places,
                             const EchProblem *problem, gboolean add, gboolean miles,
                             GPtrArray *remarks);
