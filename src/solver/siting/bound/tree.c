#include "solver/siting/bound/tree.h"

#include "base/numbers.h"

#define ROOT_ITERATIONS 20
/* The root branches once so many rounds have closed less than this share of its gap. */
#define ROOT_PATIENCE 12
#define ROOT_PROGRESS 0.08
/* On a large map a rounded plan is seldom of use, and only one thread can value it. */
#define ROUNDS_PER_PLAN 4
#define N_LANES 16
#define NODES_PER_LANE 4
/* One lane in so many is a probe. */
#define PROBE_EVERY 6
/* Past this much memory in open nodes, the tree goes depth first. */
#define MAX_OPEN_BYTES (160 << 20)

struct EchSitingTree {
  EchSitingLp *lp;          /* the root's */
  EchSuggestion suggestion; /* of the slice under way */
  GSequence *open;          /* of EchSitingNode, the least bound first */
  GQueue dive;              /* the same, the newest first, when memory is short */
  gboolean has_branched, is_closed;
  double root_bound, earlier_bounds[ROOT_PATIENCE];
  guint n_root_rounds, n_lanes_dealt;
  GArray *favoured;
  GPtrArray *leads; /* that nobody has taken yet */
};

EchSitingTree *ech_siting_tree_new(const EchSitingModel *model, const EchUnits *start,
                                   EchRun *run) {
  g_autoptr(EchSitingState) state = ech_siting_state_new(model, start);
  EchSitingTree *self = g_new0(EchSitingTree, 1);
  self->lp = ech_siting_lp_new(state, run);
  self->suggestion.cutoff = INFINITY;
  self->open = g_sequence_new(NULL);
  self->leads = g_ptr_array_new_with_free_func(g_free);
  self->root_bound = MAX(model->least_cost, self->lp->bound);
  return self;
}

void ech_siting_tree_follow(EchSitingTree *tree, const EchSitingTree *earlier) {
  memcpy(tree->lp->vector, earlier->lp->vector,
         (tree->lp->size - ECH_MAX_BRANCH_CUTS) * sizeof(double));
  ech_siting_lp_price(tree->lp);
  tree->root_bound = MAX(tree->root_bound, tree->lp->bound);
}

static void free_listed(gpointer node, gpointer unused) { ech_siting_node_free(node); }

void ech_siting_tree_free(EchSitingTree *tree) {
  ech_siting_lp_free(tree->lp);
  g_sequence_foreach(tree->open, free_listed, NULL);
  g_sequence_free(tree->open);
  g_queue_clear_full(&tree->dive, (GDestroyNotify)ech_siting_node_free);
  g_clear_pointer(&tree->favoured, g_array_unref);
  g_ptr_array_unref(tree->leads);
  g_free(tree);
}

static int compare_nodes(gconstpointer a, gconstpointer b, gpointer unused) {
  return ech_compare_numbers(((const EchSitingNode *)a)->bound, ((const EchSitingNode *)b)->bound);
}

static gboolean is_memory_short(const EchSitingTree *self) {
  return g_sequence_get_length(self->open) * ech_siting_node_size(self->lp) > MAX_OPEN_BYTES;
}

static void keep_open(EchSitingTree *self, const GPtrArray *nodes) {
  for (guint i = 0; i < nodes->len; i++)
    if (is_memory_short(self))
      g_queue_push_head(&self->dive, nodes->pdata[i]);
    else
      g_sequence_insert_sorted(self->open, nodes->pdata[i], compare_nodes, NULL);
}

static void work_on_root(EchSitingTree *self) {
  EchSitingLp *lp = self->lp;
  const double *cutoff = &self->suggestion.cutoff;
  ech_siting_lp_renew_lists(lp);
  ech_siting_lp_improve(lp, ROOT_ITERATIONS);
  self->root_bound = MAX(self->root_bound, lp->bound);
  ech_siting_lp_narrow(lp, *cutoff);
  if (lp->lists_all || self->n_root_rounds % ROUNDS_PER_PLAN == 0)
    ech_suggestion_round(&self->suggestion, lp);
  double *earlier = &self->earlier_bounds[self->n_root_rounds++ % ROOT_PATIENCE];
  gboolean stalled = self->n_root_rounds > ROOT_PATIENCE &&
                     self->root_bound - *earlier < ROOT_PROGRESS * (*cutoff - self->root_bound);
  *earlier = self->root_bound;
  self->is_closed = self->root_bound >= *cutoff;
  if (stalled && lp->lists_all && !self->is_closed) {
    g_autoptr(GPtrArray) nodes = g_ptr_array_new();
    ech_siting_branch(lp, self->root_bound, 0, nodes);
    keep_open(self, nodes);
    self->has_branched = TRUE;
  }
}

/* A wave: the open nodes are dealt to lanes, which work side by side and hand back what is left. */

typedef struct {
  const EchSitingLp *root;
  guint64 work; /* of each lane */
  guint n_lanes;
  EchSitingLane lanes[N_LANES];
} Wave;

static guint count_open(const EchSitingTree *self) {
  return self->dive.length + g_sequence_get_length(self->open);
}

static EchSitingNode *take_open(GSequenceIter *at) {
  EchSitingNode *node = g_sequence_get(at);
  g_sequence_remove(at);
  return node;
}

static EchSitingNode *take_next(EchSitingTree *self) {
  return self->dive.length > 0 ? g_queue_pop_head(&self->dive)
                               : take_open(g_sequence_get_begin_iter(self->open));
}

/* The least bound leads to one part of the plans for a long time, and the best may be in another.
 * So a probe takes the shallowest node, and goes on opening facilities from there. */
static EchSitingNode *take_shallowest(EchSitingTree *self) {
  GSequenceIter *chosen = g_sequence_get_begin_iter(self->open);
  for (GSequenceIter *at = chosen; !g_sequence_iter_is_end(at); at = g_sequence_iter_next(at)) {
    const EchSitingNode *node = g_sequence_get(at);
    if (node->bound >= self->suggestion.cutoff)
      break;
    if (node->depth < ((EchSitingNode *)g_sequence_get(chosen))->depth)
      chosen = at;
  }
  return take_open(chosen);
}

static void deal(EchSitingTree *self, Wave *wave) {
  gboolean all_dive = self->dive.length > 0;
  for (; wave->n_lanes < N_LANES && count_open(self) > 0; wave->n_lanes++) {
    gboolean probes = !all_dive && ++self->n_lanes_dealt % PROBE_EVERY == 0;
    EchSitingLane *lane = &wave->lanes[wave->n_lanes];
    *lane = (EchSitingLane){g_ptr_array_new(),
                            g_ptr_array_new_with_free_func((GDestroyNotify)ech_siting_node_free),
                            all_dive || probes,
                            {self->suggestion.cutoff},
                            g_array_new(FALSE, FALSE, sizeof(guint))};
    g_ptr_array_add(lane->nodes, probes ? take_shallowest(self) : take_next(self));
  }
  for (guint i = 0; i < (NODES_PER_LANE - 1) * N_LANES && count_open(self) > 0; i++)
    if (!wave->lanes[i % N_LANES].dives)
      g_ptr_array_add(wave->lanes[i % N_LANES].nodes, take_next(self));
}

static void run_lane(guint task, guint thread, gpointer data) {
  Wave *wave = data;
  /* On the stack, so that two lanes never share a cache line. */
  EchSitingLane lane = wave->lanes[task];
  ech_siting_lane_run(&lane, wave->root, wave->work);
  wave->lanes[task] = lane;
}

/* In a new list, as children may be reading the old one. */
static void favour_too(EchSitingTree *self, GArray *favoured) {
  if (favoured->len == 0)
    return;
  g_array_append_vals(favoured, self->favoured->data, self->favoured->len);
  g_array_unref(self->favoured);
  self->favoured = g_array_ref(favoured);
}

static void keep_lead(EchSitingTree *self, const EchSitingLane *lane) {
  gsize size = (self->lp->model->candidates->count + 1) * sizeof(EchUnits);
  if (lane->suggestion.units && (lane->dives || lane->favoured->len > 0) &&
      self->leads->len < N_LANES)
    g_ptr_array_add(self->leads, g_memdup2(lane->suggestion.units, size));
}

static void run_wave(EchSitingTree *self, guint64 work_of_lane) {
  Wave wave = {self->lp, work_of_lane};
  g_autoptr(GPtrArray) capped = g_ptr_array_new_with_free_func(g_free);
  deal(self, &wave);
  ech_pool_run(self->lp->pool, wave.n_lanes, run_lane, &wave);
  for (EchSitingLane *lane = wave.lanes; lane < wave.lanes + wave.n_lanes; lane++) {
    keep_open(self, lane->nodes);
    keep_lead(self, lane);
    ech_suggestion_join(&self->suggestion, &lane->suggestion);
    favour_too(self, lane->favoured);
    if (lane->capped)
      g_ptr_array_add(capped, lane->capped);
    self->lp->work += lane->work;
    g_ptr_array_unref(lane->nodes);
    g_ptr_array_unref(lane->done);
    g_array_unref(lane->favoured);
  }
  ech_siting_lp_lengthen_lists(self->lp, capped);
  self->is_closed = count_open(self) == 0;
}

static gboolean goes_on(const EchSitingTree *self, guint64 end) {
  return !self->is_closed && self->lp->work < end && !ech_siting_lp_is_interrupted(self->lp);
}

EchUnits *ech_siting_tree_grow(EchSitingTree *tree, double cutoff, guint64 work,
                               gboolean *beats_cutoff) {
  tree->suggestion = (EchSuggestion){MIN(tree->suggestion.cutoff, cutoff)};
  guint64 end = tree->lp->work + work;
  if (!tree->has_branched && !tree->is_closed) {
    while (!tree->has_branched && goes_on(tree, end))
      work_on_root(tree);
    g_clear_pointer(&tree->favoured, g_array_unref);
    tree->favoured = ech_siting_lp_list_favoured(tree->lp);
  }
  while (tree->has_branched && goes_on(tree, end))
    run_wave(tree, (end - tree->lp->work) / N_LANES);
  *beats_cutoff = tree->suggestion.beats_cutoff;
  return g_steal_pointer(&tree->suggestion.units);
}

double ech_siting_tree_get_bound(const EchSitingTree *tree) {
  if (tree->is_closed || !tree->has_branched)
    return tree->is_closed ? INFINITY : tree->root_bound;
  double bound = INFINITY;
  if (!g_sequence_is_empty(tree->open))
    bound = ((EchSitingNode *)g_sequence_get(g_sequence_get_begin_iter(tree->open)))->bound;
  for (const GList *link = tree->dive.head; link; link = link->next)
    bound = MIN(bound, ((EchSitingNode *)link->data)->bound);
  return bound;
}

GArray *ech_siting_tree_ref_favoured(const EchSitingTree *tree) {
  return tree->favoured ? g_array_ref(tree->favoured) : NULL;
}

guint64 ech_siting_tree_get_work(const EchSitingTree *tree) { return tree->lp->work; }

GPtrArray *ech_siting_tree_take_leads(EchSitingTree *tree) {
  GPtrArray *leads = tree->leads;
  tree->leads = g_ptr_array_new_with_free_func(g_free);
  return leads;
}

const double *ech_siting_tree_get_shares(const EchSitingTree *tree) { return tree->lp->now.shares; }

const EchUnits *ech_siting_tree_get_room(const EchSitingTree *tree) { return tree->lp->upper; }
