/* The strongly connected components, by Kosaraju's two passes. */
#include "io/roads/network.h"

/* Lengths of road, counted once for each way that it can be travelled. */
#define LARGE_PART_KM 40
#define SMALL_PART_KM 4

/* The node that an exit leads to, or -1 when it is closed to a walk with or against the traffic. */
static gint64 follow(const EchRoads *roads, guint32 exit_index, gboolean backwards) {
  const RoadEdge *edge = &roads->edges[roads->exits[exit_index] / 2];
  guint heading = roads->exits[exit_index] % 2;
  return edge->traits.open[heading ^ backwards] ? (gint64)edge->start[!heading] : -1;
}

/* The nodes in the order that a depth-first search leaves them. */
static guint32 *order_by_finish(const EchRoads *roads, guint32 *stack) {
  guint32 *order = g_new(guint32, roads->n_nodes);
  g_autofree guint32 *next_exit = g_memdup2(roads->first_exit, roads->n_nodes * sizeof(guint32));
  g_autofree guint8 *seen = g_new0(guint8, roads->n_nodes);
  guint n_finished = 0;
  for (guint32 root = 0; root < roads->n_nodes; root++) {
    if (seen[root])
      continue;
    seen[root] = TRUE;
    stack[0] = root;
    for (guint depth = 1; depth > 0;) {
      guint32 node = stack[depth - 1];
      if (next_exit[node] == roads->first_exit[node + 1]) {
        order[n_finished++] = stack[--depth];
        continue;
      }
      gint64 next = follow(roads, next_exit[node]++, FALSE);
      if (next >= 0 && !seen[next]) {
        seen[next] = TRUE;
        stack[depth++] = next;
      }
    }
  }
  return order;
}

/* Labels all that can reach the root and has no label yet. Returns its length of road. */
static double label_component(const EchRoads *roads, guint32 root, guint32 *labels,
                              guint32 *stack) {
  double km = 0;
  labels[root] = root + 1;
  stack[0] = root;
  for (guint depth = 1; depth > 0;) {
    guint32 node = stack[--depth];
    for (guint32 i = roads->first_exit[node]; i < roads->first_exit[node + 1]; i++) {
      gint64 next = follow(roads, i, TRUE);
      if (next >= 0 && !labels[next]) {
        labels[next] = root + 1;
        stack[depth++] = next;
      }
      const RoadEdge *edge = &roads->edges[roads->exits[i] / 2];
      if (next >= 0 && labels[next] == root + 1 && edge->traits.kind < ROAD_FERRY)
        km += edge->km;
    }
  }
  return km;
}

void ech_roads_find_parts(EchRoads *roads) {
  g_autofree guint32 *stack = g_new(guint32, roads->n_nodes);
  g_autofree guint32 *order = order_by_finish(roads, stack);
  g_autofree guint32 *labels = g_new0(guint32, roads->n_nodes);
  guint8 *sizes = roads->part_sizes = g_new0(guint8, roads->n_nodes);
  guint32 largest = 0;
  double largest_km = 0;
  for (guint i = roads->n_nodes; i-- > 0;) {
    guint32 root = order[i];
    if (labels[root])
      continue;
    double km = label_component(roads, root, labels, stack);
    sizes[root] = km >= LARGE_PART_KM   ? PART_LARGE
                  : km >= SMALL_PART_KM ? PART_SMALL
                  : km > 0              ? PART_TINY
                                        : N_PART_SIZES;
    if (km > largest_km) {
      largest_km = km;
      largest = labels[root];
    }
  }
  /* With no round trip anywhere, as on a single one-way street, every road counts. */
  for (guint node = 0; node < roads->n_nodes; node++)
    sizes[node] = largest == 0 || labels[node] == largest ? PART_MAIN : sizes[labels[node] - 1];
}
