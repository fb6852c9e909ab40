#include "checks.h"

#define JOBS_HEADER "grade,Mon,Tue,Wed,Thu,Fri,Sat,Sun\n"
#define STAFF_HEADER "grade,pattern,days,hours,cost\n"

static void test_day_names(void) {
  static const char *const headers[] = {
      "Grade;Sunday;Monday;Tuesday;Wednesday;Thursday;Friday;Saturday",
      "grade;Su;M;T;W;T;F;Sa",
      "Role;Sun;Mon;Tues;Weds;Thurs;Fri;Sat",
      "Stufe;So;Mo;Di;Mi;Do;Fr;Sa",
      "Categoría;D;L;M;X;J;V;S",
      "Grade;dim.;lun.;mar.;mer.;jeu.;ven.;sam.",
      "Квалификација;Нед;Пон;Уто;Сре;Чет;Пет;Суб",
      "Zvanje;Nedelja;Ponedeljak;Utorak;Sreda;Četvrtak;Petak;Subota",
      ";Вс;Пн;Вт;Ср;Чт;Пт;Сб",
      "Shift grade;jobs_sun;jobs_mon;jobs_tue;jobs_wed;jobs_thu;jobs_fri;jobs_sat",
  };
  for (gsize i = 0; i < G_N_ELEMENTS(headers); i++) {
    g_autofree char *text = g_strconcat("Ward 4\n\n", headers[i],
                                        "\nGrade 1;7;1;2;3;4;5;6\nTotal;7;1;2;3;4;5;6\n", NULL);
    g_autoptr(EchImport) import = read_text(text, NULL);
    g_assert_cmpint(ech_import_get_kind(import), ==, ECH_TABLE_JOBS);
    const EchWorkforce *workforce = ech_import_get_workforce(import);
    g_assert_cmpuint(ech_workforce_get_n_grades(workforce), ==, 1);
    for (int day = 0; day < ECH_DAYS; day++)
      g_assert_cmpfloat(ech_workforce_get_grade(workforce, 1)->jobs[day], ==, day + 1);
    assert_skipped_lines(import, "1 5");
  }
}

static void test_grade_names(void) {
  g_autofree char *jobs =
      test_write_file("jobs.csv", JOBS_HEADER "Senior nurse,1,1,1,1,1,-,\nBand 2,2,2,2,2,2,1,1\n");
  g_autofree char *staff =
      test_write_file("staff.csv", "Kategorie;Modell;Stunden pro Tag;Kosten\nband "
                                   "2;4x10;9,5;1.200,50 €\nSENIOR NURSE;5 × 8;;2.000\n");
  g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(GError) error = NULL;
  g_autoptr(EchWorkforce) workforce =
      ech_import_read_workforce(jobs, NULL, staff, NULL, notes, &error);
  g_assert_no_error(error);
  g_assert_cmpstr(ech_workforce_get_grade(workforce, 2)->name, ==, "Band 2");
  const EchContract *first = ech_workforce_get_contract(workforce, 0);
  const EchContract *second = ech_workforce_get_contract(workforce, 1);
  g_assert_true(first->grade == 2 && first->days == 4 && first->hours == 9.5 &&
                first->cost == 1200.5);
  g_assert_true(second->grade == 1 && second->days == 5 && second->hours == 8 &&
                second->cost == 2000);
  g_assert_cmpuint(notes->len, ==, 2);

  g_autoptr(EchImportOptions) options = make_options(ECH_TABLE_STAFF, NULL, NULL);
  ech_import_options_set_workforce(options, workforce);
  assert_refused(STAFF_HEADER "Porter,5x8,5,8,1\n", options, "*line 2*no grade “Porter”.");
}

static void test_bad_input(void) {
  assert_refused(JOBS_HEADER "1,1,two,1,1,1,1,1\n", NULL,
                 "*line 2, column “Tue”: “two” is not a number.");
  assert_refused(JOBS_HEADER "1,1,1.5,1,1,1,1,1\n", NULL, "*not a whole number.");
  assert_refused(JOBS_HEADER "1,1,-1,1,1,1,1,1\n", NULL, "*negative.");
  assert_refused(JOBS_HEADER "0,1,1,1,1,1,1,1\n", NULL, "*column “grade”*");
  assert_refused(JOBS_HEADER "1,1,1,1,1,1,1,1\n1,1,1,1,1,1,1,1\n", NULL, "*repeated from line 2.");
  assert_refused("grade,Mon,Tue,Wed,Thu,Fri,Sat\n1,1,1,1,1,1,1\n", NULL, "*“Sun” is missing.");
  assert_refused("Day,Doctors\nMon,2\nTue,2\nWed,2\nThu,2\nFri,2\nSat,1\nSun,1\n", NULL,
                 "*down the side*");
  assert_refused(STAFF_HEADER "1,long,8,8,100\n", NULL, "*column “days”*");
  assert_refused(STAFF_HEADER "1,5x8,5,8,\n", NULL, "*column “cost”*");
  assert_refused(STAFF_HEADER "1,5x8,5,8,1\n1,5x8,5,8,2\n", NULL, "*line 3*repeated*");
}

static void test_pay_periods(void) {
  static const char *const texts[] = {
      "grade,pattern,cost\n1,5x7.5,1200\n",
      "grade,days,hours per week,hourly wage\n1,5,37.5,32\n",
      "grade;pattern;Kosten pro Monat\n1;5x7,5;5200\n",
      "grade,pattern,Annual salary\n1,5x7.5,62400\n",
      "grade,pattern,Cost of 37.5 hours (year 2030)\n1,5x7.5,1200\n",
  };
  for (gsize i = 0; i < G_N_ELEMENTS(texts); i++) {
    g_autoptr(EchImport) import = read_text(texts[i], NULL);
    const EchContract *contract = ech_workforce_get_contract(ech_import_get_workforce(import), 0);
    g_assert_cmpfloat(contract->hours, ==, 7.5);
    g_assert_cmpfloat(contract->cost, ==, 1200);
    g_assert_cmpint(has_note(import, "is for a"), ==, i >= 1 && i <= 3);
  }
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/staff-tables/day-names", test_day_names);
  g_test_add_func("/staff-tables/grade-names", test_grade_names);
  g_test_add_func("/staff-tables/bad-input", test_bad_input);
  g_test_add_func("/staff-tables/pay-periods", test_pay_periods);
  return g_test_run();
}
