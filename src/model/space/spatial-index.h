/* A k-d tree over places, on the globe or a plane. */
#pragma once

#include <echelon/costs.h>

typedef struct EchSpatialIndex EchSpatialIndex;

EchSpatialIndex *ech_spatial_index_new(const EchPlaces *places);
void ech_spatial_index_free(EchSpatialIndex *index);

/* The table's own index, built at the first call. */
const EchSpatialIndex *ech_places_get_index(const EchPlaces *places);

/* Appends an EchCost for each place within the radius. */
void ech_spatial_index_within(const EchSpatialIndex *index, EchPoint centre, double radius,
                              GArray *found);

/* The nearest place; its cost is INFINITY when there is none. */
EchCost ech_spatial_index_nearest(const EchSpatialIndex *index, EchPoint point);

/* For each place that has one within the radius, sets the nearest of some sites: its index in
 * `centres`, the first of equals, and its distance. The time hardly depends on the radius. */
void ech_spatial_index_assign(const EchSpatialIndex *index, const EchPlaces *sites,
                              const guint *centres, guint count, double radius, EchCost *nearest);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchSpatialIndex, ech_spatial_index_free)
