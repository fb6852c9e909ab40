/* Gives each client a single depot, starting from the split flow of a settled state. */
#pragma once

#include "solver/capacity/search/judge.h"

/* A depot that a client could have. The split flow's cost and the regrets of any assignment add up
 * to no more than that assignment costs. */
typedef struct {
  guint slot;
  double regret;
} EchSource;

/* Appends a point's sources with regrets below a limit, least first. Returns how many. */
guint ech_list_sources(const EchCapacityState *state, guint point, double limit, GArray *sources);

/* Anneals for about `effort` moves a client, and longer while that looks worth it. `seed` has a
 * candidate for each point, or is NULL. Returns the cost of the best assignment, or INFINITY. */
double ech_source_clients(EchJudge *judge, EchCapacityState *state, EchRandom *random,
                          const guint *seed, guint effort);
