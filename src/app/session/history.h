/* The states that a project has been through, for undo and redo. */
#pragma once

#include <echelon/project.h>

typedef struct EchHistory EchHistory;

EchHistory *ech_history_new(const EchProject *project);
void ech_history_free(EchHistory *history);

const EchProject *ech_history_get_project(const EchHistory *history);
/* Never 0, and never given to another state by any history. */
guint64 ech_history_get_revision(const EchHistory *history);

/* Adds a step and forgets those that could be redone. */
void ech_history_push(EchHistory *history, const EchProject *project, const char *label,
                      gboolean is_edit);
/* Whether any step up to the present one was an edit. */
gboolean ech_history_is_edited(const EchHistory *history);
/* Replaces the current step's project. */
void ech_history_amend(EchHistory *history, const EchProject *project);

/* NULL when there is no such step. */
const char *ech_history_get_undo_label(const EchHistory *history);
const char *ech_history_get_redo_label(const EchHistory *history);
void ech_history_undo(EchHistory *history);
void ech_history_redo(EchHistory *history);
