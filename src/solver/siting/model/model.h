/* Every goal as one cost to minimise: people's trips, less the value of those who are covered,
 * under floors on cover. The goal worst is a series of these, one for each radius that it tries. */
#pragma once

#include "solver/siting/model/reach.h"

typedef struct {
  double trip_shares[2]; /* to the nearest facility, and to the nearest of level 2 */
  gboolean may_strand;   /* a point that can reach nothing only costs a long trip */
  gboolean values_cover;
  double busy;                  /* a point with k units in reach has 1 - busy^k of its value */
  gboolean counts_points;       /* for cover, each weighs 1 */
  double zone_floor, min_cover; /* in per cent */
} EchSitingAim;

static inline gboolean ech_aim_needs_reach(const EchSitingAim *aim) {
  return aim->values_cover || aim->zone_floor > 0 || aim->min_cover > 0;
}

/* Of these points, no more than `spare` people may go uncovered. */
typedef struct {
  guint begin, end;
  double total, spare;
} EchFloor;

typedef struct {
  const EchCandidates *candidates;
  const EchBlocks *blocks;
  EchSitingAim aim;
  EchSitingReach *reach; /* NULL when cover plays no part */
  double *weights;       /* for cover, by point */
  double total;

  guint n_floors, n_zone_floors; /* the zones' come first */
  EchFloor *floors;
  guint *zone_of; /* by point; n_zone_floors for none */

  double far;                       /* the trip of a point that can reach nothing */
  double least_cost, greatest_cost; /* of any plan that keeps the limits */
  double granularity;               /* two costs differ by a multiple of this; 0 when unknown */
} EchSitingModel;

/* `reach` may be NULL when the aim is only trips. Trips need ech_blocks_prepare_trips(). */
EchSitingModel *ech_siting_model_new(const EchCandidates *candidates, const EchBlocks *blocks,
                                     const EchSitingAim *aim, const EchSitingReach *reach);
EchSitingModel *ech_siting_model_ref(const EchSitingModel *model);
void ech_siting_model_unref(EchSitingModel *model);

static inline gboolean ech_siting_has_trips(const EchSitingModel *model) {
  return model->aim.trip_shares[0] > 0 || model->aim.trip_shares[1] > 0;
}

/* Whether a candidate is a destination of that kind of trip. */
static inline gboolean ech_siting_takes_trips(const EchSitingModel *model, guint candidate,
                                              guint kind) {
  return model->aim.trip_shares[kind] > 0 && model->candidates->at[candidate].level > kind;
}

/* The most units that a plan can have. */
guint ech_count_most_units(const EchCandidates *candidates);
/* A plan's units (guint), spread over the map from the start: opened along the curve, each would be
 * the nearest to all the map that lies ahead. */
GArray *ech_list_scattered(const EchCandidates *candidates, const EchUnits *units);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchSitingModel, ech_siting_model_unref)
