/* Stages on a table of costs, whose rows are read where they lie. */
#include "solver/supply/regions/stage.h"

#include <stdlib.h>

#define SITES_PER_TASK 256

guint *ech_stage_map_columns(const EchStage *stage, const void *loads, guint count, gsize stride) {
  const EchCostTable *table = ech_problem_get_costs(stage->network->problem);
  /* The last column is for the places that the table lacks. */
  guint n_columns = ech_places_get_count(ech_cost_table_get_places(table, stage->role)) + 1;
  guint *indices = g_new(guint, n_columns);
  memset(indices, 0xff, n_columns * sizeof *indices);
  for (guint j = 0; j < count; j++)
    indices[G_STRUCT_MEMBER(const EchLoad, loads, j *stride).key] = j;
  return indices;
}

static void serve(const EchStage *stage, const GArray *sites, const EchCost *except,
                  EchCost *service) {
  g_autofree guint *loads =
      ech_stage_map_columns(stage, stage->loads, stage->n_loads, sizeof(EchLoad));
  for (guint j = 0; j < stage->n_loads; j++)
    service[j] = (EchCost){ECH_NO_SUPPLIER, INFINITY};
  for (guint i = 0; i < sites->len; i++) {
    guint site = g_array_index(sites, guint, i), count;
    const EchCost *row = ech_network_get_row(stage->network, site, stage->role, &count);
    for (guint entry = 0; entry < count; entry++) {
      guint j = loads[row[entry].to];
      double cost = stage->feeds[site] + stage->rate * row[entry].cost;
      if (j != ECH_NO_SUPPLIER && cost < service[j].cost && !(except && except[j].to == site))
        service[j] = (EchCost){site, cost};
    }
  }
}

typedef struct {
  const EchStage *stage;
  const guint8 *open;
  const EchCost *service;
  const guint *loads; /* by column */
  EchNeighbours *neighbours;
} Survey;

/* The site that serves the nearest load, among those that `except` does not serve. */
static guint find_neighbour(const Survey *survey, guint site, guint except) {
  guint count;
  const EchCost *row =
      ech_network_get_row(survey->stage->network, site, survey->stage->role, &count);
  EchCost nearest = {ECH_NO_SUPPLIER, INFINITY};
  for (guint entry = 0; entry < count; entry++) {
    guint j = survey->loads[row[entry].to];
    if (row[entry].cost < nearest.cost && j != ECH_NO_SUPPLIER && survey->service[j].to != except)
      nearest = (EchCost){survey->service[j].to, row[entry].cost};
  }
  return nearest.to;
}

static void survey_some(guint task, guint thread, gpointer data) {
  const Survey *survey = data;
  const EchSupplyLevel *level = survey->stage->level;
  EchSpan span = ech_get_span(task, level->size, SITES_PER_TASK);
  for (guint site = level->first + span.first; site < level->first + span.end; site++) {
    guint home = survey->open[site] ? site : find_neighbour(survey, site, ECH_NO_SUPPLIER);
    survey->neighbours[site] = (EchNeighbours){home, find_neighbour(survey, site, home)};
  }
}

static void survey(const EchStage *stage, const guint8 *open, const EchCost *service,
                   EchNeighbours *neighbours) {
  g_autofree guint *loads =
      ech_stage_map_columns(stage, stage->loads, stage->n_loads, sizeof(EchLoad));
  ech_pool_run(stage->pool, ech_count_spans(stage->level->size, SITES_PER_TASK), survey_some,
               &(Survey){stage, open, service, loads, neighbours});
}

/* With no positions to merge by, the heaviest of each run of loads stands for it. A sample may
 * miss a load that few sites reach, so it is taken only where there are very many. */
static void merge(const EchLoad *loads, guint count, guint max_groups, GArray *groups) {
  const guint allowance = 16;
  gsize n_groups = MIN(count, (gsize)allowance * max_groups);
  for (gsize run = 0; run < n_groups; run++) {
    const EchLoad *heaviest = loads + run * count / n_groups,
                  *end = loads + (run + 1) * count / n_groups;
    double weight = 0;
    for (const EchLoad *load = heaviest; load < end; load++) {
      weight += load->weight;
      heaviest = load->weight > heaviest->weight ? load : heaviest;
    }
    g_array_append_vals(groups, &(EchGroup){{.weight = weight, .key = heaviest->key}}, 1);
  }
}

/* Turns the sites' rows into the groups' columns. With no `offers` it only counts. */
static void transpose(const EchStage *stage, const GArray *sites, const guint *groups, gsize *next,
                      EchCost *offers) {
  for (guint i = 0; i < sites->len; i++) {
    guint site = g_array_index(sites, guint, i), count;
    const EchCost *row = ech_network_get_row(stage->network, site, stage->role, &count);
    for (guint entry = 0; entry < count; entry++) {
      guint j = groups[row[entry].to];
      double cost = stage->feeds[site] + stage->rate * row[entry].cost;
      if (j == ECH_NO_SUPPLIER || !isfinite(cost))
        continue;
      if (offers)
        offers[next[j]] = (EchCost){i, cost};
      next[j]++;
    }
  }
}

static void offer(const EchStage *stage, const GArray *sites, const GArray *groups,
                  EchOffersFunc take, gpointer data) {
  g_autofree guint *indices =
      ech_stage_map_columns(stage, groups->data, groups->len, sizeof(EchGroup));
  g_autofree gsize *starts = g_new0(gsize, groups->len + 2);
  transpose(stage, sites, indices, starts + 2, NULL);
  for (guint j = 0; j < groups->len; j++)
    starts[j + 2] += starts[j + 1];
  g_autofree EchCost *offers = g_new(EchCost, starts[groups->len + 1] + 1);
  transpose(stage, sites, indices, starts + 1, offers);
  for (guint j = 0; j < groups->len; j++)
    take(&g_array_index(groups, EchGroup, j), offers + starts[j], starts[j + 1] - starts[j], data);
}

static int compare_columns(const void *a, const void *b) {
  guint first = ((const EchCost *)a)->to, second = ((const EchCost *)b)->to;
  return (first > second) - (first < second);
}

/* A group that the site does not reach counts as twice as far as the end of its row. */
static void appraise(const EchStage *stage, EchCost *sites, guint n_sites, const EchGroup *groups,
                     guint n_groups) {
  for (EchCost *site = sites; site < sites + n_sites; site++) {
    guint count;
    const EchCost *row = ech_network_get_row(stage->network, site->to, stage->role, &count);
    double longest = 0;
    for (guint entry = 0; entry < count; entry++)
      longest = MAX(longest, row[entry].cost);
    site->cost = 0;
    for (const EchGroup *group = groups; group < groups + n_groups; group++) {
      const EchCost *leg =
          bsearch(&(EchCost){(guint)group->load.key}, row, count, sizeof *row, compare_columns);
      site->cost += group->load.weight *
                    (stage->feeds[site->to] + stage->rate * (leg ? leg->cost : 2 * longest));
    }
  }
}

const EchGeography *ech_table_geography(void) {
  static const EchGeography geography = {serve, survey, merge, offer, appraise};
  return &geography;
}
