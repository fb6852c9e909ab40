#include "solver/capacity/bound/regions.h"

#include <math.h>

void ech_regions_init(EchRegions *regions, const EchCandidates *candidates) {
  *regions = (EchRegions){ECH_N_GROUPS, candidates->first[ECH_GROUP_FIXED],
                          g_new(EchRegion, ECH_N_GROUPS), g_new0(guint8, candidates->count + 1)};
  for (EchGroup group = 0; group < ECH_N_GROUPS; group++)
    regions->at[group] = (EchRegion){(guint64)1 << group, group, candidates->counts.least[group],
                                     candidates->counts.most[group]};
  for (guint i = 0; i < regions->n_candidates; i++)
    regions->of_candidate[i] = candidates->at[i].group;
}

void ech_regions_clear(EchRegions *regions) {
  g_free(regions->at);
  g_free(regions->of_candidate);
}

void ech_regions_copy(EchRegions *regions, const EchRegions *from) {
  *regions = (EchRegions){from->count, from->n_candidates,
                          g_memdup2(from->at, from->count * sizeof *from->at),
                          g_memdup2(from->of_candidate, from->n_candidates + 1)};
}

guint ech_regions_add(EchRegions *regions, guint parent) {
  guint added = regions->count++;
  regions->at = g_renew(EchRegion, regions->at, regions->count);
  regions->at[added] =
      (EchRegion){regions->at[parent].chain | (guint64)1 << added, parent, 0, G_MAXINT};
  return added;
}

static gboolean lies_in(const EchRegions *regions, guint inner, guint outer) {
  return (gboolean)(regions->at[inner].chain >> outer & 1);
}

void ech_regions_open(const EchRegions *regions, EchRegionChoice *choice, guint candidate) {
  guint region = regions->of_candidate[candidate];
  choice->opened[candidate] = 1;
  for (; region >= ECH_N_GROUPS; region = regions->at[region].parent)
    choice->counts[region]++;
  choice->counts[region]++;
}

/* The items from `first` on are still in play. Those that the region must have are opened, and
 * those that it has no room for are not; both leave the play. */
static gboolean settle_region(const EchRegions *regions, guint region, EchRegionChoice *choice,
                              guint *first) {
  EchItem *items = choice->items + *first;
  guint count = 0, n_open = choice->counts[region];
  for (guint i = 0; i < choice->n_items - *first; i++)
    if (lies_in(regions, regions->of_candidate[items[i].index], region))
      ech_swap_items(&items[i], &items[count++]);
  const EchRegion *range = &regions->at[region];
  if (n_open > range->most || n_open + count < range->least)
    return FALSE;
  guint room = MIN(count, range->most - n_open), need = range->least - MIN(range->least, n_open);
  ech_fill_with_parts(items, count, room);
  if (need > 0)
    ech_fill_with_parts(items, room, need);
  for (guint i = 0; i < need; i++)
    ech_regions_open(regions, choice, items[i].index);
  for (guint i = room; i < count; i++)
    ech_swap_items(&items[i], &items[need + i - room]);
  *first += need + count - room;
  return TRUE;
}

/* By innermost region. One more entry stands for nothing at all. */
typedef struct {
  guint count;
  guint64 chains[ECH_MOST_REGIONS + 1];
  double worst_in[ECH_MOST_REGIONS + 1], best_out[ECH_MOST_REGIONS + 1];
  guint64 full, at_least;
} Margins;

static void find_margins(const EchRegions *regions, const EchRegionChoice *choice,
                         Margins *margins) {
  guint count = regions->count;
  margins->count = count + 1;
  margins->full = margins->at_least = margins->chains[count] = 0;
  margins->worst_in[count] = margins->best_out[count] = 0;
  for (guint region = 0; region < count; region++) {
    margins->chains[region] = regions->at[region].chain;
    margins->worst_in[region] = INFINITY;
    margins->best_out[region] = -INFINITY;
    margins->full |= (guint64)(choice->counts[region] >= regions->at[region].most) << region;
    margins->at_least |= (guint64)(choice->counts[region] <= regions->at[region].least) << region;
  }
  for (const EchItem *item = choice->items; item < choice->items + choice->n_items; item++) {
    guint region = regions->of_candidate[item->index];
    if (choice->opened[item->index] > 0)
      margins->worst_in[region] = MIN(margins->worst_in[region], item->gain);
    else
      margins->best_out[region] = MAX(margins->best_out[region], item->gain);
  }
}

/* The best other choice is always one exchange away. */
static void find_regrets(const EchRegions *regions, EchGroup group, EchRegionChoice *choice) {
  Margins margins;
  find_margins(regions, choice, &margins);
  double goes_out[ECH_MOST_REGIONS + 1], comes_in[ECH_MOST_REGIONS + 1];
  for (guint region = 0; region < margins.count; region++) {
    goes_out[region] = INFINITY;
    comes_in[region] = -INFINITY;
  }
  for (guint in = 0; in < margins.count; in++)
    for (guint out = 0;
         (in == regions->count || lies_in(regions, in, group)) && out < margins.count; out++) {
      guint64 grown = margins.chains[in] & ~margins.chains[out];
      guint64 shrunk = margins.chains[out] & ~margins.chains[in];
      if (grown & margins.full || shrunk & margins.at_least)
        continue;
      goes_out[in] = MIN(goes_out[in], margins.worst_in[out]);
      comes_in[out] = MAX(comes_in[out], margins.best_out[in]);
    }
  for (const EchItem *item = choice->items; item < choice->items + choice->n_items; item++) {
    guint region = regions->of_candidate[item->index];
    choice->regrets[item->index] = choice->opened[item->index] > 0 ? item->gain - comes_in[region]
                                                                   : goes_out[region] - item->gain;
  }
}

gboolean ech_regions_choose(const EchRegions *regions, EchGroup group, EchRegionChoice *choice) {
  guint first = 0;
  for (guint region = regions->count; region-- > 0;)
    if (lies_in(regions, region, group) && !settle_region(regions, region, choice, &first))
      return FALSE;
  for (guint i = first; i < choice->n_items; i++)
    if (choice->items[i].gain > 0)
      ech_regions_open(regions, choice, choice->items[i].index);
  find_regrets(regions, group, choice);
  return TRUE;
}
