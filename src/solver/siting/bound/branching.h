/* How to split the plans of a relaxation in two. */
#pragma once

#include "solver/siting/bound/relaxation.h"

typedef enum {
  ECH_BRANCH_NONE,  /* every candidate is decided */
  ECH_BRANCH_COUNT, /* a group has at most `most` units, or more */
  ECH_BRANCH_SET,   /* no member of the cut is open, or the cut holds */
  ECH_BRANCH_UNITS, /* a candidate has at most `most` units, or more */
} EchBranchKind;

typedef struct {
  EchBranchKind kind;
  guint subject, most;
  EchCut *cut; /* for the caller to release */
} EchBranch;

EchBranch ech_choose_branch(EchSitingLp *lp);
/* Narrows the relaxation to one side: the fewer units, or the more. */
void ech_take_branch(EchSitingLp *lp, const EchBranch *branch, gboolean more);
