#include "app/printing.h"

#include "app/harness.h"

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif

static gboolean is_print_button(GtkWidget *widget, gconstpointer data) {
  return GTK_IS_BUTTON(widget) && gtk_widget_is_sensitive(widget) &&
         g_strcmp0(gtk_button_get_label(GTK_BUTTON(widget)), "_Print") == 0;
}

/* NULL until the last page is there. */
static char *read_whole_report(char *path) {
  char *command[] = {"pdftotext", "-q", path, "-", NULL};
  g_autofree char *text = NULL;
  g_assert_true(
      g_spawn_sync(NULL, command, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, &text, NULL, NULL, NULL));
  return strstr(text, "Made with") ? g_steal_pointer(&text) : NULL;
}

char *print_to_file(char *path) {
  g_autofree char *backends = NULL;
  g_object_get(gtk_settings_get_default(), "gtk-print-backends", &backends, NULL);
  g_assert_cmpstr(backends, ==, "file");
  harness_click_text("Print to File");
  WAIT_UNTIL(harness_find(NULL, is_print_button, NULL));
  /* GTK 4.8 leaks the stream of a print to a file, and a date as it adds that to the recent files.
   */
  g_object_set(gtk_settings_get_default(), "gtk-recent-files-enabled", FALSE, NULL);
#ifdef __SANITIZE_ADDRESS__
  __lsan_disable();
#endif
  harness_click(harness_find(NULL, is_print_button, NULL));
  char *text = NULL;
  WAIT_UNTIL((text = read_whole_report(path)));
  harness_settle();
#ifdef __SANITIZE_ADDRESS__
  __lsan_enable();
#endif
  return text;
}
