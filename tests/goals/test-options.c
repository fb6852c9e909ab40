/* The goals and limits on the command line, on a line of towns whose answers can be worked out by
 * hand. */
#include "support/command.h"
#include "support/support.h"

#define SOLVE "echelon-cli solve coverage --demand towns.csv "

static void write_inputs(void) {
  g_free(test_write_file("towns.csv", "id,x,y,population,zone\nA,0,0,100,West\nB,2,0,60,West\n"
                                      "C,10,0,30,Middle\nD,20,0,10,East\n"));
  g_free(test_write_file("sites.csv", "id,x,y,status,fixed_cost,Max units\nA,0,0,candidate,5,2\n"
                                      "B,2,0,candidate,0,\nC,10,0,existing,0,\nD,20,0,kept,0,\n"));
}

static void test_results(void) {
  static const struct {
    const char *options;
    double objective;
    const char *json;
  } cases[] = {
      {"--goal travel -p 1", 620, "\"mean_trip\":3.1,"},
      {"--goal travel -p 1 -q 1 --advanced-share 50", 420, "{\"id\":\"C\",\"level\":1}"},
      {"--goal travel -p 2 --radius 1 --min-cover 80", 420, "\"id\":\"B\""},
      {"--goal worst -p 1", 10, "\"id\":\"C\""},
      {"--goal worst -p 1 --share 95", 8, "\"id\":\"B\""},
      {"--goal worst -p 0 -q 1 --r1 1 --t1 2 --r2 4", 5, "\"id\":\"C\""},
      {"--goal backup --busy 50 --radius 1 -p 3 --per-site 3", 105, "\"count\":2"},
      {"--radius 1 --budget 7 --costs 3", 160, "\"id\":\"B\""},
      {"--radius 1 --budget 7 --costs 3 -p 1", 100, "\"id\":\"A\""},
      {"--radius 3 -p 3 --zone-floor 100", 200, "\"id\":\"D\""},
      {"--radius 1 -p 2 --min-people 160 --near 2", 160, "\"id\":\"B\""},
      {"--sites sites.csv --radius 1 --budget 7 --costs 3", 100, "\"id\":\"B\""},
      {"--sites sites.csv --radius 1 -p 1 --close 1", 110, "\"closed\":[{\"id\":\"C\",\"level\":1"},
      {"--sites sites.csv --goal backup --busy 90 --radius 1 -p 3 --per-site 3", 29,
       "{\"id\":\"A\",\"level\":1,\"count\":2}"},
  };
  static const char *const algorithms[] = {"hybrid", "exact", "enumerate"};
  write_inputs();
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(Ran) ran =
        test_run_ok(SOLVE "%s --json --algorithm %s", cases[i].options, algorithms[i % 3]);
    g_test_message("%s", cases[i].options);
    g_assert_cmpfloat_with_epsilon(ran_number(ran, "objective"), cases[i].objective, 1e-9);
    assert_contains(ran->out, "\"status\":\"optimal\"");
    assert_contains(ran->out, cases[i].json);
  }
}

static void test_refusals(void) {
  static const struct {
    const char *options;
    int status;
    const char *message;
  } cases[] = {
      {"--goal fastest -p 1", 2, "--goal"},
      {"--radius 1 -p 1 --busy 20", 2, "--busy: it goes only with --goal backup"},
      {"--radius 1 -p 1 --min-cover 20", 2, "--min-cover: it goes only with --goal travel"},
      {"--goal worst -p 1 --zone-floor 20", 2, "--goal cover|travel|backup"},
      {"--goal worst -p 1 --radius 3", 2, "finds the radius"},
      {"--goal worst -p 1 -q 1", 2, "--r1"},
      {"--goal worst -p 1 --share 101", 2, "--share: “101” is not a number from"},
      {"--goal travel -p 1 --advanced-share 30", 2, "does not apply to one level"},
      {"--goal travel -p 1 --min-cover 30", 2, "needs a radius"},
      {"--radius 1 --budget 5", 2, "--costs"},
      {"--radius 1 --budget 5 --costs 1,2", 2, "one value a level"},
      {"--radius 1 -p 1 --costs 1", 2, "--costs: it goes only with --budget"},
      {"--radius 1 -p 1 --near 3", 2, "--near: it goes only with --min-people"},
      {"--radius 1 -p 1 --close 1.5", 2, "whole number"},
      {"--radius 1 -p 1 --close 1", 2, "none exists"},
      {"--goal travel -p 1 --algorithm classic", 2, "classic"},
      {"--sites sites.csv --radius 1 -p 1 --close 2", 3, "at most 1 can"},
      {"--radius 1 -p 3 --min-people 100 --near 2", 3, "It can be 30 at most"},
      {"--radius 1 -p 3 --zone-floor 70", 3, "at least 62.5"},
      {"--goal travel --radius 1 -p 1 --min-cover 60", 3, "covers 50.0"},
      {"--goal travel --budget 2 --costs 3", 3, "would have to be 3"},
      {"--goal travel -p 1 -q 0", 3, "leave none open"},
  };
  write_inputs();
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(Ran) ran = test_run(SOLVE "%s", cases[i].options);
    g_test_message("%s", cases[i].options);
    g_assert_cmpint(ran->status, ==, cases[i].status);
    assert_contains(ran->err, cases[i].message);
  }
}

static void test_saved_rules(void) {
  write_inputs();
  ran_free(test_run_ok(SOLVE "--sites sites.csv --goal travel -p 1 --close 1 --save plan.echelon"));
  g_autoptr(Ran) again = test_run_ok("echelon-cli report plan.echelon --json");
  assert_contains(again->out, "\"objective\":420,");
  assert_contains(again->out, "\"closed\":[{\"id\":\"C\"");
  g_autoptr(Ran) freed = test_run_ok("echelon-cli solve plan.echelon --close none --json");
  g_assert_cmpfloat(ran_number(freed, "objective"), ==, 120);
  g_autoptr(Ran) without_radius = test_run("echelon-cli solve plan.echelon --goal cover");
  assert_contains(without_radius->err, "--radius");
}

/* A and B are as good for the goal, and A is better for trips. */
static void test_ties(void) {
  write_inputs();
  g_autoptr(Ran) ran = test_run_ok(SOLVE "--goal worst --share 80 -p 1 --json");
  assert_contains(ran->out, "\"objective\":2,");
  assert_contains(ran->out, "\"open\":[{\"id\":\"A\",\"level\":1}]");
  g_autoptr(Ran) thrifty = test_run_ok(SOLVE "--radius 30 --budget 9 --costs 3 --json");
  assert_contains(thrifty->out, "\"open\":[{\"id\":\"A\",\"level\":1}]");
}

static void test_stranded(void) {
  write_inputs();
  g_free(test_write_file("minutes.csv", "site,A,B,C,D\nA,0,2,10,\nB,2,0,8,\n"));
  g_free(test_write_file("two.csv", "id,x,y\nA,0,0\nB,2,0\n"));
  const char *options = "--sites two.csv --matrix minutes.csv -p 1";
  g_autoptr(Ran) ran = test_run_ok(SOLVE "%s --goal travel --json", options);
  g_assert_cmpfloat(ran_number(ran, "objective"), ==, 420);
  assert_contains(ran->out, "\"without_trip\":10");
  g_autoptr(Ran) text = test_run_ok(SOLVE "%s --goal travel", options);
  assert_contains(text->out, "No known trip, not in the mean");
  /* A promise to everybody would be false. */
  g_autoptr(Ran) promise = test_run(SOLVE "%s --goal worst", options);
  g_assert_cmpint(promise->status, ==, 3);
  assert_contains(promise->err, "“D” has no route");
}

static void test_proved_impossible(void) {
  g_autofree char *vermont = test_shared_path("benchmarks/states/vermont.csv");
  if (!vermont)
    return;
  g_autoptr(Ran) ran = test_run("echelon-cli solve coverage --demand '%s' --r1 15km --t1 20km --r2 "
                                "60km -p 9 -q 3 --zone-floor 40",
                                vermont);
  g_assert_cmpint(ran->status, ==, 3);
  assert_contains(ran->err, "No plan exists. The zone floor");
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/options/results", test_results);
  g_test_add_func("/options/refusals", test_refusals);
  g_test_add_func("/options/saved-rules", test_saved_rules);
  g_test_add_func("/options/ties", test_ties);
  g_test_add_func("/options/stranded", test_stranded);
  g_test_add_func("/options/proved-impossible", test_proved_impossible);
  return g_test_run();
}
