#include "app/map/commands.h"
#include "app/map/drag.h"
#include "app/map/map-view.h"
#include "app/towns.h"

#include <math.h>

#define DEMAND ECH_ROLE_DEMAND
#define SITES ECH_ROLE_SITES

static EchMapCanvas *canvas(Desk *desk) {
  return ECH_MAP_CANVAS(harness_find_type(desk->window, ECH_TYPE_MAP_CANVAS));
}

static void await_picture(Desk *desk) { WAIT_UNTIL(ech_map_canvas_is_current(canvas(desk))); }

static void open_towns(Desk *desk) {
  towns_open(desk);
  await_picture(desk);
  gtk_widget_grab_focus(GTK_WIDGET(harness_find_type(desk->window, ECH_TYPE_MAP_VIEW)));
}

static EchPoint locate(Desk *desk, EchRole role, guint index) {
  return ech_map_canvas_locate(canvas(desk), role, index);
}

static EchPoint beside(EchPoint pixel, double right, double down) {
  return (EchPoint){pixel.x + right, pixel.y + down};
}

static gboolean is_near(EchPoint a, EchPoint b) { return hypot(a.x - b.x, a.y - b.y) < 2.5; }

static void click(Desk *desk, EchPoint at, int button) {
  harness_click_at(canvas(desk), at.x, at.y, button);
}

static void begin_drag(Desk *desk, EchPoint from, EchPoint to) {
  harness_begin_drag(canvas(desk), from.x, from.y, canvas(desk), to.x, to.y);
}

static void drop(Desk *desk) {
  harness_release(1);
  WAIT_UNTIL(!ech_drag_is_active(ECH_DRAG(harness_find_type(desk->window, ECH_TYPE_DRAG))));
}

static EchProblem *keep_problem(Desk *desk) {
  return ech_problem_ref(ech_session_get_problem(desk->session));
}

static void assert_one_step_from(Desk *desk, const EchProblem *before) {
  WAIT_UNTIL(ech_session_get_undo_label(desk->session));
  ech_session_undo(desk->session);
  g_assert_true(ech_problem_equal(ech_session_get_problem(desk->session), before));
  g_assert_null(ech_session_get_undo_label(desk->session));
}

static void test_drag_site_and_undo(Desk *desk) {
  open_towns(desk);
  EchPoint from = locate(desk, SITES, ELM), to = beside(from, -70, -40);
  begin_drag(desk, from, to);
  WAIT_UNTIL(ech_session_is_previewing(desk->session));
  drop(desk);
  g_assert_true(is_near(locate(desk, SITES, ELM), to));
  g_assert_true(ech_project_is_stale(ech_session_get_project(desk->session)));

  harness_keys("ctrl+z");
  WAIT_UNTIL(is_near(locate(desk, SITES, ELM), from));
  g_assert_null(ech_session_get_undo_label(desk->session));
}

static void test_escape_cancels(Desk *desk) {
  open_towns(desk);
  g_autoptr(EchProblem) before = keep_problem(desk);
  EchPoint from = locate(desk, DEMAND, CEDAR);
  begin_drag(desk, from, beside(from, 80, -30));
  WAIT_UNTIL(ech_session_is_previewing(desk->session));
  harness_keys("Escape");
  WAIT_UNTIL(!ech_session_is_previewing(desk->session));
  drop(desk);
  harness_wait_for_work(desk);
  g_assert_true(ech_problem_equal(ech_session_get_problem(desk->session), before));
  g_assert_null(ech_session_get_undo_label(desk->session));
}

static void test_empty_map(Desk *desk) {
  g_autoptr(EchProblem) empty = ech_problem_new(ECH_PROBLEM_COVERAGE);
  harness_open_problem(desk, empty);
  g_assert_nonnull(harness_find_text(desk->part, "Zoom in on your area"));
  EchPoint spot = beside(ech_map_canvas_get_middle(canvas(desk)), 40, 30);
  click(desk, spot, 3);
  harness_click_text("Add a Demand Point Here");
  WAIT_UNTIL(towns_count(desk, DEMAND) == 1);
  g_assert_true(is_near(locate(desk, DEMAND, 0), spot));
  g_assert_null(harness_find_text(desk->part, "Zoom in on your area"));
}

static void test_palette(Desk *desk) {
  open_towns(desk);
  EchPoint middle = ech_map_canvas_get_middle(canvas(desk));
  const char *level = ech_problem_get_level_name(ech_session_get_problem(desk->session), 1);
  harness_drag(harness_find_text(desk->part, level), 5, 5, canvas(desk), middle.x, middle.y);
  WAIT_UNTIL(towns_count(desk, SITES) == N_TOWNS + 1);
  g_assert_true(is_near(locate(desk, SITES, N_TOWNS), middle));
  g_assert_true(towns_is_selected(desk, SITES, N_TOWNS));

  harness_click_text("People");
  WAIT_UNTIL(harness_find_text(desk->part, "Click where the people are"));
  click(desk, beside(middle, 50, 0), 1);
  WAIT_UNTIL(towns_count(desk, DEMAND) == N_TOWNS + 1);
  g_assert_true(is_near(locate(desk, DEMAND, N_TOWNS), beside(middle, 50, 0)));
  harness_assert_accessible(desk->part);
}

static void test_drag_ring(Desk *desk) {
  open_towns(desk);
  g_autoptr(EchProblem) before = keep_problem(desk);
  EchPoint site = towns_get(desk, SITES, ASH)->at;
  begin_drag(desk, ech_map_canvas_to_pixel(canvas(desk), ech_travel(ECH_SPACE_GLOBE, site, 2, 20)),
             ech_map_canvas_to_pixel(canvas(desk), ech_travel(ECH_SPACE_GLOBE, site, 2, 50)));
  WAIT_UNTIL(harness_find_text(desk->part, "reach 50"));
  harness_screenshot("map-ring");
  drop(desk);
  WAIT_UNTIL(ech_problem_get_coverage(ech_session_get_problem(desk->session))->r1 == 50);
  assert_one_step_from(desk, before);
}

static void test_drag_facility(Desk *desk) {
  open_towns(desk);
  g_autoptr(EchProblem) before = keep_problem(desk);
  begin_drag(desk, locate(desk, SITES, ASH), beside(locate(desk, SITES, CEDAR), 25, -20));
  WAIT_UNTIL(harness_find_text(desk->part, "1,000 less than the solver’s plan"));
  g_assert_true(ech_session_is_previewing(desk->session));
  await_picture(desk);
  harness_screenshot("map-facility");
  drop(desk);
  g_assert_true(towns_is_open(desk, CEDAR) && !towns_is_open(desk, ASH));
  g_assert_true(ech_problem_equal(ech_session_get_problem(desk->session), before));
  assert_one_step_from(desk, before);
  g_assert_true(towns_is_open(desk, ASH));

  harness_click_text("A dragged facility takes its site along, to any spot. "
                     "Hold Ctrl to move only the facility instead.");
  EchPoint to = beside(locate(desk, SITES, ASH), 60, 40);
  begin_drag(desk, locate(desk, SITES, ASH), to);
  drop(desk);
  WAIT_UNTIL(is_near(locate(desk, SITES, ASH), to));
  g_assert_true(towns_is_open(desk, ASH));
}

static void test_selection(Desk *desk) {
  open_towns(desk);
  click(desk, locate(desk, DEMAND, BIRCH), 1);
  WAIT_UNTIL(towns_is_selected(desk, DEMAND, BIRCH));
  harness_xdotool("keydown shift");
  click(desk, locate(desk, SITES, ASH), 1);
  begin_drag(desk, beside(locate(desk, SITES, ELM), -30, -20),
             beside(locate(desk, DEMAND, ELM), 30, 20));
  drop(desk);
  harness_xdotool("keyup shift");
  WAIT_UNTIL(towns_is_selected(desk, DEMAND, ELM) && towns_is_selected(desk, SITES, ELM));
  g_assert_true(towns_is_selected(desk, DEMAND, BIRCH) && towns_is_selected(desk, SITES, ASH));

  g_autoptr(EchProblem) before = keep_problem(desk);
  harness_keys("Delete");
  WAIT_UNTIL(towns_count(desk, DEMAND) == 2 && towns_count(desk, SITES) == 2);
  assert_one_step_from(desk, before);
}

static void test_menu_and_editor(Desk *desk) {
  open_towns(desk);
  click(desk, locate(desk, SITES, BIRCH), 3);
  WAIT_UNTIL(harness_find_text(NULL, "Existing"));
  harness_screenshot("map-menu");
  harness_click_text("Existing");
  WAIT_UNTIL(towns_get(desk, SITES, BIRCH)->status == ECH_SITE_EXISTING);
  g_assert_true(towns_is_open(desk, BIRCH));

  EchPoint town = locate(desk, DEMAND, CEDAR);
  harness_move(canvas(desk), town.x, town.y);
  /* However busy the machine, these two clicks are a double click. */
  g_object_set(gtk_settings_get_default(), "gtk-double-click-time", 60000, NULL);
  harness_xdotool("click --repeat 2 --delay 1 1");
  WAIT_UNTIL(harness_find_text(NULL, "Demand point c"));
  gtk_settings_reset_property(gtk_settings_get_default(), "gtk-double-click-time");
  harness_keys("Tab Tab minus 5 Return");
  WAIT_UNTIL(harness_find_text(NULL, "cannot be negative"));
  harness_screenshot("map-editor");
  harness_keys("ctrl+a 7 5 Return");
  WAIT_UNTIL(towns_get(desk, DEMAND, CEDAR)->weight == 75);
}

static void test_keyboard(Desk *desk) {
  open_towns(desk);
  harness_keys("f ctrl+Right");
  WAIT_UNTIL(towns_is_open(desk, BIRCH) && !towns_is_open(desk, ASH));
  harness_keys("s o");
  WAIT_UNTIL(towns_is_open(desk, CEDAR));
  EchPoint site = locate(desk, SITES, CEDAR);
  harness_keys("shift+Right shift+Right");
  WAIT_UNTIL(is_near(locate(desk, SITES, CEDAR), beside(site, 10, 0)));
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
  open_towns(desk);
  EchPoint fitted = locate(desk, DEMAND, ASH);
  harness_keys("Left");
  WAIT_UNTIL(is_near(locate(desk, DEMAND, ASH), beside(fitted, 60, 0)));
  double zoom = ech_map_canvas_get_view(canvas(desk)).zoom;
  harness_keys("minus");
  WAIT_UNTIL(ech_map_canvas_get_view(canvas(desk)).zoom < zoom);
  EchPoint moved = locate(desk, DEMAND, ASH);
  g_autoptr(EchProject) saved = ech_session_edit(desk->session);
  harness_keys("Home");
  WAIT_UNTIL(is_near(locate(desk, DEMAND, ASH), fitted));
  ech_session_replace(desk->session, saved, NULL);
  g_assert_true(is_near(locate(desk, DEMAND, ASH), moved));
}

/* Two far points, and a crowd of five between them. The demand points are the sites. */
static void open_plane(Desk *desk) {
  static const EchPoint points[] = {{0, 0},     {900, 700}, {450, 350}, {462, 350},
                                    {438, 350}, {450, 362}, {450, 338}};
  g_autoptr(EchPlaces) demand = ech_places_new(ECH_SPACE_PLANE);
  for (guint i = 0; i < G_N_ELEMENTS(points); i++)
    ech_places_append(demand, &(EchPlace){(char[]){'a' + i, 0}, .at = points[i], .weight = 1});
  g_autoptr(EchProblem) problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  ech_problem_set_places(problem, DEMAND, demand);
  harness_open_problem(desk, problem);
  await_picture(desk);
}

static void test_crowd_pans_until_selected(Desk *desk) {
  open_plane(desk);
  ech_select_place(desk->session, DEMAND, 2);
  EchPoint to = beside(locate(desk, DEMAND, 2), 90, 0);
  begin_drag(desk, locate(desk, DEMAND, 2), to);
  drop(desk);
  WAIT_UNTIL(is_near(locate(desk, DEMAND, 2), to));
  g_assert_false(ech_problem_has_own_sites(ech_session_get_problem(desk->session)));
  ech_session_undo(desk->session);

  ech_session_select(desk->session, NULL, NULL);
  EchPoint corner = locate(desk, DEMAND, 0), crowd = locate(desk, DEMAND, 2);
  begin_drag(desk, crowd, beside(crowd, 40, -30));
  WAIT_UNTIL(is_near(locate(desk, DEMAND, 0), beside(corner, 40, -30)));
  drop(desk);
  g_assert_null(ech_session_get_undo_label(desk->session));
}

static void test_make_candidates(Desk *desk) {
  open_towns(desk);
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
  open_towns(desk);
  g_assert_cmpint(g_atomic_int_get(&n_served), ==, 0);

  harness_click_text("Base map");
  harness_click_text("Street Map");
  WAIT_UNTIL(g_atomic_int_get(&n_served) >= 4);
  await_picture(desk);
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

int main(int argc, char **argv) {
  harness_init(&argc, &argv);
  harness_add("/map/drag-site-and-undo", test_drag_site_and_undo);
  harness_add_part("/map/escape-cancels", ech_map_view_new, test_escape_cancels);
  harness_add_part("/map/empty-map", ech_map_view_new, test_empty_map);
  harness_add_part("/map/palette", ech_map_view_new, test_palette);
  harness_add_part("/map/drag-ring", ech_map_view_new, test_drag_ring);
  harness_add_part("/map/drag-facility", ech_map_view_new, test_drag_facility);
  harness_add_part("/map/selection", ech_map_view_new, test_selection);
  harness_add_part("/map/menu-and-editor", ech_map_view_new, test_menu_and_editor);
  harness_add_part("/map/keyboard", ech_map_view_new, test_keyboard);
  harness_add_part("/map/view-is-saved", ech_map_view_new, test_view_is_saved);
  harness_add_part("/map/crowd-pans-until-selected", ech_map_view_new,
                   test_crowd_pans_until_selected);
  harness_add_part("/map/make-candidates", ech_map_view_new, test_make_candidates);
  harness_add_part("/map/tiles", ech_map_view_new, test_tiles);
  return harness_run();
}
