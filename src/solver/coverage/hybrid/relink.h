/* Path relinking: turns one plan into another across the map, and stops at the best plan between.
 */
#pragma once

#include "solver/coverage/hybrid/guide.h"

/* Of several walks from random places, `child` becomes the best plan on the way to `other` that
 * keeps both counts and lies well clear of both ends. Returns FALSE when there is none. */
gboolean ech_cover_relink(const EchCoverGuide *guide, const EchCoverModel *model, guint64 *child,
                          const guint64 *other, EchRandom *random);
