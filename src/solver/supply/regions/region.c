#include "solver/supply/regions/region.h"

#include "solver/supply/network/sort.h"

/* A region of fewer cells is solved in as much detail as one of this many. */
#define USUAL_CELLS 16
/* A group's list ends at this open site; it seldom needs to go so far. */
#define OPEN_LISTED 4
#define LEAST_SHARE 0.1

static double get_share(const EchStage *stage, guint site) {
  return stage->shares ? stage->shares[site - stage->level->first] : 0;
}

/* The sites that the bound opens, then those that would serve the cell's loads best, and for the
 * other half a sample that favours the cheap. */
static void choose_closed(const EchStage *stage, const EchCell *cell, const EchGroup *groups,
                          guint n_groups, guint wanted, EchRandom *random, GArray *sites) {
  if (cell->n_closed <= wanted) {
    g_array_append_vals(sites, cell->closed, cell->n_closed);
    return;
  }
  g_autofree EchCost *closed = g_new(EchCost, cell->n_closed);
  for (guint i = 0; i < cell->n_closed; i++)
    closed[i] = (EchCost){cell->closed[i]};
  stage->geography->appraise(stage, closed, cell->n_closed, groups, n_groups);
  for (EchCost *site = closed; site < closed + cell->n_closed; site++) {
    double share = get_share(stage, site->to);
    site->cost = share > LEAST_SHARE ? -share : site->cost + ech_stage_get_fixed(stage, site->to);
  }
  guint n_best = wanted / 2;
  ech_select_costs(closed, cell->n_closed, n_best);
  for (guint i = 0; i < wanted; i++) {
    guint picked = i;
    if (i >= n_best) {
      guint a = i + ech_random_below(random, cell->n_closed - i);
      guint b = i + ech_random_below(random, cell->n_closed - i);
      picked = ech_stage_get_fixed(stage, closed[b].to) < ech_stage_get_fixed(stage, closed[a].to)
                   ? b
                   : a;
    }
    g_array_append_val(sites, closed[picked].to);
    closed[picked] = closed[i];
  }
}

/* Rounds the bound's shares at random. */
static guint8 *follow_bound(const EchStage *stage, const EchNetwork *network, EchRandom *random) {
  guint8 *open = g_new(guint8, network->n_sites);
  for (guint i = 0; i < network->n_sites; i++)
    open[i] = network->sites[i].kept ||
              get_share(stage, network->sites[i].place) > 0.2 + 0.4 * ech_random_unit(random);
  return open;
}

typedef struct {
  EchNetwork *network;
  const guint8 *open;
  EchCost *scratch;
} Builder;

static void add_group(const EchGroup *group, EchCost *offers, guint count, gpointer data) {
  const Builder *builder = data;
  guint n_open = 0, length = 0;
  for (guint i = 0; i < count; i++)
    if (builder->open[offers[i].to])
      builder->scratch[n_open++] = offers[i];
  double limit = INFINITY;
  if (n_open >= OPEN_LISTED) {
    ech_select_costs(builder->scratch, n_open, OPEN_LISTED - 1);
    limit = builder->scratch[OPEN_LISTED - 1].cost;
  }
  for (guint i = 0; i < count; i++) {
    offers[length] = offers[i];
    length += offers[i].cost <= limit;
  }
  ech_sort_costs(offers, length, builder->scratch);

  EchNetwork *network = builder->network;
  EchSupplyClient *client = &network->clients[network->n_clients++];
  *client = (EchSupplyClient){
      .length = length,
      .depots = network->pair_depots + network->n_pairs,
      .costs = network->pair_costs + network->n_pairs,
      .weight = group->load.weight,
      .cap = network->penalty,
  };
  for (guint i = 0; i < length; i++) {
    client->depots[i] = (guint16)offers[i].to;
    client->costs[i] = client->weight * offers[i].cost;
  }
  network->n_pairs += length;
}

/* A network of one level, whose sites' places are their numbers in the whole. */
static EchNetwork *build_network(const EchRegion *region, double cost, const GArray *sites,
                                 const guint8 *open, const GArray *groups) {
  const EchStage *stage = region->stage;
  gsize max_pairs = (gsize)sites->len * groups->len + 1;
  EchNetwork *network = g_new(EchNetwork, 1);
  *network = (EchNetwork){
      .n_levels = 1,
      .n_sites = sites->len,
      .levels[0] = {0, sites->len, groups->len > 0, sites->len, stage->level->counted},
      .last = network->levels,
      .sites = g_new(EchSupplySite, sites->len),
      .clients = g_new(EchSupplyClient, groups->len),
      .pair_depots = g_new(guint16, max_pairs),
      .pair_costs = g_new(double, max_pairs),
      .penalty = 2 * cost,
  };
  if (stage->level->counted)
    network->levels[0].min_open = network->levels[0].max_open = region->n_cells;
  for (guint i = 0; i < sites->len; i++) {
    guint site = g_array_index(sites, guint, i);
    network->sites[i] = (EchSupplySite){site, .kept = stage->network->sites[site].kept,
                                        .fixed = ech_stage_get_fixed(stage, site)};
  }
  g_autofree EchCost *scratch = g_new(EchCost, sites->len);
  stage->geography->offer(stage, sites, groups, add_group, &(Builder){network, open, scratch});
  ech_network_index_by_depot(network, NULL);
  return network;
}

/* The search saw merged loads and cut lists, so its plan is costed again. */
static EchProposal propose(const EchRegion *region, double cost, const EchNetwork *network,
                           const guint8 *open) {
  EchStage part = *region->stage;
  const EchCell *last = &region->cells[region->n_cells - 1];
  part.loads = region->cells[0].loads;
  part.n_loads = (guint)(last->loads - part.loads) + last->n_loads;
  EchProposal proposal = {g_array_new(FALSE, FALSE, sizeof(guint)), cost};
  for (guint i = 0; i < network->n_sites; i++)
    if (open[i]) {
      g_array_append_val(proposal.sites, network->sites[i].place);
      proposal.saving -= network->sites[i].fixed;
    }
  g_autofree EchCost *service = g_new(EchCost, part.n_loads);
  part.geography->serve(&part, proposal.sites, NULL, service);
  proposal.saving -= ech_stage_sum(&part, service);
  return proposal;
}

guint64 ech_region_solve(const EchRegion *region, const EchDetail *detail, EchRandom *random,
                         EchProposal proposals[ECH_N_COUNTS]) {
  const EchStage *stage = region->stage;
  guint share = MAX(USUAL_CELLS / region->n_cells, 1), wanted = share * detail->closed;
  g_autoptr(GArray) groups = g_array_new(FALSE, FALSE, sizeof(EchGroup));
  g_autoptr(GArray) sites = g_array_new(FALSE, FALSE, sizeof(guint));
  g_autofree guint8 *open = g_new0(guint8, (gsize)region->n_cells * (wanted + 1));
  double cost = 0;
  for (const EchCell *cell = region->cells; cell < region->cells + region->n_cells; cell++) {
    guint first = groups->len;
    stage->geography->merge(cell->loads, cell->n_loads, share * detail->groups, groups);
    open[sites->len] = TRUE;
    g_array_append_val(sites, cell->site);
    choose_closed(stage, cell, groups->len > first ? &g_array_index(groups, EchGroup, first) : NULL,
                  groups->len - first, wanted, random, sites);
    cost += cell->cost;
  }

  g_autoptr(EchNetwork) network = build_network(region, cost, sites, open, groups);
  g_autofree guint8 *start =
      detail->from_bound && stage->shares ? follow_bound(stage, network, random) : NULL;
  g_auto(EchKicks) kicks = {0};
  ech_kicks_run(&kicks, network, start ? start : open, random,
                (guint64)(detail->effort * share * region->n_cells));
  for (EchCount count = 0; count < ECH_N_COUNTS; count++) {
    const guint8 *found = kicks.best[count];
    if (found && (count == ECH_AS_MANY ? memcmp(found, open, sites->len) != 0 : region->trades))
      proposals[count] = propose(region, cost, network, found);
  }
  return kicks.evaluations;
}
