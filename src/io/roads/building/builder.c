#include "io/roads/building/builder.h"

#include "io/roads/building/id-map.h"
#include "io/roads/snap.h"

#include <math.h>

/* Longer stretches are cut, so that their boxes stay tight in the index. */
#define MAX_EDGE_POINTS 32
#define BARRIER (G_MAXUINT32 - 1)

/* One of the file's nodes that lies on a road. Only some become nodes of the network. */
typedef struct {
  RoadPoint at;
  guint32 node; /* the network's, or NO_NODE or BARRIER */
  guint8 placed, barred, visited, ends_edge, on_land;
} Vertex;

struct RoadBuilder {
  IdMap ids;
  GArray *vertices; /* by the index of their id */
  GArray *steps;    /* the vertices of each way in turn */
  GArray *ways;     /* counted in steps */
  GArray *restrictions;
};

RoadBuilder *ech_road_builder_new(void) {
  RoadBuilder *builder = g_new0(RoadBuilder, 1);
  builder->vertices = g_array_new(FALSE, TRUE, sizeof(Vertex));
  builder->steps = g_array_new(FALSE, FALSE, sizeof(guint32));
  builder->ways = g_array_new(FALSE, FALSE, sizeof(RoadWay));
  builder->restrictions = g_array_new(FALSE, FALSE, sizeof(RoadRestriction));
  return builder;
}

void ech_road_builder_free(RoadBuilder *builder) {
  ech_id_map_clear(&builder->ids);
  g_array_unref(builder->vertices);
  g_array_unref(builder->steps);
  g_array_unref(builder->ways);
  g_array_unref(builder->restrictions);
  g_free(builder);
}

void ech_road_builder_add_way(RoadBuilder *builder, const RoadWay *given, const gint64 *nodes,
                              guint count) {
  RoadWay way = {given->id, builder->steps->len, 0, given->traits, given->minutes};
  guint32 *steps = (guint32 *)g_array_set_size(builder->steps, way.first + count)->data;
  for (guint i = 0; i < count; i++)
    if (i == 0 || nodes[i] != nodes[i - 1])
      steps[way.first + way.count++] = ech_id_map_add(&builder->ids, nodes[i]);
  g_array_set_size(builder->steps, way.first + way.count);
  g_array_set_size(builder->vertices, builder->ids.count);
  if (way.count >= 2)
    g_array_append_val(builder->ways, way);
}

void ech_road_builder_add_restriction(RoadBuilder *builder, const RoadRestriction *restriction) {
  g_array_append_vals(builder->restrictions, restriction, 1);
}

gboolean ech_road_builder_has_ways(const RoadBuilder *builder) { return builder->ways->len > 0; }

void ech_road_builder_place_node(RoadBuilder *builder, gint64 id, RoadPoint at, gboolean barred) {
  guint32 index = ech_id_map_find(&builder->ids, id);
  if (index == NO_INDEX)
    return;
  Vertex *vertex = &g_array_index(builder->vertices, Vertex, index);
  vertex->at = at;
  vertex->placed = TRUE;
  vertex->barred |= barred;
}

static Vertex *vertex_at(const RoadBuilder *builder, guint step) {
  return &g_array_index(builder->vertices, Vertex, g_array_index(builder->steps, guint32, step));
}

/* Keeps the runs of each way whose nodes are all there: a straight line across a gap would be a
 * road that does not exist. The steps close up, to count as the network's points do. Returns how
 * many those are. */
static guint keep_placed_runs(RoadBuilder *builder, EchRoads *roads) {
  GArray *runs = g_array_new(FALSE, FALSE, sizeof(RoadWay));
  guint32 *steps = (guint32 *)builder->steps->data;
  guint n_points = 0;
  for (guint i = 0; i < builder->ways->len; i++) {
    const RoadWay *way = &g_array_index(builder->ways, RoadWay, i);
    guint before = n_points;
    for (guint step = way->first, end = step + way->count; step < end; step++) {
      RoadWay run = *way;
      run.first = n_points;
      for (; step < end && vertex_at(builder, step)->placed; step++)
        steps[n_points++] = steps[step];
      run.count = n_points - run.first;
      /* The time of a whole crossing says nothing of a part. */
      run.minutes = run.count == way->count ? way->minutes : 0;
      if (run.count >= 2)
        g_array_append_val(runs, run);
      else
        n_points = run.first;
    }
    /* Ferries leave the area of most extracts. */
    roads->n_clipped_ways += n_points - before < way->count && way->traits.kind != ROAD_FERRY;
  }
  roads->n_ways = runs->len;
  roads->ways = (RoadWay *)g_array_free(runs, FALSE);
  return n_points;
}

/* The position along a Hilbert curve, which never jumps. */
static guint64 hilbert_key(RoadPoint point) {
  guint32 x = (guint32)point.x ^ 0x80000000U, y = (guint32)point.y ^ 0x80000000U;
  guint64 key = 0;
  for (int bit = 31; bit >= 0; bit--) {
    guint32 east = x >> bit & 1, north = y >> bit & 1;
    key = key << 2 | ((3 * east) ^ north);
    /* The southern quarters are transposed, and the south-eastern one is also turned round. */
    guint32 change = (north - 1) & (x ^ y ^ -east);
    x ^= change;
    y ^= change;
  }
  return key;
}

typedef struct {
  guint64 key;
  guint32 vertex;
} Junction;

static int compare_junctions(const void *a, const void *b) {
  const Junction *first = a, *second = b;
  if (first->key != second->key)
    return first->key < second->key ? -1 : 1;
  return (first->vertex > second->vertex) - (first->vertex < second->vertex);
}

/* Nodes are numbered along the curve, so neighbours on the ground are neighbours in memory. */
static void number_nodes(RoadBuilder *builder, EchRoads *roads) {
  for (const RoadWay *way = roads->ways; way < roads->ways + roads->n_ways; way++)
    for (guint i = 0; i < way->count; i++) {
      Vertex *vertex = vertex_at(builder, way->first + i);
      vertex->ends_edge |= vertex->visited || i % MAX_EDGE_POINTS == 0 || i + 1 == way->count;
      vertex->visited = TRUE;
      vertex->on_land |= way->traits.kind != ROAD_FERRY;
    }
  Vertex *vertices = (Vertex *)builder->vertices->data;
  g_autoptr(GArray) junctions = g_array_new(FALSE, FALSE, sizeof(Junction));
  for (guint i = 0; i < builder->vertices->len; i++) {
    vertices[i].node = vertices[i].barred ? BARRIER : NO_NODE;
    if (vertices[i].ends_edge && !vertices[i].barred)
      g_array_append_vals(junctions, &(Junction){hilbert_key(vertices[i].at), i}, 1);
  }
  g_array_sort(junctions, compare_junctions);
  for (; roads->n_nodes < junctions->len; roads->n_nodes++)
    vertices[g_array_index(junctions, Junction, roads->n_nodes).vertex].node = roads->n_nodes;
}

/* The node that a way has at one of its points. At a barrier it ends at a node of its own. A ferry
 * has its own wherever it meets the land, so that boarding it is a move, with a cost. */
static guint32 take_node(const RoadBuilder *builder, EchRoads *roads, guint32 way, guint point,
                         GArray *edges) {
  const Vertex *vertex = vertex_at(builder, point);
  if (vertex->node == BARRIER)
    return roads->n_nodes++;
  if (roads->ways[way].traits.kind != ROAD_FERRY || !vertex->on_land)
    return vertex->node;
  RoadEdge gangway = {{vertex->node, roads->n_nodes},
                      point,
                      1,
                      way,
                      .traits = {ECH_ROAD_ACCESS, {TRUE, TRUE}, .kind = ROAD_GANGWAY}};
  g_array_append_val(edges, gangway);
  return roads->n_nodes++;
}

static int compare_edges(const void *a, const void *b) {
  const RoadEdge *first = a, *second = b;
  guint32 one = MIN(first->start[0], first->start[1]);
  guint32 other = MIN(second->start[0], second->start[1]);
  if (one != other)
    return one < other ? -1 : 1;
  return (first->first > second->first) - (first->first < second->first);
}

static void cut_edges(const RoadBuilder *builder, EchRoads *roads) {
  GArray *edges = g_array_new(FALSE, FALSE, sizeof(RoadEdge));
  for (guint32 i = 0; i < roads->n_ways; i++) {
    RoadWay *way = &roads->ways[i];
    guint32 node = NO_NODE;
    double km = 0;
    for (guint first = way->first, point = first + 1; point < way->first + way->count; point++) {
      km += ech_road_segment_km(&roads->points[point - 1]);
      if (vertex_at(builder, point)->node == NO_NODE)
        continue;
      RoadEdge edge = {{0}, first, point - first + 1, i, (float)km, way->traits};
      edge.start[ALONG] = node != NO_NODE ? node : take_node(builder, roads, i, first, edges);
      edge.start[AGAINST] = take_node(builder, roads, i, point, edges);
      g_array_append_val(edges, edge);
      node = vertex_at(builder, point)->barred ? NO_NODE : edge.start[AGAINST];
      way->km += edge.km;
      first = point;
      km = 0;
    }
  }
  g_array_sort(edges, compare_edges);
  roads->n_edges = edges->len;
  roads->edges = (RoadEdge *)g_array_free(edges, FALSE);
}

static void list_exits(EchRoads *roads) {
  guint32 *first = roads->first_exit = g_new0(guint32, roads->n_nodes + 1);
  guint n_exits = 2 * roads->n_edges;
  roads->exits = g_new(guint32, n_exits);
  for (guint way_out = 0; way_out < n_exits; way_out++)
    first[roads->edges[way_out / 2].start[way_out % 2]]++;
  for (guint node = 1; node <= roads->n_nodes; node++)
    first[node] += first[node - 1];
  for (guint way_out = n_exits; way_out-- > 0;)
    roads->exits[--first[roads->edges[way_out / 2].start[way_out % 2]]] = way_out;
}

static EchBox find_bounds(const RoadPoint *points, guint count) {
  EchBox box = {INFINITY, INFINITY, -INFINITY, -INFINITY};
  for (guint i = 0; i < count; i++) {
    EchPoint at = ech_road_point(points[i]);
    box = (EchBox){MIN(box.west, at.x), MIN(box.south, at.y), MAX(box.east, at.x),
                   MAX(box.north, at.y)};
  }
  return box;
}

static void find_via_nodes(RoadBuilder *builder) {
  for (guint i = 0; i < builder->restrictions->len; i++) {
    RoadRestriction *restriction = &g_array_index(builder->restrictions, RoadRestriction, i);
    guint32 index =
        restriction->n_via == 0 ? ech_id_map_find(&builder->ids, restriction->via[0]) : NO_INDEX;
    restriction->node =
        index == NO_INDEX ? NO_NODE : g_array_index(builder->vertices, Vertex, index).node;
  }
}

EchRoads *ech_road_builder_finish(RoadBuilder *builder, const char *path,
                                  const EchTraveller *traveller) {
  g_autoptr(EchRoads) roads = ech_roads_new(path, traveller);
  guint n_points = keep_placed_runs(builder, roads);
  if (n_points == 0)
    return NULL;
  roads->points = g_new(RoadPoint, n_points);
  for (guint point = 0; point < n_points; point++)
    roads->points[point] = vertex_at(builder, point)->at;
  roads->bounds = find_bounds(roads->points, n_points);

  number_nodes(builder, roads);
  find_via_nodes(builder);
  ech_id_map_clear(&builder->ids);
  cut_edges(builder, roads);
  list_exits(roads);
  ech_roads_link(roads, (RoadRestriction *)builder->restrictions->data, builder->restrictions->len);
  ech_roads_find_parts(roads);
  roads->index = ech_road_index_new(roads);
  return g_steal_pointer(&roads);
}
