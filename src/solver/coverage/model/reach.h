/* Finds which demand each site can serve. */
#pragma once

#include "solver/coverage/model/atlas.h"

#define ECH_COVER_MAX_SPANS 30000000

/* What a model is to hold of its problem. */
typedef struct {
  const EchCoverAtlas *atlas;
  const EchCoverCloud *points; /* as for a probe */
  const guint8 *chosen; /* by site, a bit for each level; NULL for all. Existing ones are in */
} EchCoverScope;

static inline EchCoverScope ech_cover_whole_scope(const EchCoverAtlas *atlas) {
  return (EchCoverScope){atlas, atlas->demand};
}

/* A model's size, as a sample of its sites foretells it. */
typedef struct {
  double spans_by_site, spans_by_point;
  double n_places; /* its points and sites */
} EchCoverForecast;

EchCoverForecast ech_cover_forecast(EchCoverScope scope);
/* Fails if the model would be too large to hold. */
gboolean ech_cover_check_forecast(EchCoverForecast forecast, GError **error);

/* A model, still without weights or budgets. `facilities` receives what each site stands for.
 * Returns NULL when the run, which may be NULL, is interrupted. */
EchCoverModel *ech_cover_find_reach(EchCoverScope scope, EchRun *run, EchFacility **facilities);
