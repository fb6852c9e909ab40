/* Joins, zones and shading in the real window. */
#include "app/background.h"
#include "app/import/import-dialog.h"
#include "app/map/map-canvas.h"
#include "harness.h"
#include "model/shading.h"
#include "model/space/outline.h"

static const char shapes[] = "code,name,wkt\n"
                             "011,West,\"POLYGON ((20 44, 20.1 44, 20.1 44.1, 20 44.1, 20 44))\"\n"
                             "012,Middle,\"POLYGON ((20.1 44, 20.2 44, 20.2 44.1, 20.1 44.1))\"\n"
                             "013,East,\"POLYGON ((20.2 44, 20.3 44, 20.3 44.1, 20.2 44.1))\"\n";
static const char table[] = "code,population\n11,100\n12,20\n19,3\n";
static const char points[] = "name,lat,lon,population\nA,44.02,20.05,1\nB,44.08,20.15,20\n"
                             "C,44.05,20.25,300\nD,44.2,20.25,4000\n";

static const EchPlaces *get_demand(Desk *desk) {
  return ech_problem_get_places(ech_session_get_problem(desk->session), ECH_ROLE_DEMAND);
}

static void wait_for_text(const char *text) {
  WAIT_UNTIL(!ech_background_is_busy() && harness_find_text(NULL, text));
}

static void press(const char *name) {
  WAIT_UNTIL(!ech_background_is_busy() && harness_find_named(NULL, name));
  g_assert_true(gtk_widget_get_sensitive(harness_find_named(NULL, name)));
  g_signal_emit_by_name(harness_find_named(NULL, name), "clicked");
}

/* The second may be NULL. */
static void open_texts(Desk *desk, const char *first, const char *second) {
  g_autofree char *one = test_write_file(first == shapes ? "shapes.csv" : "table.csv", first);
  g_autofree char *other = second ? test_write_file("other.csv", second) : NULL;
  ech_import_files(GTK_WINDOW(desk->window), desk->session, (const char *[]){one, other, NULL});
}

static void accept_join(Desk *desk) {
  wait_for_text("2 places, total weight 120");
  g_assert_nonnull(harness_find_text(NULL, "1 row skipped; 1 shape with no row"));
  harness_assert_accessible(gtk_widget_get_root(harness_find_named(NULL, "import_button")));
  press("import_button");
  WAIT_UNTIL(!ech_background_is_busy() && !harness_find_named(NULL, "import_button"));
  g_assert_cmpuint(ech_places_get_count(get_demand(desk)), ==, 2);
  g_assert_true(ech_places_have_outlines(get_demand(desk), ECH_OUTLINE_OWN));
}

static void test_together(Desk *desk) {
  open_texts(desk, table, shapes);
  accept_join(desk);
  ech_session_undo(desk->session);
  g_assert_cmpuint(ech_places_get_count(get_demand(desk)), ==, 0);
  open_texts(desk, shapes, table);
  accept_join(desk);
}

static void test_table_first(Desk *desk) {
  open_texts(desk, table, NULL);
  wait_for_text("needs a file of boundaries");
  harness_screenshot("areas-needs-boundaries");
  g_autofree char *path = test_write_file("shapes.csv", shapes);
  harness_answer_chooser(path);
  press("boundaries_button");
  accept_join(desk);
}

static void test_shapes_first(Desk *desk) {
  open_texts(desk, shapes, NULL);
  g_autofree char *path = test_write_file("chosen.csv", table);
  harness_answer_chooser(path);
  press("table_button");
  accept_join(desk);
  open_texts(desk, table, NULL);
  accept_join(desk);
}

static void test_towns(Desk *desk) {
  open_texts(desk, "town,population\nKragujevac,1\nKraljevo,2\nValjevo,4\nNowhere at all,8\n",
             NULL);
  press("towns_button");
  wait_for_text("3 places, total weight 7");
  g_assert_nonnull(harness_find_text(NULL, "with a weight of 8"));
  press("cancel_button");
}

static void test_polygons_from_a_file(Desk *desk) {
  open_texts(desk, points, shapes);
  press("import_button");
  WAIT_UNTIL(!ech_background_is_busy() && harness_find_named(NULL, "zones_button"));
  g_assert_true(gtk_widget_is_focus(harness_find_named(NULL, "zones_button")));
  press("zones_button");
  WAIT_UNTIL(!harness_find_named(NULL, "import_button"));
  g_assert_cmpstr(ech_places_get(get_demand(desk), 1)->zone, ==, "Middle");
  open_texts(desk, shapes, NULL);
  press("area_button");
  WAIT_UNTIL(ech_places_total_weight(get_demand(desk)) == 321);
}

static EchMapCanvas *open_points(Desk *desk) {
  open_texts(desk, points, NULL);
  press("import_button");
  ech_session_set_asks_purpose(desk->session, FALSE);
  WAIT_UNTIL(harness_find_type(desk->window, ECH_TYPE_MAP_CANVAS));
  EchMapCanvas *canvas = ECH_MAP_CANVAS(harness_find_type(desk->window, ECH_TYPE_MAP_CANVAS));
  harness_settle();
  WAIT_UNTIL(ech_map_canvas_is_current(canvas));
  return canvas;
}

static void test_drawn_zone(Desk *desk) {
  EchMapCanvas *canvas = open_points(desk);
  EchPoint at = ech_map_canvas_locate(canvas, ECH_ROLE_DEMAND, 1);
  harness_click_text("Draw a zone or the study area");
  harness_begin_drag(canvas, at.x - 25, at.y - 20, canvas, at.x + 25, at.y - 20);
  harness_move(canvas, at.x, at.y + 30);
  harness_release(1);
  WAIT_UNTIL(harness_find_text(NULL, "Apply"));
  harness_settle();
  harness_keys("Return");
  WAIT_UNTIL(*ech_places_get(get_demand(desk), 1)->zone);
  g_assert_cmpstr(ech_places_get(get_demand(desk), 1)->zone, ==, "Zone 1");
  g_assert_cmpstr(ech_places_get(get_demand(desk), 0)->zone, ==, "");

  harness_click_text("Shading of the areas");
  harness_click_text("Shade Whole Zones");
  WAIT_UNTIL(ech_project_get_shading(ech_session_get_project(desk->session)) == ECH_SHADE_ZONE);
  harness_assert_accessible(desk->window);
}

int main(int argc, char **argv) {
  harness_init(&argc, &argv);
  harness_add("/areas/together", test_together);
  harness_add("/areas/table-first", test_table_first);
  harness_add("/areas/shapes-first", test_shapes_first);
  harness_add("/areas/towns", test_towns);
  harness_add("/areas/polygons-from-a-file", test_polygons_from_a_file);
  harness_add("/areas/drawn-zone", test_drawn_zone);
  return harness_run();
}
