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

/* How much nearer a cut-off part must be than any larger one, to be a place's own. A car park
 * behind a gate should not trap those who live beside it, and an island should keep its people. */
static const double lead_km[N_PART_SIZES] = {
    [PART_LARGE] = 0.1, [PART_SMALL] = 0.4, [PART_TINY] = 1};

typedef struct {
  guint32 *edges;
  guint n_edges, first_leaf;
  Box *boxes; /* a binary heap: the children of i are 2i and 2i + 1 */
} Tree;

struct RoadIndex {
  Tree trees[N_PART_SIZES];
};

static const Box empty_box = {{G_MAXINT32, G_MAXINT32}, {G_MININT32, G_MININT32}};

static Box join(Box a, Box b) {
  return (Box){{MIN(a.low.x, b.low.x), MIN(a.low.y, b.low.y)},
               {MAX(a.high.x, b.high.x), MAX(a.high.y, b.high.y)}};
}

static void choose_edges(Tree *tree, const EchRoads *roads, RoadPartSize size) {
  GArray *edges = g_array_new(FALSE, FALSE, sizeof(guint32));
  /* Nobody drives into a tunnel from above, so the other kinds count only when there is nothing
   * else. */
  RoadKind last = size == PART_MAIN ? ROAD_FERRY : ROAD_IN_THE_OPEN;
  for (RoadKind kind = ROAD_IN_THE_OPEN; kind <= last && edges->len == 0; kind++)
    for (guint32 i = 0; i < roads->n_edges; i++) {
      const RoadEdge *edge = &roads->edges[i];
      if (roads->part_sizes[edge->start[0]] == size && roads->part_sizes[edge->start[1]] == size &&
          edge->traits.kind == kind)
        g_array_append_val(edges, i);
    }
  tree->n_edges = edges->len;
  tree->edges = (guint32 *)g_array_free(edges, FALSE);
}

static void find_boxes(Tree *tree, const EchRoads *roads) {
  for (tree->first_leaf = 1; (gsize)tree->first_leaf * LEAF_EDGES < tree->n_edges;)
    tree->first_leaf *= 2;
  Box *boxes = tree->boxes = g_new(Box, 2 * tree->first_leaf);
  for (guint i = 0; i < tree->first_leaf; i++)
    boxes[tree->first_leaf + i] = empty_box;
  for (guint i = 0; i < tree->n_edges; i++) {
    const RoadEdge *edge = &roads->edges[tree->edges[i]];
    Box *leaf = &boxes[tree->first_leaf + i / LEAF_EDGES];
    for (guint point = edge->first; point < edge->first + edge->count; point++)
      *leaf = join(*leaf, (Box){roads->points[point], roads->points[point]});
  }
  for (guint i = tree->first_leaf - 1; i > 0; i--)
    boxes[i] = join(boxes[2 * i], boxes[2 * i + 1]);
}

RoadIndex *ech_road_index_new(const EchRoads *roads) {
  RoadIndex *index = g_new0(RoadIndex, 1);
  for (RoadPartSize size = 0; size < N_PART_SIZES; size++) {
    choose_edges(&index->trees[size], roads, size);
    find_boxes(&index->trees[size], roads);
  }
  return index;
}

void ech_road_index_free(RoadIndex *index) {
  for (RoadPartSize size = 0; size < N_PART_SIZES; size++) {
    g_free(index->trees[size].edges);
    g_free(index->trees[size].boxes);
  }
  g_free(index);
}

/* Works on a plane that touches the globe at the place. */
typedef struct {
  const EchRoads *roads;
  double x, y, x_scale;
  double best; /* squared */
  const Tree *tree;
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
  const Tree *tree = query->tree;
  if (node >= tree->first_leaf) {
    guint first = (node - tree->first_leaf) * LEAF_EDGES;
    for (guint i = first; i < MIN(first + LEAF_EDGES, tree->n_edges); i++)
      try_edge(query, tree->edges[i]);
    return;
  }
  double distances[] = {box_distance(query, &tree->boxes[2 * node]),
                        box_distance(query, &tree->boxes[2 * node + 1])};
  guint nearer = distances[1] < distances[0];
  if (distances[nearer] < query->best)
    descend(query, 2 * node + nearer);
  if (distances[!nearer] < query->best)
    descend(query, 2 * node + !nearer);
}

RoadSnap ech_roads_snap(const EchRoads *roads, EchPoint place) {
  Query query = {roads, remainder(place.x, 360) * COORDINATE_SCALE, place.y * COORDINATE_SCALE,
                 MAX(cos(place.y * G_PI / 180), 1e-6), .best = INFINITY};
  double units_per_km = COORDINATE_SCALE * 180 / (G_PI * ECH_EARTH_RADIUS_KM),
         nearest_yet = INFINITY;
  for (RoadPartSize size = 0; size < N_PART_SIZES; size++) {
    double within = nearest_yet - lead_km[size] * units_per_km;
    if (within <= 0)
      break;
    query.tree = &roads->index->trees[size];
    query.best = within * within;
    descend(&query, 1);
    nearest_yet = query.best < within * within ? sqrt(query.best) : nearest_yet;
  }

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
