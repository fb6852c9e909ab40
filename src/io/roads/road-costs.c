/* Makes a problem's cost table from roads, keeping all that an earlier table still has right. */
#include "io/roads/far.h"
#include "io/roads/overland.h"
#include "io/roads/sweep.h"
#include "io/terrain/sweep.h"
#include "model/kinds/kinds.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* 1.6 GB */
#define MAX_COSTS 100000000
#define N_ROLES 2

double ech_roads_needed_limit(const EchProblem *problem) {
  return ech_problem_get_longest_trip(problem);
}

/* Whether a site needs its costs to other sites. */
static gboolean feeds_sites(const EchProblem *problem, const EchPlace *site) {
  return ech_problem_has_chains(problem) && site->level >= 1 &&
         site->level < ech_problem_get_n_levels(problem);
}

/* A site reaches itself, so its row of sites is empty only if it was never searched. */
static gboolean has_site_row(const EchCostTable *table, guint site) {
  guint count;
  ech_cost_table_get_row(table, site, ECH_ROLE_SITES, &count);
  return count > 0;
}

/* A place's index in the table if its costs there still hold, or -1. */
static int find_known(const EchCostTable *table, const EchProblem *problem, EchRole role,
                      guint index) {
  const EchPlace *place = ech_places_get(ech_problem_get_places(problem, role), index);
  const EchPlaces *known = ech_cost_table_get_places(table, role);
  int found = ech_places_match(ech_problem_get_places(problem, role), index, known);
  if (found < 0 || !ech_same_point(ech_places_get(known, found)->at, place->at))
    return -1;
  if (role == ECH_ROLE_SITES && feeds_sites(problem, place) && !has_site_row(table, found))
    return -1;
  return found;
}

gboolean ech_road_costs_are_current(const EchProblem *problem, GError **error) {
  const EchCostTable *table = ech_problem_get_costs(problem);
  if (!table || !ech_costs_are_searched(ech_cost_table_get_origin(table)) ||
      !ech_problem_has_places(problem))
    return TRUE;
  if (ech_roads_needed_limit(problem) > ech_cost_table_get_origin(table)->limit) {
    g_set_error_literal(error, ECH_ERROR, ECH_ERROR_INPUT,
                        ech_cost_table_get_land(table)
                            ? _("The saved travel times do not reach as far as the rules need.")
                            : _("The saved road costs do not reach as far as the rules need."));
    return FALSE;
  }
  for (EchRole role = 0; role < N_ROLES; role++) {
    const EchPlaces *places = ech_problem_get_places(problem, role);
    if (role == ECH_ROLE_DEMAND && places == ech_cost_table_get_places(table, role))
      continue;
    for (guint i = 0; i < ech_places_get_count(places); i++)
      if (find_known(table, problem, role, i) < 0) {
        g_set_error(error, ECH_ERROR, ECH_ERROR_INPUT,
                    ech_cost_table_get_land(table)
                        ? _("“%s” has changed since its travel times were found.")
                        : _("“%s” has changed since its road costs were found."),
                    ech_place_get_label(ech_places_get(places, i)));
        return FALSE;
      }
  }
  return TRUE;
}

/* Some of the problem's places: its demand first, then its sites. */
typedef struct {
  GArray *points, *indices;
  guint n_demand;
} PlaceList;

typedef struct {
  const EchRoads *roads;
  const EchProblem *problem;
  const EchMonitor *monitor;
  EchPool *pool;
  EchCostOrigin origin;
  const EchCostTable *old; /* NULL when all is searched */
  EchCostTable *table;
  int *known[N_ROLES]; /* by the problem's index: the old table's, or -1 */
  GArray **gains;      /* by kept site and role: its costs to the fresh places */
  PlaceList from, to;  /* of the sweep that is running */
  gsize n_costs;
  guint n_searches, n_done;
} Update;

static guint count_places(const Update *update, EchRole role) {
  return ech_places_get_count(ech_problem_get_places(update->problem, role));
}

static const EchPlace *get_place(const Update *update, EchRole role, guint index) {
  return ech_places_get(ech_problem_get_places(update->problem, role), index);
}

typedef enum { NONE = 0, FRESH = 1, KEPT = 2, ALL = FRESH | KEPT } Which;

static void list_places(PlaceList *list, const Update *update, Which demand, Which sites) {
  g_array_set_size(list->points, 0);
  g_array_set_size(list->indices, 0);
  for (EchRole role = 0; role < N_ROLES; role++) {
    list->n_demand = list->points->len;
    Which wanted = role == ECH_ROLE_DEMAND ? demand : sites;
    for (guint i = 0; i < count_places(update, role); i++)
      if (wanted & (update->old && update->known[role][i] >= 0 ? KEPT : FRESH)) {
        g_array_append_vals(list->points, &get_place(update, role, i)->at, 1);
        g_array_append_val(list->indices, i);
      }
  }
}

static guint index_at(const PlaceList *list, guint position) {
  return g_array_index(list->indices, guint, position);
}

/* Sites are targets only where some site needs its costs to them. */
static Which if_sites_are_fed(const Update *update, Which which) {
  for (guint i = 0; i < count_places(update, ECH_ROLE_SITES); i++)
    if (feeds_sites(update->problem, get_place(update, ECH_ROLE_SITES, i)))
      return which;
  return NONE;
}

static gboolean rows_equal(const EchCost *a, const EchCost *b, guint count) {
  for (guint i = 0; i < count; i++)
    if (a[i].to != b[i].to || a[i].cost != b[i].cost)
      return FALSE;
  return TRUE;
}

/* An unchanged row stays shared with the old table, and so with the undo history. */
static void store_row(Update *update, guint site, EchRole role, const EchCost *costs, guint count) {
  const EchCost itself = {site, 0};
  if (role == ECH_ROLE_SITES &&
      !feeds_sites(update->problem, get_place(update, ECH_ROLE_SITES, site))) {
    count = 0;
  } else if (role == ECH_ROLE_SITES && count == 0) {
    /* A site off the land reaches nothing, but its row must show that it was searched. */
    costs = &itself;
    count = 1;
  }
  guint old_count;
  const EchCost *old = ech_cost_table_get_row(update->table, site, role, &old_count);
  if (count != old_count || !rows_equal(old, costs, count))
    ech_cost_table_set_row(update->table, site, role, costs, count);
  update->n_costs += count;
}

static gboolean count_search(Update *update, GError **error) {
  if (update->n_costs > MAX_COSTS) {
    g_set_error_literal(error, ECH_ERROR, ECH_ERROR_TOO_LARGE,
                        _("More than 100 million pairs of places are in reach. Use fewer "
                          "sites or a smaller radius."));
    return FALSE;
  }
  return ech_monitor_step(update->monitor, (double)++update->n_done / update->n_searches, error);
}

static gboolean receive_site_row(guint source, const EchCost *costs, guint count, gpointer data,
                                 GError **error) {
  Update *update = data;
  guint site = index_at(&update->from, source), split = 0;
  while (split < count && costs[split].to < update->to.n_demand)
    split++;
  store_row(update, site, ECH_ROLE_DEMAND, costs, split);
  g_autofree EchCost *to_sites = g_memdup2(costs + split, (count - split) * sizeof *costs);
  for (guint i = 0; i < count - split; i++)
    to_sites[i].to -= update->to.n_demand;
  store_row(update, site, ECH_ROLE_SITES, to_sites, count - split);
  return count_search(update, error);
}

static gboolean receive_target_column(guint source, const EchCost *costs, guint count,
                                      gpointer data, GError **error) {
  Update *update = data;
  EchRole role = source < update->from.n_demand ? ECH_ROLE_DEMAND : ECH_ROLE_SITES;
  for (guint i = 0; i < count; i++) {
    GArray **gains = &update->gains[N_ROLES * index_at(&update->to, costs[i].to) + role];
    if (!*gains)
      *gains = g_array_new(FALSE, FALSE, sizeof(EchCost));
    EchCost gain = {index_at(&update->from, source), costs[i].cost};
    g_array_append_val(*gains, gain);
  }
  return count_search(update, error);
}

static EchTerrainPlaces as_terrain_places(const PlaceList *list) {
  return (EchTerrainPlaces){(EchPoint *)list->points->data, list->points->len, list->n_demand};
}

static gboolean sweep_land(Update *update, gboolean from_targets, GError **error) {
  EchTerrainSweep work = {update->roads->terrain,
                          (update->origin.direction == ECH_TRAVEL_TO_SITE) != from_targets,
                          update->origin.limit,
                          as_terrain_places(&update->from),
                          as_terrain_places(&update->to),
                          update->monitor ? update->monitor->cancellable : NULL,
                          from_targets ? receive_target_column : receive_site_row,
                          update};
  return ech_terrain_sweep_run(&work, update->pool, error);
}

static gboolean sweep(Update *update, gboolean from_targets, GError **error) {
  if (update->from.points->len == 0)
    return TRUE;
  if (update->roads->terrain)
    return sweep_land(update, from_targets, error);
  g_autoptr(RoadGraph) graph = ech_roads_dup_graph(update->roads, &update->origin, from_targets);
  RoadSweep work = {graph,
                    update->origin.limit,
                    (EchPoint *)update->from.points->data,
                    (EchPoint *)update->to.points->data,
                    update->from.points->len,
                    update->to.points->len,
                    from_targets ? receive_target_column : receive_site_row,
                    update};
  return ech_road_sweep_run(&work, update->pool, error);
}

/* Each kept site's row is its old one, less what moved or went, with the gains. */
static void merge_kept_rows(Update *update, EchRole role) {
  guint n_old = ech_places_get_count(ech_cost_table_get_places(update->old, role));
  g_autofree guint *successor = g_new0(guint, n_old); /* from 1 */
  for (guint i = 0; i < count_places(update, role); i++)
    if (update->known[role][i] >= 0)
      successor[update->known[role][i]] = i + 1;

  g_autofree EchCost *row = g_new(EchCost, count_places(update, role));
  for (guint site = 0; site < count_places(update, ECH_ROLE_SITES); site++) {
    if (update->known[ECH_ROLE_SITES][site] < 0)
      continue;
    guint n_costs, count = 0;
    const EchCost *costs =
        ech_cost_table_get_row(update->old, update->known[ECH_ROLE_SITES][site], role, &n_costs);
    for (guint i = 0; i < n_costs; i++)
      if (successor[costs[i].to])
        row[count++] = (EchCost){successor[costs[i].to] - 1, costs[i].cost};
    const GArray *gains = update->gains[N_ROLES * site + role];
    for (guint i = 0; gains && i < gains->len; i++)
      row[count++] = g_array_index(gains, EchCost, i);
    store_row(update, site, role, row, count);
  }
}

static gboolean made_alike(const EchCostOrigin *old, const EchCostOrigin *wanted) {
  return old->source == wanted->source && g_strcmp0(old->path, wanted->path) == 0 &&
         old->unit == wanted->unit && old->direction == wanted->direction &&
         ech_road_speeds_equal(old->speeds, wanted->speeds) && old->limit >= wanted->limit;
}

/* Keeps the problem's table if that saves searches, and counts those that remain. */
static void plan_searches(Update *update) {
  const EchCostTable *old = ech_problem_get_costs(update->problem);
  update->n_searches = count_places(update, ECH_ROLE_SITES);
  if (!old || !made_alike(ech_cost_table_get_origin(old), &update->origin) ||
      !ech_land_equal(ech_cost_table_get_land(old), ech_roads_get_land(update->roads)) ||
      !ech_traveller_equal(ech_cost_table_get_traveller(old), &update->roads->traveller))
    return;
  guint n_fresh[N_ROLES] = {0};
  for (EchRole role = 0; role < N_ROLES; role++) {
    update->known[role] = g_new(int, count_places(update, role));
    for (guint i = 0; i < count_places(update, role); i++) {
      update->known[role][i] = find_known(old, update->problem, role, i);
      n_fresh[role] += update->known[role][i] < 0;
    }
  }
  guint n_searches = n_fresh[ECH_ROLE_DEMAND] + n_fresh[ECH_ROLE_SITES] +
                     (if_sites_are_fed(update, FRESH) ? n_fresh[ECH_ROLE_SITES] : 0);
  if (n_searches >= update->n_searches)
    return;
  update->old = old;
  update->origin.limit = ech_cost_table_get_origin(old)->limit;
  update->n_searches = n_searches;
}

static EchCostTable *start_table(const Update *update) {
  gboolean keeps_rows = update->old != NULL;
  for (EchRole role = 0; role < N_ROLES && keeps_rows; role++)
    keeps_rows = count_places(update, role) >=
                 ech_places_get_count(ech_cost_table_get_places(update->old, role));
  EchCostTable *table =
      keeps_rows ? ech_cost_table_copy(update->old) : ech_cost_table_new(&update->origin);
  ech_cost_table_set_traveller(table, &update->roads->traveller);
  ech_cost_table_set_land(table, ech_roads_get_land(update->roads));
  for (EchRole role = 0; role < N_ROLES; role++)
    ech_cost_table_set_places(table, role, ech_problem_get_places(update->problem, role));
  return table;
}

static gboolean fill_table(Update *update, GError **error) {
  list_places(&update->from, update, NONE, FRESH);
  list_places(&update->to, update, ALL, if_sites_are_fed(update, ALL));
  if (!sweep(update, FALSE, error))
    return FALSE;
  if (!update->old)
    return TRUE;

  /* One search against the traffic gives a fresh place's cost from every kept site. */
  list_places(&update->from, update, FRESH, if_sites_are_fed(update, FRESH));
  list_places(&update->to, update, NONE, KEPT);
  if (!sweep(update, TRUE, error))
    return FALSE;
  for (EchRole role = 0; role < N_ROLES; role++)
    merge_kept_rows(update, role);
  return TRUE;
}

EchCostTable *ech_roads_compute_costs(const EchRoads *roads, const EchProblem *problem,
                                      const EchCostOrigin *origin, guint n_threads,
                                      const EchMonitor *monitor, GError **error) {
  if (!ech_roads_check_area(roads, problem, error))
    return NULL;
  g_autoptr(EchPool) pool = ech_pool_new(n_threads);
  g_autoptr(GArray) sources = g_array_new(FALSE, FALSE, sizeof(EchPoint));
  g_autoptr(GArray) targets = g_array_new(FALSE, FALSE, sizeof(EchPoint));
  g_autoptr(GArray) source_indices = g_array_new(FALSE, FALSE, sizeof(guint));
  g_autoptr(GArray) target_indices = g_array_new(FALSE, FALSE, sizeof(guint));
  Update update = {roads,
                   problem,
                   monitor,
                   pool,
                   *origin,
                   .from = {sources, source_indices},
                   .to = {targets, target_indices}};
  update.origin.source = roads->terrain ? ECH_COSTS_LAND : ECH_COSTS_ROADS;
  update.origin.path = roads->path;
  update.origin.limit = MAX(origin->limit, ech_roads_needed_limit(problem));
  plan_searches(&update);

  g_autoptr(EchCostTable) table = update.table = start_table(&update);
  guint n_rows = N_ROLES * count_places(&update, ECH_ROLE_SITES);
  update.gains = g_new0(GArray *, n_rows);
  gboolean done = fill_table(&update, error);

  for (guint row = 0; row < n_rows; row++)
    g_clear_pointer(&update.gains[row], g_array_unref);
  g_free(update.gains);
  for (EchRole role = 0; role < N_ROLES; role++)
    g_free(update.known[role]);
  return done ? g_steal_pointer(&table) : NULL;
}
