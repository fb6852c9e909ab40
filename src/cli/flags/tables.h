/* Reads the tables that flags name, with the flags that say how. */
#pragma once

#include "cli/commands/commands.h"

#include <echelon/import.h>
#include <echelon/problem.h>

/* Declares --PREFIXcolumns, --PREFIXsheet and so on. The prefix is "" or such as "demand-". */
void declare_reading_flags(Arguments *arguments, const char *prefix, EchTableKind kind);
EchImportOptions *read_import_options(Arguments *arguments, const char *prefix, EchTableKind kind,
                                      GError **error);

/* --demand, --sites and --existing. */
void declare_place_flags(Arguments *arguments);
gboolean read_place_tables(const Invocation *call, EchProblem *problem, GError **error);
/* Reads a role's files again, with the ids that a matrix knows. Does nothing without a file. */
gboolean reread_places_for_ids(const Invocation *call, EchRole role, EchIdTest is_known,
                               gconstpointer data, EchProblem *problem, GError **error);
/* Follows --candidates. Without it, lets new facilities stand at the demand points when the rules
 * want some and no site is a candidate. */
gboolean offer_candidates(const Invocation *call, EchProblem *problem, GError **error);

/* --jobs and --staff; `workforce` is left alone when both are absent. */
void declare_workforce_flags(Arguments *arguments);
gboolean read_workforce_tables(Arguments *arguments, gboolean as_rates, EchWorkforce **workforce,
                               GError **error);
/* The same into a problem, with the tables' doubts and skipped rows. */
gboolean read_workforce_into(Arguments *arguments, gboolean as_rates, EchProblem *problem,
                             GError **error);
