#include "app/file-chooser.h"
#include "app/resources.h"
#include "app/roads/cost-updater.h"
#include "app/roads/land-files.h"
#include "app/roads/land-rows.h"
#include "app/roads/matrix-dialog.h"
#include "app/roads/travel.h"
#include "app/widgets/widgets.h"
#include "edit/cost-notes.h"
#include "io/matrix/matrix.h"
#include "io/roads/overland.h"
#include "model/kinds/kinds.h"
#include "wording/describe.h"

#include <adwaita.h>
#include <echelon/roads.h>
#include <glib/gi18n-lib.h>

/* Work that ends sooner than this shows no progress. */
#define PROGRESS_INTERVAL_MS 150
#define TOP_SPEED 200

/* The order of the choices in the template. */
typedef enum { MEASURE_LINES, MEASURE_ROADS, MEASURE_TABLE, MEASURE_LAND } Measure;
enum { CHOICE_MINUTES, CHOICE_KM };

#define ECH_TYPE_TRAVEL_GROUP (ech_travel_group_get_type())
G_DECLARE_FINAL_TYPE(EchTravelGroup, ech_travel_group, ECH, TRAVEL_GROUP, AdwPreferencesGroup)

struct _EchTravelGroup {
  AdwPreferencesGroup parent_instance;
  EchSession *session;
  EchCostUpdater *updater;
  gboolean showing; /* controls are being set, and not used */
  guint progress_timer;

  AdwComboRow *measure_row, *mode_row, *unit_row, *direction_row;
  GtkWidget *turn_out_row;
  GtkSpinButton *turn_out, *ferry_wait;
  AdwActionRow *file_row, *far_row, *elevation_row;
  AdwExpanderRow *speeds_row, *land_speeds_row;
  GtkWidget *level_button;
  GtkWidget *columns_button, *progress_row, *warning_row, *mend_button;
  GtkLabel *progress_label, *warning_label;
  GtkProgressBar *progress_bar;
  GtkSpinButton *speeds[ECH_N_ROAD_CLASSES];
};

G_DEFINE_FINAL_TYPE(EchTravelGroup, ech_travel_group, ADW_TYPE_PREFERENCES_GROUP)

static Measure get_measure(EchTravelGroup *self) {
  const EchCostOrigin *origin = ech_cost_updater_get_origin(self->updater);
  if (!origin)
    return MEASURE_LINES;
  if (origin->source == ECH_COSTS_LAND)
    return MEASURE_LAND;
  return origin->source == ECH_COSTS_ROADS ? MEASURE_ROADS : MEASURE_TABLE;
}

static gboolean is_searched(Measure measure) {
  return measure == MEASURE_ROADS || measure == MEASURE_LAND;
}

static GtkWindow *get_window(EchTravelGroup *self) {
  return GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(self)));
}

static gboolean has_file(const EchCostOrigin *origin) {
  return origin && origin->path && g_file_test(origin->path, G_FILE_TEST_IS_REGULAR);
}

/* Whether new costs can be found for the origin. */
static gboolean has_roads(EchTravelGroup *self, const EchCostOrigin *origin) {
  EchRoads *roads = ech_session_get_roads(self->session);
  return (roads && g_strcmp0(ech_roads_get_path(roads), origin->path) == 0) || has_file(origin);
}

static gboolean show_progress(gpointer data) {
  EchTravelGroup *self = data;
  double fraction = 0;
  gtk_label_set_text(self->progress_label, ech_cost_updater_get_activity(self->updater, &fraction));
  gtk_progress_bar_set_fraction(self->progress_bar, fraction);
  gtk_widget_show(self->progress_row);
  return G_SOURCE_CONTINUE;
}

static void follow_progress(EchTravelGroup *self) {
  double fraction;
  if (!ech_cost_updater_get_activity(self->updater, &fraction)) {
    g_clear_handle_id(&self->progress_timer, g_source_remove);
    gtk_widget_hide(self->progress_row);
  } else if (!self->progress_timer) {
    self->progress_timer = g_timeout_add(PROGRESS_INTERVAL_MS, show_progress, self);
  }
}

static void show_file(EchTravelGroup *self, const EchCostOrigin *origin, Measure measure) {
  gboolean missing = is_searched(measure) && !has_roads(self, origin);
  gtk_widget_set_visible(GTK_WIDGET(self->file_row), origin && origin->path);
  gtk_widget_set_visible(self->columns_button, origin && origin->source == ECH_COSTS_MATRIX &&
                                                   has_file(origin) &&
                                                   !ech_matrix_is_json(origin->path));
  if (!origin || !origin->path)
    return;
  g_autofree char *name = g_filename_display_basename(origin->path);
  g_autofree char *markup = g_markup_escape_text(name, -1);
  adw_preferences_row_set_title(ADW_PREFERENCES_ROW(self->file_row), markup);
  adw_action_row_set_subtitle(self->file_row, missing ? _("Not found; using the saved costs") : "");
}

/* Setting the same value would still undo what is being typed. */
static void show_value(GtkSpinButton *spin, double value) {
  if (gtk_spin_button_get_value(spin) != value)
    gtk_spin_button_set_value(spin, value);
}

static void show_land(EchTravelGroup *self, const EchCostOrigin *origin, const EchLand *land) {
  adw_combo_row_set_selected(self->direction_row, origin->direction);
  g_autofree char *name = land->elevation ? g_filename_display_basename(land->elevation)
                                          : g_strdup(_("None: the land is level"));
  g_autofree char *markup = g_markup_escape_text(name, -1);
  adw_action_row_set_subtitle(self->elevation_row, markup);
  ech_show_controls(self->level_button, land->elevation != NULL);
}

static void show_road_settings(EchTravelGroup *self, const EchCostOrigin *origin, Measure measure) {
  gboolean by_road = measure == MEASURE_ROADS,
           is_timed = by_road && origin->unit == ECH_UNIT_MINUTES;
  EchTraveller traveller = ech_cost_updater_get_traveller(self->updater);
  const EchLand *land = ech_cost_updater_get_land(self->updater);
  const struct {
    gpointer row;
    gboolean applies;
  } rows[] = {
      {self->mode_row, by_road},
      {self->unit_row, by_road},
      {self->direction_row, is_searched(measure)},
      {self->elevation_row, land && land->is_cover},
      {self->land_speeds_row, land && land->is_cover},
      {self->turn_out_row,
       is_timed && (traveller.mode == ECH_MODE_EMERGENCY || traveller.turn_out > 0)},
      {self->speeds_row, is_timed},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(rows); i++) {
    gtk_widget_set_visible(rows[i].row, rows[i].applies);
    gtk_widget_set_sensitive(rows[i].row, is_searched(measure) && has_roads(self, origin));
  }
  ech_land_rows_show(self->land_speeds_row, self->updater);
  if (land)
    show_land(self, origin, land);
  if (!by_road)
    return;
  adw_combo_row_set_selected(self->mode_row, traveller.mode);
  adw_combo_row_set_selected(self->unit_row,
                             origin->unit == ECH_UNIT_KM ? CHOICE_KM : CHOICE_MINUTES);
  adw_combo_row_set_selected(self->direction_row, origin->direction);
  show_value(self->turn_out, traveller.turn_out);
  show_value(self->ferry_wait, traveller.ferry_wait);
  for (int i = 0; i < ECH_N_ROAD_CLASSES; i++)
    show_value(self->speeds[i], origin->speeds[i]);
}

static guint count_roles(const EchProblem *problem) {
  return 1 + ech_problem_has_own_sites(problem);
}

static void show_far(EchTravelGroup *self, Measure measure) {
  guint count = 0;
  for (EchRole role = 0; role < count_roles(ech_session_get_problem(self->session)); role++) {
    const GArray *far = ech_cost_updater_get_far(self->updater, role);
    /* The last count stands until the next is known, so the panel does not jump in a drag. */
    if (!far && is_searched(measure) && ech_session_get_roads(self->session))
      return;
    count += far ? far->len : 0;
  }
  g_autofree char *distance = ech_format_distance(ECH_FAR_FROM_ROAD_KM, ECH_UNIT_KM, FALSE);
  g_autofree char *title =
      measure == MEASURE_LAND
          ? g_strdup_printf(_("On a barrier or off the raster: %u"), count)
          : g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%u place is over %s from a road",
                                        "%u places are over %s from a road", count),
                            count, distance);
  adw_preferences_row_set_title(ADW_PREFERENCES_ROW(self->far_row), title);
  gtk_widget_set_visible(GTK_WIDGET(self->far_row), is_searched(measure) && count > 0);
}

/* A user's table cannot follow an edit. */
static char *describe_edits_since_matrix(const EchProblem *problem) {
  const EchCostTable *table = ech_problem_get_costs(problem);
  guint count = 0;
  for (EchRole role = 0; table && role < count_roles(problem); role++) {
    const EchPlaces *places = ech_problem_get_places(problem, role);
    const EchPlaces *known = ech_cost_table_get_places(table, role);
    for (guint i = 0; places != known && i < ech_places_get_count(places); i++) {
      const EchPlace *place = ech_places_get(places, i);
      int index = ech_places_find(known, place->id);
      count += index < 0 || (ech_places_get_space(known) != ECH_SPACE_NONE &&
                             (ech_places_get(known, index)->at.x != place->at.x ||
                              ech_places_get(known, index)->at.y != place->at.y));
    }
  }
  if (count == 0)
    return NULL;
  return g_strdup_printf(
      g_dngettext(GETTEXT_PACKAGE,
                  "%u place has changed since the table was read. A new place is out of reach, "
                  "and a moved one keeps its costs.",
                  "%u places have changed since the table was read. A new place is out of reach, "
                  "and a moved one keeps its costs.",
                  count),
      count);
}

static void show_warning(EchTravelGroup *self) {
  if (ech_session_is_previewing(self->session))
    return;
  const char *trouble = ech_cost_updater_get_trouble(self->updater);
  const EchCostTable *table = ech_problem_get_costs(ech_session_get_problem(self->session));
  g_autofree char *edits = table && !ech_costs_are_searched(ech_cost_table_get_origin(table))
                               ? describe_edits_since_matrix(ech_session_get_problem(self->session))
                               : NULL;
  /* The doubts about roads are in the results, and far places have a row of their own here. */
  g_autofree char *notes = get_measure(self) == MEASURE_TABLE
                               ? ech_problem_dup_cost_notes(ech_session_get_problem(self->session))
                               : NULL;
  const char *text = trouble ? trouble : edits ? edits : notes;
  gtk_label_set_text(self->warning_label, text);
  gtk_widget_set_visible(self->warning_row, text != NULL);
  gtk_widget_set_visible(self->mend_button, trouble != NULL);
  const char *find =
      get_measure(self) == MEASURE_LAND ? _("Find the Raster…") : _("Find the Road File…");
  if (trouble)
    gtk_button_set_label(
        GTK_BUTTON(self->mend_button),
        has_roads(self, ech_cost_updater_get_origin(self->updater)) ? _("Try Again") : find);
}

static void show(EchTravelGroup *self) {
  const EchProblem *problem = ech_session_get_problem(self->session);
  const EchCostOrigin *origin = ech_cost_updater_get_origin(self->updater);
  Measure measure = get_measure(self);
  self->showing = TRUE;
  gtk_widget_set_visible(GTK_WIDGET(self), ech_problem_has_places(problem));
  adw_combo_row_set_selected(self->measure_row, measure);
  show_file(self, origin, measure);
  show_road_settings(self, origin, measure);
  show_far(self, measure);
  show_warning(self);
  follow_progress(self);
  self->showing = FALSE;
}

static void on_roads_chosen(gpointer widget, const char *path) {
  EchTravelGroup *self = widget;
  if (path)
    ech_travel_open_roads(self->session, path);
  show(self);
}

static void on_matrix_chosen(gpointer widget, const char *path) {
  EchTravelGroup *self = widget;
  if (path)
    ech_travel_open_matrix(get_window(self), self->session, path);
  show(self);
}

static void on_surface_chosen(gpointer widget, const char *path) {
  EchTravelGroup *self = widget;
  if (path)
    ech_land_sort_files(get_window(self), self->session, (const char *const[]){path, NULL}, NULL);
  show(self);
}

static void on_elevation_chosen(gpointer widget, const char *path) {
  if (path)
    ech_land_use_file(((EchTravelGroup *)widget)->session, ECH_LAND_FILE_ELEVATION, path);
}

static void on_speeds_chosen(gpointer widget, const char *path) {
  if (path)
    ech_land_use_file(((EchTravelGroup *)widget)->session, ECH_LAND_FILE_SPEEDS, path);
}

static void choose_raster(EchTravelGroup *self, const char *title, EchFileChosen chosen) {
  ech_choose_file(
      self, &(EchFileRequest){title, .filter_name = _("Rasters"), .extensions = "tif tiff asc"},
      chosen);
}

static void on_choose_elevation(EchTravelGroup *self) {
  choose_raster(self, _("Choose an Elevation Model"), on_elevation_chosen);
}

static void on_choose_speeds(EchTravelGroup *self) {
  ech_choose_file(self, &(EchFileRequest){_("Choose a Table of Speeds")}, on_speeds_chosen);
}

static void change_land(EchTravelGroup *self, gboolean levels) {
  g_autoptr(EchLand) land = ech_land_copy(ech_cost_updater_get_land(self->updater));
  g_autofree char *path = g_strdup(ech_cost_updater_get_origin(self->updater)->path);
  if (levels)
    ech_land_set_elevation(land, NULL);
  ech_cost_updater_use_land(self->updater, path, adw_combo_row_get_selected(self->direction_row),
                            land, FALSE);
}

static void on_level(EchTravelGroup *self) { change_land(self, TRUE); }

static void choose_file(EchTravelGroup *self, Measure measure) {
  if (measure == MEASURE_LAND)
    choose_raster(self, _("Choose a Friction Surface or Land Cover"), on_surface_chosen);
  else if (measure == MEASURE_ROADS)
    ech_choose_file(self,
                    &(EchFileRequest){_("Choose the Roads"),
                                      .filter_name = _("OpenStreetMap extracts"),
                                      .extensions = "pbf osm osm.gz osm.bz2"},
                    on_roads_chosen);
  else
    ech_choose_file(self, &(EchFileRequest){_("Choose a Table of Costs")}, on_matrix_chosen);
}

static void on_measure(EchTravelGroup *self) {
  Measure measure = adw_combo_row_get_selected(self->measure_row);
  if (self->showing || measure == get_measure(self))
    return;
  gboolean placed = ech_problem_get_space(ech_session_get_problem(self->session)) != ECH_SPACE_NONE;
  if (measure != MEASURE_TABLE && !placed) {
    ech_session_notify(self->session, _("These places have no positions, so they need a table."));
    show(self);
  } else if (measure == MEASURE_LINES) {
    ech_cost_updater_use_straight_lines(self->updater);
  } else if (measure == MEASURE_ROADS && ech_session_get_roads(self->session) &&
             !ech_roads_get_land(ech_session_get_roads(self->session))) {
    ech_travel_open_roads(self->session, NULL);
  } else {
    choose_file(self, measure);
  }
}

static void on_road_setting(EchTravelGroup *self) {
  if (!self->showing && get_measure(self) == MEASURE_LAND)
    change_land(self, FALSE);
  if (self->showing || get_measure(self) != MEASURE_ROADS)
    return;
  EchCostOrigin origin = *ech_cost_updater_get_origin(self->updater);
  origin.unit =
      adw_combo_row_get_selected(self->unit_row) == CHOICE_KM ? ECH_UNIT_KM : ECH_UNIT_MINUTES;
  origin.direction = adw_combo_row_get_selected(self->direction_row);
  for (int i = 0; i < ECH_N_ROAD_CLASSES; i++)
    origin.speeds[i] = gtk_spin_button_get_value(self->speeds[i]);
  EchTraveller traveller = {adw_combo_row_get_selected(self->mode_row),
                            gtk_spin_button_get_value(self->ferry_wait),
                            gtk_spin_button_get_value(self->turn_out)};
  if (traveller.mode != ech_cost_updater_get_traveller(self->updater).mode) {
    ech_road_origin_reset_speeds(&origin, traveller.mode);
    traveller.turn_out = 0;
  }
  ech_cost_updater_use_roads(self->updater, &origin, &traveller, FALSE);
}

static void on_reset_speeds(EchTravelGroup *self) {
  EchCostOrigin origin = *ech_cost_updater_get_origin(self->updater);
  EchTraveller traveller = ech_cost_updater_get_traveller(self->updater);
  ech_road_origin_reset_speeds(&origin, traveller.mode);
  ech_cost_updater_use_roads(self->updater, &origin, &traveller, FALSE);
}

static void on_choose_file(EchTravelGroup *self) { choose_file(self, get_measure(self)); }

static void on_choose_columns(EchTravelGroup *self) {
  ech_matrix_dialog_run(get_window(self), self->session,
                        ech_cost_updater_get_origin(self->updater)->path, TRUE);
}

static void on_cancel(EchTravelGroup *self) { ech_cost_updater_cancel(self->updater); }

static void on_mend(EchTravelGroup *self) {
  if (has_roads(self, ech_cost_updater_get_origin(self->updater)))
    ech_cost_updater_retry(self->updater);
  else
    choose_file(self, get_measure(self));
}

static void on_select_far(EchTravelGroup *self) {
  g_autoptr(GtkBitset) demand = gtk_bitset_new_empty(), sites = gtk_bitset_new_empty();
  for (EchRole role = 0; role < count_roles(ech_session_get_problem(self->session)); role++) {
    const GArray *far = ech_cost_updater_get_far(self->updater, role);
    for (guint i = 0; far && i < far->len; i++)
      gtk_bitset_add(role == ECH_ROLE_DEMAND ? demand : sites, g_array_index(far, guint, i));
  }
  ech_session_select(self->session, demand, sites);
  ech_session_reveal_selection(self->session);
}

static void add_speed_row(EchTravelGroup *self, EchRoadClass road_class) {
  const char *title = ech_road_class_get_title(road_class);
  GtkWidget *spin = gtk_spin_button_new_with_range(1, TOP_SPEED, 1);
  self->speeds[road_class] = GTK_SPIN_BUTTON(spin);
  gtk_spin_button_set_increments(self->speeds[road_class], 5, 20);
  gtk_widget_set_valign(spin, GTK_ALIGN_CENTER);
  ech_ignore_wheel(spin);
  gtk_widget_set_name(spin, ech_road_class_get_id(road_class));
  ech_set_accessible_name(spin, title);
  ech_follow(spin, "value-changed", on_road_setting, self);
  GtkWidget *row = g_object_new(ADW_TYPE_ACTION_ROW, "title", title, NULL);
  adw_action_row_add_suffix(ADW_ACTION_ROW(row), spin);
  adw_expander_row_add_row(self->speeds_row, row);
}

static void ech_travel_group_init(EchTravelGroup *self) {
  self->showing = TRUE;
  gtk_widget_init_template(GTK_WIDGET(self));
  ech_ignore_wheel(GTK_WIDGET(self->turn_out));
  ech_ignore_wheel(GTK_WIDGET(self->ferry_wait));
  for (EchRoadClass road_class = 0; road_class < ECH_N_ROAD_CLASSES; road_class++)
    add_speed_row(self, road_class);
  GtkWidget *reset =
      g_object_new(ADW_TYPE_ACTION_ROW, "title", _("Reset the Speeds"), "activatable", TRUE, NULL);
  ech_follow(reset, "activated", on_reset_speeds, self);
  adw_expander_row_add_row(self->speeds_row, reset);
}

static void ech_travel_group_dispose(GObject *object) {
  EchTravelGroup *self = ECH_TRAVEL_GROUP(object);
  self->showing = TRUE;
  g_clear_handle_id(&self->progress_timer, g_source_remove);
  if (self->session)
    g_signal_handlers_disconnect_by_data(self->updater, self);
  g_clear_object(&self->session);
  G_OBJECT_CLASS(ech_travel_group_parent_class)->dispose(object);
}

static void ech_travel_group_class_init(EchTravelGroupClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = ech_travel_group_dispose;
  gtk_widget_class_set_template_from_resource(widget_class, ECH_UI_PATH "travel-group.ui");
  gtk_widget_class_bind_template_child(widget_class, EchTravelGroup, measure_row);
  gtk_widget_class_bind_template_child(widget_class, EchTravelGroup, file_row);
  gtk_widget_class_bind_template_child(widget_class, EchTravelGroup, columns_button);
  gtk_widget_class_bind_template_child(widget_class, EchTravelGroup, mode_row);
  gtk_widget_class_bind_template_child(widget_class, EchTravelGroup, turn_out_row);
  gtk_widget_class_bind_template_child(widget_class, EchTravelGroup, turn_out);
  gtk_widget_class_bind_template_child(widget_class, EchTravelGroup, ferry_wait);
  gtk_widget_class_bind_template_child(widget_class, EchTravelGroup, unit_row);
  gtk_widget_class_bind_template_child(widget_class, EchTravelGroup, direction_row);
  gtk_widget_class_bind_template_child(widget_class, EchTravelGroup, speeds_row);
  gtk_widget_class_bind_template_child(widget_class, EchTravelGroup, progress_row);
  gtk_widget_class_bind_template_child(widget_class, EchTravelGroup, progress_label);
  gtk_widget_class_bind_template_child(widget_class, EchTravelGroup, progress_bar);
  gtk_widget_class_bind_template_child(widget_class, EchTravelGroup, warning_row);
  gtk_widget_class_bind_template_child(widget_class, EchTravelGroup, warning_label);
  gtk_widget_class_bind_template_child(widget_class, EchTravelGroup, mend_button);
  gtk_widget_class_bind_template_child(widget_class, EchTravelGroup, far_row);
  gtk_widget_class_bind_template_child(widget_class, EchTravelGroup, elevation_row);
  gtk_widget_class_bind_template_child(widget_class, EchTravelGroup, level_button);
  gtk_widget_class_bind_template_child(widget_class, EchTravelGroup, land_speeds_row);
  gtk_widget_class_bind_template_callback(widget_class, on_choose_elevation);
  gtk_widget_class_bind_template_callback(widget_class, on_choose_speeds);
  gtk_widget_class_bind_template_callback(widget_class, on_level);
  gtk_widget_class_bind_template_callback(widget_class, on_measure);
  gtk_widget_class_bind_template_callback(widget_class, on_road_setting);
  gtk_widget_class_bind_template_callback(widget_class, on_choose_file);
  gtk_widget_class_bind_template_callback(widget_class, on_choose_columns);
  gtk_widget_class_bind_template_callback(widget_class, on_cancel);
  gtk_widget_class_bind_template_callback(widget_class, on_mend);
  gtk_widget_class_bind_template_callback(widget_class, on_select_far);
}

GtkWidget *ech_travel_group_new(EchSession *session) {
  EchTravelGroup *self = g_object_new(ECH_TYPE_TRAVEL_GROUP, NULL);
  self->session = g_object_ref(session);
  self->updater = ech_cost_updater_get(session);
  g_signal_connect_swapped(self->updater, "changed", G_CALLBACK(show), self);
  show(self);
  return GTK_WIDGET(self);
}
