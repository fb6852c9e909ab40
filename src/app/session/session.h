/* The open project, and all that the window's parts share: undo, selection and solving. Parts know
 * the session and never each other.
 *
 * Signals, none with arguments unless shown:
 *   "changed"            the project on show is another: an edit, a preview, undo or a live plan
 *   "replaced"           a different project was opened; follows "changed"
 *   "selection-changed"
 *   "solving-changed"    a solve began or ended
 *   "roads-changed"
 *   "saved"              the file, or the revision that it holds, is another
 *   "reveal"             the views should bring the selection into sight
 *   "notice" (message)   plain text for a toast */
#pragma once

#include <echelon/project.h>
#include <gtk/gtk.h>

typedef struct EchRoads EchRoads;

#define ECH_TYPE_SESSION (ech_session_get_type())
G_DECLARE_FINAL_TYPE(EchSession, ech_session, ECH, SESSION, GObject)

EchSession *ech_session_new(void);

/* What is on show, previews and live plans included. Valid until the next "changed". Parts compare
 * the pointers that they hold references to, and so skip what has not changed. */
const EchProject *ech_session_get_project(EchSession *self);
const EchProblem *ech_session_get_problem(EchSession *self);
const EchPlan *ech_session_get_plan(EchSession *self);
/* TRUE until something is opened or started. */
gboolean ech_session_is_blank(EchSession *self);

/* Whether "What are you planning?" awaits its answer, as it does in a project that began empty. A
 * solve takes the rules as they are. A change is announced as "changed". */
gboolean ech_session_asks_purpose(EchSession *self);
void ech_session_set_asks_purpose(EchSession *self, gboolean asks);

/* Starts over with another project; `path` is its file, or NULL. */
void ech_session_replace(EchSession *self, const EchProject *project, const char *path);

/* How often it has started over. Slow work checks this before it hands in its result. */
guint ech_session_count_openings(EchSession *self);
const char *ech_session_get_path(EchSession *self);
/* Two states of the project that differ have different revisions. */
guint64 ech_session_get_revision(EchSession *self);
gboolean ech_session_is_modified(EchSession *self);
/* Notes that `path` holds this revision. No file holds revision 0, so that marks work unsaved. */
void ech_session_mark_saved(EchSession *self, const char *path, guint64 revision);

/* A copy of the project without any preview: change it, then commit or preview it. */
EchProject *ech_session_edit(EchSession *self);
/* One undo step, under a translated label. Stops a solve that the edit outdates. */
void ech_session_commit(EchSession *self, const EchProject *project, const char *label);
void ech_session_commit_problem(EchSession *self, const EchProblem *problem, const char *label);
/* Shows a drag in progress with no undo step. A commit ends it, and so does NULL. */
void ech_session_preview(EchSession *self, const EchProject *project);
gboolean ech_session_is_previewing(EchSession *self);
void ech_session_undo(EchSession *self);
void ech_session_redo(EchSession *self);
/* NULL when there is no such step. */
const char *ech_session_get_undo_label(EchSession *self);
const char *ech_session_get_redo_label(EchSession *self);

/* The view is saved with the project, but is no edit: only ech_session_edit() shows it. */
void ech_session_set_view(EchSession *self, const EchSavedView *view);

/* Indices into the problem's places. They follow their ids through edits. */
const GtkBitset *ech_session_get_selection(EchSession *self, EchRole role);
/* NULL selects none of that role. */
void ech_session_select(EchSession *self, const GtkBitset *demand, const GtkBitset *sites);
void ech_session_reveal_selection(EchSession *self);

void ech_session_solve(EchSession *self);
void ech_session_stop(EchSession *self);
/* Stops for good, as when the window closes: no later edit starts a solve. */
void ech_session_close(EchSession *self);
gboolean ech_session_is_solving(EchSession *self);
/* Why the last solve of the problem on show gave no plan, or NULL. */
const GError *ech_session_get_error(EchSession *self);
/* How the latest solve improved. */
const EchOutcome *ech_session_get_progress(EchSession *self, guint *count);

/* The road network, or NULL. The project keeps only the costs. */
EchRoads *ech_session_get_roads(EchSession *self);
void ech_session_set_roads(EchSession *self, EchRoads *roads);
/* Solving waits between these calls, as while road costs catch up with an edit. */
void ech_session_hold_solving(EchSession *self);
void ech_session_release_solving(EchSession *self);
/* Puts derived data, such as those costs, into the current undo step. */
void ech_session_amend(EchSession *self, const EchProject *project);

void ech_session_notify(EchSession *self, const char *message);

/* Calls handler(follower) on each emission, for as long as the follower lives. */
#define ech_follow(source, signal, handler, follower)                                              \
  g_signal_connect_object((source), (signal), G_CALLBACK(handler), (follower), G_CONNECT_SWAPPED)
