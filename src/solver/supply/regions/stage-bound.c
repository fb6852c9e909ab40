#include "solver/supply/regions/stage-bound.h"

#include "solver/supply/network/sort.h"
#include "solver/supply/regions/market.h"

/* Loads or sites. */
#define ITEMS_PER_TASK 2048
/* The sites that a price reaches, over the sites for each open one. */
#define OVERLAP 2.5
/* An optimal price seldom passes the second-best open site. This keeps the pairs few. */
#define PRICE_ROOM 1.5

/* The weight of the newest solution in the running means falls from the first to the second. */
#define MAX_NEW_SHARE 0.3
#define MIN_NEW_SHARE 0.08
/* Less counts as none, or it would fade into the slow numbers near zero. */
#define LEAST_SHARE 1e-6F
#define PATIENCE 4
#define BOLDER 1.1
#define SHYER 0.66
#define MAX_BOLDNESS 2

typedef struct {
  double price; /* of a unit, in the best bound */
  double limit;
  double scale;     /* of its steps */
  double direction; /* the running mean of its subgradient */
} Bidder;

struct EchStageBound {
  EchStage stage;
  GArray *groups;  /* NULL when the loads are not merged */
  EchLoad *merged; /* their loads */
  EchMarket *market;
  double least; /* with no prices */
  double value, ceiling;
  double boldness; /* the share of the gap that a step aims to close */
  double new_share;
  double length; /* of the direction, squared */
  guint n_failures;

  Bidder *bidders;
  double *trial, *served; /* by load */
  double *sums;           /* by task */
  double *earnings;       /* by site */
  /* At the best prices: the earnings, and the net cost of the site that another would displace. */
  double *best_earnings, best_displaced;
  guint8 *chosen;
  float *shares;
  EchCost *candidates;
  /* For the tasks in hand. */
  double stride;
  gboolean accepted;
  gint n_chosen; /* atomic */
};

static double sum_over(EchStageBound *bound, guint n_items, EchTaskFunc func) {
  guint n_tasks = ech_count_spans(n_items, ITEMS_PER_TASK);
  ech_pool_run(bound->stage.pool, n_tasks, func, bound);
  double total = 0;
  for (guint task = 0; task < n_tasks; task++)
    total += bound->sums[task];
  return total;
}

/* Opens the kept sites and, with no count, those that earn more than they cost. */
static void choose_gaining(guint task, guint thread, gpointer data) {
  EchStageBound *bound = data;
  const EchSupplyLevel *level = bound->stage.level;
  const EchSupplySite *sites = bound->stage.network->sites + level->first;
  EchSpan span = ech_get_span(task, level->size, ITEMS_PER_TASK);
  double total = 0;
  gint n_chosen = 0;
  for (guint i = span.first; i < span.end; i++) {
    double net_cost = sites[i].fixed - bound->earnings[i];
    gboolean chosen = sites[i].kept || (net_cost < 0 && !level->counted);
    bound->chosen[i] = (guint8)chosen;
    bound->candidates[i] = (EchCost){i, chosen ? INFINITY : net_cost};
    n_chosen += chosen;
    total += chosen ? net_cost : 0;
  }
  bound->sums[task] = total;
  g_atomic_int_add(&bound->n_chosen, n_chosen);
}

/* Opens the sites that earn the most, within the count, and returns their cost less earnings. */
static double choose_sites(EchStageBound *bound, double *displaced) {
  const EchSupplyLevel *level = bound->stage.level;
  bound->n_chosen = 0;
  double total = sum_over(bound, level->size, choose_gaining);
  guint n_missing = level->min_open - MIN((guint)bound->n_chosen, level->min_open);
  if (n_missing > 0)
    ech_select_costs(bound->candidates, level->size, n_missing);
  *displaced = level->counted ? -INFINITY : 0;
  for (const EchCost *site = bound->candidates; site < bound->candidates + n_missing; site++) {
    *displaced = MAX(*displaced, site->cost);
    bound->chosen[site->to] = TRUE;
    total += site->cost;
  }
  return total;
}

static void blend_shares(guint task, guint thread, gpointer data) {
  const EchStageBound *bound = data;
  EchSpan span = ech_get_span(task, bound->stage.level->size, ITEMS_PER_TASK);
  for (guint i = span.first; i < span.end; i++) {
    float share =
        bound->shares[i] + (float)bound->new_share * ((float)bound->chosen[i] - bound->shares[i]);
    bound->shares[i] = share > LEAST_SHARE ? share : 0;
  }
}

static void place_trial(guint task, guint thread, gpointer data) {
  EchStageBound *bound = data;
  EchSpan span = ech_get_span(task, bound->stage.n_loads, ITEMS_PER_TASK);
  double paid = 0;
  for (guint j = span.first; j < span.end; j++) {
    const Bidder *bidder = &bound->bidders[j];
    double price = bidder->price + bound->stride * bidder->scale * bidder->direction;
    bound->trial[j] = CLAMP(price, 0, bidder->limit);
    paid += bound->stage.loads[j].weight * bound->trial[j];
  }
  bound->sums[task] = paid;
}

static void turn(guint task, guint thread, gpointer data) {
  EchStageBound *bound = data;
  EchSpan span = ech_get_span(task, bound->stage.n_loads, ITEMS_PER_TASK);
  double length = 0;
  for (guint j = span.first; j < span.end; j++) {
    Bidder *bidder = &bound->bidders[j];
    bidder->price = bound->accepted ? bound->trial[j] : bidder->price;
    bidder->direction += bound->new_share * (1 - bound->served[j] - bidder->direction);
    gboolean held = bidder->price >= bidder->limit && bidder->direction > 0;
    length +=
        held ? 0
             : bound->stage.loads[j].weight * bidder->scale * bidder->direction * bidder->direction;
  }
  bound->sums[task] = length;
}

static void try_prices(EchStageBound *bound, double stride) {
  bound->stride = stride;
  double value = sum_over(bound, bound->stage.n_loads, place_trial), displaced;
  bound->market->earn(bound->market, bound->trial, bound->earnings);
  value += choose_sites(bound, &displaced);
  bound->market->count(bound->market, bound->chosen, bound->served);
  ech_pool_run(bound->stage.pool, ech_count_spans(bound->stage.level->size, ITEMS_PER_TASK),
               blend_shares, bound);
  bound->accepted = value > bound->value;
  if (bound->accepted) {
    double *spare = bound->best_earnings;
    bound->best_earnings = bound->earnings;
    bound->earnings = spare;
    bound->best_displaced = displaced;
    bound->value = value;
  }
  bound->length = sum_over(bound, bound->stage.n_loads, turn);
}

void ech_stage_bound_step(EchStageBound *bound, double ceiling) {
  if (!bound->market)
    return;
  double gap = MIN(ceiling, bound->ceiling) - bound->value;
  if (!(gap > 0 && bound->length > 0))
    return;
  try_prices(bound, bound->boldness * gap / bound->length);
  if (bound->accepted) {
    bound->boldness = MIN(bound->boldness * BOLDER, MAX_BOLDNESS);
    bound->n_failures = 0;
  } else if (++bound->n_failures % PATIENCE == 0) {
    bound->boldness *= SHYER;
    bound->new_share = MAX(0.9 * bound->new_share, MIN_NEW_SHARE);
  }
}

double ech_stage_bound_get(const EchStageBound *bound) { return MAX(bound->value, bound->least); }

double ech_stage_bound_get_rise(const EchStageBound *bound, guint index) {
  double net_cost = bound->stage.network->sites[bound->stage.level->first + index].fixed -
                    bound->best_earnings[index];
  return MAX(bound->value + (net_cost - bound->best_displaced) - ech_stage_bound_get(bound), 0);
}

const float *ech_stage_bound_get_shares(const EchStageBound *bound) {
  return bound->market ? bound->shares : NULL;
}

/* An open site, and what its loads pay. */
typedef struct {
  double weight, paid;
  double loss; /* if it closed */
} Account;

/* Under a count a site must earn more than its cost: nearly what the weakest open ones do. */
static double find_premium(const EchStage *stage, const GArray *sites, const Account *accounts) {
  g_autofree EchCost *margins = g_new(EchCost, sites->len);
  guint count = 0;
  for (guint i = 0; i < sites->len && stage->level->counted; i++) {
    guint site = g_array_index(sites, guint, i);
    if (!stage->network->sites[site].kept)
      margins[count++] =
          (EchCost){site, 0.8 * accounts[site].loss - ech_stage_get_fixed(stage, site)};
  }
  if (count == 0)
    return 0;
  ech_select_costs(margins, count, count / 10);
  return margins[count / 10].cost;
}

/* A site's loads share its cost by what each would lose without it. */
static void guess_prices(EchStageBound *bound, const GArray *sites, double max_price) {
  const EchStage *stage = &bound->stage;
  g_autofree EchCost *best = g_new(EchCost, stage->n_loads);
  g_autofree EchCost *second = g_new(EchCost, stage->n_loads);
  stage->geography->serve(stage, sites, NULL, best);
  stage->geography->serve(stage, sites, best, second);
  g_autofree Account *accounts = g_new0(Account, stage->network->n_sites);
  for (guint j = 0; j < stage->n_loads; j++) {
    accounts[best[j].to].weight += stage->loads[j].weight;
    accounts[best[j].to].paid += stage->loads[j].weight * best[j].cost;
  }
  for (guint j = 0; j < stage->n_loads; j++) {
    Account *account = &accounts[best[j].to];
    bound->bidders[j].limit = MIN(PRICE_ROOM * second[j].cost, max_price);
    if (isinf(second[j].cost))
      second[j].cost = best[j].cost + 2 * (ech_stage_get_fixed(stage, best[j].to) + account->paid) /
                                          account->weight;
    account->loss += stage->loads[j].weight * (second[j].cost - best[j].cost);
  }
  double premium = find_premium(stage, sites, accounts);
  for (guint j = 0; j < stage->n_loads; j++) {
    guint site = best[j].to;
    double cost =
        stage->network->sites[site].kept ? 0 : MAX(ech_stage_get_fixed(stage, site) + premium, 0);
    double room = second[j].cost - best[j].cost, loss = accounts[site].loss;
    Bidder *bidder = &bound->bidders[j];
    bidder->price = best[j].cost + (loss > cost ? cost / loss : 1) * room;
    bidder->scale = bidder->price - stage->feeds[site] + 0.1 * room;
  }
  bound->ceiling = ech_stage_sum(stage, best);
  for (guint i = 0; i < sites->len; i++)
    bound->ceiling += ech_stage_get_fixed(stage, g_array_index(sites, guint, i));
}

static void merge_loads(EchStageBound *bound, guint max_groups) {
  bound->groups = g_array_new(FALSE, FALSE, sizeof(EchGroup));
  ech_loads_merge(bound->stage.loads, bound->stage.n_loads, max_groups, 0, bound->groups);
  bound->stage.n_loads = bound->groups->len;
  bound->stage.loads = bound->merged = ech_groups_to_loads(bound->groups);
}

static void open_market(EchStageBound *bound, const guint8 *open, double extent, double max_pairs) {
  const EchStage *stage = &bound->stage;
  g_autoptr(GArray) sites = ech_stage_list_open(stage, open);
  double max_price = INFINITY;
  if (ech_problem_get_costs(stage->network->problem)) {
    bound->market = ech_table_market_new(stage);
  } else {
    double max_groups = ceil(max_pairs * sites->len / (OVERLAP * stage->level->size));
    if (2 * max_groups < stage->n_loads)
      merge_loads(bound, (guint)max_groups);
    bound->market = ech_line_market_new(
        stage, bound->groups ? (EchGroup *)(gpointer)bound->groups->data : NULL, extent);
    max_price = ECH_MAX_REACH * stage->rate * extent;
  }
  bound->bidders = g_new0(Bidder, stage->n_loads);
  bound->trial = g_new(double, stage->n_loads);
  bound->served = g_new(double, stage->n_loads);

  guess_prices(bound, sites, max_price);
  bound->value = -INFINITY;
  try_prices(bound, 0);
  bound->new_share = MAX_NEW_SHARE;
}

EchStageBound *ech_stage_bound_new(const EchStage *stage, const guint8 *open, double extent,
                                   double max_pairs) {
  EchStageBound *bound = g_new(EchStageBound, 1);
  *bound = (EchStageBound){
      .stage = *stage,

      .boldness = 0.3,
      .new_share = 1,
      .sums =
          g_new(double, ech_count_spans(MAX(stage->n_loads, stage->level->size), ITEMS_PER_TASK)),
      .earnings = g_new0(double, stage->level->size),
      .best_earnings = g_new0(double, stage->level->size),
      .chosen = g_new(guint8, stage->level->size),
      .shares = g_new0(float, stage->level->size),
      .candidates = g_new(EchCost, stage->level->size),
  };
  bound->value = bound->least = choose_sites(bound, &bound->best_displaced);
  if (extent > 0)
    open_market(bound, open, extent, max_pairs);
  return bound;
}

void ech_stage_bound_free(EchStageBound *bound) {
  if (bound->market)
    bound->market->free(bound->market);
  g_clear_pointer(&bound->groups, g_array_unref);
  g_free(bound->merged);
  g_free(bound->bidders);
  g_free(bound->trial);
  g_free(bound->served);
  g_free(bound->sums);
  g_free(bound->earnings);
  g_free(bound->best_earnings);
  g_free(bound->chosen);
  g_free(bound->shares);
  g_free(bound->candidates);
  g_free(bound);
}
