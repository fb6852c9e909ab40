#include "app/import/import-dialog.h"

#include "app/background.h"
#include "app/import/areas-bar.h"
#include "app/import/choices.h"
#include "app/import/summary.h"
#include "app/recent.h"
#include "app/resources.h"
#include "app/roads/place-sources.h"
#include "app/settings.h"
#include "base/files.h"
#include "edit/merge.h"
#include "io/table/join/pairing.h"
#include "model/kinds/kinds.h"
#include "model/space/outline.h"
#include "wording/describe.h"

#include <glib/gi18n-lib.h>

#define PROGRESS_INTERVAL_MS 100
#define PROGRESS_STEPS 1000
#define CRS_KEY "ech-given-crs"

/* One reading, shared with its thread. */
typedef struct {
  char *path, *name;
  GBytes *text; /* in place of a path */
  EchImportOptions *options;
  GCancellable *cancellable;
  gint progress;
  EchImport *import;

  /* In the first reading, a table and its boundaries may find each other. */
  GStrv paths;
  char *earlier;
  const char *table, *boundaries; /* among those; NULL without a pair */
} Job;

#define ECH_TYPE_IMPORT_DIALOG (ech_import_dialog_get_type())
G_DECLARE_FINAL_TYPE(EchImportDialog, ech_import_dialog, ECH, IMPORT_DIALOG, AdwWindow)

struct _EchImportDialog {
  AdwWindow parent_instance;
  EchSession *session;
  GStrv paths; /* this file, then those that wait; NULL for pasted cells */
  GBytes *text;
  char *name;
  EchTableKind preset;
  gboolean has_followed_project;

  Job *job; /* the one under way, which the background work owns */
  guint progress_timer;
  EchImport *import;

  AdwWindowTitle *window_title;
  GtkStack *pages;
  AdwStatusPage *failure_page;
  GtkWidget *import_button, *question_bar, *skip_button, *existing_button, *progress_bar;
  GtkLabel *question_label;
  EchImportSummary *summary;
  EchImportChoices *choices;
  EchImportAreas *areas;
};

G_DEFINE_FINAL_TYPE(EchImportDialog, ech_import_dialog, ADW_TYPE_WINDOW)

static void record_progress(double fraction, gpointer data) {
  g_atomic_int_set(&((Job *)data)->progress, (int)(fraction * PROGRESS_STEPS));
}

static void run_job(gpointer data, GError **error) {
  Job *job = data;
  EchMonitor monitor = {job->cancellable, record_progress, job};
  job->import = job->path
                    ? ech_import_preview(job->path, job->options, &monitor, error)
                    : ech_import_preview_bytes(job->text, job->name, job->options, &monitor, error);
  if (!job->import || !job->paths)
    return;
  EchPairing pair = ech_pairing_find(job->import, (const char *const *)job->paths, job->earlier,
                                     job->options, &monitor);
  if (!pair.import)
    return;
  ech_import_free(job->import);
  job->import = pair.import;
  job->table = pair.table;
  job->boundaries = pair.boundaries;
}

static void free_job(gpointer data) {
  Job *job = data;
  g_free(job->path);
  g_free(job->name);
  g_strfreev(job->paths);
  g_free(job->earlier);
  g_bytes_unref(job->text);
  ech_import_options_free(job->options);
  g_object_unref(job->cancellable);
  g_clear_pointer(&job->import, ech_import_free);
  g_free(job);
}

static gboolean show_progress(gpointer data) {
  EchImportDialog *self = data;
  int progress = g_atomic_int_get(&self->job->progress);
  gtk_widget_set_visible(self->progress_bar, TRUE);
  if (progress > 0)
    gtk_progress_bar_set_fraction(GTK_PROGRESS_BAR(self->progress_bar),
                                  (double)progress / PROGRESS_STEPS);
  else
    gtk_progress_bar_pulse(GTK_PROGRESS_BAR(self->progress_bar));
  return G_SOURCE_CONTINUE;
}

static void stop_job(EchImportDialog *self) {
  if (self->job)
    g_cancellable_cancel(self->job->cancellable);
  self->job = NULL;
  g_clear_handle_id(&self->progress_timer, g_source_remove);
}

/* The title bar already names the file. */
static const char *without_file(EchImportDialog *self, const char *message) {
  g_autofree char *name = g_filename_display_name(self->paths ? self->paths[0] : self->name);
  if (!g_str_has_prefix(message, name))
    return message;
  message += strlen(name);
  return message + strspn(message, ",: ");
}

static char *capitalise(const char *text) {
  g_autofree char *valid = g_utf8_make_valid(text, -1);
  if (!*valid)
    return g_steal_pointer(&valid);
  GString *capitalised = g_string_new(g_utf8_next_char(valid));
  g_string_prepend_unichar(capitalised, g_unichar_totitle(g_utf8_get_char(valid)));
  return g_string_free(capitalised, FALSE);
}

static char *as_sentence(EchImportDialog *self, const char *message) {
  return capitalise(without_file(self, message));
}

static void show_question(EchImportDialog *self, const char *message, gboolean can_skip) {
  g_autofree char *sentence = as_sentence(self, message ? message : "");
  gtk_label_set_text(self->question_label, sentence);
  gtk_widget_set_visible(self->question_bar, message != NULL);
  gtk_widget_set_visible(self->skip_button, can_skip);
  gtk_widget_hide(self->existing_button);
  gtk_widget_set_sensitive(self->import_button, !message && !self->job);
}

/* A register of today's facilities, taken for candidates, would give a plan that builds them again.
 */
static void ask_whether_sites_exist(EchImportDialog *self, const EchPlaces *sites) {
  if (!sites || ech_import_get_kind(self->import) != ECH_TABLE_SITES ||
      ech_import_get_column(self->import, ECH_FIELD_STATUS) >= 0 ||
      !ech_problem_has_reach(ech_session_get_problem(self->session)))
    return;
  for (guint i = 0; i < ech_places_get_count(sites); i++)
    if (ech_places_get(sites, i)->status != ECH_SITE_CANDIDATE ||
        ech_places_get(sites, i)->fixed_cost > 0)
      return;
  gtk_label_set_text(
      self->question_label,
      _("These sites are taken as places to build. Are they today’s facilities instead?"));
  gtk_widget_show(self->existing_button);
  gtk_widget_show(self->question_bar);
}

static void on_existing(EchImportDialog *self) {
  gtk_window_set_focus(GTK_WINDOW(self), NULL);
  ech_import_choices_mark_existing(self->choices);
}

static void show_import(EchImportDialog *self) {
  const EchProblem *problem = ech_session_get_problem(self->session);
  ech_import_choices_show(self->choices, self->import, problem);
  ech_import_areas_show(self->areas, self->session, self->import,
                        self->paths ? self->paths[0] : NULL);
  const char *message = NULL;
  EchImportQuestion question = ech_import_get_question(self->import, &message);
  if (!message)
    message = ech_import_find_conflict(self->import, problem);
  g_autoptr(GPtrArray) remarks = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(EchPlaces) places = ech_import_choices_dup_places(self->choices, self->import);
  if (!message)
    ech_problem_unref(ech_import_merge(self->import, places, problem,
                                       ech_import_choices_get_add(self->choices),
                                       ech_settings_use_miles(), remarks));
  ech_import_summary_show(self->summary, self->import, places, remarks);
  show_question(self, message, question == ECH_ASK_BAD_ROWS);
  if (!message)
    ask_whether_sites_exist(self, places);
}

/* Puts a table first. `joined` need no longer wait for its turn, and may be NULL. */
static void turn_to_table(EchImportDialog *self, const char *table, const char *joined) {
  g_autoptr(GStrvBuilder) paths = g_strv_builder_new();
  g_strv_builder_add(paths, table);
  for (GStrv path = self->paths + 1; *path; path++)
    if (!g_str_equal(*path, table) && g_strcmp0(*path, joined) != 0)
      g_strv_builder_add(paths, *path);
  g_strfreev(self->paths);
  self->paths = g_strv_builder_end(paths);
  g_free(self->name);
  self->name = g_filename_display_basename(self->paths[0]);
  adw_window_title_set_subtitle(self->window_title, self->name);
}

/* Bare positions would replace the people with places of no weight, which nobody wants. */
static gboolean are_likely_sites(const EchImport *import, const EchProblem *problem) {
  const EchPlaces *places = ech_import_get_places(import);
  return ech_import_get_kind(import) == ECH_TABLE_DEMAND && ech_places_get_count(places) > 0 &&
         ech_import_get_column(import, ECH_FIELD_WEIGHT) < 0 &&
         ech_places_total_weight(places) == ech_places_get_count(places) &&
         !ech_places_get_outline(places, 0, ECH_OUTLINE_OWN) && !ech_counts_places(problem);
}

static void read_table(EchImportDialog *self);

/* Reads the table again where the project's earlier tables tell more than it does itself. */
static gboolean follow_project(EchImportDialog *self, const EchImport *import) {
  const EchProblem *problem = ech_session_get_problem(self->session);
  const EchPlaces *places = ech_import_get_places(import);
  if (self->has_followed_project || !places ||
      ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_DEMAND)) == 0)
    return FALSE;
  self->has_followed_project = TRUE;
  gboolean are_sites = self->preset == ECH_TABLE_UNKNOWN && are_likely_sites(import, problem);
  if (are_sites)
    ech_import_options_set_kind(ech_import_choices_get_options(self->choices), ECH_TABLE_SITES);
  const char *crs = g_object_get_data(G_OBJECT(self->session), CRS_KEY);
  if (crs && ech_places_get_space(places) == ECH_SPACE_PLANE &&
      ech_problem_get_space(problem) == ECH_SPACE_GLOBE)
    ech_import_choices_set_crs(self->choices, crs);
  else if (are_sites)
    read_table(self);
  return self->job != NULL;
}

static void finish_job(gpointer owner, gpointer data, const GError *error) {
  EchImportDialog *self = owner;
  Job *job = data;
  self->job = NULL;
  stop_job(self);
  gtk_widget_set_visible(self->progress_bar, FALSE);
  gboolean is_first = !self->import;
  if (is_first && !error && !job->table && follow_project(self, job->import))
    return;
  if (error && is_first) {
    g_autofree char *sentence = as_sentence(self, error->message);
    g_autofree char *markup = g_markup_escape_text(sentence, -1);
    adw_status_page_set_description(self->failure_page, markup);
    gtk_stack_set_visible_child_name(self->pages, "failure");
  } else if (error) {
    show_question(self, error->message, FALSE);
  } else {
    g_clear_pointer(&self->import, ech_import_free);
    self->import = g_steal_pointer(&job->import);
    if (job->table) {
      turn_to_table(self, job->table,
                    ech_import_lacks_positions(self->import) ? NULL : job->boundaries);
      ech_import_areas_set_boundaries(self->areas, job->boundaries);
    }
    show_import(self);
    gtk_stack_set_visible_child_name(self->pages, "preview");
    /* From here on, only the user changes what the table is used as. */
    if (ech_import_get_question(self->import, NULL) != ECH_ASK_COLUMNS)
      ech_import_options_set_kind(ech_import_choices_get_options(self->choices),
                                  ech_import_get_kind(self->import));
    GtkWidget *other_use = ech_import_areas_get_likely_use(self->areas);
    (other_use ? gtk_widget_remove_css_class : gtk_widget_add_css_class)(self->import_button,
                                                                         "suggested-action");
    if (is_first)
      gtk_widget_grab_focus(other_use ? other_use : self->import_button);
  }
}

static void read_table(EchImportDialog *self) {
  static const EchBackgroundWork work = {run_job, finish_job, free_job};
  stop_job(self);
  ech_import_areas_apply(self->areas, ech_import_choices_get_options(self->choices));
  self->job = g_new0(Job, 1);
  *self->job = (Job){
      .path = self->paths ? g_strdup(self->paths[0]) : NULL,
      .name = g_strdup(self->name),
      .text = self->text ? g_bytes_ref(self->text) : NULL,
      .options = ech_import_options_copy(ech_import_choices_get_options(self->choices)),
      .cancellable = g_cancellable_new(),
      .paths = self->import ? NULL : g_strdupv(self->paths),
      .earlier = g_strdup(ech_session_get_boundaries(self->session)),
  };
  ech_import_options_set_workforce(
      self->job->options, ech_problem_get_workforce(ech_session_get_problem(self->session)));
  gtk_widget_set_sensitive(self->import_button, FALSE);
  self->progress_timer = g_timeout_add(PROGRESS_INTERVAL_MS, show_progress, self);
  ech_background_run(&work, self, self->job->cancellable, self->job);
}

/* What was chosen for the polygons does not hold for the table. */
static void on_table_chosen(EchImportDialog *self, const char *path) {
  EchImportOptions *options = ech_import_choices_get_options(self->choices);
  for (EchField field = 0; field < ECH_N_FIELDS; field++)
    ech_import_options_set_column(options, field, NULL);
  ech_import_options_set_sheet(options, NULL);
  ech_import_options_set_encoding(options, NULL);
  ech_import_options_remove_filter(options, -1);
  ech_import_options_set_kind(options, self->preset);
  turn_to_table(self, path, NULL);
  read_table(self);
}

/* A reading under way will show the new mode when it ends. */
static void on_mode_changed(EchImportDialog *self) {
  if (!self->job && gtk_widget_get_sensitive(self->import_button))
    show_import(self);
}

static void on_skip(EchImportDialog *self) {
  ech_import_options_set_skip_bad_rows(ech_import_choices_get_options(self->choices), TRUE);
  read_table(self);
}

/* The chosen zone, or else the file's name: "north_towns.csv" gives "North towns". */
static char *make_title(EchImportDialog *self) {
  const char *zone = ech_import_choices_get_zone(self->choices);
  g_autofree char *name = ech_dup_file_title(self->paths[0]);
  return capitalise(zone ? zone : g_strdelimit(name, "_", ' '));
}

static void on_import(EchImportDialog *self) {
  const char *const labels[] = {_("Import Demand"), _("Import Sites"), _("Import Jobs"),
                                _("Import Staff")};
  g_autoptr(EchProject) project = ech_session_edit(self->session);
  g_autoptr(GPtrArray) remarks = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(EchPlaces) places = ech_import_choices_dup_places(self->choices, self->import);
  g_autoptr(EchProblem) problem = ech_import_merge(
      self->import, places, ech_project_get_problem(project),
      ech_import_choices_get_add(self->choices), ech_settings_use_miles(), remarks);
  ech_project_set_problem(project, problem);
  if (self->paths && (ech_session_is_blank(self->session) || !*ech_project_get_title(project))) {
    g_autofree char *title = make_title(self);
    ech_project_set_title(project, title);
  }
  ech_import_areas_apply(self->areas, ech_import_choices_get_options(self->choices));
  ech_import_areas_remember(self->areas);
  if (ech_import_get_kind(self->import) == ECH_TABLE_DEMAND)
    g_object_set_data_full(G_OBJECT(self->session), CRS_KEY,
                           g_strdup(ech_import_choices_get_crs(self->choices)), g_free);
  if (self->paths)
    ech_place_sources_remember(self->session, self->paths[0],
                               ech_import_choices_get_options(self->choices), self->import);
  ech_session_commit(self->session, project, labels[ech_import_get_kind(self->import)]);
  gtk_window_close(GTK_WINDOW(self));
}

static gboolean close_request(GtkWindow *window) {
  EchImportDialog *self = ECH_IMPORT_DIALOG(window);
  stop_job(self);
  if (self->paths)
    ech_import_files_as(gtk_window_get_transient_for(window), self->session,
                        (const char *const *)self->paths + 1, self->preset);
  return GTK_WINDOW_CLASS(ech_import_dialog_parent_class)->close_request(window);
}

static void dispose(GObject *object) {
  EchImportDialog *self = ECH_IMPORT_DIALOG(object);
  stop_job(self);
  g_clear_object(&self->session);
  g_clear_pointer(&self->paths, g_strfreev);
  g_clear_pointer(&self->text, g_bytes_unref);
  g_clear_pointer(&self->name, g_free);
  g_clear_pointer(&self->import, ech_import_free);
  G_OBJECT_CLASS(ech_import_dialog_parent_class)->dispose(object);
}

static void ech_import_dialog_class_init(EchImportDialogClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = dispose;
  GTK_WINDOW_CLASS(class)->close_request = close_request;
  g_type_ensure(ECH_TYPE_IMPORT_AREAS);
  g_type_ensure(ECH_TYPE_IMPORT_CHOICES);
  g_type_ensure(ECH_TYPE_IMPORT_SUMMARY);
  gtk_widget_class_set_template_from_resource(widget_class, ECH_UI_PATH "import-dialog.ui");
  gtk_widget_class_bind_template_child(widget_class, EchImportDialog, window_title);
  gtk_widget_class_bind_template_child(widget_class, EchImportDialog, pages);
  gtk_widget_class_bind_template_child(widget_class, EchImportDialog, failure_page);
  gtk_widget_class_bind_template_child(widget_class, EchImportDialog, import_button);
  gtk_widget_class_bind_template_child(widget_class, EchImportDialog, question_bar);
  gtk_widget_class_bind_template_child(widget_class, EchImportDialog, question_label);
  gtk_widget_class_bind_template_child(widget_class, EchImportDialog, skip_button);
  gtk_widget_class_bind_template_child(widget_class, EchImportDialog, existing_button);
  gtk_widget_class_bind_template_callback(widget_class, on_existing);
  gtk_widget_class_bind_template_child(widget_class, EchImportDialog, progress_bar);
  gtk_widget_class_bind_template_child(widget_class, EchImportDialog, summary);
  gtk_widget_class_bind_template_child(widget_class, EchImportDialog, choices);
  gtk_widget_class_bind_template_child(widget_class, EchImportDialog, areas);
  gtk_widget_class_bind_template_callback(widget_class, read_table);
  gtk_widget_class_bind_template_callback(widget_class, on_table_chosen);
  gtk_widget_class_bind_template_callback(widget_class, on_mode_changed);
  gtk_widget_class_bind_template_callback(widget_class, on_skip);
  gtk_widget_class_bind_template_callback(widget_class, on_import);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

/* A Shapefile is dropped with its companions, and is read once. */
static gboolean is_companion(const char *path) {
  g_autoptr(GRegex) regex = g_regex_new("\\.(dbf|shx|prj|cpg|qix|qmd|sbn|sbx|shp\\.xml)$",
                                        G_REGEX_CASELESS | G_REGEX_RAW, 0, NULL);
  return g_regex_match(regex, path, 0, NULL);
}

static GStrv drop_companions(const char *const *paths) {
  gboolean has_shapefile = FALSE;
  for (guint i = 0; paths[i]; i++)
    has_shapefile |= ech_has_extension(paths[i], ".shp");
  g_autoptr(GStrvBuilder) kept = g_strv_builder_new();
  for (guint i = 0; paths[i]; i++)
    if (!has_shapefile || !is_companion(paths[i]))
      g_strv_builder_add(kept, paths[i]);
  return g_strv_builder_end(kept);
}

static gboolean on_drop(EchImportDialog *self, const GValue *value) {
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  for (const GSList *link = g_value_get_boxed(value); link; link = link->next)
    if (g_file_peek_path(link->data))
      g_strv_builder_add(builder, g_file_peek_path(link->data));
  g_auto(GStrv) dropped = g_strv_builder_end(builder);
  g_auto(GStrv) paths = drop_companions((const char *const *)dropped);
  return paths[0] && ech_import_areas_offer(self->areas, paths[0]);
}

static void ech_import_dialog_init(EchImportDialog *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  GtkDropTarget *target = gtk_drop_target_new(GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);
  g_signal_connect_swapped(target, "drop", G_CALLBACK(on_drop), self);
  gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(target));
}

static EchImportDialog *new_dialog(GtkWindow *parent, EchSession *session, EchTableKind kind) {
  EchImportDialog *self = g_object_new(ECH_TYPE_IMPORT_DIALOG, "transient-for", parent, NULL);
  self->session = g_object_ref(session);
  self->preset = kind;
  ech_import_options_set_kind(ech_import_choices_get_options(self->choices), kind);
  return self;
}

static void start(EchImportDialog *self) {
  adw_window_title_set_subtitle(self->window_title, self->name);
  read_table(self);
  gtk_window_present(GTK_WINDOW(self));
}

void ech_import_files_as(GtkWindow *parent, EchSession *session, const char *const *paths,
                         EchTableKind kind) {
  if (!paths[0])
    return;
  EchImportDialog *self = new_dialog(parent, session, kind);
  self->paths = drop_companions(paths);
  self->name = g_filename_display_basename(self->paths[0]);
  start(self);
}

void ech_import_files(GtkWindow *parent, EchSession *session, const char *const *paths) {
  ech_import_files_as(parent, session, paths, ECH_TABLE_UNKNOWN);
}

void ech_import_text(GtkWindow *parent, EchSession *session, const char *text) {
  EchImportDialog *self = new_dialog(parent, session, ECH_TABLE_UNKNOWN);
  self->text = g_bytes_new(text, strlen(text) + 1);
  self->name = g_strdup(_("Pasted cells"));
  start(self);
}
