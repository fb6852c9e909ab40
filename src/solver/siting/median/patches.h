/* The change from one plan to another falls into patches, between which no point passes. Each can
 * be taken without the rest, so that many searches of one plan add up. */
#pragma once

#include "solver/siting/median/plan.h"

/* An empty list of patches. */
GPtrArray *ech_patches_new(void);

/* Lists the patches that may be of use. `flips` has the members (guint) in which the plans differ,
 * rising. */
void ech_patches_find(GPtrArray *patches, const EchMedianPlan *base, EchMedianPlan *changed,
                      const GArray *flips);

/* Takes over those that lower the cost: singly if they keep the counts, and else in pairs of one
 * that opens a unit and one that spares one. Reorders them, and returns whether any was taken. */
gboolean ech_patches_merge(GPtrArray *patches, EchMedianPlan *base);
