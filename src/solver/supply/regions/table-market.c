/* Earnings on a table, row by row. */
#include "solver/supply/regions/market.h"

#define MAX_TASKS 64

typedef struct {
  EchMarket market;
  const EchStage *stage;
  guint *loads; /* by column */
  const double *prices;
  double *earnings;
} Market;

/* Returns the site's earnings, and counts its loads in `served` unless that is NULL. */
static inline double visit_row(const Market *market, guint index, double *served) {
  const EchStage *stage = market->stage;
  guint site = stage->level->first + index, count;
  const EchCost *row = ech_network_get_row(stage->network, site, stage->role, &count);
  double earnings = 0;
  for (guint entry = 0; entry < count; entry++) {
    guint j = market->loads[row[entry].to];
    if (j == ECH_NO_SUPPLIER)
      continue;
    double surplus = market->prices[j] - (stage->feeds[site] + stage->rate * row[entry].cost);
    earnings += stage->loads[j].weight * (surplus > 0 ? surplus : 0);
    if (served)
      served[j] += surplus > 0;
  }
  return earnings;
}

static void earn_some(guint task, guint thread, gpointer data) {
  const Market *market = data;
  guint n_sites = market->stage->level->size;
  EchSpan span = ech_get_span(task, n_sites, ech_count_spans(n_sites, MAX_TASKS));
  for (guint index = span.first; index < span.end; index++)
    market->earnings[index] = visit_row(market, index, NULL);
}

static void earn(EchMarket *base, const double *prices, double *earnings) {
  Market *market = (Market *)base;
  market->prices = prices;
  market->earnings = earnings;
  ech_pool_run(market->stage->pool, MAX_TASKS, earn_some, market);
}

static void count(EchMarket *base, const guint8 *chosen, double *served) {
  const Market *market = (const Market *)base;
  memset(served, 0, market->stage->n_loads * sizeof *served);
  for (guint index = 0; index < market->stage->level->size; index++)
    if (chosen[index])
      visit_row(market, index, served);
}

static void market_free(EchMarket *base) {
  g_free(((Market *)base)->loads);
  g_free(base);
}

EchMarket *ech_table_market_new(const EchStage *stage) {
  Market *market = g_new(Market, 1);
  *market = (Market){{earn, count, market_free},
                     stage,
                     ech_stage_map_columns(stage, stage->loads, stage->n_loads, sizeof(EchLoad))};
  return &market->market;
}
