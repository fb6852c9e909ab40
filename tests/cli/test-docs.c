/* Runs the commands that the manual shows: each page's blocks in order, in a copy of docs/examples.
 */
#include "support/command.h"
#include "support/support.h"

static GPtrArray *find_blocks(const char *path) {
  g_autofree char *text = NULL;
  g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
  g_autoptr(GRegex) fence =
      g_regex_new("^```sh\n(echelon-cli .*?)^```", G_REGEX_MULTILINE | G_REGEX_DOTALL, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  GPtrArray *blocks = g_ptr_array_new_with_free_func(g_free);
  for (g_regex_match(fence, text, 0, &match); g_match_info_matches(match);
       g_match_info_next(match, NULL))
    g_ptr_array_add(blocks, g_match_info_fetch(match, 1));
  return blocks;
}

static void test_page(gconstpointer data) {
  const GPtrArray *blocks = data;
  g_autofree char *examples = test_source_path("../docs/examples");
  g_autofree char *quoted = g_shell_quote(examples);
  ran_free(test_run_ok("cp %s/* .", quoted));
  for (guint i = 0; i < blocks->len; i++) {
    ran_free(test_run_ok("%s", (const char *)blocks->pdata[i]));
  }
}

/* Pages are named by their paths in the source tree. */
static void add_page(const char *page) {
  g_autofree char *root = test_source_path("..");
  g_autofree char *path = g_build_filename(root, page, NULL);
  g_autofree char *test = g_strconcat("/pages/", page, NULL);
  g_autoptr(GPtrArray) blocks = find_blocks(path);
  if (blocks->len > 0)
    g_test_add_data_func_full(test, g_steal_pointer(&blocks), test_page,
                              (GDestroyNotify)g_ptr_array_unref);
}

static void add_folder(const char *folder) {
  g_autofree char *root = test_source_path("..");
  g_autofree char *path = g_build_filename(root, folder, NULL);
  g_autoptr(GDir) pages = g_dir_open(path, 0, NULL);
  for (const char *name; pages && (name = g_dir_read_name(pages));) {
    g_autofree char *page = g_build_filename(folder, name, NULL);
    if (g_str_has_suffix(name, ".md"))
      add_page(page);
  }
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  add_page("README.md");
  add_folder("docs");
  add_folder("docs/jobs");
  add_folder("docs/development");
  return g_test_run();
}
