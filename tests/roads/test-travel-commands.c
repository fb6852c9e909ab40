/* Matrices and roads as the command line joins them to tables of places. */
#include "edit/cost-notes.h"
#include "support/command.h"
#include "support/support.h"
#include "wording/traveller.h"

#include <echelon/project.h>
#include <string.h>

#define DEMAND                                                                                     \
  "id,lat,lon,population\nd1,-13.96,33.78,1000\nd2,-13.9,33.85,2000\nd3,-13.75,34.05,4000\n"
#define SITES "id,lat,lon\nwest,-13.95,33.8\neast,-13.76,34.03\n"
#define WEST "{\"location\": [33.8, -13.95]}"
#define EAST "{\"location\": [34.03, -13.76]}"
#define D1 "{\"location\": [33.78, -13.96]}"
#define D2 "{\"location\": [33.85, -13.9]}"
#define D3 "{\"location\": [34.05, -13.75]}"
#define IN_ORDER "\"sources\": [" WEST "," EAST "], \"destinations\": [" D1 "," D2 "," D3 "]}"
#define SECONDS "\"durations\": [[240, 540, 2900], [2800, 1860, 840]],"

/* When the case is read rightly, "west" covers 3,000 people. */
typedef struct {
  const char *demand, *sites, *matrix, *flags;
  const char *says;
} Case;

static Ran *solve(const Case *given) {
  g_test_message("%s %s", given->matrix, given->flags);
  g_free(test_write_file("d.csv", given->demand));
  g_free(test_write_file("s.csv", given->sites ? given->sites : ""));
  const char *name = *given->matrix == '{' ? "m.json" : "m.csv";
  g_free(test_write_file(name, given->matrix));
  Ran *ran = test_run("echelon-cli solve coverage --demand d.csv %s --matrix %s %s -p 1 "
                      "--algorithm enumerate --json",
                      given->sites ? "--sites s.csv" : "", name, given->flags);
  assert_contains(ran->err, given->says ? given->says : "");
  return ran;
}

static void assert_west_wins(const Case *cases, gsize count) {
  for (gsize i = 0; i < count; i++) {
    g_autoptr(Ran) ran = solve(&cases[i]);
    g_test_message("%s", ran->err);
    g_assert_cmpint(ran->status, ==, 0);
    g_assert_cmpfloat(ran_number(ran, "objective"), ==, 3000);
    assert_contains(ran->out, "\"west\"");
  }
}

static void test_ids(void) {
  static const Case cases[] = {
      {",Ward,demand\n0,Ash,1000\n1,Elm,2000\n2,Oak,4000\n", SITES,
       ",Ward,west,east\n0,Ash,4,47\n1,Elm,9,31\n2,Oak,48,14\n", "--radius 10"},
      /* The demand was sorted, and kept its index. */
      {",demand\n2,4000\n0,1000\n1,2000\n", SITES, ",west,east\n0,4,47\n1,9,31\n2,48,14\n",
       "--radius 10"},
      /* Here it was numbered afresh, so only the names hold. */
      {",ward,demand\n0,Oak,4000\n1,Ash,1000\n2,Elm,2000\n", SITES,
       ",ward,west,east\n0,Ash,4,47\n1,Elm,9,31\n2,Oak,48,14\n", "--radius 10"},
      {"demand\n1000\n2000\n4000\n", SITES, ",west,east\n0,4,47\n1,9,31\n2,48,14\n", "--radius 10",
       "by their order, from 0"},
      {"id,name,sector,patients\na,Ash,LN1 1,1000\nb,Elm,LN1 2,2000\nc,Oak,LN2 1,4000\n", SITES,
       "sector,west,east\nLN2 1,48,14\nLN1 1,4,47\nLN1 2,9,31\n", "--radius 10",
       "“sector” was taken as the id"},
      {"id,tract,population\na,17,1000\nb,5,2000\nc,9,4000\n",
       "id,name,station,lat,lon\nA,Ash,west,1,1\nB,Elm,east,0,1\n",
       "origin,destination,time\nwest,17,4\nwest,5,9\neast,9,14\neast,5,31\n", "--radius 10"},
      {DEMAND, NULL, "id,west,east\nd1,4,47\nd2,9,31\nd3,48,14\n", "--radius 10",
       "sites are those that the table names: “west”, “east”"},
      {DEMAND, NULL, "from,to,cost\nwest,d1,4\nwest,d2,9\neast,d3,14\n", "--radius 10"},
      {DEMAND, NULL, ",d1,d2,d3\nwest,4,9,48\neast,47,31,14\n", "--radius 10"},
      {"id,population,west,east\nd1,1000,4,47\nd2,2000,9,31\nd3,4000,48,14\n", NULL,
       "id,population,west,east\nd1,1000,4,47\nd2,2000,9,31\nd3,4000,48,14\n", "--radius 10",
       "names: “west”, “east”."},
  };
  assert_west_wins(cases, G_N_ELEMENTS(cases));
}

static void test_units(void) {
  static const Case cases[] = {
      {DEMAND, SITES,
       "from,to,distance_km,time_min\nwest,d1,2.4,4\nwest,d2,11.8,9\neast,d3,2.6,14\n",
       "--unit min --radius 10min"},
      {DEMAND, SITES,
       "from,to,duration_s,length_m\nwest,d1,240,2400\nwest,d2,540,9000\neast,d3,60,12000\n",
       "--radius 10km", "read as metres"},
      {DEMAND, SITES, "from,to,Time (sec)\nwest,d1,240\nwest,d2,600\neast,d3,601\n",
       "--radius 10min", "read as seconds"},
      {DEMAND, SITES, "from,to,hours\nwest,d1,0.1\nwest,d2,0.15\neast,d3,0.25\n", "--radius 10min",
       "read as hours"},
      {DEMAND, SITES, "from,to,Total_Miles\nwest,d1,2\nwest,d2,6\neast,d3,7\n", "--radius 10km",
       "read as miles"},
      {DEMAND, SITES,
       "from,to,distance\nwest,d1,3000\nwest,d2,9900\neast,d3,10100\neast,d2,30000\n",
       "--radius 10km", "read as metres"},
      {DEMAND, SITES, ",d1,d2,d3\nwest,240,540,2900\neast,2800,1860,840\n",
       "--radius 10min --matrix-columns unit=s", "read as seconds"},
      {DEMAND, SITES, ",d1,d2,d3\nwest,240,540,2900\neast,2800,1860,840\n", "--radius 600min",
       "look like seconds"},
      {DEMAND, SITES, "from;to;minutes\nwest;d1;4\nwest;d2;9\nwest;d3;-1\neast;d3;14\n",
       "--radius 10", "code for no route"},
      {DEMAND, SITES, "from,to,minutes\nwest,d1,4\nwest,d2,9\nwest,d3,-5\neast,d3,?!\n",
       "--radius 10 --skip-bad-rows", "2 bad costs were skipped"},
      {DEMAND, SITES, "from,to,minutes\nwest,d1,4\nwest,d2,9\neast,d1,0\n", "--radius 10",
       "far apart costs 0"},
  };
  assert_west_wins(cases, G_N_ELEMENTS(cases));
}

static void test_routers(void) {
  static const Case cases[] = {
      {DEMAND, SITES, "{" SECONDS IN_ORDER, "--unit min --radius 10min"},
      {DEMAND, SITES, "{" SECONDS IN_ORDER, "--radius 600", "The costs are seconds"},
      {DEMAND, SITES,
       "{" SECONDS "\"distances\": [[-8.7, 9000, null], [40000, 30000, 11000]]," IN_ORDER,
       "--radius 10km", "slightly negative"},
      {DEMAND, SITES,
       "{\"durations\": [[840, 1860, 2800], [2900, 540, 240]], \"sources\": [" EAST "," WEST
       "], \"destinations\": [" D3 "," D2 "," D1 "]}",
       "--radius 10min", "matched by position"},
      {DEMAND, SITES,
       "{\"durations\": [[0, 9, 9, 9, 9], [9, 0, 9, 9, 9], [9, 9, 0, 9, 9], [240, 540, 2900, 0, 9],"
       "[2800, 1860, 840, 9, 0]], \"sources\": [" D1 "," D2 "," D3 "," WEST "," EAST
       "], \"destinations\": [" D1 "," D2 "," D3 "," WEST "," EAST "]}",
       "--radius 10min"},
      {DEMAND, SITES,
       "{" SECONDS "\"sources\": [" WEST "," EAST "], \"destinations\": [" D1
       ", {\"location\": [33.85, -13.8], \"distance\": 11100}," D3 "]}",
       "--radius 10min", "moved 1 place over 1 km"},
      {DEMAND, SITES,
       "{\"units\": \"miles\", \"sources_to_targets\": {\"distances\": [[2, 6, 30], [29, 20, 7]]},"
       "\"sources\": [{\"lat\": -13.95, \"lon\": 33.8}, {\"lat\": -13.76, \"lon\": 34.03}]}",
       "--radius 10km", "read as miles"},
  };
  assert_west_wins(cases, G_N_ELEMENTS(cases));
}

static void test_refusals(void) {
  static const Case cases[] = {
      {"demand\n1000\n2000\n4000\n", SITES, ",west,east\n0,4,47\n1,9,31\n", "--radius 10",
       "match only some rows"},
      {"demand\n1000\n2000\n4000\n", SITES, ",west,east\n1,4,47\n2,9,31\n3,9,9\n4,48,14\n",
       "--radius 10", "match only some rows"},
      {DEMAND, SITES, "from,to,km\nwest,d1,4\n", "--radius 10min", "cannot be turned into minutes"},
      {DEMAND, SITES, "{" SECONDS IN_ORDER, "--radius 10km", "cannot be turned into kilometres"},
      {DEMAND, SITES,
       "{\"durations\": [[1]], \"sources\": [{\"location\": [-13.95, 33.8]}],"
       "\"destinations\": [{\"location\": [-13.96, 33.78]}]}",
       "--radius 10", "longitude before latitude"},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(Ran) ran = solve(&cases[i]);
    g_assert_cmpint(ran->status, ==, 2);
  }
}

/* A road along the equator, driven at a km a minute; its last node is missing. */
static void save_road_project(const char *rules) {
  ran_free(test_run_ok("mkdir -p study/maps"));
  g_free(test_write_file("study/maps/road.osm",
                         "<osm><node id='1' lon='1' lat='0'/><node id='2' lon='1.2' lat='0'/>"
                         "<way id='1'><nd ref='1'/><nd ref='2'/><nd ref='3'/>"
                         "<tag k='highway' v='secondary'/></way></osm>"));
  g_free(test_write_file("d.csv", "id,lat,lon,population\nnear,0,1.01,10\nfar,0,1.2,20\n"));
  g_free(test_write_file("s.csv", "id,lat,lon\nhome,0,1\n"));
  ran_free(test_run_ok("echelon-cli solve coverage --demand d.csv --sites s.csv -p 1 --algorithm "
                       "enumerate --roads study/maps/road.osm %s --save study/plan.echelon",
                       rules));
}

static void test_moved_folder(void) {
  save_road_project("--radius 5min");
  g_autoptr(Ran) moved = test_run_ok("mv study sent && cd / && echelon-cli solve "
                                     "\"$OLDPWD/sent/plan.echelon\" --radius 30min --json");
  g_assert_cmpfloat(ran_number(moved, "objective"), ==, 30);

  g_autoptr(Ran) within =
      test_run_ok("rm -r sent/maps && echelon-cli solve sent/plan.echelon --radius 4min --json");
  g_assert_cmpfloat(ran_number(within, "objective"), ==, 10);
  g_autoptr(Ran) beyond = test_run("echelon-cli solve sent/plan.echelon --radius 30min");
  g_assert_cmpint(beyond->status, ==, 2);
  assert_contains(beyond->err, "sent/maps/road.osm” is no longer there");
}

/* The near place is 1.11 km away, and the far one 22.24. */
static void test_travellers(void) {
  static const struct {
    const char *flags;
    double covered;
  } cases[] = {
      {"--radius 14min", 0},
      {"--radius 15min", 10},
      /* From here on the roads are read again. */
      {"--radius 268min", 30},
      {"--radius 267min", 10},
      {"--radius 14min --turn-out 0", 10},
      {"--radius 24min --mode car", 30},
      {"--radius 23min --mode car", 10},
  };
  save_road_project("--radius 15min --mode walk --turn-out 1");
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(Ran) ran =
        test_run_ok("echelon-cli solve study/plan.echelon %s --json", cases[i].flags);
    g_assert_cmpfloat(ran_number(ran, "objective"), ==, cases[i].covered);
  }
  static const char *const refused[][2] = {
      {"study/plan.echelon --mode horse", "car"},
      {"study/plan.echelon --ferry-wait -1", "not a number of minutes"},
      {"coverage --demand d.csv -p 1 --radius 5km --mode walk", "only with --roads"},
      {"coverage --demand d.csv -p 1 --radius 5km --roads study/maps/road.osm --turn-out 1",
       "only with costs in minutes"},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(refused); i++) {
    g_autoptr(Ran) ran = test_run("echelon-cli solve %s", refused[i][0]);
    g_assert_cmpint(ran->status, ==, 2);
    assert_contains(ran->err, refused[i][1]);
  }
}

static void test_what_is_saved(void) {
  save_road_project("--radius 5min --mode emergency --turn-out 1.5 --ferry-wait 20min");
  g_autofree char *path = test_scratch_path("study/plan.echelon");
  g_autoptr(EchProject) project = ech_project_read(path, NULL);
  g_autofree char *notes = ech_problem_dup_cost_notes(ech_project_get_problem(project));
  assert_contains(notes, "1 road is cut");
  g_autofree char *who =
      ech_describe_traveller(ech_problem_get_costs(ech_project_get_problem(project)));
  g_assert_true(
      g_regex_match_simple("^Emergency vehicle, with 1.5.min to turn out and 20.min", who, 0, 0));
}

static void test_goals_without_radius(void) {
  static const char *const commands[] = {
      "study/plan.echelon --goal worst",
      "coverage --demand d.csv --sites s.csv -p 1 --roads study/maps/road.osm --goal worst",
  };
  save_road_project("--radius 5min");
  for (gsize i = 0; i < G_N_ELEMENTS(commands); i++) {
    g_autoptr(Ran) ran =
        test_run_ok("echelon-cli solve %s --algorithm enumerate --json", commands[i]);
    g_assert_cmpfloat_with_epsilon(ran_number(ran, "objective"), 22.239, 1e-3);
  }
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/travel-commands/ids", test_ids);
  g_test_add_func("/travel-commands/units", test_units);
  g_test_add_func("/travel-commands/routers", test_routers);
  g_test_add_func("/travel-commands/refusals", test_refusals);
  g_test_add_func("/travel-commands/moved-folder", test_moved_folder);
  g_test_add_func("/travel-commands/travellers", test_travellers);
  g_test_add_func("/travel-commands/what-is-saved", test_what_is_saved);

  g_test_add_func("/travel-commands/goals-without-radius", test_goals_without_radius);
  return g_test_run();
}
