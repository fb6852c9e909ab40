/* One small map in each form that OpenStreetMap data comes in. */
#include "io/roads/osm/osm.h"
#include "support/command.h"
#include "support/support.h"

#include <string.h>

static const char *const keys[] = {"highway", "name"};

static void end_line(GString *log, OsmTags tags) {
  for (gsize key = 0; tags && key < G_N_ELEMENTS(keys); key++)
    if (*tags[key])
      g_string_append_printf(log, " %s=%s", keys[key], tags[key]);
  g_string_append_c(log, '\n');
}

static void log_way(const OsmWay *way, gpointer log) {
  g_string_append_printf(log, "way %" G_GINT64_FORMAT ":", way->id);
  for (guint i = 0; i < way->n_nodes; i++)
    g_string_append_printf(log, " %" G_GINT64_FORMAT, way->nodes[i]);
  end_line(log, way->tags);
}

static void log_relation(const OsmRelation *relation, gpointer log) {
  g_string_append_printf(log, "relation %" G_GINT64_FORMAT ":", relation->id);
  for (guint i = 0; i < relation->n_members; i++) {
    const OsmMember *member = &relation->members[i];
    g_string_append_printf(log, " %s=%c%" G_GINT64_FORMAT, member->role, "nwr"[member->type],
                           member -> id);
  }
  end_line(log, relation->tags);
}

static void log_node(const OsmNode *node, gpointer log) {
  g_string_append_printf(log, "node %" G_GINT64_FORMAT ": %d %d", node->id, node->at.x, node->at.y);
  end_line(log, node->tags);
}

/* What is visited in the file that a command writes, or the error. */
static char *visit_output(const char *command) {
  g_autofree char *folder = test_source_path("roads/data"), *path = test_scratch_path("map");
  g_test_message("%s", command);
  ran_free(test_run_ok("(cd '%s' && %s) > '%s'", folder, command, path));
  g_autoptr(GString) log = g_string_new(NULL);
  OsmVisitor visitor = {keys, G_N_ELEMENTS(keys), log_way, log_relation, log_node, log};
  g_autoptr(GError) error = NULL;
  return g_strdup(ech_osm_read(path, &visitor, NULL, &error) ? log->str : error->message);
}

static void test_forms(void) {
  static const char *const commands[] = {
      "cat junction.osm",
      "cat dense.osm.pbf",
      "cat sparse.osm.pbf",
      "gzip < junction.osm",
      "gzip < dense.osm.pbf",
      "bzip2 < junction.osm",
      "head -n 4 junction.osm | gzip; tail -n +5 junction.osm | gzip",
      "head -n 4 junction.osm | bzip2; tail -n +5 junction.osm | bzip2",
      "echo; cat junction.osm",
      "iconv -f UTF-8 -t UTF-16 junction.osm",
      "sed s/UTF-8/windows-1252/ junction.osm | iconv -f UTF-8 -t windows-1252",
  };
  for (gsize i = 0; i < G_N_ELEMENTS(commands); i++) {
    g_autofree char *log = visit_output(commands[i]);
    g_assert_cmpstr(log, ==,
                    "way 7: 2 1 9000000000 highway=road\n"
                    "relation 3: from=w7 via=n2 name=A & B\n"
                    "node 1: -702500000 -335000000\n"
                    "node 2: -702400000 -335000001 name=Peñón\n"
                    "node 9000000000: 1800000000 900000000\n");
  }
}

static void test_other_outcomes(void) {
  static const char *const cases[][2] = {
      {"cat located.osm.pbf", "node 1: -702500000 -335000000\n"},
      {"cat history.osh.pbf", "every past version"},
      {"cat lz4.osm.pbf", "not compressed with zlib"},
      {"head -c -1 dense.osm.pbf", "cut short"},
      {"gzip < junction.osm | head -c -20", "cut short"},
      {"bzip2 < junction.osm | head -c -20", "cut short"},
      {"head -c -4 dense.osm.pbf; printf 1234", "damaged"},
      {"gzip < junction.osm | head -c -8; printf 12345678", "damaged"},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *log = visit_output(cases[i][0]);
    assert_contains(log, cases[i][1]);
  }
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/osm-formats/forms", test_forms);
  g_test_add_func("/osm-formats/other-outcomes", test_other_outcomes);
  return g_test_run();
}
