/* Undo, selection and solving, with no part of the window in the way. */
#include "app/harness.h"
#include "app/random-edits.h"

#include <echelon/score.h>

#define N_RUNS 12
#define N_EDITS 25

static GtkWidget *new_nothing(EchSession *session) { return gtk_label_new(NULL); }

static void open_small(Desk *desk, guint32 seed) {
  g_autoptr(GRand) random = g_rand_new_with_seed(seed);
  g_autoptr(EchProblem) problem = test_small_problem(random, ECH_PROBLEM_COVERAGE, 40);
  harness_open_problem(desk, problem);
}

static EchProject *with_radius(Desk *desk, double r1) {
  EchProject *project = ech_session_edit(desk->session);
  g_autoptr(EchProblem) problem = ech_problem_copy(ech_project_get_problem(project));
  EchCoverageRules rules = *ech_problem_get_coverage(problem);
  rules.r1 = r1;
  ech_problem_set_coverage(problem, &rules);
  ech_project_set_problem(project, problem);
  return project;
}

static void commit_radius(Desk *desk, double r1) {
  g_autoptr(EchProject) project = with_radius(desk, r1);
  ech_session_commit(desk->session, project, "Radius");
}

static gboolean is_stale(Desk *desk) {
  return ech_project_is_stale(ech_session_get_project(desk->session));
}

static void assert_survives_saving(const EchProject *project) {
  g_autofree char *path = test_scratch_path("edited.echelon");
  g_autoptr(GError) error = NULL;
  ech_project_write(project, path, &error);
  g_assert_no_error(error);
  g_autoptr(EchProject) loaded = ech_project_read(path, &error);
  g_assert_no_error(error);
  g_assert_true(ech_project_equal(project, loaded));
}

/* States are compared as they come back from a file, so that none can share a part with the next.
 */
static EchProject *detach(const EchProject *project) {
  g_autofree char *path = test_scratch_path("edited.echelon");
  assert_survives_saving(project);
  return ech_project_read(path, NULL);
}

static void test_edits_undone(Desk *desk) {
  for (guint32 seed = 1; seed <= N_RUNS; seed++) {
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(GPtrArray) states = g_ptr_array_new_with_free_func((GDestroyNotify)ech_project_unref);
    open_small(desk, seed);
    harness_solve(desk);
    for (guint step = 0; step <= N_EDITS; step++) {
      if (step > 0)
        test_random_edit(random, desk->session);
      g_ptr_array_add(states, detach(ech_session_get_project(desk->session)));
    }
    for (guint step = N_EDITS; step > 0; step--) {
      ech_session_undo(desk->session);
      g_assert_true(
          ech_project_equal(ech_session_get_project(desk->session), states->pdata[step - 1]));
    }
    for (guint step = 1; step <= N_EDITS; step++) {
      ech_session_redo(desk->session);
      g_assert_true(ech_project_equal(ech_session_get_project(desk->session), states->pdata[step]));
    }
    g_assert_null(ech_session_get_redo_label(desk->session));
  }
}

static void test_modified(Desk *desk) {
  open_small(desk, 1);
  harness_solve(desk);
  g_assert_false(ech_session_is_modified(desk->session));
  commit_radius(desk, 2);
  harness_solve(desk);
  g_assert_true(ech_session_is_modified(desk->session));
  ech_session_undo(desk->session);
  ech_session_undo(desk->session);
  g_assert_false(ech_session_is_modified(desk->session));
  commit_radius(desk, 4);
  ech_session_mark_saved(desk->session, "a.echelon", ech_session_get_revision(desk->session));
  g_assert_false(ech_session_is_modified(desk->session));
  ech_session_undo(desk->session);
  g_assert_true(ech_session_is_modified(desk->session));
  ech_session_redo(desk->session);
  g_assert_false(ech_session_is_modified(desk->session));
  ech_session_undo(desk->session);
  commit_radius(desk, 3);
  g_assert_true(ech_session_is_modified(desk->session));
}

static void test_selection_follows_ids(Desk *desk) {
  open_small(desk, 1);
  g_autoptr(GtkBitset) rows = gtk_bitset_new_range(2, 2);
  ech_session_select(desk->session, rows, NULL);
  g_autoptr(EchProblem) problem = ech_problem_copy(ech_session_get_problem(desk->session));
  g_autoptr(EchPlaces) demand = ech_places_copy(ech_problem_get_places(problem, ECH_ROLE_DEMAND));
  ech_places_remove(demand, (guint[]){0, 2}, 2);
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, demand);
  ech_session_commit_problem(desk->session, problem, "Delete");
  const GtkBitset *selected = ech_session_get_selection(desk->session, ECH_ROLE_DEMAND);
  g_assert_cmpuint(gtk_bitset_get_size(selected), ==, 1);
  g_assert_cmpstr(ech_places_get(demand, gtk_bitset_get_minimum(selected))->id, ==, "4");
}

static void test_solve_as_i_edit(Desk *desk) {
  open_small(desk, 2);
  harness_solve(desk);
  commit_radius(desk, 3);
  g_assert_true(is_stale(desk));
  g_assert_false(ech_session_is_solving(desk->session));

  g_settings_set_boolean(ech_settings(), ECH_SETTING_SOLVE_AS_I_EDIT, TRUE);
  for (int r1 = 4; r1 <= 7; r1++)
    commit_radius(desk, r1);
  harness_wait_for_work(desk);
  const EchPlan *plan = ech_session_get_plan(desk->session);
  g_assert_false(is_stale(desk));
  g_assert_cmpfloat(ech_plan_get_outcome(plan)->objective, ==,
                    ech_evaluate(ech_session_get_problem(desk->session), plan));
  g_assert_cmpstr(ech_session_get_undo_label(desk->session), ==, "Radius");
}

static void test_solve_during_preview(Desk *desk) {
  g_settings_set_boolean(ech_settings(), ECH_SETTING_SOLVE_AS_I_EDIT, TRUE);
  open_small(desk, 3);
  harness_solve(desk);
  g_autoptr(EchProject) before = ech_project_ref(ech_session_get_project(desk->session));
  g_autoptr(EchProject) nearer = with_radius(desk, 2);
  g_autoptr(EchProject) farther = with_radius(desk, 7);
  ech_session_preview(desk->session, nearer);
  ech_session_preview(desk->session, farther);
  harness_wait_for_work(desk);
  g_assert_false(is_stale(desk));
  ech_session_preview(desk->session, NULL);
  g_assert_true(ech_project_equal(ech_session_get_project(desk->session), before));

  /* The same drag again, let go this time. */
  ech_session_preview(desk->session, farther);
  harness_wait_for_work(desk);
  ech_session_commit(desk->session, farther, "Radius");
  g_assert_false(is_stale(desk));
  g_assert_false(ech_session_is_solving(desk->session));
  ech_session_undo(desk->session);
  g_assert_true(ech_project_equal(ech_session_get_project(desk->session), before));
}

static void test_edit_during_solve(Desk *desk) {
  open_small(desk, 4);
  test_make_solving_endless(desk->session);
  ech_session_solve(desk->session);
  WAIT_UNTIL(ech_session_get_plan(desk->session));
  commit_radius(desk, 3);
  g_assert_false(ech_session_is_solving(desk->session));
  harness_wait_for_work(desk);
  g_assert_true(is_stale(desk));
  ech_session_undo(desk->session);
  g_assert_nonnull(ech_session_get_plan(desk->session));
  g_assert_false(is_stale(desk));
}

static void test_hold(Desk *desk) {
  open_small(desk, 5);
  ech_session_hold_solving(desk->session);
  ech_session_solve(desk->session);
  g_autoptr(EchProject) caught_up = with_radius(desk, 3);
  ech_session_amend(desk->session, caught_up);
  harness_settle();
  g_assert_true(ech_session_is_solving(desk->session));
  g_assert_null(ech_session_get_plan(desk->session));
  ech_session_release_solving(desk->session);
  harness_wait_for_work(desk);
  g_assert_nonnull(ech_session_get_plan(desk->session));
  g_assert_cmpfloat(ech_problem_get_coverage(ech_session_get_problem(desk->session))->r1, ==, 3);
}

int main(int argc, char **argv) {
  harness_init(&argc, &argv);
  harness_add_part("/session/edits-undone", new_nothing, test_edits_undone);
  harness_add_part("/session/modified", new_nothing, test_modified);
  harness_add_part("/session/selection-follows-ids", new_nothing, test_selection_follows_ids);
  harness_add_part("/session/solve-as-i-edit", new_nothing, test_solve_as_i_edit);
  harness_add_part("/session/solve-during-preview", new_nothing, test_solve_during_preview);
  harness_add_part("/session/edit-during-solve", new_nothing, test_edit_during_solve);
  harness_add_part("/session/hold", new_nothing, test_hold);
  return harness_run();
}
