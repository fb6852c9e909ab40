/* Capacities on the command line, on a line of towns whose flows can be worked out by hand. The
 * plans are saved beforehand, so that no search takes part. */
#include "support/command.h"
#include "support/support.h"

/* Every site exists: “a” at the first town and “b” at the third. */
static void save_plans(void) {
  g_free(test_write_file("towns.csv", "id,x,y,population,zone\nA,0,0,100,West\nB,2,0,60,West\n"
                                      "C,4,0,30,Middle\nD,20,0,10,East\n"));
  g_free(test_write_file("sites.csv", "id,x,y,status,fixed_cost,Capacity\na,0,0,existing,5,120\n"
                                      "b,4,0,existing,7,\n"));
  ran_free(test_run_ok("echelon-cli solve coverage --demand towns.csv --sites sites.csv --radius 2 "
                       "-p 0 --save cover.echelon && echelon-cli solve supply --demand towns.csv "
                       "--sites sites.csv --save supply.echelon"));
}

static void test_flows(void) {
  static const struct {
    const char *options;
    double objective;
    const char *json;
  } cases[] = {
      {"cover.echelon", 190, "is not in use"},
      {"cover.echelon --capacity file", 190,
       "{\"from\":\"b\",\"level\":1,\"to\":\"B\",\"amount\":40,\"service\":\"basic\"}"},
      {"cover.echelon --capacity 50", 170, "\"turned_away\":20"},
      {"cover.echelon --capacity 50", 170, "\"used\":120,\"capacity\":120,\"full\":true"},
      {"cover.echelon --capacity 50 --zone-floor 40", 170, "breaks_rules"},
      {"cover.echelon --capacity 80 --goal travel", 280, "\"to\":\"D\",\"amount\":10"},
      {"supply.echelon --capacity 80", 292, "\"to\":\"B\",\"amount\":20}"},
      {"supply.echelon --capacity 100 --sourcing single", 292, "\"to\":\"B\",\"amount\":60}"},
  };
  save_plans();
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(Ran) ran = test_run_ok("echelon-cli report %s --json", cases[i].options);
    g_assert_cmpfloat(ran_number(ran, "objective"), ==, cases[i].objective);
    g_assert_cmpint(json_object_has_member(ran_json(ran), "flows"), ==, i > 0);
    assert_contains(ran->out, cases[i].json);
  }
}

static void test_refusals(void) {
  static const struct {
    const char *command;
    int status;
    const char *message;
  } cases[] = {
      {"solve cover.echelon --capacity -5", 2, "“-5” is negative"},
      {"solve cover.echelon --capacity many", 2, "“many” is not a capacity"},
      {"solve cover.echelon --capacity 5,6", 2, "one value a level"},
      {"solve cover.echelon --goal backup --capacity 5", 2, "only with --goal cover|travel"},
      {"solve supply.echelon --sourcing single", 2, "only with --capacity"},
      {"solve coverage --demand towns.csv --radius 2 -p 1 --capacity file", 2, "no site has"},
      {"solve cover.echelon --sites bad.csv --capacity 9", 2, "capacity of “b” is negative or"},
      {"solve cover.echelon --sites bad.csv --capacity 9", 2, "line 3"},
      {"solve cover.echelon --sites bad.csv", 0, "line 3"},
      {"solve cover.echelon --goal travel --capacity 70", 3, "at most 190, and 200 must be"},
      {"solve supply --demand towns.csv --capacity 90 --sourcing single", 3, "“A” needs 100"},
      {"answer trade-off cover.echelon --capacity 90", 2, "only without capacities"},
  };
  save_plans();
  g_free(test_write_file("bad.csv",
                         "id,x,y,status,capacity\na,0,0,existing,120\nb,4,0,existing,big\n"));
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(Ran) ran = test_run("echelon-cli %s", cases[i].command);
    assert_contains(ran->err, cases[i].message);
    g_assert_cmpint(ran->status, ==, cases[i].status);
  }
}

static void test_benchmark_demands(void) {
  g_free(test_write_file("case.txt", "2 2\n6 10\n9 20\n4\n8 12\n5\n10 30\n"));
  g_autoptr(Ran) ran = test_run("echelon-cli solve supply --benchmark case.txt --capacity 4");
  assert_contains(ran->err, "at most 8, and 9 must be served");
}

static void test_header_of_two_lines(void) {
  save_plans();
  g_free(test_write_file("grouped.csv", "Details,,Values,,,\nid,name,x,y,status,capacity\na,Ash,0,"
                                        "0,existing,20\nb,Birch,4,0,existing,15\n"));
  g_autoptr(Ran) ran =
      test_run_ok("echelon-cli report cover.echelon --sites grouped.csv --capacity 1 --json");
  g_assert_cmpfloat(ran_number(ran, "objective"), ==, 35);
}

static void test_exports(void) {
  save_plans();
  g_autoptr(Ran) ran = test_run_ok(
      "echelon-cli report cover.echelon --capacity 50 -o plan.csv -o plan.pdf -o plan.svg && "
      "cat plan*.csv");
  /* A tenth more at “a” is 12 places, and closing it loses all of its 120. */
  assert_contains(ran->out, "existing,120,120,1.412,120,,,,,120,120,1,12");
  assert_contains(ran->out, "B,,West,2,0,60,partly_served");
  assert_contains(ran->out,
                  "from,to,level,flow,distance,service\r\na,B,1,20,2,basic\r\nb,B,1,20,2,basic");
  assert_contains(ran->out, "The most that one site serves: 50. 1 site has a capacity of its own.");
  g_autoptr(Ran) again =
      test_run_ok("echelon-cli report cover.echelon -o plan.csv && cat plan.split*");
  g_assert_null(strstr(again->out, "basic"));
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/capacities/flows", test_flows);
  g_test_add_func("/capacities/refusals", test_refusals);
  g_test_add_func("/capacities/benchmark-demands", test_benchmark_demands);
  g_test_add_func("/capacities/header-of-two-lines", test_header_of_two_lines);
  g_test_add_func("/capacities/exports", test_exports);
  return g_test_run();
}
