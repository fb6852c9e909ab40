#include "app/background.h"
#include "app/import/import-dialog.h"
#include "harness.h"
#include "model/data-notes.h"

static const char towns[] = "Towns of the north\n"
                            "Name;Lat;Lon;Population\n"
                            "Novi Sad;45,2517;19,8369;215400\n"
                            "Subotica;46,1000;19,6667;100000\n"
                            "Zrenjanin;45,3836;20,3819;79773\n"
                            "Sombor;45,7742;19,1122;48454\n"
                            "Kikinda <b>&;45,8297;20,4653;41935\n"
                            "Total;;;485562\n";

static GtkWidget *make_nothing(EchSession *session) { return gtk_label_new(NULL); }

static const EchProblem *get_problem(Desk *desk) { return ech_session_get_problem(desk->session); }

static const EchPlaces *get_places(Desk *desk, EchRole role) {
  return ech_problem_get_places(get_problem(desk), role);
}

static void wait_for_text(const char *text) {
  WAIT_UNTIL(!ech_background_is_busy() && harness_find_text(NULL, text));
}

static void open_text(Desk *desk, const char *name, const char *text) {
  g_autofree char *path = test_write_file(name, text);
  ech_import_files(GTK_WINDOW(desk->window), desk->session, (const char *[]){path, NULL});
}

static gboolean can_import(void) {
  return gtk_widget_get_sensitive(harness_find_named(NULL, "import_button"));
}

static void press(const char *name) {
  g_signal_emit_by_name(harness_find_named(NULL, name), "clicked");
}

static void accept(void) {
  WAIT_UNTIL(!ech_background_is_busy() && harness_find_named(NULL, "import_button"));
  g_assert_true(can_import());
  press("import_button");
}

static void select_in(GtkWidget *menu, guint index) {
  g_assert_nonnull(menu);
  g_object_set(menu, "selected", index, NULL);
  WAIT_UNTIL(!ech_background_is_busy());
}

static void test_one_click(Desk *desk) {
  open_text(desk, "north_towns.csv", towns);
  wait_for_text("5 places, total weight 485");
  g_assert_nonnull(harness_find_text(NULL, "Kikinda <b>&"));
  harness_click_text("2 rows skipped");
  wait_for_text("Line 8: A row of totals");
  harness_assert_accessible(gtk_widget_get_root(harness_find_named(NULL, "import_button")));
  harness_screenshot("import-towns");
  harness_click(harness_find_named(NULL, "import_button"));
  WAIT_UNTIL(!ech_session_is_blank(desk->session));
  g_assert_cmpstr(ech_project_get_title(ech_session_get_project(desk->session)), ==, "North towns");
  g_assert_cmpuint(ech_places_get_count(get_places(desk, ECH_ROLE_DEMAND)), ==, 5);

  const EchCoverageRules *rules = ech_problem_get_coverage(get_problem(desk));
  g_assert_true(rules->r1 > 20 && rules->r1 < 100);
  g_assert_true(ech_problem_check(get_problem(desk), NULL));
  ech_session_undo(desk->session);
  g_assert_cmpuint(ech_places_get_count(get_places(desk, ECH_ROLE_DEMAND)), ==, 0);
}

static void test_one_zone(Desk *desk) {
  open_text(desk, "country.csv",
            "name,zone,lat,lon,population\nA,South,43,21,1\nB,North,46,19,20\nC,North,45,20,300\n");
  wait_for_text("3 places, total weight 321");
  select_in(harness_find_named(NULL, "zone_menu"), 1);
  wait_for_text("2 places, total weight 320");
  /* The choice outlasts another reading of the file. */
  select_in(harness_find_named(NULL, "id_column"), 1);
  accept();
  const EchPlaces *demand = get_places(desk, ECH_ROLE_DEMAND);
  g_assert_cmpuint(ech_places_get_count(demand), ==, 2);
  g_assert_cmpstr(ech_places_get(demand, 0)->id, ==, "B");
  g_assert_cmpstr(ech_project_get_title(ech_session_get_project(desk->session)), ==, "North");
}

static void test_filters(Desk *desk) {
  open_text(desk, "census.csv",
            "town,kind,year,lat,lon,population,households\n"
            "Alor,Urban,2010,1.85,102.93,100,30\nAlor,Urban,2020,1.85,102.93,120,40\n"
            "Bukit,Rural,2010,2.03,103.32,10,3\nBukit,Rural,2020,2.03,103.32,14,4\n");
  wait_for_text("2 places, total weight 134");
  select_in(harness_find_named(NULL, "filter_2"), 1);
  wait_for_text("2 places, total weight 110");
  select_in(harness_find_named(NULL, "filter_column"), 2);
  WAIT_UNTIL(harness_find_named(NULL, "filter_1"));
  select_in(harness_find_named(NULL, "filter_1"), 1);
  wait_for_text("1 place, weight 10");
  harness_assert_accessible(gtk_widget_get_root(harness_find_named(NULL, "import_button")));
  harness_screenshot("import-filters");
  harness_click_text("Remove the filter on “year”");
  wait_for_text("1 place, weight 14");
  accept();
  g_assert_cmpfloat(ech_places_total_weight(get_places(desk, ECH_ROLE_DEMAND)), ==, 14);
}

static guint count_skipped(Desk *desk) {
  guint count, n_skipped = 0;
  const EchDataNote *notes = ech_data_notes_get(ech_problem_get_notes(get_problem(desk)), &count);
  for (guint i = 0; i < count; i++)
    n_skipped += notes[i].kind == ECH_NOTE_SKIPPED;
  return n_skipped;
}

static void test_skipped_rows_stay(Desk *desk) {
  open_text(desk, "gaps.csv", "name,lat,lon,population\nA,46,14.5,100\nB,,,5000\nTotal,,,5100\n");
  accept();
  g_assert_cmpuint(count_skipped(desk), ==, 1);
  open_text(desk, "towns.csv", towns);
  accept();
  g_assert_cmpuint(count_skipped(desk), ==, 0);
  ech_session_undo(desk->session);
  g_assert_cmpuint(count_skipped(desk), ==, 1);
}

static void test_existing_sites_first(Desk *desk) {
  open_text(desk, "stations.csv",
            "name,lat,lon,Operating status\nOld,45.25,19.83,Operating\nGone,46.1,19.6667,Closed\n");
  wait_for_text("2 sites");
  harness_screenshot("import-statuses");
  accept();
  open_text(desk, "towns.csv", towns);
  wait_for_text("may stand at the demand points");
  accept();
  g_assert_cmpuint(ech_problem_count_slots(get_problem(desk), 1, ECH_SLOT_FREE), ==, 4);
  g_assert_cmpuint(ech_problem_get_coverage(get_problem(desk))->p, >, 0);
  g_assert_true(ech_problem_check(get_problem(desk), NULL));
}

static void test_add_to_my_stations(Desk *desk) {
  open_text(desk, "towns.csv", towns);
  accept();
  open_text(desk, "stations.csv",
            "name,type,lat,lon\nNorth,Day,46,19.7\nSouth,Wholetime,45.3,19.8\n");
  wait_for_text("2 sites");
  select_in(harness_find_named(NULL, "status_row"), ECH_SITE_EXISTING);
  harness_screenshot("import-stations");
  accept();
  g_assert_cmpuint(ech_problem_count_slots(get_problem(desk), 1, ECH_SLOT_EXISTING), ==, 2);
  g_assert_cmpuint(ech_problem_count_slots(get_problem(desk), 1, ECH_SLOT_FREE), ==, 5);
}

static void test_distant_sites(Desk *desk) {
  open_text(desk, "градови.csv", towns);
  accept();
  g_assert_cmpstr(ech_project_get_title(ech_session_get_project(desk->session)), ==, "Градови");
  open_text(desk, "madrid.csv", "name,lat,lon,status\nA,40.4,-3.7,existing\n");
  wait_for_text("Check that the two belong together");
  accept();
}

static void test_first_radii_are_in_minutes(Desk *desk) {
  ech_import_text(GTK_WINDOW(desk->window), desk->session, towns);
  accept();
  double km = ech_problem_get_coverage(get_problem(desk))->r1;
  g_autoptr(EchCostTable) costs =
      ech_cost_table_new(&(EchCostOrigin){ECH_COSTS_ROADS, .unit = ECH_UNIT_MINUTES});
  g_autoptr(EchProblem) roads_alone = ech_problem_new(ECH_PROBLEM_COVERAGE);
  ech_problem_set_costs(roads_alone, costs);
  harness_open_problem(desk, roads_alone);
  ech_import_text(GTK_WINDOW(desk->window), desk->session, towns);
  accept();
  g_assert_cmpfloat(ech_problem_get_coverage(get_problem(desk))->r1, >, km);
}

static void test_kinds_of_site(Desk *desk) {
  ech_import_text(GTK_WINDOW(desk->window), desk->session, towns);
  accept();
  open_text(
      desk, "hospitals.csv",
      "name,lat,lon,type\nA,45.25,19.83,Hospital\nB,46.1,19.6,R&D <post>\nC,45.4,20.4,Hospital\n");
  wait_for_text("3 sites");
  select_in(harness_find_text(NULL, "Level of “Hospital”"), 2);
  select_in(harness_find_text(NULL, "Status of “Hospital”"), ECH_SITE_EXISTING);
  select_in(harness_find_text(NULL, "Status of “R&D <post>”"), ECH_SITE_EXCLUDED);
  wait_for_text("3 ids are already in use");
  harness_screenshot("import-sites");
  accept();

  const EchPlaces *sites = get_places(desk, ECH_ROLE_SITES);
  g_assert_cmpuint(ech_places_get_count(sites), ==, 8);
  g_assert_cmpstr(ech_places_get(sites, 5)->id, ==, "1 (2)");
  g_assert_cmpuint(ech_places_get(sites, 5)->level, ==, 2);
  g_assert_cmpint(ech_places_get(sites, 5)->status, ==, ECH_SITE_EXISTING);
  g_assert_cmpint(ech_places_get(sites, 6)->status, ==, ECH_SITE_EXCLUDED);
}

static void test_bad_rows_and_columns(Desk *desk) {
  open_text(desk, "bad.csv",
            "id,lat,lon,population,pupils & students of all "
            "ages\na,45,19,10,1\nb,95,20,20,2\nc,44,21,30,3\n");
  wait_for_text("Line 3, column “lat”: The latitude 95");
  g_assert_false(can_import());
  harness_screenshot("import-bad");
  press("skip_button");
  wait_for_text("2 places, total weight 40");
  select_in(harness_find_named(NULL, "weight_column"), 5);
  wait_for_text("pupils & students of all ages");
  select_in(harness_find_named(NULL, "x_column"), 2);
  accept();
  const EchPlace *first = ech_places_get(get_places(desk, ECH_ROLE_DEMAND), 0);
  g_assert_true(first->at.x == 45 && first->at.y == 19 && first->weight == 1);
}

static void test_projection(Desk *desk) {
  open_text(desk, "grid.csv", "name,easting,northing\nA,530000,180000\nB,531000,181500\n");
  wait_for_text("does not state its projection");
  g_assert_false(can_import());
  harness_screenshot("import-ask");
  GtkWidget *entry = harness_find_named(NULL, "crs_entry");
  gtk_editable_set_text(GTK_EDITABLE(entry), "United Kingdom");
  g_signal_emit_by_name(entry, "apply");
  wait_for_text("Converted from OSGB");
  harness_screenshot("import-projected");
  accept();
  g_assert_cmpfloat_with_epsilon(ech_places_get(get_places(desk, ECH_ROLE_DEMAND), 0)->at.y, 51.504,
                                 0.002);
}

static void test_jobs_and_staff(Desk *desk) {
  g_autofree char *staff =
      test_write_file("staff.csv", "role,pattern,cost\nAide,5x8,600\nNurse,4x10,900\n");
  g_autofree char *jobs = test_write_file(
      "jobs.csv", "role,Mon,Tue,Wed,Thu,Fri,Sat,Sun\nNurse,2,2,2,2,2,1,1\nAide,1,1,1,1,1,0,0\n");
  ech_import_files(GTK_WINDOW(desk->window), desk->session, (const char *[]){staff, jobs, NULL});
  wait_for_text("2 contracts");
  accept();
  wait_for_text("2 grades, with 17 jobs a week");
  harness_screenshot("import-jobs");
  accept();
  g_assert_cmpint(ech_problem_get_kind(get_problem(desk)), ==, ECH_PROBLEM_WORKFORCE);
  g_assert_cmpuint(
      ech_workforce_get_contract(ech_problem_get_workforce(get_problem(desk)), 0)->grade, ==, 2);
}

static void test_cancel_and_failure(Desk *desk) {
  open_text(desk, "towns.csv", towns);
  gtk_window_close(GTK_WINDOW(gtk_widget_get_root(harness_find_named(NULL, "cancel_button"))));
  open_text(desk, "quote.csv", "name,lat,lon\n\"<open,45,19\n");
  wait_for_text("A quotation mark is never closed");
  g_assert_false(can_import());
  press("cancel_button");
  WAIT_UNTIL(!harness_find_named(NULL, "import_button"));
  g_assert_true(ech_session_is_blank(desk->session));
}

static void test_sites_may_exist(Desk *desk) {
  open_text(desk, "towns.csv", towns);
  accept();
  g_autofree char *path = test_write_file("register.csv", "name,lat,lon\nGeneral,45.25,19.8\n");
  ech_import_files_as(GTK_WINDOW(desk->window), desk->session, (const char *[]){path, NULL},
                      ECH_TABLE_SITES);
  wait_for_text("Are they today’s facilities");
  g_assert_true(can_import());
  press("existing_button");
  WAIT_UNTIL(!ech_background_is_busy() && !harness_find_named(NULL, "existing_button"));
  accept();
  g_assert_cmpuint(ech_places_get_count(get_places(desk, ECH_ROLE_SITES)), ==, 6);
  g_assert_cmpint(ech_places_get(get_places(desk, ECH_ROLE_SITES), 5)->status, ==,
                  ECH_SITE_EXISTING);
}

int main(int argc, char **argv) {
  harness_init(&argc, &argv);
  harness_add_part("/import/one-click", make_nothing, test_one_click);
  harness_add_part("/import/one-zone", make_nothing, test_one_zone);
  harness_add_part("/import/distant-sites", make_nothing, test_distant_sites);
  harness_add_part("/import/first-radii-are-in-minutes", make_nothing,
                   test_first_radii_are_in_minutes);
  harness_add_part("/import/kinds-of-site", make_nothing, test_kinds_of_site);
  harness_add_part("/import/bad-rows-and-columns", make_nothing, test_bad_rows_and_columns);
  harness_add_part("/import/projection", make_nothing, test_projection);
  harness_add_part("/import/jobs-and-staff", make_nothing, test_jobs_and_staff);
  harness_add_part("/import/cancel-and-failure", make_nothing, test_cancel_and_failure);
  harness_add_part("/import/filters", make_nothing, test_filters);
  harness_add_part("/import/skipped-rows-stay", make_nothing, test_skipped_rows_stay);
  harness_add_part("/import/existing-sites-first", make_nothing, test_existing_sites_first);
  harness_add_part("/import/add-to-my-stations", make_nothing, test_add_to_my_stations);
  harness_add_part("/import/sites-may-exist", make_nothing, test_sites_may_exist);
  return harness_run();
}
