/* A coverage problem as a model, and the way back from genomes to plans. */
#pragma once

#include "solver/coverage/model/reach.h"
#include "solver/engine/run.h"

typedef struct {
  const EchProblem *problem;
  EchCoverModel *model;    /* with existing sites accounted for; site i is bit i of a genome */
  EchFacility *facilities; /* by site */
  guint *point_map;        /* by point of the scope: its own in the model, or ECH_COVER_NONE */
  double unit;             /* the people in one unit of the model's weights */
} EchCoverInstance;

/* Returns NULL when the run, which may be NULL, is interrupted. */
EchCoverInstance *ech_cover_instance_new(EchCoverScope scope, EchRun *run);
void ech_cover_instance_free(EchCoverInstance *instance);

/* A valid plan: the existing facilities, those listed while there is room, then any that are free.
 */
EchPlan *ech_cover_complete_plan(const EchProblem *problem, const EchFacility *facilities,
                                 guint count);

/* Opens any sites that the budgets still allow; returns whether there were any. */
gboolean ech_cover_instance_fill_up(const EchCoverInstance *instance, guint64 *genome);
/* The facilities of a filled genome and the existing ones. Where the model has too few sites, the
 * plan is made up to p and q with ones that cover nobody new. */
EchPlan *ech_cover_instance_decode(const EchCoverInstance *instance, const guint64 *genome);
/* Sets the bits of those facilities of the plan that the model has, whatever their number. */
void ech_cover_instance_encode(const EchCoverInstance *instance, const EchPlan *plan,
                               guint64 *genome);

/* The people that a weight of the model stands for. */
static inline double ech_cover_instance_people(const EchCoverInstance *instance, gint64 weight) {
  return (double)weight * instance->unit;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchCoverInstance, ech_cover_instance_free)
