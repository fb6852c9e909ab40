#include "support/support.h"

void test_init(int *argc, char ***argv) {
  g_test_init(argc, argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
}

char *test_scratch_path(const char *name) {
  g_assert_cmpint(g_mkdir_with_parents(g_get_home_dir(), 0700), ==, 0);
  return g_build_filename(g_get_home_dir(), name, NULL);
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
