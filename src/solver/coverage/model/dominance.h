/* Sites that no best plan needs. */
#pragma once

#include "solver/coverage/model/model.h"

/* Closes each free site that another free site of its level can replace, but the first of those
 * that are alike. Returns their number. */
guint ech_cover_model_close_dominated(const EchCoverModel *model, guint8 *choices, EchRun *run);
