/* A maximum flow in a graph that changes, by Dinic's method, with a journal to undo it by. */
#pragma once

#include <glib.h>

enum { ECH_FLOW_SOURCE, ECH_FLOW_SINK, ECH_FIRST_FLOW_NODE };

typedef struct {
  guint tail, head;
  int quota; /* the one that its flow counts towards, or -1 */
  double flow, capacity;
} EchFlowLink;

typedef struct {
  guint other;
  gboolean arrives;
  EchFlowLink *link;
} EchLinkEnd;

typedef struct {
  EchLinkEnd *ends;
  guint count, room;
} EchFlowNode;

/* Augmenting takes nothing from a quota that would leave it short. */
typedef struct {
  double need, flow;
} EchQuota;

typedef struct {
  guint n_nodes;
  EchFlowNode *nodes;
  EchQuota *quotas;
  gboolean quotas_only; /* augmenting adds nothing beyond their needs */
  double tiny;          /* an amount that is rounding */
  guint *depths; /* after augmenting: above 0 for the nodes that could send more to the sink */
  guint *queue, *next_ends;
  GArray *journal;
  guint64 *work; /* in about nanoseconds */
} EchMaxFlow;

void ech_max_flow_init(EchMaxFlow *graph, guint n_quotas, double tiny, guint64 *work);
void ech_max_flow_clear(EchMaxFlow *graph);
/* Returns the first of them. */
guint ech_max_flow_add_nodes(EchMaxFlow *graph, guint count);
/* The caller owns the links. One that is removed carries nothing, and is not in the journal. */
void ech_max_flow_add_link(EchMaxFlow *graph, EchFlowLink *link);
void ech_max_flow_remove_link(EchMaxFlow *graph, const EchFlowLink *link);

void ech_max_flow_change(EchMaxFlow *graph, EchFlowLink *link, double change);
void ech_max_flow_augment(EchMaxFlow *graph);
/* Marks, with a depth above 0, the nodes to which the source could send more. */
void ech_max_flow_mark_supplied(const EchMaxFlow *graph, guint *depths);

void ech_max_flow_keep(EchMaxFlow *graph);
void ech_max_flow_undo(EchMaxFlow *graph);
