/* Local search on one model. */
#pragma once

#include "solver/coverage/state.h"
#include "solver/engine/random.h"
#include "solver/engine/run.h"

typedef struct {
  const EchCoverModel *model;
  EchCoverState *state;
  EchRandom *random;
  EchRun *run; /* may be NULL */
  guint64 *best;
  gint64 best_value;
  guint64 n_moves;
  guint64 *resting; /* by site: the move until which it stays as it is */
  guint64 next_check;
  gboolean interrupted;
} EchCoverSearch;

/* Starts from the genome's sites, or from none, brought greedily to the model's budgets. */
EchCoverSearch *ech_cover_search_new(const EchCoverModel *model, const guint64 *genome,
                                     EchRandom *random, EchRun *run);
void ech_cover_search_free(EchCoverSearch *search);

/* Swaps sites until no swap gains. */
void ech_cover_search_descend(EchCoverSearch *search);
/* Simulated annealing, from a heat given as a share of what a facility covers alone. */
void ech_cover_search_anneal(EchCoverSearch *search, double heat, guint64 work);
/* Swaps guided by weights that grow on the points which stay uncovered. */
void ech_cover_search_reweigh(EchCoverSearch *search, guint64 work);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchCoverSearch, ech_cover_search_free)
