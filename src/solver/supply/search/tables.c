#include "solver/supply/search/tables.h"

#include <math.h>

#define BLOCK 16
#define LANES 8

static gsize count_blocks(const EchTables *tables) {
  return (tables->network->last->size + BLOCK - 1) / BLOCK;
}

void ech_tables_init(EchTables *tables, const EchNetwork *network) {
  guint n_depots = network->last->size;
  *tables = (EchTables){
      .network = network,
      .open = g_new0(guint8, network->n_sites),
      .detours = g_new(double, network->n_sites),
      .choices = g_new(EchChoice, network->n_clients),
      .gain = g_new(double, n_depots),
      .loss = g_new(double, n_depots),
      .net_gain = g_new(double, n_depots + BLOCK),
      .min_open = network->last->min_open,
      .max_open = network->last->max_open,
      .open_depots = g_new(guint16, n_depots),
      .rows = g_new0(EchSwapRow, n_depots),
      .row_of = g_new(guint16, n_depots),
  };
  for (guint padding = n_depots; padding < n_depots + BLOCK; padding++)
    tables->net_gain[padding] = -INFINITY;
}

void ech_tables_clear(EchTables *tables) {
  for (guint row = 0; row < tables->network->last->size; row++) {
    g_free(tables->rows[row].extra);
    g_free(tables->rows[row].touched);
  }
  g_free(tables->open);
  g_free(tables->detours);
  g_free(tables->choices);
  g_free(tables->gain);
  g_free(tables->loss);
  g_free(tables->net_gain);
  g_free(tables->open_depots);
  g_free(tables->rows);
  g_free(tables->row_of);
}

/* The first touched block from `block` on, or at least `n_blocks`. */
static inline gsize next_touched(const EchSwapRow *row, gsize block, gsize n_blocks) {
  while (block < n_blocks && !row->touched[block]) {
    guint64 eight;
    memcpy(&eight, row->touched + block, sizeof eight);
    block += eight ? 1 : sizeof eight;
  }
  return block;
}

static void take_row(EchTables *tables, guint depot) {
  EchSwapRow *row = &tables->rows[tables->n_open];
  if (!row->extra) {
    row->extra = g_malloc0_n(count_blocks(tables), BLOCK * sizeof(double));
    row->touched = g_malloc0(count_blocks(tables) + sizeof(guint64));
  }
  tables->loss[depot] = 0;
  tables->row_of[depot] = (guint16)tables->n_open;
  tables->open_depots[tables->n_open++] = (guint16)depot;
}

static void release_row(EchTables *tables, guint depot) {
  guint index = tables->row_of[depot], last = --tables->n_open;
  EchSwapRow row = tables->rows[index];
  gsize n_blocks = count_blocks(tables);
  for (gsize block = 0; (block = next_touched(&row, block, n_blocks)) < n_blocks; block++) {
    memset(row.extra + block * BLOCK, 0, BLOCK * sizeof(double));
    row.touched[block] = FALSE;
  }
  tables->rows[index] = tables->rows[last];
  tables->rows[last] = row;
  tables->open_depots[index] = tables->open_depots[last];
  tables->row_of[tables->open_depots[index]] = (guint16)index;
}

static EchChoice choose(EchTables *tables, const EchSupplyClient *client) {
  const guint8 *open = tables->open + tables->network->last->first;
  const double *detours = tables->detours + tables->network->last->first;
  double least = client->weight * tables->least_detour;
  EchChoice choice = {client->cap, client->cap, ECH_NO_SITE, ECH_NO_SITE};
  guint i = 0;
  for (; (i = ech_client_next_open(client, open, i)) < client->length; i++) {
    guint16 depot = client->depots[i];
    double cost = client->costs[i] + client->weight * detours[depot];
    if (cost < choice.best_cost)
      choice = (EchChoice){cost, choice.best_cost, depot, choice.best};
    else if (cost < choice.second_cost)
      choice = (EchChoice){choice.best_cost, cost, choice.best, depot};
    if (client->costs[i] + least >= choice.second_cost)
      break;
  }
  tables->work += i / 2;
  return choice;
}

/* Adds a client's share to the tables, or with a sign of -1 takes it out. */
static void count_client(EchTables *tables, const EchSupplyClient *client, EchChoice choice,
                         double sign) {
  const double *detours = tables->detours + tables->network->last->first;
  const double *costs = client->costs;
  const guint16 *depots = client->depots;
  double weight = client->weight, least = weight * tables->least_detour, *gain = tables->gain;
  double best = choice.best_cost, second = choice.second_cost;
  guint i = 0, length = client->length;
  for (; i < length && costs[i] + least < best; i++) {
    double cost = costs[i] + weight * detours[depots[i]];
    gain[depots[i]] += sign * (best - MIN(cost, best));
  }
  tables->cost += sign * best;
  tables->work += i + 8;
  if (choice.best == ECH_NO_SITE)
    return;
  tables->loss[choice.best] += sign * (second - best);
  EchSwapRow row = tables->rows[tables->row_of[choice.best]];
  for (i = 0; i < length && costs[i] + least < second; i++) {
    guint depot = depots[i];
    double cost = costs[i] + weight * detours[depot];
    cost = MAX(cost, best);
    row.extra[depot] += sign * (second - MIN(cost, second));
    row.touched[depot / BLOCK] = TRUE;
  }
  tables->work += 2 * (guint64)i;
}

/* The common case, in one pass: the client stays, and only its fallback changes. */
static void change_second(EchTables *tables, const EchSupplyClient *client, EchChoice choice,
                          double after) {
  const double *detours = tables->detours + tables->network->last->first;
  const double *costs = client->costs;
  const guint16 *depots = client->depots;
  double weight = client->weight, least = weight * tables->least_detour;
  double before = choice.second_cost, sign = after > before ? 1 : -1;
  double low = MIN(before, after), high = MAX(before, after);
  tables->loss[choice.best] += after - before;
  EchSwapRow row = tables->rows[tables->row_of[choice.best]];
  guint i = 0, length = client->length;
  for (; i < length && costs[i] + least < high; i++) {
    guint depot = depots[i];
    double cost = costs[i] + weight * detours[depot];
    cost = MAX(cost, low);
    row.extra[depot] += sign * (high - MIN(cost, high));
    row.touched[depot / BLOCK] = TRUE;
  }
  tables->work += 2 * (guint64)i + 8;
}

static void reassign(EchTables *tables, guint j) {
  const EchSupplyClient *client = &tables->network->clients[j];
  EchChoice before = tables->choices[j], after = choose(tables, client);
  if (after.best != before.best) {
    count_client(tables, client, before, -1);
    count_client(tables, client, after, 1);
  } else if (after.second_cost != before.second_cost) {
    change_second(tables, client, before, after.second_cost);
  }
  tables->choices[j] = after;
}

void ech_tables_load(EchTables *tables) {
  const EchNetwork *network = tables->network;
  const EchSupplyLevel *last = network->last;
  while (tables->n_open > 0)
    release_row(tables, tables->open_depots[tables->n_open - 1]);
  ech_network_find_detours(network, tables->open, tables->detours);
  tables->cost = 0;
  for (guint site = 0; site < network->n_sites; site++)
    tables->cost += tables->open[site] * network->sites[site].fixed;
  tables->least_detour = INFINITY;
  for (guint depot = 0; depot < last->size; depot++) {
    tables->gain[depot] = 0;
    tables->least_detour = MIN(tables->least_detour, tables->detours[last->first + depot]);
    if (tables->open[last->first + depot])
      take_row(tables, depot);
  }
  for (guint j = 0; j < network->n_clients; j++) {
    ech_network_prefetch(network, j);
    tables->choices[j] = choose(tables, &network->clients[j]);
    count_client(tables, &network->clients[j], tables->choices[j], 1);
  }
  tables->work += 4 * (guint64)network->n_sites;
}

static void attract_clients(EchTables *tables, guint depot) {
  const EchNetwork *network = tables->network;
  double detour = tables->detours[network->last->first + depot];
  gsize start = network->reach_starts[depot], end = network->reach_starts[depot + 1];
  for (const EchSupplyReach *reach = network->reach + start; reach < network->reach + end;
       reach++) {
    double second = tables->choices[reach->client].second_cost;
    if (reach->cost < second &&
        reach->cost + network->clients[reach->client].weight * detour < second)
      reassign(tables, reach->client);
  }
  tables->work += end - start;
}

static void dismiss_clients(EchTables *tables, guint depot) {
  const EchNetwork *network = tables->network;
  gsize start = network->reach_starts[depot], end = network->reach_starts[depot + 1];
  for (const EchSupplyReach *reach = network->reach + start; reach < network->reach + end;
       reach++) {
    const EchChoice *choice = &tables->choices[reach->client];
    if (choice->best == depot || choice->second == depot)
      reassign(tables, reach->client);
  }
  tables->work += end - start;
}

void ech_tables_apply(EchTables *tables, EchMove move) {
  guint first = tables->network->last->first;
  const EchSupplySite *depots = tables->network->sites + first;
  if (move.drop != ECH_NO_SITE) {
    tables->open[first + move.drop] = FALSE;
    tables->cost -= depots[move.drop].fixed;
  }
  if (move.add != ECH_NO_SITE) {
    tables->open[first + move.add] = TRUE;
    tables->cost += depots[move.add].fixed;
    take_row(tables, move.add);
    attract_clients(tables, move.add);
  }
  if (move.drop != ECH_NO_SITE) {
    dismiss_clients(tables, move.drop);
    release_row(tables, move.drop);
  }
}

/* Separate lanes let the compiler use vector instructions. */
static double best_in_row(EchTables *tables, const EchSwapRow *row) {
  double lanes[LANES];
  for (guint lane = 0; lane < LANES; lane++)
    lanes[lane] = -INFINITY;
  gsize n_blocks = count_blocks(tables), n_seen = 0;
  for (gsize block = 0; (block = next_touched(row, block, n_blocks)) < n_blocks; block++) {
    const double *extra = row->extra + block * BLOCK, *gain = tables->net_gain + block * BLOCK;
#pragma GCC unroll 1
    for (guint lane = 0; lane < LANES; lane++) {
      double a = extra[lane] + gain[lane], b = extra[lane + LANES] + gain[lane + LANES];
      a = MAX(a, b);
      lanes[lane] = MAX(lanes[lane], a);
    }
    n_seen++;
  }
  tables->work += n_seen * BLOCK / 4 + n_blocks / 8 + 8;
  double best = lanes[0];
  for (guint lane = 1; lane < LANES; lane++)
    best = MAX(best, lanes[lane]);
  return best;
}

static guint find_in_row(const EchTables *tables, const EchSwapRow *row, double value) {
  gsize n_blocks = count_blocks(tables);
  for (gsize block = 0; (block = next_touched(row, block, n_blocks)) < n_blocks; block++)
    for (guint depot = block * BLOCK; depot < (block + 1) * BLOCK; depot++)
      if (row->extra[depot] + tables->net_gain[depot] == value)
        return depot;
  g_assert_not_reached();
}

static EchMove find_add(EchTables *tables, const guint *locked_until, guint now) {
  const EchSupplyLevel *last = tables->network->last;
  const EchSupplySite *depots = tables->network->sites + last->first;
  const guint8 *open = tables->open + last->first;
  EchMove add = ECH_NO_MOVE;
  for (guint depot = 0; depot < last->size; depot++) {
    gboolean allowed = !open[depot] && locked_until[depot] <= now;
    double saving = allowed ? tables->gain[depot] - depots[depot].fixed : -INFINITY;
    tables->net_gain[depot] = saving;
    if (saving > add.saving)
      add = (EchMove){depot, ECH_NO_SITE, saving};
  }
  tables->work += last->size;
  return add;
}

EchMove ech_tables_find_move(EchTables *tables, const guint *locked_until, guint now) {
  const EchSupplyLevel *last = tables->network->last;
  EchMove add = find_add(tables, locked_until, now);
  EchMove best = tables->n_open < tables->max_open ? add : ECH_NO_MOVE;
  const EchSwapRow *best_row = NULL; /* where the best swap's new depot has yet to be looked up */
  double best_value = 0;
  for (guint index = 0; index < tables->n_open; index++) {
    guint depot = tables->open_depots[index];
    if (locked_until[depot] > now)
      continue;
    double saving = tables->network->sites[last->first + depot].fixed - tables->loss[depot];
    if (tables->n_open > tables->min_open && saving > best.saving) {
      best = (EchMove){ECH_NO_SITE, depot, saving};
      best_row = NULL;
    }
    if (!ech_tables_keep_counts(tables))
      continue;
    double value = best_in_row(tables, &tables->rows[index]);
    if (saving + MAX(value, add.saving) > best.saving) {
      best = (EchMove){add.add, depot, saving + MAX(value, add.saving)};
      best_row = value > add.saving ? &tables->rows[index] : NULL;
      best_value = value;
    }
  }
  if (best_row)
    best.add = find_in_row(tables, best_row, best_value);
  return best;
}
