/* The flags that steer the search, and a solve that shows its progress. */
#pragma once

#include "cli/commands/commands.h"

#include <echelon/project.h>

void declare_search_flags(Arguments *arguments);
gboolean read_search_options(Arguments *arguments, EchSolveOptions *options, GError **error);

/* Solves the project and gives it the plan. `warm` starts from the plan that it has. */
gboolean solve_project(const Invocation *call, EchProject *project, gboolean warm, GError **error);
