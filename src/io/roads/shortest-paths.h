/* Shortest paths. Weights are whole centimetres or milliseconds, so a pair costs exactly the same
 * whichever end the search starts from. */
#pragma once

#include "io/roads/snap.h"

/* The weight of a closed road, and the cost of what was not reached. Two of them do not overflow.
 */
#define UNREACHED ((guint32)G_MAXINT32)

typedef struct {
  guint32 to, weight;
} RoadArc;

/* The network in one unit and at one set of speeds. A backward graph is for searches that start
 * from the destination. */
struct RoadGraph {
  const EchRoads *roads;
  EchUnit unit;
  double speeds[ECH_N_ROAD_CLASSES];
  gboolean backward;
  double scale; /* weight per km or minute */
  /* The arcs from each state are arcs[first_arc[state]] onwards. */
  guint32 *first_arc;
  RoadArc *arcs;
  guint32 *moves;  /* by arc: as the search makes it, which is against the traffic when backward */
  double turn_out; /* in the graph's unit */
  guint bucket_shift, n_buckets;
};

/* A reference to the graph for searches that start at the sites, or at their targets. */
RoadGraph *ech_roads_dup_graph(const EchRoads *roads, const EchCostOrigin *origin,
                               gboolean from_targets);
void ech_road_graph_unref(RoadGraph *graph);
guint32 ech_road_graph_weigh(const RoadGraph *graph, const RoadEdge *edge, guint heading);

/* The state from which a search comes to the places on an edge. */
guint32 ech_road_graph_get_start(const RoadGraph *graph, guint32 edge, guint heading);

/* A snapped place in a graph's terms. By heading: the states at the start and the end of its edge,
 * and the weights from the one to the place and from there to the other. A place at a node has
 * the node's states, whatever the heading. */
typedef struct {
  RoadSnap snap;
  guint32 start[2], end[2], before[2], after[2];
  double access; /* km or minutes between the place and the road */
} RoadAnchor;

RoadAnchor ech_road_graph_anchor(const RoadGraph *graph, EchPoint place);

typedef struct RoadBucket RoadBucket;

/* Space for one search at a time. */
typedef struct {
  const RoadGraph *graph;
  RoadAnchor source;
  guint32 *costs; /* by state */
  guint32 *reached;
  guint n_reached;
  RoadBucket *buckets;
} RoadSearch;

RoadSearch *ech_road_search_new(const RoadGraph *graph);
void ech_road_search_free(RoadSearch *search);

/* Stops at the limit, in km or minutes. With targets, it also stops once their costs are final. */
void ech_road_search_run(RoadSearch *search, const RoadAnchor *source, double limit,
                         const RoadAnchor *targets, guint n_targets);

typedef struct {
  guint32 weight;
  guint heading;   /* on the target's edge */
  gboolean direct; /* without leaving the source's edge */
} RoadArrival;

RoadArrival ech_road_search_arrive(const RoadSearch *search, const RoadAnchor *target);
/* In km or minutes, with the turn-out and the ways to and from the road; INFINITY when not reached.
 */
double ech_road_search_cost(const RoadSearch *search, const RoadAnchor *target);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(RoadGraph, ech_road_graph_unref)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RoadSearch, ech_road_search_free)
