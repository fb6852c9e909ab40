/* Iterated local search on one level. A kick opens or closes a depot, the others make room or fill
 * the gap, and only then may the number change back. */
#pragma once

#include "solver/supply/search/tables.h"

typedef enum { ECH_ONE_FEWER, ECH_AS_MANY, ECH_ONE_MORE, ECH_N_COUNTS } EchCount;

typedef struct {
  /* The best plan, with a byte a site. Under a count, also the best that were met on either side
   * of it, or NULL. */
  guint8 *best[ECH_N_COUNTS];
  double costs[ECH_N_COUNTS];
  guint64 evaluations;
} EchKicks;

/* `kicks` starts zeroed. After the descent from `open`, there is `effort` to spend. */
void ech_kicks_run(EchKicks *kicks, const EchNetwork *network, const guint8 *open,
                   EchRandom *random, guint64 effort);
void ech_kicks_clear(EchKicks *kicks);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(EchKicks, ech_kicks_clear)
