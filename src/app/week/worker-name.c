#include "app/week/worker-name.h"

#include "app/widgets/widgets.h"
#include "model/project-private.h"

#include <glib/gi18n-lib.h>

#define MAX_NAME_LENGTH 80

/* A name is no change to the roster, which so keeps its proof. */
static void commit_name(EchSession *session, guint worker, const char *name) {
  g_autoptr(EchProject) project = ech_session_edit(session);
  const EchPlan *before = ech_project_get_plan(project),
                *solved = ech_project_get_solved_plan(project);
  guint count = 0;
  if (before != NULL)
    ech_plan_get_workers(before, &count);
  if (worker >= count || g_str_equal(name, ech_plan_get_worker_name(before, worker)))
    return;
  g_autoptr(EchPlan) plan = ech_plan_copy(before);
  ech_plan_set_worker_name(plan, worker, name);
  ech_project_restore_plans(project, plan, solved == before ? plan : solved,
                            ech_project_is_stale(project));
  ech_session_commit(session, project, _("Name worker"));
}

static void on_activated(GtkEntry *entry, EchSession *session) {
  g_autofree char *name = g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(entry))));
  guint worker = GPOINTER_TO_UINT(g_object_get_data(G_OBJECT(entry), "worker"));
  gtk_popover_popdown(GTK_POPOVER(gtk_widget_get_ancestor(GTK_WIDGET(entry), GTK_TYPE_POPOVER)));
  commit_name(session, worker, name);
}

GtkWidget *ech_worker_name_popover_new(EchSession *session, guint worker) {
  g_autofree char *unnamed = g_strdup_printf(_("Worker %u"), worker + 1);
  GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "text",
                                  ech_plan_get_worker_name(ech_session_get_plan(session), worker),
                                  "placeholder-text", unnamed, "max-length", MAX_NAME_LENGTH,
                                  "input-purpose", GTK_INPUT_PURPOSE_NAME, NULL);
  ech_set_accessible_name(entry, _("Worker’s name"));
  g_object_set_data(G_OBJECT(entry), "worker", GUINT_TO_POINTER(worker));
  g_signal_connect_object(entry, "activate", G_CALLBACK(on_activated), session, 0);
  return g_object_new(GTK_TYPE_POPOVER, "child", entry, NULL);
}
