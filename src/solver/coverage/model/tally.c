#include "solver/coverage/model/tally.h"

EchCoverTally *ech_cover_tally_new(const EchCoverModel *model) {
  EchCoverTally *tally = g_new0(EchCoverTally, 1);
  tally->model = model;
  tally->value = model->secured;
  for (guint service = 0; service < ECH_N_SERVICES; service++) {
    tally->counts[service] = g_new(guint, model->n_points + 1);
    for (guint point = 0; point < model->n_points; point++)
      tally->counts[service][point] = model->needs[service][point] == ECH_NEED_MET;
  }
  return tally;
}

void ech_cover_tally_free(EchCoverTally *tally) {
  for (guint service = 0; service < ECH_N_SERVICES; service++)
    g_free(tally->counts[service]);
  g_free(tally);
}

void ech_cover_tally_step(EchCoverTally *tally, guint site, int step) {
  const gint64 *weights = tally->model->weights;
  guint turning = step < 0; /* the count at which this step makes a difference */
  gint64 change = 0;
  for (guint service = 0; service < ECH_N_SERVICES; service++) {
    guint *counts = tally->counts[service];
    const guint *others = tally->counts[!service];
    ECH_FOR_SPANS (span, &tally->model->points_of[service], site) {
      for (guint point = span->begin, end = span->end; point < end; point++) {
        change += weights[point] * ((counts[point] == turning) & (others[point] > 0));
        counts[point] += step;
      }
    }
  }
  tally->value += step * change;
}

void ech_cover_tally_open(EchCoverTally *tally, const guint64 *genome) {
  for (guint site = 0; site < tally->model->n_sites; site++)
    if (ech_genome_get(genome, tally->model->genes[site]))
      ech_cover_tally_step(tally, site, 1);
}

gint64 ech_cover_tally_genome(const EchCoverModel *model, const guint64 *genome) {
  g_autoptr(EchCoverTally) tally = ech_cover_tally_new(model);
  ech_cover_tally_open(tally, genome);
  return tally->value;
}
