/* Turns the tuples of format 1 into the records of format 2, whose reader then checks them. The
 * keys are written out, as they must not follow later changes. */
#include "io/project/format.h"

#include <math.h>

#define PLACES_TYPE "(uaya(dddduu))"
#define WORKFORCE_TYPE "(a(sad)a(usudd))"
#define TABLE_TYPE "(uayuuadduuauauad)"
#define PROBLEM_TYPE "(uuiiu(uddduu)(uadai)a(uus))"
#define PLAN_TYPE "(a(uu)a(uaq)(ddbbutddttt))"
#define OPTIONS_TYPE "(utudtda{sd})"
#define SCENARIO_TYPE "(s" PROBLEM_TYPE "m" PLAN_TYPE ")"
#define BODY_TYPE                                                                                  \
  "(sa" PLACES_TYPE "a" WORKFORCE_TYPE "a" TABLE_TYPE PROBLEM_TYPE "m" PLAN_TYPE "m" PLAN_TYPE     \
  "b" OPTIONS_TYPE "(bddd)ia" SCENARIO_TYPE ")"

/* As GVariant lays out (dddduu). */
typedef struct {
  double numbers[4];
  guint32 codes[2];
} PlaceRecord;

typedef void (*Migration)(GVariantBuilder *record, GVariant *tuple);

const GVariantType *ech_version_1_get_type(void) { return G_VARIANT_TYPE(BODY_TYPE); }

/* Gives a tuple's members their names, which spaces separate; "-" passes one over. Whole numbers
 * widen, and an index of -1 is left out. */
static void name_members(GVariantBuilder *record, GVariant *tuple, const char *names) {
  g_auto(GStrv) keys = g_strsplit(names, " ", -1);
  for (gsize i = 0; keys[i]; i++) {
    g_autoptr(GVariant) member = g_variant_get_child_value(tuple, i);
    if (g_str_equal(keys[i], "-"))
      continue;
    if (g_variant_is_of_type(member, G_VARIANT_TYPE_UINT32))
      ech_record_put(record, keys[i], "t", (guint64)g_variant_get_uint32(member));
    else if (g_variant_is_of_type(member, G_VARIANT_TYPE_INT32))
      ech_record_put_index(record, keys[i], g_variant_get_int32(member));
    else
      g_variant_builder_add(record, "{sv}", keys[i], member);
  }
}

/* A member that is a tuple, or perhaps one, becomes a record. */
static void put_record(GVariantBuilder *parent, const char *key, GVariant *tuple, gsize index,
                       Migration migrate) {
  g_autoptr(GVariant) member = g_variant_get_child_value(tuple, index);
  g_autoptr(GVariant) value = g_variant_is_of_type(member, G_VARIANT_TYPE_MAYBE)
                                  ? g_variant_get_maybe(member)
                                  : g_variant_ref(member);
  if (!value)
    return;
  GVariantBuilder record = ECH_RECORD_INIT;
  migrate(&record, value);
  ech_record_put(parent, key, ECH_RECORD_TYPE, &record);
}

static void put_list(GVariantBuilder *parent, const char *key, GVariant *tuple, gsize index,
                     Migration migrate) {
  g_autoptr(GVariant) items = g_variant_get_child_value(tuple, index);
  GVariantBuilder list = ECH_LIST_INIT;
  for (gsize i = 0; i < g_variant_n_children(items); i++) {
    g_autoptr(GVariant) item = g_variant_get_child_value(items, i);
    GVariantBuilder record = ECH_RECORD_INIT;
    migrate(&record, item);
    g_variant_builder_add(&list, ECH_RECORD_TYPE, &record);
  }
  ech_record_put(parent, key, "a" ECH_RECORD_TYPE, &list);
}

static void migrate_columns(GVariantBuilder *columns, GVariant *texts, const PlaceRecord *rows,
                            gsize count) {
  static const char *const text_keys[] = {"id", "name", "zone"};
  static const char *const number_keys[] = {"x", "y", "weight", "fixed_cost", "level", "status"};
  gsize length;
  const char *text = g_variant_get_fixed_array(texts, &length, 1);
  for (gsize key = 0; key < G_N_ELEMENTS(text_keys); key++) {
    GString *column = g_string_new(NULL);
    for (gsize at = 0, turn = 0; at < length; turn += text[at++] == 0)
      if (turn % G_N_ELEMENTS(text_keys) == key)
        g_string_append_c(column, text[at]);
    gsize size = column->len;
    ech_record_put_array(columns, text_keys[key], "ay", g_string_free(column, FALSE), size);
  }
  for (gsize key = 0; key < G_N_ELEMENTS(number_keys); key++) {
    gsize n_plain = G_N_ELEMENTS(rows->numbers);
    double *values = g_new(double, count);
    for (gsize i = 0; i < count; i++)
      values[i] = key < n_plain ? rows[i].numbers[key] : rows[i].codes[key - n_plain];
    ech_record_put_array(columns, number_keys[key], "ad", values, count * sizeof *values);
  }
}

static void migrate_places(GVariantBuilder *record, GVariant *tuple) {
  g_autoptr(GVariant) texts = g_variant_get_child_value(tuple, 1);
  g_autoptr(GVariant) numbers = g_variant_get_child_value(tuple, 2);
  gsize count;
  const PlaceRecord *rows = g_variant_get_fixed_array(numbers, &count, sizeof *rows);
  GVariantBuilder columns = ECH_RECORD_INIT;
  migrate_columns(&columns, texts, rows, count);
  name_members(record, tuple, "space");
  ech_record_put(record, "count", "t", (guint64)count);
  ech_record_put(record, "columns", ECH_RECORD_TYPE, &columns);
}

static void migrate_grade(GVariantBuilder *record, GVariant *tuple) {
  name_members(record, tuple, "name jobs");
}

static void migrate_contract(GVariantBuilder *record, GVariant *tuple) {
  name_members(record, tuple, "grade pattern days hours cost");
}

static void migrate_workforce(GVariantBuilder *record, GVariant *tuple) {
  put_list(record, "grades", tuple, 0, migrate_grade);
  put_list(record, "contracts", tuple, 1, migrate_contract);
}

static void migrate_costs(GVariantBuilder *record, GVariant *tuple) {
  name_members(record, tuple,
               "source path unit direction speeds limit demand sites lengths targets costs");
}

static void put_rule(GVariantBuilder *rules, const char *key, double value) {
  ech_record_put_numbers(rules, key, &value, 1);
}

static void migrate_rules(GVariantBuilder *rules, GVariant *problem) {
  guint32 n_levels, p, q;
  double r1, t1, r2;
  g_variant_get_child(problem, 5, "(uddduu)", &n_levels, &r1, &t1, &r2, &p, &q);
  put_rule(rules, "coverage-levels", n_levels);
  put_rule(rules, "r1", r1);
  put_rule(rules, "t1", t1);
  put_rule(rules, "r2", r2);
  put_rule(rules, "p", MIN(p, G_MAXINT));
  put_rule(rules, "q", MIN(q, G_MAXINT));

  g_autoptr(GVariant) rates = NULL, counts = NULL;
  g_variant_get_child(problem, 6, "(u**)", &n_levels, &rates, &counts);
  put_rule(rules, "supply-levels", n_levels);
  g_variant_builder_add(rules, "{sv}", "rates", rates);
  gsize count;
  const gint32 *whole = g_variant_get_fixed_array(counts, &count, sizeof *whole);
  double *open = g_new(double, count);
  for (gsize i = 0; i < count; i++)
    open[i] = whole[i] == -1 ? NAN : (double)whole[i];
  ech_record_put_array(rules, "open", "ad", open, count * sizeof *open);
}

static void migrate_problem(GVariantBuilder *record, GVariant *tuple) {
  name_members(record, tuple, "kind demand sites costs workforce - - level-names");
  GVariantBuilder rules = ECH_RECORD_INIT;
  migrate_rules(&rules, tuple);
  ech_record_put(record, "rules", ECH_RECORD_TYPE, &rules);
}

static void migrate_workers(GVariantBuilder *record, GVariant *workers) {
  gsize count = g_variant_n_children(workers);
  guint32 *contracts = g_new(guint32, count);
  GArray *weeks = g_array_new(FALSE, FALSE, sizeof(guint16));
  for (gsize i = 0; i < count; i++) {
    g_autoptr(GVariant) week = NULL;
    g_variant_get_child(workers, i, "(u*)", &contracts[i], &week);
    gsize n_days;
    const guint16 *days = g_variant_get_fixed_array(week, &n_days, sizeof *days);
    if (n_days == ECH_DAYS)
      g_array_append_vals(weeks, days, ECH_DAYS);
  }
  gsize size = weeks->len * sizeof(guint16);
  ech_record_put_array(record, "contract", "au", contracts, count * sizeof *contracts);
  ech_record_put_array(record, "week", "aq", g_array_free(weeks, FALSE), size);
}

static void migrate_plan(GVariantBuilder *record, GVariant *tuple) {
  g_autoptr(GVariant) outcome = g_variant_get_child_value(tuple, 2);
  name_members(record, tuple, "facilities");
  put_record(record, "workers", tuple, 1, migrate_workers);
  name_members(record, outcome,
               "objective bound optimal by-hand algorithm seed seconds seconds-to-best generations "
               "evaluations cache-hits");
}

static void migrate_options(GVariantBuilder *record, GVariant *tuple) {
  g_autoptr(GVariant) settings = g_variant_get_child_value(tuple, 6);
  name_members(record, tuple, "algorithm seed threads time-limit generations target");
  for (gsize i = 0; i < g_variant_n_children(settings); i++) {
    g_autofree char *key = NULL;
    double value;
    g_variant_get_child(settings, i, "{sd}", &key, &value);
    ech_record_put(record, key, "d", value);
  }
}

static void migrate_scenario(GVariantBuilder *record, GVariant *tuple) {
  name_members(record, tuple, "name");
  put_record(record, "problem", tuple, 1, migrate_problem);
  put_record(record, "plan", tuple, 2, migrate_plan);
}

GVariant *ech_version_1_migrate(GVariant *body) {
  GVariantBuilder record = ECH_RECORD_INIT;
  name_members(&record, body, "title - - - - - - stale - view staffing");
  put_list(&record, "places", body, 1, migrate_places);
  put_list(&record, "workforces", body, 2, migrate_workforce);
  put_list(&record, "costs", body, 3, migrate_costs);
  put_record(&record, "problem", body, 4, migrate_problem);
  put_record(&record, "plan", body, 5, migrate_plan);
  put_record(&record, "solved-plan", body, 6, migrate_plan);
  put_record(&record, "options", body, 8, migrate_options);
  put_list(&record, "scenarios", body, 11, migrate_scenario);
  return g_variant_ref_sink(g_variant_builder_end(&record));
}
