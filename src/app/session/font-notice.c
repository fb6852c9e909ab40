#include "app/session/font-notice.h"

#include "app/background.h"

#include "render/draw/fonts.h"

#define WATCH_KEY "ech-font-watch"

/* Parts of a project that are the same object have not changed. */
typedef struct {
  EchProject *checked;
  gboolean busy;
  char *told;
} Watch;

typedef struct {
  EchProject *project;
  char *note;
} Check;

static void free_watch(gpointer data) {
  g_autofree Watch *watch = data;
  g_clear_pointer(&watch->checked, ech_project_unref);
  g_free(watch->told);
}

static void free_check(gpointer data) {
  g_autofree Check *check = data;
  ech_project_unref(check->project);
  g_free(check->note);
}

static gboolean has_same_names(const EchProject *one, const EchProject *other) {
  const EchProblem *a = ech_project_get_problem(one), *b = ech_project_get_problem(other);
  return ech_problem_get_places(a, ECH_ROLE_DEMAND) == ech_problem_get_places(b, ECH_ROLE_DEMAND) &&
         ech_problem_get_places(a, ECH_ROLE_SITES) == ech_problem_get_places(b, ECH_ROLE_SITES) &&
         ech_problem_get_workforce(a) == ech_problem_get_workforce(b);
}

static void run_check(gpointer data, GError **error) {
  Check *check = data;
  check->note = ech_describe_missing_fonts(check->project);
}

static void on_changed(EchSession *session);

static void on_checked(gpointer session, gpointer data, const GError *error) {
  Watch *watch = g_object_get_data(session, WATCH_KEY);
  Check *check = data;
  if (check->note && g_strcmp0(check->note, watch->told) != 0)
    ech_session_notify(session, check->note);
  g_free(watch->told);
  watch->told = g_steal_pointer(&check->note);
  watch->busy = FALSE;
  on_changed(session);
}

static void on_changed(EchSession *session) {
  static const EchBackgroundWork work = {run_check, on_checked, free_check};
  Watch *watch = g_object_get_data(G_OBJECT(session), WATCH_KEY);
  const EchProject *project = ech_session_get_project(session);
  if (watch->busy || (watch->checked && has_same_names(watch->checked, project)))
    return;
  g_clear_pointer(&watch->checked, ech_project_unref);
  watch->checked = ech_project_ref(project);
  watch->busy = TRUE;
  Check *check = g_new0(Check, 1);
  check->project = ech_project_ref(project);
  ech_background_run(&work, session, NULL, check);
}

void ech_watch_fonts(EchSession *session) {
  g_object_set_data_full(G_OBJECT(session), WATCH_KEY, g_new0(Watch, 1), free_watch);
  g_signal_connect(session, "changed", G_CALLBACK(on_changed), NULL);
}
