/* Local search: descent and tabu search over adds, drops and swaps. */
#pragma once

#include "solver/supply/search/tables.h"

/* One thread's scratch. No result depends on an earlier call. */
typedef struct {
  EchTables tables;
  EchRun *run; /* NULL when nothing may interrupt it */
  EchRandom *random;
  guint *locked_until; /* by depot */
  guint8 *best;        /* by site */
  guint64 evaluations, next_poll;
} EchSupplySearch;

EchSupplySearch *ech_supply_search_new(const EchNetwork *network, EchRun *run);
void ech_supply_search_free(EchSupplySearch *search);

/* Improves the plan in `tables.open`, which need not keep the rules, and returns its cost. After
 * the descent a tabu search has `effort` to spend. */
double ech_supply_search_improve(EchSupplySearch *search, EchRandom *random, guint64 effort);
