#include "solver/capacity/bound/rounding.h"

#include "base/numbers.h"

static int compare_means(gconstpointer a, gconstpointer b, gpointer means) {
  return ech_compare_numbers(((const double *)means)[*(const guint *)b],
                             ((const double *)means)[*(const guint *)a]);
}

EchUnits *ech_round_to_likeliest(const EchAscent *ascent) {
  const EchCapacityModel *model = ascent->pricing.model;
  const EchMaster *master = &ascent->pricing.master;
  EchUnits *units = g_memdup2(master->least, (model->candidates->count + 1) * sizeof *units);
  EchCapacityTally tally = ech_capacity_tally_of(model, units);
  g_autoptr(GArray) order = g_array_copy(master->core);
  g_array_sort_with_data(order, compare_means, ascent->mean_opened);
  for (guint rank = 0; rank < order->len; rank++) {
    guint i = g_array_index(order, guint, rank);
    const EchCandidate *candidate = &model->candidates->at[i];
    if (units[i] || tally.counts[candidate->group] >= master->regions.at[candidate->group].most ||
        tally.spent + candidate->price > model->candidates->budget)
      continue;
    units[i] = ascent->mean_opened[i] > 0.5 || isfinite(model->candidates->budget) ||
               tally.counts[candidate->group] < master->regions.at[candidate->group].least ||
               ech_capacity_tally_get_lack(&tally, model, candidate->level - 1) > 0;
    if (units[i])
      ech_capacity_tally_add(&tally, model, i, 1);
  }
  return units;
}

EchUnits *ech_round_along_curve(const EchAscent *ascent, EchRandom *random) {
  const EchCandidates *candidates = ascent->pricing.model->candidates;
  const double *means = ascent->mean_opened;
  EchUnits *units = ech_candidates_new_units(candidates);
  for (EchGroup group = 0; group < ECH_N_GROUPS; group++) {
    double owed = 0.4 * (ech_random_unit(random) - 0.5);
    guint likeliest = ECH_NO_CANDIDATE;
    for (guint i = candidates->first[group]; i < candidates->first[group + 1]; i++) {
      owed += means[i];
      likeliest = likeliest == ECH_NO_CANDIDATE || means[i] > means[likeliest] ? i : likeliest;
      if (owed < (i + 1 < candidates->first[group + 1] ? 0.8 : 0.5))
        continue;
      units[likeliest] = 1;
      owed--;
      likeliest = ECH_NO_CANDIDATE;
    }
  }
  return units;
}
