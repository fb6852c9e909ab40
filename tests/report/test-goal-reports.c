/* Goals, limits and the notes on the data, through the command line and in every format. */
#include "support/command.h"
#include "support/support.h"

/* Two stations 111 km apart; closing Cova's and opening Elst's is the best move. */
#define TOWNS                                                                                      \
  "id,name,lat,lon,population,zone,status\n"                                                       \
  "1,Alda,46,14,400,West,existing\n2,Cova,47,14,300,Middle,existing\n"                             \
  "3,Elst,48,14,1000,East,candidate\n4,Brel,,,5000,East,candidate\n"
#define MOVE "coverage --demand towns.csv --sites towns.csv --radius 10km -p 1 --close 1"

/* plain.csv has no existing sites. */
static void write_towns(void) {
  g_free(test_write_file("towns.csv", TOWNS));
  ran_free(test_run_ok("cut -d, -f1-6 towns.csv > plain.csv"));
}

static JsonObject *first_of(JsonObject *object, const char *member) {
  return json_array_get_object_element(json_object_get_array_member(object, member), 0);
}

static void test_every_format_tells(void) {
  write_towns();
  ran_free(test_run_ok("echelon-cli solve " MOVE
                       " -o p.pdf -o p.svg -o p.csv -o p.xlsx -o p.geojson -o p.gpkg"));
  static const char *const readers[] = {
      "pdftotext p.pdf -",      "grep -A9 '<desc>' p.svg", "cat p.rules.csv p.notes.csv",
      "ogrinfo -ro -al p.xlsx", "cat p.geojson",           "ogrinfo -ro -al p.gpkg"};
  for (guint i = 0; i < G_N_ELEMENTS(readers); i++) {
    g_autoptr(Ran) ran = test_run_ok("%s", readers[i]);
    assert_contains(ran->out, "The most people within reach");
    assert_contains(ran->out, "The closures cost 300 people.");
    assert_contains(ran->out, "Brel");
    g_assert_true(strstr(ran->out, "5,000") || strstr(ran->out, "5000"));
  }
  g_autoptr(Ran) tables = test_run_ok("grep Cova p.csv p.demand.csv; pdftotext -layout p.pdf -");
  assert_contains(tables->out, ",closed,");
  assert_contains(tables->out, ",3,300,300\r\n");
  assert_contains(tables->out, ",loses_cover\r\n");
  assert_contains(tables->out, "What closes or moves");
}

static void test_picture_shows_skipped_rows(void) {
  write_towns();
  g_autoptr(Ran) ran = test_run_ok(
      "grep -v Brel towns.csv > whole.csv; for name in towns whole; do echelon-cli solve coverage "
      "--demand $name.csv --radius 10km -p 3 --size 600x400 -o $name.png; done; cmp towns.png "
      "whole.png || echo differ");
  assert_contains(ran->out, "(“Brel”). That is 5,000 people");
  assert_contains(ran->out, "differ");
}

static void test_old_side_files_do_not_mislead(void) {
  write_towns();
  ran_free(test_run_ok("echelon-cli solve " MOVE " -o p.csv; echo mine > p.rules.csv; "
                       "grep -v Brel plain.csv > whole.csv; echelon-cli solve coverage --demand "
                       "whole.csv --radius 10km -p 1 -o p.csv -o fresh.csv"));
  g_autoptr(Ran) left = test_run_ok("wc -l < p.notes.csv; cat p.rules.csv; ls fresh*");
  g_assert_cmpstr(left->out, ==, "1\nmine\nfresh.csv\nfresh.demand.csv\n");
}

static void test_json(void) {
  write_towns();
  g_autoptr(Ran) ran = test_run_ok("echelon-cli solve " MOVE " --json");
  JsonObject *result = ran_json(ran), *figures = json_object_get_object_member(result, "figures");
  g_assert_cmpstr(json_object_get_string_member(result, "goal"), ==, "cover");
  g_assert_cmpstr(json_object_get_string_member(first_of(result, "closed"), "moved_to"), ==, "3");
  g_assert_cmpfloat(json_object_get_double_member(figures, "lose_cover"), ==, 300);
  g_assert_cmpfloat_with_epsilon(json_object_get_double_member(figures, "ninth_decile_trip"), 111.2,
                                 0.1);
  assert_contains(ran->out, "\"worst_zone\":{\"zone\":\"Middle\"");
  assert_contains(ran->out, "\"limits\":{\"close\":[1]}");
  g_assert_cmpfloat(json_object_get_double_member(first_of(result, "notes"), "weight"), ==, 5000);
}

static void test_nobody_is_explained(void) {
  g_free(test_write_file("towns.csv", "id,lat,lon,population\n1,36.77,-119.8,100\n"));
  g_free(test_write_file("sites.csv", "id,lat,lon\n9053,35.37,-119.02\n"));
  static const char *const flags[] = {"--json", ""};
  for (guint i = 0; i < G_N_ELEMENTS(flags); i++) {
    g_autoptr(Ran) ran = test_run_ok(
        "echelon-cli solve coverage --demand towns.csv --sites sites.csv --radius 5km -p 1 %s",
        flags[i]);
    assert_contains(ran->err, "the nearest site is 171 km from anybody, and the reach is 5 km");
    assert_contains(ran->out, *flags[i] ? "\"id\":\"9053\"" : "near Bakersfield");
  }
}

static void test_rings_follow_the_goal(void) {
  write_towns();
  g_autoptr(Ran) ran = test_run_ok(
      "for goal in worst travel; do echelon-cli solve coverage --demand plain.csv "
      "--goal $goal -p 1 "
      "-o $goal.geojson -o $goal.pdf; done > /dev/null; grep -c rings travel.geojson || true; "
      "grep -o 'radius_km\": [0-9]*' worst.geojson");
  g_assert_cmpstr(ran->out, ==, "0\nradius_km\": 111\n");
}

static void test_questions(void) {
  static const struct {
    const char *question, *text, *json;
  } cases[] = {
      {"prices " MOVE, "The closures cost 300 people.", "\"limit\":\"close\",\"price\":300,"},
      {"budget coverage --demand plain.csv --radius 10km --budget 4 --costs 4 --range 4:12:4",
       "1,700", "\"budget\":8,\"problem\":\"coverage\",\"objective\":1400,"},
      {"trade-off coverage --demand plain.csv --radius 120km -p 1", "gains 400 people",
       "\"cover_percent\":100,"},
      {"fewest coverage --demand plain.csv --goal worst -p 1 --within 100km", "3 will do",
       "\"count\":3,\"proved_fewest\":true"},
      {"sites coverage --demand plain.csv --goal travel -p 2", " km", "\"build_order\":2"},
  };
  write_towns();
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(Ran) text = test_run_ok("echelon-cli answer %s", cases[i].question);
    g_autoptr(Ran) json = test_run_ok("echelon-cli answer %s --json", cases[i].question);
    assert_contains(text->out, cases[i].text);
    assert_contains(text->out, "Brel");
    assert_contains(json->out, cases[i].json);
    g_assert_true(json_object_has_member(ran_json(json), "notes"));
  }
}

/* The goal cover searches the roads only as far as its radius. */
static void test_trade_off_by_road(void) {
  g_autofree char *examples = test_source_path("../docs/examples");
  g_autoptr(Ran) ran =
      test_run_ok("cd '%s'; echelon-cli answer trade-off coverage --demand villages.csv --sites "
                  "stations.csv --roads valley.osm --radius 1min -p 1 --json",
                  examples);
  g_assert_cmpfloat(json_object_get_double_member(first_of(ran_json(ran), "points"), "mean_trip"),
                    >, 1);
}

static void test_trips_by_road_are_whole(void) {
  g_autofree char *examples = test_source_path("../docs/examples");
  ran_free(test_run_ok("cp '%s'/{villages.csv,stations.csv,valley.osm} .", examples));
  g_autoptr(Ran) limited =
      test_run_ok("echelon-cli answer left-out coverage --demand villages.csv --sites stations.csv "
                  "--roads valley.osm --radius 3min -p 3 --json --save p.echelon");
  g_autoptr(Ran) whole =
      test_run_ok("echelon-cli solve coverage --demand villages.csv --sites stations.csv --roads "
                  "valley.osm --unit min --goal worst -p 3 --json");
  double longest = json_object_get_double_member(
      json_object_get_object_member(ran_json(limited), "distances"), "longest");
  g_assert_cmpfloat(longest, >, 3);
  g_assert_cmpfloat_with_epsilon(longest, ran_number(whole, "objective"), 1e-6);
  g_autoptr(Ran) without_roads = test_run_ok("echelon-cli report p.echelon");
  assert_contains(without_roads->out, " over ");
}

static void test_misplaced_questions(void) {
  static const char *const cases[][2] = {
      {"prices coverage --radius 10km -p 1", "no limit"},
      {"budget coverage --radius 10km -p 1", "no budget"},
      {"budget coverage --radius 10km --budget 4 --costs 4 --range 9:1", "not a range"},
      {"budget coverage --radius 10km --budget 4 --costs 4 --range 0:9:0.001", "At most"},
      {"trade-off coverage --goal travel -p 1", "radius"},
      {"fewest coverage --goal worst -p 1", "--within"},
      {"fewest coverage --radius 10km -p 1 --within 5km", "travel and worst"},
  };
  write_towns();
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(Ran) ran = test_run("echelon-cli answer %s --demand towns.csv", cases[i][0]);
    g_assert_cmpint(ran->status, ==, 2);
    assert_contains(ran->err, cases[i][1]);
  }
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/goal-reports/every-format-tells", test_every_format_tells);
  g_test_add_func("/goal-reports/picture-shows-skipped-rows", test_picture_shows_skipped_rows);
  g_test_add_func("/goal-reports/old-side-files-do-not-mislead",
                  test_old_side_files_do_not_mislead);
  g_test_add_func("/goal-reports/json", test_json);
  g_test_add_func("/goal-reports/nobody-is-explained", test_nobody_is_explained);
  g_test_add_func("/goal-reports/rings-follow-the-goal", test_rings_follow_the_goal);
  g_test_add_func("/goal-reports/questions", test_questions);
  g_test_add_func("/goal-reports/trade-off-by-road", test_trade_off_by_road);
  g_test_add_func("/goal-reports/trips-by-road-are-whole", test_trips_by_road_are_whole);
  g_test_add_func("/goal-reports/misplaced-questions", test_misplaced_questions);
  return g_test_run();
}
