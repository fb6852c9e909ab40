#include "solver/siting/bound/tree.h"

#include "base/numbers.h"
#include "solver/siting/bound/branching.h"

#define ROOT_ITERATIONS 20
#define NODE_ITERATIONS 20
#define LEAST_NODE_ROUNDS 2
#define MOST_NODE_ROUNDS 12
/* The root branches once so many rounds have closed less than this share of its gap. */
#define ROOT_PATIENCE 12
#define ROOT_PROGRESS 0.08
/* A node goes on while its last round closed this share of what is left. */
#define NODE_PROGRESS 0.25
/* One slice in so many starts with a probe. */
#define PROBE_EVERY 2
#define MOST_FAVOURING_DEPTH 2
/* Past this much memory in open nodes, the tree goes depth first. */
#define MAX_OPEN_BYTES (160 << 20)

/* A relaxation as it stood when it branched, for both its children. */
typedef struct {
  EchBranch branch;
  EchGroupCounts counts;
  EchUnits *lower, *upper;
  GPtrArray *cuts; /* the branches' */
  float *vector;
} Fork;

typedef struct {
  double bound;
  Fork *fork;
  gboolean more;
  guint depth;
} Node;

struct EchSitingTree {
  EchSitingLp *lp;
  EchSitingState *state; /* to value what the relaxation suggests */
  double cutoff;
  GSequence *open;       /* of Node, the least bound first */
  GQueue dive;           /* of Node, when memory is short */
  GSequenceIter *newest; /* the last node made, while it is open */
  gboolean has_branched, is_closed;
  guint n_slices;
  double root_bound, earlier_bounds[ROOT_PATIENCE];
  guint n_root_rounds;
  EchUnits *root_room;
  GArray *favoured;

  /* Of the slice under way. */
  EchUnits *suggestion;
  double suggested_rank;
  gboolean beats_cutoff;
};

double ech_siting_cutoff_below(const EchSitingModel *model, double cost) {
  return cost - (model->granularity > 0 ? model->granularity * (1 - 1e-3) : 2e-10 * fabs(cost));
}

static gsize size_units(const EchSitingLp *lp) {
  return (lp->model->candidates->count + 1) * sizeof(EchUnits);
}

static void clear_fork(gpointer data) {
  Fork *fork = data;
  g_clear_pointer(&fork->branch.cut, ech_cut_unref);
  g_free(fork->lower);
  g_free(fork->upper);
  g_ptr_array_unref(fork->cuts);
  g_free(fork->vector);
}

static void node_free(gpointer data) {
  g_rc_box_release_full(((Node *)data)->fork, clear_fork);
  g_free(data);
}

static int compare_nodes(gconstpointer a, gconstpointer b, gpointer unused) {
  return ech_compare_numbers(((const Node *)a)->bound, ((const Node *)b)->bound);
}

EchSitingTree *ech_siting_tree_new(const EchSitingModel *model, const EchUnits *start) {
  EchSitingTree *self = g_new0(EchSitingTree, 1);
  self->state = ech_siting_state_new(model, start);
  self->lp = ech_siting_lp_new(self->state);
  self->cutoff = INFINITY;
  self->open = g_sequence_new(NULL);
  self->root_bound = MAX(model->least_cost, self->lp->bound);
  self->root_room = g_memdup2(self->lp->upper, size_units(self->lp));
  return self;
}

void ech_siting_tree_follow(EchSitingTree *tree, const EchSitingTree *earlier) {
  memcpy(tree->lp->vector, earlier->lp->vector,
         (tree->lp->size - ECH_MAX_BRANCH_CUTS) * sizeof(double));
  ech_siting_lp_price(tree->lp);
  tree->root_bound = MAX(tree->root_bound, tree->lp->bound);
}

static void free_listed(gpointer node, gpointer unused) { node_free(node); }

void ech_siting_tree_free(EchSitingTree *tree) {
  ech_siting_lp_free(tree->lp);
  ech_siting_state_free(tree->state);
  g_sequence_foreach(tree->open, free_listed, NULL);
  g_sequence_free(tree->open);
  g_queue_clear_full(&tree->dive, node_free);
  g_free(tree->root_room);
  g_clear_pointer(&tree->favoured, g_array_unref);
  g_free(tree);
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

static void suggest(EchSitingTree *self) {
  g_autofree EchUnits *units = round_shares(self->lp);
  ech_siting_state_set(self->state, units);
  double rank = ech_siting_rank(self->state);
  gboolean wins = rank < self->cutoff && ech_siting_violation(self->state) == 0 &&
                  ech_siting_keeps_counts(self->state, &self->state->model->candidates->counts);
  if (wins)
    self->cutoff = ech_siting_cutoff_below(self->lp->model, rank);
  if (wins || (!self->beats_cutoff && rank < self->suggested_rank)) {
    g_free(self->suggestion);
    self->suggestion = g_steal_pointer(&units);
    self->suggested_rank = rank;
    self->beats_cutoff = wins;
  }
}

static void branch(EchSitingTree *self, double bound, guint depth) {
  EchSitingLp *lp = self->lp;
  EchBranch choice = ech_choose_branch(lp);
  if (choice.kind == ECH_BRANCH_NONE)
    return;
  Fork *fork = g_rc_box_new(Fork);
  *fork = (Fork){choice,
                 lp->counts,
                 g_memdup2(lp->lower, size_units(lp)),
                 g_memdup2(lp->upper, size_units(lp)),
                 g_ptr_array_new_with_free_func((GDestroyNotify)ech_cut_unref),
                 g_new(float, lp->size)};
  for (guint row = lp->n_model_cuts; row < lp->cuts->len; row++)
    g_ptr_array_add(fork->cuts, ech_cut_ref(lp->cuts->pdata[row]));
  for (gsize i = 0; i < lp->size; i++)
    fork->vector[i] = (float)MIN(lp->vector[i], G_MAXFLOAT);
  gsize bytes = g_sequence_get_length(self->open) * (lp->size * sizeof(float) + 2 * size_units(lp));
  for (guint more = 0; more < 2; more++) {
    Node *node = g_new(Node, 1);
    *node = (Node){bound, more ? fork : g_rc_box_acquire(fork), more, depth};
    if (bytes > MAX_OPEN_BYTES)
      g_queue_push_head(&self->dive, node);
    else
      self->newest = g_sequence_insert_sorted(self->open, node, compare_nodes, NULL);
  }
}

static void work_on_root(EchSitingTree *self, EchRun *run) {
  EchSitingLp *lp = self->lp;
  ech_siting_lp_renew_lists(lp, TRUE);
  ech_siting_lp_improve(lp, ROOT_ITERATIONS, run);
  self->root_bound = MAX(self->root_bound, lp->bound);
  if (isfinite(lp->bound))
    ech_siting_lp_narrow(lp, self->cutoff);
  suggest(self);
  memcpy(self->root_room, lp->upper, size_units(lp));
  double *earlier = &self->earlier_bounds[self->n_root_rounds++ % ROOT_PATIENCE];
  gboolean stalled =
      self->n_root_rounds > ROOT_PATIENCE &&
      self->root_bound - *earlier < ROOT_PROGRESS * (self->cutoff - self->root_bound);
  *earlier = self->root_bound;
  self->is_closed = self->root_bound >= self->cutoff;
  if (stalled && lp->lists_all && !self->is_closed) {
    self->has_branched = TRUE;
    branch(self, self->root_bound, 0);
  }
}

static void enter(EchSitingLp *lp, const Node *node) {
  const Fork *fork = node->fork;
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

/* In a new list, as children may be reading the old one. */
static void favour_too(EchSitingTree *self) {
  GArray *favoured = ech_siting_lp_list_favoured(self->lp);
  if (self->favoured)
    g_array_append_vals(favoured, self->favoured->data, self->favoured->len);
  g_clear_pointer(&self->favoured, g_array_unref);
  self->favoured = favoured;
}

static void work_on_node(EchSitingTree *self, const Node *node, EchRun *run) {
  EchSitingLp *lp = self->lp;
  enter(lp, node);
  double bound = MAX(node->bound, lp->bound), progress = 0;
  /* Another mix of levels is nearly another problem, with sites of its own to favour. */
  gboolean changes_mix = node->fork->branch.kind == ECH_BRANCH_COUNT;
  for (guint done = 0; bound < self->cutoff && done < MOST_NODE_ROUNDS; done++) {
    if (done >= LEAST_NODE_ROUNDS && !changes_mix &&
        progress < NODE_PROGRESS * (self->cutoff - bound))
      break;
    ech_siting_lp_renew_lists(lp, FALSE);
    ech_siting_lp_improve(lp, NODE_ITERATIONS, run);
    progress = lp->bound - bound;
    bound = MAX(bound, lp->bound);
    if (bound < self->cutoff)
      ech_siting_lp_narrow(lp, self->cutoff);
  }
  if (bound < self->cutoff && changes_mix && node->depth < MOST_FAVOURING_DEPTH)
    favour_too(self);
  if (bound < self->cutoff)
    suggest(self);
  if (bound < self->cutoff)
    branch(self, bound, node->depth + 1);
}

static void work_on(EchSitingTree *self, Node *node, EchRun *run) {
  self->newest = NULL;
  if (node->bound < self->cutoff)
    work_on_node(self, node, run);
  node_free(node);
}

static Node *take_open(GSequenceIter *at) {
  Node *node = g_sequence_get(at);
  g_sequence_remove(at);
  return node;
}

/* The least bound leads to one part of the plans for a long time, and the best may be in another.
 * So this takes the shallowest node, and goes on opening facilities from there. */
static void probe(EchSitingTree *self, guint64 end, EchRun *run) {
  GSequenceIter *chosen = NULL;
  for (GSequenceIter *at = g_sequence_get_begin_iter(self->open); !g_sequence_iter_is_end(at);
       at = g_sequence_iter_next(at)) {
    const Node *node = g_sequence_get(at);
    if (node->bound < self->cutoff &&
        (!chosen || node->depth < ((Node *)g_sequence_get(chosen))->depth))
      chosen = at;
  }
  for (; chosen && ech_siting_tree_get_work(self) < end; chosen = self->newest)
    work_on(self, take_open(chosen), run);
}

guint64 ech_siting_tree_get_work(const EchSitingTree *tree) {
  return tree->lp->work + ech_siting_get_work(tree->state);
}

EchUnits *ech_siting_tree_grow(EchSitingTree *tree, double cutoff, guint64 work, EchRun *run,
                               gboolean *beats_cutoff) {
  tree->cutoff = MIN(tree->cutoff, cutoff);
  tree->suggested_rank = INFINITY;
  tree->beats_cutoff = FALSE;
  guint64 end = ech_siting_tree_get_work(tree) + work;
  gboolean was_at_root = !tree->has_branched && !tree->is_closed;
  while (!tree->is_closed && !tree->has_branched && ech_siting_tree_get_work(tree) < end &&
         !(run && ech_run_is_interrupted(run)))
    work_on_root(tree, run);
  if (was_at_root) {
    g_clear_pointer(&tree->favoured, g_array_unref);
    tree->favoured = ech_siting_lp_list_favoured(tree->lp);
  }
  if (tree->has_branched && !was_at_root && tree->n_slices++ % PROBE_EVERY == 0)
    probe(tree, end, run);
  while (!tree->is_closed && tree->has_branched && ech_siting_tree_get_work(tree) < end &&
         !(run && ech_run_is_interrupted(run))) {
    if (tree->dive.length > 0)
      work_on(tree, g_queue_pop_head(&tree->dive), run);
    else if (!g_sequence_is_empty(tree->open))
      work_on(tree, take_open(g_sequence_get_begin_iter(tree->open)), run);
    else
      tree->is_closed = TRUE;
  }
  *beats_cutoff = tree->beats_cutoff;
  return g_steal_pointer(&tree->suggestion);
}

double ech_siting_tree_get_bound(const EchSitingTree *tree) {
  if (tree->is_closed || !tree->has_branched)
    return tree->is_closed ? INFINITY : tree->root_bound;
  double bound = INFINITY;
  if (!g_sequence_is_empty(tree->open))
    bound = ((Node *)g_sequence_get(g_sequence_get_begin_iter(tree->open)))->bound;
  for (const GList *link = tree->dive.head; link; link = link->next)
    bound = MIN(bound, ((Node *)link->data)->bound);
  return bound;
}

GArray *ech_siting_tree_ref_favoured(const EchSitingTree *tree) {
  return tree->favoured ? g_array_ref(tree->favoured) : NULL;
}

const EchUnits *ech_siting_tree_get_room(const EchSitingTree *tree) { return tree->root_room; }
