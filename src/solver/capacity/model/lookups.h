/* What lies near what, worked out when first asked for and then shared by all threads. */
#pragma once

#include "solver/capacity/model/model.h"

typedef struct {
  guint count;
  guint at[];
} EchIndexList;

EchLookups *ech_lookups_new(const EchCapacityModel *model);
void ech_lookups_free(EchLookups *lookups);

/* The points to which a candidate can give a service. Where too many lists are kept already, this
 * one replaces `*spare`, which is the caller's to free. */
const EchIndexList *ech_look_up_reach(const EchCapacityModel *model, guint service, guint candidate,
                                      EchIndexList **spare);
/* The few candidates of a group that are nearest to a point, nearest first. */
const EchIndexList *ech_look_up_neighbours(const EchCapacityModel *model, EchGroup group,
                                           guint point);
/* The point nearest to a candidate. */
guint ech_look_up_anchor(const EchCapacityModel *model, guint candidate);
