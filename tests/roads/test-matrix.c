#include "model/space/distances.h"
#include "support/support.h"

#include <echelon/import.h>
#include <echelon/roads.h>
#include <echelon/solve.h>
#include <glib/gstdio.h>
#include <math.h>
#include <string.h>

/* Ids are parted by "|", and each place is named "Town" and its id. */
static EchProblem *problem_new(const char *site_ids, const char *demand_ids) {
  EchProblem *problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  for (EchRole role = 0; role < 2; role++) {
    g_autoptr(EchPlaces) places = ech_places_new(ECH_SPACE_NONE);
    g_auto(GStrv) ids = g_strsplit(role ? site_ids : demand_ids, "|", -1);
    for (char **id = ids; *id; id++) {
      g_autofree char *name = g_strconcat("Town ", *id, NULL);
      ech_places_append(places, &(EchPlace){*id, name, .weight = 1});
    }
    ech_problem_set_places(problem, role, places);
  }
  return problem;
}

/* Returns the notes, or the error. */
static char *read_text(EchProblem *problem, const char *text, const char *columns) {
  g_autofree char *path = test_write_file(*text == '{' ? "costs.json" : "costs.csv", text);
  g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(GError) error = NULL;
  g_autoptr(EchCostTable) table = ech_matrix_read(path, problem, columns, notes, NULL, &error);
  g_unlink(path);
  ech_problem_set_costs(problem, table);
  if (error) {
    g_assert_error(error, ECH_ERROR, ECH_ERROR_INPUT);
    return g_strdup(error->message);
  }
  g_ptr_array_add(notes, NULL);
  return g_strjoinv("\n", (char **)notes->pdata);
}

static double cost_of(const EchProblem *problem, guint site, EchRole role, guint target) {
  g_autoptr(EchDistances) distances = ech_distances_new(problem);
  return ech_distances_get(distances, site, role, target);
}

/* Every form says the same: two sites, three points, and one pair out of reach. */
static void assert_reads(const char *sites, const char *demand, const char *text,
                         const char *columns) {
  static const double expected[2][3] = {{1.5, 2, 3}, {4, INFINITY, 6}};
  g_autoptr(EchProblem) problem = problem_new(sites, demand);
  g_autofree char *said = read_text(problem, text, columns);
  g_autofree char *printable = g_utf8_make_valid(text, -1);
  g_test_message("%s%s", printable, said);
  g_assert_nonnull(ech_problem_get_costs(problem));
  for (guint site = 0; site < 2; site++)
    for (guint point = 0; point < 3; point++)
      g_assert_cmpfloat(cost_of(problem, site, ECH_ROLE_DEMAND, point), ==, expected[site][point]);
}

static void test_forms(void) {
  static const char *const forms[] = {
      "from,to,cost\nA,01,1.5\nA,02,2\nA,03,3\nB,01,4\nB,03,6\n",
      "Places,,Values\nfrom,to,cost\n,,min\nA,01,1.5\nA,02,2\nA,03,3\nB,01,4\nB,03,6\n",
      "A,01,1.5\nA,02,2\nA,03,3\nB,01,4\nB,03,6\n",
      ("Drive times\n\nvon;nach;Zeit\nA;01;1,5\nA;02;2\nA;03;3\nB;01;4\nB;02;NA\nB;03;6\nSource: "
       "us\n"),
      "origin,destination,minutes\n01,A,1.5\n02,A,2\n03,A,3\n01,B,4\n02,B,inf\n03,B,6\n",
      "InputID,TargetID,Distance\na,1,1.5\na,2.0,2\na,3,3\nb,1,4\nb,3,6\n",
      "d,s,v\nTown 01,A,1.5\nTown 02,A,2\nTown 03,A,3\nTown 01,B,4\nTown 03,B,6\n",
      (",origin_id,destination_id,entry_cost,network_cost,total_cost\n1,A,01,0,1,1.5\n"
       "2,A,02,0,1,2\n3,A,03,0,1,3\n4,B,01,0,1,4\n5,B,02,,,\n6,B,03,0,1,6\n"),
      "from_index,to_index,time\n0,0,1.5\n0,1,2\n0,2,3\n1,0,4\n1,2,6\n",
      ",01,02,03\nA,1.5,2,3\nB,4,,6\n",
      "from/to,01,02,03\nA,1.5,2,3\nB,4,-,6\n",
      "01,02,03\nA,1.5,2,3\nB,4,NA,6\n",
      ",01,02,03\nA,1.5,2,3\nB,4,-1,6\n",
      ",01,02,03\nA,1.5,2,3\nB,4,-9999,6\n",
      ",01,02,03\nA,1.5,2,3\nB,4,99999,6\n",
      ",01,02,03\nA,1.5,2,3\nB,4,4294967.295,6\n",
      ",01,02,03\nA,0:01:30,0:02:00,00:03:00\nB,0:04:00,no route,0:06:00\n",
      ",name,A,B\n0,Town 01,1.5,4\n1,Town 02,2,\n2,Town 03,3,6\n",
      ("from_id,to_id,travel_time_p25,travel_time_p50,travel_time_p75\n"
       "A,01,1,1.5,9\nA,02,1,2,9\nA,03,1,3,9\nB,01,1,4,9\nB,02,1,NA,NA\nB,03,1,6,9\n"),
      "B,A,id,\n4,1.5,Town 01,0\n,2,Town 02,1\n6,3,Town 03,2\n",
      "id,kind,A,B\n01,town,1.5,4\n02,town,2,\n03,farm,3,6\n",
      "{\"code\": \"Ok\", \"durations\": [[1.5, 2, 3], [4, null, 6]]}",
      "{\"distances\": [[1.5, 4], [2, null], [3, 6]]}",
      ("{\"sources_to_targets\": [[{\"time\": 1.5}, {\"time\": 2}, {\"time\": 3}],"
       "[{\"time\": 4}, {\"time\": null}, {\"time\": 6}]]}"),
  };
  for (gsize i = 0; i < G_N_ELEMENTS(forms); i++)
    assert_reads("A|B", "01|02|03", forms[i], NULL);
  assert_reads("A|B", "01|02|03",
               "a,b,time,km\nA,01,9,1.5\nA,02,9,2\nA,03,9,3\nB,01,9,4\nB,03,9,6\n",
               "from=a, to=b, cost=km");
}

static void test_ids_that_overlap(void) {
  static const char *const forms[] = {
      "from,to,cost\n1,1,1.5\n1,2,2\n1,3,3\n2,1,4\n2,3,6\n",
      "from,to,cost\n1,1,1.5\n2,1,2\n3,1,3\n1,2,4\n3,2,6\n",
      "cost,customer,depot\n1.5,1,1\n2,2,1\n3,3,1\n4,1,2\n6,3,2\n",
      "1,1,1.5\n1,2,2\n1,3,3\n2,1,4\n2,3,6\n",
      ",1,2,3\n1,1.5,2,3\n2,4,,6\n",
      "id,1,2\n1,1.5,4\n2,2,\n3,3,6\n",
      ",0,1,2\n0,1.5,2,3\n1,4,,6\n",
      "from,to,cost\n0,0,1.5\n0,1,2\n0,2,3\n1,0,4\n1,2,6\n",
  };
  for (gsize i = 0; i < G_N_ELEMENTS(forms); i++)
    assert_reads("1|2", "1|2|3", forms[i], NULL);
}

static void test_notes_and_errors(void) {
  static const char *const cases[][3] = {
      {"from,to,cost\nA,x,1\nA,y,1\nB,x,1\nZ,x,1\n", NULL,
       "1 id in the cost table matches no place: “Z”"},
      {"from,to,cost\nA,x,1\nB,x,1\n", NULL, "1 demand point has no cost, so is out of reach: “y”"},
      {"from,to,cost\nA,x,1\nA,y,1\n", NULL, "1 site has no cost"},
      {"from,to,cost\nA,x,2\nA,x,1\n", NULL, "1 pair comes again"},
      {"from,to,time,km\nA,x,2,1\n", NULL, "“time” was used"},
      {"from\tto\tcost\nA\tx\t1,234\n", NULL, "marking thousands"},
      {"from;to;cost\nA;x;1,234\n", NULL, "decimal marks"},
      {"from,to,cost\nP,Q,1\n", NULL, "match no place: “P”, “Q”"},
      {"from,to,cost\nA,x,1\nA,y,soon\n", NULL, "“soon” is not a number"},
      {"from,to,cost\nA,x,9\nA,y,-4\n", NULL, "line 3: The cost -4 is negative"},
      {"from,to,cost\nA,x,1\n", "unit=furlongs", "not a unit"},
      {"from,to,duration_s\nA,x,1\n", NULL, "The costs are seconds"},
      {"{\"durations\": [[1, 2, 3]]}", NULL, "1 by 3 costs, but there are 2 sites and 2 demand"},
      {"{\"durations\": [[1, 2], [3]]}", NULL, "not a whole table"},
      {"{\"code\": \"TooBig\", \"message\": \"Too many\"}", NULL, "said: Too many"},
      {"from_index,to_index,time\n0,0,1\n1,2,1\n", NULL, "match only some rows"},
      {"from,to,cost\n", NULL, "No row"},
      {"from,to\nA,x\n", NULL, "No columns were found"},
      {"words\n", NULL, "not a table of costs"},
      {"{\"durations\": [[1, ", NULL, "not a whole table"},
      {"from,to,cost\nA,x,1\n", "cost=price", "no column “price”"},
      {"from,to,cost\nA,x,1\n", "price=cost", "does not choose a column"},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(EchProblem) problem = problem_new("A|B", "x|y");
    g_autofree char *said = read_text(problem, cases[i][0], cases[i][1]);
    g_test_message("%s", said);
    g_assert_nonnull(strstr(said, cases[i][2]));
  }
}

static void test_costs_between_sites(void) {
  g_autoptr(EchProblem) problem = problem_new("plant|depot", "x");
  g_autofree char *said = read_text(problem, "from,to,km\nplant,depot,70\ndepot,x,5\n", NULL);
  g_assert_cmpstr(said, ==, "");
  g_assert_cmpfloat(cost_of(problem, 0, ECH_ROLE_SITES, 1), ==, 70);
  g_assert_cmpfloat(cost_of(problem, 1, ECH_ROLE_DEMAND, 0), ==, 5);
  g_assert_cmpint(ech_problem_get_unit(problem), ==, ECH_UNIT_KM);
}

static void test_written_tables_read_back(void) {
  g_autoptr(EchProblem) problem = problem_new("=A1|b,\"c\"", "007|Niš; south");
  g_autofree char *said = read_text(
      problem, "from,to,cost\n=A1,007,0.1\n\"b,\"\"c\"\"\",Niš; south,0.30000000000000004\n", NULL);
  g_assert_cmpstr(said, ==, "");
  g_autofree char *path = test_scratch_path("costs.csv"), *text = NULL;
  g_assert_true(ech_matrix_write(problem, path, NULL));
  g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
  g_assert_true(g_str_has_prefix(text, "from,to,cost\n"));
  g_assert_nonnull(strstr(text, "'=A1"));
  g_autoptr(EchCostTable) table = ech_matrix_read(path, problem, NULL, NULL, NULL, NULL);
  g_assert_true(table && ech_cost_table_equal(table, ech_problem_get_costs(problem)));
}

static double solve(const EchProblem *problem) {
  EchSolveOptions options;
  ech_solve_options_init(&options);
  options.algorithm = ECH_ALGORITHM_ENUMERATE;
  g_autoptr(GError) error = NULL;
  g_autoptr(EchPlan) plan = ech_solve(problem, &options, NULL, &error);
  g_assert_no_error(error);
  return ech_plan_get_outcome(plan)->objective;
}

static void test_san_francisco(void) {
  static const char *const names[] = {"SF_demand_205_centroid_uniform_weight.csv",
                                      "SF_store_site_16_longlat.csv"};
  g_autofree char *folder = test_shared_path("real-files/spopt-sf");
  if (!folder)
    return;
  g_autoptr(EchProblem) problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  for (EchRole role = 0; role < 2; role++) {
    g_autofree char *path = g_build_filename(folder, names[role], NULL);
    g_autoptr(EchImportOptions) options = ech_import_options_new((EchTableKind)role);
    g_autoptr(EchImport) import = ech_import_read(path, options, NULL, NULL);
    ech_problem_set_places(problem, role, ech_import_get_places(import));
  }
  g_autofree char *path = g_build_filename(
      folder, "SF_network_distance_candidateStore_16_censusTract_205_new.csv", NULL);
  g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(EchCostTable) table = ech_matrix_read(path, problem, NULL, notes, NULL, NULL);
  g_assert_cmpuint(notes->len, ==, 0);
  ech_problem_set_costs(problem, table);
  ech_problem_set_coverage(problem, &(EchCoverageRules){1, 5000, 5000, 5000, 4});
  g_assert_cmpfloat(solve(problem), ==, 875247);
  ech_problem_set_kind(problem, ECH_PROBLEM_SUPPLY);
  ech_problem_set_supply(problem, &(EchSupplyRules){1, {1}, {4}});
  g_assert_cmpfloat_with_epsilon(solve(problem), 2848268129.71, 0.01);
}

static void test_code_page_follows_ids(void) {
  /* By itself, the Windows-1250 of this id reads as well as "Bè". */
  assert_reads("A|Bč", "01|02|03",
               "from,to,cost\nA,01,1.5\nA,02,2\nA,03,3\nB\xe8,01,4\nB\xe8,03,6\n", NULL);
}

static void test_decimal_commas(void) {
  assert_reads("A|B", "01|02|03", "from;to;cost\nA;01;1,500\nA;02;2\nA;03;3\nB;01;4\nB;03;6\n",
               NULL);
  g_autoptr(EchProblem) problem = problem_new("A|B", "01|02|03");
  g_autofree char *said = read_text(problem, "from,to,cost\nA,01,1\nA,02,2,5\n", NULL);
  g_assert_true(
      g_str_has_suffix(said, "line 3: The row has 4 cells, but the table has 3 columns."));
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/matrix/forms", test_forms);
  g_test_add_func("/matrix/ids-that-overlap", test_ids_that_overlap);
  g_test_add_func("/matrix/notes-and-errors", test_notes_and_errors);
  g_test_add_func("/matrix/costs-between-sites", test_costs_between_sites);
  g_test_add_func("/matrix/written-tables-read-back", test_written_tables_read_back);
  g_test_add_func("/matrix/san-francisco", test_san_francisco);
  g_test_add_func("/matrix/code-page-follows-ids", test_code_page_follows_ids);
  g_test_add_func("/matrix/decimal-commas", test_decimal_commas);
  return g_test_run();
}
