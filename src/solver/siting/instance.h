/* A coverage problem under any goal and limits, made ready for the algorithms. */
#pragma once

#include "solver/siting/model/state.h"

typedef struct EchSitingInstance {
  const EchProblem *problem;
  const struct EchSitingInstance *whole; /* of which this is a part, or NULL */
  EchCandidates *candidates;
  EchBlocks *blocks;
  gboolean is_promise; /* the goal worst, which has a model for each radius and none here */
  EchSitingAim aim;
  EchSitingModel *model;
} EchSitingInstance;

/* All but the model, which takes long on a large map. */
EchSitingInstance *ech_siting_instance_outline(const EchProblem *problem, GError **error);
/* An outline with only the flagged candidates, and with the points (EchCost, with their weights) of
 * a list that may be NULL for all. The whole must outlive it. */
EchSitingInstance *ech_siting_instance_outline_part(const EchSitingInstance *whole,
                                                    const guint8 *is_kept, const GArray *points);
/* Adds the model. Fails without an error when the run, which may be NULL, is interrupted. */
gboolean ech_siting_instance_complete(EchSitingInstance *instance, EchRun *run, GError **error);
/* An outline that is complete. */
EchSitingInstance *ech_siting_instance_new(const EchProblem *problem, GError **error);
void ech_siting_instance_free(EchSitingInstance *instance);

/* The rest is for the goal worst. */

/* The people to whom the promise need not be kept. */
double ech_siting_count_spare(const EchSitingInstance *instance);
/* The radii that go with a promised one. */
EchCoverageRules ech_siting_scale_radii(const EchSitingInstance *instance, double radius);
/* The model that covers the most within a radius; NULL when it is too large, or when the run, which
 * may be NULL, is interrupted. */
EchSitingModel *ech_siting_model_at_radius(const EchSitingInstance *instance, double radius,
                                           EchRun *run);
/* The cost in such a model below which a plan keeps the promise. */
double ech_siting_promise_cutoff(const EchSitingInstance *instance, const EchSitingModel *model);
/* By service, then by point: the least promise under which a plan gives it; may be INFINITY. */
double *ech_siting_measure_needs(const EchSitingInstance *instance, const EchUnits *units);
/* The least radius that a plan can promise; may be INFINITY. */
double ech_siting_find_promise(const EchSitingInstance *instance, const EchUnits *units);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchSitingInstance, ech_siting_instance_free)
