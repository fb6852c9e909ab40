/* Plans 20 more clinics at 60 minutes over a friction surface, and maps the minutes to them all.
 * Usage: bench-land ECHELON-CLI FRICTION PEOPLE CLINICS */
#include "io/roads/isochrones.h"
#include "io/roads/overland.h"

#include <echelon/project.h>
#include <glib/gstdio.h>
#include <sys/resource.h>
#include <time.h>

static gboolean make_plan(char **argv, const char *project, GError **error) {
  const char *command[] = {argv[1], "solve",      "coverage", "--friction", argv[2], "--demand",
                           argv[3], "--existing", argv[4],    "--radius",   "60min", "-p",
                           "20",    "--save",     project,    NULL};
  gint64 start = g_get_monotonic_time();
  g_autoptr(GSubprocess) child = g_subprocess_newv(command, G_SUBPROCESS_FLAGS_NONE, error);
  if (!child || !g_subprocess_wait_check(child, NULL, error))
    return FALSE;
  struct rusage usage;
  getrusage(RUSAGE_CHILDREN, &usage);
  g_print("Plan: %.1f s on the clock, %.1f s of processor time, %ld MB\n",
          (double)(g_get_monotonic_time() - start) / G_USEC_PER_SEC,
          (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
              (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / G_USEC_PER_SEC,
          usage.ru_maxrss / 1024);
  return TRUE;
}

static gboolean map_minutes(const char *path, GError **error) {
  g_autoptr(EchProject) project = ech_project_read(path, error);
  if (!project)
    return FALSE;
  const EchProblem *problem = ech_project_get_problem(project);
  const EchCostTable *costs = ech_problem_get_costs(problem);
  const EchCostOrigin *origin = ech_cost_table_get_origin(costs);
  g_autoptr(EchRoads) land =
      ech_roads_read_land(origin->path, ech_cost_table_get_land(costs), NULL, error);
  if (!land)
    return FALSE;
  guint count;
  const EchFacility *facilities = ech_plan_get_facilities(ech_project_get_plan(project), &count);
  g_autoptr(GArray) sites = g_array_new(FALSE, FALSE, sizeof(EchPoint));
  for (guint i = 0; i < count; i++)
    g_array_append_vals(
        sites,
        &ech_places_get(ech_problem_get_places(problem, ECH_ROLE_SITES), facilities[i].site)->at,
        1);
  clock_t start = clock();
  g_auto(EchGrid) minutes = ech_roads_map_minutes(land, origin, sites, NULL);
  g_print("Map of minutes to %u clinics, %d by %d cells: %.2f s of processor time\n", count,
          minutes.width, minutes.height, (double)(clock() - start) / CLOCKS_PER_SEC);
  return TRUE;
}

int main(int argc, char **argv) {
  if (argc != 5) {
    g_printerr("Usage: bench-land ECHELON-CLI FRICTION PEOPLE CLINICS\n");
    return 2;
  }
  g_autoptr(GError) error = NULL;
  g_autofree char *folder = g_dir_make_tmp("bench-land-XXXXXX", &error);
  if (folder) {
    g_autofree char *project = g_build_filename(folder, "plan.echelon", NULL);
    if (make_plan(argv, project, &error))
      map_minutes(project, &error);
    g_remove(project);
    g_rmdir(folder);
  }
  if (error)
    g_printerr("%s\n", error->message);
  return error != NULL;
}
