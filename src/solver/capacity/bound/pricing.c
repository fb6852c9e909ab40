#include "solver/capacity/bound/pricing.h"

#include <string.h>

#define MOST_CLUSTERS 128
/* Points with no positions make poor clusters, so each has its own tolls while they are so few. */
#define MOST_SINGLE_TOLLS 60000
#define MARGIN_RISE 4
#define MARGIN_FALL 0.8F
/* For each buyer who is taken. */
#define MOST_ASKED 1.5
#define MOST_PARTS 16
#define LEAST_PART_WORK 100000

/* Trips, and then services in reach. */
#define N_KINDS 4

/* A candidate that was full need not ask those who pay well below its last price. */
typedef struct {
  float price, margin;
} Reserve;

struct EchSales {
  guint part, first, count;
  Reserve reserves[N_KINDS];
};

struct EchPricingPart {
  EchMarket market;
  EchKnapsack *knapsack;
  GArray *sales;
  guint n_buyers;
  double *inlets; /* by cluster */
};

static gboolean is_upper(const EchCapacityModel *model, guint candidate) {
  return ech_capacity_tier(model, candidate) < model->n_tiers;
}

EchMultiplierLayout ech_multiplier_layout_of(const EchCapacityModel *model) {
  guint n_points = model->points->count, n_uppers = 0;
  for (guint i = 0; i < model->candidates->count; i++)
    n_uppers += is_upper(model, i);
  EchMultiplierLayout layout = {model->n_trips * n_points};
  gboolean is_single = ech_problem_get_space(model->problem) == ECH_SPACE_NONE &&
                       (double)n_uppers * n_points <= MOST_SINGLE_TOLLS;
  while (!is_single && n_points >> layout.cluster_shift > MOST_CLUSTERS)
    layout.cluster_shift++;
  layout.n_clusters = ((n_points - 1) >> layout.cluster_shift) + 1;
  layout.floors = layout.reaches + model->n_reaches * n_points;
  layout.tolls = layout.floors + (model->n_reaches > 0 ? ech_capacity_count_floors(model) : 0);
  layout.count = layout.tolls + n_uppers * layout.n_clusters;
  return layout;
}

void ech_pricing_init(EchPricing *pricing, const EchCapacityModel *model, EchPool *pool) {
  EchMultiplierLayout layout = ech_multiplier_layout_of(model);
  guint count = model->candidates->count, n_uppers = 0;
  *pricing = (EchPricing){model,
                          pool,
                          layout,
                          .cluster_weights = g_new0(double, layout.n_clusters),
                          .upper_numbers = g_new(guint, count + 1),
                          .paths = g_new0(double, layout.count - layout.tolls + 1),
                          .uppers = g_array_new(FALSE, FALSE, sizeof(guint)),
                          .sales = g_new0(struct EchSales, count + 1),
                          .n_buyers = g_new0(guint, count + 1),
                          .parts = g_new0(EchPricingPart, MOST_PARTS)};
  ech_master_init(&pricing->master, model);
  for (guint kind = 0; kind < model->n_trips + model->n_reaches; kind++)
    ech_values_init(&pricing->values[kind], model->points);
  for (guint point = 0; point < model->points->count; point++)
    pricing->cluster_weights[point >> layout.cluster_shift] += model->points->demands[point];
  for (guint i = 0; i < count; i++)
    pricing->upper_numbers[i] = is_upper(model, i) ? n_uppers++ : G_MAXUINT;
}

void ech_pricing_clear(EchPricing *pricing) {
  for (EchPricingPart *part = pricing->parts; part < pricing->parts + MOST_PARTS && part->sales;
       part++) {
    ech_market_clear(&part->market);
    ech_knapsack_free(part->knapsack);
    g_array_unref(part->sales);
    g_free(part->inlets);
  }
  for (guint kind = 0; kind < G_N_ELEMENTS(pricing->values); kind++)
    ech_values_clear(&pricing->values[kind]);
  ech_master_clear(&pricing->master);
  g_free(pricing->bans);
  g_free(pricing->cluster_weights);
  g_free(pricing->upper_numbers);
  g_free(pricing->paths);
  g_array_unref(pricing->uppers);
  g_free(pricing->sales);
  g_free(pricing->n_buyers);
  g_free(pricing->parts);
}

double ech_pricing_get_worth(const EchPricing *pricing, const double *multipliers, guint point) {
  const EchCapacityModel *model = pricing->model;
  const double *floors = multipliers + pricing->layout.floors;
  int zone = model->floors.of_each_zone > 0 ? ech_capacity_zone_of(model, point) : -1;
  return model->values_cover + floors[model->zones->count] + (zone < 0 ? 0 : floors[zone]);
}

/* Returns the part of the bound that is no candidate's. */
static double set_values(EchPricing *self) {
  const EchCapacityModel *model = self->model;
  const EchWeightedPoints *points = model->points;
  double sum = 0;
  for (guint trip = 0; trip < model->n_trips; trip++) {
    const double *values = self->multipliers + (gsize)trip * points->count;
    memcpy(self->values[trip].of_point, values, points->count * sizeof *values);
    ech_values_sum_up(&self->values[trip], points);
    for (guint point = 0; point < points->count; point++)
      sum += points->demands[point] * values[point];
  }
  for (guint point = 0; model->n_reaches > 0 && point < points->count; point++) {
    double worth = ech_pricing_get_worth(self, self->multipliers, point), left = worth;
    for (guint service = 0; service < model->n_reaches; service++)
      left -= self->values[model->n_trips + service].of_point[point] =
          worth * self->multipliers[self->layout.reaches + service * points->count + point];
    sum -= points->weights[point] * fmax(left, 0);
  }
  for (guint floor = 0; floor < self->layout.tolls - self->layout.floors; floor++)
    sum += self->multipliers[self->layout.floors + floor] *
           ech_capacity_floor_need(model, &model->floors, floor);
  return sum;
}

static guint get_first_toll(const EchPricing *self, guint upper) {
  return self->upper_numbers[upper] * self->layout.n_clusters;
}

static gboolean feeds(const EchPricing *self, guint upper, guint candidate) {
  return ech_capacity_tier(self->model, upper) + 1 == ech_capacity_tier(self->model, candidate);
}

/* The cheapest way to the candidate for each cluster. Returns the work. */
static guint find_inlets(const EchPricing *self, guint candidate, double *restrict inlets) {
  guint n_clusters = self->layout.n_clusters, work = 0;
  for (guint cluster = 0; cluster < n_clusters; cluster++)
    inlets[cluster] = ech_capacity_tier(self->model, candidate) == 1 ? 0 : INFINITY;
  for (guint i = 0; i < self->uppers->len; i++) {
    guint upper = g_array_index(self->uppers, guint, i);
    if (!feeds(self, upper, candidate))
      continue;
    const double *paths = self->paths + get_first_toll(self, upper);
    double link = ech_capacity_link_cost(self->model, upper, candidate);
    for (guint cluster = 0; cluster < n_clusters; cluster++)
      inlets[cluster] = MIN(inlets[cluster], paths[cluster] + link);
    work += 20 + n_clusters / 2;
  }
  return work;
}

static void find_paths(EchPricing *self) {
  g_array_set_size(self->uppers, 0);
  for (guint tier = 1; tier < self->model->n_tiers; tier++)
    for (guint i = 0; i < self->master.core->len; i++) {
      guint upper = ech_master_get_core(&self->master, i);
      if (ech_capacity_tier(self->model, upper) != tier)
        continue;
      guint first = get_first_toll(self, upper);
      self->work += find_inlets(self, upper, self->paths + first);
      for (guint cluster = 0; cluster < self->layout.n_clusters; cluster++)
        self->paths[first + cluster] += self->multipliers[self->layout.tolls + first + cluster];
      g_array_append_val(self->uppers, upper);
    }
}

/* Returns the profit. `first` is the multiplier of the buyers' index 0. */
static double record(const EchPricing *self, EchPricingPart *part, EchFilling filling,
                     guint first) {
  part->n_buyers += filling.count;
  if (!self->keeps_sales)
    return filling.profit;
  for (guint i = 0; i < filling.count; i++)
    part->market.buyers[i].index += first;
  g_array_append_vals(part->sales, part->market.buyers, filling.count);
  return filling.profit;
}

static double collect_tolls(const EchPricing *self, EchPricingPart *part, guint upper) {
  EchMarket *market = &part->market;
  guint first = self->layout.tolls + get_first_toll(self, upper);
  market->count = 0;
  for (guint cluster = 0; cluster < self->layout.n_clusters; cluster++)
    if (self->multipliers[first + cluster] > 0)
      market->buyers[market->count++] =
          (EchItem){self->multipliers[first + cluster], self->cluster_weights[cluster], cluster};
  double capacity = self->model->capacities[ech_capacity_tier(self->model, upper) - 1][upper];
  return record(self, part, ech_market_sell(market, capacity), first);
}

static void offer_through_tiers(const EchPricing *self, EchPricingPart *part, guint depot,
                                double base) {
  EchMarket *market = &part->market;
  double least = INFINITY;
  market->work += find_inlets(self, depot, part->inlets);
  for (guint cluster = 0; cluster < self->layout.n_clusters; cluster++)
    least = MIN(least, part->inlets[cluster]);
  ech_market_offer_trip(market, 0, depot, &self->values[0], base + least);
  guint count = 0;
  for (guint i = 0; i < market->count; i++) {
    EchItem buyer = market->buyers[i];
    buyer.gain -= part->inlets[buyer.index >> self->layout.cluster_shift] - least;
    market->buyers[count] = buyer;
    count += buyer.gain > 0;
  }
  market->count = count;
}

static void offer(const EchPricing *self, EchPricingPart *part, guint candidate, guint kind,
                  double base) {
  const EchCapacityModel *model = self->model;
  if (kind >= model->n_trips)
    ech_market_offer_reach(&part->market, kind - model->n_trips, candidate,
                           self->values[kind].of_point, base);
  else if (model->n_tiers > 1)
    offer_through_tiers(self, part, candidate, base);
  else
    ech_market_offer_trip(&part->market, kind, candidate, &self->values[kind], base);
}

static EchFilling sell_whole(const EchPricing *self, EchPricingPart *part, guint depot,
                             double capacity) {
  const EchWeightedPoints *points = self->model->points;
  EchMarket *market = &part->market;
  const guint8 *bans = self->bans ? self->bans + (gsize)depot * points->count : NULL;
  offer(self, part, depot, 0, 0);
  capacity += ECH_AMOUNT_TOLERANCE * points->total;
  guint count = 0;
  for (guint i = 0; i < market->count; i++) {
    EchItem buyer = market->buyers[count] = market->buyers[i];
    count += buyer.amount <= capacity && !(bans && bans[buyer.index]);
  }
  market->work += 10 * (guint64)count;
  return ech_fill_with_wholes(part->knapsack, market->buyers, count, capacity, &market->work);
}

static EchFilling sell_parts(const EchPricing *self, EchPricingPart *part, guint candidate,
                             guint kind, double capacity) {
  Reserve *reserve = &self->sales[candidate].reserves[kind];
  for (;; reserve->margin *= MARGIN_RISE) {
    double base = fmax(reserve->price - reserve->margin, 0);
    offer(self, part, candidate, kind, base);
    guint n_asked = part->market.count;
    EchFilling filling = ech_market_sell(&part->market, capacity);
    if (base > 0 && filling.price == 0)
      continue;
    reserve->price = (float)(base + filling.price);
    reserve->margin *= n_asked > MOST_ASKED * filling.count ? MARGIN_FALL : 1;
    reserve->margin = base > 0 ? MAX(reserve->margin, reserve->price / 100) : reserve->price / 2;
    filling.profit += base * capacity;
    return filling;
  }
}

static double get_capacity(const EchCapacityModel *model, guint candidate, guint kind) {
  if (kind >= model->n_trips)
    return ech_capacity_of_reach(model, kind - model->n_trips, candidate);
  return model->capacities[model->trips[kind].stage][candidate];
}

static double sell_services(const EchPricing *self, EchPricingPart *part, guint candidate) {
  const EchCapacityModel *model = self->model;
  double profit = 0;
  for (guint kind = 0; kind < model->n_trips + model->n_reaches; kind++) {
    double capacity = get_capacity(model, candidate, kind);
    if (capacity > 0)
      profit += record(self, part,
                       model->single_source ? sell_whole(self, part, candidate, capacity)
                                            : sell_parts(self, part, candidate, kind, capacity),
                       kind * model->points->count);
  }
  return profit;
}

static void price_part(guint number, guint thread, gpointer data) {
  EchPricing *self = data;
  EchPricingPart *part = &self->parts[number];
  g_array_set_size(part->sales, 0);
  part->market.work = 0;
  for (guint i = number; i < self->master.core->len; i += self->n_parts) {
    guint candidate = ech_master_get_core(&self->master, i), first = part->sales->len;
    part->n_buyers = 0;
    double profit = is_upper(self->model, candidate) ? collect_tolls(self, part, candidate)
                                                     : sell_services(self, part, candidate);
    self->master.costs[candidate] = self->model->fixed_costs[candidate] - profit;
    self->n_buyers[candidate] = part->n_buyers;
    self->sales[candidate].part = number;
    self->sales[candidate].first = first;
    self->sales[candidate].count = part->sales->len - first;
  }
}

/* The number of parts changes no result, so it may follow the last pricing. */
static void price_core(EchPricing *self) {
  self->n_parts = self->last_work == 0 || !self->keeps_sales
                      ? MOST_PARTS
                      : CLAMP(self->last_work / LEAST_PART_WORK, 1, MOST_PARTS);
  for (EchPricingPart *part = self->parts; part < self->parts + self->n_parts; part++)
    if (!part->sales) {
      *part = (EchPricingPart){.knapsack = ech_knapsack_new(),
                               .sales = g_array_new(FALSE, FALSE, sizeof(EchItem)),
                               .inlets = g_new(double, self->layout.n_clusters)};
      ech_market_init(&part->market, self->model);
    }
  ech_pool_run(self->n_parts > 1 ? self->pool : NULL, self->n_parts, price_part, self);
  self->last_work = 1;
  for (guint part = 0; part < self->n_parts; part++)
    self->last_work += self->parts[part].market.work;
  self->work += self->last_work;
}

const EchItem *ech_pricing_get_sales(const EchPricing *pricing, guint candidate, guint *count) {
  const struct EchSales *sales = &pricing->sales[candidate];
  *count = sales->count;
  return *count ? &g_array_index(pricing->parts[sales->part].sales, EchItem, sales->first) : NULL;
}

/* Asks for an amount at each toll on a cluster's cheapest way to a candidate. */
static void pay_tolls(EchPricing *self, guint candidate, guint cluster, double amount,
                      double *slopes) {
  guint cheapest = ECH_NO_CANDIDATE;
  double least = INFINITY;
  for (guint i = 0; i < self->uppers->len; i++) {
    guint upper = g_array_index(self->uppers, guint, i);
    double cost = feeds(self, upper, candidate)
                      ? self->paths[get_first_toll(self, upper) + cluster] +
                            ech_capacity_link_cost(self->model, upper, candidate)
                      : INFINITY;
    cheapest = cost < least ? upper : cheapest;
    least = MIN(least, cost);
  }
  self->work += 15 * (guint64)self->uppers->len;
  if (cheapest == ECH_NO_CANDIDATE)
    return;
  slopes[self->layout.tolls + get_first_toll(self, cheapest) + cluster] += amount;
  pay_tolls(self, cheapest, cluster, amount, slopes);
}

static void subtract_sales(EchPricing *self, guint candidate, double *slopes) {
  guint count;
  const EchItem *sales = ech_pricing_get_sales(self, candidate, &count);
  double opened = self->master.opened[candidate], *amounts = self->parts[0].inlets;
  for (guint i = 0; i < count; i++)
    slopes[sales[i].index] -= opened * sales[i].amount;
  self->work += 2 * (guint64)count;
  if (self->model->n_tiers == 1 || is_upper(self->model, candidate))
    return;
  memset(amounts, 0, self->layout.n_clusters * sizeof *amounts);
  for (guint i = 0; i < count; i++)
    amounts[sales[i].index >> self->layout.cluster_shift] += opened * sales[i].amount;
  for (guint cluster = 0; cluster < self->layout.n_clusters; cluster++)
    if (amounts[cluster] > 0)
      pay_tolls(self, candidate, cluster, amounts[cluster], slopes);
}

static void find_slopes(EchPricing *self, double *slopes) {
  const EchCapacityModel *model = self->model;
  gsize n_points = model->points->count;
  for (guint kind = 0; kind < model->n_trips + model->n_reaches; kind++)
    memcpy(slopes + kind * n_points,
           kind < model->n_trips ? model->points->demands : model->points->weights,
           n_points * sizeof *slopes);
  memset(slopes + self->layout.floors, 0,
         (self->layout.count - self->layout.floors) * sizeof *slopes);
  for (guint i = 0; i < self->master.core->len; i++)
    if (self->master.opened[ech_master_get_core(&self->master, i)] > 0)
      subtract_sales(self, ech_master_get_core(&self->master, i), slopes);
}

void ech_pricing_evaluate(EchPricing *pricing, const double *multipliers, double *slopes) {
  pricing->multipliers = multipliers;
  pricing->keeps_sales = slopes != NULL;
  double own = set_values(pricing);
  find_paths(pricing);
  price_core(pricing);
  pricing->master.work = 0;
  ech_master_choose(&pricing->master);
  pricing->bound = own + pricing->master.cost;
  pricing->loose = own + pricing->master.loose;
  pricing->work += pricing->master.work + 10 * (guint64)pricing->layout.count;
  if (slopes && isfinite(pricing->bound))
    find_slopes(pricing, slopes);
}
