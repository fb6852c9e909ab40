#include "app/files/export.h"

#include "app/background.h"
#include "app/file-chooser.h"
#include "app/files/saving.h"
#include "app/settings.h"
#include "io/report/fonts.h"
#include "io/roads/whole-costs.h"

#include <echelon/report.h>
#include <echelon/roads.h>
#include <glib/gi18n-lib.h>

typedef struct {
  EchProject *project;
  EchRoads *roads;
  char *path;
  EchReportOptions options;
  char *font_note; /* may be NULL */
} Export;

static void write_export(gpointer data, GError **error) {
  Export *export = data;
  EchReportOptions options = export->options;
  EchStreets streets;
  if (export->roads) {
    streets = ech_roads_as_streets(export->roads);
    options.picture.streets = &streets;
  }
  g_autoptr(EchProject) shown =
      ech_project_with_whole_trips(export->project, export->roads, options.cancellable);
  if (ech_report_write(shown, export->path, &options, error))
    export->font_note = ech_report_dup_font_note(export->project, export->path);
}

static void free_export(gpointer data) {
  g_autofree Export *export = data;
  ech_project_unref(export->project);
  g_clear_pointer(&export->roads, ech_roads_unref);
  g_free(export->path);
  g_free(export->font_note);
}

static void on_written(gpointer window, gpointer data, const GError *error) {
  ech_window_end_work(window);
  if (error) {
    ech_window_show_error(window, _("Nothing Was Exported"), error->message);
    return;
  }
  const Export *export = data;
  g_autofree char *name = g_filename_display_basename(export->path);
  g_autofree char *done = g_strdup_printf(_("Exported “%s”."), name);
  g_autofree char *message = g_strjoin(" ", done, export->font_note, NULL);
  ech_window_offer_file(window, message, export->path);
}

void ech_show_file(EchWindow *window, const char *path) {
  g_autoptr(GFile) file = g_file_new_for_path(path);
  g_autofree char *uri = g_file_get_uri(file);
  gtk_show_uri(GTK_WINDOW(window), uri, GDK_CURRENT_TIME);
}

static EchReportOptions preferred_options(void) {
  GSettings *settings = ech_settings();
  return (EchReportOptions){
      .picture.width = g_settings_get_int(settings, ECH_SETTING_PICTURE_WIDTH),
      .picture.height = g_settings_get_int(settings, ECH_SETTING_PICTURE_HEIGHT),
      .picture.miles = ech_settings_use_miles(),
      .semicolons = g_settings_get_boolean(settings, ECH_SETTING_DECIMAL_COMMAS),
  };
}

static void export_to(gpointer window, const char *path) {
  static const EchBackgroundWork work = {write_export, on_written, free_export};
  if (!path)
    return;
  EchSession *session = ech_window_get_session(window);
  EchRoads *roads = ech_session_get_roads(session);
  g_autofree char *title = ech_window_dup_project_name(window);
  Export *export = g_new(Export, 1);
  *export = (Export){ech_session_edit(session), roads ? ech_roads_ref(roads) : NULL, g_strdup(path),
                     preferred_options()};
  ech_project_set_title(export->project, title);
  ech_window_begin_work(window);
  ech_background_run(&work, window, NULL, export);
}

static const EchReportFormat *find_format(const char *extension) {
  const EchReportFormat *format = NULL;
  for (guint i = 0; (format = ech_report_format_get(i)); i++)
    if (g_str_equal(format->extension, extension))
      break;
  return format;
}

void ech_export(EchWindow *window, const char *extension) {
  EchSession *session = ech_window_get_session(window);
  const EchReportFormat *format = find_format(extension);
  g_return_if_fail(format);
  g_autofree char *name = ech_dup_suggested_name(window, extension + 1);
  g_autoptr(GError) error = NULL;
  if (!ech_report_check(ech_session_get_problem(session), name, &error))
    ech_session_notify(session, error->message);
  else if (format->needs_plan && !ech_session_get_plan(session))
    ech_session_notify(session, _("There is no plan to export yet. Press Solve first."));
  else
    ech_choose_file(window,
                    &(EchFileRequest){_("Export"), name, _(format->title), extension + 1,
                                      ech_session_get_path(session)},
                    export_to);
}
