#include "io/roads/shortest-paths.h"

#include <math.h>
#include <string.h>

#define MAX_BUCKETS 4096
#define SLOWEST_SPEED 1.0

static double travel_cost(const RoadGraph *graph, double km, double speed) {
  return graph->unit == ECH_UNIT_MINUTES ? km * 60 / MAX(speed, SLOWEST_SPEED) : km;
}

guint32 ech_road_graph_weigh(const RoadGraph *graph, const RoadEdge *edge, guint heading) {
  guint driven = heading ^ graph->backward;
  if (!edge->traits.open[driven])
    return UNREACHED;
  double speed = graph->speeds[edge->traits.road_class];
  if (edge->traits.limit[driven])
    speed = MIN(speed, edge->traits.limit[driven]);
  double weight = travel_cost(graph, edge->km, speed) * graph->scale + 0.5;
  return CLAMP(weight, 1, UNREACHED - 1);
}

/* Buckets narrower than most arcs seldom hold a node that another in them improves. The ring of
 * them must span the heaviest arc. */
static void size_buckets(RoadGraph *graph, double mean, guint32 heaviest) {
  while ((4U << graph->bucket_shift) < mean / 2 ||
         (heaviest >> graph->bucket_shift) + 2 > MAX_BUCKETS)
    graph->bucket_shift++;
  graph->n_buckets = 1U << g_bit_storage((heaviest >> graph->bucket_shift) + 1);
}

static RoadGraph *graph_new(const EchRoads *roads, const EchCostOrigin *origin, gboolean backward) {
  RoadGraph *graph = g_atomic_rc_box_new0(RoadGraph);
  graph->roads = roads;
  graph->unit = origin->unit;
  memcpy(graph->speeds, origin->speeds, sizeof graph->speeds);
  graph->backward = backward;
  graph->scale = origin->unit == ECH_UNIT_MINUTES ? 60000 : 100000;
  graph->arcs = g_new(RoadArc, 2 * roads->n_edges);
  double total = 0;
  guint32 heaviest = 0, n_open = 0;
  for (guint i = 0; i < 2 * roads->n_edges; i++) {
    const RoadEdge *edge = &roads->edges[roads->exits[i] / 2];
    guint heading = roads->exits[i] % 2;
    guint32 weight = ech_road_graph_weigh(graph, edge, heading);
    graph->arcs[i] = (RoadArc){edge->start[!heading], weight};
    if (weight != UNREACHED) {
      total += weight;
      n_open++;
      heaviest = MAX(heaviest, weight);
    }
  }
  size_buckets(graph, total / MAX(n_open, 1), heaviest);
  return graph;
}

static void clear_graph(gpointer data) { g_free(((RoadGraph *)data)->arcs); }

void ech_road_graph_unref(RoadGraph *graph) { g_atomic_rc_box_release_full(graph, clear_graph); }

RoadGraph *ech_roads_dup_graph(const EchRoads *roads, const EchCostOrigin *origin,
                               gboolean from_targets) {
  gboolean backward = (origin->direction == ECH_TRAVEL_TO_SITE) != from_targets;
  EchRoads *cache = (EchRoads *)roads;
  G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&cache->mutex);
  RoadGraph **graph = &cache->graphs[backward];
  if (*graph &&
      ((*graph)->unit != origin->unit || !ech_road_speeds_equal((*graph)->speeds, origin->speeds)))
    g_clear_pointer(graph, ech_road_graph_unref);
  if (!*graph)
    *graph = graph_new(roads, origin, backward);
  return g_atomic_rc_box_acquire(*graph);
}

RoadAnchor ech_road_graph_anchor(const RoadGraph *graph, EchPoint place) {
  RoadSnap snap = ech_roads_snap(graph->roads, place);
  const RoadEdge *edge = &graph->roads->edges[snap.edge];
  RoadAnchor anchor = {snap,
                       .access = travel_cost(graph, snap.away_km, graph->speeds[ECH_ROAD_ACCESS])};
  for (guint heading = ALONG; heading <= AGAINST; heading++) {
    guint32 weight = ech_road_graph_weigh(graph, edge, heading);
    /* The weights between the place and the edge's first and last points. */
    guint32 parts[2] = {snap.share == 0 ? 0 : UNREACHED, snap.share == 1 ? 0 : UNREACHED};
    if (weight != UNREACHED) {
      parts[0] = lround(snap.share * weight);
      parts[1] = weight - parts[0];
    }
    anchor.start[heading] = edge->start[heading];
    anchor.before[heading] = parts[heading];
    anchor.after[heading] = parts[!heading];
  }
  return anchor;
}

typedef struct {
  guint32 node, cost;
} Label;

struct RoadBucket {
  Label *labels;
  guint count, capacity;
};

RoadSearch *ech_road_search_new(const RoadGraph *graph) {
  guint n_nodes = graph->roads->n_nodes;
  RoadSearch *search = g_new0(RoadSearch, 1);
  search->graph = graph;
  search->costs = g_new(guint32, n_nodes);
  search->reached = g_new(guint32, n_nodes);
  search->buckets = g_new0(RoadBucket, graph->n_buckets);
  for (guint node = 0; node < n_nodes; node++)
    search->costs[node] = UNREACHED;
  return search;
}

void ech_road_search_free(RoadSearch *search) {
  for (guint i = 0; i < search->graph->n_buckets; i++)
    g_free(search->buckets[i].labels);
  g_free(search->buckets);
  g_free(search->costs);
  g_free(search->reached);
  g_free(search);
}

/* Queues the node if the cost improves it. Returns how many labels that added. */
static inline guint offer(RoadSearch *search, guint32 node, guint32 cost, guint32 bound) {
  if (cost >= search->costs[node] || cost > bound)
    return 0;
  if (search->costs[node] == UNREACHED)
    search->reached[search->n_reached++] = node;
  search->costs[node] = cost;
  const RoadGraph *graph = search->graph;
  RoadBucket *bucket = &search->buckets[(cost >> graph->bucket_shift) & (graph->n_buckets - 1)];
  if (bucket->count == bucket->capacity) {
    bucket->capacity = 2 * bucket->capacity + 16;
    bucket->labels = g_renew(Label, bucket->labels, bucket->capacity);
  }
  bucket->labels[bucket->count++] = (Label){node, cost};
  return 1;
}

/* Returns how many labels were added, to this bucket or later ones. */
static guint scan_bucket(RoadSearch *search, const RoadBucket *bucket, guint32 bound) {
  const guint32 *first = search->graph->roads->first_exit;
  const RoadArc *arcs = search->graph->arcs;
  guint added = 0;
  for (guint i = 0; i < bucket->count; i++) {
    Label label = bucket->labels[i];
    if (label.cost != search->costs[label.node])
      continue;
    for (guint32 arc = first[label.node], end = first[label.node + 1]; arc < end; arc++)
      added += offer(search, arcs[arc].to, label.cost + arcs[arc].weight, bound);
  }
  return added;
}

static void reset(RoadSearch *search) {
  while (search->n_reached > 0)
    search->costs[search->reached[--search->n_reached]] = UNREACHED;
  for (guint i = 0; i < search->graph->n_buckets; i++)
    search->buckets[i].count = 0;
}

/* Dial's algorithm with wide buckets, each scanned until nothing in it improves. */
void ech_road_search_run(RoadSearch *search, const RoadAnchor *source, double limit,
                         const RoadAnchor *targets, guint n_targets) {
  const RoadGraph *graph = search->graph;
  reset(search);
  search->source = *source;
  double budget = (limit - source->access) * graph->scale + 1;
  guint32 bound = CLAMP(budget, 0, UNREACHED - 1);
  gsize waiting = 0;
  for (guint heading = ALONG; heading <= AGAINST; heading++)
    waiting += offer(search, source->start[!heading], source->after[heading], bound);

  for (guint32 step = 0, n_final = 0; waiting > 0; step++) {
    RoadBucket *bucket = &search->buckets[step & (graph->n_buckets - 1)];
    if (bucket->count == 0)
      continue;
    waiting += scan_bucket(search, bucket, bound);
    waiting -= bucket->count;
    bucket->count = 0;
    while (n_final < n_targets &&
           ech_road_search_arrive(search, &targets[n_final]).weight >> graph->bucket_shift <= step)
      n_final++;
    if (targets && n_final == n_targets)
      break;
  }
}

RoadArrival ech_road_search_arrive(const RoadSearch *search, const RoadAnchor *target) {
  const RoadAnchor *source = &search->source;
  RoadArrival best = {UNREACHED};
  for (guint heading = ALONG; heading <= AGAINST; heading++) {
    guint32 weight = search->costs[target->start[heading]] + target->before[heading];
    if (weight < best.weight)
      best = (RoadArrival){weight, heading, FALSE};

    double gain = target->snap.share - source->snap.share;
    if (source->snap.edge != target->snap.edge || (heading == ALONG ? gain < 0 : gain > 0) ||
        target->before[heading] == UNREACHED)
      continue;
    weight = target->before[heading] - source->before[heading];
    if (weight <= best.weight)
      best = (RoadArrival){weight, heading, TRUE};
  }
  return best;
}

double ech_road_search_cost(const RoadSearch *search, const RoadAnchor *target) {
  /* A site that stands at a demand point serves it with no trip to the road. */
  if (ech_same_point(search->source.snap.place, target->snap.place))
    return 0;
  guint32 weight = ech_road_search_arrive(search, target).weight;
  if (weight == UNREACHED)
    return INFINITY;
  return weight / search->graph->scale + (search->source.access + target->access);
}
