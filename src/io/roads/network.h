/* The road network: junctions, and the stretches of road between them. */
#pragma once

#include "io/roads/osm/osm.h"

#include <echelon/roads.h>

#define COORDINATE_SCALE OSM_UNITS_PER_DEGREE

typedef OsmPoint RoadPoint;

/* Arrays of two are indexed by heading: along the road's points, or against them. */
enum { ALONG, AGAINST };

typedef struct {
  guint8 road_class;
  guint8 open[2];
  guint8 limit[2]; /* km/h; 0 for none */
  guint8 tunnel;
} RoadTraits;

typedef struct {
  guint32 first, count; /* in the network's points */
  RoadTraits traits;
} RoadWay;

/* A piece of a way with no junction inside it. */
typedef struct {
  guint32 start[2]; /* the node where each heading starts */
  guint32 first, count;
  float km;
  RoadTraits traits;
} RoadEdge;

typedef struct RoadGraph RoadGraph;
typedef struct RoadIndex RoadIndex;

struct EchRoads {
  char *path;
  EchBox bounds;
  RoadPoint *points;
  RoadWay *ways;
  RoadEdge *edges;
  guint n_ways, n_edges, n_nodes;
  guint n_clipped_ways; /* those of the file that lack some of their nodes */
  /* Each node's exits, open or not, are exits[first_exit[node]] onwards: 2 × edge + heading. */
  guint32 *first_exit, *exits;
  RoadIndex *index;

  GMutex mutex;
  RoadGraph *graphs[2]; /* the last one used in each direction */
};

static inline EchPoint ech_road_point(RoadPoint point) {
  return (EchPoint){point.x / COORDINATE_SCALE, point.y / COORDINATE_SCALE};
}

static inline gboolean ech_same_point(EchPoint a, EchPoint b) { return a.x == b.x && a.y == b.y; }

gboolean ech_road_speeds_equal(const double *a, const double *b);

/* The length of the segment that starts at a point. */
static inline double ech_road_segment_km(const RoadPoint *start) {
  return ech_distance(ECH_SPACE_GLOBE, ech_road_point(start[0]), ech_road_point(start[1]));
}

/* Empty, for the builder to fill. */
EchRoads *ech_roads_new(const char *path);

/* By node, whether it is in the largest part where a car can get from anywhere to anywhere. */
guint8 *ech_roads_find_main_network(const EchRoads *roads);
