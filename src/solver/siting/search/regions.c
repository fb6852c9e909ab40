/* The search's own data, and the parts of the map on which it works. */
#include "base/numbers.h"
#include "solver/siting/search/search.h"

/* The region's pool reaches this much farther than its units, in squared distance. */
#define POOL_MARGIN 1.7

static GArray *new_list(void) { return g_array_new(FALSE, FALSE, sizeof(guint)); }

EchSitingSearch *ech_siting_search_new(const EchSitingModel *model, const EchUnits *units,
                                       EchNeighbours *neighbours, EchRandom *random, EchRun *run) {
  EchSitingSearch *self = g_new(EchSitingSearch, 1);
  *self = (EchSitingSearch){ech_siting_state_new(model, units),
                            neighbours,
                            random,
                            run,
                            model->candidates->counts,
                            .movable = new_list(),
                            .dropped = new_list(),
                            .added = new_list(),
                            .last_seen = g_new0(guint, model->candidates->count + 1)};
  for (EchGroup group = 0; group < ECH_N_GROUPS; group++)
    self->pools[group] = new_list();
  return self;
}

void ech_siting_search_free(EchSitingSearch *search) {
  ech_siting_state_free(search->state);
  g_array_unref(search->movable);
  g_array_unref(search->dropped);
  g_array_unref(search->added);
  for (EchGroup group = 0; group < ECH_N_GROUPS; group++)
    g_array_unref(search->pools[group]);
  g_free(search->last_seen);
  g_free(search);
}

guint ech_siting_count_open(const EchSitingSearch *search) {
  guint count = 0;
  for (EchGroup group = 0; group < ECH_N_GROUPS; group++)
    count += search->state->counts[group];
  return count;
}

static int compare_costs(gconstpointer a, gconstpointer b) {
  return ech_compare_numbers(((const EchCost *)a)->cost, ((const EchCost *)b)->cost);
}

GArray *ech_siting_list_around(const EchCandidates *candidates, const EchNeighbours *neighbours,
                               const EchUnits *units, guint centre) {
  GArray *list = g_array_new(FALSE, FALSE, sizeof(EchCost));
  for (guint i = 0; i < candidates->first[ECH_GROUP_FIXED]; i++)
    for (guint unit = 0; unit < units[i]; unit++)
      g_array_append_vals(list, &(EchCost){i, ech_neighbours_separation(neighbours, i, centre)}, 1);
  g_array_sort(list, compare_costs);
  return list;
}

void ech_siting_choose_region(EchSitingSearch *search, guint centre, guint size) {
  const EchCandidates *candidates = search->state->model->candidates;
  g_autoptr(GArray) around =
      ech_siting_list_around(candidates, search->neighbours, search->state->units, centre);
  search->is_whole = size >= around->len;
  double limit =
      search->is_whole ? INFINITY : POOL_MARGIN * g_array_index(around, EchCost, size).cost;
  g_array_set_size(search->movable, 0);
  for (guint i = 0; i < MIN(size, around->len); i++)
    g_array_append_val(search->movable, g_array_index(around, EchCost, i).to);
  for (EchGroup group = 0; group < ECH_N_GROUPS; group++)
    g_array_set_size(search->pools[group], 0);
  guint n_favoured = search->favoured ? search->favoured->len : 0;
  for (guint i = 0; i < n_favoured; i++) {
    guint candidate = g_array_index(search->favoured, guint, i);
    if (search->is_whole ||
        ech_neighbours_separation(search->neighbours, candidate, centre) <= limit)
      g_array_append_val(search->pools[candidates->at[candidate].group], candidate);
  }
  search->state->work += candidates->count + 100 * around->len + 8 * n_favoured;
}
