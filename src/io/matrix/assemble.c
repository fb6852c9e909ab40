/* Matches a table's entries to a problem's places, and says what did not match. */
#include "io/matrix/matrix.h"
#include "wording/first-names.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* One end's keys as places of one role. */
typedef struct {
  int *places; /* by key; -1 for none */
  guint n_found;
} Match;

typedef struct {
  const MatrixEntries *entries;
  const EchProblem *problem;
  Match matches[2][2]; /* by end and role */
  int site_end;
  GPtrArray *notes;
} Assembly;

/* A column calls all places of a role in one way: the one that finds the most. */
static Match match_keys(const MatrixEntries *entries, const MatrixDirectory *directory, int end,
                        EchRole role) {
  static const MatrixKey order[] = {MATRIX_KEY_INDEX, MATRIX_KEY_ID, MATRIX_KEY_NAME};
  const GPtrArray *keys = entries->keys[end];
  Match best = {0};
  for (gsize way = !entries->by_index; way < G_N_ELEMENTS(order); way++) {
    Match match = {g_new(int, keys->len + 1)};
    for (guint i = 0; i < keys->len; i++) {
      match.places[i] = ech_matrix_directory_find(directory, role, order[way], keys->pdata[i]);
      match.n_found += match.places[i] >= 0;
    }
    gboolean better = !best.places || match.n_found > best.n_found;
    g_free(better ? best.places : match.places);
    best = better ? match : best;
  }
  return best;
}

static guint count_matches(const Assembly *assembly, int site_end) {
  return assembly->matches[site_end][ECH_ROLE_SITES].n_found +
         assembly->matches[!site_end][ECH_ROLE_DEMAND].n_found;
}

static int compare_costs(gconstpointer a, gconstpointer b) {
  const EchCost *first = a, *second = b;
  if (first->to != second->to)
    return first->to < second->to ? -1 : 1;
  return (first->cost > second->cost) - (first->cost < second->cost);
}

/* Keeps the least cost of each pair. Returns how many other costs that dropped. */
static guint store_row(EchCostTable *table, guint site, EchRole role, GArray *row) {
  g_array_sort(row, compare_costs);
  EchCost *costs = (EchCost *)row->data;
  guint count = 0, n_conflicts = 0;
  for (guint i = 0; i < row->len; i++)
    if (count == 0 || costs[i].to != costs[count - 1].to)
      costs[count++] = costs[i];
    else
      n_conflicts += costs[i].cost != costs[count - 1].cost;
  ech_cost_table_set_row(table, site, role, costs, count);
  return n_conflicts;
}

static guint level_of(const Assembly *assembly, int site) {
  const EchPlaces *sites = ech_problem_get_places(assembly->problem, ECH_ROLE_SITES);
  guint level = ech_places_get(sites, site)->level;
  return level ? level : ech_problem_get_supply(assembly->problem)->n_levels;
}

static void add_cost(GArray **rows, int site, EchRole role, int target, double cost) {
  GArray **row = &rows[2 * site + role];
  if (!*row)
    *row = g_array_new(FALSE, FALSE, sizeof(EchCost));
  g_array_append_vals(*row, &(EchCost){target, cost}, 1);
}

/* Returns whether the entry was of use. */
static gboolean file_entry(const Assembly *assembly, const MatrixEntry *entry, GArray **rows) {
  int end = assembly->site_end;
  int site = assembly->matches[end][ECH_ROLE_SITES].places[entry->ends[end]];
  int point = assembly->matches[!end][ECH_ROLE_DEMAND].places[entry->ends[!end]];
  int other = assembly->matches[!end][ECH_ROLE_SITES].places[entry->ends[!end]];
  if (site < 0)
    return FALSE;
  if (point >= 0)
    add_cost(rows, site, ECH_ROLE_DEMAND, point, entry->cost);
  /* An id in both tables is also taken for a site where that site is supplied by this one. */
  if (other >= 0 && (point < 0 || level_of(assembly, other) == level_of(assembly, site) + 1))
    add_cost(rows, site, ECH_ROLE_SITES, other, entry->cost);
  return point >= 0;
}

/* Returns the number of costs between a site and a demand point. */
static gsize fill_table(const Assembly *assembly, EchCostTable *table) {
  guint n_rows = 2 * ech_places_get_count(ech_cost_table_get_places(table, ECH_ROLE_SITES));
  g_autofree GArray **rows = g_new0(GArray *, n_rows);
  const GArray *entries = assembly->entries->entries;
  gsize n_used = 0;
  for (guint i = 0; i < entries->len; i++)
    n_used += file_entry(assembly, &g_array_index(entries, MatrixEntry, i), rows);

  guint n_conflicts = 0;
  for (guint i = 0; i < n_rows; i++) {
    g_autoptr(GArray) row = rows[i];
    n_conflicts += row ? store_row(table, i / 2, i % 2, row) : 0;
  }
  if (n_conflicts > 0)
    g_ptr_array_add(assembly->notes,
                    g_strdup_printf(g_dngettext(GETTEXT_PACKAGE,
                                                "%u pair comes again with another cost; the lower "
                                                "was used.",
                                                "%u pairs come again with another cost; the lowest "
                                                "was used.",
                                                n_conflicts),
                                    n_conflicts));
  return n_used;
}

static EchFirstNames find_unknown_keys(const Assembly *assembly) {
  EchFirstNames unknown = {0};
  g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
  for (int end = 0; end < 2; end++) {
    const GPtrArray *keys = assembly->entries->keys[end];
    const Match *matches = assembly->matches[end];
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

static void note_gaps(const Assembly *assembly, const EchCostTable *table) {
  EchFirstNames names = find_unknown_keys(assembly);
  note_names(assembly->notes, &names,
             g_dngettext(GETTEXT_PACKAGE, "%u id in the cost table matches no place: %s.",
                         "%u ids in the cost table match no place: %s.", names.count));
  names = find_places_without_costs(table, ECH_ROLE_DEMAND);
  note_names(assembly->notes, &names,
             g_dngettext(GETTEXT_PACKAGE, "%u demand point has no cost, so is out of reach: %s.",
                         "%u demand points have no cost, so are out of reach: %s.", names.count));
  names = find_places_without_costs(table, ECH_ROLE_SITES);
  note_names(assembly->notes, &names,
             g_dngettext(GETTEXT_PACKAGE, "%u site has no cost, so reaches nobody: %s.",
                         "%u sites have no cost, so reach nobody: %s.", names.count));
}

static void fail_to_match(const Assembly *assembly, const char *path, GError **error) {
  g_autofree char *name = g_filename_display_name(path);
  EchFirstNames unknown = find_unknown_keys(assembly);
  g_autofree char *list = ech_first_names_to_text(&unknown);
  if (unknown.count > 0)
    g_set_error(error, ECH_ERROR, ECH_ERROR_INPUT,
                _("%s: No row joins a site to a demand point. These ids match no place: %s."), name,
                list);
  else
    g_set_error(error, ECH_ERROR, ECH_ERROR_INPUT,
                _("%s: No row gives a cost between a site and a demand point."), name);
}

EchCostTable *ech_matrix_assemble(const MatrixEntries *entries, const char *path,
                                  const EchProblem *problem, const MatrixDirectory *directory,
                                  GPtrArray *notes, GError **error) {
  Assembly assembly = {entries, problem, .notes = notes};
  for (int i = 0; i < 4; i++)
    assembly.matches[i / 2][i % 2] = match_keys(entries, directory, i / 2, i % 2);
  assembly.site_end = count_matches(&assembly, MATRIX_TO) > count_matches(&assembly, MATRIX_FROM);

  g_autofree char *absolute = g_canonicalize_filename(path, NULL);
  EchCostOrigin origin = {ECH_COSTS_MATRIX, absolute, entries->unit, .limit = INFINITY};
  EchCostTable *table = ech_cost_table_new(&origin);
  for (EchRole role = 0; role < 2; role++)
    ech_cost_table_set_places(table, role, ech_problem_get_places(problem, role));
  if (fill_table(&assembly, table) > 0) {
    note_gaps(&assembly, table);
  } else {
    fail_to_match(&assembly, path, error);
    g_clear_pointer(&table, ech_cost_table_unref);
  }
  for (int i = 0; i < 4; i++)
    g_free(assembly.matches[i / 2][i % 2].places);
  return table;
}
