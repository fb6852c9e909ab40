#include "app/application.h"

#include "app/background.h"
#include "app/files/opening.h"
#include "app/settings.h"
#include "app/window.h"

#include <glib/gi18n-lib.h>

struct _EchApplication {
  AdwApplication parent_instance;
};

G_DEFINE_FINAL_TYPE(EchApplication, ech_application, ADW_TYPE_APPLICATION)

#ifdef __SANITIZE_ADDRESS__
/* GLib abandons its first table of quarks, on purpose, when it outgrows it. That table is made
 * before main() and its stack names nothing to suppress, so a pointer to it is kept here. */
#define QUARK_TABLE_SIZE (2048 * sizeof(char *))

void __sanitizer_malloc_hook(const volatile void *block, size_t size);

void __sanitizer_malloc_hook(const volatile void *block, size_t size) {
  static const volatile void *volatile first_quark_table;
  if (size == QUARK_TABLE_SIZE && !first_quark_table)
    first_quark_table = block;
}
#endif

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

/* libadwaita loads style.css; the window's parts bring sheets of their own. */
static void load_style_sheets(void) {
  g_auto(GStrv) names = g_resources_enumerate_children(ECH_UI_PATH, 0, NULL);
  for (guint i = 0; names[i]; i++) {
    if (!g_str_has_suffix(names[i], ".css") || g_str_equal(names[i], "style.css"))
      continue;
    g_autofree char *path = g_strconcat(ECH_UI_PATH, names[i], NULL);
    g_autoptr(GtkCssProvider) sheet = gtk_css_provider_new();
    gtk_css_provider_load_from_resource(sheet, path);
    gtk_style_context_add_provider_for_display(gdk_display_get_default(), GTK_STYLE_PROVIDER(sheet),
                                               GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
  }
}

static void ech_application_startup(GApplication *application) {
  G_APPLICATION_CLASS(ech_application_parent_class)->startup(application);
  g_set_application_name("Echelon");
  gtk_window_set_default_icon_name(ECH_APP_ID);
  load_style_sheets();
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
