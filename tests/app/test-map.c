/* The map's palette, menus, forms, keys and tiles. */
#include "app/map-support.h"
#include "app/map/base-map.h"
#include "app/map/commands.h"
#include "model/place-fields.h"
#include "wording/search.h"

#include <echelon/roads.h>

static void test_empty_map(Desk *desk) {
  g_autoptr(EchProblem) empty = ech_problem_new(ECH_PROBLEM_COVERAGE);
  harness_open_problem(desk, empty);
  g_assert_nonnull(harness_find_text(desk->part, "Zoom in on your area"));
  EchPoint spot = beside(ech_map_canvas_get_middle(map_get_canvas(desk)), 40, 30);
  map_click(desk, spot, 3);
  harness_click_text("Add a Demand Point Here");
  WAIT_UNTIL(towns_count(desk, DEMAND) == 1);
  g_assert_true(is_near(map_locate(desk, DEMAND, 0), spot));
  g_assert_null(harness_find_text(desk->part, "Zoom in on your area"));
}

static void test_fits_roads_without_places(Desk *desk) {
  g_autoptr(EchProblem) empty = ech_problem_new(ECH_PROBLEM_COVERAGE);
  harness_open_problem(desk, empty);
  g_autofree char *path = test_write_file(
      "road.osm", "<osm version='0.6'><node id='1' lon='20' lat='44'/>"
                  "<node id='2' lon='20.1' lat='44'/><way id='1'><nd ref='1'/><nd ref='2'/>"
                  "<tag k='highway' v='secondary'/></way></osm>");
  g_autoptr(EchRoads) roads = ech_roads_read(path, NULL, NULL);
  ech_session_set_roads(desk->session, roads);
  EchMapCanvas *canvas = map_get_canvas(desk);
  double width = ech_map_canvas_get_view(canvas).width;
  g_assert_cmpfloat_with_epsilon(ech_map_canvas_to_pixel(canvas, (EchPoint){20, 44}).x, 0,
                                 width / 4);
  g_assert_cmpfloat_with_epsilon(ech_map_canvas_to_pixel(canvas, (EchPoint){20.1, 44}).x, width,
                                 width / 4);
}

static void test_palette(Desk *desk) {
  map_open_towns(desk);
  EchPoint middle = ech_map_canvas_get_middle(map_get_canvas(desk));
  const char *level = ech_problem_get_level_name(ech_session_get_problem(desk->session), 1);
  harness_drag(harness_find_text(desk->part, level), 5, 5, map_get_canvas(desk), middle.x,
               middle.y);
  WAIT_UNTIL(towns_count(desk, SITES) == N_TOWNS + 1);
  g_assert_true(is_near(map_locate(desk, SITES, N_TOWNS), middle));
  g_assert_true(towns_is_selected(desk, SITES, N_TOWNS));

  harness_click_text("People");
  WAIT_UNTIL(harness_find_text(desk->part, "Click where the people are"));
  map_click(desk, beside(middle, 50, 0), 1);
  WAIT_UNTIL(towns_count(desk, DEMAND) == N_TOWNS + 1);
  g_assert_true(is_near(map_locate(desk, DEMAND, N_TOWNS), beside(middle, 50, 0)));
  harness_assert_accessible(desk->part);
}

static void test_menu_and_editor(Desk *desk) {
  map_open_towns(desk);
  map_click(desk, map_locate(desk, SITES, BIRCH), 3);
  WAIT_UNTIL(harness_find_text(NULL, "Existing"));
  harness_screenshot("map-menu");
  harness_click_text("Existing");
  WAIT_UNTIL(towns_get(desk, SITES, BIRCH)->status == ECH_SITE_EXISTING);
  g_assert_true(towns_is_open(desk, BIRCH));

  EchPoint town = map_locate(desk, DEMAND, CEDAR);
  harness_move(map_get_canvas(desk), town.x, town.y);
  /* However busy the machine, these two clicks are a double click. */
  g_object_set(gtk_settings_get_default(), "gtk-double-click-time", 60000, NULL);
  harness_xdotool("click --repeat 2 --delay 1 1");
  WAIT_UNTIL(harness_find_text(NULL, "Demand point c"));
  gtk_settings_reset_property(gtk_settings_get_default(), "gtk-double-click-time");
  harness_keys("Tab minus 5 Return");
  WAIT_UNTIL(harness_find_text(NULL, "cannot be negative"));
  harness_screenshot("map-editor");
  harness_keys("ctrl+a 7 5 Return");
  WAIT_UNTIL(towns_get(desk, DEMAND, CEDAR)->weight == 75);
}

/* GTK 4.8 would never free new ones. */
static void test_menus_share_sections(Desk *desk) {
  map_open_towns(desk);
  ech_select_place(desk->session, SITES, BIRCH);
  g_autoptr(GMenuModel) first = G_MENU_MODEL(ech_commands_offer(desk->session, desk->part));
  g_autoptr(GMenuModel) section = g_menu_model_get_item_link(first, 1, G_MENU_LINK_SECTION);
  g_autoptr(GMenuModel) second = G_MENU_MODEL(ech_commands_offer(desk->session, desk->part));
  g_autoptr(GMenuModel) again = g_menu_model_get_item_link(second, 1, G_MENU_LINK_SECTION);
  g_assert_true(section == again);
  g_assert_cmpint(g_menu_model_get_n_items(again), ==, ECH_N_SITE_STATUSES);
}

static void test_keyboard(Desk *desk) {
  map_open_towns(desk);
  harness_keys("f ctrl+Right");
  WAIT_UNTIL(towns_is_open(desk, BIRCH) && !towns_is_open(desk, ASH));
  harness_keys("s o");
  WAIT_UNTIL(towns_is_open(desk, CEDAR));
  EchPoint site = map_locate(desk, SITES, CEDAR);
  harness_keys("shift+Right shift+Right");
  WAIT_UNTIL(is_near(map_locate(desk, SITES, CEDAR), beside(site, 10, 0)));
  harness_keys("Delete");
  WAIT_UNTIL(towns_count(desk, SITES) == N_TOWNS - 1);
  harness_keys("d d");
  WAIT_UNTIL(harness_find_text(desk->part, "Birch <b>\nPeople: 1,000\nCovered (11"));
  harness_keys("shift+a");
  WAIT_UNTIL(towns_count(desk, DEMAND) == N_TOWNS + 1);
  harness_keys("Escape");
  WAIT_UNTIL(!towns_is_selected(desk, DEMAND, N_TOWNS));
  harness_keys("space");
  WAIT_UNTIL(towns_is_selected(desk, DEMAND, N_TOWNS));
}

static void test_view_is_saved(Desk *desk) {
  map_open_towns(desk);
  EchPoint fitted = map_locate(desk, DEMAND, ASH);
  harness_keys("Left");
  WAIT_UNTIL(is_near(map_locate(desk, DEMAND, ASH), beside(fitted, 60, 0)));
  double zoom = ech_map_canvas_get_view(map_get_canvas(desk)).zoom;
  harness_keys("minus");
  WAIT_UNTIL(ech_map_canvas_get_view(map_get_canvas(desk)).zoom < zoom);
  EchPoint moved = map_locate(desk, DEMAND, ASH);
  g_autoptr(EchProject) saved = ech_session_edit(desk->session);
  harness_keys("Home");
  WAIT_UNTIL(is_near(map_locate(desk, DEMAND, ASH), fitted));
  ech_session_replace(desk->session, saved, NULL);
  g_assert_true(is_near(map_locate(desk, DEMAND, ASH), moved));
}

static void test_make_candidates(Desk *desk) {
  map_open_towns(desk);
  harness_click_text("Make candidates");
  WAIT_UNTIL(harness_find_text(NULL, "How many"));
  harness_screenshot("map-candidates");
  harness_click_text("Make Candidates");
  WAIT_UNTIL(towns_count(desk, SITES) == 2);
  g_assert_cmpstr(towns_get(desk, SITES, 1)->name, ==, "Čedar");
}

static int n_served;

/* Serves one plain tile for any path below /open/, and refuses all others. */
static gboolean answer(GThreadedSocketService *service, GSocketConnection *connection) {
  static const char head[] = "HTTP/1.1 %s\r\nContent-Length: %zu\r\nConnection: close\r\n\r\n";
  char request[4096] = "";
  g_socket_set_timeout(g_socket_connection_get_socket(connection), 10);
  g_socket_receive(g_socket_connection_get_socket(connection), request, sizeof request - 1, NULL,
                   NULL);
  gboolean open = g_str_has_prefix(request, "GET /open/");
  gsize size;
  gconstpointer tile = g_bytes_get_data(g_object_get_data(G_OBJECT(service), "tile"), &size);
  GOutputStream *out = g_io_stream_get_output_stream(G_IO_STREAM(connection));
  g_output_stream_printf(out, NULL, NULL, NULL, head, open ? "200 OK" : "403 Forbidden", size);
  g_output_stream_write_all(out, tile, size, NULL, NULL, NULL);
  g_atomic_int_add(&n_served, open);
  return TRUE;
}

static GSocketService *start_server(guint16 *port) {
  g_autoptr(GBytes) green = g_bytes_new("\x80\xc0\x80", 3);
  g_autoptr(GdkTexture) tile = gdk_memory_texture_new(1, 1, GDK_MEMORY_R8G8B8, green, 3);
  GSocketService *server = g_threaded_socket_service_new(8);
  g_object_set_data_full(G_OBJECT(server), "tile", gdk_texture_save_to_png_bytes(tile),
                         (GDestroyNotify)g_bytes_unref);
  g_autoptr(GSocketAddress) wanted = g_inet_socket_address_new_from_string("127.0.0.1", 0);
  g_autoptr(GSocketAddress) bound = NULL;
  g_assert_true(g_socket_listener_add_address(G_SOCKET_LISTENER(server), wanted,
                                              G_SOCKET_TYPE_STREAM, G_SOCKET_PROTOCOL_TCP, NULL,
                                              &bound, NULL));
  g_signal_connect(server, "run", G_CALLBACK(answer), NULL);
  *port = g_inet_socket_address_get_port(G_INET_SOCKET_ADDRESS(bound));
  return server;
}

static void set_tile_url(guint16 port, const char *folder) {
  g_autofree char *url = g_strdup_printf("http://127.0.0.1:%u/%s/{z}/{x}/{y}.png", port, folder);
  g_settings_set_string(ech_settings(), ECH_SETTING_TILE_URL, url);
}

static void test_tiles(Desk *desk) {
  guint16 port;
  g_autoptr(GSocketService) server = start_server(&port);
  set_tile_url(port, "open");
  map_open_towns(desk);
  g_assert_cmpint(g_atomic_int_get(&n_served), ==, 0);

  harness_click_text("Base map");
  harness_click_text("Street Map");
  WAIT_UNTIL(g_atomic_int_get(&n_served) >= 4);
  map_await_picture(desk);
  harness_screenshot("map-tiles");
  g_assert_nonnull(harness_find_type(desk->part, SHUMATE_TYPE_MAP_LAYER));

  set_tile_url(port, "closed");
  WAIT_UNTIL(strstr(desk->notices->str, "The built-in map is shown instead."));
  g_assert_nonnull(strstr(desk->notices->str, "403"));
  WAIT_UNTIL(!harness_find_type(desk->part, SHUMATE_TYPE_MAP_LAYER));
  g_assert_cmpint(g_settings_get_enum(ech_settings(), ECH_SETTING_BASE_MAP), ==,
                  ECH_BASE_MAP_BUILT_IN);
  g_socket_service_stop(server);
  g_socket_listener_close(G_SOCKET_LISTENER(server));
}

static void test_tile_file_named_in_latin_1(Desk *desk) {
  map_open_towns(desk);
  g_autofree char *path = test_scratch_path("r\351gion.mbtiles");
  ech_base_map_use_file(path);
  WAIT_UNTIL(strstr(desk->notices->str, "gion.mbtiles"));
  g_assert_true(g_utf8_validate(desk->notices->str, -1, NULL));
}

static void look_for(const char *text) {
  harness_keys("ctrl+f");
  harness_type(text);
}

static void test_search(Desk *desk) {
  map_open_towns(desk);
  look_for("cedar");
  harness_keys("Return");
  WAIT_UNTIL(towns_is_selected(desk, DEMAND, CEDAR));
  g_assert_true(
      is_near(map_locate(desk, DEMAND, CEDAR), ech_map_canvas_get_middle(map_get_canvas(desk))));

  look_for("<b> ro");
  harness_click_text("Birch <b> Road");
  WAIT_UNTIL(towns_is_selected(desk, SITES, BIRCH));

  look_for("nairobi");
  harness_click_text("Kenya");
  WAIT_UNTIL(!towns_is_selected(desk, SITES, BIRCH));
  EchPoint middle = ech_mercator_inverse(ech_map_canvas_get_view(map_get_canvas(desk)).centre);
  g_assert_cmpfloat(ech_distance(ECH_SPACE_GLOBE, middle, (EchPoint){36.82, -1.28}), <, 5);

  look_for("qqq");
  WAIT_UNTIL(harness_find_text(desk->window, "Nothing has that name"));
  harness_keys("Escape");
  WAIT_UNTIL(!harness_find_text(desk->window, "Nothing has that name"));
  g_assert_null(ech_session_get_undo_label(desk->session));
}

static void test_search_spellings(Desk *desk) {
  static const char *const cases[][2] = {{"Чедар", "Čedar"},         {" ČEDAR ", "Čedar"},
                                         {"SITE-E", "Elm Road"},     {"ниш", "Niš"},
                                         {"sao paulo", "São Paulo"}, {"lodz", "Łódź"}};
  towns_open(desk);
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GArray) found =
        ech_search_places(ech_session_get_problem(desk->session), cases[i][0], 1);
    g_assert_cmpuint(found->len, ==, 1);
    g_assert_cmpstr(g_array_index(found, EchFound, 0).name, ==, cases[i][1]);
  }
}

static gboolean is_in_view(Desk *desk, guint point) {
  EchView view = ech_map_canvas_get_view(map_get_canvas(desk));
  return ech_rect_contains((EchRect){0, 0, view.width, view.height},
                           map_locate(desk, ECH_ROLE_DEMAND, point));
}

static void test_far_island(Desk *desk) {
  map_open_towns(desk);
  g_assert_null(harness_find_text(desk->window, "out of view"));
  g_autoptr(EchProblem) problem = ech_problem_copy(ech_session_get_problem(desk->session));
  g_autoptr(EchPlaces) towns = ech_places_copy(ech_problem_get_places(problem, ECH_ROLE_DEMAND));
  ech_places_append(towns, &(EchPlace){"island", .at = {10, 38}, .weight = 500});
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, towns);
  harness_open_problem(desk, problem);
  map_await_picture(desk);
  for (guint town = 0; town <= N_TOWNS; town++)
    g_assert_cmpint(is_in_view(desk, town), ==, town < N_TOWNS);
  harness_settle();
  harness_click_text("Show Them");
  WAIT_UNTIL(!harness_find_text(desk->window, "out of view"));
  for (guint town = 0; town <= N_TOWNS; town++)
    g_assert_true(is_in_view(desk, town));
}

int main(int argc, char **argv) {
  harness_init(&argc, &argv);
  harness_add_part("/map/empty-map", map_new_small, test_empty_map);
  harness_add_part("/map/fits-roads-without-places", map_new_small, test_fits_roads_without_places);
  harness_add_part("/map/palette", map_new_small, test_palette);
  harness_add_part("/map/menu-and-editor", map_new_small, test_menu_and_editor);
  harness_add_part("/map/menus-share-sections", map_new_small, test_menus_share_sections);
  harness_add_part("/map/keyboard", map_new_small, test_keyboard);
  harness_add_part("/map/view-is-saved", map_new_small, test_view_is_saved);
  harness_add_part("/map/make-candidates", map_new_small, test_make_candidates);
  harness_add_part("/map/tiles", map_new_small, test_tiles);
  harness_add_part("/map/tile-file-named-in-latin-1", map_new_small,
                   test_tile_file_named_in_latin_1);
  harness_add("/map/search", test_search);
  harness_add_part("/map/search-spellings", map_new_small, test_search_spellings);
  harness_add_part("/map/far-island", map_new_small, test_far_island);
  return harness_run();
}
