/* The road network: junctions, and the stretches of road between them. */
#pragma once

#include "io/roads/osm/osm.h"
#include "io/terrain/terrain.h"

#include <echelon/roads.h>

#define COORDINATE_SCALE OSM_UNITS_PER_DEGREE

typedef OsmPoint RoadPoint;

/* Arrays of two are indexed by heading: along the road's points, or against them. */
enum { ALONG, AGAINST };

/* A move is an edge in one heading: 2 × edge + heading. */
#define NO_MOVE G_MAXUINT32
#define NO_NODE G_MAXUINT32

typedef enum {
  ROAD_IN_THE_OPEN,
  ROAD_TUNNEL,
  ROAD_FERRY,
  ROAD_GANGWAY, /* an edge with no length, from the land to a ferry */
} RoadKind;

typedef struct {
  guint8 road_class;
  guint8 open[2];
  guint8 limit[2]; /* km/h; 0 for none */
  guint8 kind;
} RoadTraits;

typedef struct {
  gint64 id;
  guint32 first, count; /* in the network's points */
  RoadTraits traits;
  float minutes, km; /* of a whole ferry crossing; 0 when unknown */
} RoadWay;

/* A piece of a way with no junction inside it. */
typedef struct {
  guint32 start[2]; /* the node where each heading starts */
  guint32 first, count, way;
  float km;
  RoadTraits traits;
} RoadEdge;

/* Searches go from state to state. A state is a node, or one way of being at a node that has a turn
 * restriction. */
typedef struct {
  guint32 from, to;
  guint32 move; /* or NO_MOVE, within a junction */
} RoadLink;

/* The size of the part of the network in which a node can reach every other and get back. A node
 * that is in none has N_PART_SIZES. */
typedef enum { PART_MAIN, PART_LARGE, PART_SMALL, PART_TINY, N_PART_SIZES } RoadPartSize;

typedef struct RoadGraph RoadGraph;
typedef struct RoadIndex RoadIndex;

struct EchRoads {
  EchRoads *owner; /* of the path and the arrays, in a copy for another traveller; else NULL */
  EchTraveller traveller;
  char *path;
  EchTerrain *terrain; /* for travel over land, which leaves all below empty; else NULL */
  EchBox bounds;
  RoadPoint *points;
  RoadWay *ways;
  RoadEdge *edges;
  guint n_ways, n_edges, n_nodes;
  guint n_clipped_ways; /* those of the file that lack some of their nodes */
  /* The moves from each node, open or not, are exits[first_exit[node]] onwards. */
  guint32 *first_exit, *exits;

  RoadLink *links;
  guint n_links, n_states;           /* the first states are the nodes */
  guint32 *before_move, *after_move; /* the states that lead to a place on a move, and from it */
  guint32 *arrivals;                 /* by node: the state that leads to a place on it */

  guint8 *part_sizes; /* by node */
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
EchRoads *ech_roads_new(const char *path, const EchTraveller *traveller);

void ech_roads_find_parts(EchRoads *roads);
