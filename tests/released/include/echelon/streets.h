/* What a map needs from a road network. Drawing knows roads only through this table. */
#pragma once

#include <echelon/costs.h>

G_BEGIN_DECLS

/* Receives a line of longitudes and latitudes, lent for the call. */
typedef void (*EchLineFunc)(const EchPoint *points, guint count, EchRoadClass road_class,
                            gpointer data);

/* `origin` gives the unit, direction and speeds. */
typedef struct {
  gpointer network;
  gpointer (*ref)(gpointer network);
  void (*unref)(gpointer network);
  /* Every road, once. */
  void (*trace_all)(gpointer network, EchLineFunc func, gpointer data);
  /* The stretches of road within `limit` of a site. */
  void (*trace_reach)(gpointer network, const EchCostOrigin *origin, EchPoint site, double limit,
                      EchLineFunc func, gpointer data);
  /* One line for each target, in order: its route, or no points when there is none. */
  void (*trace_routes)(gpointer network, const EchCostOrigin *origin, EchPoint site,
                       const EchPoint *targets, guint n_targets, EchLineFunc func, gpointer data);
} EchStreets;

G_END_DECLS
