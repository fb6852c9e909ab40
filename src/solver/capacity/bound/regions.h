/* Nested sets of candidates, each with a range for how many of them open. The groups are the
 * outermost; branching draws the others on the map. */
#pragma once

#include "solver/capacity/model/knapsack.h"
#include "solver/choice/candidates.h"

#define ECH_MOST_REGIONS 64

typedef struct {
  guint64 chain; /* a bit for itself, and for each region that it lies in */
  guint parent;  /* an earlier one; a group is its own */
  guint least, most;
} EchRegion;

typedef struct {
  guint count, n_candidates;
  EchRegion *at;        /* the groups first */
  guint8 *of_candidate; /* the innermost */
} EchRegions;

void ech_regions_init(EchRegions *regions, const EchCandidates *candidates);
void ech_regions_clear(EchRegions *regions);
/* Into cleared or zeroed regions. */
void ech_regions_copy(EchRegions *regions, const EchRegions *from);
/* An empty one, with no limits of its own. */
guint ech_regions_add(EchRegions *regions, guint parent);

/* The choice within one group. The items are its free candidates, each of amount 1. */
typedef struct {
  EchItem *items;
  guint n_items;
  guint counts[ECH_MOST_REGIONS]; /* of the open ones */
  double *opened, *regrets;       /* by candidate */
} EchRegionChoice;

void ech_regions_open(const EchRegions *regions, EchRegionChoice *choice, guint candidate);
/* Opens those that gain most together. A regret is what the best choice without that one's
 * outcome would lose. FALSE if the ranges cannot be kept. */
gboolean ech_regions_choose(const EchRegions *regions, EchGroup group, EchRegionChoice *choice);
