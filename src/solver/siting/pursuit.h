/* What the hybrid is after: what a plan is worth to the run, and what the tree is to prove.
 * One pursuit minimises a model's cost; the other, a promised radius. */
#pragma once

#include "solver/siting/bound/tree.h"
#include "solver/siting/instance.h"

typedef struct EchPursuit EchPursuit;

typedef struct {
  /* Offers the run a plan within the counts, if it is of any use. On any thread. */
  void (*offer)(const EchPursuit *pursuit, EchSitingState *state);
  /* A slice of work on the bound. Returns a plan to go on from, or NULL. */
  EchUnits *(*tighten)(EchPursuit *pursuit, const EchUnits *best, guint64 work);
  /* Between generations: publishes the bound, and sets `best` and `radius`. */
  void (*review)(EchPursuit *pursuit);
  void (*clear)(EchPursuit *pursuit);
} EchPursuitOps;

struct EchPursuit {
  const EchPursuitOps *ops;
  EchRun *run;
  const EchSitingInstance *instance;
  const EchPlan *warm_start; /* may be NULL */
  double best;               /* the run's, as a cost, when the generation began; or INFINITY */
  double radius;             /* of a promise: that within which the children are to cover people */
  gboolean is_undecided;     /* set by a search that has neither met that radius nor failed to */
  EchSitingTree *tree;       /* may be NULL */
  guint64 tree_work;         /* of all its trees */
};

EchPursuit *ech_pursue_cost(EchRun *run, const EchSitingInstance *instance,
                            const EchPlan *warm_start);
EchPursuit *ech_pursue_promise(EchRun *run, const EchSitingInstance *instance,
                               const EchPlan *warm_start);
void ech_pursuit_free(EchPursuit *pursuit);

static inline EchPursuit *ech_pursue(EchRun *run, const EchSitingInstance *instance,
                                     const EchPlan *warm_start) {
  return (instance->is_promise ? ech_pursue_promise : ech_pursue_cost)(run, instance, warm_start);
}

/* Grows the tree, and counts its work. */
EchUnits *ech_pursuit_grow(EchPursuit *pursuit, double cutoff, guint64 work,
                           gboolean *beats_cutoff);
/* The run's best objective as a cost; INFINITY without a plan. */
double ech_pursuit_get_best(const EchPursuit *pursuit);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchPursuit, ech_pursuit_free)
