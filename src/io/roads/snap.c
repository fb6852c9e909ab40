/* A packed R-tree. The edges already lie along a space-filling curve, so runs of them are leaves.
 */
#include "io/roads/snap.h"

#include <math.h>

#define LEAF_EDGES 4
/* A point this close to a junction stands on it, and may leave by any of its roads. */
#define AT_JUNCTION_KM 0.001

typedef struct {
  RoadPoint low, high;
} Box;

struct RoadIndex {
  guint32 *edges;
  guint n_edges, first_leaf;
  Box *boxes; /* a binary heap: the children of i are 2i and 2i + 1 */
};

static const Box empty_box = {{G_MAXINT32, G_MAXINT32}, {G_MININT32, G_MININT32}};

static Box join(Box a, Box b) {
  return (Box){{MIN(a.low.x, b.low.x), MIN(a.low.y, b.low.y)},
               {MAX(a.high.x, b.high.x), MAX(a.high.y, b.high.y)}};
}

static void choose_edges(RoadIndex *index, const EchRoads *roads) {
  g_autofree guint8 *is_main = ech_roads_find_main_network(roads);
  index->edges = g_new(guint32, roads->n_edges);
  /* Nobody drives into a tunnel from above, so tunnels count only when there is nothing else. */
  for (int tunnels = FALSE; tunnels <= TRUE && index->n_edges == 0; tunnels++)
    for (guint i = 0; i < roads->n_edges; i++) {
      const RoadEdge *edge = &roads->edges[i];
      if (is_main[edge->start[0]] && is_main[edge->start[1]] && edge->traits.tunnel == tunnels)
        index->edges[index->n_edges++] = i;
    }
}

RoadIndex *ech_road_index_new(const EchRoads *roads) {
  RoadIndex *index = g_new0(RoadIndex, 1);
  choose_edges(index, roads);
  for (index->first_leaf = 1; (gsize)index->first_leaf * LEAF_EDGES < index->n_edges;)
    index->first_leaf *= 2;
  Box *boxes = index->boxes = g_new(Box, 2 * index->first_leaf);
  for (guint i = 0; i < index->first_leaf; i++)
    boxes[index->first_leaf + i] = empty_box;
  for (guint i = 0; i < index->n_edges; i++) {
    const RoadEdge *edge = &roads->edges[index->edges[i]];
    Box *leaf = &boxes[index->first_leaf + i / LEAF_EDGES];
    for (guint point = edge->first; point < edge->first + edge->count; point++)
      *leaf = join(*leaf, (Box){roads->points[point], roads->points[point]});
  }
  for (guint i = index->first_leaf - 1; i > 0; i--)
    boxes[i] = join(boxes[2 * i], boxes[2 * i + 1]);
  return index;
}

void ech_road_index_free(RoadIndex *index) {
  g_free(index->edges);
  g_free(index->boxes);
  g_free(index);
}

/* Works on a plane that touches the globe at the place. */
typedef struct {
  const EchRoads *roads;
  double x, y, x_scale;
  double best; /* squared */
  guint32 edge, segment;
  double along; /* the share of that segment */
} Query;

static double box_distance(const Query *query, const Box *box) {
  if (box->low.x > box->high.x)
    return INFINITY;
  double x = (CLAMP(query->x, box->low.x, box->high.x) - query->x) * query->x_scale;
  double y = CLAMP(query->y, box->low.y, box->high.y) - query->y;
  return x * x + y * y;
}

static void try_edge(Query *query, guint32 index) {
  const RoadEdge *edge = &query->roads->edges[index];
  for (guint32 segment = edge->first; segment + 1 < edge->first + edge->count; segment++) {
    const RoadPoint *ends = &query->roads->points[segment];
    double x = (ends[0].x - query->x) * query->x_scale, y = ends[0].y - query->y;
    double dx = ((double)ends[1].x - ends[0].x) * query->x_scale;
    double dy = (double)ends[1].y - ends[0].y;
    /* Two nodes may stand on one spot. */
    double along = -(x * dx + y * dy) / MAX(dx * dx + dy * dy, G_MINDOUBLE);
    along = CLAMP(along, 0, 1);
    x += along * dx;
    y += along * dy;
    if (x * x + y * y < query->best) {
      query->best = x * x + y * y;
      query->edge = index;
      query->segment = segment;
      query->along = along;
    }
  }
}

static void descend(Query *query, guint node) {
  const RoadIndex *index = query->roads->index;
  if (node >= index->first_leaf) {
    guint first = (node - index->first_leaf) * LEAF_EDGES;
    for (guint i = first; i < MIN(first + LEAF_EDGES, index->n_edges); i++)
      try_edge(query, index->edges[i]);
    return;
  }
  double distances[] = {box_distance(query, &index->boxes[2 * node]),
                        box_distance(query, &index->boxes[2 * node + 1])};
  guint nearer = distances[1] < distances[0];
  if (distances[nearer] < query->best)
    descend(query, 2 * node + nearer);
  if (distances[!nearer] < query->best)
    descend(query, 2 * node + !nearer);
}

RoadSnap ech_roads_snap(const EchRoads *roads, EchPoint place) {
  Query query = {roads, remainder(place.x, 360) * COORDINATE_SCALE, place.y * COORDINATE_SCALE,
                 MAX(cos(place.y * G_PI / 180), 1e-6), .best = INFINITY};
  descend(&query, 1);

  const RoadEdge *edge = &roads->edges[query.edge];
  const RoadPoint *ends = &roads->points[query.segment];
  EchPoint a = ech_road_point(ends[0]), b = ech_road_point(ends[1]);
  EchPoint nearest = {a.x + query.along * (b.x - a.x), a.y + query.along * (b.y - a.y)};
  double km = query.along * ech_road_segment_km(ends);
  for (guint32 segment = edge->first; segment < query.segment; segment++)
    km += ech_road_segment_km(&roads->points[segment]);
  double share = edge->km > 0 ? km / edge->km : 0;
  if (!(MIN(km, edge->km - km) >= AT_JUNCTION_KM))
    share = share > 0.5;
  return (RoadSnap){place, ech_distance(ECH_SPACE_GLOBE, place, nearest), query.edge, share};
}
