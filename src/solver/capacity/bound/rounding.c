#include "solver/capacity/bound/rounding.h"

#include "base/numbers.h"

/* In facilities that the relaxation opens there; the stretches are up to twice as long. */
#define STRETCH_MASS 2
#define NEARLY_SURE 0.8
#define DIVE_STEPS 30
#define STRIDE_RENEWAL 2
#define LEAST_STRIDE 0.005
#define MOST_STRIDE 0.05
#define DIVE_BLEND 0.07

static int compare_means(gconstpointer a, gconstpointer b, gpointer means) {
  return ech_compare_numbers(((const double *)means)[*(const guint *)b],
                             ((const double *)means)[*(const guint *)a]);
}

static gboolean has_room(const EchAscent *ascent, const EchCapacityTally *tally, guint index) {
  const EchCandidates *candidates = ascent->pricing.model->candidates;
  const EchCandidate *candidate = &candidates->at[index];
  return tally->counts[candidate->group] <
             ascent->pricing.master.regions.at[candidate->group].most &&
         tally->spent + candidate->price <= candidates->budget;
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
    if (units[i] || !has_room(ascent, &tally, i))
      continue;
    units[i] = ascent->mean_opened[i] > 0.5 || isfinite(model->candidates->budget) ||
               tally.counts[candidate->group] < master->regions.at[candidate->group].least ||
               ech_capacity_tally_get_lack(&tally, model, candidate->level - 1) > 0;
    if (units[i])
      ech_capacity_tally_add(&tally, model, i, 1);
  }
  return units;
}

static guint fix_open(EchAscent *ascent, EchCapacityTally *tally, guint candidate) {
  if (candidate == ECH_NO_CANDIDATE || !has_room(ascent, tally, candidate))
    return 0;
  ascent->mean_opened[candidate] = ascent->pricing.master.least[candidate] = 1;
  ech_capacity_tally_add(tally, ascent->pricing.model, candidate, 1);
  return 1;
}

/* Opens those that are nearly sure, and the likeliest of each stretch of the curve. Returns how
 * many. */
static guint fix_some(EchAscent *ascent, EchGroup group, EchCapacityTally *tally,
                      EchRandom *random) {
  const EchCandidates *candidates = ascent->pricing.model->candidates;
  const double *means = ascent->mean_opened;
  guint count = 0, likeliest = ECH_NO_CANDIDATE;
  double stretch = 0, wanted = STRETCH_MASS * (1 + ech_random_unit(random));
  for (guint i = candidates->first[group]; i < candidates->first[group + 1]; i++) {
    if (!ech_master_is_free(&ascent->pricing.master, i))
      continue;
    if (means[i] >= NEARLY_SURE) {
      count += fix_open(ascent, tally, i);
      continue;
    }
    stretch += means[i];
    likeliest = likeliest == ECH_NO_CANDIDATE || means[i] > means[likeliest] ? i : likeliest;
    if (stretch < wanted)
      continue;
    count += fix_open(ascent, tally, likeliest);
    likeliest = ECH_NO_CANDIDATE;
    stretch = 0;
  }
  return count + (count == 0 && stretch > 0.5 ? fix_open(ascent, tally, likeliest) : 0);
}

EchUnits *ech_round_by_diving(const EchAscent *root, double gap, EchRandom *random,
                              const EchRun *run, guint64 *work) {
  const EchCapacityModel *model = root->pricing.model;
  g_autoptr(EchAscent) ascent = ech_ascent_new(model, root->pricing.pool);
  ech_ascent_take_over(ascent, root);
  while (!ech_run_is_interrupted(run)) {
    EchCapacityTally tally = ech_capacity_tally_of(model, ascent->pricing.master.least);
    guint n_fixed = 0;
    for (EchGroup group = ECH_N_GROUPS; group-- > 0;)
      n_fixed += fix_some(ascent, group, &tally, random);
    if (n_fixed == 0)
      break;
    double cutoff = ascent->height + gap;
    double stride = CLAMP(STRIDE_RENEWAL * ascent->stride, LEAST_STRIDE, MOST_STRIDE);
    ech_ascent_resume(ascent, &(EchAscentPace){stride, DIVE_BLEND}, cutoff);
    for (guint i = 0; i < DIVE_STEPS && isfinite(ascent->height) && !ech_run_is_interrupted(run);
         i++)
      ech_ascent_step(ascent, cutoff);
  }
  *work += ascent->pricing.work;
  return ech_round_to_likeliest(ascent);
}
