/* Drags on the map, with the real pointer. */
#include "app/map-support.h"
#include "app/map/commands.h"
#include "app/map/drag.h"

static void begin_drag(Desk *desk, EchPoint from, EchPoint to) {
  harness_begin_drag(map_get_canvas(desk), from.x, from.y, map_get_canvas(desk), to.x, to.y);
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
  map_open_towns(desk);
  EchPoint from = map_locate(desk, SITES, ELM), to = beside(from, -70, -40);
  begin_drag(desk, from, to);
  WAIT_UNTIL(ech_session_is_previewing(desk->session));
  drop(desk);
  g_assert_true(is_near(map_locate(desk, SITES, ELM), to));
  g_assert_true(ech_project_is_stale(ech_session_get_project(desk->session)));

  harness_keys("ctrl+z");
  WAIT_UNTIL(is_near(map_locate(desk, SITES, ELM), from));
  g_assert_null(ech_session_get_undo_label(desk->session));
}

static void test_escape_cancels(Desk *desk) {
  map_open_towns(desk);
  g_autoptr(EchProblem) before = keep_problem(desk);
  EchPoint from = map_locate(desk, DEMAND, CEDAR);
  begin_drag(desk, from, beside(from, 80, -30));
  WAIT_UNTIL(ech_session_is_previewing(desk->session));
  harness_keys("Escape");
  WAIT_UNTIL(!ech_session_is_previewing(desk->session));
  drop(desk);
  harness_wait_for_work(desk);
  g_assert_true(ech_problem_equal(ech_session_get_problem(desk->session), before));
  g_assert_null(ech_session_get_undo_label(desk->session));
}

static void test_drag_ring(Desk *desk) {
  map_open_towns(desk);
  g_autoptr(EchProblem) before = keep_problem(desk);
  EchPoint site = towns_get(desk, SITES, ASH)->at;
  begin_drag(
      desk, ech_map_canvas_to_pixel(map_get_canvas(desk), ech_travel(ECH_SPACE_GLOBE, site, 2, 20)),
      ech_map_canvas_to_pixel(map_get_canvas(desk), ech_travel(ECH_SPACE_GLOBE, site, 2, 50)));
  WAIT_UNTIL(harness_find_text(desk->part, "reach 50"));
  harness_screenshot("map-ring");
  drop(desk);
  WAIT_UNTIL(ech_problem_get_coverage(ech_session_get_problem(desk->session))->r1 == 50);
  assert_one_step_from(desk, before);
}

static void test_drag_facility(Desk *desk) {
  map_open_towns(desk);
  g_autoptr(EchProblem) before = keep_problem(desk);
  begin_drag(desk, map_locate(desk, SITES, ASH), beside(map_locate(desk, SITES, CEDAR), 25, -20));
  WAIT_UNTIL(harness_find_text(desk->part, "1,000 less than the solver’s plan"));
  g_assert_true(ech_session_is_previewing(desk->session));
  map_await_picture(desk);
  harness_screenshot("map-facility");
  drop(desk);
  g_assert_true(towns_is_open(desk, CEDAR) && !towns_is_open(desk, ASH));
  g_assert_true(ech_problem_equal(ech_session_get_problem(desk->session), before));
  assert_one_step_from(desk, before);
  g_assert_true(towns_is_open(desk, ASH));

  harness_click_text("Where a dragged facility lands");
  harness_click_text("stays wherever it is dropped");
  harness_keys("Escape");
  WAIT_UNTIL(!harness_find_text(NULL, "stays wherever it is dropped"));
  EchPoint to = beside(map_locate(desk, SITES, ASH), 60, 40);
  begin_drag(desk, map_locate(desk, SITES, ASH), to);
  drop(desk);
  WAIT_UNTIL(is_near(map_locate(desk, SITES, ASH), to));
  g_assert_true(towns_is_open(desk, ASH));
}

static void test_selection(Desk *desk) {
  map_open_towns(desk);
  map_click(desk, map_locate(desk, DEMAND, BIRCH), 1);
  WAIT_UNTIL(towns_is_selected(desk, DEMAND, BIRCH));
  harness_xdotool("keydown shift");
  map_click(desk, map_locate(desk, SITES, ASH), 1);
  begin_drag(desk, beside(map_locate(desk, SITES, ELM), -30, -20),
             beside(map_locate(desk, DEMAND, ELM), 30, 20));
  drop(desk);
  harness_xdotool("keyup shift");
  WAIT_UNTIL(towns_is_selected(desk, DEMAND, ELM) && towns_is_selected(desk, SITES, ELM));
  g_assert_true(towns_is_selected(desk, DEMAND, BIRCH) && towns_is_selected(desk, SITES, ASH));

  g_autoptr(EchProblem) before = keep_problem(desk);
  harness_keys("Delete");
  WAIT_UNTIL(towns_count(desk, DEMAND) == 2 && towns_count(desk, SITES) == 2);
  assert_one_step_from(desk, before);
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
  map_await_picture(desk);
}

static void test_crowd_pans_until_selected(Desk *desk) {
  open_plane(desk);
  ech_select_place(desk->session, DEMAND, 2);
  EchPoint to = beside(map_locate(desk, DEMAND, 2), 90, 0);
  begin_drag(desk, map_locate(desk, DEMAND, 2), to);
  drop(desk);
  WAIT_UNTIL(is_near(map_locate(desk, DEMAND, 2), to));
  g_assert_false(ech_problem_has_own_sites(ech_session_get_problem(desk->session)));
  ech_session_undo(desk->session);

  ech_session_select(desk->session, NULL, NULL);
  EchPoint corner = map_locate(desk, DEMAND, 0), crowd = map_locate(desk, DEMAND, 2);
  begin_drag(desk, crowd, beside(crowd, 40, -30));
  WAIT_UNTIL(is_near(map_locate(desk, DEMAND, 0), beside(corner, 40, -30)));
  drop(desk);
  g_assert_null(ech_session_get_undo_label(desk->session));
}

int main(int argc, char **argv) {
  harness_init(&argc, &argv);
  harness_add("/drags/drag-site-and-undo", test_drag_site_and_undo);
  harness_add_part("/drags/escape-cancels", map_new_small, test_escape_cancels);
  harness_add_part("/drags/drag-ring", map_new_small, test_drag_ring);
  harness_add_part("/drags/drag-facility", map_new_small, test_drag_facility);
  harness_add_part("/drags/selection", map_new_small, test_selection);
  harness_add_part("/drags/crowd-pans-until-selected", map_new_small,
                   test_crowd_pans_until_selected);
  return harness_run();
}
