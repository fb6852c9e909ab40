#include "solver/siting/bound/nodes.h"

#include "base/numbers.h"

#define NODE_ITERATIONS 20
#define LEAST_NODE_ROUNDS 2
#define MOST_NODE_ROUNDS 12
/* A node goes on while its last round closed this share of what is left. */
#define NODE_PROGRESS 0.25
#define MOST_FAVOURING_DEPTH 2

struct EchSitingFork {
  EchBranch branch;
  EchGroupCounts counts;
  EchUnits *lower, *upper;
  GPtrArray *cuts; /* the branches' */
  float *vector;
};

static gsize size_units(const EchSitingLp *lp) {
  return (lp->model->candidates->count + 1) * sizeof(EchUnits);
}

static void clear_fork(gpointer data) {
  EchSitingFork *fork = data;
  g_clear_pointer(&fork->branch.cut, ech_cut_unref);
  g_free(fork->lower);
  g_free(fork->upper);
  g_ptr_array_unref(fork->cuts);
  g_free(fork->vector);
}

void ech_siting_node_free(EchSitingNode *node) {
  g_rc_box_release_full(node->fork, clear_fork);
  g_free(node);
}

gsize ech_siting_node_size(const EchSitingLp *lp) {
  return lp->size * sizeof(float) + 2 * size_units(lp);
}

void ech_siting_branch(EchSitingLp *lp, double bound, guint depth, GPtrArray *nodes) {
  EchBranch choice = ech_choose_branch(lp);
  if (choice.kind == ECH_BRANCH_NONE)
    return;
  EchSitingFork *fork = g_rc_box_new(EchSitingFork);
  *fork = (EchSitingFork){choice,
                          lp->counts,
                          g_memdup2(lp->lower, size_units(lp)),
                          g_memdup2(lp->upper, size_units(lp)),
                          g_ptr_array_new_with_free_func((GDestroyNotify)ech_cut_unref),
                          g_new(float, lp->size)};
  for (guint row = lp->n_model_cuts; row < lp->cuts->len; row++)
    g_ptr_array_add(fork->cuts, ech_cut_ref(lp->cuts->pdata[row]));
  for (gsize i = 0; i < lp->size; i++)
    fork->vector[i] = (float)MIN(lp->vector[i], G_MAXFLOAT);
  for (guint more = 0; more < 2; more++) {
    EchSitingNode *node = g_new(EchSitingNode, 1);
    *node = (EchSitingNode){bound, more ? fork : g_rc_box_acquire(fork), more, depth};
    g_ptr_array_add(nodes, node);
  }
}

/* Suggestions */

double ech_siting_cutoff_below(const EchSitingModel *model, double cost) {
  return cost - (model->granularity > 0 ? model->granularity * (1 - 1e-3) : 2e-10 * fabs(cost));
}

static int compare_greatest_first(gconstpointer a, gconstpointer b) {
  return ech_compare_numbers(((const EchCost *)b)->cost, ((const EchCost *)a)->cost);
}

/* The lower bounds, and then the greatest shares while there is room and money. */
static EchUnits *round_shares(const EchSitingLp *lp) {
  const EchCandidates *candidates = lp->model->candidates;
  EchUnits *units = g_memdup2(lp->lower, size_units(lp));
  g_autoptr(GArray) wishes = g_array_new(FALSE, FALSE, sizeof(EchCost));
  guint counts[ECH_N_GROUPS + 1] = {0};
  double money = candidates->budget;
  for (guint i = 0; i < candidates->count; i++) {
    counts[candidates->at[i].group] += units[i];
    money -= units[i] * candidates->at[i].price;
    for (guint unit = units[i]; unit < lp->upper[i] && lp->now.shares[i] - unit > 0.01; unit++)
      g_array_append_vals(wishes, &(EchCost){i, lp->now.shares[i] - unit}, 1);
  }
  g_array_sort(wishes, compare_greatest_first);
  for (guint i = 0; i < wishes->len; i++) {
    const EchCandidate *wished = &candidates->at[g_array_index(wishes, EchCost, i).to];
    if (counts[wished->group] < lp->counts.most[wished->group] && wished->price <= money) {
      units[wished - candidates->at]++;
      counts[wished->group]++;
      money -= wished->price;
    }
  }
  return units;
}

void ech_suggestion_join(EchSuggestion *suggestion, EchSuggestion *other) {
  gboolean is_better = other->beats_cutoff != suggestion->beats_cutoff
                           ? other->beats_cutoff
                           : !suggestion->units || other->rank < suggestion->rank;
  if (other->units && is_better) {
    g_free(suggestion->units);
    *suggestion = (EchSuggestion){MIN(suggestion->cutoff, other->cutoff),
                                  g_steal_pointer(&other->units), other->rank, other->beats_cutoff};
  }
  g_clear_pointer(&other->units, g_free);
}

void ech_suggestion_round(EchSuggestion *suggestion, EchSitingLp *lp) {
  EchSuggestion rounded = {suggestion->cutoff, round_shares(lp)};
  g_autoptr(EchSitingState) state = ech_siting_state_new(lp->model, rounded.units);
  rounded.rank = ech_siting_rank(state);
  rounded.beats_cutoff = rounded.rank < rounded.cutoff && ech_siting_violation(state) == 0 &&
                         ech_siting_keeps_counts(state, &lp->model->candidates->counts);
  if (rounded.beats_cutoff)
    rounded.cutoff = ech_siting_cutoff_below(lp->model, rounded.rank);
  ech_suggestion_join(suggestion, &rounded);
  lp->work += ech_siting_get_work(state);
}

/* Lanes */

static void enter(EchSitingLp *lp, const EchSitingNode *node) {
  const EchSitingFork *fork = node->fork;
  lp->counts = fork->counts;
  memcpy(lp->lower, fork->lower, size_units(lp));
  memcpy(lp->upper, fork->upper, size_units(lp));
  g_ptr_array_set_size(lp->cuts, (int)lp->n_model_cuts);
  for (guint row = 0; row < fork->cuts->len; row++)
    g_ptr_array_add(lp->cuts, ech_cut_ref(fork->cuts->pdata[row]));
  for (gsize i = 0; i < lp->size; i++)
    lp->vector[i] = fork->vector[i];
  ech_take_branch(lp, &fork->branch, node->more);
  ech_siting_lp_price(lp);
}

static void work_on_node(EchSitingLane *self, EchSitingLp *lp, const EchSitingNode *node) {
  const double *cutoff = &self->suggestion.cutoff;
  enter(lp, node);
  double bound = MAX(node->bound, lp->bound), progress = 0;
  /* Another mix of levels is nearly another problem, with sites of its own to favour. */
  gboolean changes_mix = node->fork->branch.kind == ECH_BRANCH_COUNT;
  for (guint done = 0;
       bound < *cutoff && done < MOST_NODE_ROUNDS && !ech_siting_lp_is_interrupted(lp); done++) {
    if (done >= LEAST_NODE_ROUNDS && !changes_mix && progress < NODE_PROGRESS * (*cutoff - bound))
      break;
    ech_siting_lp_improve(lp, NODE_ITERATIONS);
    progress = lp->bound - bound;
    bound = MAX(bound, lp->bound);
    if (bound < *cutoff)
      ech_siting_lp_narrow(lp, *cutoff);
  }
  if (bound >= *cutoff)
    return;
  if (!self->capped && ech_siting_lp_is_capped(lp))
    self->capped = g_memdup2(lp->vector, lp->size * sizeof *lp->vector);
  if (changes_mix && node->depth < MOST_FAVOURING_DEPTH) {
    g_autoptr(GArray) favoured = ech_siting_lp_list_favoured(lp);
    g_array_append_vals(self->favoured, favoured->data, favoured->len);
  }
  ech_suggestion_round(&self->suggestion, lp);
  if (bound < *cutoff)
    ech_siting_branch(lp, bound, node->depth + 1, self->nodes);
}

static EchSitingNode *take_next(EchSitingLane *self) {
  EchSitingNode **nodes = (EchSitingNode **)self->nodes->pdata;
  guint next = self->nodes->len - 1;
  for (guint i = next; !self->dives && i-- > 0;)
    next = nodes[i]->bound < nodes[next]->bound ? i : next;
  return g_ptr_array_steal_index(self->nodes, next);
}

void ech_siting_lane_run(EchSitingLane *lane, const EchSitingLp *root, guint64 work) {
  g_autoptr(EchSitingLp) lp = ech_siting_lp_new_lane(root);
  while (lane->nodes->len > 0 && lp->work <= work && !ech_siting_lp_is_interrupted(lp)) {
    EchSitingNode *node = take_next(lane);
    if (node->bound < lane->suggestion.cutoff)
      work_on_node(lane, lp, node);
    g_ptr_array_add(lane->done, node);
  }
  lane->work = lp->work;
}
