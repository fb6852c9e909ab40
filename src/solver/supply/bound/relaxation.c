#include "solver/supply/bound/relaxation.h"

#include "solver/supply/bound/kernels.h"
#include "solver/supply/network/sort.h"

#include <math.h>

#define MAX_TOLLS 6000000
#define MAX_MATRIX_CELLS 1500000
/* A cell of the matrix takes about this many times less than an entry of a list. */
#define MATRIX_SPEED 6

/* A block should take some 30 µs, or handing it to a thread does not pay. */
#define MULTIPLIERS_PER_BLOCK 6000
#define PRICE_IN_TOLLS 8
#define MIN_CLIENTS_PER_BLOCK 32
#define MAX_BLOCKS 32

static void make_blocks(EchSupplyRelaxation *relaxation) {
  const EchNetwork *network = relaxation->network;
  gsize n_clients = network->n_clients;
  gsize count = MIN(n_clients * (PRICE_IN_TOLLS + relaxation->n_tolls) / MULTIPLIERS_PER_BLOCK,
                    n_clients / MIN_CLIENTS_PER_BLOCK);
  relaxation->n_blocks = CLAMP(count, 1, MAX_BLOCKS);
  relaxation->blocks = g_new(EchSupplyBlock, relaxation->n_blocks);
  for (guint index = 0; index < relaxation->n_blocks; index++) {
    EchSupplyBlock block = {
        index * n_clients / relaxation->n_blocks, (index + 1) * n_clients / relaxation->n_blocks,
        g_new(double, network->n_sites), .reached = g_new(double, relaxation->n_tolls)};
    gsize n_pairs = 0;
    for (guint j = block.first; j < block.end && relaxation->n_tolls > 0; j++)
      n_pairs += network->clients[j].length;
    block.paths = g_new(guint16, 2 * n_pairs);
    relaxation->blocks[index] = block;
  }
}

void ech_supply_relaxation_init(EchSupplyRelaxation *relaxation, const EchNetwork *network) {
  gsize n_clients = network->n_clients;
  guint n_tolls = n_clients * network->last->first <= MAX_TOLLS ? network->last->first : 0;
  *relaxation = (EchSupplyRelaxation){
      .network = network,
      .n_tolls = n_tolls,
      .n_multipliers = n_clients * (1 + n_tolls),
      .fixings = g_new(guint8, network->n_sites),
      .net_costs = g_new(double, network->n_sites),
      .chosen = g_new(guint8, network->n_sites),
      .flip_costs = g_new(double, network->n_sites),
      .candidates = g_new(EchCost, network->n_sites),
      .n_earning = g_new(guint, n_clients),

      .suppliers = g_new(guint16, n_clients * n_tolls),
  };
  make_blocks(relaxation);
  for (guint site = 0; site < network->n_sites; site++)
    relaxation->fixings[site] = network->sites[site].kept ? ECH_FIXED_OPEN : ECH_FIXED_NOT;
}

void ech_supply_relaxation_clear(EchSupplyRelaxation *relaxation) {
  g_free(relaxation->fixings);
  g_free(relaxation->net_costs);
  g_free(relaxation->chosen);
  g_free(relaxation->flip_costs);
  g_free(relaxation->candidates);
  g_free(relaxation->n_earning);

  g_free(relaxation->suppliers);
  for (guint index = 0; index < relaxation->n_blocks; index++) {
    g_free(relaxation->blocks[index].earnings);
    g_free(relaxation->blocks[index].paths);
    g_free(relaxation->blocks[index].reached);
  }
  g_free(relaxation->blocks);
  g_clear_pointer(&relaxation->matrix, g_rc_box_release);
}

void ech_supply_relaxation_consider_matrix(EchSupplyRelaxation *relaxation) {
  const EchNetwork *network = relaxation->network;
  gsize n_clients = network->n_clients, n_cells = n_clients * network->n_sites, n_earning = 0;
  if (relaxation->matrix || network->n_levels > 1 || n_cells > MAX_MATRIX_CELLS)
    return;
  for (guint j = 0; j < n_clients; j++)
    n_earning += relaxation->n_earning[j];
  if (2 * n_earning * MATRIX_SPEED < n_cells)
    return;
  double *matrix = relaxation->matrix = g_rc_box_alloc(n_cells * sizeof(double));
  for (gsize cell = 0; cell < n_cells; cell++)
    matrix[cell] = INFINITY;
  for (guint j = 0; j < n_clients; j++)
    for (guint i = 0; i < network->clients[j].length; i++)
      matrix[network->clients[j].depots[i] * n_clients + j] = network->clients[j].costs[i];
}

static void earn_by_matrix(EchSupplyRelaxation *relaxation, EchSupplyBlock *block,
                           const double *prices) {
  gsize n_clients = relaxation->network->n_clients, count = block->end - block->first;
  const EchSupplyKernels *kernels = ech_supply_kernels();
  for (guint site = 0; site < relaxation->network->n_sites; site++) {
    if (relaxation->fixings[site] == ECH_FIXED_CLOSED)
      continue;
    block->earnings[site] = kernels->sum_excess(
        prices + block->first, relaxation->matrix + site * n_clients + block->first, count);
    block->work += count / MATRIX_SPEED + 4;
  }
}

static void slope_by_matrix(const EchSupplyRelaxation *relaxation, const EchSupplyBlock *block,
                            const double *prices, double *slopes) {
  gsize n_clients = relaxation->network->n_clients;
  for (guint site = 0; site < relaxation->network->n_sites; site++)
    if (relaxation->chosen[site])
      ech_supply_kernels()->count_down(prices + block->first,
                                       relaxation->matrix + site * n_clients + block->first,
                                       block->end - block->first, slopes + block->first);
}

static void earn_by_lists(EchSupplyRelaxation *relaxation, EchSupplyBlock *block,
                          const double *prices) {
  const EchNetwork *network = relaxation->network;
  double *earnings = block->earnings + network->last->first;
  for (guint j = block->first; j < block->end; j++) {
    const EchSupplyClient *client = &network->clients[j];
    ech_network_prefetch(network, j);
    const double *costs = client->costs;
    double price = prices[j];
    guint i = 0;
    for (; i < client->length && costs[i] < price; i++)
      earnings[client->depots[i]] += price - costs[i];
    relaxation->n_earning[j] = i;
    block->work += 2 * i + 8;
  }
}

static void slope_by_lists(const EchSupplyRelaxation *relaxation, const EchSupplyBlock *block,
                           const double *prices, double *slopes) {
  const EchNetwork *network = relaxation->network;
  const guint8 *chosen = relaxation->chosen + network->last->first;
  for (guint j = block->first; j < block->end; j++) {
    ech_network_prefetch(network, j);
    guint n_feeds = 0;
    for (guint i = 0; i < relaxation->n_earning[j]; i++)
      n_feeds += chosen[network->clients[j].depots[i]];
    slopes[j] -= n_feeds;
  }
}

/* One client's search for paths. Sites are costed on demand, as most lie out of its way. */
typedef struct {
  EchSupplyRelaxation *relaxation;
  EchSupplyBlock *block;
  const double *tolls;
  guint16 *suppliers;
  double weight;
  double least[ECH_MAX_LEVELS]; /* by level: no path into it costs less */
} Traveller;

#define NOT_COSTED (-1)

static void cost_site(Traveller *traveller, guint level_index, guint index);

/* The supplier on the cheapest path into a site, if that costs less than the limit. */
static inline EchCost find_way_in(Traveller *traveller, guint level_index, guint index,
                                  double limit) {
  EchSupplyRelaxation *relaxation = traveller->relaxation;
  const EchSupplyLevel *level = &relaxation->network->levels[level_index], *above = level - 1;
  const double *arcs = level->arcs + (gsize)index * above->size;
  const guint16 *order = level->suppliers + (gsize)index * above->size;
  double *reached = traveller->block->reached, least = traveller->least[level_index];
  EchCost best = {ECH_NO_SITE, limit};
  guint i = 0;
  for (; i < above->size; i++) {
    guint site = above->first + order[i];
    double arc = traveller->weight * arcs[order[i]];
    if (arc + least >= best.cost)
      break;
    if (reached[site] == NOT_COSTED)
      cost_site(traveller, level_index - 1, order[i]);
    if (arc + reached[site] < best.cost)
      best = (EchCost){site, arc + reached[site]};
  }
  traveller->block->work += 3 * i + 12;
  return best;
}

G_NO_INLINE static void cost_site(Traveller *traveller, guint level_index, guint index) {
  guint site = traveller->relaxation->network->levels[level_index].first + index;
  EchCost way = find_way_in(traveller, level_index, index, INFINITY);
  traveller->suppliers[site] = (guint16)way.to;
  traveller->block->reached[site] = traveller->tolls[site] + way.cost;
}

static void pay_tolls(Traveller *traveller) {
  EchSupplyRelaxation *relaxation = traveller->relaxation;
  for (guint index = 0; index + 1 < relaxation->network->n_levels; index++) {
    const EchSupplyLevel *level = &relaxation->network->levels[index];
    double least = INFINITY;
    for (guint site = level->first; site < level->first + level->size; site++) {
      traveller->block->earnings[site] += traveller->tolls[site];
      gboolean closed = relaxation->fixings[site] == ECH_FIXED_CLOSED;
      double toll = closed ? INFINITY : traveller->tolls[site];
      traveller->block->reached[site] = closed || index == 0 ? toll : NOT_COSTED;
      least = MIN(least, toll);
    }
    traveller->least[index + 1] = traveller->least[index] + least;
  }
}

static void earn_by_paths(EchSupplyRelaxation *relaxation, EchSupplyBlock *block,
                          const double *multipliers) {
  const EchNetwork *network = relaxation->network;
  guint16 *path = block->paths;
  guint last = network->n_levels - 1;
  for (guint j = block->first; j < block->end; j++) {
    const EchSupplyClient *client = &network->clients[j];
    gsize row = (gsize)j * relaxation->n_tolls;
    Traveller traveller = {relaxation, block, multipliers + network->n_clients + row,
                           relaxation->suppliers + row, client->weight};
    pay_tolls(&traveller);
    double price = multipliers[j];
    relaxation->n_earning[j] = 0;
    for (guint i = 0; i < client->length && client->costs[i] + traveller.least[last] < price; i++) {
      guint site = network->last->first + client->depots[i];
      if (relaxation->fixings[site] == ECH_FIXED_CLOSED)
        continue;
      double left = price - client->costs[i];
      EchCost way = find_way_in(&traveller, last, client->depots[i], left);
      if (way.to == ECH_NO_SITE)
        continue;
      block->earnings[site] += left - way.cost;
      relaxation->n_earning[j]++;
      *path++ = (guint16)site;
      *path++ = (guint16)way.to;
    }
  }
}

static void slope_by_paths(const EchSupplyRelaxation *relaxation, const EchSupplyBlock *block,
                           const double *multipliers, double *slopes) {
  const EchNetwork *network = relaxation->network;
  const guint16 *path = block->paths;
  for (guint j = block->first; j < block->end; j++) {
    double *toll_slopes = slopes + network->n_clients + (gsize)j * relaxation->n_tolls;
    const guint16 *suppliers = relaxation->suppliers + (gsize)j * relaxation->n_tolls;
    for (guint site = 0; site < relaxation->n_tolls; site++)
      toll_slopes[site] = -relaxation->chosen[site];
    for (guint i = 0; i < relaxation->n_earning[j]; i++, path += 2) {
      if (!relaxation->chosen[path[0]])
        continue;
      slopes[j]--;
      guint site = path[1];
      for (; site >= network->levels[0].size; site = suppliers[site])
        toll_slopes[site]++;
      toll_slopes[site]++;
    }
  }
}

static void find_flip_costs(EchSupplyRelaxation *relaxation, guint n_free, guint n_chosen,
                            gboolean at_least, gboolean at_most) {
  const EchCost *candidates = relaxation->candidates;
  double worst_in = -INFINITY, best_out = INFINITY;
  for (guint i = 0; i < n_chosen; i++)
    worst_in = MAX(worst_in, candidates[i].cost);
  for (guint i = n_chosen; i < n_free; i++)
    best_out = MIN(best_out, candidates[i].cost);
  double replacement = at_least ? best_out : MIN(best_out, 0);
  double displaced = at_most ? worst_in : MAX(worst_in, 0);
  for (guint i = 0; i < n_free; i++)
    relaxation->flip_costs[candidates[i].to] =
        i < n_chosen ? replacement - candidates[i].cost : candidates[i].cost - displaced;
}

/* Returns the net cost of the chosen sites. */
static double choose_sites(EchSupplyRelaxation *relaxation, const EchSupplyLevel *level) {
  guint n_forced = 0, n_free = 0, n_gaining = 0;
  double total = 0;
  EchCost *candidates = relaxation->candidates;
  for (guint site = level->first; site < level->first + level->size; site++) {
    double net_cost = relaxation->net_costs[site];
    relaxation->chosen[site] = relaxation->fixings[site] == ECH_FIXED_OPEN;
    if (relaxation->chosen[site]) {
      n_forced++;
      total += net_cost;
    } else if (relaxation->fixings[site] == ECH_FIXED_NOT) {
      candidates[n_free++] = (EchCost){site, net_cost};
      if (net_cost < 0) {
        candidates[n_free - 1] = candidates[n_gaining];
        candidates[n_gaining++] = (EchCost){site, net_cost};
      }
    }
  }
  if (n_forced > level->max_open || n_forced + n_free < level->min_open)
    return INFINITY;
  guint n_open = CLAMP(n_forced + n_gaining, level->min_open, level->max_open);
  guint n_chosen = n_open - n_forced;
  if (n_chosen != n_gaining)
    ech_select_costs(candidates, n_free, n_chosen);
  for (guint i = 0; i < n_chosen; i++) {
    relaxation->chosen[candidates[i].to] = TRUE;
    total += candidates[i].cost;
  }
  find_flip_costs(relaxation, n_free, n_chosen, n_open == level->min_open,
                  n_open == level->max_open);
  return total;
}

typedef struct {
  /* Adds up the sites' earnings. */
  void (*earn)(EchSupplyRelaxation *relaxation, EchSupplyBlock *block, const double *multipliers);
  /* Counts how often the chosen sites feed each client and pass each toll. */
  void (*slope)(const EchSupplyRelaxation *relaxation, const EchSupplyBlock *block,
                const double *multipliers, double *slopes);
} Method;

static const Method *get_method(const EchSupplyRelaxation *relaxation) {
  static const Method by_matrix = {earn_by_matrix, slope_by_matrix};
  static const Method by_lists = {earn_by_lists, slope_by_lists};
  static const Method by_paths = {earn_by_paths, slope_by_paths};
  return relaxation->matrix ? &by_matrix : relaxation->n_tolls ? &by_paths : &by_lists;
}

void ech_supply_relaxation_earn(EchSupplyRelaxation *relaxation, guint block,
                                const double *multipliers) {
  /* On the stack, so that two threads' counts never share a cache line. */
  EchSupplyBlock own = relaxation->blocks[block];
  memset(own.earnings, 0, relaxation->network->n_sites * sizeof *own.earnings);
  own.work = 0;
  own.paid = 0;
  for (guint j = own.first; j < own.end; j++)
    own.paid += multipliers[j];
  get_method(relaxation)->earn(relaxation, &own, multipliers);
  relaxation->blocks[block] = own;
}

double ech_supply_relaxation_choose(EchSupplyRelaxation *relaxation) {
  const EchNetwork *network = relaxation->network;
  for (guint site = 0; site < network->n_sites; site++)
    relaxation->net_costs[site] = network->sites[site].fixed;
  double bound = 0;
  for (const EchSupplyBlock *block = relaxation->blocks;
       block < relaxation->blocks + relaxation->n_blocks; block++) {
    for (guint site = 0; site < network->n_sites; site++)
      relaxation->net_costs[site] -= block->earnings[site];
    bound += block->paid;
    relaxation->work += block->work;
  }
  for (const EchSupplyLevel *level = network->levels; level <= network->last; level++)
    bound += choose_sites(relaxation, level);
  relaxation->work += 4 * (network->n_sites + relaxation->n_multipliers);
  return bound;
}

void ech_supply_relaxation_slope(EchSupplyRelaxation *relaxation, guint block,
                                 const double *multipliers, double *slopes) {
  for (guint j = relaxation->blocks[block].first; j < relaxation->blocks[block].end; j++)
    slopes[j] = 1;
  get_method(relaxation)->slope(relaxation, &relaxation->blocks[block], multipliers, slopes);
}
