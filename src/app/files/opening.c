#include "app/files/opening.h"

#include "app/background.h"
#include "app/file-chooser.h"
#include "app/files/saving.h"
#include "app/import/import-dialog.h"
#include "app/map/base-map.h"
#include "app/recent.h"
#include "app/roads/travel.h"
#include "app/settings.h"
#include "app/start/start-dialog.h"
#include "base/files.h"

#include <echelon/benchmark.h>
#include <echelon/roads.h>
#include <echelon/samples.h>
#include <glib/gi18n-lib.h>

#define TABLE_KIND_KEY "ech-table-kind"

/* Something that replaces the open project. It is read before anything is given up for it. */
typedef struct {
  const EchSample *sample;
  char *path;
  GStrv additions; /* files that came with it; may be NULL */
  EchProject *project;
} Opening;

static gboolean is_project(const char *path) { return ech_has_extension(path, ".echelon"); }

static void clear_opening(gpointer data) {
  Opening *opening = data;
  g_free(opening->path);
  g_strfreev(opening->additions);
  g_clear_pointer(&opening->project, ech_project_unref);
}

static void release_opening(gpointer opening) { g_rc_box_release_full(opening, clear_opening); }

/* An extract that comes alone to a project without people can give them too. */
static gboolean is_lone_extract(EchSession *session, GStrv paths) {
  const EchPlaces *demand =
      ech_problem_get_places(ech_session_get_problem(session), ECH_ROLE_DEMAND);
  return paths && paths[0] && !paths[1] && ech_is_roads_file(paths[0]) &&
         ech_places_get_count(demand) == 0;
}

static void add_files(EchWindow *window, GStrv paths) {
  EchSession *session = ech_window_get_session(window);
  gboolean is_lone = is_lone_extract(session, paths);
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  for (guint i = 0; paths && paths[i]; i++) {
    gboolean is_tiles = ech_has_extension(paths[i], ".mbtiles");
    if (!is_tiles && !ech_is_roads_file(paths[i])) {
      g_strv_builder_add(builder, paths[i]);
      continue;
    }
    if (ech_session_is_blank(session) && !is_lone)
      ech_open_empty_map(window);
    if (is_tiles)
      ech_base_map_use_file(paths[i]);
    else if (is_lone)
      ech_start_from_extract(GTK_WINDOW(window), session, paths[i], TRUE);
    else
      ech_travel_open_roads(session, paths[i]);
  }
  g_auto(GStrv) tables = g_strv_builder_end(builder);
  if (tables[0])
    ech_travel_open_tables(GTK_WINDOW(window), session, (const char *const *)tables,
                           ech_import_files);
}

static void show_opened(EchWindow *window, gpointer data) {
  Opening *opening = data;
  const char *path = opening->path && is_project(opening->path) ? opening->path : NULL;
  ech_session_replace(ech_window_get_session(window), opening->project, path);
  if (path)
    ech_recent_add(path);
  if (opening->sample && g_settings_get_boolean(ech_settings(), ECH_SETTING_SOLVE_AS_I_EDIT))
    ech_session_solve(ech_window_get_session(window));
  add_files(window, opening->additions);
}

static EchProject *read_benchmark(const char *path, GError **error) {
  /* Costs cannot be divided by a demand of 0, and such a file still holds a problem. */
  g_autoptr(EchProblem) problem = ech_benchmark_read_with_demands(path, NULL);
  if (!problem)
    problem = ech_benchmark_read(path, error);
  if (!problem)
    return NULL;
  g_autofree char *title = ech_dup_file_title(path);
  EchProject *project = ech_project_new(problem);
  ech_project_set_title(project, title);
  return project;
}

static void read_opening(gpointer data, GError **error) {
  Opening *opening = data;
  if (opening->sample)
    opening->project = ech_sample_new_project(opening->sample);
  else if (is_project(opening->path))
    opening->project = ech_project_read(opening->path, error);
  else
    opening->project = read_benchmark(opening->path, error);
}

static void on_read(gpointer window, gpointer opening, const GError *error) {
  ech_window_end_work(window);
  if (error)
    ech_window_show_error(window, _("The File Was Not Opened"), error->message);
  else
    ech_after_saving_changes(window, show_opened, g_rc_box_acquire(opening), release_opening);
}

static void start_opening(EchWindow *window, Opening *opening) {
  /* In turn with saving, so that a file is never read from under its own save. */
  static const EchBackgroundWork work = {read_opening, on_read, release_opening,
                                         .takes_turns = TRUE};
  ech_window_begin_work(window);
  ech_background_run(&work, window, NULL, g_rc_box_dup(sizeof *opening, opening));
}

static void open_in_new_window(EchWindow *beside, const char *path) {
  EchWindow *window = ech_window_new(gtk_window_get_application(GTK_WINDOW(beside)));
  gtk_window_present(GTK_WINDOW(window));
  ech_open_path(window, path);
}

void ech_open_files(EchWindow *window, const GSList *files) {
  const char *first = NULL;
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  for (const GSList *link = files; link; link = link->next) {
    const char *path = g_file_peek_path(link->data);
    if (!path)
      ech_session_notify(ech_window_get_session(window),
                         _("Only files on this computer can be opened. Download it first."));
    else if (!is_project(path) && !ech_benchmark_sniff(path))
      g_strv_builder_add(builder, path);
    else if (first)
      open_in_new_window(window, path);
    else
      first = path;
  }
  g_auto(GStrv) additions = g_strv_builder_end(builder);
  if (first)
    start_opening(window,
                  &(Opening){.path = g_strdup(first), .additions = g_steal_pointer(&additions)});
  else
    add_files(window, additions);
}

void ech_open_path(EchWindow *window, const char *path) {
  g_autoptr(GFile) file = g_file_new_for_path(path);
  ech_open_files(window, &(GSList){.data = file});
}

static char *dup_extensions(const char *others) {
  GString *list = g_string_new(others);
  for (const char *const *extension = ech_import_get_extensions(); *extension; extension++)
    g_string_append_printf(list, "%s%s", list->len > 0 ? " " : "", *extension + 1);
  return g_string_free(list, FALSE);
}

static void on_chosen(gpointer window, const char *path) {
  if (path)
    ech_open_path(window, path);
}

void ech_open_chosen(EchWindow *window) {
  g_autofree char *extensions = dup_extensions("echelon pbf osm osm.gz osm.bz2 mbtiles");
  EchFileRequest request = {_("Open"), NULL, _("Projects, tables and maps"), extensions};
  ech_choose_file(window, &request, on_chosen);
}

static const struct {
  const char *id, *title;
} table_kinds[ECH_TABLE_UNKNOWN] = {
    [ECH_TABLE_DEMAND] = {"demand", N_("Import Demand")},
    [ECH_TABLE_SITES] = {"sites", N_("Import Sites")},
    [ECH_TABLE_JOBS] = {"jobs", N_("Import Jobs")},
    [ECH_TABLE_STAFF] = {"staff", N_("Import Staff")},
};

static void on_table_chosen(gpointer window, const char *path) {
  EchTableKind kind = GPOINTER_TO_UINT(g_object_get_data(window, TABLE_KIND_KEY));
  if (path && ech_is_roads_file(path))
    ech_start_from_extract(window, ech_window_get_session(window), path, kind == ECH_TABLE_DEMAND);
  else if (path)
    ech_import_files_as(window, ech_window_get_session(window), (const char *const[]){path, NULL},
                        kind);
}

void ech_open_chosen_table(EchWindow *window, const char *kind) {

  for (guint i = 0; i < G_N_ELEMENTS(table_kinds); i++) {
    if (!g_str_equal(kind, table_kinds[i].id))
      continue;
    g_autofree char *extensions =
        dup_extensions(i <= ECH_TABLE_SITES ? "pbf osm osm.gz osm.bz2" : "");
    EchFileRequest request = {_(table_kinds[i].title), NULL, _("Tables"), extensions};
    g_object_set_data(G_OBJECT(window), TABLE_KIND_KEY, GUINT_TO_POINTER(i));
    ech_choose_file(window, &request, on_table_chosen);
  }
}

static void on_clipboard_read(GObject *clipboard, GAsyncResult *result, gpointer data) {
  g_autoptr(EchWindow) window = data;
  EchSession *session = ech_window_get_session(window);
  const GValue *value = gdk_clipboard_read_value_finish(GDK_CLIPBOARD(clipboard), result, NULL);
  if (!gtk_widget_get_realized(GTK_WIDGET(window)))
    return;
  if (value && G_VALUE_HOLDS(value, GDK_TYPE_FILE_LIST))
    ech_open_files(window, g_value_get_boxed(value));
  else if (value && g_value_get_string(value) && *g_value_get_string(value))
    ech_import_text(GTK_WINDOW(window), session, g_value_get_string(value));
  else
    ech_session_notify(session, _("There is nothing to paste. Copy some cells or a file first."));
}

void ech_open_clipboard(EchWindow *window) {
  GdkClipboard *clipboard = gtk_widget_get_clipboard(GTK_WIDGET(window));
  gboolean has_files =
      gdk_content_formats_contain_gtype(gdk_clipboard_get_formats(clipboard), GDK_TYPE_FILE_LIST);
  gdk_clipboard_read_value_async(clipboard, has_files ? GDK_TYPE_FILE_LIST : G_TYPE_STRING,
                                 G_PRIORITY_DEFAULT, NULL, on_clipboard_read, g_object_ref(window));
}

void ech_open_sample(EchWindow *window, const char *id) {
  const EchSample *sample = ech_sample_find(id);
  if (sample)
    start_opening(window, &(Opening){.sample = sample});
}

static void show_empty_map(EchWindow *window, gpointer data) {
  g_autoptr(EchProblem) problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  g_autoptr(EchProject) project = ech_project_new(problem);
  ech_session_replace(ech_window_get_session(window), project, NULL);
}

void ech_open_empty_map(EchWindow *window) {
  ech_after_saving_changes(window, show_empty_map, NULL, NULL);
}

void ech_open_chosen_country(EchWindow *window) {
  ech_start_from_country(GTK_WINDOW(window), ech_window_get_session(window));
}
