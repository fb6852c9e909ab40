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
  assert_refused("grade,Mon,Tue,Wendesday,Thu,Fri,Sat,Sun\n1,1,1,1,1,1,1,1\n", NULL,
                 "*“Wed” is missing.");
  assert_refused("Day,Doctors\nMon,2\nTue,2\nWed,2\nThu,2\nSomeday,2\n", NULL,
                 "*line 6*not a day of the week.");
  assert_refused("grade,shift,Mon,Tue,Wed,Thu,Fri\n1,Early,1,1,1,1,1\n1,early,1,1,1,1,1\n", NULL,
                 "*line 3*are on line 2.");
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

#define WEEK "Mon,Tue,Wed,Thu,Fri,Sat,Sun\n"

/* As "Day Night* | Nurse 3333322 2222222 | …", with a star on a night. */
static char *spell_out(const EchWorkforce *workforce) {
  GString *text = g_string_new(NULL);
  for (guint shift = 0; shift < ech_workforce_get_n_shifts(workforce); shift++)
    g_string_append_printf(text, "%s%s ", ech_workforce_get_shift_name(workforce, shift),
                           ech_workforce_is_night(workforce, shift) ? "*" : "");
  for (guint grade = 1; grade <= ech_workforce_get_n_grades(workforce); grade++) {
    g_string_append_printf(text, "| %s", ech_workforce_get_grade(workforce, grade)->name);
    for (guint i = 0; i < ECH_DAYS * MAX(ech_workforce_get_n_shifts(workforce), 1); i++)
      g_string_append_printf(text, i % ECH_DAYS == 0 ? " %g" : "%g",
                             ech_workforce_get_jobs(workforce, grade, i / ECH_DAYS, i % ECH_DAYS));
    g_string_append_c(text, ' ');
  }
  return g_strchomp(g_string_free(text, FALSE));
}

static void test_layouts(void) {
  static const char *const cases[][2] = {
      {"Role,Shift," WEEK
       "RN,Night,1,1,1,1,1,1,1\nRN,Early,3,3,3,3,3,2,2\nAide,early,1,2,3,4,5,6,7\n",
       "Early Night* | RN 3333322 1111111 | Aide 1234567 0000000"},
      /* Merged cells, and a subtotal. */
      {"Role,Shift," WEEK
       "RN,Day,2,2,2,2,2,2,2\n,Night,1,1,1,1,1,1,1\n,Total,3,3,3,3,3,3,3\nAide,Day,4,4,4,4,4,4,4\n",
       "Day Night* | RN 2222222 1111111 | Aide 4444444 0000000"},
      {"Shift,Role," WEEK "Day,RN,2,2,2,2,2,2,2\n,Aide,3,3,3,3,3,3,3\nNight,RN,1,1,1,1,1,1,1\n",
       "Day Night* | RN 2222222 1111111 | Aide 3333333 0000000"},
      {"Role," WEEK "Day shift\nRN,2,2,2,2,2,2,2\nNight shift\nRN,1,1,1,1,1,1,1\n",
       "Day shift Night shift* | RN 2222222 1111111"},
      {"Shift," WEEK "Late,2,2,2,2,2,2,2\nEarly,1,1,1,1,1,1,1\n", "Early Late |  1111111 2222222"},
      {"Role,Mon Day,Mon Night,Tue Day,Tue Night,Wed Day,Wed Night,Thu Day,Thu Night,Fri Day,Fri "
       "Night,Total\nRN,1,2,3,4,5,6,7,8,9,1,46\n",
       "Day Night* | RN 1357900 2468100"},
      {"Role,Mon,,Tue,,Wed,,Thu,,Fri,,Sat,,Sun,\n,E,L,E,L,E,L,E,L,E,L,E,L,E,L\nRN,1,2,1,2,1,2,1,2,"
       "1,2,3,4,3,4\n",
       "E L | RN 1111133 2222244"},
      {"grade,jobs_mon_night,jobs_mon_day,jobs_tue_night,jobs_tue_day,jobs_wed_night,jobs_wed_"
       "day\n1,1,2,3,4,5,6\n",
       "day night* |  2460000 1350000"},
      {"Role,Mon-Fri Day,Mon-Fri Night,Weekend Day,Weekend Night\nRN,4,2,3,1\n",
       "Day Night* | RN 4444433 2222211"},
      {"Stufe;Mo Früh;Mo Spät;Di Früh;Di Spät;Mi Früh;Mi Spät;Do Früh;Do Spät\n1;1;2;3;4;5;6;7;8\n",
       "Früh Spät |  1357000 2468000"},
      {"Role,Day,Shift,Required\nRN,Monday,Night,1\nRN,Monday,Day,2\nRN,Sunday,Day,3\nAide,Tue,Day,"
       "4\n",
       "Day Night* | RN 2000003 1000000 | Aide 0400000 0000000"},
      {"Day,Shift,RN,Aide\nMon,Early,1,2\n,Late,3,4\nTue,Early,5,6\n,Late,7,8\n",
       "Early Late | RN 1500000 3700000 | Aide 2600000 4800000"},
      {"Day,Doctors,Nurses,Total\nMon,1,2,3\nTue,1,2,3\nWed,1,2,3\nThu,1,2,3\nFri,1,2,3\nSat,0,1,"
       "1\nSun,0,1,1\n",
       "| Doctors 1111100 | Nurses 2222211"},
      {"Day,RN Day,RN Night,Aide Day\nWeekdays,3,2,1\nSat,2,1,1\nSun,2,1,0\n",
       "Day Night* | RN 3333322 2222211 | Aide 1111110 0000000"},
      {"Day,Role,Early,Late\nMon,RN,1,2\nTue,RN,3,4\n", "Early Late | RN 1300000 2400000"},
      {"When,RN\nMon early,1\nMon late,2\nTue early,3\nWed early,4\nThu late,5\n",
       "early late | RN 1340000 2005000"},
      {"Role," WEEK "RN (day),2,2,2,2,2,2,2\nRN (night),1,1,1,1,1,1,1\nManager,1,1,1,1,1,0,0\n",
       "day night* | RN 2222222 1111111 | Manager 1111100 0000000"},
      {"Rank,Day,Night\nOfficer,1,1\nFirefighter,4,3\n",
       "Day Night* | Officer 1111111 1111111 | Firefighter 4444444 3333333"},
      {"grade,shift," WEEK
       "1,23:00-07:00,1,1,1,1,1,1,1\n1,3pm-11pm,2,2,2,2,2,2,2\n1,7-15,3,3,3,3,3,3,3\n",
       "7-15 3pm-11pm 23:00-07:00* |  3333333 2222222 1111111"},
      {"grade,shift,start," WEEK "1,Red,20:00,1,1,1,1,1,1,1\n1,Blue,08:00,2,2,2,2,2,2,2\n",
       "Blue Red* |  2222222 1111111"},
      {"grade,shift," WEEK "1,B,1,1,1,1,1,1,1\n1,A,2,2,2,2,2,2,2\n", "B A |  1111111 2222222"},
      {"Role,Mon,Tue,Wed,Thu,Fri\nNight nurse,3,3,3,3,3\nTotal care "
       "nurse,2,2,2,2,2\nTotal,5,5,5,5,5\n",
       "| Night nurse 3333300 | Total care nurse 2222200"},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_test_message("%s", cases[i][0]);
    g_autoptr(EchImportOptions) options = make_options(ECH_TABLE_JOBS, NULL, NULL);
    g_autoptr(EchImport) import = read_text(cases[i][0], options);
    g_autofree char *read = spell_out(ech_import_get_workforce(import));
    g_assert_cmpstr(read, ==, cases[i][1]);
    g_assert_cmpint(has_note(import, "not used"), ==, has_note(import, "not used: “Total”."));
  }
}

static void test_doubts(void) {
  static const char *const cases[][2] = {
      {"grade,Mon,Tue,Wed,Thu,Fri\n1,1,1,1,1,1\n", "no jobs: Saturday, Sunday"},
      {"grade,shift," WEEK "1,B,1,1,1,1,1,1,1\n1,A,1,1,1,1,1,1,1\n", "in this order: “B”, “A”"},
      {"Rank,Day,Night\nOfficer,1,1\n", "every day"},
      {"grade,On call," WEEK "1,4,1,1,1,1,1,1,1\n", "not used: “On call”"},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(EchImport) import = read_text(cases[i][0], NULL);
    g_assert_true(has_note(import, cases[i][1]));
  }
}

static EchImport *read_after(const EchImport *first, EchTableKind kind, const char *text) {
  g_autoptr(EchImportOptions) options = make_options(kind, NULL, NULL);
  ech_import_options_set_workforce(options, ech_import_get_workforce(first));
  return read_text(text, options);
}

static void test_contracts_keep_to_shifts(void) {
  static const char jobs_text[] =
      "grade,shift," WEEK "1,Night,1,1,1,1,1,1,1\n1,Early,1,1,1,1,1,1,1\n1,Late,1,1,1,1,1,1,1\n";
  static const char staff_text[] =
      "grade,days,cost,shifts,available\n1,5,9,,\n1,5,8,Early+Late,4\n1,4,7,nights,0\n1,3,6,Days,"
      "any\n1,2,5,\"E, N\",\n1,1,4,no nights,\n";
  static const int expected[][2] = {{0, -1}, {3, 4}, {4, 0}, {3, -1}, {5, -1}, {3, -1}};
  g_autoptr(EchImport) jobs = read_text(jobs_text, NULL);
  g_autoptr(EchImport) both = read_after(jobs, ECH_TABLE_STAFF, staff_text);
  g_autoptr(EchImport) again = read_after(both, ECH_TABLE_JOBS, jobs_text);
  const EchWorkforce *workforce = ech_import_get_workforce(both);
  g_assert_true(ech_workforce_equal(workforce, ech_import_get_workforce(again)));
  g_assert_cmpuint(ech_workforce_get_n_contracts(workforce), ==, G_N_ELEMENTS(expected));
  for (guint i = 0; i < G_N_ELEMENTS(expected); i++) {
    g_assert_cmpint(ech_workforce_get_contract_shifts(workforce, i), ==, expected[i][0]);
    g_assert_cmpint(ech_workforce_get_available(workforce, i), ==, expected[i][1]);
  }

  g_autoptr(EchImport) staff = read_text(staff_text, NULL);
  g_autoptr(EchImport) reversed = read_after(staff, ECH_TABLE_JOBS, jobs_text);
  g_assert_true(ech_workforce_equal(workforce, ech_import_get_workforce(reversed)));

  g_autoptr(EchImportOptions) options = make_options(ECH_TABLE_STAFF, NULL, NULL);
  ech_import_options_set_workforce(options, workforce);
  assert_refused("grade,days,cost,shifts\n1,5,9,Erly\n", options, "*line 2*“Erly” names a shift*");
  assert_refused("grade,days,cost,available\n1,5,9,2.5\n", options, "*not a whole number.");
}

static void test_shifts_in_grades(void) {
  g_autoptr(EchImport) jobs =
      read_text("Role," WEEK "Day nurse,2,2,2,2,2,2,2\nNight nurse,1,1,1,1,1,1,1\n", NULL);
  g_autoptr(EchImport) both =
      read_after(jobs, ECH_TABLE_STAFF, "Role,pattern,cost\nNurse,5x8,900\nNight nurse,5x8,950\n");
  const EchWorkforce *workforce = ech_import_get_workforce(both);
  g_assert_cmpuint(ech_workforce_get_n_grades(workforce), ==, 1);
  g_assert_cmpuint(ech_workforce_get_contract_shifts(workforce, 0), ==, 0);
  g_assert_cmpuint(ech_workforce_get_contract_shifts(workforce, 1), ==, 2);
  g_assert_cmpstr(ech_workforce_get_contract(workforce, 1)->pattern, ==, "5x8 Night");
}

static void test_ranks(void) {
  static const char *const cases[][4] = {
      {"Band," WEEK "6,1,1,1,1,1,1,1\n2,2,2,2,2,2,2,2\n",
       "Band,pattern,cost\n6,3x12,900\n2,3x12,480\n", "| Band 6 1111111 | Band 2 2222222",
       "reversed"},
      {"Role," WEEK "Aide,2,2,2,2,2,2,2\nRN,1,1,1,1,1,1,1\n",
       "Role,pattern,cost\nRN,5x8,900\nAide,5x8,480\n", "| RN 1111111 | Aide 2222222", "reversed"},
      {"grade," WEEK "1,1,1,1,1,1,1,1\n2,2,2,2,2,2,2,2\n",
       "grade,pattern,cost\n1,5x8,480\n2,5x8,900\n", "|  1111111 |  2222222",
       "Check that the order"},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(EchImport) jobs = read_text(cases[i][0], NULL);
    g_autoptr(EchImport) both = read_after(jobs, ECH_TABLE_STAFF, cases[i][1]);
    g_autofree char *read = spell_out(ech_import_get_workforce(both));
    g_assert_cmpstr(read, ==, cases[i][2]);
    g_assert_true(has_note(both, cases[i][3]));
    /* Either table may be read again without turning the grades back. */
    for (guint half = 0; half < 2; half++) {
      g_autoptr(EchImport) again = read_after(both, ECH_TABLE_JOBS + half, cases[i][half]);
      g_assert_true(
          ech_workforce_equal(ech_import_get_workforce(again), ech_import_get_workforce(both)));
    }
  }
}

static void test_least_crew(void) {
  g_autoptr(EchImportOptions) options = make_options(ECH_TABLE_JOBS, NULL, NULL);
  ech_import_options_set_rates(options, TRUE);
  g_autoptr(EchImport) import =
      read_text("Rank,Shift,Weekdays,Weekend,Least "
                "crew\nFirefighter,Day,0.5,0.25,4\nFirefighter,Night,0.2,0.2,\n",
                options);
  const EchWorkforce *rates = ech_import_get_workforce(import);
  g_assert_cmpfloat(ech_workforce_get_jobs(rates, 1, 0, 6), ==, 0.25);
  g_assert_cmpuint(ech_workforce_get_least_crew(rates, 1, 0), ==, 4);
  g_assert_cmpuint(ech_workforce_get_least_crew(rates, 1, 1), ==, 0);
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/staff-tables/day-names", test_day_names);
  g_test_add_func("/staff-tables/grade-names", test_grade_names);
  g_test_add_func("/staff-tables/bad-input", test_bad_input);
  g_test_add_func("/staff-tables/pay-periods", test_pay_periods);
  g_test_add_func("/staff-tables/layouts", test_layouts);
  g_test_add_func("/staff-tables/doubts", test_doubts);
  g_test_add_func("/staff-tables/contracts-keep-to-shifts", test_contracts_keep_to_shifts);
  g_test_add_func("/staff-tables/shifts-in-grades", test_shifts_in_grades);
  g_test_add_func("/staff-tables/ranks", test_ranks);
  g_test_add_func("/staff-tables/least-crew", test_least_crew);
  return g_test_run();
}
