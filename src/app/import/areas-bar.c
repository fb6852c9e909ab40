#include "app/import/areas-bar.h"

#include "app/background.h"
#include "app/file-chooser.h"
#include "app/map/regions.h"
#include "app/resources.h"
#include "app/widgets/widgets.h"
#include "io/table/join/boundaries.h"
#include "io/table/join/pairing.h"

#include <glib/gi18n-lib.h>

#define BOUNDARIES_KEY "ech-boundaries"

struct _EchImportAreas {
  GtkBox parent_instance;
  EchSession *session;
  char *path, *boundaries;
  gboolean joins_towns, holds_polygons;
  GCancellable *reading; /* of polygons for another use */

  GtkLabel *offer_label;
  GtkWidget *keys_entry, *boundaries_button, *towns_button, *table_button, *zones_button,
      *area_button;
};

G_DEFINE_FINAL_TYPE(EchImportAreas, ech_import_areas, GTK_TYPE_BOX)

static guint changed_signal, table_chosen_signal;

static char *describe_offer(EchImportAreas *self, gboolean has_demand) {
  if (self->holds_polygons)
    return g_strdup(has_demand
                        ? _("These polygons can take their people from a table, or divide or "
                            "limit the project’s demand.")
                        : _("These polygons can take their people from a table."));
  if (self->joins_towns)
    return g_strdup(_("The positions are those of the built-in towns."));
  if (!self->boundaries)
    return g_strdup(_("Drop a file of boundaries here, such as a Shapefile or GeoJSON."));
  g_autofree char *name = g_filename_display_basename(self->boundaries);
  return g_strdup_printf(_("The areas are those of %s."), name);
}

void ech_import_areas_show(EchImportAreas *self, EchSession *session, const EchImport *import,
                           const char *path) {
  g_set_object(&self->session, session);
  g_free(self->path);
  self->path = g_strdup(path);
  self->holds_polygons = path && ech_import_holds_polygons(import);
  gboolean lacks_positions = ech_import_lacks_positions(import);
  gboolean joins = lacks_positions || self->boundaries || self->joins_towns;
  const EchProblem *problem = ech_session_get_problem(session);
  gboolean has_demand = ech_problem_get_space(problem) != ECH_SPACE_NONE &&
                        ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_DEMAND)) > 0;
  g_autofree char *offer = describe_offer(self, has_demand);
  gtk_label_set_text(self->offer_label, offer);
  ech_show_controls(self->keys_entry, self->boundaries != NULL);
  ech_show_controls(self->boundaries_button, joins);
  ech_show_controls(self->towns_button, lacks_positions && !self->joins_towns);
  ech_show_controls(self->table_button, self->holds_polygons);
  ech_show_controls(self->zones_button, self->holds_polygons && has_demand);
  gboolean are_zones = self->holds_polygons && has_demand &&
                       ech_import_get_kind(import) == ECH_TABLE_DEMAND &&
                       ech_import_get_column(import, ECH_FIELD_WEIGHT) < 0;
  (are_zones ? gtk_widget_add_css_class : gtk_widget_remove_css_class)(self->zones_button,
                                                                       "suggested-action");
  ech_show_controls(self->area_button, self->holds_polygons && has_demand);
  ech_show_controls(self, joins || self->holds_polygons);
}

GtkWidget *ech_import_areas_get_likely_use(EchImportAreas *self) {
  return gtk_widget_has_css_class(self->zones_button, "suggested-action") ? self->zones_button
                                                                          : NULL;
}

void ech_import_areas_apply(EchImportAreas *self, EchImportOptions *options) {
  ech_import_options_set_join(options, self->boundaries);
  ech_import_options_set_join_towns(options, self->joins_towns);
  ech_import_options_set_keys(options, gtk_editable_get_text(GTK_EDITABLE(self->keys_entry)));
}

void ech_import_areas_set_boundaries(EchImportAreas *self, const char *path) {
  g_free(self->boundaries);
  self->boundaries = g_strdup(path);
  self->joins_towns = FALSE;
  gtk_editable_set_text(GTK_EDITABLE(self->keys_entry), "");
}

gboolean ech_import_areas_offer(EchImportAreas *self, const char *path) {
  if (!gtk_widget_get_visible(GTK_WIDGET(self)))
    return FALSE;
  ech_import_areas_set_boundaries(self, self->holds_polygons ? self->path : path);
  if (self->holds_polygons)
    g_signal_emit(self, table_chosen_signal, 0, path);
  else
    g_signal_emit(self, changed_signal, 0);
  return TRUE;
}

void ech_import_areas_remember(EchImportAreas *self) {
  const char *path = self->holds_polygons ? self->path : self->boundaries;
  if (path)
    g_object_set_data_full(G_OBJECT(self->session), BOUNDARIES_KEY, g_strdup(path), g_free);
}

const char *ech_session_get_boundaries(EchSession *session) {
  return g_object_get_data(G_OBJECT(session), BOUNDARIES_KEY);
}

static void on_partner_chosen(gpointer self, const char *path) {
  if (path)
    ech_import_areas_offer(self, path);
}

static void choose_partner(EchImportAreas *self) {
  EchFileRequest request = {_("Choose Boundaries"), NULL, _("Map layers"),
                            "shp zip gpkg geojson json topojson kml kmz fgb csv gz", self->path};
  if (self->holds_polygons)
    request = (EchFileRequest){_("Join a Table"), NULL, _("Tables"),
                               "csv tsv txt xlsx xls ods dbf json zip", self->path};
  ech_choose_file(self, &request, on_partner_chosen);
}

static void on_keys(EchImportAreas *self) { g_signal_emit(self, changed_signal, 0); }

static void on_towns(EchImportAreas *self) {
  ech_import_areas_set_boundaries(self, NULL);
  self->joins_towns = TRUE;
  g_signal_emit(self, changed_signal, 0);
}

/* The preview's outlines are simplified, so the file is read again for its exact borders. */
typedef struct {
  char *path;
  EchRegionUse use;
  gboolean on_plane;
  GCancellable *cancellable;
  EchPlaces *polygons;
} Job;

static void read_polygons(gpointer data, GError **error) {
  Job *job = data;
  job->polygons = ech_read_polygons(job->path, job->on_plane ? "plane" : NULL,
                                    &(EchMonitor){job->cancellable}, error);
}

static void use_polygons(gpointer owner, gpointer data, const GError *error) {
  EchImportAreas *self = owner;
  const Job *job = data;
  g_autoptr(GError) failure = NULL;
  g_clear_object(&self->reading);
  if (!error && ech_command_use_polygons(self->session, job->use, job->polygons, &failure))
    gtk_widget_activate_action(GTK_WIDGET(self), "window.close", NULL);
  else
    gtk_label_set_text(self->offer_label, (error ? error : failure)->message);
}

static void free_job(gpointer data) {
  Job *job = data;
  g_free(job->path);
  g_object_unref(job->cancellable);
  g_clear_pointer(&job->polygons, ech_places_unref);
  g_free(job);
}

static void start_reading(EchImportAreas *self, EchRegionUse use) {
  static const EchBackgroundWork work = {read_polygons, use_polygons, free_job};
  if (self->reading)
    return;
  self->reading = g_cancellable_new();
  Job *job = g_new(Job, 1);
  *job = (Job){g_strdup(self->path), use,
               ech_problem_get_space(ech_session_get_problem(self->session)) == ECH_SPACE_PLANE,
               g_object_ref(self->reading)};
  gtk_label_set_text(self->offer_label, _("Reading…"));
  ech_background_run(&work, self, self->reading, job);
}

static void on_zones(EchImportAreas *self) { start_reading(self, ECH_USE_AS_ZONES); }

static void on_area(EchImportAreas *self) { start_reading(self, ECH_USE_AS_STUDY_AREA); }

static void stop_reading(EchImportAreas *self) {
  g_cancellable_cancel(self->reading);
  g_clear_object(&self->reading);
}

static void finalize(GObject *object) {
  EchImportAreas *self = ECH_IMPORT_AREAS(object);
  stop_reading(self);
  g_clear_object(&self->session);
  g_free(self->path);
  g_free(self->boundaries);
  G_OBJECT_CLASS(ech_import_areas_parent_class)->finalize(object);
}

static void ech_import_areas_class_init(EchImportAreasClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->finalize = finalize;
  changed_signal = g_signal_new("changed", ECH_TYPE_IMPORT_AREAS, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                NULL, G_TYPE_NONE, 0);
  table_chosen_signal = g_signal_new("table-chosen", ECH_TYPE_IMPORT_AREAS, G_SIGNAL_RUN_LAST, 0,
                                     NULL, NULL, NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
  gtk_widget_class_set_template_from_resource(widget_class, ECH_UI_PATH "import-areas.ui");
  gtk_widget_class_bind_template_child(widget_class, EchImportAreas, offer_label);
  gtk_widget_class_bind_template_child(widget_class, EchImportAreas, keys_entry);
  gtk_widget_class_bind_template_child(widget_class, EchImportAreas, boundaries_button);
  gtk_widget_class_bind_template_child(widget_class, EchImportAreas, towns_button);
  gtk_widget_class_bind_template_child(widget_class, EchImportAreas, table_button);
  gtk_widget_class_bind_template_child(widget_class, EchImportAreas, zones_button);
  gtk_widget_class_bind_template_child(widget_class, EchImportAreas, area_button);
  gtk_widget_class_bind_template_callback(widget_class, on_keys);
  gtk_widget_class_bind_template_callback(widget_class, choose_partner);
  gtk_widget_class_bind_template_callback(widget_class, on_towns);
  gtk_widget_class_bind_template_callback(widget_class, on_zones);
  gtk_widget_class_bind_template_callback(widget_class, on_area);
}

static void ech_import_areas_init(EchImportAreas *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  g_signal_connect(self, "unmap", G_CALLBACK(stop_reading), NULL);
}
