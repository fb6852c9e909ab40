#include "app/session/session-private.h"
#include "app/settings.h"
#include "model/kinds/kinds.h"
#include "model/plan-private.h"

#include <echelon/roads.h>

G_DEFINE_FINAL_TYPE(EchSession, ech_session, G_TYPE_OBJECT)

EchSession *ech_session_new(void) { return g_object_new(ECH_TYPE_SESSION, NULL); }

const EchProject *ech_session_get_project(EchSession *self) { return self->shown; }

const EchProblem *ech_session_get_problem(EchSession *self) {
  return ech_project_get_problem(self->shown);
}

const EchPlan *ech_session_get_plan(EchSession *self) { return ech_project_get_plan(self->shown); }

gboolean ech_session_is_blank(EchSession *self) { return self->blank; }

gboolean ech_session_asks_purpose(EchSession *self) {
  return self->asks_purpose && ech_problem_has_reach(ech_session_get_problem(self));
}

void ech_session_set_asks_purpose(EchSession *self, gboolean asks) {
  self->asks_purpose = asks;
  ech_session_refresh(self);
}

void ech_session_refresh(EchSession *self) {
  EchProject *before = self->shown;
  const EchProject *base = self->preview ? self->preview : ech_history_get_project(self->history);
  self->shown =
      self->solving.found ? ech_session_add_found_plan(self, base) : ech_project_ref(base);
  gboolean moved = FALSE;
  for (EchRole role = ECH_ROLE_DEMAND; role <= ECH_ROLE_SITES; role++)
    moved |= ech_selection_follow(&self->selections[role],
                                  ech_problem_get_places(ech_session_get_problem(self), role));
  g_signal_emit_by_name(self, "changed");
  ech_project_unref(before);
  if (moved)
    g_signal_emit_by_name(self, "selection-changed");
  ech_session_update_solving(self);
}

/* Forgets all that belongs to the state on show, before moving to another. */
static void leave_state(EchSession *self) {
  ech_session_drop_solve(self);
  g_clear_pointer(&self->solving.attempted, ech_problem_unref);
  g_clear_pointer(&self->preview, ech_project_unref);
  g_array_set_size(self->solving.progress, 0);
}

static void set_path(EchSession *self, const char *path) {
  char *copy = g_strdup(path);
  g_free(self->path);
  self->path = copy;
}

void ech_session_replace(EchSession *self, const EchProject *project, const char *path) {
  g_autoptr(EchProject) opened = ech_project_ref(project);
  leave_state(self);
  ech_session_select(self, NULL, NULL);
  ech_history_free(self->history);
  self->history = ech_history_new(opened);
  self->view = *ech_project_get_view(opened);
  self->blank = FALSE;
  self->asks_purpose = !path && ech_places_get_count(ech_problem_get_places(
                                    ech_project_get_problem(opened), ECH_ROLE_DEMAND)) == 0;
  self->n_openings++;
  self->saved_revision = ech_history_get_revision(self->history);
  /* Opening a stale plan is no edit, so it starts no solve. */
  self->solving.attempted = ech_problem_ref(ech_project_get_problem(opened));
  g_clear_pointer(&self->solving.failure, g_error_free);
  set_path(self, path);
  gboolean had_roads = self->roads != NULL;
  g_clear_pointer(&self->roads, ech_roads_unref);
  ech_session_refresh(self);
  g_signal_emit_by_name(self, "replaced");
  if (had_roads)
    g_signal_emit_by_name(self, "roads-changed");
}

guint ech_session_count_openings(EchSession *self) { return self->n_openings; }

const char *ech_session_get_path(EchSession *self) { return self->path; }

guint64 ech_session_get_revision(EchSession *self) {
  return ech_history_get_revision(self->history);
}

gboolean ech_session_is_modified(EchSession *self) {
  /* A sample that was only solved holds no work of the user's. */
  if (!self->path && self->saved_revision != 0 && !ech_history_is_edited(self->history))
    return FALSE;
  return ech_session_get_revision(self) != self->saved_revision || self->solving.found;
}

void ech_session_mark_saved(EchSession *self, const char *path, guint64 revision) {
  set_path(self, path);
  self->saved_revision = revision;
  g_signal_emit_by_name(self, "saved");
}

EchProject *ech_session_edit(EchSession *self) {
  EchProject *project = ech_session_add_found_plan(self, ech_history_get_project(self->history));
  ech_project_set_view(project, &self->view);
  return project;
}

void ech_session_commit(EchSession *self, const EchProject *project, const char *label) {
  g_autoptr(EchProject) edited = ech_project_copy(project);
  ech_session_prepare_edit(self, edited);
  g_clear_pointer(&self->preview, ech_project_unref);
  ech_history_push(self->history, edited, label, TRUE);
  self->blank = FALSE;
  ech_session_adopt_preview_solve(self);
  ech_session_refresh(self);
}

void ech_session_commit_problem(EchSession *self, const EchProblem *problem, const char *label) {
  g_autoptr(EchProject) project = ech_session_edit(self);
  if (ech_problem_equal(problem, ech_project_get_problem(project))) {
    ech_session_preview(self, NULL);
    return;
  }
  ech_project_set_problem(project, problem);
  ech_session_commit(self, project, label);
}

void ech_session_preview(EchSession *self, const EchProject *project) {
  if (!project && !self->preview)
    return;
  EchProject *copy = project ? ech_project_copy(project) : NULL;
  ech_session_prepare_preview(self, copy);
  g_clear_pointer(&self->preview, ech_project_unref);
  self->preview = copy;
  ech_session_refresh(self);
}

gboolean ech_session_is_previewing(EchSession *self) { return self->preview != NULL; }

void ech_session_amend(EchSession *self, const EchProject *project) {
  g_autoptr(EchProject) amended = ech_project_copy(project);
  ech_session_prepare_amendment(self, amended);
  ech_history_amend(self->history, amended);
  ech_session_refresh(self);
}

static void travel(EchSession *self, void (*move)(EchHistory *history)) {
  leave_state(self);
  move(self->history);
  /* Solving again would throw away a plan that was made by hand. */
  const EchProject *project = ech_history_get_project(self->history);
  const EchPlan *plan = ech_project_get_plan(project);
  g_clear_pointer(&self->solving.failure, g_error_free);
  if (plan && ech_plan_is_by_hand(plan))
    self->solving.attempted = ech_problem_ref(ech_project_get_problem(project));
  ech_session_refresh(self);
}

void ech_session_undo(EchSession *self) {
  if (ech_session_get_undo_label(self))
    travel(self, ech_history_undo);
}

void ech_session_redo(EchSession *self) {
  if (ech_session_get_redo_label(self))
    travel(self, ech_history_redo);
}

const char *ech_session_get_undo_label(EchSession *self) {
  return ech_history_get_undo_label(self->history);
}

const char *ech_session_get_redo_label(EchSession *self) {
  return ech_history_get_redo_label(self->history);
}

void ech_session_set_view(EchSession *self, const EchSavedView *view) { self->view = *view; }

const GtkBitset *ech_session_get_selection(EchSession *self, EchRole role) {
  return self->selections[role].rows;
}

void ech_session_select(EchSession *self, const GtkBitset *demand, const GtkBitset *sites) {
  /* The caller may pass the present selection of either role. */
  g_autoptr(GtkBitset) site_rows = sites ? gtk_bitset_copy(sites) : NULL;
  gboolean changed = ech_selection_set(&self->selections[ECH_ROLE_DEMAND], demand);
  changed |= ech_selection_set(&self->selections[ECH_ROLE_SITES], site_rows);
  if (changed)
    g_signal_emit_by_name(self, "selection-changed");
}

void ech_session_reveal_selection(EchSession *self) { g_signal_emit_by_name(self, "reveal"); }

EchRoads *ech_session_get_roads(EchSession *self) { return self->roads; }

void ech_session_set_roads(EchSession *self, EchRoads *roads) {
  EchRoads *old = self->roads;
  self->roads = roads ? ech_roads_ref(roads) : NULL;
  g_signal_emit_by_name(self, "roads-changed");
  g_clear_pointer(&old, ech_roads_unref);
}

void ech_session_notify(EchSession *self, const char *message) {
  g_signal_emit_by_name(self, "notice", message);
}

static void ech_session_finalize(GObject *object) {
  EchSession *self = ECH_SESSION(object);
  leave_state(self);
  g_array_unref(self->solving.progress);
  g_clear_error(&self->solving.failure);

  ech_history_free(self->history);
  ech_project_unref(self->shown);
  g_free(self->path);
  g_clear_pointer(&self->roads, ech_roads_unref);
  for (guint role = 0; role < G_N_ELEMENTS(self->selections); role++)
    ech_selection_clear(&self->selections[role]);
  G_OBJECT_CLASS(ech_session_parent_class)->finalize(object);
}

static void ech_session_class_init(EchSessionClass *klass) {
  static const char *const plain_signals[] = {
      "changed", "replaced", "selection-changed", "solving-changed", "roads-changed",
      "saved",   "reveal",
  };
  G_OBJECT_CLASS(klass)->finalize = ech_session_finalize;
  for (guint i = 0; i < G_N_ELEMENTS(plain_signals); i++)
    g_signal_new(plain_signals[i], ECH_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 0);
  g_signal_new("notice", ECH_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
               G_TYPE_STRING);
}

static void ech_session_init(EchSession *self) {
  g_autoptr(EchProblem) problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  self->shown = ech_project_new(problem);
  self->history = ech_history_new(self->shown);
  self->saved_revision = ech_history_get_revision(self->history);
  self->blank = self->asks_purpose = TRUE;
  self->solving.progress = g_array_new(FALSE, FALSE, sizeof(EchOutcome));
  for (EchRole role = ECH_ROLE_DEMAND; role <= ECH_ROLE_SITES; role++)
    ech_selection_init(&self->selections[role], ech_problem_get_places(problem, role));
  ech_follow(ech_settings(), "changed::" ECH_SETTING_SOLVE_AS_I_EDIT, ech_session_update_solving,
             self);
}
