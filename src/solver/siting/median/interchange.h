/* Annealing by swaps, on one region of the map after another. */
#pragma once

#include "solver/siting/median/patches.h"
#include "solver/siting/search/neighbours.h"

typedef struct {
  const EchMedianPlan *base;
  const float *shares; /* by member, in the relaxation; may be NULL */
  const EchNeighbours *neighbours;
  EchRandom *random;
  EchRun *run; /* may be NULL */
} EchInterchange;

/* Each returns the patches that it has found for the base. */
GPtrArray *ech_interchange_regions(const EchInterchange *how, guint64 work);
/* A brief search of the whole map, for a plan that has only been seeded. */
GPtrArray *ech_interchange_all(const EchInterchange *how);
