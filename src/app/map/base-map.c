#include "app/map/base-map.h"

#include "app/file-chooser.h"
#include "app/settings.h"
#include "app/tiles/tiles.h"
#include "app/widgets/forms.h"
#include "app/widgets/menus.h"

#include <glib/gi18n-lib.h>

/* An interrupted street map is tried again after this, and after twice as long each further time.
 */
#define FIRST_PAUSE_SECONDS 30
#define LONGEST_PAUSE_SECONDS 900

struct _EchBaseMap {
  AdwBin parent;
  EchSession *session;
  ShumateMap *map;
  EchMapCanvas *canvas;
  char *location; /* of the tiles on show, or NULL */
  EchTiles *tiles;
  ShumateLayer *layer;        /* NULL while the built-in map stands in for the tiles */
  guint pause, pause_seconds; /* a timer, and how long the last one was */
  gboolean told_to_zoom;
};

G_DEFINE_FINAL_TYPE(EchBaseMap, ech_base_map, ADW_TYPE_BIN)

static void choose(EchBaseMapChoice choice) {
  g_settings_set_enum(ech_settings(), ECH_SETTING_BASE_MAP, choice);
}

static void fall_back(EchBaseMap *self, const char *reason) {
  g_autofree char *message = g_strdup_printf(_("%s The built-in map is shown instead."), reason);
  ech_session_notify(self->session, message);
  choose(ECH_BASE_MAP_BUILT_IN);
}

static gboolean is_on_the_globe(EchBaseMap *self) {
  return ech_problem_get_space(ech_session_get_problem(self->session)) == ECH_SPACE_GLOBE;
}

/* Kept as bytes, since a file's name need not be UTF-8. */
static char *dup_file_path(void) {
  char *path = NULL;
  g_settings_get(ech_settings(), ECH_SETTING_MBTILES_PATH, "^ay", &path);
  return path;
}

static char *dup_wanted_location(EchBaseMap *self) {
  EchBaseMapChoice choice = g_settings_get_enum(ech_settings(), ECH_SETTING_BASE_MAP);
  if (choice == ECH_BASE_MAP_BUILT_IN || !is_on_the_globe(self))
    return NULL;
  return choice == ECH_BASE_MAP_FILE ? dup_file_path()
                                     : g_settings_get_string(ech_settings(), ECH_SETTING_TILE_URL);
}

static void remove_layer(EchBaseMap *self) {
  if (!self->layer)
    return;
  shumate_map_remove_layer(self->map, g_steal_pointer(&self->layer));
  ech_map_canvas_set_tile_credit(self->canvas, NULL);
}

static void hide_tiles(EchBaseMap *self) {
  if (!self->tiles)
    return;
  g_signal_handlers_disconnect_by_data(self->tiles, self);
  remove_layer(self);
  g_clear_object(&self->tiles);
  g_clear_handle_id(&self->pause, g_source_remove);
  self->pause_seconds = 0;
  self->told_to_zoom = FALSE;
}

/* The plan must stand out, and in the dark style its marks are made for a dark ground. */
static void mute_tiles(EchBaseMap *self) {
  if (self->layer)
    gtk_widget_set_opacity(GTK_WIDGET(self->layer), ech_settings_is_dark() ? 0.35 : 0.75);
}

static void add_layer(EchBaseMap *self) {
  if (self->layer)
    return;
  ShumateMapSource *source = SHUMATE_MAP_SOURCE(self->tiles);
  const char *credit = shumate_map_source_get_license(source);
  self->layer = SHUMATE_LAYER(shumate_map_layer_new(source, shumate_map_get_viewport(self->map)));
  mute_tiles(self);
  shumate_map_insert_layer_behind(self->map, self->layer, SHUMATE_LAYER(self->canvas));
  ech_map_canvas_set_tile_credit(self->canvas, credit ? credit : "");
}

static void update_layer(EchBaseMap *self) {
  if (!self->tiles || self->pause)
    return;
  if (shumate_viewport_get_zoom_level(shumate_map_get_viewport(self->map)) >=
      ech_tiles_get_least_zoom(self->tiles)) {
    add_layer(self);
    return;
  }
  remove_layer(self);
  if (!self->told_to_zoom)
    ech_session_notify(self->session, _("The tile file has no map from this far out. Zoom in to "
                                        "see it; until then the built-in map is shown."));
  self->told_to_zoom = TRUE;
}

static void resume(gpointer data) {
  EchBaseMap *self = data;
  self->pause = 0;
  ech_tiles_try_again(self->tiles);
  update_layer(self);
}

/* The user's choice stands, as the trouble may pass. */
static void pause_tiles(EchBaseMap *self, const char *reason) {
  g_autofree char *message =
      g_strdup_printf(_("%s The built-in map is shown until it is back."), reason);
  if (self->pause_seconds == 0)
    ech_session_notify(self->session, message);
  remove_layer(self);
  self->pause_seconds = CLAMP(2 * self->pause_seconds, FIRST_PAUSE_SECONDS, LONGEST_PAUSE_SECONDS);
  guint seconds = MAX(self->pause_seconds, ech_tiles_get_rest_seconds(self->tiles));
  self->pause = g_timeout_add_once(1000 * seconds, resume, self);
}

static void show_tiles(EchBaseMap *self) {
  g_autoptr(GError) error = NULL;
  self->tiles = ech_tiles_new(self->location, &error);
  if (!self->tiles) {
    fall_back(self, error->message);
    return;
  }
  ech_follow(self->tiles, "failed", fall_back, self);
  ech_follow(self->tiles, "interrupted", pause_tiles, self);
  update_layer(self);
}

static void update(EchBaseMap *self) {
  gtk_widget_set_visible(GTK_WIDGET(self), is_on_the_globe(self));
  g_autofree char *wanted = dup_wanted_location(self);
  if (g_strcmp0(wanted, self->location) == 0)
    return;
  hide_tiles(self);
  g_free(self->location);
  self->location = g_steal_pointer(&wanted);
  if (self->location)
    show_tiles(self);
}

void ech_base_map_use_file(const char *path) {
  g_settings_set(ech_settings(), ECH_SETTING_MBTILES_PATH, "^ay", path);
  choose(ECH_BASE_MAP_FILE);
}

static void on_file_chosen(gpointer widget, const char *path) {
  if (path)
    ech_base_map_use_file(path);
}

static void open_file(GtkWidget *widget, const char *action, GVariant *parameter) {
  EchFileRequest request = {_("Open a Tile File"), NULL, _("Raster tiles"), "mbtiles"};
  ech_choose_file(widget, &request, on_file_chosen);
}

static void make_menu(GtkMenuButton *button, gpointer data) {
  g_autofree char *path = dup_file_path();
  g_autoptr(GMenu) menu = g_menu_new();
  GMenu *choices = ech_menu_append_section(menu, "base_map_section");
  g_menu_append(choices, _("_Built-in Map"), "settings.base-map::built-in");
  g_menu_append(choices, _("_Street Map, from the Internet"), "settings.base-map::streets");
  if (*path)
    g_menu_append(choices, _("_Tile File"), "settings.base-map::file");
  g_menu_append(menu, _("_Open a Tile File…"), "base-map.open");
  gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

static void finalize(GObject *object) {
  g_clear_handle_id(&ECH_BASE_MAP(object)->pause, g_source_remove);
  g_clear_object(&ECH_BASE_MAP(object)->tiles);
  g_free(ECH_BASE_MAP(object)->location);
  G_OBJECT_CLASS(ech_base_map_parent_class)->finalize(object);
}

static void ech_base_map_class_init(EchBaseMapClass *class) {
  G_OBJECT_CLASS(class)->finalize = finalize;
  gtk_widget_class_install_action(GTK_WIDGET_CLASS(class), "base-map.open", NULL, open_file);
}

static void ech_base_map_init(EchBaseMap *self) {
  g_autoptr(GSimpleActionGroup) actions = g_simple_action_group_new();
  g_autoptr(GAction) choice = g_settings_create_action(ech_settings(), ECH_SETTING_BASE_MAP);
  g_action_map_add_action(G_ACTION_MAP(actions), choice);
  gtk_widget_insert_action_group(GTK_WIDGET(self), "settings", G_ACTION_GROUP(actions));

  GtkWidget *button = g_object_new(GTK_TYPE_MENU_BUTTON, "icon-name", "ech-layers-symbolic",
                                   "has-frame", FALSE, "direction", GTK_ARROW_LEFT, NULL);
  gtk_menu_button_set_create_popup_func(GTK_MENU_BUTTON(button), make_menu, NULL, NULL);
  ech_name_control(button, _("Base map"));
  adw_bin_set_child(ADW_BIN(self), button);
}

GtkWidget *ech_base_map_new(EchSession *session, ShumateMap *map, EchMapCanvas *canvas) {
  EchBaseMap *self = g_object_new(ECH_TYPE_BASE_MAP, NULL);
  self->session = session;
  self->map = map;
  self->canvas = canvas;
  ech_follow(session, "changed", update, self);
  ech_follow(shumate_map_get_viewport(map), "notify::zoom-level", update_layer, self);
  ech_follow(ech_settings(), "changed", update, self);
  ech_follow(adw_style_manager_get_default(), "notify::dark", mute_tiles, self);
  update(self);
  return GTK_WIDGET(self);
}
