/* A coverage problem under any goal and limits, made ready for the algorithms. */
#pragma once

#include "solver/siting/model/state.h"

typedef struct {
  const EchProblem *problem;
  EchCandidates *candidates;
  EchBlocks *blocks;
  EchSitingModel *model; /* NULL under the goal worst, which makes one for each radius */
} EchSitingInstance;

/* Returns NULL without an error when the run, which may be NULL, is cancelled. */
EchSitingInstance *ech_siting_instance_new(const EchProblem *problem, EchRun *run, GError **error);
void ech_siting_instance_free(EchSitingInstance *instance);

/* The goal worst: the model that covers the most within a radius, or NULL when it is too large. */
EchSitingModel *ech_siting_model_at_radius(const EchSitingInstance *instance, double radius);
/* The cost in such a model below which a plan keeps the promise. */
double ech_siting_promise_cutoff(const EchSitingInstance *instance, const EchSitingModel *model);
/* The least radius that a plan can promise; may be INFINITY. */
double ech_siting_find_promise(const EchSitingInstance *instance, const EchUnits *units);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchSitingInstance, ech_siting_instance_free)
