#include "app/tables/columns.h"

#include "wording/describe.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

static const EchPlace *place(EchPlaceRow row) {
  return ech_places_get(ech_problem_get_places(row.facts->problem, row.role), row.index);
}

static gboolean for_sites(const EchFacts *facts, EchRole role) { return role == ECH_ROLE_SITES; }

static gboolean for_levels(const EchFacts *facts, EchRole role) {
  return role == ECH_ROLE_SITES && ech_problem_get_n_levels(facts->problem) > 1;
}

static gboolean for_planned_demand(const EchFacts *facts, EchRole role) {
  return role == ECH_ROLE_DEMAND && facts->plan;
}

static gboolean for_planned_sites(const EchFacts *facts, EchRole role) {
  return role == ECH_ROLE_SITES && facts->plan;
}

static char *id(EchPlaceRow row) { return g_strdup(place(row)->id); }
static char *name(EchPlaceRow row) { return g_strdup(place(row)->name); }
static char *zone(EchPlaceRow row) { return g_strdup(place(row)->zone); }
static char *status(EchPlaceRow row) {
  return g_strdup(ech_site_status_get_title(place(row)->status));
}
static char *opened(EchPlaceRow row) { return ech_facts_dup_opened(row.facts, row.index); }
static double weight(EchPlaceRow row) { return place(row)->weight; }
static double fixed_cost(EchPlaceRow row) { return place(row)->fixed_cost; }
static double north(EchPlaceRow row) { return place(row)->at.y; }
static double east(EchPlaceRow row) { return place(row)->at.x; }
static double served(EchPlaceRow row) { return ech_facts_get_served(row.facts, row.index); }
static double distance(EchPlaceRow row) {
  return ech_facts_of_demand(row.facts, row.index).distance;
}

static char *level(EchPlaceRow row) {
  const EchProblem *problem = row.facts->problem;
  guint n_levels = ech_problem_get_n_levels(problem);
  guint own = place(row)->level;
  if (own == 0 && ech_problem_get_kind(problem) == ECH_PROBLEM_SUPPLY)
    own = n_levels;
  if (own > n_levels)
    return ech_format_number(own, 0);
  return g_strdup(own ? ech_problem_get_level_name(problem, own) : _("Any"));
}

static char *verdict(EchPlaceRow row) {
  return g_strdup(ech_facts_of_demand(row.facts, row.index).verdict);
}

static char *serving_site(EchPlaceRow row) {
  const EchPlace *site = ech_facts_of_demand(row.facts, row.index).site;
  return g_strdup(site ? ech_place_get_label(site) : "");
}

static char *as_distance(EchPlaceRow row, double number) {
  return ech_facts_dup_distance(row.facts, number);
}

static char *as_coordinate(EchPlaceRow row, double number) {
  gboolean globe = ech_problem_get_space(row.facts->problem) == ECH_SPACE_GLOBE;
  return globe ? ech_format_number(number, 4) : ech_format_amount(number);
}

/* What matters least comes last, where a narrow window scrolls it out of sight. */
static const EchPlaceColumn columns[ECH_N_COLUMNS] = {
    {N_("Id"), .dup_text = id},
    {NULL, ECH_DETAIL_NAME, 130, .stretches = TRUE, .dup_text = name},
    {NULL, ECH_DETAIL_WEIGHT, 90, .get_number = weight},
    {N_("Status"), .width = 95, .has_menu = TRUE, .applies = for_sites, .dup_text = status},
    {N_("Level"), .width = 95, .has_menu = TRUE, .applies = for_levels, .dup_text = level},
    {N_("Result"), .width = 155, .applies = for_planned_demand, .dup_text = verdict},
    {N_("Site"), .width = 120, .stretches = TRUE, .applies = for_planned_demand,
     .dup_text = serving_site},
    {N_("Distance"), .width = 85, .applies = for_planned_demand, .get_number = distance,
     .format = as_distance},
    {N_("Opened"), .width = 130, .stretches = TRUE, .has_menu = TRUE, .applies = for_planned_sites,
     .dup_text = opened},
    {N_("People served"), .width = 120, .applies = for_planned_sites, .get_number = served},
    {NULL, ECH_DETAIL_FIXED_COST, 100, .get_number = fixed_cost},
    {NULL, ECH_DETAIL_ZONE, 110, .dup_text = zone},
    {NULL, ECH_DETAIL_Y, 95, .get_number = north, .format = as_coordinate},
    {NULL, ECH_DETAIL_X, 95, .get_number = east, .format = as_coordinate},
};

const EchPlaceColumn *ech_column_get(guint index) { return &columns[index]; }

const char *ech_column_get_title(const EchPlaceColumn *column, const EchFacts *facts) {
  if (column->get_number == served)
    return ech_weight_title(facts->problem, ECH_WEIGHT_SERVED);
  return column->title ? _(column->title) : ech_detail_get_title(column->detail, facts->problem);
}

gboolean ech_column_applies(const EchPlaceColumn *column, const EchFacts *facts, EchRole role) {
  if (!column->title)
    return ech_detail_applies(column->detail, facts->problem, role);
  return !column->applies || column->applies(facts, role);
}

char *ech_column_dup_text(const EchPlaceColumn *column, EchPlaceRow row) {
  if (column->dup_text)
    return column->dup_text(row);
  double number = column->get_number(row);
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
  if (column->get_number) {
    double number = column->get_number(row);
    return (Key){row.index, !isfinite(number), number};
  }
  g_autofree char *text = column->dup_text(row);
  /* The order of file names puts "S9" before "S10". */
  return (Key){row.index, !*text, .text = *text ? g_utf8_collate_key_for_filename(text, -1) : NULL};
}

void ech_column_sort(const EchPlaceColumn *column, const EchFacts *facts, EchRole role,
                     gboolean descending, GArray *indices) {
  g_autofree Key *keys = g_new(Key, indices->len);
  for (guint i = 0; i < indices->len; i++)
    keys[i] = make_key(column, (EchPlaceRow){facts, role, g_array_index(indices, guint, i)});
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
  if (contains(found->id, text) || contains(found->name, text) || contains(found->zone, text))
    return TRUE;
  if (row.role == ECH_ROLE_SITES)
    return starts_with(ech_site_status_get_title(found->status), text);
  return row.facts->plan && starts_with(ech_facts_of_demand(row.facts, row.index).verdict, text);
}
