/* Reads and checks the shared parts of a project file: places, workforces and cost tables. */
#include "io/project/format.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

void ech_shared_parts_init(SharedParts *parts) {
  parts->places = g_ptr_array_new_with_free_func((GDestroyNotify)ech_places_unref);
  parts->workforces = g_ptr_array_new_with_free_func((GDestroyNotify)ech_workforce_unref);
  parts->tables = g_ptr_array_new_with_free_func((GDestroyNotify)ech_cost_table_unref);
}

void ech_shared_parts_clear(SharedParts *parts) {
  g_ptr_array_unref(parts->places);
  g_ptr_array_unref(parts->workforces);
  g_ptr_array_unref(parts->tables);
}

/* The next text of a run that ends each with a NUL, or NULL when there is no valid one. */
static const char *take_text(const char **text, gsize *left) {
  const char *start = *text, *end = *left ? memchr(start, 0, *left) : NULL;
  if (!end || !g_utf8_validate(start, -1, NULL))
    return NULL;
  *left -= end + 1 - start;
  *text = end + 1;
  return start;
}

static gboolean record_is_valid(const PlaceRecord *record, EchSpace space) {
  if (space != ECH_SPACE_NONE && !(isfinite(record->x) && isfinite(record->y)))
    return FALSE;
  if (space == ECH_SPACE_GLOBE && (fabs(record->x) > 360 || fabs(record->y) > 90))
    return FALSE;
  return ech_is_amount(record->weight) && isfinite(record->fixed_cost) &&
         record->level <= ECH_MAX_LEVELS && record->status <= ECH_SITE_EXCLUDED;
}

static gpointer decode_places(GVariant *value, const SharedParts *parts) {
  guint32 space;
  g_autoptr(GVariant) texts = NULL, numbers = NULL;
  g_variant_get(value, "(u**)", &space, &texts, &numbers);
  if (space > ECH_SPACE_NONE)
    return NULL;
  gsize count, left;
  const PlaceRecord *records = g_variant_get_fixed_array(numbers, &count, sizeof *records);
  const char *text = g_variant_get_fixed_array(texts, &left, 1);

  g_autoptr(EchPlaces) places = ech_places_new(space);
  g_autoptr(GHashTable) ids = g_hash_table_new(g_str_hash, g_str_equal);
  for (const PlaceRecord *record = records; count > 0; record++, count--) {
    const char *id = take_text(&text, &left);
    const char *name = take_text(&text, &left);
    const char *zone = take_text(&text, &left);
    if (!id || !name || !zone || !record_is_valid(record, space) ||
        !g_hash_table_add(ids, (gpointer)id))
      return NULL;
    ech_places_append(places,
                      &(EchPlace){id, name, zone, .at = {record->x, record->y}, record->weight,
                                  record->fixed_cost, record->level, record->status});
  }
  return left == 0 ? g_steal_pointer(&places) : NULL;
}

gboolean ech_decode_amounts(GVariant *array, double *amounts, gsize count) {
  gsize found;
  const double *values = g_variant_get_fixed_array(array, &found, sizeof *values);
  if (found != count)
    return FALSE;
  for (gsize i = 0; i < count; i++) {
    if (!ech_is_amount(values[i]))
      return FALSE;
    amounts[i] = values[i];
  }
  return TRUE;
}

static gpointer decode_workforce(GVariant *value, const SharedParts *parts) {
  g_autoptr(GVariant) grades = NULL, contracts = NULL;
  g_variant_get(value, "(**)", &grades, &contracts);
  gsize n_grades = g_variant_n_children(grades);
  if (n_grades > G_MAXUINT16)
    return NULL;
  g_autoptr(EchWorkforce) workforce = ech_workforce_new();
  for (gsize i = 0; i < n_grades; i++) {
    EchGrade grade;
    g_autoptr(GVariant) jobs = NULL;
    g_variant_get_child(grades, i, "(&s*)", &grade.name, &jobs);
    if (!ech_decode_amounts(jobs, grade.jobs, ECH_DAYS))
      return NULL;
    ech_workforce_set_grade(workforce, i + 1, &grade);
  }
  for (gsize i = 0; i < g_variant_n_children(contracts); i++) {
    EchContract contract;
    g_variant_get_child(contracts, i, "(u&sudd)", &contract.grade, &contract.pattern,
                        &contract.days, &contract.hours, &contract.cost);
    if (contract.grade < 1 || contract.grade > n_grades || contract.days > ECH_DAYS ||
        !ech_is_amount(contract.hours) || !ech_is_amount(contract.cost))
      return NULL;
    ech_workforce_set_contract(workforce, i, &contract);
  }
  return g_steal_pointer(&workforce);
}

static gboolean decode_rows(EchCostTable *table, GVariant *length_array, GVariant *target_array,
                            GVariant *value_array) {
  gsize n_rows, total, n_values, at = 0;
  const guint32 *lengths = g_variant_get_fixed_array(length_array, &n_rows, sizeof *lengths);
  const guint32 *targets = g_variant_get_fixed_array(target_array, &total, sizeof *targets);
  const double *values = g_variant_get_fixed_array(value_array, &n_values, sizeof *values);
  gsize counts[2];
  for (EchRole role = 0; role < 2; role++)
    counts[role] = ech_places_get_count(ech_cost_table_get_places(table, role));
  if (n_rows != 2 * counts[ECH_ROLE_SITES] || n_values != total)
    return FALSE;

  g_autofree EchCost *costs = g_new(EchCost, MAX(counts[0], counts[1]));
  for (gsize row = 0; row < n_rows; row++) {
    EchRole role = row % 2;
    if (lengths[row] > total - at)
      return FALSE;
    /* Rising targets below the count cannot overrun `costs`. */
    for (guint i = 0; i < lengths[row]; i++, at++) {
      if (targets[at] >= counts[role] || (i > 0 && targets[at] <= targets[at - 1]) ||
          !(values[at] >= 0))
        return FALSE;
      costs[i] = (EchCost){targets[at], values[at]};
    }
    if (lengths[row] > 0)
      ech_cost_table_set_row(table, row / 2, role, costs, lengths[row]);
  }
  return at == total;
}

static gboolean origin_is_valid(const EchCostOrigin *origin) {
  if (origin->source > ECH_COSTS_BENCHMARK || origin->unit > ECH_UNIT_MINUTES ||
      origin->direction > ECH_TRAVEL_TO_SITE || !(origin->limit >= 0))
    return FALSE;
  return origin->source != ECH_COSTS_ROADS || origin->unit != ECH_UNIT_PLAIN;
}

static gpointer decode_table(GVariant *value, const SharedParts *parts) {
  EchCostOrigin origin;
  guint32 demand, sites;
  g_autoptr(GVariant) speeds = NULL, lengths = NULL, targets = NULL, values = NULL;
  g_variant_get(value, "(u^&ayuu*duu***)", &origin.source, &origin.path, &origin.unit,
                &origin.direction, &speeds, &origin.limit, &demand, &sites, &lengths, &targets,
                &values);
  if (!*origin.path)
    origin.path = NULL;
  if (!ech_decode_amounts(speeds, origin.speeds, ECH_N_ROAD_CLASSES) || !origin_is_valid(&origin) ||
      MAX(demand, sites) >= parts->places->len)
    return NULL;
  g_autoptr(EchCostTable) table = ech_cost_table_new(&origin);
  ech_cost_table_set_places(table, ECH_ROLE_DEMAND, parts->places->pdata[demand]);
  ech_cost_table_set_places(table, ECH_ROLE_SITES, parts->places->pdata[sites]);
  return decode_rows(table, lengths, targets, values) ? g_steal_pointer(&table) : NULL;
}

static gboolean decode_list(SharedParts *parts, GPtrArray *list, GVariant *array,
                            gpointer (*decode)(GVariant *, const SharedParts *)) {
  for (gsize i = 0; i < g_variant_n_children(array); i++) {
    g_autoptr(GVariant) item = g_variant_get_child_value(array, i);
    gpointer part = decode(item, parts);
    if (!part)
      return FALSE;
    g_ptr_array_add(list, part);
  }
  return TRUE;
}

gboolean ech_shared_parts_decode(SharedParts *parts, GVariant *places, GVariant *workforces,
                                 GVariant *tables, GError **error) {
  if (!decode_list(parts, parts->places, places, decode_places))
    ech_project_damaged(error, _("A table of places is not valid."));
  else if (!decode_list(parts, parts->workforces, workforces, decode_workforce))
    ech_project_damaged(error, _("Its jobs or staff are not valid."));
  else if (!decode_list(parts, parts->tables, tables, decode_table))
    ech_project_damaged(error, _("A table of travel costs is not valid."));
  else
    return TRUE;
  return FALSE;
}
