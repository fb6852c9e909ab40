#include "app/tables/columns.h"

#include "model/kinds/kinds.h"
#include "wording/describe.h"
#include "wording/labels.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

static const EchPlace *place(EchPlaceRow row) {
  return ech_places_get(ech_problem_get_places(row.shown->problem, row.role), row.index);
}

static gboolean for_planned_demand(const EchPlanView *shown, EchRole role) {
  return role == ECH_ROLE_DEMAND && shown->result;
}

static gboolean for_planned_sites(const EchPlanView *shown, EchRole role) {
  return role == ECH_ROLE_SITES && shown->result;
}

static char *status(EchPlaceRow row) {
  return g_strdup(ech_site_status_get_title(place(row)->status));
}
static char *opened(EchPlaceRow row) { return ech_describe_opened(row.shown, row.index); }
static double served(EchPlaceRow row) { return ech_count_served_at(row.shown, row.index); }
static double distance(EchPlaceRow row) {
  return ech_describe_point(row.shown, row.index).distance;
}

static char *level(EchPlaceRow row) {
  const EchProblem *problem = row.shown->problem;
  guint n_levels = ech_problem_get_n_levels(problem);
  guint own = place(row)->level;
  if (own == 0 && ech_problem_has_chains(problem))
    own = n_levels;
  if (own > n_levels)
    return ech_format_number(own, 0);
  return g_strdup(own ? ech_problem_get_level_name(problem, own) : _("Any"));
}

/* The name, or for want of one the nearest town. The id has a column of its own. */
static const char *get_name(EchPlaceRow row) {
  const char *label =
      ech_label_place(ech_problem_get_places(row.shown->problem, row.role), row.index);
  return *place(row)->name || !g_str_equal(label, place(row)->id) ? label : "";
}

static char *name(EchPlaceRow row) { return g_strdup(get_name(row)); }

static char *verdict(EchPlaceRow row) {
  return g_strdup(ech_describe_point(row.shown, row.index).verdict);
}

static char *serving_site(EchPlaceRow row) {
  const char *site = ech_describe_point(row.shown, row.index).site;
  return g_strdup(site ? site : "");
}

static char *as_distance(EchPlaceRow row, double number) {
  return ech_describe_distance(row.shown, number);
}

static char *as_coordinate(EchPlaceRow row, double number) {
  gboolean globe = ech_problem_get_space(row.shown->problem) == ECH_SPACE_GLOBE;
  return globe ? ech_format_number(number, 4) : ech_format_amount(number);
}

static const EchPlaceColumn results[] = {
    {NULL, N_("Result"), 155, .applies = for_planned_demand, .dup_text = verdict},
    {NULL, N_("Site"), 120, .stretches = TRUE, .applies = for_planned_demand,
     .dup_text = serving_site},
    {NULL, N_("Distance"), 85, .applies = for_planned_demand, .get_number = distance,
     .format = as_distance},
    {NULL, N_("Opened"), 130, .stretches = TRUE, .has_menu = TRUE, .applies = for_planned_sites,
     .dup_text = opened},
    {NULL, N_("People served"), 120, .applies = for_planned_sites, .get_number = served},
};

static EchPlaceColumn make_column(const EchPlaceField *field) {
  static const EchPlaceColumn by_type[] = {
      [ECH_VALUE_TEXT] = {.width = 110},
      [ECH_VALUE_AMOUNT] = {.width = 95},
      [ECH_VALUE_COORDINATE] = {.width = 95, .format = as_coordinate},
      [ECH_VALUE_CHOICE] = {.width = 95, .has_menu = TRUE},
  };
  EchPlaceColumn column = by_type[field->type];
  if (field->field == ECH_FIELD_ID || field->field == ECH_FIELD_NAME) {
    column.stretches = field->field == ECH_FIELD_NAME;
    column.width = column.stretches ? 130 : 0;
    column.dup_text = field->field == ECH_FIELD_NAME ? name : NULL;
  }
  if (field->type == ECH_VALUE_CHOICE)
    column.dup_text = field->field == ECH_FIELD_STATUS ? status : level;
  column.field = field;
  return column;
}

/* The results follow the level. What comes later, a narrow window scrolls out of sight. */
static gpointer list_columns(gpointer unused) {
  GArray *columns = g_array_new(FALSE, FALSE, sizeof(EchPlaceColumn));
  guint count;
  const EchPlaceField *fields = ech_place_fields(&count);
  for (guint i = 0; i < count; i++) {
    EchPlaceColumn column = make_column(&fields[i]);
    g_array_append_val(columns, column);
    if (fields[i].field == ECH_FIELD_LEVEL)
      g_array_append_vals(columns, results, G_N_ELEMENTS(results));
  }
  return columns;
}

static const GArray *get_columns(void) {
  static GOnce once = G_ONCE_INIT;
  return g_once(&once, list_columns, NULL);
}

int ech_columns_count(void) { return (int)get_columns()->len; }

const EchPlaceColumn *ech_column_get(guint index) {
  return &g_array_index(get_columns(), EchPlaceColumn, index);
}

gboolean ech_column_is_typed(const EchPlaceColumn *column) {
  return column->field && ech_place_field_is_typed(column->field);
}

gboolean ech_column_holds_numbers(const EchPlaceColumn *column) {
  return column->get_number || (!column->dup_text && column->field->type != ECH_VALUE_TEXT);
}

const char *ech_column_get_title(const EchPlaceColumn *column, const EchPlanView *shown) {
  if (column->get_number == served)
    return ech_weight_title(shown->problem, ECH_WEIGHT_SERVED);
  return column->field ? ech_place_field_get_title(column->field, shown->problem)
                       : _(column->title);
}

gboolean ech_column_applies(const EchPlaceColumn *column, const EchPlanView *shown, EchRole role) {
  return column->field ? ech_place_field_applies(column->field, shown->problem, role)
                       : column->applies(shown, role);
}

static double get_number(const EchPlaceColumn *column, EchPlaceRow row) {
  if (column->get_number)
    return column->get_number(row);
  return ech_places_get_number(ech_problem_get_places(row.shown->problem, row.role), row.index,
                               column->field->field);
}

char *ech_column_dup_text(const EchPlaceColumn *column, EchPlaceRow row) {
  if (column->dup_text)
    return column->dup_text(row);
  if (!ech_column_holds_numbers(column))
    return g_strdup(ech_place_get_text(place(row), column->field));
  double number = get_number(column, row);
  if (!isfinite(number))
    return g_strdup("");
  return column->format ? column->format(row, number) : ech_format_amount(number);
}

typedef struct {
  guint index;
  gboolean empty;
  double number;
  char *text;
} Key;

static int compare_keys(gconstpointer a, gconstpointer b, gpointer descending) {
  const Key *left = a, *right = b;
  if (left->empty || right->empty)
    return left->empty - right->empty;
  int order = left->text ? strcmp(left->text, right->text)
                         : (left->number > right->number) - (left->number < right->number);
  return descending ? -order : order;
}

static Key make_key(const EchPlaceColumn *column, EchPlaceRow row) {
  if (ech_column_holds_numbers(column)) {
    double number = get_number(column, row);
    return (Key){row.index, !isfinite(number), number};
  }
  g_autofree char *text = ech_column_dup_text(column, row);
  /* The order of file names puts "S9" before "S10". */
  return (Key){row.index, !*text, .text = *text ? g_utf8_collate_key_for_filename(text, -1) : NULL};
}

void ech_column_sort(const EchPlaceColumn *column, const EchPlanView *shown, EchRole role,
                     gboolean descending, GArray *indices) {
  g_autofree Key *keys = g_new(Key, indices->len);
  for (guint i = 0; i < indices->len; i++)
    keys[i] = make_key(column, (EchPlaceRow){shown, role, g_array_index(indices, guint, i)});
  g_qsort_with_data(keys, indices->len, sizeof *keys, compare_keys, GINT_TO_POINTER(descending));
  for (guint i = 0; i < indices->len; i++) {
    g_array_index(indices, guint, i) = keys[i].index;
    g_free(keys[i].text);
  }
}

static gboolean contains(const char *text, const char *sought) {
  return strcasestr(text, sought) ||
         (!g_str_is_ascii(text) && g_str_match_string(sought, text, TRUE));
}

/* Matching only the start keeps "covered" from finding "Not covered". */
static gboolean starts_with(const char *text, const char *sought) {
  for (; *sought; text = g_utf8_next_char(text), sought = g_utf8_next_char(sought))
    if (g_unichar_tolower(g_utf8_get_char(text)) != g_unichar_tolower(g_utf8_get_char(sought)))
      return FALSE;
  return TRUE;
}

gboolean ech_row_matches(EchPlaceRow row, const char *text) {
  const EchPlace *found = place(row);
  if (contains(found->id, text) || contains(get_name(row), text) || contains(found->zone, text))
    return TRUE;
  if (row.role == ECH_ROLE_SITES)
    return starts_with(ech_site_status_get_title(found->status), text);
  return row.shown->result && starts_with(ech_describe_point(row.shown, row.index).verdict, text);
}
