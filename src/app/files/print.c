#include "app/files/print.h"

#include "app/background.h"
#include "app/files/report-source.h"
#include "app/files/saving.h"
#include "io/report/pdf/pages.h"
#include "io/report/pdf/pdf.h"

#include <glib/gi18n-lib.h>

#define PREPARING_KEY "ech-preparing-to-print"

typedef struct {
  EchReportSource source;
  GPtrArray *pages;
} Printing;

/* The printer and the paper of the last print. */
static GtkPrintSettings *last_settings;

/* A4 shrinks or grows to the paper, and stays in its middle. */
static void draw_page(GPtrArray *pages, GtkPrintContext *context, int number) {
  cairo_t *cr = gtk_print_context_get_cairo_context(context);
  double width = gtk_print_context_get_width(context),
         height = gtk_print_context_get_height(context);
  double scale = fmin(width / ECH_PAGE_WIDTH, height / ECH_PAGE_HEIGHT);
  cairo_translate(cr, (width - scale * ECH_PAGE_WIDTH) / 2, (height - scale * ECH_PAGE_HEIGHT) / 2);
  cairo_scale(cr, scale, scale);
  cairo_set_source(cr, pages->pdata[number]);
  cairo_paint(cr);
}

static void on_done(EchWindow *window, GtkPrintOperationResult result,
                    GtkPrintOperation *operation) {
  g_autoptr(GError) error = NULL;
  if (result == GTK_PRINT_OPERATION_RESULT_APPLY)
    g_set_object(&last_settings, gtk_print_operation_get_print_settings(operation));
  if (result == GTK_PRINT_OPERATION_RESULT_ERROR)
    gtk_print_operation_get_error(operation, &error);
  if (error)
    ech_window_show_error(window, _("Nothing Was Printed"), error->message);
}

/* A print to a file goes beside the project, under its name. */
static GtkPrintSettings *new_settings(EchWindow *window) {
  GtkPrintSettings *settings =
      last_settings ? gtk_print_settings_copy(last_settings) : gtk_print_settings_new();
  const char *path = ech_session_get_path(ech_window_get_session(window));
  g_autofree char *folder = path ? g_path_get_dirname(path) : g_strdup(g_get_home_dir());
  g_autofree char *name = ech_dup_suggested_name(window, "pdf");
  *strrchr(name, '.') = '\0';
  gtk_print_settings_unset(settings, GTK_PRINT_SETTINGS_OUTPUT_URI);
  gtk_print_settings_set(settings, GTK_PRINT_SETTINGS_OUTPUT_DIR, folder);
  gtk_print_settings_set(settings, GTK_PRINT_SETTINGS_OUTPUT_BASENAME, name);
  gtk_print_settings_set_print_pages(settings, GTK_PRINT_PAGES_ALL);
  return settings;
}

static void release_pages(gpointer pages, GClosure *closure) { g_ptr_array_unref(pages); }

static void show_dialog(gpointer window, gpointer data, const GError *error) {
  const Printing *printing = data;
  ech_window_end_work(window);
  g_object_set_data(window, PREPARING_KEY, NULL);
  if (!gtk_widget_get_realized(window))
    return;
  g_autoptr(GtkPrintSettings) settings = new_settings(window);
  g_autoptr(GtkPrintOperation) operation = g_object_new(
      GTK_TYPE_PRINT_OPERATION, "job-name", ech_project_get_title(printing->source.project),
      "n-pages", (int)printing->pages->len, "unit", GTK_UNIT_POINTS, "use-full-page", TRUE,
      "embed-page-setup", TRUE, "allow-async", TRUE, "print-settings", settings, NULL);
  g_signal_connect_data(operation, "draw-page", G_CALLBACK(draw_page),
                        g_ptr_array_ref(printing->pages), release_pages, G_CONNECT_SWAPPED);
  ech_follow(operation, "done", on_done, window);
  gtk_print_operation_run(operation, GTK_PRINT_OPERATION_ACTION_PRINT_DIALOG, window, NULL);
}

static void lay_out_pages(gpointer data, GError **error) {
  Printing *printing = data;
  ech_report_source_complete(&printing->source);
  printing->pages = ech_pdf_record(printing->source.project, &printing->source.options);
}

static void free_printing(gpointer data) {
  g_autofree Printing *printing = data;
  ech_report_source_clear(&printing->source);
  g_clear_pointer(&printing->pages, g_ptr_array_unref);
}

void ech_print(EchWindow *window) {
  static const EchBackgroundWork work = {lay_out_pages, show_dialog, free_printing};
  EchSession *session = ech_window_get_session(window);
  g_autoptr(GError) error = NULL;
  if (!ech_session_get_plan(session)) {
    ech_session_notify(session, _("There is no plan to print yet. Press Solve first."));
  } else if (!ech_road_costs_are_current(ech_session_get_problem(session), &error)) {
    ech_window_show_error(window, _("Nothing Was Printed"), error->message);
  } else if (!g_object_get_data(G_OBJECT(window), PREPARING_KEY)) {
    Printing *printing = g_new0(Printing, 1);
    printing->source = ech_report_source_take(window);
    g_object_set_data(G_OBJECT(window), PREPARING_KEY, printing);
    ech_session_notify(session, _("Preparing the report…"));
    ech_window_begin_work(window);
    ech_background_run(&work, window, NULL, printing);
  }
}
