#include "app/map/commands.h"
#include "app/tables/rows.h"
#include "app/tables/tables.h"
#include "app/towns.h"
#include "edit/edits.h"

static gboolean reads(GtkWidget *widget, gconstpointer text) {
  return GTK_IS_INSCRIPTION(widget) &&
         g_strcmp0(gtk_inscription_get_text(GTK_INSCRIPTION(widget)), text) == 0;
}

static GtkWidget *await_cell(Desk *desk, const char *text) {
  WAIT_UNTIL(harness_find(desk->part, reads, text));
  harness_settle();
  return harness_find(desk->part, reads, text);
}

static void await_field(Desk *desk, const char *text) {
  GtkWindow *window = GTK_WINDOW(desk->window);
  WAIT_UNTIL(GTK_IS_TEXT(gtk_window_get_focus(window)) &&
             g_str_equal(gtk_editable_get_text(GTK_EDITABLE(gtk_window_get_focus(window))), text));
}

static GtkColumnView *view(Desk *desk) {
  return GTK_COLUMN_VIEW(harness_find_type(desk->part, GTK_TYPE_COLUMN_VIEW));
}

static guint row(Desk *desk, guint position) {
  return ech_rows_get_place(ECH_ROWS(gtk_column_view_get_model(view(desk))), position);
}

static void test_plan_and_selection(Desk *desk) {
  towns_open(desk);
  await_cell(desk, "Covered");
  await_cell(desk, "Ash Road");
  harness_screenshot("tables-demand");
  harness_click(await_cell(desk, "Birch <b>"));
  WAIT_UNTIL(towns_is_selected(desk, DEMAND, BIRCH));

  ech_select_place(desk->session, SITES, ELM);
  await_cell(desk, "Elm Road");
  await_cell(desk, "4,000");
  g_assert_true(gtk_selection_model_is_selected(gtk_column_view_get_model(view(desk)), ELM));
  harness_click_at(await_cell(desk, "Čedar Road"), 5, 5, 3);
  harness_click_text("Excluded");
  WAIT_UNTIL(towns_get(desk, SITES, CEDAR)->status == ECH_SITE_EXCLUDED);
  harness_assert_accessible(desk->part);
}

static void test_sort_and_search(Desk *desk) {
  towns_open(desk);
  harness_click_text("People");
  WAIT_UNTIL(row(desk, 0) == BIRCH && row(desk, 3) == ASH);
  /* A second click could count as a double click, which a header ignores. */
  g_autoptr(GtkColumnViewColumn) names =
      g_list_model_get_item(gtk_column_view_get_columns(view(desk)), 1);
  gtk_column_view_sort_by_column(view(desk), names, GTK_SORT_DESCENDING);
  g_assert_true(row(desk, 2) == BIRCH && row(desk, 3) == ASH);
  harness_click(await_cell(desk, "Elm"));
  WAIT_UNTIL(towns_is_selected(desk, DEMAND, ELM));

  harness_keys("ctrl+f c e d");
  WAIT_UNTIL(row(desk, 0) == CEDAR && row(desk, 1) == ECH_NO_PLACE);
  /* The selected row is hidden now, so there is nothing to delete. */
  gtk_widget_activate_action(desk->part, "tables.delete", NULL);
  g_assert_cmpuint(towns_count(desk, DEMAND), ==, N_TOWNS);
}

static void test_editing(Desk *desk) {
  towns_open(desk);
  harness_click(await_cell(desk, "Elm"));
  harness_keys("Return");
  await_field(desk, "Elm");
  harness_keys("O a k Tab");
  await_field(desk, "2000");
  harness_screenshot("tables-editing");
  harness_keys("x Return");
  WAIT_UNTIL(strstr(desk->notices->str, "“x” is not a number."));
  harness_keys("BackSpace 9 Return");
  WAIT_UNTIL(towns_get(desk, DEMAND, ELM)->weight == 9);
  g_assert_cmpstr(towns_get(desk, DEMAND, ELM)->name, ==, "Oak");

  harness_keys("Up Delete");
  WAIT_UNTIL(towns_count(desk, DEMAND) == N_TOWNS - 1);
  g_assert_cmpstr(towns_get(desk, DEMAND, CEDAR)->name, ==, "Oak");
  harness_keys("Insert");
  await_field(desk, "");
  harness_keys("F i r Return");
  WAIT_UNTIL(g_str_equal(towns_get(desk, DEMAND, N_TOWNS - 1)->name, "Fir"));
}

static void test_long_table_keeps_its_place(Desk *desk) {
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  g_autoptr(EchPlaces) demand = test_random_places(random, ECH_SPACE_PLANE, 5000, 100);
  g_autoptr(EchProblem) problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  ech_problem_set_places(problem, DEMAND, demand);
  g_assert_true(ech_edit_set_field(problem, DEMAND, 60, ECH_FIELD_NAME, "Filled late", NULL));
  harness_open_problem(desk, problem);
  ech_select_place(desk->session, DEMAND, 60);
  await_cell(desk, "Filled late");
  ech_select_place(desk->session, DEMAND, 3999);
  GtkAdjustment *scroll = gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(view(desk)));
  await_cell(desk, "4000");
  WAIT_UNTIL(gtk_adjustment_get_value(scroll) > gtk_adjustment_get_upper(scroll) / 2);
  harness_settle();
  double before = gtk_adjustment_get_value(scroll);

  g_autoptr(EchProblem) edited = ech_problem_copy(problem);
  g_assert_true(ech_edit_set_field(edited, DEMAND, 3999, ECH_FIELD_NAME, "Here", NULL));
  ech_session_commit_problem(desk->session, edited, "Rename");
  await_cell(desk, "Here");
  g_assert_cmpfloat(gtk_adjustment_get_value(scroll), ==, before);
}

static gboolean has_column_ending_at_edge(Desk *desk) {
  GListModel *columns = gtk_column_view_get_columns(view(desk));
  int room = gtk_widget_get_width(GTK_WIDGET(view(desk)));
  for (guint i = 0; room > 0 && i < g_list_model_get_n_items(columns); i++) {
    g_autoptr(GtkColumnViewColumn) column = g_list_model_get_item(columns, i);
    if (gtk_column_view_column_get_visible(column))
      room -= gtk_column_view_column_get_fixed_width(column);
  }
  return room == 0;
}

static void test_columns_are_whole(Desk *desk) {
  towns_open(desk);
  await_cell(desk, "Covered");
  gtk_widget_set_halign(desk->part, GTK_ALIGN_START);
  for (int width = 620; width < 760; width += 45) {
    gtk_widget_set_size_request(desk->part, width, -1);
    WAIT_UNTIL(gtk_widget_get_width(desk->part) >= width && has_column_ending_at_edge(desk));
  }
}

int main(int argc, char **argv) {
  harness_init(&argc, &argv);
  harness_add_part("/tables/plan-and-selection", ech_tables_new, test_plan_and_selection);
  harness_add_part("/tables/sort-and-search", ech_tables_new, test_sort_and_search);
  harness_add_part("/tables/editing", ech_tables_new, test_editing);
  harness_add_part("/tables/long-table-keeps-its-place", ech_tables_new,
                   test_long_table_keeps_its_place);
  harness_add_part("/tables/columns-are-whole", ech_tables_new, test_columns_are_whole);
  return harness_run();
}
