#include "app/shell/application.h"

#include "app/background.h"
#include "app/files/opening.h"
#include "app/settings.h"
#include "app/shell/parts.h"
#include "app/window/window.h"

#include <glib/gi18n-lib.h>

struct _EchApplication {
  AdwApplication parent_instance;
};

G_DEFINE_FINAL_TYPE(EchApplication, ech_application, ADW_TYPE_APPLICATION)

GtkApplication *ech_application_new(GApplicationFlags flags) {
  return g_object_new(ECH_TYPE_APPLICATION, "application-id", ECH_APP_ID, "flags",
                      flags | G_APPLICATION_HANDLES_OPEN, NULL);
}

static void apply_style(EchApplication *self) {
  static const AdwColorScheme schemes[] = {ADW_COLOR_SCHEME_DEFAULT, ADW_COLOR_SCHEME_FORCE_LIGHT,
                                           ADW_COLOR_SCHEME_FORCE_DARK};
  adw_style_manager_set_color_scheme(
      adw_style_manager_get_default(),
      schemes[g_settings_get_enum(ech_settings(), ECH_SETTING_STYLE)]);
}

/* GTK 4.8 connects a scrolled window to the desktop's settings each time it is realized, and never
 * disconnects it. The handlers would pile up, and call freed widgets when the setting changes. */
static gboolean disconnect_scrolled_window(GSignalInvocationHint *hint, guint n_values,
                                           const GValue *values, gpointer data) {
  GtkWidget *widget = g_value_get_object(&values[0]);
  if (GTK_IS_SCROLLED_WINDOW(widget))
    g_signal_handlers_disconnect_by_data(gtk_widget_get_settings(widget), widget);
  return TRUE;
}

static void mend_scrolled_windows(void) {
  GTypeClass *widget_class = g_type_class_ref(GTK_TYPE_WIDGET);
  g_signal_add_emission_hook(g_signal_lookup("unrealize", GTK_TYPE_WIDGET), 0,
                             disconnect_scrolled_window, NULL, NULL);
  g_type_class_unref(widget_class);
}

static void ech_application_startup(GApplication *application) {
  G_APPLICATION_CLASS(ech_application_parent_class)->startup(application);
  g_set_application_name("Echelon");
  gtk_window_set_default_icon_name(ECH_APP_ID);
  mend_scrolled_windows();
  ech_follow(ech_settings(), "changed::" ECH_SETTING_STYLE, apply_style, application);
  apply_style(ECH_APPLICATION(application));
}

/* A file that is being written gets finished, and a solver gets to end its child process. */
static void ech_application_shutdown(GApplication *application) {
  gdk_display_flush(gdk_display_get_default());
  while (ech_background_is_busy())
    g_main_context_iteration(NULL, TRUE);
  G_APPLICATION_CLASS(ech_application_parent_class)->shutdown(application);
}

static void ech_application_window_added(GtkApplication *application, GtkWindow *window) {
  GTK_APPLICATION_CLASS(ech_application_parent_class)->window_added(application, window);
  if (ECH_IS_WINDOW(window))
    ech_window_add_parts(ECH_WINDOW(window));
}

static EchWindow *present_new_window(GApplication *application) {
  EchWindow *window = ech_window_new(GTK_APPLICATION(application));
  gtk_window_present(GTK_WINDOW(window));
  ech_window_offer_recovery(window);
  return window;
}

static void ech_application_activate(GApplication *application) { present_new_window(application); }

static void ech_application_open(GApplication *application, GFile **files, int n_files,
                                 const char *hint) {
  g_autoptr(GSList) list = NULL;
  for (int i = n_files - 1; i >= 0; i--)
    list = g_slist_prepend(list, files[i]);
  ech_open_files(present_new_window(application), list);
}

static int ech_application_handle_local_options(GApplication *application, GVariantDict *options) {
  if (!g_variant_dict_contains(options, "version"))
    return -1;
  g_print("echelon %s\n", ech_version());
  return 0;
}

static void ech_application_class_init(EchApplicationClass *klass) {
  GApplicationClass *application_class = G_APPLICATION_CLASS(klass);
  GTK_APPLICATION_CLASS(klass)->window_added = ech_application_window_added;
  application_class->startup = ech_application_startup;
  application_class->shutdown = ech_application_shutdown;
  application_class->activate = ech_application_activate;
  application_class->open = ech_application_open;
  application_class->handle_local_options = ech_application_handle_local_options;
}

static void ech_application_init(EchApplication *self) {
  g_application_add_main_option(G_APPLICATION(self), "version", 0, 0, G_OPTION_ARG_NONE,
                                _("Show the version"), NULL);
  g_application_set_option_context_parameter_string(G_APPLICATION(self), _("[FILE…]"));
}
