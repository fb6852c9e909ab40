/* What the released version made or promised must keep working. */
#include "support/command.h"
#include "support/support.h"

#define PROGRAMS "\"$ECHELON_BUILD\"/tests/released/"

static char *read_fixture(const char *name) {
  g_autofree char *relative = g_build_filename("released", name, NULL);
  g_autofree char *path = test_source_path(relative);
  char *text = NULL;
  g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
  return text;
}

static GStrv read_lines(const char *name) {
  g_autofree char *text = read_fixture(name);
  return g_strsplit(g_strstrip(text), "\n", -1);
}

/* Objects may have gained members; everything else is as it was. */
static void assert_includes(JsonNode *now, JsonNode *released, const char *member) {
  if (!now || JSON_NODE_TYPE(now) != JSON_NODE_TYPE(released))
    g_error("“%s” is missing, or of another type", member);
  if (JSON_NODE_HOLDS_OBJECT(released)) {
    g_autoptr(GList) names = json_object_get_members(json_node_get_object(released));
    for (const GList *name = names; name; name = name->next)
      assert_includes(json_object_get_member(json_node_get_object(now), name->data),
                      json_object_get_member(json_node_get_object(released), name->data),
                      name->data);
  } else if (JSON_NODE_HOLDS_ARRAY(released)) {
    JsonArray *items = json_node_get_array(now), *expected = json_node_get_array(released);
    g_assert_cmpuint(json_array_get_length(items), ==, json_array_get_length(expected));
    for (guint i = 0; i < json_array_get_length(expected); i++)
      assert_includes(json_array_get_element(items, i), json_array_get_element(expected, i),
                      member);
  } else if (!json_node_equal(now, released)) {
    g_error("“%s” is %s, and was %s", member, json_to_string(now, FALSE),
            json_to_string(released, FALSE));
  }
}

static void test_project(gconstpointer data) {
  const char *name = data;
  g_autofree char *fixture = g_strdup_printf("projects/%s.json", name);
  g_autofree char *text = read_fixture(fixture);
  g_autoptr(JsonNode) released = json_from_string(text, NULL);
  g_autoptr(Ran) opened =
      test_run_ok("cp \"$G_TEST_SRCDIR\"/released/projects/%s.echelon old.echelon; "
                  "echelon-cli report old.echelon --json --save new.echelon",
                  name);
  ran_json(opened);
  assert_includes(opened->json, released, name);

  g_autoptr(Ran) version = test_run_ok("od -An -tu1 -j8 -N1 new.echelon");
  g_assert_cmpstr(g_strstrip(version->out), ==, "2");
  g_autoptr(Ran) saved = test_run_ok("echelon-cli report new.echelon --json");
  g_assert_cmpstr(saved->out, ==, opened->out);

  /* The problem came through too, and not only its plan. */
  g_autoptr(Ran) solved = test_run_ok("echelon-cli solve new.echelon --generations 200 --json");
  double objective = ran_number(opened, "objective");
  g_assert_cmpfloat_with_epsilon(ran_number(solved, "objective"), objective, 1e-9 * objective);
}

static void test_flags(void) {
  g_auto(GStrv) lines = read_lines("flags.txt");
  g_autoptr(Ran) help = NULL;
  const char *command = NULL;
  for (char **line = lines; *line; line++) {
    char *flag = strchr(*line, ' ');
    *flag++ = '\0';
    if (g_strcmp0(command, *line) != 0) {
      g_clear_pointer(&help, ran_free);
      command = *line;
      help = test_run_ok("echelon-cli %s --help", command);
    }
    g_autofree char *pattern = g_strdup_printf("^  (-., )?%s[= ]", flag);
    if (!g_regex_match_simple(pattern, help->out, G_REGEX_MULTILINE, 0))
      g_error("“%s” has lost %s", command, flag);
  }
}

static void test_symbols(void) {
  g_auto(GStrv) symbols = read_lines("symbols.txt");
  g_autoptr(Ran) exported = test_run_ok("nm -D --defined-only \"$ECHELON_BUILD\"/libechelon.so.0");
  for (char **symbol = symbols; *symbol; symbol++) {
    g_autofree char *line = g_strdup_printf(" T %s\n", *symbol);
    assert_contains(exported->out, line);
  }
}

static void test_consumer(gconstpointer how) {
  g_autoptr(Ran) ran = test_run_ok(PROGRAMS "consumer-%s", (const char *)how);
  g_assert_cmpstr(ran->out, ==, "3000 3\n");
}

static void test_layout(void) {
  g_autoptr(Ran) ran = test_run_ok(PROGRAMS "layout-relinked | tee released; " PROGRAMS
                                            "layout-recompiled | diff released - >&2");
  assert_contains(ran->out, "sizeof(EchPlace) ");
  assert_contains(ran->out, "offsetof(EchSolveContext, improved) ");
  assert_contains(ran->out, "ECH_FIELD_COST 21\n");
}

int main(int argc, char **argv) {
  static const char *const projects[] = {"benchmark", "coverage", "roads", "supply", "workforce"};
  test_init(&argc, &argv);
  for (guint i = 0; i < G_N_ELEMENTS(projects); i++) {
    g_autofree char *path = g_strconcat("/released/projects/", projects[i], NULL);
    g_test_add_data_func(path, projects[i], test_project);
  }
  g_test_add_func("/released/flags", test_flags);
  g_test_add_func("/released/symbols", test_symbols);
  g_test_add_data_func("/released/consumer/recompiled", "recompiled", test_consumer);
  g_test_add_data_func("/released/consumer/relinked", "relinked", test_consumer);
  g_test_add_func("/released/layout", test_layout);
  return g_test_run();
}
