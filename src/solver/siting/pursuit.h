/* What the hybrid is after: which model its children search, what a plan is worth to the run, and
 * what the tree is to prove. One pursuit minimises a model's cost; the other, a promised radius. */
#pragma once

#include "solver/siting/bound/tree.h"
#include "solver/siting/instance.h"

typedef struct EchPursuit EchPursuit;

typedef struct {
  /* Offers the run a plan within the counts, if it is of any use. On any thread. */
  void (*offer)(const EchPursuit *pursuit, EchSitingState *state);
  /* A slice of work on the bound. Returns a plan to go on from, or NULL. */
  EchUnits *(*tighten)(EchPursuit *pursuit, const EchUnits *best, guint64 work);
  /* Between generations: publishes the bound. Returns whether `model` has changed. */
  gboolean (*review)(EchPursuit *pursuit);
  void (*clear)(EchPursuit *pursuit);
} EchPursuitOps;

struct EchPursuit {
  const EchPursuitOps *ops;
  EchRun *run;
  const EchSitingInstance *instance;
  EchSitingModel *model;
  EchSitingTree *tree; /* may be NULL */
  guint64 tree_work;   /* of all its trees */
};

EchPursuit *ech_pursue_cost(EchRun *run, const EchSitingInstance *instance);
/* NULL when even the first radius is too large a model. */
EchPursuit *ech_pursue_promise(EchRun *run, const EchSitingInstance *instance);
void ech_pursuit_free(EchPursuit *pursuit);

/* Grows the tree, and counts its work. */
EchUnits *ech_pursuit_grow(EchPursuit *pursuit, double cutoff, guint64 work,
                           gboolean *beats_cutoff);
/* The run's best objective as a cost; INFINITY without a plan. */
double ech_pursuit_get_best(const EchPursuit *pursuit);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchPursuit, ech_pursuit_free)
