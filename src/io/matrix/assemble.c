/* Files a table's entries under their places, and says what did not match. */
#include "io/matrix/matrix.h"
#include "wording/first-names.h"

#include <glib/gi18n-lib.h>
#include <math.h>

static int compare_costs(gconstpointer a, gconstpointer b) {
  const EchCost *first = a, *second = b;
  if (first->to != second->to)
    return first->to < second->to ? -1 : 1;
  return (first->cost > second->cost) - (first->cost < second->cost);
}

/* Keeps the least cost of each pair. Returns how many other costs that dropped. */
static guint store_row(EchCostTable *table, guint site, EchRole role, GArray *row) {
  EchCost *costs = (EchCost *)row->data;
  guint n_sorted = 1;
  while (n_sorted < row->len && costs[n_sorted - 1].to < costs[n_sorted].to)
    n_sorted++;
  if (n_sorted < row->len)
    g_array_sort(row, compare_costs);
  guint count = 0, n_conflicts = 0;
  for (guint i = 0; i < row->len; i++)
    if (count == 0 || costs[i].to != costs[count - 1].to)
      costs[count++] = costs[i];
    else
      n_conflicts += costs[i].cost != costs[count - 1].cost;
  ech_cost_table_set_row(table, site, role, costs, count);
  return n_conflicts;
}

static guint level_of(const MatrixReading *reading, int site) {
  const EchPlaces *sites = ech_problem_get_places(reading->problem, ECH_ROLE_SITES);
  guint level = ech_places_get(sites, site)->level;
  return level ? level : ech_problem_get_supply(reading->problem)->n_levels;
}

static void add_cost(GArray **rows, int site, EchRole role, int target, double cost) {
  GArray **row = &rows[2 * site + role];
  if (!*row)
    *row = g_array_new(FALSE, FALSE, sizeof(EchCost));
  g_array_append_vals(*row, &(EchCost){target, cost}, 1);
}

/* Returns whether the entry was of use. */
static gboolean file_entry(const MatrixReading *reading, const MatrixEntry *entry, GArray **rows) {
  int end = reading->site_end;
  int site = reading->matches[end][ECH_ROLE_SITES].places[entry->ends[end]];
  int point = reading->matches[!end][ECH_ROLE_DEMAND].places[entry->ends[!end]];
  int other = reading->matches[!end][ECH_ROLE_SITES].places[entry->ends[!end]];
  if (site < 0)
    return FALSE;
  if (point >= 0)
    add_cost(rows, site, ECH_ROLE_DEMAND, point, entry->cost);
  /* An id in both tables is also taken for a site where that site is supplied by this one. */
  if (other >= 0 && (point < 0 || level_of(reading, other) == level_of(reading, site) + 1))
    add_cost(rows, site, ECH_ROLE_SITES, other, entry->cost);
  return point >= 0;
}

/* Returns the number of costs between a site and a demand point. */
static gsize fill_table(const MatrixReading *reading, EchCostTable *table) {
  guint n_rows = 2 * ech_places_get_count(ech_cost_table_get_places(table, ECH_ROLE_SITES));
  g_autofree GArray **rows = g_new0(GArray *, n_rows);
  const GArray *entries = reading->entries->entries;
  gsize n_used = 0;
  for (guint i = 0; i < entries->len; i++)
    n_used += file_entry(reading, &g_array_index(entries, MatrixEntry, i), rows);

  guint n_conflicts = 0;
  for (guint i = 0; i < n_rows; i++) {
    g_autoptr(GArray) row = rows[i];
    n_conflicts += row ? store_row(table, i / 2, i % 2, row) : 0;
  }
  if (n_conflicts > 0)
    g_ptr_array_add(reading->entries->notes,
                    g_strdup_printf(g_dngettext(GETTEXT_PACKAGE,
                                                "%u pair comes again with another cost; the lower "
                                                "was used.",
                                                "%u pairs come again with another cost; the lowest "
                                                "was used.",
                                                n_conflicts),
                                    n_conflicts));
  return n_used;
}

static EchFirstNames find_unknown_keys(const MatrixReading *reading) {
  EchFirstNames unknown = {0};
  g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
  for (int end = 0; end < 2; end++) {
    const GPtrArray *keys = reading->entries->keys[end];
    const MatrixMatch *matches = reading->matches[end];
    for (guint i = 0; i < keys->len; i++)
      if (matches[ECH_ROLE_DEMAND].places[i] < 0 && matches[ECH_ROLE_SITES].places[i] < 0 &&
          g_hash_table_add(seen, keys->pdata[i]))
        ech_first_names_add(&unknown, keys->pdata[i]);
  }
  return unknown;
}

static EchFirstNames find_places_without_costs(const EchCostTable *table, EchRole role) {
  const EchPlaces *places = ech_cost_table_get_places(table, role);
  guint n_sites = ech_places_get_count(ech_cost_table_get_places(table, ECH_ROLE_SITES));
  g_autofree guint8 *has_cost = g_new0(guint8, ech_places_get_count(places));
  for (guint row = 0; row < 2 * n_sites; row++) {
    guint count;
    const EchCost *costs = ech_cost_table_get_row(table, row / 2, row % 2, &count);
    if (role == ECH_ROLE_SITES)
      has_cost[row / 2] |= count > 0;
    else if (row % 2 == ECH_ROLE_DEMAND)
      for (guint i = 0; i < count; i++)
        has_cost[costs[i].to] = TRUE;
  }
  EchFirstNames missing = {0};
  for (guint i = 0; i < ech_places_get_count(places); i++)
    if (!has_cost[i])
      ech_first_names_add(&missing, ech_places_get(places, i)->id);
  return missing;
}

/* The sentence takes a count and a list. */
static void note_names(GPtrArray *notes, const EchFirstNames *names, const char *sentence) {
  g_autofree char *list = ech_first_names_to_text(names);
  if (names->count > 0)
    g_ptr_array_add(notes, g_strdup_printf(sentence, names->count, list));
}

static void note_gaps(const MatrixReading *reading, const EchCostTable *table) {
  EchFirstNames names = find_unknown_keys(reading);
  note_names(reading->entries->notes, &names,
             g_dngettext(GETTEXT_PACKAGE, "%u id in the cost table matches no place: %s.",
                         "%u ids in the cost table match no place: %s.", names.count));
  names = find_places_without_costs(table, ECH_ROLE_DEMAND);
  note_names(reading->entries->notes, &names,
             g_dngettext(GETTEXT_PACKAGE, "%u demand point has no cost, so is out of reach: %s.",
                         "%u demand points have no cost, so are out of reach: %s.", names.count));
  names = find_places_without_costs(table, ECH_ROLE_SITES);
  note_names(reading->entries->notes, &names,
             g_dngettext(GETTEXT_PACKAGE, "%u site has no cost, so reaches nobody: %s.",
                         "%u sites have no cost, so reach nobody: %s.", names.count));
}

static void fail_to_match(const MatrixReading *reading, const MatrixJob *job, GError **error) {
  EchFirstNames unknown = find_unknown_keys(reading);
  g_autofree char *list = ech_first_names_to_text(&unknown);
  if (unknown.count > 0)
    ech_matrix_fail(job, 0, error,
                    _("No row joins a site to a demand point. These ids match no place: %s."),
                    list);
  else
    ech_matrix_fail(job, 0, error, _("No row gives a cost between a site and a demand point."));
}

EchCostTable *ech_matrix_assemble(const MatrixReading *reading, const MatrixJob *job, EchUnit unit,
                                  GError **error) {
  g_autofree char *absolute = g_canonicalize_filename(job->path, NULL);
  EchCostOrigin origin = {ECH_COSTS_MATRIX, absolute, unit, .limit = INFINITY};
  g_autoptr(EchCostTable) table = ech_cost_table_new(&origin);
  for (EchRole role = 0; role < 2; role++)
    ech_cost_table_set_places(table, role, ech_problem_get_places(reading->problem, role));
  if (fill_table(reading, table) == 0) {
    fail_to_match(reading, job, error);
    return NULL;
  }
  note_gaps(reading, table);
  return g_steal_pointer(&table);
}
