/* Tells the main body of a map's places from small groups that lie far off, such as islands. */
#pragma once

#include "render/draw/view.h"

#define ECH_MAX_FAR_GROUPS 5

/* In the world, and all within half a turn of the main body, so x may be outside 0 to 1. */
typedef struct {
  EchRect main;
  GArray *patches;                 /* of EchRect: the ground that the main body takes up */
  EchRect far[ECH_MAX_FAR_GROUPS]; /* from west to east */
  guint n_far;                     /* 0 when one view suits all the places */
} EchFarGroups;

/* `places` are the extents of the places on the globe; that of a point has no size. */
EchFarGroups ech_far_groups_find(const EchRect *places, guint count);
void ech_far_groups_clear(EchFarGroups *groups);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(EchFarGroups, ech_far_groups_clear)
