#include "solver/capacity/flow/cover.h"

#include "solver/capacity/flow/max-flow.h"

enum { BASIC, ADVANCED };

/* One candidate's one service. */
typedef struct {
  guint candidate, service, node;
  gboolean is_new, has_closed; /* since the last keeping */
  EchFlowLink terminal;        /* to the sink or from the source, with the capacity */
  guint n_links;
  EchFlowLink links[];
} Provider;

struct EchLiveCover {
  const EchCapacityModel *model;
  EchMarket *market;
  EchMaxFlow graph;       /* its last quota holds the people in no zone */
  EchFlowLink *crossings; /* by point: the people covered there */
  GPtrArray *providers;
  GArray *free_nodes, *supplied;
  double need_of_all;
  gboolean has_zone_floors, is_settled;
};

EchLiveCover *ech_live_cover_new(EchMarket *market, const EchCoverFloors *floors) {
  const EchCapacityModel *model = market->model;
  guint n_points = model->points->count, n_zones = model->zones->count;
  EchLiveCover *self = g_new(EchLiveCover, 1);
  *self = (EchLiveCover){model,
                         market,
                         .crossings = g_new(EchFlowLink, n_points),
                         .providers = g_ptr_array_new_with_free_func(g_free),
                         .free_nodes = g_array_new(FALSE, FALSE, sizeof(guint)),
                         .supplied = g_array_new(FALSE, FALSE, sizeof(guint)),
                         .need_of_all = ech_capacity_floor_need(model, floors, n_zones),
                         .has_zone_floors = floors->of_each_zone > 0};
  ech_max_flow_init(&self->graph, n_zones + 1, ECH_AMOUNT_TOLERANCE / 100 * model->points->total,
                    &market->work);
  for (guint zone = 0; zone < n_zones; zone++)
    self->graph.quotas[zone].need = ech_capacity_floor_need(model, floors, zone);
  guint node = ech_max_flow_add_nodes(&self->graph, model->n_reaches * n_points);
  for (guint point = 0; point < n_points; point++) {
    int zone = ech_capacity_zone_of(model, point);
    guint tail = model->n_reaches == 2 ? node++ : ECH_FLOW_SOURCE;
    self->crossings[point] = (EchFlowLink){tail, node++, zone < 0 ? (int)n_zones : zone,
                                           .capacity = model->points->weights[point]};
    ech_max_flow_add_link(&self->graph, &self->crossings[point]);
  }
  market->work += 100 * (guint64)n_points;
  return self;
}

void ech_live_cover_free(EchLiveCover *cover) {
  ech_max_flow_clear(&cover->graph);
  g_free(cover->crossings);
  g_ptr_array_unref(cover->providers);
  g_array_unref(cover->free_nodes);
  g_array_unref(cover->supplied);
  g_free(cover);
}

static guint take_node(EchLiveCover *self) {
  if (self->free_nodes->len == 0)
    return ech_max_flow_add_nodes(&self->graph, 1);
  guint node = g_array_index(self->free_nodes, guint, self->free_nodes->len - 1);
  g_array_set_size(self->free_nodes, self->free_nodes->len - 1);
  return node;
}

static void add_provider(EchLiveCover *self, guint candidate, guint service, double capacity) {
  const EchIndexList *reach =
      ech_look_up_reach(self->model, service, candidate, &self->market->spare);
  Provider *provider = g_malloc(sizeof *provider + reach->count * sizeof *provider->links);
  guint node = take_node(self);
  *provider = (Provider){candidate,
                         service,
                         node,
                         TRUE,
                         FALSE,
                         service == BASIC ? (EchFlowLink){node, ECH_FLOW_SINK, -1, 0, capacity}
                                          : (EchFlowLink){ECH_FLOW_SOURCE, node, -1, 0, capacity},
                         reach->count};
  ech_max_flow_add_link(&self->graph, &provider->terminal);
  for (guint i = 0; i < reach->count; i++) {
    const EchFlowLink *crossing = &self->crossings[reach->at[i]];
    provider->links[i] = service == BASIC ? (EchFlowLink){crossing->head, node, -1, 0, INFINITY}
                                          : (EchFlowLink){node, crossing->tail, -1, 0, INFINITY};
    ech_max_flow_add_link(&self->graph, &provider->links[i]);
  }
  g_ptr_array_add(self->providers, provider);
}

static void remove_provider(EchLiveCover *self, guint index) {
  const Provider *provider = self->providers->pdata[index];
  for (guint i = provider->n_links; i-- > 0;)
    ech_max_flow_remove_link(&self->graph, &provider->links[i]);
  ech_max_flow_remove_link(&self->graph, &provider->terminal);
  g_array_append_val(self->free_nodes, provider->node);
  g_ptr_array_remove_index_fast(self->providers, index);
}

void ech_live_cover_open(EchLiveCover *cover, guint candidate) {
  for (guint service = 0; service < cover->model->n_reaches; service++) {
    double capacity = ech_capacity_of_reach(cover->model, service, candidate);
    if (capacity > 0)
      add_provider(cover, candidate, service, capacity);
  }
  cover->is_settled = FALSE;
}

/* Takes an amount off the flow between a node and the source, or the sink. A point's crossing and
 * a provider's terminal are each their node's first link, so they are found at once. */
static void withdraw(EchMaxFlow *graph, guint from, double amount, gboolean towards_source) {
  const EchFlowNode *node = &graph->nodes[from];
  for (guint i = 0; from >= ECH_FIRST_FLOW_NODE && amount > 0 && i < node->count; i++) {
    const EchLinkEnd *end = &node->ends[i];
    double taken = MIN(amount, end->link->flow);
    if (end->arrives != towards_source || taken <= 0)
      continue;
    ech_max_flow_change(graph, end->link, -taken);
    withdraw(graph, end->other, taken, towards_source);
    amount -= taken;
  }
}

static void empty_provider(EchLiveCover *self, Provider *provider) {
  withdraw(&self->graph, provider->node, INFINITY, provider->service == BASIC);
  ech_max_flow_change(&self->graph, &provider->terminal, -provider->terminal.flow);
}

void ech_live_cover_close(EchLiveCover *cover, guint candidate) {
  for (guint i = 0; i < cover->providers->len; i++) {
    Provider *provider = cover->providers->pdata[i];
    if (provider->candidate != candidate)
      continue;
    empty_provider(cover, provider);
    provider->terminal.capacity = 0;
    provider->has_closed = TRUE;
  }
  cover->is_settled = FALSE;
}

double ech_live_cover_count(const EchLiveCover *cover, guint floor) {
  guint n_zones = cover->model->zones->count;
  double count = cover->graph.quotas[floor].flow;
  for (guint zone = 0; floor == n_zones && zone < n_zones; zone++)
    count += cover->graph.quotas[zone].flow;
  return count;
}

static double get_lack(const EchLiveCover *self, guint floor) {
  const EchCapacityModel *model = self->model;
  double need = floor < model->zones->count ? self->graph.quotas[floor].need : self->need_of_all;
  double lack = need - ech_live_cover_count(self, floor);
  return lack > ECH_AMOUNT_TOLERANCE * model->points->total ? lack : 0;
}

double ech_live_cover_get_shortfall(const EchLiveCover *cover) {
  guint n_zones = cover->model->zones->count;
  double shortfall = cover->need_of_all > 0 ? get_lack(cover, n_zones) : 0;
  for (guint zone = 0; cover->has_zone_floors && zone < n_zones; zone++)
    shortfall += get_lack(cover, zone);
  return shortfall;
}

/* Whether somebody in a zone that is short has both services in reach, but no room there. */
static gboolean is_crowded_out(const EchLiveCover *self) {
  const EchFlowNode *nodes = self->graph.nodes;
  for (guint point = 0; point < self->model->points->count; point++) {
    const EchFlowLink *crossing = &self->crossings[point];
    const EchQuota *quota = &self->graph.quotas[crossing->quota];
    if (quota->need - quota->flow > self->graph.tiny &&
        crossing->capacity - crossing->flow > self->graph.tiny && nodes[crossing->head].count > 1 &&
        (crossing->tail == ECH_FLOW_SOURCE || nodes[crossing->tail].count > 1))
      return TRUE;
  }
  return FALSE;
}

static void meet_floors(EchLiveCover *self) {
  self->graph.quotas_only = TRUE;
  ech_max_flow_augment(&self->graph);
  self->graph.quotas_only = FALSE;
}

void ech_live_cover_settle(EchLiveCover *cover) {
  if (cover->is_settled)
    return;
  if (cover->has_zone_floors && cover->model->values_cover) {
    meet_floors(cover);
    if (is_crowded_out(cover)) {
      for (guint i = 0; i < cover->providers->len; i++)
        empty_provider(cover, cover->providers->pdata[i]);
      meet_floors(cover);
    }
  }
  ech_max_flow_augment(&cover->graph);
  cover->is_settled = TRUE;
}

void ech_live_cover_keep(EchLiveCover *cover) {
  ech_max_flow_keep(&cover->graph);
  for (guint i = cover->providers->len; i-- > 0;) {
    Provider *provider = cover->providers->pdata[i];
    provider->is_new = FALSE;
    if (provider->has_closed)
      remove_provider(cover, i);
  }
  /* Summed afresh, so that they never drift. */
  for (guint quota = 0; quota <= cover->model->zones->count; quota++)
    cover->graph.quotas[quota].flow = 0;
  for (guint point = 0; point < cover->model->points->count; point++)
    cover->graph.quotas[cover->crossings[point].quota].flow += cover->crossings[point].flow;
  cover->market->work += 2 * (guint64)cover->model->points->count;
}

void ech_live_cover_undo(EchLiveCover *cover) {
  ech_max_flow_undo(&cover->graph);
  for (guint i = cover->providers->len; i-- > 0;) {
    Provider *provider = cover->providers->pdata[i];
    if (provider->is_new) {
      remove_provider(cover, i);
    } else if (provider->has_closed) {
      provider->terminal.capacity =
          ech_capacity_of_reach(cover->model, provider->service, provider->candidate);
      provider->has_closed = FALSE;
    }
  }
}

void ech_live_cover_guess_values(EchLiveCover *cover, const EchCoverHopes *hopes,
                                 EchValues *values) {
  const EchCapacityModel *model = cover->model;
  ech_live_cover_settle(cover);
  guint *supplied =
      &g_array_index(g_array_set_size(cover->supplied, cover->graph.n_nodes), guint, 0);
  const guint *draining = cover->graph.depths;
  ech_max_flow_mark_supplied(&cover->graph, supplied);
  gboolean all_lack = cover->need_of_all > 0 && get_lack(cover, model->zones->count) > 0;
  for (guint point = 0; point < model->points->count; point++) {
    const EchFlowLink *crossing = &cover->crossings[point];
    const EchQuota *quota = &cover->graph.quotas[crossing->quota];
    double served = crossing->flow / crossing->capacity, relief = served * hopes->relieved;
    double worth = model->values_cover +
                   hopes->shortfall * (all_lack + (quota->need - quota->flow > cover->graph.tiny));
    gboolean has_basic = draining[crossing->head] > 0, has_advanced = supplied[crossing->tail] > 0;
    double unmet = worth * (1 - served) * (has_basic || has_advanced ? 1 : hopes->half_done);
    values[BASIC].of_point[point] =
        (has_basic ? 0 : unmet) + (supplied[crossing->head] ? relief : 0);
    if (model->n_reaches == 2)
      values[ADVANCED].of_point[point] =
          (has_advanced ? 0 : unmet) + (draining[crossing->tail] ? relief : 0);
  }
  cover->market->work += 5 * (guint64)model->points->count;
}
