#include "app/shell/parts.h"

#include "app/answers/answers.h"
#include "app/files/opening.h"
#include "app/files/recovery.h"
#include "app/files/saving.h"
#include "app/map/map-view.h"
#include "app/panels/results-panel.h"
#include "app/panels/rules-panel.h"
#include "app/recent.h"
#include "app/session/font-notice.h"
#include "app/settings.h"
#include "app/shell/actions.h"
#include "app/shell/welcome.h"
#include "app/tables/tables.h"
#include "app/week/week-view.h"
#include "app/widgets/menus.h"

#include <echelon/report.h>
#include <echelon/samples.h>
#include <glib/gi18n-lib.h>

#define RECOVERY_KEY "ech-recovery"

static void fill_recent_menu(GMenu *menu) {
  g_auto(GStrv) paths = ech_recent_dup_paths();
  g_menu_remove_all(menu);
  for (guint i = 0; paths[i]; i++) {
    g_autofree char *name = ech_dup_file_title(paths[i]);
    ech_menu_append_item(menu, name, "win.open-path", g_variant_new_bytestring(paths[i]));
  }
}

static void fill_samples_menu(GMenu *menu) {
  guint count = 0;
  const EchSample *samples = ech_samples_get(&count);
  for (guint i = 0; i < count; i++)
    ech_menu_append_item(menu, _(samples[i].title), "win.open-sample",
                         g_variant_new_string(samples[i].id));
}

static void fill_formats_menu(GMenu *menu) {
  const EchReportFormat *format = NULL;
  for (guint i = 0; (format = ech_report_format_get(i)); i++) {
    g_autofree char *label = g_strconcat(_(format->title), "…", NULL);
    ech_menu_append_item(menu, label, "win.export", g_variant_new_string(format->extension));
  }
}

static void fill_menus(void) {
  GMenu *recent = ech_menus_get("recent_menu"), *samples = ech_menus_get("samples_menu");
  if (g_menu_model_get_n_items(G_MENU_MODEL(samples)) > 0)
    return;
  fill_recent_menu(recent);
  ech_follow(ech_settings(), "changed::" ECH_SETTING_RECENT_FILES, fill_recent_menu, recent);
  fill_samples_menu(samples);
  fill_formats_menu(ech_menus_get("formats_menu"));
}

static EchRecovery *get_recovery(EchWindow *window) {
  return g_object_get_data(G_OBJECT(window), RECOVERY_KEY);
}

void ech_window_offer_recovery(EchWindow *window) { ech_recovery_offer(get_recovery(window)); }

static void close_now(EchWindow *window, gpointer data) { gtk_window_destroy(GTK_WINDOW(window)); }

static gboolean on_close_request(EchWindow *window) {
  ech_after_saving_changes(window, close_now, NULL, NULL);
  return TRUE;
}

static void on_closed(EchWindow *window) {
  ech_actions_remove(window);
  ech_recovery_close(get_recovery(window));
}

void ech_window_add_parts(EchWindow *window) {
  EchSession *session = ech_window_get_session(window);
  g_object_set_data_full(G_OBJECT(window), RECOVERY_KEY, ech_recovery_new(window), g_object_unref);
  ech_actions_install(window);
  ech_watch_fonts(session);
  fill_menus();
  EchWindowParts parts;
  parts.welcome = ech_welcome_new();
  parts.map = ech_map_view_new(session);
  parts.week = ech_week_view_new(session);
  parts.answers = ech_answers_new(session);
  parts.tables = ech_tables_new(session);
  parts.rules = ech_rules_panel_new(session);
  parts.results = ech_results_panel_new(session);
  ech_window_set_parts(window, &parts);
  g_signal_connect(window, "files-dropped", G_CALLBACK(ech_open_files), NULL);
  g_signal_connect(window, "close-request", G_CALLBACK(on_close_request), NULL);
  g_signal_connect(window, "unrealize", G_CALLBACK(on_closed), NULL);
}
