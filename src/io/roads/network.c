#include "io/roads/shortest-paths.h"

#include <math.h>
#include <stdlib.h>

/* Longer stretches are cut, so that their boxes stay tight in the index. */
#define MAX_EDGE_POINTS 32
#define NO_NODE G_MAXUINT32
#define BARRIER (G_MAXUINT32 - 1)

struct RoadBuilder {
  GArray *points, *ways, *barriers;
};

RoadBuilder *ech_road_builder_new(void) {
  RoadBuilder *builder = g_new(RoadBuilder, 1);
  builder->points = g_array_new(FALSE, FALSE, sizeof(RoadPoint));
  builder->ways = g_array_new(FALSE, FALSE, sizeof(RoadWay));
  builder->barriers = g_array_new(FALSE, FALSE, sizeof(RoadPoint));
  return builder;
}

void ech_road_builder_free(RoadBuilder *builder) {
  g_array_unref(builder->points);
  g_array_unref(builder->ways);
  g_array_unref(builder->barriers);
  g_free(builder);
}

static gboolean to_road_point(EchPoint point, RoadPoint *result) {
  if (!(fabs(point.x) <= 180 && fabs(point.y) <= 90))
    return FALSE;
  *result = (RoadPoint){lround(point.x * COORDINATE_SCALE), lround(point.y * COORDINATE_SCALE)};
  return TRUE;
}

void ech_road_builder_add_way(RoadBuilder *builder, const RoadTraits *traits,
                              const EchPoint *points, guint count) {
  RoadWay way = {.first = builder->points->len, .traits = *traits};
  RoadPoint point, last = {G_MAXINT32, G_MAXINT32};
  for (guint i = 0; i < count; i++)
    if (to_road_point(points[i], &point) && (point.x != last.x || point.y != last.y)) {
      g_array_append_val(builder->points, point);
      last = point;
      way.count++;
    }
  if (way.count >= 2)
    g_array_append_val(builder->ways, way);
  else
    g_array_set_size(builder->points, way.first);
}

void ech_road_builder_add_barrier(RoadBuilder *builder, EchPoint point) {
  RoadPoint barrier;
  if (to_road_point(point, &barrier))
    g_array_append_val(builder->barriers, barrier);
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
  guint32 point; /* or BARRIER */
} Visit;

static int compare_visits(const void *a, const void *b) {
  const Visit *first = a, *second = b;
  if (first->key != second->key)
    return first->key < second->key ? -1 : 1;
  return (first->point > second->point) - (first->point < second->point);
}

/* By point: its node, BARRIER, or NO_NODE inside a stretch. Nodes are numbered along the curve, so
 * neighbours on the ground are neighbours in memory. */
static guint32 *number_nodes(EchRoads *roads, guint n_points, const GArray *barriers) {
  gsize n_visits = (gsize)n_points + barriers->len;
  g_autofree Visit *visits = g_new(Visit, n_visits);
  guint32 *nodes = g_new(guint32, n_points);
  for (const RoadWay *way = roads->ways; way < roads->ways + roads->n_ways; way++)
    for (guint i = 0, point = way->first; i < way->count; i++, point++) {
      visits[point] = (Visit){hilbert_key(roads->points[point]), point};
      nodes[point] = i % MAX_EDGE_POINTS == 0 || i + 1 == way->count ? 0 : NO_NODE;
    }
  for (guint i = 0; i < barriers->len; i++)
    visits[n_points + i] = (Visit){hilbert_key(g_array_index(barriers, RoadPoint, i)), BARRIER};
  qsort(visits, n_visits, sizeof *visits, compare_visits);

  for (gsize start = 0, end; start < n_visits; start = end) {
    for (end = start + 1; end < n_visits && visits[end].key == visits[start].key;)
      end++;
    gboolean barred = visits[end - 1].point == BARRIER;
    if (!barred && end - start == 1 && nodes[visits[start].point] == NO_NODE)
      continue;
    guint32 node = barred ? BARRIER : roads->n_nodes++;
    for (gsize i = start; i < end && visits[i].point != BARRIER; i++)
      nodes[visits[i].point] = node;
  }
  return nodes;
}

/* Each road that meets a barrier ends there at a node of its own. */
static guint32 node_or_dead_end(EchRoads *roads, guint32 node) {
  return node == BARRIER ? roads->n_nodes++ : node;
}

static int compare_edges(const void *a, const void *b) {
  const RoadEdge *first = a, *second = b;
  guint32 one = MIN(first->start[0], first->start[1]);
  guint32 other = MIN(second->start[0], second->start[1]);
  if (one != other)
    return one < other ? -1 : 1;
  return (first->first > second->first) - (first->first < second->first);
}

static void cut_edges(EchRoads *roads, const guint32 *nodes) {
  GArray *edges = g_array_new(FALSE, FALSE, sizeof(RoadEdge));
  for (const RoadWay *way = roads->ways; way < roads->ways + roads->n_ways; way++) {
    double km = 0;
    for (guint first = way->first, point = first + 1; point < way->first + way->count; point++) {
      km += ech_road_segment_km(&roads->points[point - 1]);
      if (nodes[point] == NO_NODE)
        continue;
      RoadEdge edge = {.first = first, .count = point - first + 1, .km = km, .traits = way->traits};
      edge.start[ALONG] = node_or_dead_end(roads, nodes[first]);
      edge.start[AGAINST] = node_or_dead_end(roads, nodes[point]);
      g_array_append_val(edges, edge);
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

EchRoads *ech_road_builder_finish(RoadBuilder *builder, const char *path) {
  if (builder->ways->len == 0)
    return NULL;
  guint n_points = builder->points->len;
  EchRoads *roads = g_atomic_rc_box_new0(EchRoads);
  g_mutex_init(&roads->mutex);
  roads->path = g_canonicalize_filename(path, NULL);
  roads->n_ways = builder->ways->len;
  roads->ways = g_array_steal(builder->ways, NULL);
  roads->points = g_array_steal(builder->points, NULL);
  roads->bounds = find_bounds(roads->points, n_points);

  g_autofree guint32 *nodes = number_nodes(roads, n_points, builder->barriers);
  cut_edges(roads, nodes);
  list_exits(roads);
  roads->index = ech_road_index_new(roads);
  return roads;
}

EchRoads *ech_roads_ref(EchRoads *roads) { return g_atomic_rc_box_acquire(roads); }

static void clear_roads(gpointer data) {
  EchRoads *roads = data;
  for (gsize i = 0; i < G_N_ELEMENTS(roads->graphs); i++)
    g_clear_pointer(&roads->graphs[i], ech_road_graph_unref);
  ech_road_index_free(roads->index);
  g_free(roads->path);
  g_free(roads->points);
  g_free(roads->ways);
  g_free(roads->edges);
  g_free(roads->first_exit);
  g_free(roads->exits);
  g_mutex_clear(&roads->mutex);
}

void ech_roads_unref(EchRoads *roads) { g_atomic_rc_box_release_full(roads, clear_roads); }

const char *ech_roads_get_path(const EchRoads *roads) { return roads->path; }
