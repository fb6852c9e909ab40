/* One pass over a level: its regions are solved side by side, and what saves is taken. */
#pragma once

#include "solver/supply/regions/region.h"

typedef struct {
  EchRun *run;
  EchRandom random;
  gint64 busy_until; /* monotonic time before which the time limit does not stop it */
  double reserve;    /* seconds before the limit at which it stops, to route the plan */
} EchRounds;

gboolean ech_rounds_are_interrupted(const EchRounds *rounds);

/* Improves the level's sites in `open`, which must feed every load, and tells whether any changed.
 * `service` is theirs, or NULL. */
gboolean ech_rounds_improve(EchRounds *rounds, const EchStage *stage, const EchCost *service,
                            const EchDetail *detail, guint8 *open);
