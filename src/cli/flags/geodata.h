/* The flags for rasters, for the homes of an extract, and for making candidates. */
#pragma once

#include "cli/flags/arguments.h"

#include <echelon/import.h>

/* The prefix is "" or "demand-". */
void declare_geodata_flags(Arguments *arguments, const char *prefix);
gboolean read_geodata_flags(Arguments *arguments, const char *prefix, EchImportOptions *options,
                            GError **error);

/* Follows --candidates, and appends sentences, to be freed, to `remarks`. */
gboolean make_candidates(Arguments *arguments, EchProblem *problem, GPtrArray *remarks,
                         GError **error);
