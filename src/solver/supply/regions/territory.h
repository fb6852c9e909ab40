/* A network with no lists, and one plan on it with its routes. */
#pragma once

#include "solver/supply/regions/stage.h"

typedef struct {
  const EchNetwork *network;
  const EchGeography *geography;
  EchPool *pool;
  gboolean by_line;

  double step;      /* of the curve, as a distance, roughly */
  EchLoad *clients; /* in the order of their keys, by straight line */
  EchLoad *posts;   /* by site: where it stands, weighing what flows through it */
  double *no_feeds; /* by site, zeros */

  guint8 *open; /* after a change, route the plan again */
  /* By site, open or not: its supplier, and what a unit costs there. */
  guint *suppliers;
  double *feeds;
  EchCost *service; /* by client: its depot, and what a unit costs */
  double cost;      /* INFINITY while a client is unfed */
} EchTerritory;

/* Starts with only the kept sites open, and no routes. */
EchTerritory *ech_territory_new(const EchNetwork *network, EchPool *pool);
void ech_territory_free(EchTerritory *territory);

/* No chord between places is longer. */
double ech_territory_measure_extent(const EchTerritory *territory);

/* Works out the feeds of a level from the open sites above it, whose own feeds must be known. */
void ech_territory_feed(EchTerritory *territory, guint level);
void ech_territory_route(EchTerritory *territory);
EchPlan *ech_territory_to_plan(const EchTerritory *territory);

/* A level that serves the clients, as the last does. */
EchStage ech_territory_get_stage(const EchTerritory *territory, guint level);
/* A level above the last, which serves the open sites below it with their flows held. Returns the
 * loads, to be freed. */
EchLoad *ech_territory_hold_flows(const EchTerritory *territory, EchStage *stage);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchTerritory, ech_territory_free)
