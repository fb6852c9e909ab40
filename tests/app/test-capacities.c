/* Capacities in the whole window, on a plan that stays as it is. */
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
  await_text(desk, "the largest single source can give");
}

int main(int argc, char **argv) {
  harness_init(&argc, &argv);
  harness_add("/capacities/one-switch", test_one_switch);
  harness_add("/capacities/unused-column", test_unused_column);
  harness_add("/capacities/single-sources", test_single_sources);
  return harness_run();
}
