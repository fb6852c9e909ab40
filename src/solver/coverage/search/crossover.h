/* Crossover by region. */
#pragma once

#include "solver/coverage/model/model.h"

/* The sites in which two plans differ fall into regions that share no point, so each region's gain
 * is its own. Gives the child the other plan's sites in those regions that gain most together and
 * leave its counts as they were. Returns the gain. */
gint64 ech_cover_cross(const EchCoverModel *model, guint64 *child, const guint64 *other);
