#include "solver/capacity/bound/tree.h"

#include "base/numbers.h"
#include "solver/capacity/bound/node.h"
#include "solver/capacity/bound/rounding.h"

#include <string.h>

#define N_LANES 8
#define NODES_IN_A_HAND 8
/* Every so many lanes go depth first, for the plans that lie down there. */
#define DIVE_EVERY 4
/* Past this, they all do. */
#define MOST_BYTES 200e6

#define ROOT_STRIDE 0.05

#define ROOT_BLEND 0.1
#define ROOT_ROUND 25
/* The root is done when so many rounds in a row have each closed less than this of the gap. */
#define ROOT_IDLE_ROUNDS 6
#define ROOT_PROGRESS 0.003
#define STEPS_BEFORE_DIVING 200
/* For each facility in doubt, dives from the root get this share of the other work, up to a point.
 */
#define DIVING_SHARE 0.01
#define MOST_DIVING_SHARE 0.6
#define MOST_DIVING_GAP 0.05
#define LEAST_FAVOURED_MEAN 0.003

typedef struct {
  GSequence *nodes; /* least bound first */
  EchAscent *ascent;
  double unsolved;
  guint64 work;
} Lane;

struct EchCapacityTree {
  const EchCapacityModel *model;
  EchPool *pool;
  double *scales;
  EchAscent *root;
  guint idle_rounds;
  gboolean has_branched;
  gboolean rounds_next; /* the first lane's next slice is a dive from the root */
  guint64 rounding_work;

  GSequence *nodes;
  Lane lanes[N_LANES];
  guint n_deals;
  gboolean is_crowded;
  double bound, unsolved;
  guint64 work;
  EchAdvice advice;
};

static int compare_bounds(gconstpointer a, gconstpointer b, gpointer unused) {
  const EchCapacityNode *left = a, *right = b;
  return left->bound == right->bound ? (int)right->depth - (int)left->depth
                                     : ech_compare_numbers(left->bound, right->bound);
}

static void push(GSequence *nodes, EchCapacityNode *node) {
  g_sequence_insert_sorted(nodes, node, compare_bounds, NULL);
}

static EchCapacityNode *pop(GSequence *nodes, gboolean greatest_bound) {
  if (g_sequence_is_empty(nodes))
    return NULL;
  GSequenceIter *iter = greatest_bound ? g_sequence_iter_prev(g_sequence_get_end_iter(nodes))
                                       : g_sequence_get_begin_iter(nodes);
  EchCapacityNode *node = g_sequence_get(iter);
  g_sequence_remove(iter);
  return node;
}

static void free_nodes(GSequence *nodes) {
  for (EchCapacityNode *node; (node = pop(nodes, FALSE));)
    ech_capacity_node_free(node);
  g_sequence_free(nodes);
}

EchCapacityTree *ech_capacity_tree_new(const EchCapacityModel *model, EchPool *pool) {
  EchCapacityTree *self = g_new(EchCapacityTree, 1);
  *self = (EchCapacityTree){model, pool, .root = ech_ascent_new(model, pool),
                            .nodes = g_sequence_new(NULL), .unsolved = INFINITY};
  self->bound = self->root->bound = model->values_cover ? -model->points->total : -INFINITY;
  for (guint i = 0; i < N_LANES; i++)
    self->lanes[i] = (Lane){g_sequence_new(NULL), .unsolved = INFINITY};
  return self;
}

static void clear_advice(EchAdvice *advice) {
  g_free(advice->least);
  g_free(advice->most);
  g_clear_pointer(&advice->favoured, g_array_unref);
}

void ech_capacity_tree_free(EchCapacityTree *tree) {
  for (guint i = 0; i < N_LANES; i++) {
    free_nodes(tree->lanes[i].nodes);
    g_clear_pointer(&tree->lanes[i].ascent, ech_ascent_free);
  }
  free_nodes(tree->nodes);
  ech_ascent_free(tree->root);
  clear_advice(&tree->advice);
  g_free(tree->scales);
  g_free(tree);
}

/* The corners where one service is worth all bound the cover by that service's whole capacity.
 * That is often the very optimum, which steps would only approach. */
static double try_corners(EchAscent *root, const EchAscentPace *pace, double cutoff) {
  const EchCapacityModel *model = root->pricing.model;
  guint n_points = model->points->count;
  double bound = root->bound;
  for (guint corner = 0; model->values_cover && corner < model->n_reaches; corner++) {
    for (guint i = 0; i < root->pricing.layout.count; i++)
      root->best[i] = i / n_points == corner;
    ech_ascent_begin(root, pace, cutoff);
    bound = fmax(bound, root->bound);
  }
  return bound;
}

static gboolean plant(EchCapacityTree *self, const EchUnits *guide, const EchJudge *judge) {
  EchAscentPace pace = {ROOT_STRIDE, ROOT_BLEND};
  EchAscent *root = self->root;
  g_autoptr(EchCapacityState) state = ech_capacity_state_new(self->model, guide, NULL, judge->run);
  if (isinf(ech_capacity_jump(state, guide, INFINITY)))
    return FALSE;
  double cutoff = ech_capacity_cutoff(self->model, judge->best);
  double bound = try_corners(root, &pace, cutoff);
  g_free(root->best);
  ech_ascent_guess(&root->pricing, state, &root->best, &self->scales);
  root->scales = self->scales;
  ech_ascent_begin(root, &pace, cutoff);
  root->bound = fmax(root->bound, bound);
  return TRUE;
}

static void grow_root(EchCapacityTree *self, const EchUnits *guide, const EchJudge *judge,
                      guint64 work) {
  EchAscent *root = self->root;
  guint64 begin = root->pricing.work;
  if (!self->scales && !plant(self, guide, judge))
    return;
  double cutoff = ech_capacity_cutoff(self->model, judge->best);
  while (root->pricing.work - begin < work && root->bound < cutoff &&
         self->idle_rounds < ROOT_IDLE_ROUNDS && !ech_run_is_interrupted(judge->run)) {
    double before = root->height;
    for (guint i = 0; i < ROOT_ROUND && root->bound < cutoff && !ech_run_is_interrupted(judge->run);
         i++)
      ech_ascent_step(root, cutoff);
    double gap = fmin(cutoff - before, fabs(before));
    self->idle_rounds = root->height - before <= ROOT_PROGRESS * gap ? self->idle_rounds + 1 : 0;
    if (!ech_run_is_interrupted(judge->run))
      ech_ascent_review(root, cutoff);
  }
  self->lanes[0].work += root->pricing.work - begin;
}

static guint64 count_work(const EchExplorer *explorer) {
  return explorer->ascent->pricing.work + (explorer->state ? explorer->state->market.work : 0);
}

static EchUnits *grow_lane(EchCapacityTree *self, Lane *lane, EchJudge *judge, EchRandom *random,
                           guint64 work) {
  if (!lane->ascent)
    lane->ascent = ech_ascent_new(self->model, self->pool);
  lane->ascent->scales = self->scales;
  EchExplorer explorer = {lane->ascent, judge, random, .suggested_cost = INFINITY, lane->unsolved};
  gboolean dives = self->is_crowded || (lane - self->lanes + self->n_deals) % DIVE_EVERY == 0;
  guint64 begin = count_work(&explorer);
  EchCapacityNode *node = pop(lane->nodes, FALSE);
  /* A dive may go on for longer, or it would never reach the bottom. */
  for (gboolean is_diving = FALSE;
       node && count_work(&explorer) - begin < (is_diving ? 2 * work : work);) {
    EchCapacityNode *children[2];
    guint count = ech_explore_node(&explorer, node, children);
    if (ech_run_is_interrupted(judge->run)) {
      while (count-- > 0)
        ech_capacity_node_free(children[count]);
      break;
    }
    ech_capacity_node_free(node);
    is_diving = dives && count > 0;
    while (count-- > (guint)is_diving)
      push(lane->nodes, children[count]);
    node = is_diving ? children[0] : pop(lane->nodes, self->is_crowded);
  }
  if (node)
    push(lane->nodes, node);
  lane->unsolved = explorer.unsolved;
  lane->work += count_work(&explorer) - begin;
  g_clear_pointer(&explorer.state, ech_capacity_state_free);
  return explorer.suggested;
}

EchUnits *ech_capacity_tree_grow(EchCapacityTree *tree, guint lane, const EchUnits *guide,
                                 EchJudge *judge, EchRandom *random, guint64 work) {
  if (lane == 0 && tree->rounds_next) {
    double height = tree->root->height;
    double gap = fmin(judge->best - height, MOST_DIVING_GAP * fabs(height));
    return ech_round_by_diving(tree->root, gap, random, judge->run, &tree->rounding_work);
  }
  if (tree->has_branched)
    return grow_lane(tree, &tree->lanes[lane], judge, random, work);
  grow_root(tree, guide, judge, work);
  return NULL;
}

static void advise(EchCapacityTree *self) {
  const EchMaster *master = &self->root->pricing.master;
  guint count = self->model->candidates->count;
  clear_advice(&self->advice);
  self->advice = (EchAdvice){g_memdup2(master->least, (count + 1) * sizeof(EchUnits)),
                             g_memdup2(master->most, (count + 1) * sizeof(EchUnits)),
                             g_array_new(FALSE, FALSE, sizeof(guint))};
  for (guint i = 0; i < count; i++)
    if (ech_master_is_free(master, i) && self->root->mean_opened[i] >= LEAST_FAVOURED_MEAN)
      g_array_append_val(self->advice.favoured, i);
}

static void gather_nodes(EchCapacityTree *self, double cutoff) {
  for (Lane *lane = self->lanes; lane < self->lanes + N_LANES; lane++) {
    for (EchCapacityNode *node; (node = pop(lane->nodes, FALSE));)
      push(self->nodes, node);
    self->unsolved = fmin(self->unsolved, lane->unsolved);
    self->work += lane->work;
    lane->work = 0;
  }
  EchCapacityNode *node;
  while ((node = pop(self->nodes, TRUE)) && node->bound >= cutoff)
    ech_capacity_node_free(node);
  if (node)
    push(self->nodes, node);
}

/* With few facilities the tree soon gets to the bottom by itself. */
static gboolean is_dive_due(const EchCapacityTree *self) {
  const EchAscent *root = self->root;
  double n_open = 0;
  for (guint i = 0; i < self->model->candidates->count; i++)
    n_open += ech_master_is_free(&root->pricing.master, i) ? root->mean_opened[i] : 0;
  if (root->n_steps < STEPS_BEFORE_DIVING || self->rounds_next)
    return FALSE;
  return self->rounding_work == 0 ||
         (self->has_branched &&
          (double)self->rounding_work <
              (double)self->work * fmin(DIVING_SHARE * n_open, MOST_DIVING_SHARE));
}

guint ech_capacity_tree_deal(EchCapacityTree *tree, double best, guint most_lanes) {
  const EchCapacityModel *model = tree->model;
  double cutoff = ech_capacity_cutoff(model, best);
  if (!tree->has_branched && tree->scales)
    advise(tree);
  if (!tree->has_branched &&
      (tree->idle_rounds >= ROOT_IDLE_ROUNDS || tree->root->bound >= cutoff)) {
    push(tree->nodes, ech_capacity_node_new(tree->root));
    tree->has_branched = TRUE;
  }
  gather_nodes(tree, cutoff);
  tree->rounds_next = is_dive_due(tree);
  if (!tree->has_branched) {
    tree->bound = tree->root->bound;
    return 1;
  }
  double node_bytes =
      4.0 * (ech_multiplier_layout_of(model).count + model->candidates->count) + 300;
  tree->is_crowded = g_sequence_get_length(tree->nodes) * node_bytes > MOST_BYTES;
  tree->n_deals++;
  tree->bound = tree->unsolved < cutoff ? tree->unsolved : INFINITY;
  if (!g_sequence_is_empty(tree->nodes))
    tree->bound =
        fmin(tree->bound,
             ((EchCapacityNode *)g_sequence_get(g_sequence_get_begin_iter(tree->nodes)))->bound);
  guint count = 0, n_lanes = MIN(most_lanes, N_LANES);
  for (; count < n_lanes * NODES_IN_A_HAND && !g_sequence_is_empty(tree->nodes); count++)
    push(tree->lanes[count % n_lanes].nodes, pop(tree->nodes, tree->is_crowded));
  return MIN(count, n_lanes);
}

double ech_capacity_tree_get_bound(const EchCapacityTree *tree) { return tree->bound; }
const EchAdvice *ech_capacity_tree_get_advice(const EchCapacityTree *tree) { return &tree->advice; }
guint64 ech_capacity_tree_get_work(const EchCapacityTree *tree) {
  return tree->work + tree->rounding_work;
}
gboolean ech_capacity_tree_has_branched(const EchCapacityTree *tree) { return tree->has_branched; }
