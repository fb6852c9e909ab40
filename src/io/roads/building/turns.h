/* Turn restrictions. A search cannot see how it came to a node, so each approach that a restriction
 * applies to ends at a state of its own, which lacks the banned ways out. */
#pragma once

#include "io/roads/network.h"

#define MAX_VIA_WAYS 8

typedef struct {
  gint64 from, to; /* the ids of ways */
  gint64 via[MAX_VIA_WAYS];
  guint n_via;      /* 0 when it goes by a node */
  guint32 node;     /* the network's, or NO_NODE */
  gboolean is_only; /* it bans every other way on */
} RoadRestriction;

/* Gives the network its states and links. Restrictions that do not fit its roads are ignored. */
void ech_roads_link(EchRoads *roads, const RoadRestriction *restrictions, guint count);
