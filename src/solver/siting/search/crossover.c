/* Two ways to mix plans: by region, and by taking over whatever is better. */
#include "base/numbers.h"
#include "solver/siting/search/search.h"

/* A patch has at most so many units that open or close. */
#define LONGEST_PATCH 24

EchUnits *ech_siting_cross(const EchSitingModel *model, EchNeighbours *neighbours,
                           const EchUnits *inner, const EchUnits *outer, EchRandom *random,
                           guint *seam) {
  const EchCandidates *candidates = model->candidates;
  EchUnits *child = g_memdup2(outer, (candidates->count + 1) * sizeof *child);
  guint centre = *seam = ech_random_below(random, model->blocks->n_points);
  g_autoptr(GArray) inside = ech_siting_list_around(candidates, neighbours, inner, centre);
  g_autoptr(GArray) outside = ech_siting_list_around(candidates, neighbours, outer, centre);
  if (inside->len < 2)
    return child;
  /* Of a few sizes, the one at which the parents' counts differ least needs the least repair. */
  double limit = 0;
  guint least_excess = G_MAXUINT;
  for (guint trial = 0; trial < 4; trial++) {
    const EchCost *rim =
        &g_array_index(inside, EchCost, ech_random_below(random, inside->len * 3 / 4));
    int excess[ECH_N_GROUPS] = {0};
    for (guint i = 0; i < inside->len && g_array_index(inside, EchCost, i).cost <= rim->cost; i++)
      excess[candidates->at[g_array_index(inside, EchCost, i).to].group]++;
    for (guint i = 0; i < outside->len && g_array_index(outside, EchCost, i).cost <= rim->cost; i++)
      excess[candidates->at[g_array_index(outside, EchCost, i).to].group]--;
    guint sum = ABS(excess[0]) + 2 * ABS(excess[1]) + ABS(excess[2]) + 2 * ABS(excess[3]);
    if (sum < least_excess) {
      least_excess = sum;
      limit = rim->cost;
      *seam = ech_neighbours_find_home(neighbours, rim->to);
    }
  }
  for (guint i = 0; i < outside->len && g_array_index(outside, EchCost, i).cost <= limit; i++)
    child[g_array_index(outside, EchCost, i).to]--;
  for (guint i = 0; i < inside->len && g_array_index(inside, EchCost, i).cost <= limit; i++)
    child[g_array_index(inside, EchCost, i).to]++;
  return child;
}

/* A unit that the other plan has and this one lacks, or the reverse. */
typedef struct {
  guint candidate;
  int step;
  double separation;
} Difference;

static int compare_differences(gconstpointer a, gconstpointer b) {
  return ech_compare_numbers(((const Difference *)a)->separation,
                             ((const Difference *)b)->separation);
}

static void apply(EchSitingState *state, const Difference *difference, int sign) {
  (difference->step * sign > 0 ? ech_siting_add : ech_siting_drop)(state, difference->candidate);
}

/* Takes the differences over in their order, up to the first plan that is better. */
static gboolean try_patch(EchSitingSearch *self, GArray *differences) {
  EchSitingState *state = self->state;
  double violation = ech_siting_violation(state), loss = ech_siting_loss(state);
  guint length = MIN(differences->len, LONGEST_PATCH);
  for (guint taken = 0; taken < length; taken++) {
    apply(state, &g_array_index(differences, Difference, taken), 1);
    if (ech_siting_keeps_counts(state, &self->counts) && ech_siting_violation(state) <= violation &&
        (ech_siting_violation(state) < violation || ech_siting_loss(state) < loss)) {
      g_array_remove_range(differences, 0, taken + 1);
      return TRUE;
    }
  }
  while (length-- > 0)
    apply(state, &g_array_index(differences, Difference, length), -1);
  return FALSE;
}

void ech_siting_absorb(EchSitingSearch *search, const EchUnits *base, const EchUnits *other,
                       guint64 work) {
  EchSitingState *state = search->state;
  g_autoptr(GArray) differences = g_array_new(FALSE, FALSE, sizeof(Difference));
  for (guint i = 0; i < state->model->candidates->count; i++)
    for (int left = state->units[i] == base[i] ? other[i] - base[i] : 0; left != 0;
         left -= left > 0 ? 1 : -1)
      g_array_append_vals(differences, &(Difference){i, left > 0 ? 1 : -1}, 1);
  guint64 end = ech_siting_get_work(state) + work;
  for (guint failures = 0; 2 * failures < differences->len && ech_siting_get_work(state) < end;) {
    Difference *all = (Difference *)differences->data;
    guint centre = ech_neighbours_find_home(
        search->neighbours, all[ech_random_below(search->random, differences->len)].candidate);
    for (guint i = 0; i < differences->len; i++)
      all[i].separation = ech_neighbours_separation(search->neighbours, all[i].candidate, centre);
    g_array_sort(differences, compare_differences);
    state->work += 80 * differences->len;
    failures += !try_patch(search, differences);
  }
}
