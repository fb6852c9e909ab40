#include "solver/siting/search/seeding.h"

#include "solver/siting/model/trips.h"

gboolean ech_has_plain_counts(const EchCandidates *candidates) {
  for (EchGroup group = 0; group < ECH_N_GROUPS; group++)
    if (candidates->counts.least[group] != candidates->counts.most[group] ||
        candidates->counts.most[group] > ech_group_size(candidates, group))
      return FALSE;
  return isinf(candidates->budget);
}

/* Returns how many the group then lacks. */
static guint drop_excess(const EchCandidates *candidates, EchGroup group, EchUnits *units,
                         EchRandom *random) {
  guint n_open = 0, wanted = candidates->counts.most[group];
  for (guint i = candidates->first[group]; i < candidates->first[group + 1]; i++)
    n_open += units[i] = units[i] > 0;
  for (guint i = candidates->first[group]; n_open > wanted; i++)
    if (units[i] > 0)
      wanted -= units[i] = ech_random_below(random, n_open--) < wanted;
  return wanted - n_open;
}

static guint find_free(const EchCandidates *candidates, EchGroup group, const EchUnits *units,
                       EchNeighbours *neighbours, guint point) {
  guint count, size = ech_group_size(candidates, group);
  const guint *near = ech_neighbours_of(neighbours, point, group, &count);
  for (guint i = 0; i < count; i++)
    if (units[near[i]] == 0)
      return near[i];
  guint next = near[0] - candidates->first[group];
  while (units[candidates->first[group] + next] > 0)
    next = (next + 1) % size;
  return candidates->first[group] + next;
}

EchUnits *ech_siting_seed(const EchCandidates *candidates, const EchBlocks *blocks,
                          const EchPlan *plan, EchSeeding seeding, EchNeighbours *neighbours,
                          EchRandom *random) {
  static const EchGroup order[] = {ECH_GROUP_EXISTING_2, ECH_GROUP_NEW_2, ECH_GROUP_EXISTING_1,
                                   ECH_GROUP_NEW_1};
  EchUnits *units =
      plan ? ech_candidates_read_plan(candidates, plan) : ech_candidates_new_units(candidates);
  for (gsize turn = 0; turn < G_N_ELEMENTS(order); turn++) {
    EchGroup group = order[turn];
    guint lacking = drop_excess(candidates, group, units, random);
    if (lacking == 0)
      continue;
    g_auto(EchTrips) trips;
    ech_trips_init(&trips, blocks, 2 * blocks->longest + 1);
    ech_trips_open_plan(&trips, candidates, units, candidates->at[candidates->first[group]].level,
                        2);
    for (; lacking > 0; lacking--) {
      guint point = seeding == ECH_SEED_AT_FARTHEST ? ech_trips_find_farthest(&trips)
                                                    : ech_trips_draw_point(&trips, random);
      guint chosen = find_free(candidates, group, units, neighbours, point);
      units[chosen] = 1;
      ech_trips_open(&trips, candidates->at[chosen].site);
    }
  }
  return units;
}
