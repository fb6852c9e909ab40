/* The points to which each candidate gives each service, under one set of radii. */
#pragma once

#include "solver/choice/candidates.h"
#include "solver/coverage/model/spans.h"
#include "solver/engine/run.h"
#include "solver/siting/model/measure.h"

typedef struct {
  guint n_services;      /* the basic one, and with two levels the advanced one */
  EchSpans points_of[2]; /* by service, then by candidate */
} EchSitingReach;

/* A point on the rim is inside. Returns NULL without an error when the run, which may be NULL, is
 * interrupted. */
EchSitingReach *ech_siting_reach_new(const EchCandidates *candidates, const EchBlocks *blocks,
                                     const EchCoverageRules *radii, EchRun *run, GError **error);
EchSitingReach *ech_siting_reach_ref(const EchSitingReach *reach);
void ech_siting_reach_unref(EchSitingReach *reach);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchSitingReach, ech_siting_reach_unref)
