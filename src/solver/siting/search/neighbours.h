/* Which candidates lie near which points. It only steers the search, so straight lines serve even
 * where travel is by road. One thread's own: it is filled as it is asked. */
#pragma once

#include "solver/choice/candidates.h"
#include "solver/siting/model/blocks.h"

#define ECH_N_NEIGHBOURS 24

typedef struct EchNeighbours EchNeighbours;

EchNeighbours *ech_neighbours_new(const EchCandidates *candidates, const EchBlocks *blocks);
void ech_neighbours_free(EchNeighbours *neighbours);

/* The group's candidates that are nearest to a point, the nearest first. */
const guint *ech_neighbours_of(EchNeighbours *neighbours, guint point, EchGroup group,
                               guint *count);
/* The point that is nearest to a candidate. */
guint ech_neighbours_find_home(EchNeighbours *neighbours, guint candidate);
/* Orders pairs as their distance does. */
double ech_neighbours_separation(const EchNeighbours *neighbours, guint candidate, guint point);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchNeighbours, ech_neighbours_free)
