#include "io/table/reading.h"

#include <glib/gi18n-lib.h>
#include <string.h>

/* Those of places are in their own table. */
static const char *const field_keys[ECH_N_FIELDS] = {
    [ECH_FIELD_POSITION] = "position",
    [ECH_FIELD_GRADE] = "grade",
    "Mon",
    "Tue",
    "Wed",
    "Thu",
    "Fri",
    "Sat",
    "Sun",
    "pattern",
    "days",
    "hours",
    "cost",
    [ECH_FIELD_SHIFT] = "shift",
    [ECH_FIELD_DAY] = "day",
    [ECH_FIELD_JOBS] = "jobs",
    [ECH_FIELD_LEAST_CREW] = "least_crew",
    [ECH_FIELD_SHIFTS] = "shifts",
    [ECH_FIELD_AVAILABLE] = "available",
};

static const struct {
  const char *key;
  EchField field;
} other_keys[] = {
    {"lon", ECH_FIELD_X},
    {"lng", ECH_FIELD_X},
    {"long", ECH_FIELD_X},
    {"longitude", ECH_FIELD_X},
    {"lat", ECH_FIELD_Y},
    {"latitude", ECH_FIELD_Y},
    {"geometry", ECH_FIELD_POSITION},
    {"wkt", ECH_FIELD_POSITION},
    {"population", ECH_FIELD_WEIGHT},
    {"fixed-cost", ECH_FIELD_FIXED_COST},
};

const char *ech_field_get_key(EchField field) {
  const EchPlaceField *about = ech_place_field_get(field);
  return about ? about->key : field_keys[field];
}

EchImportOptions *ech_import_options_new(EchTableKind kind) {
  EchImportOptions *options = g_new0(EchImportOptions, 1);
  options->kind = kind;
  for (EchField field = 0; field < ECH_N_FIELDS; field++)
    options->column_indices[field] = ECH_DETECT_COLUMN;
  options->meanings = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
  options->spellings = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
  options->conditions = g_ptr_array_new_with_free_func((GDestroyNotify)ech_condition_unref);
  return options;
}

static void copy_meaning(gpointer value, gpointer meaning, gpointer table) {
  g_hash_table_insert(table, g_strdup(value), g_memdup2(meaning, sizeof(EchMeaning)));
}

static void copy_spelling(gpointer value, gpointer spelling, gpointer table) {
  g_hash_table_insert(table, g_strdup(value), g_strdup(spelling));
}

static gpointer share_condition(gconstpointer condition, gpointer data) {
  return ech_condition_ref(condition);
}

EchImportOptions *ech_import_options_copy(const EchImportOptions *options) {
  EchImportOptions *copy = g_memdup2(options, sizeof *options);
  for (EchField field = 0; field < ECH_N_FIELDS; field++)
    copy->column_names[field] = g_strdup(options->column_names[field]);
  copy->join = g_strdup(options->join);
  copy->keys = g_strdup(options->keys);
  copy->area = g_strdup(options->area);
  copy->zones = g_strdup(options->zones);
  copy->crs = g_strdup(options->crs);
  copy->sheet = g_strdup(options->sheet);
  copy->encoding = g_strdup(options->encoding);
  copy->meanings = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
  g_hash_table_foreach(options->meanings, copy_meaning, copy->meanings);
  copy->spellings = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
  g_hash_table_foreach(options->spellings, copy_spelling, copy->spellings);
  copy->conditions = g_ptr_array_copy(options->conditions, share_condition, NULL);
  copy->workforce = options->workforce ? ech_workforce_ref(options->workforce) : NULL;
  return copy;
}

void ech_import_options_free(EchImportOptions *options) {
  for (EchField field = 0; field < ECH_N_FIELDS; field++)
    g_free(options->column_names[field]);
  g_free(options->join);
  g_free(options->keys);
  g_free(options->area);
  g_free(options->zones);
  g_free(options->crs);
  g_free(options->sheet);
  g_free(options->encoding);
  g_hash_table_unref(options->meanings);
  g_hash_table_unref(options->spellings);
  g_ptr_array_unref(options->conditions);
  g_clear_pointer(&options->workforce, ech_workforce_unref);
  g_free(options);
}

/* Arguments can come in any encoding, but all that reads them expects UTF-8. */
static void set_text(char **slot, const char *text) {
  char *valid = text ? g_strstrip(g_utf8_make_valid(text, -1)) : NULL;
  g_free(*slot);
  *slot = valid;
}

void ech_import_options_set_kind(EchImportOptions *options, EchTableKind kind) {
  options->kind = kind;
}

void ech_import_options_set_column(EchImportOptions *options, EchField field, const char *column) {
  set_text(&options->column_names[field], column);
  options->column_indices[field] = ECH_DETECT_COLUMN;
}

void ech_import_options_set_column_index(EchImportOptions *options, EchField field, int index) {
  set_text(&options->column_names[field], NULL);
  options->column_indices[field] = MAX(index, ECH_NO_COLUMN);
}

static GStrv split_list(const char *text, const char *separator) {
  g_autofree char *valid = g_utf8_make_valid(text, -1);
  return g_regex_split_simple(separator, valid, 0, 0);
}

static gboolean set_keyed_column(EchImportOptions *options, const char *key, const char *column) {
  for (EchField field = 0; field < ECH_N_FIELDS; field++) {
    if (g_ascii_strcasecmp(key, ech_field_get_key(field)) == 0) {
      ech_import_options_set_column(options, field, column);
      return TRUE;
    }
  }
  for (gsize i = 0; i < G_N_ELEMENTS(other_keys); i++) {
    if (g_ascii_strcasecmp(key, other_keys[i].key) == 0) {
      ech_import_options_set_column(options, other_keys[i].field, column);
      options->in_degrees |= other_keys[i].field == ECH_FIELD_Y;
      return TRUE;
    }
  }
  return FALSE;
}

gboolean ech_import_options_parse_columns(EchImportOptions *options, const char *text,
                                          GError **error) {
  /* Only a comma before the next key ends an item, as a header may hold commas of its own. */
  g_auto(GStrv) items = split_list(text, ",(?=\\s*[\\w-]+\\s*=|\\s*$)");
  for (GStrv item = items; *item; item++) {
    g_auto(GStrv) parts = g_strsplit(*item, "=", 2);
    if (parts[0] && !(parts[1] && set_keyed_column(options, g_strstrip(parts[0]), parts[1]))) {
      g_set_error(error, ECH_ERROR, ECH_ERROR_INPUT,
                  _("“%s” does not choose a column. Write field=COLUMN, with a field such as id, "
                    "name, lat, lon, x, y, position, weight, zone, level, status or fixed_cost."),
                  *item);
      return FALSE;
    }
  }
  return TRUE;
}

void ech_import_options_set_crs(EchImportOptions *options, const char *crs) {
  set_text(&options->crs, crs);
  if (!crs)
    return;
  g_autofree char *given = g_steal_pointer(&options->crs);
  if (*given)
    options->crs = g_strconcat(given[strspn(given, "0123456789")] ? "" : "EPSG:", given, NULL);
}

void ech_import_options_set_sheet(EchImportOptions *options, const char *sheet) {
  set_text(&options->sheet, sheet);
}

void ech_import_options_set_encoding(EchImportOptions *options, const char *encoding) {
  set_text(&options->encoding, encoding);
}

void ech_import_options_set_decimal_mark(EchImportOptions *options, char mark) {
  options->decimal_mark = mark;
}

void ech_import_options_set_rates(EchImportOptions *options, gboolean rates) {
  options->rates = rates;
}

void ech_import_options_set_skip_bad_rows(EchImportOptions *options, gboolean skip) {
  options->skip_bad_rows = skip;
}

void ech_import_options_set_positions_optional(EchImportOptions *options, gboolean optional) {
  options->positions_optional = optional;
}

static void set_path(char **slot, const char *path) {
  g_autofree char *old = *slot;
  *slot = g_strdup(path);
}

void ech_import_options_set_join(EchImportOptions *options, const char *path) {
  set_path(&options->join, path);
}

void ech_import_options_set_join_towns(EchImportOptions *options, gboolean towns) {
  options->joins_towns = towns;
}

void ech_import_options_set_keys(EchImportOptions *options, const char *keys) {
  set_text(&options->keys, keys);
}

void ech_import_options_set_area(EchImportOptions *options, const char *path) {
  set_path(&options->area, path);
}

void ech_import_options_set_zones(EchImportOptions *options, const char *path) {
  set_path(&options->zones, path);
}

static void add_meaning(EchImportOptions *options, const char *value, EchMeaning meaning) {
  g_autofree char *valid = g_utf8_make_valid(value, -1);
  g_hash_table_insert(options->meanings, ech_fold_text(valid), g_memdup2(&meaning, sizeof meaning));
}

void ech_import_options_map_value(EchImportOptions *options, const char *value, guint level,
                                  EchSiteStatus status) {
  add_meaning(options, value, (EchMeaning){level, status, TRUE});
}

void ech_import_options_set_usual_site(EchImportOptions *options, guint level,
                                       EchSiteStatus status) {
  options->usual = (EchMeaning){MIN(level, ECH_MAX_LEVELS), status, TRUE};
}

static gboolean parse_meaning(const char *text, EchMeaning *meaning) {
  g_auto(GStrv) parts = g_strsplit(text, ":", 2);
  for (GStrv part = parts; *part; part++) {
    guint64 level = 0;
    guint status = 0;
    g_strstrip(*part);
    while (status < ECH_N_SITE_STATUSES &&
           g_ascii_strcasecmp(*part, ech_site_status_get_id(status)) != 0)
      status++;
    meaning->has_status |= status < ECH_N_SITE_STATUSES;
    if (status < ECH_N_SITE_STATUSES)
      meaning->status = status;
    else if (g_ascii_string_to_unsigned(*part, 10, 1, ECH_MAX_LEVELS, &level, NULL))
      meaning->level = (guint)level;
    else
      return FALSE;
  }
  return parts[0] != NULL;
}

gboolean ech_import_options_parse_values(EchImportOptions *options, const char *text,
                                         GError **error) {
  g_auto(GStrv) items = split_list(text, ",");
  for (GStrv item = items; *item; item++) {
    g_auto(GStrv) parts = g_strsplit(*item, "=", 2);
    EchMeaning meaning = {0};
    if (!parts[0] || !parts[1] || !parse_meaning(parts[1], &meaning)) {
      g_set_error(error, ECH_ERROR, ECH_ERROR_INPUT,
                  _("“%s” does not give a value a meaning. Write VALUE=LEVEL, VALUE=STATUS or "
                    "both, as in Hospital=2:existing."),
                  *item);
      return FALSE;
    }
    add_meaning(options, parts[0], meaning);
    g_hash_table_insert(options->spellings, ech_fold_text(parts[0]),
                        g_strdup(g_strstrip(parts[0])));
  }
  return TRUE;
}

void ech_import_options_set_workforce(EchImportOptions *options, const EchWorkforce *workforce) {
  g_clear_pointer(&options->workforce, ech_workforce_unref);
  options->workforce = workforce ? ech_workforce_ref(workforce) : NULL;
}

void ech_import_options_set_id_test(EchImportOptions *options, EchIdTest is_known,
                                    gconstpointer data) {
  options->is_known_id = is_known;
  options->id_data = data;
}

gboolean ech_import_options_parse_filter(EchImportOptions *options, const char *text,
                                         GError **error) {
  EchCondition *condition = ech_condition_parse(text, error);
  if (condition)
    g_ptr_array_add(options->conditions, condition);
  return condition != NULL;
}

void ech_import_options_remove_filter(EchImportOptions *options, int column) {
  for (guint i = options->conditions->len; i-- > 0;)
    if (column < 0 || ((EchCondition *)options->conditions->pdata[i])->column == column)
      g_ptr_array_remove_index(options->conditions, i);
}

void ech_import_options_set_filter(EchImportOptions *options, guint column, const char *value) {
  ech_import_options_remove_filter(options, (int)column);
  g_ptr_array_add(options->conditions, ech_condition_new(column, value));
}
