/* When a session solves, and what becomes of the plans. The plan of a Solve is an undo step of its
 * own; one that follows an edit joins that edit's step. */
#include "app/session/session-private.h"
#include "app/settings.h"
#include "model/plan-private.h"

#include <glib/gi18n-lib.h>

#define STOP_GRACE_MS 100

static gboolean same_problem(const EchProject *a, const EchProject *b) {
  return ech_problem_equal(ech_project_get_problem(a), ech_project_get_problem(b));
}

static gboolean follows_edits(void) {
  return g_settings_get_boolean(ech_settings(), ECH_SETTING_SOLVE_AS_I_EDIT);
}

static const EchProject *committed(EchSession *self) {
  return ech_history_get_project(self->history);
}

/* The project that the solver should be working on. */
static const EchProject *subject(EchSession *self) {
  return self->preview ? self->preview : committed(self);
}

static gboolean was_attempted(EchSession *self) {
  const EchProblem *attempted = self->solving.attempted;
  return attempted && ech_problem_equal(attempted, ech_project_get_problem(subject(self)));
}

static void end_job(EchSolving *solving) {
  g_clear_pointer(&solving->job, ech_solve_job_abandon);
  g_clear_handle_id(&solving->grace, g_source_remove);
}

void ech_session_drop_solve(EchSession *self) {
  EchSolving *solving = &self->solving;
  end_job(solving);
  g_clear_pointer(&solving->found, ech_project_unref);
  if (solving->for_preview)
    g_clear_pointer(&solving->attempted, ech_problem_unref);
  solving->asked = solving->for_preview = FALSE;
}

EchProject *ech_session_add_found_plan(EchSession *self, const EchProject *project) {
  const EchProject *found = self->solving.found;
  EchProject *copy = ech_project_copy(project);
  if (found && same_problem(found, project)) {
    ech_project_set_solved_plan(copy, ech_project_get_plan(found));
  } else if (found && project == subject(self)) {
    /* The radius has moved on, but this plan is nearer the mark than the one before the drag. */
    ech_project_set_problem(copy, ech_project_get_problem(found));
    ech_project_set_solved_plan(copy, ech_project_get_plan(found));
    ech_project_set_problem(copy, ech_project_get_problem(project));
  }
  return copy;
}

/* Ends the solve and puts its best plan into the history. */
static void settle(EchSession *self) {
  if (self->solving.found && !self->solving.for_preview) {
    g_autoptr(EchProject) solved = ech_session_add_found_plan(self, committed(self));
    if (self->solving.asked)
      ech_history_push(self->history, solved, _("Solve"), FALSE);
    else
      ech_history_amend(self->history, solved);
  }
  ech_session_drop_solve(self);
}

static void conclude(EchSession *self) {
  if (self->solving.for_preview)
    end_job(&self->solving);
  else
    settle(self);
  ech_session_refresh(self);
}

static void note_plan(EchSolving *solving, const EchPlan *plan) {
  g_clear_pointer(&solving->found, ech_project_unref);
  solving->found = ech_project_copy(ech_solve_job_get_project(solving->job));
  ech_project_set_solved_plan(solving->found, plan);
  g_array_append_vals(solving->progress, ech_plan_get_outcome(plan), 1);
}

static void on_improved(gpointer self, const EchPlan *plan) {
  note_plan(&ECH_SESSION(self)->solving, plan);
  ech_session_refresh(self);
}

static void on_finished(gpointer owner, const EchPlan *plan, const GError *error) {
  EchSession *self = owner;
  if (plan) {
    note_plan(&self->solving, plan);
  } else if (!g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED)) {
    self->solving.failure = g_error_copy(error);
    /* The results explain limits that cannot hold, and a notice would only repeat them. */
    gboolean is_explained = g_error_matches(error, ECH_ERROR, ECH_ERROR_INFEASIBLE) &&
                            g_settings_get_boolean(ech_settings(), ECH_SETTING_SHOW_RESULTS);
    if (self->solving.asked && !is_explained)
      ech_session_notify(self, error->message);
  }
  conclude(self);
}

static void note_attempt(EchSession *self) {
  EchSolving *solving = &self->solving;
  g_clear_pointer(&solving->failure, g_error_free);
  g_clear_pointer(&solving->attempted, ech_problem_unref);
  solving->attempted = ech_problem_ref(ech_project_get_problem(subject(self)));
}

static void start_job(EchSession *self) {
  static const EchSolveJobEvents events = {on_improved, on_finished};
  EchSolving *solving = &self->solving;
  note_attempt(self);
  g_array_set_size(solving->progress, 0);
  solving->job = ech_solve_job_start(self->shown, !solving->asked, &events, self);
}

static gboolean is_due(EchSession *self) {
  if (self->solving.holds > 0 || (self->preview && !self->solving.for_preview))
    return FALSE;
  return self->solving.asked ||
         (ech_project_is_stale(self->shown) && follows_edits() && !was_attempted(self));
}

void ech_session_update_solving(EchSession *self) {
  EchSolving *solving = &self->solving;
  /* An outdated job runs on until it has a plan, or a moving slider would never show one. */
  if (solving->job && solving->progress->len > 0 && !was_attempted(self))
    ech_solve_job_stop(solving->job);
  if (!solving->job && is_due(self))
    start_job(self);
  if (solving->announced != ech_session_is_solving(self)) {
    solving->announced = !solving->announced;
    g_signal_emit_by_name(self, "solving-changed");
  }
}

static gboolean has_new_hand_plan(EchSession *self, const EchProject *project) {
  const EchPlan *plan = ech_project_get_plan(project);
  return plan && plan != ech_project_get_plan(committed(self)) && ech_plan_is_by_hand(plan);
}

void ech_session_prepare_edit(EchSession *self, const EchProject *project) {
  EchSolving *solving = &self->solving;
  if (solving->for_preview && same_problem(project, self->preview))
    return;
  gboolean kept = same_problem(project, committed(self));
  if (solving->for_preview || !kept || has_new_hand_plan(self, project))
    settle(self);
  if (kept)
    return;
  g_clear_pointer(&solving->attempted, ech_problem_unref);
  /* The old progress stays on show only until the next solve takes its place. */
  if (!follows_edits() || !ech_project_is_stale(project))
    g_array_set_size(solving->progress, 0);
}

void ech_session_adopt_preview_solve(EchSession *self) {
  if (!self->solving.for_preview)
    return;
  self->solving.for_preview = FALSE;
  if (!self->solving.job)
    settle(self);
}

/* Sites that opened and closed under the pointer would spoil any other kind of drag. */
static gboolean changes_only_rules(const EchProject *project, const EchProject *before) {
  const EchProblem *a = ech_project_get_problem(project), *b = ech_project_get_problem(before);
  return a != b &&
         ech_problem_get_places(a, ECH_ROLE_DEMAND) == ech_problem_get_places(b, ECH_ROLE_DEMAND) &&
         ech_problem_get_places(a, ECH_ROLE_SITES) == ech_problem_get_places(b, ECH_ROLE_SITES) &&
         ech_problem_get_workforce(a) == ech_problem_get_workforce(b);
}

void ech_session_prepare_preview(EchSession *self, const EchProject *project) {
  gboolean solvable = project && follows_edits() && changes_only_rules(project, committed(self));
  if (!solvable || !self->solving.for_preview)
    settle(self);
  self->solving.for_preview = solvable;
}

void ech_session_prepare_amendment(EchSession *self, const EchProject *project) {
  if (same_problem(project, committed(self)))
    return;
  gboolean asked = self->solving.asked;
  ech_session_drop_solve(self);
  self->solving.asked = asked;
}

void ech_session_solve(EchSession *self) {
  if (self->solving.asked || self->preview)
    return;
  settle(self);
  self->solving.asked = TRUE;
  self->asks_purpose = FALSE;
  ech_session_refresh(self);
}

static void on_grace_over(gpointer self) {
  ECH_SESSION(self)->solving.grace = 0;
  conclude(self);
}

void ech_session_stop(EchSession *self) {
  EchSolving *solving = &self->solving;
  if (!ech_session_is_solving(self) || solving->grace)
    return;
  note_attempt(self);
  if (solving->job) {
    ech_solve_job_stop(solving->job);
    solving->grace = g_timeout_add_once(STOP_GRACE_MS, on_grace_over, self);
  } else {
    conclude(self);
  }
}

void ech_session_close(EchSession *self) {
  ech_session_hold_solving(self);
  ech_session_drop_solve(self);
}

gboolean ech_session_is_solving(EchSession *self) {
  return self->solving.job || self->solving.asked;
}

const GError *ech_session_get_error(EchSession *self) {
  return was_attempted(self) ? self->solving.failure : NULL;
}

const EchOutcome *ech_session_get_progress(EchSession *self, guint *count) {
  *count = self->solving.progress->len;
  return (const EchOutcome *)self->solving.progress->data;
}

void ech_session_hold_solving(EchSession *self) { self->solving.holds++; }

void ech_session_release_solving(EchSession *self) {
  g_return_if_fail(self->solving.holds > 0);
  self->solving.holds--;
  ech_session_update_solving(self);
}
