/* What capacities mean for a plan: which sites are full, and what changing one would do. */
#pragma once

#include "model/result.h"

#include <echelon/analysis.h>

/* The share by which "more room" raises each of a site's capacities. */
#define ECH_MORE_ROOM 0.1

/* For any result: EchWeighedTrips to the basic service, one for each part of a point that has any
 * weight. */
GArray *ech_result_list_trips(const EchResult *result);

guint ech_result_count_full(const EchResult *result);

/* Does the slow part of the gains and of the contributions in a way that can be stopped, and keeps
 * it for them. For a result with flows. */
gboolean ech_flows_appraise_ahead(const EchResult *result, GCancellable *cancellable,
                                  GError **error);
/* By facility: by how much the objective improves if it alone gets more room; NAN where that is
 * withheld. For a result with flows. Release it with g_free(). */
double *ech_find_room_gains(const EchResult *result);
/* The facilities: where room gains most first, and then the fullest. Release them with g_free(). */
guint *ech_rank_by_room(const EchResult *result, const double *gains);
/* Fills in all but `served` and `load`, with NAN for what is withheld. */
void ech_flows_appraise(const EchResult *result, EchContribution *contributions);

/* "12 of 60 sites are full.", and where more room gains most or why that is not said. */
char *ech_describe_room(const EchResult *result, const double *gains, gboolean miles);
