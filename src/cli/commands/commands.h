/* The commands of echelon-cli. */
#pragma once

#include "cli/flags/arguments.h"

typedef struct {
  Arguments *arguments;
  gint64 started_at;  /* when the process began */
  EchMonitor monitor; /* cancelled by Ctrl-C */
} Invocation;

typedef struct {
  const char *name, *usage, *summary;
  void (*declare)(Arguments *arguments);
  gboolean (*run)(const Invocation *call, GError **error);
} Command;

extern const Command solve_command, answer_command, report_command, inspect_command, matrix_command,
    derive_command;
