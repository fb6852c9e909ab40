/* Saves and opens a project of 85,396 points and 5 million costs. */
#include "support/support.h"

#include <echelon/project.h>
#include <glib/gstdio.h>
#include <time.h>

#define N_POINTS 85396
#define COSTS_EACH 60

static EchProject *make_project(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  g_autoptr(EchPlaces) places = test_random_places(random, ECH_SPACE_GLOBE, N_POINTS, 3000);
  g_autoptr(EchCostTable) table = ech_cost_table_new(&(EchCostOrigin){ECH_COSTS_MATRIX});
  for (EchRole role = 0; role < 2; role++)
    ech_cost_table_set_places(table, role, places);
  for (guint site = 0; site < N_POINTS; site++) {
    EchCost costs[COSTS_EACH];
    for (guint i = 0; i < COSTS_EACH; i++)
      costs[i] = (EchCost){(site + i) % N_POINTS, g_rand_double(random)};
    ech_cost_table_set_row(table, site, ECH_ROLE_DEMAND, costs, COSTS_EACH);
  }
  g_autoptr(EchProblem) problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, places);
  ech_problem_set_costs(problem, table);
  return ech_project_new(problem);
}

int main(void) {
  g_autoptr(EchProject) project = make_project();
  g_autofree char *folder = g_dir_make_tmp("echelon-XXXXXX", NULL);
  g_autofree char *path = g_build_filename(folder, "large.echelon", NULL);
  clock_t start = clock();
  gboolean written = ech_project_write(project, path, NULL);
  clock_t saved = clock();
  g_autoptr(EchProject) read = ech_project_read(path, NULL);
  g_print("save %.2f s, open %.2f s of processor time\n", (double)(saved - start) / CLOCKS_PER_SEC,
          (double)(clock() - saved) / CLOCKS_PER_SEC);
  g_unlink(path);
  g_rmdir(folder);
  return written && read && ech_project_equal(project, read) ? 0 : 1;
}
