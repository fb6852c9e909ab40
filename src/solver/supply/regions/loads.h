/* Demand as points with weights, and the merging of neighbours. */
#pragma once

#include "model/space/geometry.h"

/* A client, or a site with what flows through it, or several of either as one. */
typedef struct {
  EchVector at;
  double weight;
  /* By straight line, its place along a Z-order curve. With a table, its column there. */
  guint64 key;
} EchLoad;

typedef struct {
  EchLoad load;    /* at the members' centre of weight */
  double variance; /* their mean squared chord from there */
  double radius;   /* the longest */
} EchGroup;

/* The curve has 2²⁶ steps a side. */
#define ECH_CURVE_STEPS 67108863.0

guint64 ech_curve_key(EchPoint at, const EchBox *box);

/* The rest takes loads in the order of their keys, where a run is a cell of a quadtree. */

/* Where the halves of the loads' least cell meet. In the middle if they all have one key. */
guint ech_loads_halve(const EchLoad *loads, guint count);

/* Appends EchGroups. The cell with the most weight × width, in steps of the curve, is halved until
 * there are `max_groups` or none has more than `least_moment`. */
void ech_loads_merge(const EchLoad *loads, guint count, guint max_groups, double least_moment,
                     GArray *groups);

/* The loads of some EchGroups, to be freed. */
EchLoad *ech_groups_to_loads(const GArray *groups);
