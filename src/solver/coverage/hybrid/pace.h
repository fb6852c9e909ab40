/* Shares the hybrid's work between its children and the tree, and says when it has done enough.
 *
 * All effort is counted as work, in units of about one table entry touched, never by the clock. */
#pragma once

#include "solver/coverage/bound/tree.h"
#include "solver/engine/ga.h"

#define ECH_COVER_MAX_CHILDREN 48

typedef struct {
  guint n_facilities;
  double size;      /* of the presolved model */
  gboolean large;   /* a child works on only a district of the map */
  double allowance; /* the work after which it settles; 0 to decide by its progress */

  /* For the coming generation. */
  double search_work, bound_work; /* for one task */
  gboolean rounds_root;           /* the second bound task rounds the root's last relaxation */
  double maturity; /* from 0 to 1: cheap settings gain most at first, so the ranges open slowly */

  double work_done, work_at_best;
  double tree_credit; /* what the tree is owed: its rounds cannot be cut short, so it overdraws */
  gint64 best;
} EchCoverPace;

/* Books the generation that `shape` describes, and replaces it with the next one. */
void ech_cover_pace_review(EchCoverPace *pace, EchCoverTree *tree, gint64 best, gint64 bound,
                           EchHybridShape *shape);
