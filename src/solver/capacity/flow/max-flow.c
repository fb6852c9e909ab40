#include "solver/capacity/flow/max-flow.h"

#include <math.h>
#include <string.h>

typedef struct {
  EchFlowLink *link;
  double flow;
} Change;

void ech_max_flow_init(EchMaxFlow *graph, guint n_quotas, double tiny, guint64 *work) {
  *graph = (EchMaxFlow){.quotas = g_new0(EchQuota, n_quotas),
                        .tiny = tiny,
                        .journal = g_array_new(FALSE, FALSE, sizeof(Change))};
  graph->work = work;
  ech_max_flow_add_nodes(graph, ECH_FIRST_FLOW_NODE);
}

void ech_max_flow_clear(EchMaxFlow *graph) {
  for (guint node = 0; node < graph->n_nodes; node++)
    g_free(graph->nodes[node].ends);
  g_free(graph->nodes);
  g_free(graph->quotas);
  g_free(graph->depths);
  g_free(graph->queue);
  g_free(graph->next_ends);
  g_array_unref(graph->journal);
}

guint ech_max_flow_add_nodes(EchMaxFlow *graph, guint count) {
  guint first = graph->n_nodes;
  graph->n_nodes += count;
  graph->nodes = g_renew(EchFlowNode, graph->nodes, graph->n_nodes);
  graph->depths = g_renew(guint, graph->depths, graph->n_nodes);
  graph->queue = g_renew(guint, graph->queue, graph->n_nodes);
  graph->next_ends = g_renew(guint, graph->next_ends, graph->n_nodes);
  memset(graph->nodes + first, 0, count * sizeof *graph->nodes);
  return first;
}

static void add_end(EchFlowNode *node, EchLinkEnd end) {
  if (node->count == node->room) {
    node->room = MAX(4, 2 * node->room);
    node->ends = g_renew(EchLinkEnd, node->ends, node->room);
  }
  node->ends[node->count++] = end;
}

void ech_max_flow_add_link(EchMaxFlow *graph, EchFlowLink *link) {
  add_end(&graph->nodes[link->tail], (EchLinkEnd){link->head, FALSE, link});
  add_end(&graph->nodes[link->head], (EchLinkEnd){link->tail, TRUE, link});
  *graph->work += 15;
}

/* The latest is found soonest. */
static void remove_end(EchFlowNode *node, const EchFlowLink *link) {
  guint index = --node->count;
  while (node->ends[index].link != link)
    index--;
  node->ends[index] = node->ends[node->count];
}

void ech_max_flow_remove_link(EchMaxFlow *graph, const EchFlowLink *link) {
  remove_end(&graph->nodes[link->tail], link);
  remove_end(&graph->nodes[link->head], link);
}

static void set_flow(EchMaxFlow *graph, EchFlowLink *link, double flow) {
  if (link->quota >= 0)
    graph->quotas[link->quota].flow += flow - link->flow;
  link->flow = flow;
}

void ech_max_flow_change(EchMaxFlow *graph, EchFlowLink *link, double change) {
  g_array_append_vals(graph->journal, &(Change){link, link->flow}, 1);
  set_flow(graph, link, link->flow + change);
  *graph->work += 20;
}

static inline double get_residual(const EchMaxFlow *graph, const EchFlowLink *link,
                                  gboolean forwards) {
  double residual = forwards ? link->capacity - link->flow : link->flow;
  if (link->quota < 0 || (forwards && !graph->quotas_only))
    return residual;
  double lack = graph->quotas[link->quota].need - graph->quotas[link->quota].flow;
  return MIN(residual, forwards ? lack : -lack);
}

/* Breadth first from the source along the residual links, or from the sink against them, until it
 * meets the other. */
static gboolean spread(const EchMaxFlow *graph, guint root, guint *depths) {
  guint n_queued = 1, *queue = graph->queue, goal = ECH_FLOW_SOURCE + ECH_FLOW_SINK - root;
  guint64 n_ends = 0;
  memset(depths, 0, graph->n_nodes * sizeof *depths);
  depths[queue[0] = root] = 1;
  for (guint next = 0; next < n_queued && depths[goal] == 0; next++) {
    const EchFlowNode *node = &graph->nodes[queue[next]];
    guint depth = depths[queue[next]] + 1;
    for (const EchLinkEnd *end = node->ends; end < node->ends + node->count; end++)
      if (depths[end->other] == 0 &&
          get_residual(graph, end->link, end->arrives == (root == ECH_FLOW_SINK)) > graph->tiny)
        depths[queue[n_queued++] = end->other] = depth;
    n_ends += node->count;
  }
  *graph->work += graph->n_nodes / 8 + 3 * n_ends + 5 * (guint64)n_queued;
  return depths[goal] > 0;
}

static double draw(EchMaxFlow *graph, guint to, double wanted);

/* The quota is charged in advance, as the rest of the path may draw on it again. */
static double draw_along(EchMaxFlow *graph, const EchLinkEnd *end, double wanted) {
  double sign = end->arrives ? 1 : -1;
  EchQuota *quota = end->link->quota >= 0 ? &graph->quotas[end->link->quota] : NULL;
  double advance = end->arrives == graph->quotas_only ? sign * wanted : 0;
  if (quota)
    quota->flow += advance;
  double drawn = draw(graph, end->other, wanted);
  if (quota)
    quota->flow -= advance;
  if (drawn > 0)
    ech_max_flow_change(graph, end->link, sign * drawn);
  return drawn;
}

/* Brings flow to a node from the source, along links that each lead one step deeper. */
static double draw(EchMaxFlow *graph, guint to, double wanted) {
  if (to == ECH_FLOW_SOURCE)
    return wanted;
  const EchFlowNode *node = &graph->nodes[to];
  guint depth = graph->depths[to] + 1;
  gboolean is_last = depth == graph->depths[ECH_FLOW_SOURCE];
  double drawn = 0;
  for (guint *next = &graph->next_ends[to]; *next < node->count; ++*next) {
    const EchLinkEnd *end = &node->ends[*next];
    if (graph->depths[end->other] != depth || (is_last && end->other != ECH_FLOW_SOURCE))
      continue;
    double residual = get_residual(graph, end->link, end->arrives);
    drawn += residual > graph->tiny ? draw_along(graph, end, MIN(residual, wanted - drawn)) : 0;
    if (wanted - drawn <= graph->tiny)
      break;
  }
  *graph->work += 25;
  return drawn;
}

void ech_max_flow_augment(EchMaxFlow *graph) {
  while (spread(graph, ECH_FLOW_SINK, graph->depths)) {
    memset(graph->next_ends, 0, graph->n_nodes * sizeof *graph->next_ends);
    /* A path may be too much for a quota that it meets twice. */
    if (draw(graph, ECH_FLOW_SINK, INFINITY) <= graph->tiny)
      break;
  }
}

void ech_max_flow_mark_supplied(const EchMaxFlow *graph, guint *depths) {
  spread(graph, ECH_FLOW_SOURCE, depths);
}

void ech_max_flow_keep(EchMaxFlow *graph) { g_array_set_size(graph->journal, 0); }

void ech_max_flow_undo(EchMaxFlow *graph) {
  for (guint i = graph->journal->len; i-- > 0;) {
    const Change *change = &g_array_index(graph->journal, Change, i);
    set_flow(graph, change->link, change->flow);
  }
  ech_max_flow_keep(graph);
}
