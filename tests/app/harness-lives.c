/* Objects that ought to go. */
#include "app/harness.h"

#define PATIENCE_US (30 * G_USEC_PER_SEC)

static GSList *alive;

static void forget(gpointer data, GObject *object) { alive = g_slist_remove(alive, object); }

void harness_watch(gpointer object) {
  alive = g_slist_prepend(alive, object);
  g_object_weak_ref(object, forget, NULL);
}

void harness_watch_widgets(GtkWidget *root, const char *type_prefix) {
  /* The display owns its tooltip and only lends it to a window. */
  if (g_str_equal(G_OBJECT_TYPE_NAME(root), "GtkTooltipWindow"))
    return;
  if (g_str_has_prefix(G_OBJECT_TYPE_NAME(root), type_prefix))
    harness_watch(root);
  for (GtkWidget *child = gtk_widget_get_first_child(root); child;
       child = gtk_widget_get_next_sibling(child))
    harness_watch_widgets(child, type_prefix);
}

void harness_await_watched(void) {
  gint64 deadline = g_get_monotonic_time() + PATIENCE_US;
  WAIT_UNTIL(!alive || g_get_monotonic_time() > deadline);
  for (GSList *link = alive; link; link = link->next)
    g_printerr("Still alive: %s\n", G_OBJECT_TYPE_NAME(link->data));
  g_assert_null(alive);
}
