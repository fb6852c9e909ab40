#include "io/roads/shortest-paths.h"

#include <math.h>
#include <string.h>

#define MAX_BUCKETS 4096
#define SLOWEST_SPEED 1.0
#define FERRY_SPEED 20

static double travel_cost(const RoadGraph *graph, double km, double speed) {
  return graph->unit == ECH_UNIT_MINUTES ? km * 60 / MAX(speed, SLOWEST_SPEED) : km;
}

static double edge_cost(const RoadGraph *graph, const RoadEdge *edge, guint driven) {
  const RoadTraits *traits = &edge->traits;
  if (traits->kind < ROAD_FERRY) {
    double speed = graph->speeds[traits->road_class];
    return travel_cost(graph, edge->km,
                       traits->limit[driven] ? MIN(speed, traits->limit[driven]) : speed);
  }
  const RoadWay *way = &graph->roads->ways[edge->way];
  if (graph->unit != ECH_UNIT_MINUTES)
    return edge->km;
  if (traits->kind == ROAD_GANGWAY)
    return driven == ALONG ? graph->roads->traveller.ferry_wait : 0;
  return way->minutes > 0 && way->km > 0 ? (double)way->minutes * edge->km / way->km
                                         : travel_cost(graph, edge->km, FERRY_SPEED);
}

guint32 ech_road_graph_weigh(const RoadGraph *graph, const RoadEdge *edge, guint heading) {
  guint driven = heading ^ graph->backward;
  if (!edge->traits.open[driven])
    return UNREACHED;
  double weight = edge_cost(graph, edge, driven) * graph->scale + 0.5;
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

static void add_arcs(RoadGraph *graph) {
  const EchRoads *roads = graph->roads;
  guint32 *first = graph->first_arc = g_new0(guint32, roads->n_states + 1);
  graph->arcs = g_new(RoadArc, roads->n_links);
  graph->moves = g_new(guint32, roads->n_links);
  for (guint i = 0; i < roads->n_links; i++)
    first[graph->backward ? roads->links[i].to : roads->links[i].from]++;
  for (guint state = 1; state <= roads->n_states; state++)
    first[state] += first[state - 1];

  double total = 0;
  guint32 heaviest = 0;
  for (guint i = roads->n_links; i-- > 0;) {
    const RoadLink *link = &roads->links[i];
    guint32 arc = --first[graph->backward ? link->to : link->from];
    guint32 move = graph->moves[arc] =
        link->move == NO_MOVE ? NO_MOVE : link->move ^ graph->backward;
    guint32 weight =
        move == NO_MOVE ? 0 : ech_road_graph_weigh(graph, &roads->edges[move / 2], move % 2);
    graph->arcs[arc] = (RoadArc){graph->backward ? link->from : link->to, weight};
    total += weight;
    heaviest = MAX(heaviest, weight);
  }
  size_buckets(graph, total / MAX(roads->n_links, 1), heaviest);
}

static RoadGraph *graph_new(const EchRoads *roads, const EchCostOrigin *origin, gboolean backward) {
  RoadGraph *graph = g_atomic_rc_box_new0(RoadGraph);
  graph->roads = roads;
  graph->unit = origin->unit;
  memcpy(graph->speeds, origin->speeds, sizeof graph->speeds);
  graph->backward = backward;
  graph->scale = origin->unit == ECH_UNIT_MINUTES ? 60000 : 100000;
  graph->turn_out = origin->unit == ECH_UNIT_MINUTES ? roads->traveller.turn_out : 0;
  add_arcs(graph);
  return graph;
}

static void clear_graph(gpointer data) {
  RoadGraph *graph = data;
  g_free(graph->first_arc);
  g_free(graph->arcs);
  g_free(graph->moves);
}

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

guint32 ech_road_graph_get_start(const RoadGraph *graph, guint32 edge, guint heading) {
  guint32 move = 2 * edge + heading;
  return graph->backward ? graph->roads->after_move[move ^ 1] : graph->roads->before_move[move];
}

static guint32 get_end(const RoadGraph *graph, guint32 edge, guint heading) {
  guint32 move = 2 * edge + heading;
  return graph->backward ? graph->roads->before_move[move ^ 1] : graph->roads->after_move[move];
}

RoadAnchor ech_road_graph_anchor(const RoadGraph *graph, EchPoint place) {
  RoadSnap snap = ech_roads_snap(graph->roads, place);
  const RoadEdge *edge = &graph->roads->edges[snap.edge];
  RoadAnchor anchor = {snap,
                       .access = travel_cost(graph, snap.away_km, graph->speeds[ECH_ROAD_ACCESS])};
  for (guint heading = ALONG; heading <= AGAINST; heading++) {
    if (ech_road_snap_is_at_node(&snap)) {
      guint32 node = edge->start[snap.share == 1], arrival = graph->roads->arrivals[node];
      anchor.start[heading] = graph->backward ? node : arrival;
      anchor.end[heading] = graph->backward ? arrival : node;
      continue;
    }
    guint32 weight = ech_road_graph_weigh(graph, edge, heading);
    /* The weights between the place and the edge's first and last points. */
    guint32 parts[2] = {UNREACHED, UNREACHED};
    if (weight != UNREACHED) {
      parts[0] = lround(snap.share * weight);
      parts[1] = weight - parts[0];
    }
    anchor.start[heading] = ech_road_graph_get_start(graph, snap.edge, heading);
    anchor.end[heading] = get_end(graph, snap.edge, heading);
    anchor.before[heading] = parts[heading];
    anchor.after[heading] = parts[!heading];
  }
  return anchor;
}

typedef struct {
  guint32 state, cost;
} Label;

struct RoadBucket {
  Label *labels;
  guint count, capacity;
};

RoadSearch *ech_road_search_new(const RoadGraph *graph) {
  guint n_states = graph->roads->n_states;
  RoadSearch *search = g_new0(RoadSearch, 1);
  search->graph = graph;
  search->costs = g_new(guint32, n_states);
  search->reached = g_new(guint32, n_states);
  search->buckets = g_new0(RoadBucket, graph->n_buckets);
  for (guint state = 0; state < n_states; state++)
    search->costs[state] = UNREACHED;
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

/* Queues the state if the cost improves it. Returns how many labels that added. */
static inline guint offer(RoadSearch *search, guint32 state, guint32 cost, guint32 bound) {
  if (cost >= search->costs[state] || cost > bound)
    return 0;
  if (search->costs[state] == UNREACHED)
    search->reached[search->n_reached++] = state;
  search->costs[state] = cost;
  const RoadGraph *graph = search->graph;
  RoadBucket *bucket = &search->buckets[(cost >> graph->bucket_shift) & (graph->n_buckets - 1)];
  if (bucket->count == bucket->capacity) {
    bucket->capacity = 2 * bucket->capacity + 16;
    bucket->labels = g_renew(Label, bucket->labels, bucket->capacity);
  }
  bucket->labels[bucket->count++] = (Label){state, cost};
  return 1;
}

/* Returns how many labels were added, to this bucket or later ones. */
static guint scan_bucket(RoadSearch *search, const RoadBucket *bucket, guint32 bound) {
  const guint32 *first = search->graph->first_arc;
  const RoadArc *arcs = search->graph->arcs;
  guint added = 0;
  for (guint i = 0; i < bucket->count; i++) {
    Label label = bucket->labels[i];
    if (label.cost != search->costs[label.state])
      continue;
    for (guint32 arc = first[label.state], end = first[label.state + 1]; arc < end; arc++)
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
  double budget = (limit - source->access - graph->turn_out) * graph->scale + 1;
  guint32 bound = CLAMP(budget, 0, UNREACHED - 1);
  gsize waiting = 0;
  for (guint heading = ALONG; heading <= AGAINST; heading++)
    waiting += offer(search, source->end[heading], source->after[heading], bound);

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
    if (source->snap.edge != target->snap.edge || ech_road_snap_is_at_node(&source->snap) ||
        ech_road_snap_is_at_node(&target->snap) || (heading == ALONG ? gain < 0 : gain > 0) ||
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
    return search->graph->turn_out;
  guint32 weight = ech_road_search_arrive(search, target).weight;
  if (weight == UNREACHED)
    return INFINITY;
  return weight / search->graph->scale + (search->source.access + target->access) +
         search->graph->turn_out;
}
