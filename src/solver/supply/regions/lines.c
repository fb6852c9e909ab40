/* Stages by straight line, where a k-d tree stands in for the pairs. */
#include "solver/supply/regions/stage.h"

#define POINTS_PER_TASK 512

typedef struct {
  const EchStage *stage;
  const EchSuppliers *suppliers;
  const EchCost *except;
  EchCost *service;
  const guint8 *open;
  EchNeighbours *neighbours;
} Lookup;

static EchSuppliers *index_sites(const EchStage *stage, const GArray *sites, gboolean with_feeds) {
  GArray *entries = g_array_sized_new(FALSE, FALSE, sizeof(EchSupplier), sites->len);
  for (guint i = 0; i < sites->len; i++) {
    guint site = g_array_index(sites, guint, i);
    EchSupplier entry = {stage->posts[site].at, with_feeds ? stage->feeds[site] : 0, site};
    g_array_append_val(entries, entry);
  }
  return ech_suppliers_new(ech_problem_get_space(stage->network->problem), entries);
}

static void serve_some(guint task, guint thread, gpointer data) {
  const Lookup *lookup = data;
  const EchStage *stage = lookup->stage;
  EchSpan span = ech_get_span(task, stage->n_loads, POINTS_PER_TASK);
  for (guint j = span.first; j < span.end; j++)
    lookup->service[j] =
        ech_suppliers_find(lookup->suppliers, &stage->loads[j].at, stage->rate,
                           lookup->except ? lookup->except[j].to : ECH_NO_SUPPLIER);
}

static void serve(const EchStage *stage, const GArray *sites, const EchCost *except,
                  EchCost *service) {
  g_autoptr(EchSuppliers) suppliers = index_sites(stage, sites, TRUE);
  ech_pool_run(stage->pool, ech_count_spans(stage->n_loads, POINTS_PER_TASK), serve_some,
               &(Lookup){stage, suppliers, except, service});
}

static void survey_some(guint task, guint thread, gpointer data) {
  const Lookup *lookup = data;
  const EchSupplyLevel *level = lookup->stage->level;
  EchSpan span = ech_get_span(task, level->size, POINTS_PER_TASK);
  for (guint site = level->first + span.first; site < level->first + span.end; site++) {
    const EchVector *at = &lookup->stage->posts[site].at;
    guint home = lookup->open[site]
                     ? site
                     : ech_suppliers_find(lookup->suppliers, at, 1, ECH_NO_SUPPLIER).to;
    lookup->neighbours[site] = (EchNeighbours){home, ECH_NO_SUPPLIER};
  }
}

static void survey(const EchStage *stage, const guint8 *open, const EchCost *service,
                   EchNeighbours *neighbours) {
  g_autoptr(GArray) sites = ech_stage_list_open(stage, open);
  g_autoptr(EchSuppliers) suppliers = index_sites(stage, sites, FALSE);
  ech_pool_run(stage->pool, ech_count_spans(stage->level->size, POINTS_PER_TASK), survey_some,
               &(Lookup){stage, suppliers, .open = open, .neighbours = neighbours});
}

static void merge(const EchLoad *loads, guint count, guint max_groups, GArray *groups) {
  if (count > max_groups) {
    ech_loads_merge(loads, count, max_groups, 0, groups);
    return;
  }
  for (guint j = 0; j < count; j++)
    g_array_append_vals(groups, &(EchGroup){loads[j]}, 1);
}

/* The members' mean distance, to the second order in their spread. */
static inline double measure(EchSpace space, const EchGroup *group, const EchVector *at) {
  return ech_distance_of_chord(space, ech_chord_squared(&group->load.at, at) + group->variance / 2);
}

static void offer(const EchStage *stage, const GArray *sites, const GArray *groups,
                  EchOffersFunc take, gpointer data) {
  EchSpace space = ech_problem_get_space(stage->network->problem);
  g_autofree EchCost *offers = g_new(EchCost, sites->len);
  for (guint j = 0; j < groups->len; j++) {
    const EchGroup *group = &g_array_index(groups, EchGroup, j);
    for (guint i = 0; i < sites->len; i++) {
      guint site = g_array_index(sites, guint, i);
      offers[i] = (EchCost){i, stage->feeds[site] +
                                   stage->rate * measure(space, group, &stage->posts[site].at)};
    }
    take(group, offers, sites->len, data);
  }
}

static void appraise(const EchStage *stage, EchCost *sites, guint n_sites, const EchGroup *groups,
                     guint n_groups) {
  EchSpace space = ech_problem_get_space(stage->network->problem);
  for (EchCost *site = sites; site < sites + n_sites; site++) {
    double cost = 0;
    for (const EchGroup *group = groups; group < groups + n_groups; group++)
      cost +=
          group->load.weight * (stage->feeds[site->to] +
                                stage->rate * measure(space, group, &stage->posts[site->to].at));
    site->cost = cost;
  }
}

const EchGeography *ech_lines_geography(void) {
  static const EchGeography geography = {serve, survey, merge, offer, appraise};
  return &geography;
}
