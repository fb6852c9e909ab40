#include "target.h"

#include <string.h>

int LLVMFuzzerInitialize(int *argc, char ***argv);

guint fuzz_n_accepted;

void fuzz_add_texts(GPtrArray *seeds, const char *const *texts) {
  for (; *texts; texts++)
    g_ptr_array_add(seeds, g_bytes_new_static(*texts, strlen(*texts)));
}

GBytes *fuzz_read_fixture(const char *relative) {
  const char *tests = g_getenv("G_TEST_SRCDIR");
  g_autofree char *path = g_build_filename(tests ? tests : "tests", relative, NULL);
  g_autoptr(GError) error = NULL;
  char *data = NULL;
  gsize size = 0;
  g_file_get_contents(path, &data, &size, &error);
  g_assert_no_error(error);
  return g_bytes_new_take(data, size);
}

/* libFuzzer calls this before it reads the corpus. */
int LLVMFuzzerInitialize(int *argc, char ***argv) {
  g_log_set_always_fatal(G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);
  const char *corpus = g_getenv("ECHELON_FUZZ_CORPUS");
  g_autoptr(GPtrArray) seeds = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
  fuzz_add_seeds(seeds);
  for (guint i = 0; corpus && i < seeds->len; i++) {
    g_autofree char *path = g_strdup_printf("%s/seed-%u", corpus, i);
    gsize size = 0;
    const char *data = g_bytes_get_data(seeds->pdata[i], &size);
    g_file_set_contents(path, data, (gssize)size, NULL);
  }
  return 0;
}
