/* What places, notes and prices are called. */
#include "cases.h"

#include "analysis/prices.h"
#include "wording/labels.h"
#include "wording/notes.h"
#include "wording/towns.h"

#include <math.h>

static void assert_taken(char *text, const char *expected) {
  g_autoptr(GString) plain = g_string_new(text);
  g_string_replace(plain, "\u00a0", " ", 0);
  g_assert_cmpstr(plain->str, ==, expected);
  g_free(text);
}

static void test_labels(void) {
  static const struct {
    EchPlace place;
    const char *label;
  } cases[] = {
      {{"9053", .at = {-119.80, 36.77}}, "near Fresno"},
      {{"1", .at = {-118.48, 34.025}}, "near Santa Monica"},
      {{"2", .at = {-118.29, 34.05}}, "near Los Angeles"},
      /* The larger Juárez and Strasbourg lie across a border. */
      {{"3", .at = {-106.40, 31.80}}, "near El Paso"},
      {{"4", .at = {7.85, 48.57}}, "near Kehl"},
      {{"5", .at = {133.88, -24.1}}, "south of Alice Springs"},
      {{"6", .at = {-140, -40}}, "6"},
      {{"7", .at = {180, 90}}, "7"},
      {{"8", "Tower", .at = {-119.80, 36.77}}, "Tower"},
      {{"Riverside", .at = {-119.80, 36.77}}, "Riverside"},
  };
  g_autoptr(EchPlaces) globe = ech_places_new(ECH_SPACE_GLOBE);
  g_autoptr(EchPlaces) plane = ech_places_new(ECH_SPACE_PLANE);
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    ech_places_append(globe, &cases[i].place);
    g_assert_cmpstr(ech_label_place(globe, i), ==, cases[i].label);
  }
  ech_places_append(plane, &cases[0].place);
  g_assert_cmpstr(ech_label_place(plane, 0), ==, "9053");
}

static void test_landmark_across_the_antimeridian(void) {
  EchLandmark east = ech_towns_find_landmark((EchPoint){179.999, -16.5});
  EchLandmark west = ech_towns_find_landmark((EchPoint){-179.999, -16.5});
  g_assert_nonnull(east.town);
  g_assert_true(east.town == west.town);
  g_assert_cmpfloat_with_epsilon(east.km, west.km, 0.5);
}

static void test_facilities_are_told_apart(void) {
  static const EchPlace sites[] = {{"s1", .at = {-119.772, 36.79}},
                                   {"s2", .at = {-119.772, 36.715}},
                                   {"s3", .at = {-119.82, 36.748}},
                                   {"s4", .at = {-119.83, 36.748}},
                                   {"s5", .at = {-119.02, 35.37}}};
  g_autoptr(EchPlaces) places = ech_places_new(ECH_SPACE_GLOBE);
  for (guint i = 0; i < G_N_ELEMENTS(sites); i++)
    ech_places_append(places, &sites[i]);
  g_autoptr(EchProblem) problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, places);
  g_autoptr(EchPlan) plan = case_plan_of((int[]){0, 1, 2, 3, 4, -1});
  ech_plan_open(plan, 4, 2);
  g_auto(GStrv) labels = ech_label_facilities(problem, plan);
  assert_taken(g_strjoinv("|", labels), "near Fresno (north)|near Fresno (south)|near Fresno (s3)|"
                                        "near Fresno (s4)|near Bakersfield|near Bakersfield");
}

static void test_notes(void) {
  static const EchDataNote all[] = {
      {ECH_ABOUT_DEMAND, ECH_NOTE_DOUBT, "towns.csv", 0, NULL, NAN, "Weights come from “n”."},
      {ECH_ABOUT_DEMAND, ECH_NOTE_SKIPPED, "towns.csv", 3, "Small", 10, "No position"},
      {ECH_ABOUT_SITES, ECH_NOTE_SKIPPED, "sites.csv", 2, "Depot", NAN, "No position"},
      {ECH_ABOUT_DEMAND, ECH_NOTE_SKIPPED, "towns.csv", 4, "Large", 5000, "No position"},
      {ECH_ABOUT_DEMAND, ECH_NOTE_SKIPPED, "towns.csv", 5, NULL, NAN, "No weight"},
      {ECH_ABOUT_COSTS, ECH_NOTE_DOUBT, "", 0, NULL, NAN, "Seconds?"},
      {ECH_ABOUT_STAFF, ECH_NOTE_SKIPPED, "staff.csv", 2, "Nurse", NAN, "No cost"},
  };
  g_autoptr(EchProblem) problem = case_line();
  g_assert_null(ech_describe_skipped(problem));
  g_assert_null(ech_describe_doubts(problem));
  g_autoptr(EchDataNotes) notes = ech_data_notes_new();
  for (guint i = 0; i < G_N_ELEMENTS(all); i++)
    ech_data_notes_add(notes, &all[i]);
  ech_problem_set_notes(problem, notes);
  assert_taken(ech_describe_skipped(problem),
               "The figures leave out 3 rows of the demand (“Large”, “Small”). That is at least "
               "5,010 people. The figures leave out 1 row of the sites (“Depot”).");
  assert_taken(ech_describe_doubts(problem), "towns.csv: Weights come from “n”. (and 1 more note)");
  ech_problem_set_kind(problem, ECH_PROBLEM_WORKFORCE);
  assert_taken(ech_describe_skipped(problem),
               "The figures leave out 1 row of the staff (“Nurse”).");
}

static void test_prices_say_what_is_proved(void) {
  static const struct {
    EchGoalId goal;
    EchPrice price;
    const char *text;
  } cases[] = {
      {ECH_GOAL_COVER,
       {ECH_RULE_ZONE_FLOOR, 30600, 30600, 30600},
       "The zone floor costs 30,600 people."},
      {ECH_GOAL_COVER,
       {ECH_RULE_ZONE_FLOOR, 300, 200, 500},
       "The zone floor costs about 300 people. Proved: between 200 and 500."},
      {ECH_GOAL_COVER,
       {ECH_RULE_CLOSE, 300, 0, INFINITY},
       "The closures cost about 300 people. This is not proved."},
      {ECH_GOAL_COVER, {ECH_RULE_MIN_PEOPLE}, "The least town size costs nothing."},
      {ECH_GOAL_COVER,
       {ECH_RULE_BUDGET, 0, 0, 40},
       "The budget costs nothing, as far as was found. Proved: at most 40."},
      {ECH_GOAL_BACKUP,
       {ECH_RULE_BUDGET, 120.4, 120.4, 120.4, 10},
       "Raising the budget by 10 would gain 120 people."},
      {ECH_GOAL_TRAVEL,
       {ECH_RULE_MIN_COVER, 1500, 1500, 1500},
       "The least cover costs 1.5 on the mean trip."},
      {ECH_GOAL_TRAVEL,
       {ECH_RULE_MIN_COVER, 1, 1, 1},
       "The least cover costs under 0.01 on the mean trip."},
      {ECH_GOAL_WORST, {ECH_RULE_CLOSE, 2, 2, 2}, "The closures cost 2 on the promised reach."},
  };
  g_autoptr(EchProblem) problem = case_line();
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    ech_problem_set_rule(problem, ECH_RULE_GOAL, 0, cases[i].goal);
    assert_taken(ech_describe_price(problem, &cases[i].price, FALSE), cases[i].text);
  }
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/wording/labels", test_labels);
  g_test_add_func("/wording/landmark-across-the-antimeridian",
                  test_landmark_across_the_antimeridian);
  g_test_add_func("/wording/facilities-are-told-apart", test_facilities_are_told_apart);
  g_test_add_func("/wording/notes", test_notes);
  g_test_add_func("/wording/prices-say-what-is-proved", test_prices_say_what_is_proved);
  return g_test_run();
}
