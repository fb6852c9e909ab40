/* The rules and the results, side by side. */
#include "app/harness.h"
#include "app/random-edits.h"

#include "app/panels/results-panel.h"
#include "app/panels/rules-panel.h"
#include "wording/describe.h"

#include <echelon/score.h>

static GtkWidget *new_panels(EchSession *session) {
  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
  gtk_box_append(GTK_BOX(box), ech_rules_panel_new(session));
  gtk_box_append(GTK_BOX(box), ech_results_panel_new(session));
  return box;
}

static void open_small(Desk *desk) {
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  g_autoptr(EchProblem) problem = test_small_problem(random, ECH_PROBLEM_COVERAGE, 40);
  harness_open_problem(desk, problem);
}

static const EchCoverageRules *rules(Desk *desk) {
  return ech_problem_get_coverage(ech_session_get_problem(desk->session));
}

static void enter(Desk *desk, const char *name, const char *text) {
  GtkWidget *field = harness_find_type(harness_find_named(desk->part, name), GTK_TYPE_TEXT);
  gtk_widget_grab_focus(field);
  gtk_editable_set_text(GTK_EDITABLE(field), text);
  g_signal_emit_by_name(field, "activate");
}

static void test_slider(Desk *desk) {
  open_small(desk);
  harness_solve(desk);
  GtkWidget *slider = harness_find_type(harness_find_named(desk->part, "R1"), GTK_TYPE_SCALE);
  double width = gtk_widget_get_width(slider), y = gtk_widget_get_height(slider) / 2.0;
  harness_begin_drag(slider, width * 0.3, y, slider, width * 0.95, y);
  WAIT_UNTIL(ech_session_is_previewing(desk->session) && rules(desk)->r1 > 8);
  g_assert_cmpfloat(rules(desk)->t1, ==, rules(desk)->r1);
  g_assert_cmpstr(ech_session_get_undo_label(desk->session), ==, "Solve");
  harness_release(1);
  WAIT_UNTIL(!ech_session_is_previewing(desk->session));
  WAIT_UNTIL(harness_find_text(desk->part, "Out of date"));
  ech_session_undo(desk->session);
  g_assert_cmpfloat(rules(desk)->r1, ==, 5);
  g_assert_cmpfloat(rules(desk)->t1, ==, 8);

  gtk_widget_grab_focus(slider);
  harness_keys("Right");
  WAIT_UNTIL(rules(desk)->r1 == 5.1 && !ech_session_is_previewing(desk->session));
}

static void test_typed_radius(Desk *desk) {
  open_small(desk);
  enter(desk, "R1", "2,5");
  g_assert_cmpfloat(rules(desk)->r1, ==, 2.5);
  enter(desk, "R1", "800 m");
  g_assert_cmpfloat_with_epsilon(rules(desk)->r1, 0.8, 1e-12);
  g_settings_set_boolean(ech_settings(), ECH_SETTING_MILES, TRUE);
  enter(desk, "R1", "2");
  g_assert_cmpfloat(rules(desk)->r1, ==, 2 * ECH_KM_PER_MILE);
  g_assert_cmpstr(desk->notices->str, ==, "");
}

static void test_bad_rules(Desk *desk) {
  static const char *const cases[][3] = {
      {"R1", "far", "not a radius"},
      {"R1", "-3", "not a radius"},
      {"R1", "5 min", "not a radius"},
      {"R1", "nan", "not a radius"},
      {"R2", "1,500", "not a radius"},
      {"R1", "9", "R1 cannot be longer than T1"},
      {"R2", "6", "T1 cannot be longer than R2"},
      {"p", "2.5", "whole number"},
      {"p", "many", "whole number"},
  };
  open_small(desk);
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_string_truncate(desk->notices, 0);
    enter(desk, cases[i][0], cases[i][1]);
    g_assert_nonnull(strstr(desk->notices->str, cases[i][2]));
    g_assert_false(ech_session_is_modified(desk->session));
  }
  enter(desk, "p", "500");
  g_autoptr(GError) error = NULL;
  g_assert_false(ech_problem_check(ech_session_get_problem(desk->session), &error));
  WAIT_UNTIL(harness_find_text(desk->part, error->message));
}

static void test_algorithm(Desk *desk) {
  open_small(desk);
  harness_click_text("Solving");
  WAIT_UNTIL(harness_find_text(desk->part, "Algorithm"));
  g_assert_null(harness_find_text(desk->part, "Seed"));
  adw_expander_row_set_expanded(
      ADW_EXPANDER_ROW(gtk_widget_get_ancestor(harness_find_text(desk->part, "Algorithm"),
                                               ADW_TYPE_EXPANDER_ROW)),
      TRUE);
  guint count = 0;
  const EchGaParameter *parameters = ech_ga_parameters(&count);
  for (guint i = 0; i < count; i++)
    WAIT_UNTIL(harness_find_text(desk->part, parameters[i].title));
  harness_assert_accessible(desk->part);
  g_assert_false(ech_session_is_modified(desk->session));
  GtkWidget *line = gtk_widget_get_parent(harness_find_text(desk->part, "Crossover rate"));
  gtk_widget_set_name(line, "crossover");
  enter(desk, "crossover", "0.625");
  g_assert_cmpfloat(
      ech_project_get_options(ech_session_get_project(desk->session))->ga.crossover_rate, ==,
      0.625);
}

static void test_hand_plan(Desk *desk) {
  open_small(desk);
  harness_solve(desk);
  g_autoptr(EchProject) project = ech_session_edit(desk->session);
  g_autofree char *loss =
      ech_format_amount(ech_plan_get_outcome(ech_project_get_plan(project))->objective);
  g_autofree char *difference = g_strdup_printf("Covers %s fewer", loss);
  g_autoptr(EchPlan) nothing_open = ech_plan_new();
  ech_project_set_hand_plan(project, nothing_open);
  ech_session_preview(desk->session, project);
  WAIT_UNTIL(harness_find_text(desk->part, difference));
}

static void test_before_and_after(Desk *desk) {
  open_small(desk);
  g_autoptr(EchProblem) problem = ech_problem_copy(ech_session_get_problem(desk->session));
  g_autoptr(EchPlaces) sites = ech_places_copy(ech_problem_get_places(problem, ECH_ROLE_SITES));
  EchPlace site = *ech_places_get(sites, 1);
  site.status = ECH_SITE_EXISTING;
  ech_places_set(sites, 1, &site);
  ech_problem_set_places(problem, ECH_ROLE_SITES, sites);
  ech_session_commit_problem(desk->session, problem, "Mark");
  harness_solve(desk);
  g_assert_nonnull(harness_find_text(desk->part, "Covered today"));

  harness_click_text("Site <2> & co");
  WAIT_UNTIL(gtk_bitset_contains(ech_session_get_selection(desk->session, ECH_ROLE_SITES), 1));
  GtkWidget *list = harness_find_type(desk->part, GTK_TYPE_LIST_VIEW);
  ech_session_select(desk->session, NULL, NULL);
  g_autoptr(GtkBitset) rows =
      gtk_selection_model_get_selection(gtk_list_view_get_model(GTK_LIST_VIEW(list)));
  g_assert_true(gtk_bitset_is_empty(rows));
}

static void test_places_without_weights(Desk *desk) {
  g_autoptr(EchPlaces) demand = ech_places_new(ECH_SPACE_PLANE);
  ech_places_append(demand, &(EchPlace){"near", .weight = 1});
  ech_places_append(demand, &(EchPlace){"far", .at = {9, 9}, .weight = 1});
  g_autoptr(EchProblem) problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, demand);
  ech_problem_set_coverage(problem, &(EchCoverageRules){1, 2, 2, 2, 1});
  harness_open_problem(desk, problem);
  harness_solve(desk);
  WAIT_UNTIL(harness_find_text(desk->part, "1 of 2 places"));
  g_assert_null(harness_find_text(gtk_widget_get_last_child(desk->part), "eople"));
}

static void test_no_advanced_service(Desk *desk) {
  open_small(desk);
  g_autoptr(EchProblem) problem = ech_problem_copy(ech_session_get_problem(desk->session));
  EchCoverageRules clinics_only = *rules(desk);
  clinics_only.q = 0;
  ech_problem_set_coverage(problem, &clinics_only);
  ech_session_commit_problem(desk->session, problem, "None");
  harness_solve(desk);
  WAIT_UNTIL(harness_find_text(desk->part, "the advanced service reaches no one"));
}

int main(int argc, char **argv) {
  harness_init(&argc, &argv);
  harness_add_part("/panels/slider", new_panels, test_slider);
  harness_add_part("/panels/typed-radius", new_panels, test_typed_radius);
  harness_add_part("/panels/bad-rules", new_panels, test_bad_rules);
  harness_add_part("/panels/algorithm", new_panels, test_algorithm);
  harness_add_part("/panels/hand-plan", new_panels, test_hand_plan);
  harness_add_part("/panels/before-and-after", new_panels, test_before_and_after);
  harness_add_part("/panels/places-without-weights", new_panels, test_places_without_weights);
  harness_add_part("/panels/no-advanced-service", new_panels, test_no_advanced_service);
  return harness_run();
}
