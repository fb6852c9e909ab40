#include "support/support.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>

static char *scratch;

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk) {
  return remove(path);
}

static void remove_scratch(void) { nftw(scratch, remove_entry, 16, FTW_DEPTH | FTW_PHYS); }

/* G_TEST_OPTION_ISOLATE_DIRS would do this, but it leaks in GLib 2.74. */
void test_init(int *argc, char ***argv) {
  g_test_init(argc, argv, NULL);
  scratch = g_dir_make_tmp("echelon-test-XXXXXX", NULL);
  g_assert_nonnull(scratch);
  atexit(remove_scratch);
}

char *test_scratch_path(const char *name) {
  g_autofree char *folder = g_build_filename(scratch, g_test_get_path(), NULL);
  g_assert_cmpint(g_mkdir_with_parents(folder, 0700), ==, 0);
  return g_build_filename(folder, name, NULL);
}

char *test_write_file(const char *name, const char *text) {
  char *path = test_scratch_path(name);
  g_assert_true(g_file_set_contents(path, text, -1, NULL));
  return path;
}

char *test_source_path(const char *relative) {
  return g_test_build_filename(G_TEST_DIST, relative, NULL);
}

char *test_shared_path(const char *relative) {
  const char *shared = g_getenv("ECHELON_SHARED");
  g_autofree char *path = shared ? g_build_filename(shared, relative, NULL) : NULL;
  if (path && g_file_test(path, G_FILE_TEST_EXISTS))
    return g_steal_pointer(&path);
  g_test_skip("../shared is not there");
  return NULL;
}

EchPlaces *test_random_places(GRand *random, EchSpace space, guint count, int grid_size) {
  double step = space == ECH_SPACE_GLOBE ? 0.01 : 1;
  EchPlaces *places = ech_places_new(space);
  for (guint i = 0; i < count; i++) {
    g_autofree char *id = g_strdup_printf("%u", i + 1);
    EchPlace place = {.id = id, .weight = g_rand_int_range(random, 0, 100)};
    place.at.x = step * g_rand_int_range(random, 1, grid_size + 1);
    place.at.y = step * g_rand_int_range(random, 1, grid_size + 1);
    ech_places_append(places, &place);
  }
  return places;
}

EchPlan *test_solve_for(const EchProblem *problem, EchAlgorithm algorithm, guint64 generations,
                        guint threads, const EchSolveContext *context) {
  EchSolveOptions options;
  ech_solve_options_init(&options);
  options.algorithm = algorithm;
  options.generations = generations;
  options.threads = threads;
  g_autoptr(GError) error = NULL;
  EchPlan *plan = ech_solve(problem, &options, context, &error);
  g_assert_no_error(error);
  return plan;
}
