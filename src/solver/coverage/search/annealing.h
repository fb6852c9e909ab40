/* Local search on one model. */
#pragma once

#include "solver/coverage/search/state.h"
#include "solver/engine/random.h"
#include "solver/engine/run.h"

typedef struct {
  const EchCoverModel *model;
  EchCoverState *state; /* holds the best plan between calls */
  EchRandom *random;
  EchRun *run; /* may be NULL */
  guint64 *best;
  gint64 best_value;
  guint64 n_weighed;  /* moves */
  guint64 next_check; /* the work at which to ask the run again */
  gboolean interrupted;
  const float *noises;
} EchCoverSearch;

/* Starts from the genome's sites, brought greedily to the model's budgets. */
EchCoverSearch *ech_cover_search_new(const EchCoverModel *model, const guint64 *genome,
                                     EchRandom *random, EchRun *run);
void ech_cover_search_free(EchCoverSearch *search);

/* Swaps sites until no swap gains. */
void ech_cover_search_descend(EchCoverSearch *search);

/* Heats the best plan, cools it over so many moves a facility or so much work, and keeps the
 * result if it is better. The heat comes from the slack: what each facility may yet gain. */
void ech_cover_search_anneal(EchCoverSearch *search, double slack, guint sweeps, guint64 work);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchCoverSearch, ech_cover_search_free)
