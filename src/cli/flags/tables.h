/* Reads the tables that flags name, with the flags that say how. */
#pragma once

#include "cli/commands/commands.h"

#include <echelon/import.h>
#include <echelon/problem.h>

/* Declares --PREFIXcolumns, --PREFIXsheet and so on. The prefix is "" or such as "demand-". */
void declare_reading_flags(Arguments *arguments, const char *prefix, EchTableKind kind);
EchImportOptions *read_import_options(Arguments *arguments, const char *prefix, EchTableKind kind,
                                      GError **error);

/* --demand and --sites. */
void declare_place_flags(Arguments *arguments);
gboolean read_place_tables(const Invocation *call, EchProblem *problem, GError **error);

/* --jobs and --staff; `workforce` is left alone when both are absent. */
void declare_workforce_flags(Arguments *arguments);
gboolean read_workforce_tables(Arguments *arguments, gboolean as_rates, EchWorkforce **workforce,
                               GError **error);
