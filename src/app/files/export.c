#include "app/files/export.h"

#include "app/background.h"
#include "app/file-chooser.h"
#include "app/files/report-source.h"
#include "app/files/saving.h"
#include "app/settings.h"
#include "io/report/fonts.h"
#include "render/picture-view.h"

#include <glib/gi18n-lib.h>

typedef struct {
  EchReportSource source;
  char *path;
  EchPoint map_size; /* for a picture of the view on screen; else zero */
  char *font_note;   /* may be NULL */
} Export;

static gboolean write_file(const Export *export, GError **error) {
  const EchReportSource *source = &export->source;
  if (export->map_size.x == 0)
    return ech_report_write(source->project, export->path, &source->options, error);
  return ech_road_costs_are_current(ech_project_get_problem(source->project), error) &&
         ech_picture_write_view(source->project, export->path, &source->options.picture,
                                export->map_size.x, export->map_size.y, error);
}

static void write_export(gpointer data, GError **error) {
  Export *export = data;
  ech_report_source_complete(&export->source);
  if (write_file(export, error))
    export->font_note = ech_report_dup_font_note(export->source.project, export->path);
}

static void free_export(gpointer data) {
  g_autofree Export *export = data;
  ech_report_source_clear(&export->source);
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

static void export_to(gpointer window, const char *path) {
  static const EchBackgroundWork work = {write_export, on_written, free_export};
  if (!path)
    return;
  Export *export = g_new(Export, 1);
  *export = (Export){ech_report_source_take(window), g_strdup(path)};
  if (ech_is_picture_path(path) &&
      g_settings_get_boolean(ech_settings(), ECH_SETTING_PICTURE_OF_VIEW))
    export->map_size = ech_window_get_map_size(window);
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
