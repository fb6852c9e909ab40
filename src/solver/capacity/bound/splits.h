/* Where to branch: on how many open in a group or around a place, or on one candidate. */
#pragma once

#include "solver/capacity/bound/ascent.h"

typedef enum { ECH_SPLIT_GROUP, ECH_SPLIT_DISC, ECH_SPLIT_CANDIDATE } EchSplitKind;

typedef struct {
  EchSplitKind kind;
  guint subject; /* the group, the candidate at the disc's centre, or the candidate */
  double radius;
  double mean; /* how many the relaxation opens there */
} EchSplit;

/* FALSE when no candidate is free. */
gboolean ech_find_split(const EchAscent *ascent, EchSplit *split);
/* The group's region, or a new one for the disc. */
EchRegion *ech_split_make_region(const EchSplit *split, const EchCapacityModel *model,
                                 EchRegions *regions);
