#include "io/project/record.h"

#include <glib/gi18n-lib.h>

void ech_record_put(GVariantBuilder *record, const char *key, const char *format, ...) {
  va_list values;
  va_start(values, format);
  g_autoptr(GVariant) value = g_variant_ref_sink(g_variant_new_va(format, NULL, &values));
  va_end(values);
  g_variant_builder_add(record, "{sv}", key, value);
}

void ech_record_put_index(GVariantBuilder *record, const char *key, int index) {
  if (index != ECH_NO_PART)
    ech_record_put(record, key, "t", (guint64)index);
}

void ech_record_put_array(GVariantBuilder *record, const char *key, const char *type, gpointer data,
                          gsize size) {
  ech_record_put(record, key, "*",
                 g_variant_new_from_data(G_VARIANT_TYPE(type), data, size, TRUE, g_free, data));
}

void ech_record_put_numbers(GVariantBuilder *record, const char *key, const double *values,
                            gsize count) {
  ech_record_put_array(record, key, "ad", g_memdup2(values, count * sizeof *values),
                       count * sizeof *values);
}

gpointer ech_project_damaged(GError **error, const char *reason) {
  g_set_error(error, ECH_ERROR, ECH_ERROR_INPUT, _("The project is damaged. %s"), reason);
  return NULL;
}

gboolean ech_record_expect(EchRecord *record, gboolean condition) {
  if (!condition && !record->state->error)
    ech_project_damaged(&record->state->error, record->state->reason);
  return !record->state->error;
}

EchRecord ech_record_open(EchRecordState *state, GVariant *value) {
  EchRecord record = {
      state,
      g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_variant_unref),
      g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref)};
  for (gsize i = 0; value && !state->error && i < g_variant_n_children(value); i++) {
    char *key;
    GVariant *item;
    g_variant_get_child(value, i, "{sv}", &key, &item);
    ech_record_expect(&record, g_hash_table_insert(record.unread, key, item));
  }
  return record;
}

void ech_record_close(EchRecord *record) {
  GHashTableIter unread;
  gpointer key;
  g_hash_table_iter_init(&unread, record->unread);
  if (!record->state->error && g_hash_table_iter_next(&unread, &key, NULL))
    g_set_error(&record->state->error, ECH_ERROR, ECH_ERROR_INPUT,
                _("The project was saved by a newer Echelon, and holds “%s”, which this one does "
                  "not know. Update Echelon to open it."),
                (const char *)key);
  g_hash_table_unref(record->unread);
  g_ptr_array_unref(record->held);
}

static GPtrArray *hold_values(EchRecord *record) {
  GPtrArray *values = g_ptr_array_new_with_free_func((GDestroyNotify)g_variant_unref);
  g_ptr_array_add(record->held, values);
  return values;
}

GVariant *ech_record_get(EchRecord *record, const char *key, const char *type) {
  GVariant *value = g_hash_table_lookup(record->unread, key);
  if (!value)
    return NULL;
  g_ptr_array_add(hold_values(record), g_variant_ref(value));
  g_hash_table_remove(record->unread, key);
  return ech_record_expect(record, g_variant_is_of_type(value, G_VARIANT_TYPE(type))) ? value
                                                                                      : NULL;
}

EchRecord ech_record_get_record(EchRecord *record, const char *key) {
  return ech_record_open(record->state, ech_record_get(record, key, ECH_RECORD_TYPE));
}

const GPtrArray *ech_record_get_list(EchRecord *record, const char *key) {
  GVariant *list = ech_record_get(record, key, "a" ECH_RECORD_TYPE);
  GPtrArray *items = hold_values(record);
  for (gsize i = 0; list && i < g_variant_n_children(list); i++)
    g_ptr_array_add(items, g_variant_get_child_value(list, i));
  return items;
}

const char *ech_record_get_text(EchRecord *record, const char *key) {
  GVariant *value = ech_record_get(record, key, "s");
  return value ? g_variant_get_string(value, NULL) : "";
}

double ech_record_get_number(EchRecord *record, const char *key, double fallback) {
  GVariant *value = ech_record_get(record, key, "d");
  return value ? g_variant_get_double(value) : fallback;
}

guint64 ech_record_get_whole(EchRecord *record, const char *key, guint64 most, guint64 fallback) {
  GVariant *value = ech_record_get(record, key, "t");
  return value && ech_record_expect(record, g_variant_get_uint64(value) <= most)
             ? g_variant_get_uint64(value)
             : fallback;
}

gboolean ech_record_get_flag(EchRecord *record, const char *key) {
  GVariant *value = ech_record_get(record, key, "b");
  return value && g_variant_get_boolean(value);
}

int ech_record_get_index(EchRecord *record, const char *key, guint count) {
  GVariant *value = ech_record_get(record, key, "t");
  return value && ech_record_expect(record, g_variant_get_uint64(value) < count)
             ? (int)g_variant_get_uint64(value)
             : ECH_NO_PART;
}

gconstpointer ech_record_get_array(EchRecord *record, const char *key, const char *type,
                                   gsize element_size, gsize *count) {
  GVariant *value = ech_record_get(record, key, type);
  *count = 0;
  return value ? g_variant_get_fixed_array(value, count, element_size) : NULL;
}

void ech_record_get_amounts(EchRecord *record, const char *key, double *amounts, gsize count) {
  gsize found;
  const double *values = ech_record_get_array(record, key, "ad", sizeof *values, &found);
  for (gsize i = 0; i < count; i++)
    amounts[i] =
        ech_record_expect(record, found == count && ech_is_amount(values[i])) ? values[i] : 0;
}
