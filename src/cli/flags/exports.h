/* The files that a command leaves behind: reports and the project. */
#pragma once

#include "cli/flags/load.h"

#include <echelon/report.h>

typedef struct {
  const char *const *reports;
  const char *project_path, *scenario; /* may be NULL */
  EchReportOptions options;
  guint shading; /* an EchShading, or ECH_N_SHADINGS to keep the project's */
} Exports;

void declare_export_flags(Arguments *arguments);
/* Whether a file can be written there, for --output, and is no other file that the command names.
 */
gboolean check_destination(Arguments *arguments, const char *path, GError **error);
/* Refuses now what could not be written after a long solve. */
gboolean read_exports(const Invocation *call, const EchProblem *problem, Exports *exports,
                      GError **error);
gboolean write_exports(const Exports *exports, const Loaded *loaded, GError **error);
