/* Runs each row of cases.tsv; README.md explains its terms. */
#include "support/command.h"
#include "support/support.h"

#include <math.h>
#include <string.h>

static gboolean is_near(double value, const char *wanted) {
  double number = g_ascii_strtod(wanted, NULL);
  return fabs(value - number) <= 1e-7 * fabs(number);
}

static gboolean matches(const char *pattern, const char *text) {
  return g_regex_match_simple(pattern, text, 0, 0);
}

static const char *get_text(JsonObject *object, const char *member) {
  const char *text = json_object_get_string_member_with_default(object, member, NULL);
  return text ? text : "";
}

static gboolean has_box(JsonObject *json, const char *wanted) {
  g_auto(GStrv) sides = g_strsplit(wanted, ",", -1);
  JsonArray *box = json_object_get_array_member(json, "bbox");
  for (guint i = 0; sides[i]; i++)
    if (fabs(json_array_get_double_element(box, i) - g_ascii_strtod(sides[i], NULL)) > 1e-6)
      return FALSE;
  return TRUE;
}

static guint count_objects(JsonArray *array, const char *member, const char *text) {
  guint count = 0;
  for (guint i = 0; i < json_array_get_length(array); i++)
    count += g_str_equal(get_text(json_array_get_object_element(array, i), member), text);
  return count;
}

static gboolean opens(JsonObject *json, const char *wanted) {
  g_auto(GStrv) ids = g_strsplit(wanted, ",", -1);
  JsonArray *open = json_object_get_array_member(json, "open");
  for (GStrv id = ids; *id; id++)
    if (count_objects(open, "id", *id) != 1)
      return FALSE;
  return json_array_get_length(open) == g_strv_length(ids);
}

static guint count_jobs(JsonObject *json) {
  JsonArray *workers = json_object_get_array_member(json, "workers");
  guint count = 0;
  for (guint i = 0; i < json_array_get_length(workers); i++) {
    JsonArray *week =
        json_object_get_array_member(json_array_get_object_element(workers, i), "week");
    for (guint day = 0; day < json_array_get_length(week); day++)
      count += json_array_get_int_element(week, day) > 0;
  }
  return count;
}

static gboolean holds_in_json(JsonObject *json, const char *key, const char *wanted) {
  if (g_str_has_prefix(key, "column."))
    return g_str_equal(
        get_text(json_object_get_object_member(json, "columns"), strchr(key, '.') + 1), wanted);
  if (g_str_has_prefix(key, "first.")) {
    g_autofree char *whole = g_strdup_printf("^(%s)$", wanted);
    JsonObject *row = json_array_get_object_element(json_object_get_array_member(json, "rows"), 0);
    return matches(whole, get_text(row, strchr(key, '.') + 1));
  }
  if (g_str_equal(key, "existing") || g_str_equal(key, "excluded"))
    return is_near(count_objects(json_object_get_array_member(json, "rows"), "status", key),
                   wanted);
  if (g_str_equal(key, "bbox"))
    return has_box(json, wanted);
  if (g_str_equal(key, "open"))
    return opens(json, wanted);
  if (g_str_equal(key, "jobs"))
    return is_near(count_jobs(json), wanted);
  if (g_str_equal(key, "status"))
    return g_str_equal(get_text(json, key), wanted);
  return is_near(json_object_get_double_member(json, key), wanted);
}

static gboolean holds(Ran *ran, const char *term) {
  g_auto(GStrv) parts = g_strsplit(term, "=", 2);
  const char *key = parts[0], *wanted = parts[1];
  if (g_str_equal(key, "exit"))
    return is_near(ran->status, wanted);
  if (g_str_equal(key, "says")) {
    /* Rows and columns are left out: a name among them has not been remarked on. */
    g_autofree char *notes =
        ran->status == 0 && strstr(ran->out, "\"notes\"")
            ? json_to_string(json_object_get_member(ran_json(ran), "notes"), FALSE)
            : NULL;
    return matches(wanted, ran->err) || (notes && matches(wanted, notes));
  }
  if (ran->status != 0)
    return FALSE;
  if (g_str_equal(key, "report")) {
    g_autoptr(Ran) text = test_run_ok("pdftotext report.pdf -");
    return matches(wanted, text->out);
  }
  if (g_str_equal(key, "cost")) {
    g_autoptr(Ran) text = test_run_ok("tail -n 1 costs.csv | cut -d, -f3");
    return fabs(g_ascii_strtod(text->out, NULL) - g_ascii_strtod(wanted, NULL)) < 0.01;
  }
  return holds_in_json(ran_json(ran), key, wanted);
}

static gboolean all_hold(Ran *ran, const char *outcome) {
  g_auto(GStrv) terms = g_strsplit(outcome, "; ", -1);
  for (GStrv term = terms; *term; term++)
    if (!holds(ran, *term))
      return FALSE;
  return TRUE;
}

static void test_case(gconstpointer line) {
  g_auto(GStrv) cells = g_strsplit(line, "\t", 3);
  const char *output = g_str_has_prefix(cells[0], "matrix")    ? "-o \"$OLDPWD/costs.csv\""
                       : g_str_has_prefix(cells[0], "inspect") ? "--json --rows 100"
                       : strstr(cells[1], "report=")           ? "--json -o \"$OLDPWD/report.pdf\""
                                                               : "--json";
  g_autofree char *inputs = test_source_path("traps/inputs");
  g_autofree char *quoted = g_shell_quote(inputs);
  g_autoptr(Ran) ran = test_run("cd %s && echelon-cli %s %s", quoted, cells[0], output);
  g_auto(GStrv) outcomes = g_strsplit(cells[1], " || ", -1);
  for (GStrv outcome = outcomes; *outcome; outcome++)
    if (all_hold(ran, *outcome))
      return;
  g_test_message("%s%s", ran->err, ran->out);
  g_test_fail_printf("%s: expected %s. %s", cells[0], cells[1], cells[2]);
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_set_nonfatal_assertions();
  g_autofree char *path = test_source_path("traps/cases.tsv");
  g_autofree char *text = NULL;
  g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
  g_auto(GStrv) lines = g_strsplit(g_strchomp(text), "\n", -1);
  for (guint i = 1; lines[i]; i++) {
    g_autofree char *name = g_strdup_printf("/traps/line-%u", i + 1);
    g_test_add_data_func(name, lines[i], test_case);
  }
  return g_test_run();
}
