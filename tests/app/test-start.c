/* Starting from an OpenStreetMap extract, a country or a raster. */
#include "app/background.h"
#include "app/files/opening.h"
#include "app/import/import-dialog.h"
#include "harness.h"

#include <echelon/roads.h>

static const char extract[] =
    "<osm version='0.6'>"
    "<node id='1' lon='20' lat='44'><tag k='place' v='town'/><tag k='population' v='900'/></node>"
    "<node id='2' lon='20.1' lat='44'><tag k='place' v='town'/><tag k='population' v='70'/></node>"
    "<node id='3' lon='20.05' lat='44'><tag k='amenity' v='fire_station'/></node>"
    "<way id='1'><nd ref='1'/><nd ref='3'/><nd ref='2'/><tag k='highway' v='secondary'/></way>"
    "</osm>";

static const EchPlaces *get_places(Desk *desk, EchRole role) {
  return ech_problem_get_places(ech_session_get_problem(desk->session), role);
}

static void wait_for_text(const char *text) {
  WAIT_UNTIL(!ech_background_is_busy() && harness_find_text(NULL, text));
}

static void choose(const char *menu, guint index) {
  WAIT_UNTIL(harness_find_named(NULL, menu));
  g_object_set(harness_find_named(NULL, menu), "selected", index, NULL);
}

static void accept(Desk *desk) {
  GtkWidget *button = harness_find_named(NULL, "import_button");
  harness_assert_accessible(gtk_widget_get_root(button));
  g_assert_true(gtk_widget_get_sensitive(button));
  g_signal_emit_by_name(button, "clicked");
  harness_wait_for_work(desk);
}

static void test_extract(Desk *desk) {
  g_autofree char *path = test_write_file("valley-latest.osm", extract);
  ech_open_path(ECH_WINDOW(desk->window), path);
  wait_for_text("maps no facility");
  choose("existing_row", 3);
  wait_for_text("Existing facilities found: 1");
  accept(desk);
  const EchProblem *problem = ech_session_get_problem(desk->session);
  g_assert_cmpfloat(ech_places_total_weight(get_places(desk, ECH_ROLE_DEMAND)), ==, 970);
  g_assert_cmpuint(ech_places_get_count(get_places(desk, ECH_ROLE_SITES)), ==, 3);
  g_assert_cmpint(ech_problem_get_unit(problem), ==, ECH_UNIT_MINUTES);
  g_assert_true(ech_road_costs_are_current(problem, NULL));
  g_assert_cmpstr(ech_project_get_title(ech_session_get_project(desk->session)), ==, "Valley");

  ech_session_undo(desk->session);
  g_assert_null(ech_session_get_undo_label(desk->session));
  g_assert_null(ech_problem_get_costs(ech_session_get_problem(desk->session)));
  g_assert_cmpuint(ech_places_get_count(get_places(desk, ECH_ROLE_DEMAND)), ==, 0);
}

static void test_cancel(Desk *desk) {
  g_autofree char *path = test_write_file("valley.osm", extract);
  ech_open_path(ECH_WINDOW(desk->window), path);
  harness_click_text("Cancel");
  WAIT_UNTIL(!ech_background_is_busy() && !harness_find_named(NULL, "import_button"));
  g_assert_true(ech_session_is_blank(desk->session));
}

static void test_country(Desk *desk) {
  harness_click_text("Start from a Country");
  choose("country_menu", 1);
  wait_for_text("and so miss about");
  accept(desk);
  g_assert_cmpstr(ech_places_get(get_places(desk, ECH_ROLE_DEMAND), 0)->name, ==, "Kabul");
}

static void test_raster(Desk *desk) {
  g_autofree char *path = test_write_file(
      "people.asc", "ncols 2\nnrows 2\nxllcorner 20\nyllcorner 44\ncellsize 0.001\n1 2\n3 4\n");
  ech_import_files(GTK_WINDOW(desk->window), desk->session, (const char *[]){path, NULL});
  wait_for_text("4 places, total weight 10");
  choose("size_row", 3);
  wait_for_text("1 place, weight 10");
  choose("values_row", 1);
  wait_for_text("read as a density");
  accept(desk);
  g_assert_cmpfloat_with_epsilon(ech_places_total_weight(get_places(desk, ECH_ROLE_DEMAND)), 0.089,
                                 0.001);
}

static void test_extract_gives_a_plan(Desk *desk) {
  g_settings_reset(ech_settings(), ECH_SETTING_SOLVE_AS_I_EDIT);
  g_autoptr(GString) text = g_string_new(extract);
  g_string_replace(text, "<way ",
                   "<node id='4' lon='20.07' lat='44'><tag k='place' v='village'/><tag k='name' "
                   "v='Mute'/></node><way ",
                   1);
  g_autofree char *path = test_write_file("valley.osm", text->str);
  ech_open_path(ECH_WINDOW(desk->window), path);
  choose("existing_row", 3);
  harness_click_text("1 row skipped");
  wait_for_text("“Mute” states no population");
  g_assert_null(harness_find_text(NULL, "Line "));
  accept(desk);
  g_assert_nonnull(ech_session_get_plan(desk->session));
}

/* The purpose changes the traveller, and its solve has to outlast the new costs. */
static void test_purpose_on_roads_gives_a_plan(Desk *desk) {
  g_settings_reset(ech_settings(), ECH_SETTING_SOLVE_AS_I_EDIT);
  g_autofree char *path = test_write_file("valley.osm", extract);
  ech_open_path(ECH_WINDOW(desk->window), path);
  choose("existing_row", 4);
  wait_for_text("2 places");
  accept(desk);
  harness_click_text("Health centres");
  WAIT_UNTIL(ech_session_get_plan(desk->session));
  const EchCostTable *costs = ech_problem_get_costs(ech_session_get_problem(desk->session));
  g_assert_cmpint(ech_cost_table_get_traveller(costs)->mode, ==, ECH_MODE_WALK);
}

int main(int argc, char **argv) {
  harness_init(&argc, &argv);
  harness_add("/start/extract", test_extract);
  harness_add("/start/cancel", test_cancel);
  harness_add("/start/country", test_country);
  harness_add("/start/raster", test_raster);
  harness_add("/start/extract-gives-a-plan", test_extract_gives_a_plan);
  harness_add("/start/purpose-on-roads-gives-a-plan", test_purpose_on_roads_gives_a_plan);
  return harness_run();
}
