/* Capacities in the whole window, on a plan that stays as it is. */
#include "analysis/loads.h"
#include "app/towns.h"
#include "edit/edits.h"
#include "model/capacity.h"

static const EchProblem *shown(Desk *desk) { return ech_session_get_problem(desk->session); }

static void await_text(Desk *desk, const char *text) {
  g_test_message("Waiting for: %s", text);
  WAIT_UNTIL(harness_find_text(desk->window, text));
}

static void flip(Desk *desk, const char *name) {
  WAIT_UNTIL(harness_find_named(desk->window, name));
  guint64 revision = ech_session_get_revision(desk->session);
  harness_click(harness_find_type(harness_find_named(desk->window, name), GTK_TYPE_SWITCH));
  WAIT_UNTIL(ech_session_get_revision(desk->session) != revision);
  harness_settle();
}

static void enter_capacity(Desk *desk, const char *text) {
  GtkWidget *field =
      harness_find_type(harness_find_named(desk->window, "capacity-1"), GTK_TYPE_TEXT);
  gtk_widget_grab_focus(field);
  gtk_editable_set_text(GTK_EDITABLE(field), text);
  g_signal_emit_by_name(field, "activate");
}

static double capacity_of_ash(Desk *desk) {
  return ech_problem_get_capacity(shown(desk), ASH, 1, FALSE);
}

static void test_one_switch(Desk *desk) {
  towns_open(desk);
  harness_solve(desk);
  g_assert_null(harness_find_named(desk->window, "capacity-1"));
  flip(desk, "capacities");
  g_assert_cmpfloat(capacity_of_ash(desk), ==, 5000);
  await_text(desk, "Capacity used: 80\u00a0%");
  enter_capacity(desk, "-3");
  g_assert_nonnull(strstr(desk->notices->str, "“-3” is not a number from 0"));
  enter_capacity(desk, "3000");
  await_text(desk, "In reach, but turned away");
  await_text(desk, "Capacity used: Full");
  harness_assert_accessible(desk->window);
  harness_screenshot("capacities");
  enter_capacity(desk, "");
  g_assert_true(ech_problem_has_capacities(shown(desk)) && capacity_of_ash(desk) > G_MAXDOUBLE);
  flip(desk, "capacities");
  g_assert_false(ech_problem_has_capacities(shown(desk)));
}

static void test_unused_column(Desk *desk) {
  towns_open(desk);
  g_autoptr(EchProblem) problem = ech_problem_copy(shown(desk));
  g_assert_true(ech_edit_set_field(problem, SITES, BIRCH, ECH_FIELD_CAPACITY, "700", NULL));
  harness_open_problem(desk, problem);
  await_text(desk, "is not in use");
  flip(desk, "capacities");
  g_assert_null(harness_find_text(desk->window, "is not in use"));
  g_assert_cmpfloat(capacity_of_ash(desk), ==, 700);
}

static void test_single_sources(Desk *desk) {
  towns_open(desk);
  g_autoptr(EchProblem) problem = ech_problem_copy(shown(desk));
  ech_problem_set_kind(problem, ECH_PROBLEM_SUPPLY);
  harness_open_problem(desk, problem);
  flip(desk, "capacities");
  g_assert_true(ech_problem_check(shown(desk), NULL));
  flip(desk, "single-source");
  g_assert_true(ech_problem_has_single_sourcing(shown(desk)));
  harness_assert_accessible(desk->window);
  g_assert_true(ech_problem_check(shown(desk), NULL));
  g_autoptr(EchProblem) tight = ech_problem_copy(shown(desk));
  ech_problem_set_rule(tight, ech_problem_get_capacity_rule(tight), ech_problem_get_n_levels(tight),
                       3500);
  ech_session_commit_problem(desk->session, tight, "Less room");
  await_text(desk, "the largest single source can give");
}

/* 50 by 50 points of one person each, with a facility that reaches them all. */
static EchProblem *make_crowd(void) {
  g_autoptr(EchPlaces) demand = ech_places_new(ECH_SPACE_PLANE);
  for (int row = 0; row < 50; row++)
    for (int column = 0; column < 50; column++) {
      g_autofree char *id = g_strdup_printf("%d-%d", row, column);
      ech_places_append(demand, &(EchPlace){id, .at = {column, row}, .weight = 1});
    }
  g_autoptr(EchPlaces) sites = ech_places_new(ECH_SPACE_PLANE);
  ech_places_append(sites, &(EchPlace){"middle", .at = {25, 25}});
  EchProblem *problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, demand);
  ech_problem_set_places(problem, ECH_ROLE_SITES, sites);
  ech_problem_set_coverage(problem, &(EchCoverageRules){1, 50, 50, 50, .p = 1});
  ech_problem_set_rule(problem, ech_problem_get_capacity_rule(problem), 1, 1000);
  return problem;
}

static gboolean is_cell(GtkWidget *widget, gconstpointer text) {
  return GTK_IS_INSCRIPTION(widget) &&
         g_strcmp0(gtk_inscription_get_text(GTK_INSCRIPTION(widget)), text) == 0;
}

static void test_large_plan_is_scored_later(Desk *desk) {
  g_autoptr(EchProblem) problem = make_crowd();
  harness_open_problem(desk, problem);
  harness_solve(desk);
  g_settings_set_boolean(ech_settings(), ECH_SETTING_SHOW_TABLES, TRUE);
  WAIT_UNTIL(harness_find(desk->window, is_cell, "In reach, but turned away"));
  g_autoptr(EchProblem) roomier = ech_problem_copy(problem);
  ech_problem_set_rule(roomier, ech_problem_get_capacity_rule(problem), 1, 2499);
  g_autoptr(EchProject) project = ech_session_edit(desk->session);
  ech_project_set_problem(project, roomier);
  g_assert_false(ech_plan_is_scored(ech_project_get_plan(project)));
  ech_session_commit(desk->session, project, "More room");
  await_text(desk, "2,499");
  g_assert_cmpfloat(ech_plan_get_outcome(ech_session_get_plan(desk->session))->objective, ==, 2499);
  WAIT_UNTIL(harness_find(desk->window, is_cell, "Covered"));
}

static void test_answers_can_be_stopped(Desk *desk) {
  towns_open(desk);
  flip(desk, "capacities");
  enter_capacity(desk, "3000");
  g_autoptr(EchResult) result = ech_result_find(shown(desk), ech_session_get_plan(desk->session));
  g_autoptr(GCancellable) cancelled = g_cancellable_new();
  g_autoptr(GError) error = NULL;
  g_cancellable_cancel(cancelled);
  g_assert_false(ech_flows_appraise_ahead(result, cancelled, &error));
  g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  g_autofree double *gains = ech_find_room_gains(result);
  g_assert_cmpfloat_with_epsilon(gains[0], 300, 1e-6);
}

int main(int argc, char **argv) {
  harness_init(&argc, &argv);
  harness_add("/capacities/one-switch", test_one_switch);
  harness_add("/capacities/unused-column", test_unused_column);
  harness_add("/capacities/single-sources", test_single_sources);
  harness_add("/capacities/large-plan-is-scored-later", test_large_plan_is_scored_later);
  harness_add("/capacities/answers-can-be-stopped", test_answers_can_be_stopped);
  return harness_run();
}
