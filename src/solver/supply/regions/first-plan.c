#include "solver/supply/regions/first-plan.h"

#include "solver/supply/network/sort.h"
#include "solver/supply/regions/heap.h"

/* A square cell is worth a second site once rate × weight × width is this many fixed costs. */
#define COSTS_TO_HALVE 9
#define MAX_PASSES 6

static guint count_open(const EchStage *stage, const guint8 *open) {
  g_autoptr(GArray) sites = ech_stage_list_open(stage, open);
  return sites->len;
}

/* Makes up the level's count with its cheapest sites. */
static void fill_up(const EchStage *stage, guint8 *open) {
  const EchSupplyLevel *level = stage->level;
  g_autofree EchCost *closed = g_new(EchCost, level->size);
  guint n_closed = 0;
  for (guint site = level->first; site < level->first + level->size; site++)
    if (!open[site])
      closed[n_closed++] = (EchCost){site, ech_stage_get_fixed(stage, site)};
  guint n_missing = level->min_open - MIN(level->size - n_closed, level->min_open);
  if (n_missing > 0)
    ech_select_costs(closed, n_closed, n_missing);
  for (guint i = 0; i < n_missing; i++)
    open[closed[i].to] = TRUE;
}

/* Plans are made of the cheaper sites. A count is paid for whatever the plan. */
static double find_usual_cost(const EchNetwork *network, guint index) {
  const EchSupplyLevel *level = &network->levels[index];
  g_autofree EchCost *costs = g_new(EchCost, level->size);
  guint count = 0;
  for (guint site = level->first; site < level->first + level->size && !level->counted; site++)
    if (!network->sites[site].kept)
      costs[count++] = (EchCost){site, network->sites[site].fixed};
  if (count == 0)
    return 0;
  ech_select_costs(costs, count, count / 4);
  return costs[count / 4].cost;
}

/* Levels that are best built together, site for site. */
typedef struct {
  guint first, last;
  double added_rate; /* over that of the level above them */
  double fixed;
} Tier;

/* The number of sites grows with the added rate over the fixed cost, and must not fall on the way
 * down, so adjacent levels that would break that are pooled. */
static Tier find_tier(const EchNetwork *network, guint level) {
  const double *rates = ech_problem_get_supply(network->problem)->rates;
  Tier tiers[ECH_MAX_LEVELS] = {0};
  guint count = 0;
  for (guint index = 0; index < network->n_levels; index++) {
    Tier tier = {index, index, rates[index] - (index > 0 ? rates[index - 1] : 0),
                 find_usual_cost(network, index)};
    while (count > 0 && !network->levels[tiers[count - 1].last].counted &&
           (tier.added_rate <= 0 ||
            tier.added_rate * tiers[count - 1].fixed < tiers[count - 1].added_rate * tier.fixed)) {
      Tier above = tiers[--count];
      tier =
          (Tier){above.first, index, above.added_rate + tier.added_rate, above.fixed + tier.fixed};
    }
    tiers[count++] = tier;
  }
  while (count > 1 && tiers[count - 1].first > level)
    count--;
  return tiers[count - 1];
}

EchStage ech_territory_skip_to_clients(const EchTerritory *territory, guint level) {
  const EchNetwork *network = territory->network;
  EchStage stage = ech_territory_get_stage(territory, level);
  guint last = find_tier(network, level).last;
  stage.rate = ech_problem_get_supply(network->problem)->rates[last];
  for (guint below = level + 1; below <= last; below++)
    stage.surcharge += find_usual_cost(network, below);
  return stage;
}

/* The level's open sites, free, or its closed ones at their fixed costs. */
static EchSuppliers *index_sites(const EchStage *stage, const guint8 *open, gboolean are_open) {
  GArray *entries = g_array_new(FALSE, FALSE, sizeof(EchSupplier));
  for (guint site = stage->level->first; site < stage->level->first + stage->level->size; site++) {
    EchSupplier entry = {stage->posts[site].at, are_open ? 0 : ech_stage_get_fixed(stage, site),
                         site};
    if (open[site] == are_open)
      g_array_append_val(entries, entry);
  }
  return ech_suppliers_new(ech_problem_get_space(stage->network->problem), entries);
}

/* Each group asks for a site near its centre, and those that would save the most get theirs. */
static void open_for_groups(const EchStage *stage, const GArray *groups, guint8 *open) {
  g_autoptr(EchSuppliers) opened = index_sites(stage, open, TRUE);
  g_autoptr(EchSuppliers) closed = index_sites(stage, open, FALSE);
  g_autoptr(GArray) wishes = g_array_new(FALSE, FALSE, sizeof(EchCost));
  for (guint j = 0; j < groups->len; j++) {
    const EchLoad *group = &g_array_index(groups, EchGroup, j).load;
    /* A site off the centre is still nearer to some of the members. */
    double rate = stage->rate * group->weight / 2;
    EchCost wish = ech_suppliers_find(closed, &group->at, rate, ECH_NO_SUPPLIER);
    double today = ech_suppliers_find(opened, &group->at, rate, ECH_NO_SUPPLIER).cost;
    if (wish.to != ECH_NO_SUPPLIER && (stage->level->counted || wish.cost < today))
      ech_heap_push(wishes, (EchCost){wish.to, today - wish.cost});
  }
  for (guint n_open = count_open(stage, open);
       wishes->len > 0 && n_open < stage->level->max_open;) {
    guint site = ech_heap_pop(wishes).to;
    n_open += !open[site];
    open[site] = TRUE;
  }
}

/* Moves each group to the nearest open site of a level. */
static void anchor_groups(const EchTerritory *territory, guint level, GArray *groups) {
  EchStage stage = ech_territory_get_stage(territory, level);
  g_autoptr(EchSuppliers) anchors = index_sites(&stage, territory->open, TRUE);
  for (guint j = 0; j < groups->len; j++) {
    EchVector *at = &g_array_index(groups, EchGroup, j).load.at;
    *at = territory->posts[ech_suppliers_find(anchors, at, 1, ECH_NO_SUPPLIER).to].at;
  }
}

static void sketch_by_cells(EchTerritory *territory, guint index) {
  const EchNetwork *network = territory->network;
  EchStage stage = ech_territory_skip_to_clients(territory, index);
  Tier tier = find_tier(network, index);
  guint max_groups = G_MAXUINT;
  for (const EchSupplyLevel *level = stage.level; level <= network->last; level++)
    if (level == stage.level || !stage.level->counted)
      max_groups = MIN(max_groups, level->max_open);
  double least_moment = 0;
  if (!stage.level->counted && tier.added_rate * territory->step > 0) {
    least_moment = COSTS_TO_HALVE * tier.fixed / (tier.added_rate * territory->step);
  } else if (!stage.level->counted) {
    EchStage above = ech_territory_get_stage(territory, MAX(tier.first, 1) - 1);
    max_groups = MAX(count_open(&above, territory->open), 1);
  }
  /* A level that adds little is only a stop on the way, and best made next to the one above. */
  const double *rates = ech_problem_get_supply(network->problem)->rates;
  gboolean is_stop = index > 0 && (rates[index] <= rates[index - 1] ||
                                   (tier.first < index && !stage.level->counted));
  /* Groups may ask for the same site, so a count takes further passes, with finer groups. */
  g_autoptr(GArray) groups = g_array_new(FALSE, FALSE, sizeof(EchGroup));
  guint pass = 0;
  do {
    g_array_set_size(groups, 0);
    ech_loads_merge(stage.loads, stage.n_loads, max_groups, least_moment, groups);
    if (is_stop)
      anchor_groups(territory, index - 1, groups);
    open_for_groups(&stage, groups, territory->open);
    max_groups += max_groups / 2 + 1;
  } while (count_open(&stage, territory->open) < stage.level->min_open && ++pass < MAX_PASSES);
  fill_up(&stage, territory->open);
}

typedef struct {
  const EchStage *stage;
  const guint *loads; /* by column */
  double *paid;       /* by load */
} Greed;

/* What the loads would save with a site, less its cost. With `commit` they take the saving. */
static double weigh_site(const Greed *greed, guint site, gboolean commit) {
  const EchStage *stage = greed->stage;
  guint count;
  const EchCost *row = ech_network_get_row(stage->network, site, stage->role, &count);
  double saving = -ech_stage_get_fixed(stage, site);
  for (guint entry = 0; entry < count; entry++) {
    guint j = greed->loads[row[entry].to];
    if (j == ECH_NO_SUPPLIER)
      continue;
    double cost = stage->loads[j].weight * (stage->feeds[site] + stage->rate * row[entry].cost);
    if (cost < greed->paid[j]) {
      saving += greed->paid[j] - cost;
      greed->paid[j] = commit ? cost : greed->paid[j];
    }
  }
  return saving;
}

/* Enough that an unfed load alone makes any site worth opening. */
static double find_penalty(const EchStage *stage) {
  double fixed = 0, unit = 0, weight = 0;
  for (guint site = stage->level->first, count; site < stage->level->first + stage->level->size;
       site++) {
    const EchCost *row = ech_network_get_row(stage->network, site, stage->role, &count);
    fixed = MAX(fixed, ech_stage_get_fixed(stage, site));
    for (guint entry = 0; entry < count; entry++) {
      double cost = stage->feeds[site] + stage->rate * row[entry].cost;
      unit = isfinite(cost) ? MAX(unit, cost) : unit;
    }
  }
  for (guint j = 0; j < stage->n_loads; j++)
    weight = MAX(weight, stage->loads[j].weight);
  return 2 * (fixed + weight * unit) + 1;
}

/* Savings only shrink as sites open, so one that still leads when weighed again is the best. */
static void open_greedily(const EchStage *stage, guint8 *open) {
  const EchSupplyLevel *level = stage->level;
  g_autofree guint *loads =
      ech_stage_map_columns(stage, stage->loads, stage->n_loads, sizeof(EchLoad));
  g_autofree double *paid = g_new(double, stage->n_loads);
  double penalty = find_penalty(stage);
  for (guint j = 0; j < stage->n_loads; j++)
    paid[j] = penalty;
  Greed greed = {stage, loads, paid};
  g_autoptr(GArray) savings = g_array_new(FALSE, FALSE, sizeof(EchCost));
  for (guint site = level->first; site < level->first + level->size; site++) {
    open[site] = (guint8)stage->network->sites[site].kept;
    double saving = weigh_site(&greed, site, open[site]);
    if (!open[site])
      ech_heap_push(savings, (EchCost){site, saving});
  }
  guint n_open = level->size - savings->len;
  while (n_open < level->max_open && (n_open < level->min_open || ech_heap_peek(savings) > 0)) {
    EchCost best = ech_heap_pop(savings);
    double saving = weigh_site(&greed, best.to, FALSE);
    if (saving < ech_heap_peek(savings) || (saving <= 0 && n_open >= level->min_open)) {
      ech_heap_push(savings, (EchCost){best.to, saving});
      continue;
    }
    weigh_site(&greed, best.to, TRUE);
    open[best.to] = TRUE;
    n_open++;
  }
}

/* From the depots up, with every site above still open. */
static void sketch_on_table(EchTerritory *territory) {
  const EchNetwork *network = territory->network;
  memset(territory->open, TRUE, network->n_sites);
  for (guint level = 1; level < network->n_levels; level++)
    ech_territory_feed(territory, level);
  for (guint level = network->n_levels; level-- > 0;) {
    EchStage stage = ech_territory_get_stage(territory, level);
    g_autofree EchLoad *held =
        stage.level < network->last ? ech_territory_hold_flows(territory, &stage) : NULL;
    open_greedily(&stage, territory->open);
    ech_territory_route(territory);
  }
}

void ech_territory_sketch(EchTerritory *territory) {
  if (!territory->by_line) {
    sketch_on_table(territory);
    return;
  }
  for (guint level = 0; level < territory->network->n_levels; level++)
    sketch_by_cells(territory, level);
  ech_territory_route(territory);
}
