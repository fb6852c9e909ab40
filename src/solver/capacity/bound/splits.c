#include "solver/capacity/bound/splits.h"

#include "base/numbers.h"

/* A count nearer than this to a whole number is no doubt worth a split. */
#define LEAST_FRACTION 0.12
#define LEAST_SUPPORT 0.02
#define MOST_CENTRES 60

static double get_fraction(double count) { return fabs(count - round(count)); }

/* Under a budget, the mix of levels is the first thing to settle. */
static gboolean split_group(const EchAscent *ascent, EchSplit *split) {
  const EchCandidates *candidates = ascent->pricing.model->candidates;
  for (EchGroup group = ECH_GROUP_NEW_2 + 1; isfinite(candidates->budget) && group-- > 0;) {
    const EchRegion *range = &ascent->pricing.master.regions.at[group];
    *split = (EchSplit){ECH_SPLIT_GROUP, group};
    for (guint i = candidates->first[group]; i < candidates->first[group + 1]; i++)
      split->mean += ascent->mean_opened[i];
    if (get_fraction(split->mean) >= LEAST_FRACTION && split->mean > range->least &&
        split->mean < range->most)
      return TRUE;
  }
  return FALSE;
}

static double measure(const EchCapacityModel *model, guint centre, guint candidate) {
  return ech_point_distance(model->points, ech_capacity_site(model, candidate),
                            ech_look_up_anchor(model, centre));
}

static int compare_gains(gconstpointer a, gconstpointer b) {
  return ech_compare_numbers(((const EchItem *)a)->gain, ((const EchItem *)b)->gain);
}

/* Closing one candidate only opens its neighbour. A disc does better, the wider the empty ring
 * around it. Returns the best score so far. */
static double try_discs(const EchAscent *ascent, const GArray *support, guint centre, double best,
                        EchSplit *split) {
  const EchCapacityModel *model = ascent->pricing.model;
  const guint8 *regions = ascent->pricing.master.regions.of_candidate;
  g_autoptr(GArray) around = g_array_new(FALSE, FALSE, sizeof(EchItem));
  for (guint i = 0; i < support->len; i++) {
    guint other = g_array_index(support, guint, i);
    if (regions[other] == regions[centre])
      g_array_append_vals(around,
                          &(EchItem){measure(model, centre, other), ascent->mean_opened[other]}, 1);
  }
  g_array_sort(around, compare_gains);
  double count = 0;
  for (guint i = 0; i + 1 < around->len; i++) {
    const EchItem *inner = &g_array_index(around, EchItem, i), *outer = inner + 1;
    count += inner->amount;
    double ring = outer->gain - inner->gain;
    double score = get_fraction(count) * ring;
    if (get_fraction(count) < LEAST_FRACTION || !(score > best) || isinf(ring))
      continue;
    best = score;
    *split = (EchSplit){ECH_SPLIT_DISC, centre, inner->gain + ring / 2, count};
  }
  return best;
}

static gboolean split_disc(const EchAscent *ascent, EchSplit *split) {
  const EchMaster *master = &ascent->pricing.master;
  g_autoptr(GArray) support = g_array_new(FALSE, FALSE, sizeof(guint));
  for (guint i = 0; i < master->regions.n_candidates; i++)
    if (ascent->mean_opened[i] >= LEAST_SUPPORT &&
        !ech_master_is_uncounted(master, master->model->candidates->at[i].group))
      g_array_append_val(support, i);
  double best = 0;
  for (guint i = 0; i < support->len && master->regions.count < ECH_MOST_REGIONS;
       i += 1 + support->len / MOST_CENTRES)
    best = try_discs(ascent, support, g_array_index(support, guint, i), best, split);
  return best > 0;
}

static gboolean split_candidate(const EchAscent *ascent, EchSplit *split) {
  const EchMaster *master = &ascent->pricing.master;
  double most = -1;
  for (guint i = 0; i < master->regions.n_candidates; i++) {
    if (!ech_master_is_free(master, i))
      continue;
    double mean = CLAMP(ascent->mean_opened[i], 1e-3, 0.999);
    double size = fabs(master->model->fixed_costs[i] - fmin(master->costs[i], 0));
    double doubt = mean * (1 - mean) * sqrt(size + 1e-9 * fabs(ascent->height));
    if (doubt > most)
      *split = (EchSplit){ECH_SPLIT_CANDIDATE, i, .mean = mean};
    most = MAX(most, doubt);
  }
  return most >= 0;
}

gboolean ech_find_split(const EchAscent *ascent, EchSplit *split) {
  EchSplit wider;
  if (!split_candidate(ascent, split))
    return FALSE;
  if (split_group(ascent, &wider) || split_disc(ascent, &wider))
    *split = wider;
  return TRUE;
}

EchRegion *ech_split_make_region(const EchSplit *split, const EchCapacityModel *model,
                                 EchRegions *regions) {
  if (split->kind == ECH_SPLIT_GROUP)
    return &regions->at[split->subject];
  guint parent = regions->of_candidate[split->subject], added = ech_regions_add(regions, parent);
  for (guint i = 0; i < regions->n_candidates; i++)
    if (regions->of_candidate[i] == parent && measure(model, split->subject, i) <= split->radius)
      regions->of_candidate[i] = added;
  return &regions->at[added];
}
