#include "solver/supply/regions/territory.h"

#include "solver/supply/network/sort.h"

#define CLIENTS_PER_TASK 4096

/* What gives a place its key. */
typedef struct {
  const EchPlaces *places;
  const EchPlaces *columns; /* the table's, if there is one */
  EchBox box;
} Keys;

static Keys get_keys(const EchProblem *problem, EchRole role) {
  const EchCostTable *table = ech_problem_get_costs(problem);
  Keys keys = {ech_problem_get_places(problem, role),
               table ? ech_cost_table_get_places(table, role) : NULL};
  if (!table)
    ech_places_bounds(keys.places, &keys.box);
  return keys;
}

static guint64 find_key(const Keys *keys, guint place) {
  if (!keys->columns)
    return ech_curve_key(ech_places_get(keys->places, place)->at, &keys->box);
  int column = ech_places_match(keys->places, place, keys->columns);
  return column < 0 ? ech_places_get_count(keys->columns) : (guint)column;
}

typedef struct {
  EchTerritory *territory;
  const EchCost *order; /* places, and their keys */
} Gathering;

static void gather_clients(guint task, guint thread, gpointer data) {
  const Gathering *gathering = data;
  const EchNetwork *network = gathering->territory->network;
  const EchPlaces *demand = ech_problem_get_places(network->problem, ECH_ROLE_DEMAND);
  EchSpan span = ech_get_span(task, network->n_clients, CLIENTS_PER_TASK);
  for (guint j = span.first; j < span.end; j++) {
    EchCost client = gathering->order[j];
    gathering->territory->clients[j] =
        (EchLoad){*ech_places_get_vector(demand, client.to),
                  ech_supply_weigh_client(network->problem, client.to), (guint64)client.cost};
  }
}

static void add_clients(EchTerritory *territory) {
  const EchNetwork *network = territory->network;
  Keys keys = get_keys(network->problem, ECH_ROLE_DEMAND);
  g_autofree EchCost *order = g_new(EchCost, network->n_clients);
  for (guint place = 0, j = 0; j < network->n_clients; place++)
    if (ech_supply_weigh_client(network->problem, place) > 0)
      order[j++] = (EchCost){place, (double)find_key(&keys, place)};
  if (territory->by_line)
    ech_sort_costs(order, network->n_clients, territory->service);
  ech_pool_run(territory->pool, ech_count_spans(network->n_clients, CLIENTS_PER_TASK),
               gather_clients, &(Gathering){territory, order});

  double side = MAX(keys.box.east - keys.box.west, keys.box.north - keys.box.south);
  const double km_a_degree = 100; /* between that of latitude and that of longitude */
  territory->step = side / ECH_CURVE_STEPS *
                    (ech_places_get_space(keys.places) == ECH_SPACE_GLOBE ? km_a_degree : 1);
}

static void widen(EchVector corners[2], const EchLoad *loads, guint count) {
  for (const EchLoad *load = loads; load < loads + count; load++)
    for (guint axis = 0; axis < 3; axis++) {
      corners[0].axis[axis] = MIN(corners[0].axis[axis], load->at.axis[axis]);
      corners[1].axis[axis] = MAX(corners[1].axis[axis], load->at.axis[axis]);
    }
}

double ech_territory_measure_extent(const EchTerritory *territory) {
  EchVector corners[2] = {territory->posts[0].at, territory->posts[0].at};
  widen(corners, territory->clients, territory->network->n_clients);
  widen(corners, territory->posts, territory->network->n_sites);
  return sqrt(ech_chord_squared(&corners[0], &corners[1]));
}

EchTerritory *ech_territory_new(const EchNetwork *network, EchPool *pool) {
  gboolean by_line = !ech_problem_get_costs(network->problem);
  EchTerritory *territory = g_new(EchTerritory, 1);
  *territory = (EchTerritory){
      .network = network,
      .geography = by_line ? ech_lines_geography() : ech_table_geography(),
      .pool = pool,
      .by_line = by_line,
      .clients = g_new(EchLoad, network->n_clients),
      .posts = g_new(EchLoad, network->n_sites),
      .no_feeds = g_new0(double, network->n_sites),
      .open = g_new(guint8, network->n_sites),
      .suppliers = g_new(guint, network->n_sites),
      .feeds = g_new0(double, network->n_sites),
      .service = g_new(EchCost, network->n_clients),
      .cost = INFINITY,
  };
  add_clients(territory);
  Keys keys = get_keys(network->problem, ECH_ROLE_SITES);
  for (guint site = 0; site < network->n_sites; site++) {
    guint place = network->sites[site].place;
    territory->posts[site] =
        (EchLoad){*ech_places_get_vector(keys.places, place), 0, find_key(&keys, place)};
    territory->open[site] = (guint8)network->sites[site].kept;
    territory->suppliers[site] = ECH_NO_SUPPLIER;
  }
  return territory;
}

void ech_territory_free(EchTerritory *territory) {
  g_free(territory->clients);
  g_free(territory->posts);
  g_free(territory->no_feeds);
  g_free(territory->open);
  g_free(territory->suppliers);
  g_free(territory->feeds);
  g_free(territory->service);
  g_free(territory);
}

EchStage ech_territory_get_stage(const EchTerritory *territory, guint level) {
  const EchNetwork *network = territory->network;
  return (EchStage){
      .network = network,
      .geography = territory->geography,
      .pool = territory->pool,
      .level = &network->levels[level],
      .posts = territory->posts,
      .feeds = territory->feeds,
      .rate = ech_problem_get_supply(network->problem)->rates[level],
      .role = ECH_ROLE_DEMAND,
      .loads = territory->clients,
      .n_loads = network->n_clients,
  };
}

EchLoad *ech_territory_hold_flows(const EchTerritory *territory, EchStage *stage) {
  const EchSupplyLevel *below = stage->level + 1;
  g_autofree EchCost *order = g_new(EchCost, 2 * (gsize)below->size);
  guint count = 0;
  for (guint site = below->first; site < below->first + below->size; site++)
    if (territory->posts[site].weight > 0)
      order[count++] = (EchCost){site, (double)territory->posts[site].key};
  ech_sort_costs(order, count, order + count);
  EchLoad *loads = g_new(EchLoad, count);
  for (guint j = 0; j < count; j++)
    loads[j] = territory->posts[order[j].to];
  stage->role = ECH_ROLE_SITES;
  stage->loads = loads;
  stage->n_loads = count;
  return loads;
}

void ech_territory_feed(EchTerritory *territory, guint level) {
  if (level == 0)
    return;
  const EchSupplyLevel *fed = &territory->network->levels[level];
  EchStage stage = ech_territory_get_stage(territory, level - 1);
  stage.role = ECH_ROLE_SITES;
  stage.loads = territory->posts + fed->first;
  stage.n_loads = fed->size;
  g_autoptr(GArray) sites = ech_stage_list_open(&stage, territory->open);
  g_autofree EchCost *service = g_new(EchCost, fed->size);
  territory->geography->serve(&stage, sites, NULL, service);
  for (guint i = 0; i < fed->size; i++) {
    territory->suppliers[fed->first + i] = service[i].to;
    territory->feeds[fed->first + i] = service[i].cost;
  }
}

static void find_flows(EchTerritory *territory) {
  const EchNetwork *network = territory->network;
  EchLoad *posts = territory->posts;
  for (guint site = 0; site < network->n_sites; site++)
    posts[site].weight = 0;
  for (guint j = 0; j < network->n_clients; j++)
    if (territory->service[j].to != ECH_NO_SUPPLIER)
      posts[territory->service[j].to].weight += territory->clients[j].weight;
  for (guint site = network->n_sites; site-- > 0;)
    if (territory->suppliers[site] != ECH_NO_SUPPLIER)
      posts[territory->suppliers[site]].weight += posts[site].weight;
}

void ech_territory_route(EchTerritory *territory) {
  const EchNetwork *network = territory->network;
  for (guint level = 1; level < network->n_levels; level++)
    ech_territory_feed(territory, level);
  EchStage stage = ech_territory_get_stage(territory, network->n_levels - 1);
  g_autoptr(GArray) depots = ech_stage_list_open(&stage, territory->open);
  territory->geography->serve(&stage, depots, NULL, territory->service);
  find_flows(territory);
  double cost = ech_stage_sum(&stage, territory->service);
  for (guint site = 0; site < network->n_sites; site++)
    cost += territory->open[site] * network->sites[site].fixed;
  territory->cost = ech_supply_drop_tiny(cost);
}

EchPlan *ech_territory_to_plan(const EchTerritory *territory) {
  g_autofree guint8 *used = g_new(guint8, territory->network->n_sites);
  for (guint site = 0; site < territory->network->n_sites; site++)
    used[site] = territory->posts[site].weight > 0;
  return ech_network_to_plan_using(territory->network, territory->open, used);
}
