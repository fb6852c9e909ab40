/* Which rows count: filters, places that repeat, and the records that are missing. */
#include "checks.h"
#include "model/data-notes.h"

#include <math.h>

/* By year, so that the first hundreds of rows show no repeat. Place i has i + 1 men in 2010, twice
 * as many women, and ten times as many of both in 2020. */
static char *make_census(guint n_places, const char *const *sexes) {
  GString *text = g_string_new("Sex,Code,Town,Year,lat,lon,Population\n");
  for (guint year = 2010, growth = 1; year <= 2020; year += 10, growth *= 10)
    for (guint sex = 0; sexes[sex]; sex++)
      for (guint i = 0; i < n_places; i++)
        g_string_append_printf(text, "%s,C%u,T%u,%u,44.%04u,20.5,%u\n", sexes[sex], i, i, year, i,
                               (i + 1) * (sex + 1) * growth);
  return g_string_free(text, FALSE);
}

static EchImportOptions *make_filter(const char *test) {
  EchImportOptions *options = make_options(ECH_TABLE_UNKNOWN, NULL, NULL);
  g_assert_true(ech_import_options_parse_filter(options, test, NULL));
  return options;
}

static void assert_filtered(const char *text, const char *test, guint count, double weight) {
  g_test_message("%s", test);
  g_autoptr(EchImportOptions) options = make_filter(test);
  g_autoptr(EchImport) import = read_text(text, options);
  assert_totals(import, count, weight);
}

static void test_latest_total(void) {
  static const char *const sexes[][4] = {{"Male", "Female", "Total"},
                                         {"M", "F", "T"},
                                         {"1", "2", "0"},
                                         {"男", "女", "総数"},
                                         {"Hombres", "Mujeres", "Ambos sexos"},
                                         {"Male", "Female"}};
  for (gsize i = 0; i < G_N_ELEMENTS(sexes); i++) {
    g_test_message("%s", sexes[i][0]);
    g_autofree char *text = make_census(500, sexes[i]);
    g_autoptr(EchImport) import = read_text(text, NULL);
    assert_totals(import, 500, 30.0 * 500 * 501 / 2);
    g_assert_true(has_note(import, "latest, “2020”"));
    g_assert_true(has_note(import, sexes[i][2] ? "Only the total" : "added up"));
    g_assert_cmpstr(get_place(import, 7)->id, ==, "C7");
    assert_skipped_lines(import, "");
  }
}

static void test_choices_beat_the_reader(void) {
  g_autofree char *text = make_census(2, (const char *[]){"Male", "Female", "Total", NULL});
  assert_filtered(text, "year=2010", 2, 9);
  assert_filtered(text, "SEX = female", 2, 60);
  assert_filtered(text, "Sex!=Total", 2, 90);
  assert_filtered(text, "Year=*", 2, 99);
  assert_filtered(text, "Town=T1", 1, 60);
}

static void test_filters(void) {
  static const char text[] = "Region;Town;lat;lon;Population\nNorth;A;45,8;20,4;1.000\n;B;45,3;20,"
                             "9;200\nSouth;C;43,3;21,9;30\n;D;43,1;21,9;4\n";
  assert_filtered(text, "Region=North", 2, 1200);
  assert_filtered(text, "Town=a|D", 2, 1004);
  assert_filtered(text, "Population>=200", 2, 1200);
  assert_filtered(text, "lat<43.3", 1, 4);
  g_autoptr(EchImportOptions) absent = make_filter("Region=East");
  assert_refused(text, absent, "*No row has “East” in “Region”, which holds “North”, “South”.");
  g_autoptr(EchImportOptions) unknown = make_filter("Colour=red");
  assert_refused(text, unknown, "*There is no column “Colour”.");
  g_autoptr(EchImportOptions) slip = make_filter("Town=A|Z");
  g_autoptr(EchImport) import = read_text(text, slip);
  g_assert_true(has_note(import, "No row has “Z”") && has_note(import, "read: 1 of 4"));
  g_assert_false(ech_import_options_parse_filter(slip, "Town", NULL));
  g_assert_false(ech_import_options_parse_filter(slip, "=A", NULL));
  g_assert_false(ech_import_options_parse_filter(slip, "beds>many", NULL));
}

static void test_other_layouts(void) {
  static const struct {
    const char *text, *note;
    guint count;
    double weight;
  } cases[] = {
      {"id,year,lat,lon,pop\na,2011,44.1,20.1,5\na,2021,44.2,20.1,7\nb,2011,45,21,10\nb,2021,45,21,"
       "20\n",
       "“2021”", 2, 27},
      {"name,year,lat,lon,pop\nA,2010,44.1,20,5\nA,2020,44.2,20,7\nB,2010,45,21,10\nB,2020,45,21,"
       "20\n",
       "“2020”", 2, 27},
      {"sex,origin,lat,lon,pop\nM,Home,44,20,5\nM,Abroad,44,20,1\nF,Home,44,20,6\n",
       "“sex”, “origin”", 3, 12},
      {"name,year,lat,lon,pop\nBombay,1991,19,72.8,5\nMumbai,2011,19,72.8,7\nPune,1991,18.5,73.8,"
       "1\nPune,2011,18.5,73.8,2\n",
       "1 place has no figure", 2, 9},
      {"name,census,lat,lon,pop\nA,2001,44,20,5\nA,2011,44,20,7\nB,2006,45,21,10\nB,2016,45,21,"
       "20\n",
       "latest of each place", 2, 27},
      {"name,date,lat,lon,pop\nA,2024-02-01,44,20,7\nA,2024-01-01,44,20,5\n", "“2024-02-01”", 1, 7},
      {"name,year,lat,lon,pop\nA,2010,44,20,7\nA,2020,44,20,..\n", "“2010”", 1, 7},
      {"name,ปี,lat,lon,pop\nA,2566,44,20,7\nA,2565,44,20,5\n", "“2566”", 1, 7},
      {"name,indicator,lat,lon,value\nA,Income,44,20,900\nA,Population,44,20,7\n", "“Population”",
       1, 7},
      {"name,age,lat,lon,pop\nA,0-14,44,20,2\nA,15+,44,20,5\nA,All "
       "ages,44,20,7\nB,0-14,45,21,1\nB,15+,45,21,3\n",
       "the parts where", 2, 11},
      {"name,scenario,lat,lon,pop\nA,Low,44,20,5\nA,High,44,20,7\n", "If they are alternatives", 2,
       12},
      {"name,date,lat,lon,visits\nA,2024-01,44,20,5\nA,2024-02,44,20,7\n", "Every row was counted",
       2, 12},
      {"name,lat,lon,pop\nA,44,20,5\nB,45,21,1\nA,44,20,5\n", "counted too (line 4)", 3, 11},
      {"name,year,lat,lon,status\nA,2019,44,20,open\nA,2020,44,20,closed\n", "“2020”", 1, 1},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_test_message("%s", cases[i].text);
    g_autoptr(EchImport) import = read_text(cases[i].text, NULL);
    assert_totals(import, cases[i].count, cases[i].weight);
    g_assert_true(has_note(import, cases[i].note));
  }
}

static void test_records_that_only_look_alike(void) {
  g_autoptr(EchImport) calls =
      read_text("year,lat,lon\n2019,44,20\n2020,44,20\n2019,45,21\n2020,45,21\n", NULL);
  assert_totals(calls, 4, 4);
  g_autoptr(EchImport) homes = read_text(
      "built,lat,lon,residents\n1950,44,20,2\n1990,44,20,3\n1961,45,21,4\n1975,45,21,1\n", NULL);
  assert_totals(homes, 4, 10);
  g_autoptr(EchImport) namesakes =
      read_text("name,year,lat,lon,pop\nA,2019,44,20,5\nA,2020,45,21,7\n", NULL);
  assert_totals(namesakes, 2, 12);
}

static void test_missing_records(void) {
  g_autoptr(EchImportOptions) options = make_options(ECH_TABLE_DEMAND, NULL, NULL);
  ech_import_options_set_skip_bad_rows(options, TRUE);
  g_autoptr(EchImport) import = read_text("Census\nname,lat,lon,population\nA,44,20,1\nB,,,"
                                          "5000\n\nC,44,21,many\nTotal,,,5001\nSource: made up\n",
                                          options);
  g_autoptr(EchProblem) problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  ech_import_store_notes(import, problem, FALSE);
  ech_import_store_notes(import, problem, FALSE);
  guint count;
  const EchDataNote *notes = ech_data_notes_get(ech_problem_get_notes(problem), &count);
  g_assert_cmpuint(count, ==, 2);
  g_assert_true(notes[0].kind == ECH_NOTE_SKIPPED && notes[0].line == 4 && notes[0].weight == 5000);
  g_assert_cmpstr(notes[0].label, ==, "B");
  g_assert_cmpstr(notes[0].file, ==, "table.csv");
  g_assert_true(isnan(notes[1].weight));

  g_autoptr(EchImport) subtotals =
      read_text("name,lat,lon,population\nTotal,,,12\nA,44,20,5\nB,45,21,7\nHamlets,,,7\n", NULL);
  ech_import_store_notes(subtotals, problem, FALSE);
  ech_data_notes_get(ech_problem_get_notes(problem), &count);
  g_assert_cmpuint(count, ==, 0);
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/rows/latest-total", test_latest_total);
  g_test_add_func("/rows/choices-beat-the-reader", test_choices_beat_the_reader);
  g_test_add_func("/rows/filters", test_filters);
  g_test_add_func("/rows/other-layouts", test_other_layouts);
  g_test_add_func("/rows/records-that-only-look-alike", test_records_that_only_look_alike);
  g_test_add_func("/rows/missing-records", test_missing_records);
  return g_test_run();
}
