#include "app/session/history.h"

#define MAX_STEPS 1000

typedef struct {
  EchProject *project;
  char *label;
  guint64 revision;
  gboolean is_edited; /* by more than solves, in this step or an earlier one */
} Step;

struct EchHistory {
  GArray *steps;
  guint current;
};

static guint64 last_revision;

static void clear_step(gpointer data) {
  Step *step = data;
  ech_project_unref(step->project);
  g_free(step->label);
}

static Step *step_at(const EchHistory *history, guint index) {
  return &g_array_index(history->steps, Step, index);
}

static void append(EchHistory *history, const EchProject *project, const char *label,
                   gboolean is_edited) {
  Step step = {ech_project_ref(project), g_strdup(label), ++last_revision, is_edited};
  g_array_append_val(history->steps, step);
}

EchHistory *ech_history_new(const EchProject *project) {
  EchHistory *history = g_new0(EchHistory, 1);
  history->steps = g_array_new(FALSE, FALSE, sizeof(Step));
  g_array_set_clear_func(history->steps, clear_step);
  append(history, project, NULL, FALSE);
  return history;
}

void ech_history_free(EchHistory *history) {
  g_array_unref(history->steps);
  g_free(history);
}

const EchProject *ech_history_get_project(const EchHistory *history) {
  return step_at(history, history->current)->project;
}

guint64 ech_history_get_revision(const EchHistory *history) {
  return step_at(history, history->current)->revision;
}

gboolean ech_history_is_edited(const EchHistory *history) {
  return step_at(history, history->current)->is_edited;
}

void ech_history_push(EchHistory *history, const EchProject *project, const char *label,
                      gboolean is_edit) {
  g_array_set_size(history->steps, history->current + 1);
  append(history, project, label, is_edit || ech_history_is_edited(history));
  if (history->steps->len > MAX_STEPS + 1)
    g_array_remove_index(history->steps, 0);
  history->current = history->steps->len - 1;
}

void ech_history_amend(EchHistory *history, const EchProject *project) {
  Step *step = step_at(history, history->current);
  EchProject *old = step->project;
  step->project = ech_project_ref(project);
  ech_project_unref(old);
  step->revision = ++last_revision;
}

const char *ech_history_get_undo_label(const EchHistory *history) {
  return history->current > 0 ? step_at(history, history->current)->label : NULL;
}

const char *ech_history_get_redo_label(const EchHistory *history) {
  guint next = history->current + 1;
  return next < history->steps->len ? step_at(history, next)->label : NULL;
}

void ech_history_undo(EchHistory *history) {
  g_return_if_fail(history->current > 0);
  history->current--;
}

void ech_history_redo(EchHistory *history) {
  g_return_if_fail(history->current + 1 < history->steps->len);
  history->current++;
}
