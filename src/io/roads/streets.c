/* The network as lines for a map: all roads, a site's reach, and routes. */
#include "io/roads/overland.h"
#include "io/roads/shortest-paths.h"

static GArray *line_new(void) { return g_array_new(FALSE, FALSE, sizeof(EchPoint)); }

static void emit(GArray *line, EchRoadClass road_class, EchLineFunc func, gpointer data) {
  func((const EchPoint *)line->data, line->len, road_class, data);
  g_array_set_size(line, 0);
}

static void reverse_from(GArray *line, guint first) {
  EchPoint *points = (EchPoint *)line->data;
  for (guint end = line->len; first + 1 < end; first++, end--) {
    EchPoint kept = points[first];
    points[first] = points[end - 1];
    points[end - 1] = kept;
  }
}

static void append_points(GArray *line, const RoadPoint *points, guint count) {
  for (guint i = 0; i < count; i++) {
    EchPoint point = ech_road_point(points[i]);
    g_array_append_val(line, point);
  }
}

static void append_between(GArray *line, const RoadPoint *ends, double share) {
  EchPoint a = ech_road_point(ends[0]), b = ech_road_point(ends[1]);
  share = CLAMP(share, 0, 1);
  EchPoint point = {a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)};
  g_array_append_val(line, point);
}

/* Appends the part of an edge that leads from one share of its length to another. */
static void append_stretch(GArray *line, const EchRoads *roads, const RoadEdge *edge, double from,
                           double to) {
  const RoadPoint *points = &roads->points[edge->first];
  guint first = line->len;
  double low = MIN(from, to) * edge->km, high = MAX(from, to) * edge->km, km = 0;
  if (MIN(from, to) == 0 && MAX(from, to) == 1)
    append_points(line, points, edge->count);
  else
    for (guint i = 0; i + 1 < edge->count; i++) {
      double length = MAX(ech_road_segment_km(&points[i]), G_MINFLOAT);
      gboolean is_last = i + 2 == edge->count;
      if (line->len == first && (km + length >= low || is_last))
        append_between(line, &points[i], (low - km) / length);
      if (line->len > first)
        append_between(line, &points[i], (high - km) / length);
      km += length;
      if (km >= high)
        break;
    }
  if (from > to)
    reverse_from(line, first);
}

static void trace_all(gpointer network, EchLineFunc func, gpointer data) {
  const EchRoads *roads = network;
  g_autoptr(GArray) line = line_new();
  for (const RoadWay *way = roads->ways; way < roads->ways + roads->n_ways; way++) {
    if (way->traits.kind == ROAD_FERRY)
      continue;
    append_points(line, &roads->points[way->first], way->count);
    emit(line, way->traits.road_class, func, data);
  }
}

/* The share of an edge that a weight pays for; above 1 when there is some to spare. */
static double affordable(const RoadGraph *graph, const RoadEdge *edge, guint heading,
                         double budget) {
  guint32 weight = ech_road_graph_weigh(graph, edge, heading);
  return weight == UNREACHED || budget <= 0 ? 0 : budget / weight;
}

/* How far an edge can be driven from the node where a heading starts. */
static double reach_on_edge(const RoadSearch *search, guint32 index, guint heading, double budget) {
  const RoadEdge *edge = &search->graph->roads->edges[index];
  guint32 cost = search->costs[ech_road_graph_get_start(search->graph, index, heading)];
  gboolean turns_back = index == search->source.snap.edge && cost == search->source.after[!heading];
  return turns_back ? 0 : affordable(search->graph, edge, heading, budget - cost);
}

static void trace_move(const RoadSearch *search, guint32 move, double budget, GArray *line,
                       EchLineFunc func, gpointer data) {
  const RoadEdge *edge = &search->graph->roads->edges[move / 2];
  guint heading = move % 2;
  double share = reach_on_edge(search, move / 2, heading, budget);
  double opposite = reach_on_edge(search, move / 2, !heading, budget);
  /* Where the two ends meet, one of them draws the whole edge. */
  gboolean whole = share + opposite >= 1;
  if (share == 0 || edge->km == 0 || (whole && opposite > 0 && heading == AGAINST))
    return;
  share = whole ? 1 : share;
  append_stretch(line, search->graph->roads, edge, heading, heading == ALONG ? share : 1 - share);
  emit(line, edge->traits.road_class, func, data);
}

static void trace_reached_edges(const RoadSearch *search, double budget, GArray *line,
                                EchLineFunc func, gpointer data) {
  const RoadGraph *graph = search->graph;
  /* Several states of a junction may share a move. */
  g_autofree guint8 *traced = g_new0(guint8, 2 * (gsize)graph->roads->n_edges);
  for (guint i = 0; i < search->n_reached; i++) {
    guint32 state = search->reached[i];
    for (guint32 arc = graph->first_arc[state]; arc < graph->first_arc[state + 1]; arc++) {
      guint32 move = graph->moves[arc];
      if (move == NO_MOVE || traced[move])
        continue;
      traced[move] = TRUE;
      trace_move(search, move, budget, line, func, data);
    }
  }
}

static void trace_reach(gpointer network, const EchCostOrigin *origin, EchPoint site, double limit,
                        EchLineFunc func, gpointer data) {
  const EchRoads *roads = network;
  if (origin->source == ECH_COSTS_LAND)
    return;
  g_autoptr(RoadGraph) graph = ech_roads_dup_graph(roads, origin, FALSE);
  RoadAnchor source = ech_road_graph_anchor(graph, site);
  double budget = (limit - source.access - graph->turn_out) * graph->scale,
         share = source.snap.share;
  if (budget <= 0)
    return;
  const RoadEdge *edge = &roads->edges[source.snap.edge];
  g_autoptr(GArray) line = line_new();
  g_array_append_val(line, site);
  append_stretch(line, roads, edge, share, share);
  emit(line, ECH_ROAD_ACCESS, func, data);
  append_stretch(line, roads, edge, MAX(0, share - affordable(graph, edge, AGAINST, budget)),
                 MIN(1, share + affordable(graph, edge, ALONG, budget)));
  emit(line, edge->traits.road_class, func, data);

  g_autoptr(RoadSearch) search = ech_road_search_new(graph);
  ech_road_search_run(search, &source, limit, NULL, 0);
  trace_reached_edges(search, budget, line, func, data);
}

/* Appends the edge by which the search came to a state, backwards. Returns the state before. */
static guint32 step_back(GArray *line, const RoadSearch *search, const RoadGraph *reversed,
                         guint32 state) {
  for (guint32 arc = reversed->first_arc[state];; arc++) {
    guint32 before = reversed->arcs[arc].to, move = reversed->moves[arc];
    if (search->costs[before] + reversed->arcs[arc].weight != search->costs[state])
      continue;
    if (move != NO_MOVE)
      append_stretch(line, reversed->roads, &reversed->roads->edges[move / 2], move % 2,
                     !(move % 2));
    return before;
  }
}

/* Where a heading leaves or joins a place's edge, as a share of it. */
static double end_of_edge(const RoadSnap *snap, gboolean is_last_point) {
  return ech_road_snap_is_at_node(snap) ? snap->share : is_last_point;
}

/* The heading by which the source's own edge leads to the state at its cost, or -1. */
static int first_heading(const RoadSearch *search, guint32 state) {
  for (int heading = ALONG; heading <= AGAINST; heading++)
    if (search->source.end[heading] == state &&
        search->source.after[heading] == search->costs[state])
      return heading;
  return -1;
}

/* From the target back to the source. */
static void append_route(GArray *line, const RoadSearch *search, const RoadGraph *reversed,
                         const RoadAnchor *target) {
  const EchRoads *roads = search->graph->roads;
  const RoadSnap *from = &search->source.snap, *to = &target->snap;
  RoadArrival arrival = ech_road_search_arrive(search, target);
  gboolean same_place = ech_same_point(from->place, to->place);
  if (arrival.weight == UNREACHED && !same_place)
    return;
  g_array_append_val(line, to->place);
  if (!same_place && arrival.direct) {
    append_stretch(line, roads, &roads->edges[to->edge], to->share, from->share);
  } else if (!same_place) {
    append_stretch(line, roads, &roads->edges[to->edge], to->share,
                   end_of_edge(to, arrival.heading));
    guint32 state = target->start[arrival.heading];
    while (first_heading(search, state) < 0)
      state = step_back(line, search, reversed, state);
    append_stretch(line, roads, &roads->edges[from->edge],
                   end_of_edge(from, !first_heading(search, state)), from->share);
  }
  g_array_append_val(line, from->place);
}

static void trace_routes(gpointer network, const EchCostOrigin *origin, EchPoint site,
                         const EchPoint *targets, guint n_targets, EchLineFunc func,
                         gpointer data) {
  if (n_targets == 0 || origin->source == ECH_COSTS_LAND)
    return;
  g_autoptr(RoadGraph) graph = ech_roads_dup_graph(network, origin, FALSE);
  g_autoptr(RoadGraph) reversed = ech_roads_dup_graph(network, origin, TRUE);
  g_autofree RoadAnchor *anchors = g_new(RoadAnchor, n_targets);
  for (guint i = 0; i < n_targets; i++)
    anchors[i] = ech_road_graph_anchor(graph, targets[i]);
  RoadAnchor source = ech_road_graph_anchor(graph, site);
  g_autoptr(RoadSearch) search = ech_road_search_new(graph);
  ech_road_search_run(search, &source, G_MAXFLOAT, anchors, n_targets);

  g_autoptr(GArray) line = line_new();
  for (guint i = 0; i < n_targets; i++) {
    append_route(line, search, reversed, &anchors[i]);
    reverse_from(line, 0);
    emit(line, ECH_ROAD_ACCESS, func, data);
  }
}

static gpointer ref_network(gpointer network) { return ech_roads_ref(network); }

static void unref_network(gpointer network) { ech_roads_unref(network); }

EchStreets ech_roads_as_streets(EchRoads *roads) {
  EchStreets streets = {roads, ref_network, unref_network, trace_all, trace_reach, trace_routes};
  if (roads->terrain)
    ech_overland_adapt_streets(&streets);
  return streets;
}

const EchRoads *ech_streets_get_roads(const EchStreets *streets) {
  return streets && streets->ref == ref_network ? streets->network : NULL;
}
