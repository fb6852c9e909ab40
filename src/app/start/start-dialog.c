#include "app/start/start-dialog.h"

#include "app/background.h"
#include "app/import/summary.h"
#include "app/resources.h"
#include "app/roads/travel.h"
#include "app/settings.h"
#include "app/start/start.h"
#include "io/table/geodata.h"
#include "wording/countries.h"

#include <glib/gi18n-lib.h>

/* One reading, shared with its thread. */
typedef struct {
  char *path;
  EchStartRequest request;
  EchProblem *problem;
  GCancellable *cancellable;
  EchStart *start;
} Job;

#define ECH_TYPE_START_DIALOG (ech_start_dialog_get_type())
G_DECLARE_FINAL_TYPE(EchStartDialog, ech_start_dialog, ECH, START_DIALOG, AdwWindow)

struct _EchStartDialog {
  AdwWindow parent_instance;
  EchSession *session;  /* NULL until the controls are set */
  char *path;           /* of an extract */
  GPtrArray *countries; /* as their menu lists them */
  Job *job;             /* the one under way, which the background work owns */
  EchStart *start;

  AdwWindowTitle *window_title;
  GtkWidget *import_button, *country_group, *extract_group, *total_row;
  GtkStack *pages;
  AdwStatusPage *message_page;
  EchImportSummary *summary;
  GtkDropDown *country_menu;
  AdwComboRow *people_row, *existing_row;
  GtkSpinButton *total;
  GtkSwitch *roads;
};

G_DEFINE_FINAL_TYPE(EchStartDialog, ech_start_dialog, ADW_TYPE_WINDOW)

static void run_job(gpointer data, GError **error) {
  Job *job = data;
  job->start = ech_start_read(&job->request, job->problem, &(EchMonitor){job->cancellable}, error);
}

static void free_job(gpointer data) {
  Job *job = data;
  g_free(job->path);
  ech_problem_unref(job->problem);
  g_object_unref(job->cancellable);
  g_clear_pointer(&job->start, ech_start_free);
  g_free(job);
}

static void stop_job(EchStartDialog *self) {
  if (self->job)
    g_cancellable_cancel(self->job->cancellable);
  self->job = NULL;
}

static void show_message(EchStartDialog *self, const char *title, const char *text) {
  g_autofree char *valid = g_utf8_make_valid(text, -1);
  g_autofree char *markup = g_markup_escape_text(valid, -1);
  adw_status_page_set_title(self->message_page, title);
  adw_status_page_set_description(self->message_page, markup);
  gtk_stack_set_visible_child_name(self->pages, "message");
}

/* The title bar already names the file. */
static const char *without_file(EchStartDialog *self, const char *message) {
  g_autofree char *name = g_filename_display_name(self->path ? self->path : "");
  if (!g_str_has_prefix(message, name))
    return message;
  message += strlen(name);
  return message + strspn(message, ",: ");
}

static void show_start(EchStartDialog *self) {
  const EchStart *start = self->start;
  const EchImport *shown = start->demand ? start->demand : start->sites;
  if (!shown) {
    show_message(self, _("No Places"),
                 _("No people or facilities will be taken from the extract."));
    return;
  }
  g_autoptr(GPtrArray) remarks = g_ptr_array_new();
  g_autofree char *count = NULL;
  if (start->demand && start->sites) {
    count = g_strdup_printf(_("Existing facilities found: %u."),
                            ech_places_get_count(ech_import_get_places(start->sites)));
    g_ptr_array_add(remarks, count);
    for (const char *const *note = ech_import_get_notes(start->sites); *note; note++)
      if (!g_strv_contains(ech_import_get_notes(shown), *note))
        g_ptr_array_add(remarks, (char *)*note);
  }
  g_ptr_array_extend(remarks, start->remarks, NULL, NULL);
  ech_import_summary_show(self->summary, shown, ech_import_get_places(shown), remarks);
  gtk_stack_set_visible_child_name(self->pages, "preview");
}

static void finish_job(gpointer owner, gpointer data, const GError *error) {
  EchStartDialog *self = owner;
  self->job = NULL;
  if (error) {
    show_message(self, _("Nothing to Import Yet"), without_file(self, error->message));
    return;
  }
  self->start = g_steal_pointer(&((Job *)data)->start);
  show_start(self);
  gtk_widget_set_sensitive(self->import_button, TRUE);
}

/* NULL until one is chosen, and for an extract. */
static const EchCountry *get_country(EchStartDialog *self) {
  guint index = gtk_drop_down_get_selected(self->country_menu) - 1;
  return self->countries && index < self->countries->len ? self->countries->pdata[index] : NULL;
}

static Job *new_job(EchStartDialog *self) {
  Job *job = g_new0(Job, 1);
  job->path = self->path ? g_strdup(self->path)
                         : g_strconcat(ECH_COUNTRY_PREFIX, get_country(self)->code, NULL);
  job->request = (EchStartRequest){
      .path = job->path,
      .people = adw_combo_row_get_selected(self->people_row),
      .total = gtk_spin_button_get_value(self->total),
      .existing = self->path ? adw_combo_row_get_selected(self->existing_row) : ECH_EXISTING_NONE,
      .uses_roads = self->path && gtk_switch_get_active(self->roads),
      .miles = ech_settings_use_miles(),
  };
  job->problem = ech_problem_ref(ech_session_get_problem(self->session));
  job->cancellable = g_cancellable_new();
  return job;
}

static void read_places(EchStartDialog *self) {
  static const EchBackgroundWork work = {run_job, finish_job, free_job};
  if (!self->session)
    return;
  stop_job(self);
  g_clear_pointer(&self->start, ech_start_free);
  gtk_widget_set_sensitive(self->import_button, FALSE);
  gtk_widget_set_sensitive(self->total_row,
                           adw_combo_row_get_selected(self->people_row) == ECH_PEOPLE_HOMES);
  if (!self->path && !get_country(self)) {
    show_message(self, _("Choose a Country"), _("Its towns are built in, and need no file."));
    return;
  }
  show_message(self, _("Reading…"), "");
  self->job = new_job(self);
  ech_background_run(&work, self, self->job->cancellable, self->job);
}

/* "malta-latest.osm.pbf" gives "Malta". */
static char *make_title(EchStartDialog *self) {
  if (!self->path)
    return g_strdup(ech_country_get_title(get_country(self)));
  g_autofree char *name = g_filename_display_basename(self->path);
  g_auto(GStrv) parts = g_regex_split_simple("(?<=.)(-latest|\\.osm|\\.pbf)", name, 0, 0);
  GString *title = g_string_new(g_utf8_next_char(g_strdelimit(parts[0], "_", ' ')));
  g_string_prepend_unichar(title, g_unichar_totitle(g_utf8_get_char(parts[0])));
  return g_string_free(title, FALSE);
}

/* The costs by road are found afterwards, and join this undo step. */
static void commit(EchStartDialog *self) {
  g_autoptr(EchProject) project = ech_session_edit(self->session);
  ech_project_set_problem(project, self->start->problem);
  if (ech_session_is_blank(self->session) || !*ech_project_get_title(project)) {
    g_autofree char *title = make_title(self);
    ech_project_set_title(project, title);
  }
  ech_session_commit(self->session, project,
                     self->start->demand ? _("Import Demand") : _("Import Sites"));
  if (!self->start->has_purpose)
    return;
  ech_session_set_asks_purpose(self->session, FALSE);
  if (self->start->demand && g_settings_get_boolean(ech_settings(), ECH_SETTING_SOLVE_AS_I_EDIT))
    ech_session_solve(self->session);
}

static void on_import(EchStartDialog *self) {
  if (self->start->demand || self->start->sites)
    commit(self);
  else if (gtk_switch_get_active(self->roads))
    ech_travel_open_roads(self->session, self->path);
  gtk_window_close(GTK_WINDOW(self));
}

static void dispose(GObject *object) {
  EchStartDialog *self = ECH_START_DIALOG(object);
  stop_job(self);
  g_clear_object(&self->session);
  g_clear_pointer(&self->path, g_free);
  g_clear_pointer(&self->countries, g_ptr_array_unref);
  g_clear_pointer(&self->start, ech_start_free);
  G_OBJECT_CLASS(ech_start_dialog_parent_class)->dispose(object);
}

static void ech_start_dialog_class_init(EchStartDialogClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = dispose;
  g_type_ensure(ECH_TYPE_IMPORT_SUMMARY);
  gtk_widget_class_set_template_from_resource(widget_class, ECH_UI_PATH "start-dialog.ui");
  gtk_widget_class_bind_template_child(widget_class, EchStartDialog, window_title);
  gtk_widget_class_bind_template_child(widget_class, EchStartDialog, import_button);
  gtk_widget_class_bind_template_child(widget_class, EchStartDialog, country_group);
  gtk_widget_class_bind_template_child(widget_class, EchStartDialog, extract_group);
  gtk_widget_class_bind_template_child(widget_class, EchStartDialog, total_row);
  gtk_widget_class_bind_template_child(widget_class, EchStartDialog, pages);
  gtk_widget_class_bind_template_child(widget_class, EchStartDialog, message_page);
  gtk_widget_class_bind_template_child(widget_class, EchStartDialog, summary);
  gtk_widget_class_bind_template_child(widget_class, EchStartDialog, country_menu);
  gtk_widget_class_bind_template_child(widget_class, EchStartDialog, people_row);
  gtk_widget_class_bind_template_child(widget_class, EchStartDialog, existing_row);
  gtk_widget_class_bind_template_child(widget_class, EchStartDialog, total);
  gtk_widget_class_bind_template_child(widget_class, EchStartDialog, roads);
  gtk_widget_class_bind_template_callback(widget_class, read_places);
  gtk_widget_class_bind_template_callback(widget_class, on_import);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void ech_start_dialog_init(EchStartDialog *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}

static void present(EchStartDialog *self, GtkWindow *parent, EchSession *session) {
  self->session = g_object_ref(session);
  gtk_widget_set_visible(self->path ? self->country_group : self->extract_group, FALSE);
  gtk_window_set_transient_for(GTK_WINDOW(self), parent);
  read_places(self);
  gtk_window_present(GTK_WINDOW(self));
}

void ech_start_from_extract(GtkWindow *parent, EchSession *session, const char *path,
                            gboolean wants_people) {
  EchStartDialog *self =
      g_object_new(ECH_TYPE_START_DIALOG, "title", _("Import from OpenStreetMap"), NULL);
  g_autofree char *name = g_filename_display_basename(path);
  self->path = g_strdup(path);
  adw_window_title_set_subtitle(self->window_title, name);
  if (!wants_people)
    adw_combo_row_set_selected(self->people_row, ECH_PEOPLE_NONE);
  gtk_switch_set_active(self->roads, !ech_problem_get_costs(ech_session_get_problem(session)));
  present(self, parent, session);
}

static int compare_titles(gconstpointer a, gconstpointer b) {
  return g_utf8_collate(ech_country_get_title(*(const EchCountry *const *)a),
                        ech_country_get_title(*(const EchCountry *const *)b));
}

void ech_start_from_country(GtkWindow *parent, EchSession *session) {
  EchStartDialog *self =
      g_object_new(ECH_TYPE_START_DIALOG, "title", _("Start from a Country"), NULL);
  guint count = 0;
  const EchCountry *countries = ech_countries_get_all(&count);
  self->countries = g_ptr_array_new();
  for (guint i = 0; i < count; i++)
    g_ptr_array_add(self->countries, (gpointer)&countries[i]);
  g_ptr_array_sort(self->countries, compare_titles);
  g_autoptr(GtkStringList) titles = gtk_string_list_new((const char *[]){_("Choose…"), NULL});
  for (guint i = 0; i < count; i++)
    gtk_string_list_append(titles, ech_country_get_title(self->countries->pdata[i]));
  gtk_drop_down_set_model(self->country_menu, G_LIST_MODEL(titles));
  present(self, parent, session);
  gtk_widget_grab_focus(GTK_WIDGET(self->country_menu));
}
