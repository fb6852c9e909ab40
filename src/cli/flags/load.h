/* Makes a project from the command line: a kind with its tables, a sample or a project file. */
#pragma once

#include "cli/commands/commands.h"

#include <echelon/project.h>
#include <echelon/roads.h>

typedef struct {
  EchProject *project;
  EchRoads *roads; /* may be NULL */
} Loaded;

void loaded_clear(Loaded *loaded);

void declare_project_flags(Arguments *arguments);
/* `word` is a kind, a sample's id or a project's path. Flags override what it holds. */
gboolean load_project(const Invocation *call, const char *word, Loaded *loaded, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Loaded, loaded_clear)
