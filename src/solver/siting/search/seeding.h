/* First plans for the searches that only ever swap one candidate for another. */
#pragma once

#include "solver/engine/random.h"
#include "solver/siting/search/neighbours.h"

/* Whether every plan has the same counts, and can meet them with one unit at a candidate. */
gboolean ech_has_plain_counts(const EchCandidates *candidates);

typedef enum {
  ECH_SEED_BY_TRIPS,    /* at a point drawn by its people's trips */
  ECH_SEED_AT_FARTHEST, /* at the point with the longest trip */
} EchSeeding;

/* Brings a plan, which may be NULL, to such counts. */
EchUnits *ech_siting_seed(const EchCandidates *candidates, const EchBlocks *blocks,
                          const EchPlan *plan, EchSeeding seeding, EchNeighbours *neighbours,
                          EchRandom *random);
