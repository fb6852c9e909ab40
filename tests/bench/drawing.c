/* Times the frames of a pan and of a drag over the United States, with 750 opened sites.
 *
 * usage: bench-drawing CENSUS-FOLDER */
#include "render/scene.h"

#include <echelon/import.h>
#include <stdlib.h>
#include <time.h>

#define WIDTH 1280
#define HEIGHT 720
#define N_FRAMES 31
#define FRAME_BUDGET_MS 33.0

typedef struct {
  EchScene *scene;
  EchProblem *problem;
  EchPlan *plan;
  EchView view;
  cairo_t *cr;
} Bench;

static double cpu_milliseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
  return now.tv_sec * 1e3 + now.tv_nsec / 1e6;
}

static void read_places(EchProblem *problem, EchRole role, const char *folder, const char *name) {
  g_autofree char *path = g_build_filename(folder, name, NULL);
  g_autoptr(EchImportOptions) options = ech_import_options_new((EchTableKind)role);
  g_autoptr(GError) error = NULL;
  g_autoptr(EchImport) import = ech_import_read(path, options, NULL, &error);
  if (!import) {
    g_printerr("%s\n", error->message);
    exit(EXIT_FAILURE);
  }
  ech_problem_set_places(problem, role, ech_import_get_places(import));
}

static void pan(Bench *bench) {
  bench->view.centre.x += 3.3 / ech_view_get_scale(&bench->view);
  ech_scene_draw(bench->scene, bench->cr, &bench->view, ECH_LAYER_ALL);
}

/* Moves an opened site, so the plan is scored again. */
static void drag(Bench *bench) {
  guint count;
  guint site = ech_plan_get_facilities(bench->plan, &count)->site;
  g_autoptr(EchProblem) before = bench->problem;
  g_autoptr(EchPlaces) sites = ech_places_copy(ech_problem_get_places(before, ECH_ROLE_SITES));
  EchPlace place = *ech_places_get(sites, site);
  place.at.x += 0.01;
  ech_places_set(sites, site, &place);
  bench->problem = ech_problem_copy(before);
  ech_problem_set_places(bench->problem, ECH_ROLE_SITES, sites);
  ech_scene_update(bench->scene, bench->problem, bench->plan);
  ech_scene_draw(bench->scene, bench->cr, &bench->view, ECH_LAYER_ALL);
}

/* The plain way, for comparison: the demand alone, one cairo arc each. */
static void draw_arcs(Bench *bench) {
  const EchPlaces *demand = ech_problem_get_places(bench->problem, ECH_ROLE_DEMAND);
  for (guint i = 0; i < ech_places_get_count(demand); i++) {
    EchPoint at = ech_view_to_pixel(&bench->view, ech_mercator(ech_places_get(demand, i)->at));
    cairo_arc(bench->cr, at.x, at.y, 1, 0, 2 * G_PI);
    cairo_fill(bench->cr);
  }
}

static int compare_times(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double time_median(Bench *bench, void (*frame)(Bench *), guint n_frames) {
  double times[N_FRAMES];
  for (guint i = 0; i < n_frames; i++) {
    double start = cpu_milliseconds();
    frame(bench);
    times[i] = cpu_milliseconds() - start;
  }
  qsort(times, n_frames, sizeof(double), compare_times);
  return times[n_frames / 2];
}

int main(int argc, char **argv) {
  if (argc != 2) {
    g_printerr("usage: bench-drawing CENSUS-FOLDER\n");
    return EXIT_FAILURE;
  }
  g_autoptr(EchScene) scene = ech_scene_new();
  g_autoptr(EchPlan) plan = ech_plan_new();
  g_autoptr(cairo_surface_t) image = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, WIDTH, HEIGHT);
  g_autoptr(cairo_t) cr = cairo_create(image);
  Bench bench = {scene, ech_problem_new(ECH_PROBLEM_COVERAGE), plan, .cr = cr};
  read_places(bench.problem, ECH_ROLE_DEMAND, argv[1], "usa.csv");
  read_places(bench.problem, ECH_ROLE_SITES, argv[1], "usa-sites.csv");
  ech_problem_set_coverage(bench.problem, &(EchCoverageRules){2, 15, 25, 80, 600, 150});
  guint n_sites = ech_places_get_count(ech_problem_get_places(bench.problem, ECH_ROLE_SITES));
  for (guint i = 0; i < 750; i++)
    ech_plan_open(plan, i * n_sites / 750, i % 5 ? 1 : 2);
  ech_scene_update(scene, bench.problem, plan);

  static const struct {
    const char *name;
    EchPoint centre;
    double zoom;
  } views[] = {{"country", {-96, 38}, 4.8}, {"region", {-79, 40}, 7}, {"city", {-74, 40.7}, 10}};
  g_print("CPU time of the median frame at %d x %d, every layer drawn afresh\n", WIDTH, HEIGHT);
  g_print("%-8s %8s %8s %14s %16s\n", "view", "pan ms", "drag ms", "drag / budget",
          "plain arcs / pan");
  for (guint i = 0; i < G_N_ELEMENTS(views); i++) {
    bench.view = (EchView){ech_mercator(views[i].centre), views[i].zoom, WIDTH, HEIGHT};
    double panning = time_median(&bench, pan, N_FRAMES);
    double dragging = time_median(&bench, drag, N_FRAMES);
    g_print("%-8s %8.1f %8.1f %14.2f %16.1f\n", views[i].name, panning, dragging,
            dragging / FRAME_BUDGET_MS, time_median(&bench, draw_arcs, 1) / panning);
  }
  ech_problem_unref(bench.problem);
  return EXIT_SUCCESS;
}
