/* Counts the open sites that serve each point: the cheapest way to value a plan or a change. */
#pragma once

#include "solver/coverage/model/model.h"

typedef struct {
  const EchCoverModel *model;
  guint *counts[ECH_N_SERVICES];
  gint64 value;
} EchCoverTally;

/* Starts with every site closed. */
EchCoverTally *ech_cover_tally_new(const EchCoverModel *model);
void ech_cover_tally_free(EchCoverTally *tally);

/* Opens a site with a step of 1, and closes it with -1. */
void ech_cover_tally_step(EchCoverTally *tally, guint site, int step);
void ech_cover_tally_open(EchCoverTally *tally, const guint64 *genome);

/* The value of one plan. */
gint64 ech_cover_tally_genome(const EchCoverModel *model, const guint64 *genome);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchCoverTally, ech_cover_tally_free)
