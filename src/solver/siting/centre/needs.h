/* A promise to everybody at one radius, as a problem of set cover. A need is a point under one
 * service, and an option is a candidate that meets it. */
#pragma once

#include "solver/siting/model/reach.h"

/* Row i runs from starts[i] up to starts[i + 1]. */
typedef struct {
  guint *starts, *entries;
} EchLists;

typedef struct {
  const EchCandidates *candidates;
  guint count;
  guint *names;     /* by need: its point and service, as the caller numbers them */
  EchLists options; /* by need; a candidate that a neighbour outdoes is no option */
  EchLists met;     /* by candidate: the needs that it meets */
} EchNeeds;

#define ECH_NO_NEED G_MAXUINT

/* `names` is by service, then by each of the reach's points, and has ECH_NO_NEED for those to leave
 * out. Those that a fixed candidate meets, or that none does, are left out too. `in_use` flags the
 * candidates that need their lists even if they are no option. */
EchNeeds *ech_needs_new(const EchCandidates *candidates, const EchSitingReach *reach,
                        guint n_points, const guint *names, const guint8 *in_use, EchPool *pool);
void ech_needs_free(EchNeeds *needs);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchNeeds, ech_needs_free)
