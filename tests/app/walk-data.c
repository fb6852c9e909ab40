/* The walk's moves that bring in data. All of it lies in the square of test_small_problem(). */
#include "app/walk.h"

#include "app/background.h"
#include "app/files/opening.h"
#include "app/map/map-view.h"
#include "app/map/regions.h"
#include "app/roads/cost-updater.h"
#include "app/week/shift-move.h"
#include "app/widgets/forms.h"
#include "model/kinds/kinds.h"
#include "model/shading.h"

#define SIDE 0.4
#define STREETS 5
#define CELLS 8

static GtkWidget *find_dialog(void) {
  GtkWidget *button = harness_find_named(NULL, "import_button");
  return button ? GTK_WIDGET(gtk_widget_get_root(button)) : NULL;
}

/* Whether the dialog has read its file, and found something to import or something to ask. */
static gboolean has_read(GtkWidget *dialog) {
  return gtk_widget_is_sensitive(harness_find_named(dialog, "import_button")) ||
         !ech_background_is_busy();
}

static void answer_import_dialogs(Walk *walk) {
  for (GtkWidget *dialog; (dialog = find_dialog());) {
    WAIT_UNTIL(has_read(dialog));
    harness_assert_accessible(dialog);
    GtkWidget *existing = harness_find_named(dialog, "existing_button");
    if (walk_pick(walk, 2) && existing) {
      walk_press(existing);
      WAIT_UNTIL(has_read(dialog));
    }
    GtkWidget *zones = harness_find_named(dialog, "zones_button");
    GtkWidget *button =
        walk_pick(walk, 2) && zones ? zones : harness_find_named(dialog, "import_button");
    g_autoptr(GtkWidget) held = g_object_ref(dialog);
    if (walk_pick(walk, 5) && gtk_widget_is_sensitive(button))
      walk_press(button);
    if (gtk_widget_get_mapped(held))
      gtk_window_close(GTK_WINDOW(held));
  }
}

/* Drops one file, or two together; `other` may be NULL. */
static void drop(Walk *walk, const char *path, const char *other) {
  g_autoptr(GFile) first = g_file_new_for_path(path);
  g_autoptr(GFile) second = other ? g_file_new_for_path(other) : NULL;
  ech_open_files(ECH_WINDOW(walk->desk->window),
                 &(GSList){first, other ? &(GSList){second} : NULL});
}

static void import(Walk *walk, const char *name, const char *text) {
  g_autofree char *path = test_write_file(name, text);
  drop(walk, path, NULL);
  WAIT_UNTIL(find_dialog() || !ech_background_is_busy());
  answer_import_dialogs(walk);
}

static void import_towns(Walk *walk) {
  g_autoptr(GString) text = g_string_new("name,lat,lon,population,region\n");
  for (guint row = 0; row < 10; row++) {
    guint north = 1 + walk_pick(walk, 39), east = 1 + walk_pick(walk, 39);
    g_string_append_printf(text, "Town %u,0.%02u,0.%02u,%u,%s\n", row, north, east,
                           walk_pick(walk, 1000), north > 20 ? "North" : "South");
  }
  import(walk, "towns.csv", text->str);
}

static void import_sites(Walk *walk) {
  import(walk, "sites.csv",
         "site,lat,lon,capacity\nMill,0.1,0.1,300\nDock,0.3,0.15,\nYard,0.2,0.35,40\n");
}

static const char shapes[] =
    "code,name,wkt\n"
    "011,West,\"POLYGON ((0 0, 0.2 0, 0.2 0.4, 0 0.4, 0 0))\"\n"
    "012,South,\"POLYGON ((0.2 0, 0.4 0, 0.4 0.2, 0.2 0.2, 0.2 0))\"\n"
    "013,North,\"POLYGON ((0.2 0.2, 0.4 0.2, 0.4 0.4, 0.2 0.4, 0.2 0.2))\"\n";

static void import_polygons(Walk *walk) { import(walk, "shapes.csv", shapes); }

static void join_census(Walk *walk) {
  g_autofree char *boundaries = test_write_file("shapes.csv", shapes);
  g_autofree char *table =
      test_write_file("census.csv", "code,population\n11,900\n12,400\n13,70\n19,3\n");
  drop(walk, table, boundaries);
  answer_import_dialogs(walk);
}

static void draw_region(Walk *walk) {
  double west = g_rand_double_range(walk->random, -0.1, 0.3);
  const EchPoint corners[] = {
      {west, -0.01}, {west + 0.25, -0.01}, {west + 0.2, SIDE}, {west, SIDE}};
  GtkWidget *map = harness_find_type(walk->desk->window, ECH_TYPE_MAP_VIEW);
  if (!map)
    return;
  g_autoptr(GtkWidget) form =
      g_object_ref_sink(ech_region_form_new(walk->desk->session, corners, G_N_ELEMENTS(corners)));
  ech_pop_up(form, map, (EchPoint){100, 100});
  harness_assert_accessible(form);
  GtkWidget *study_area = harness_find_text(form, "The study area");
  if (walk_pick(walk, 4) == 0 && study_area)
    gtk_check_button_set_active(GTK_CHECK_BUTTON(gtk_widget_get_parent(study_area)), TRUE);
  walk_press(harness_find_type(form, GTK_TYPE_BUTTON));
  gtk_popover_popdown(GTK_POPOVER(form));
}

static void shade(Walk *walk) {
  guint shading = walk_pick(walk, ECH_N_SHADINGS);
  GtkWidget *button = harness_find_named(walk->desk->window, "shading");
  if (button)
    gtk_widget_activate_action(button, "shading.choose", "u", shading);
}

/* Rasters and roads. Each file has the same contents every time, as a job may still be reading it.
 */

static char *write_once(const char *name, const char *text) {
  g_autofree char *path = test_scratch_path(name);
  return g_file_test(path, G_FILE_TEST_EXISTS) ? g_steal_pointer(&path)
                                               : test_write_file(name, text);
}

static char *write_raster(const char *stem, const char *const values[3]) {
  g_autoptr(GString) text = g_string_new(NULL);
  g_string_printf(text,
                  "ncols %d\nnrows %d\nxllcorner 0\nyllcorner 0\ncellsize 0.05\nNODATA_value -1\n",
                  CELLS, CELLS);
  for (int cell = 0; cell < CELLS * CELLS; cell++)
    g_string_append_printf(text, "%s%c", cell % 13 == 5 ? "-1" : values[cell % 3],
                           (cell + 1) % CELLS ? ' ' : '\n');
  g_autofree char *name = g_strconcat(stem, ".asc", NULL),
                  *system = g_strconcat(stem, ".prj", NULL);
  g_free(write_once(
      system,
      "GEOGCS[\"GCS_WGS_1984\",DATUM[\"D_WGS_1984\",SPHEROID[\"WGS_1984\",6378137,298.257223563]],"
      "PRIMEM[\"Greenwich\",0],UNIT[\"Degree\",0.0174532925199433]]"));
  return write_once(name, text->str);
}

static void import_people(Walk *walk) {
  g_autofree char *path = write_raster("population", (const char *[]){"0", "40", "300"});
  drop(walk, path, NULL);
  answer_import_dialogs(walk);
}

static void travel_over_land(Walk *walk) {
  g_autofree char *friction = write_raster("friction", (const char *[]){"0.001", "0.002", "0.01"});
  g_autofree char *cover = write_raster("land-cover", (const char *[]){"1", "2", "3"});
  g_autofree char *heights = write_raster("elevation", (const char *[]){"10", "200", "50"});
  guint choice = walk_pick(walk, 3);
  drop(walk, choice == 0 ? friction : cover, choice == 2 ? heights : NULL);
}

static void travel_by_road(Walk *walk) {
  g_autoptr(GString) text = g_string_new("<osm version='0.6'>");
  for (int node = 0; node < STREETS * STREETS; node++)
    g_string_append_printf(text, "<node id='%d' lon='0.%d' lat='0.%d'>%s</node>", node + 1,
                           node % STREETS, node / STREETS,
                           node == 7 ? "<tag k='amenity' v='hospital'/>"
                           : node % 4 == 2
                               ? "<tag k='place' v='town'/><tag k='population' v='500'/>"
                               : "");
  for (int way = 0; way < 2 * STREETS; way++) {
    g_string_append_printf(text, "<way id='%d'>", way + 1);
    for (int i = 0; i < STREETS; i++)
      g_string_append_printf(text, "<nd ref='%d'/>",
                             1 + (way < STREETS ? way * STREETS + i : i * STREETS + way - STREETS));
    g_string_append(text, "<tag k='highway' v='secondary'/></way>");
  }
  g_autofree char *path = write_once("streets.osm", g_string_append(text, "</osm>")->str);
  drop(walk, path, NULL);
  answer_import_dialogs(walk);
}

static void change_travel(Walk *walk) {
  GtkWidget *pages = harness_find_named(walk->desk->window, "rule_pages");
  if (!pages)
    return;
  gtk_stack_set_visible_child_name(GTK_STACK(pages), "travel");
  AdwComboRow *row = walk_pick_control(walk, "travel", ADW_TYPE_COMBO_ROW);
  guint choice = walk_pick(walk, 4);
  if (row)
    adw_combo_row_set_selected(row,
                               choice % g_list_model_get_n_items(adw_combo_row_get_model(row)));
  harness_assert_accessible(pages);
  gtk_stack_set_visible_child_name(GTK_STACK(pages), "rules");
}

static void stop_finding_costs(Walk *walk) {
  ech_cost_updater_cancel(ech_cost_updater_get(walk->desk->session));
}

/* Shifts */

static void import_shifts(Walk *walk) {
  import(walk, "jobs.csv",
         "grade,shift,Mon,Tue,Wed,Thu,Fri,Sat,Sun\nNurses,Early,2,2,2,2,2,1,1\n"
         "Nurses,Night,1,1,1,1,1,1,1\nAides,Late,1,1,1,1,1,0,0\n");
  if (walk_pick(walk, 2))
    harness_wait_for_work(walk->desk);
  g_action_group_activate_action(G_ACTION_GROUP(walk->desk->window), "solve", NULL);
}

static void split_into_shifts(Walk *walk) {
  walk_press(harness_find_named(walk->desk->window, "split"));
}

static void move_shift(Walk *walk) {
  const EchPlan *plan = ech_session_get_plan(walk->desk->session);
  guint n_workers = 0;
  if (plan && !ech_problem_has_places(ech_session_get_problem(walk->desk->session)))
    ech_plan_get_workers(plan, &n_workers);
  if (n_workers == 0)
    return;
  EchShiftSlot slots[2];
  for (gsize i = 0; i < G_N_ELEMENTS(slots); i++) {
    slots[i].worker = (int)walk_pick(walk, n_workers);
    slots[i].day = (int)walk_pick(walk, ECH_DAYS);
  }
  EchShiftMove *move = ech_shift_move_begin(walk->desk->session, slots[0]);
  if (!move)
    return;
  ech_shift_move_to(move, slots[1]);
  (walk_pick(walk, 4) ? ech_shift_move_drop : ech_shift_move_cancel)(move);
}

const Move walk_data_moves[] = {
    {"import towns", import_towns, 3},
    {"import sites", import_sites, 1},
    {"import polygons", import_polygons, 2},
    {"join a census", join_census, 2},
    {"draw a region", draw_region, 4},
    {"shade", shade, 3},
    {"import a raster of people", import_people, 2},
    {"travel over land", travel_over_land, 2},
    {"travel by road", travel_by_road, 3},
    {"change the travel", change_travel, 4},
    {"stop finding costs", stop_finding_costs, 1},
    {"import shifts", import_shifts, 2},
    {"split into shifts", split_into_shifts, 3},
    {"move a shift", move_shift, 5},
    {NULL},
};
