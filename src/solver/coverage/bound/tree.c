/* Neighbouring sites stand in for each other, so branching on one site hardly moves the bound. The
 * tree branches on a need instead: either it is met, or every site that would meet it is closed. */
#include "solver/coverage/bound/tree.h"

#include "solver/coverage/bound/tiles.h"
#include "solver/coverage/model/dominance.h"
#include "solver/coverage/search/annealing.h"

#include <math.h>
#include <string.h>

/* Fractional weights have no smallest step: plans this close count as equal. */
#define TIE 2e-10
/* Past this many bytes of nodes the tree goes depth first, and past twice as many it rests. */
#define TREE_MEMORY 128e6
#define BYTES_PER_SIZE 20
/* A lane needs room for this many nodes more. */
#define LANE_GROWTH 4
/* A node's model is rebuilt once this share of its sites is decided. */
#define SHRINK_SHARE 0.3

enum { FIRST_ITERATIONS = 15, MAX_ITERATIONS = 150, MAX_ROOT_ROUNDS = 30, MAX_NODE_ROUNDS = 10 };

typedef struct {
  EchCoverRelaxation *relaxation;
  double bound;
  guint depth, n_rounds;
  gboolean is_relaxed; /* it has had a round, which is yet to be acted on */
} Node;

typedef struct {
  GPtrArray *nodes;
  double room; /* the bytes that they may take before it rests */
  guint64 work, longest_step;
} Lane;

struct EchCoverTree {
  Lane lanes[ECH_COVER_LANES];
  gboolean depth_first;
  EchCoverRelaxation *root; /* once it has branched or closed */
  double root_bound;
};

/* One slice of work on a lane. */
typedef struct {
  EchCoverTree *tree;
  GPtrArray *nodes;
  gint64 best, suggested;
  guint64 *genome;
  guint64 work;
  EchRandom *random;
  EchRun *run;
} Slice;

static void node_free(gpointer data) {
  Node *node = data;
  g_clear_pointer(&node->relaxation, ech_cover_relaxation_free);
  g_free(node);
}

static void add_node(GPtrArray *nodes, EchCoverRelaxation *relaxation, double bound, guint depth) {
  Node *node = g_new(Node, 1);
  *node = (Node){relaxation, relaxation->model->infeasible ? -1 : bound, depth};
  g_ptr_array_add(nodes, node);
}

EchCoverTree *ech_cover_tree_new(EchCoverModel *root) {
  EchCoverTree *tree = g_new0(EchCoverTree, 1);
  for (guint lane = 0; lane < ECH_COVER_LANES; lane++)
    tree->lanes[lane] = (Lane){g_ptr_array_new_with_free_func(node_free), INFINITY};
  gint64 total = root->secured;
  for (guint point = 0; point < root->n_points; point++)
    total += root->weights[point];
  add_node(tree->lanes[0].nodes, ech_cover_relaxation_new(root), (double)total, 0);
  return tree;
}

void ech_cover_tree_free(EchCoverTree *tree) {
  for (guint lane = 0; lane < ECH_COVER_LANES; lane++)
    g_ptr_array_unref(tree->lanes[lane].nodes);
  g_clear_pointer(&tree->root, ech_cover_relaxation_free);
  g_free(tree);
}

/* The least value that would be an improvement. */
static double wanted_after(gint64 best) { return (double)best + MAX(1, TIE * (double)best); }

/* Rounds the shares, and improves that plan by swaps. */
static void suggest(Slice *self, const EchCoverRelaxation *relaxation) {
  const EchCoverModel *model = relaxation->model;
  gsize n_words = ech_genome_words(model->n_genes);
  g_autofree guint64 *rounded = g_new0(guint64, n_words);
  ech_cover_relaxation_round(relaxation, rounded);
  g_autoptr(EchCoverSearch) search = ech_cover_search_new(model, rounded, self->random, self->run);
  ech_cover_search_descend(search);
  self->work += search->state->work;
  if (search->best_value > self->suggested) {
    self->suggested = search->best_value;
    self->best = MAX(self->best, self->suggested);
    memcpy(self->genome, search->best, n_words * sizeof *self->genome);
  }
}

static EchCoverRelaxation *restrict_counted(Slice *self, const EchCoverRelaxation *relaxation,
                                            const guint8 *choices) {
  self->work += 8 * ech_cover_model_size(relaxation->model);
  return ech_cover_relaxation_restrict(relaxation, choices);
}

/* How much a branch on a need promises: its doubt, weighed by what is at stake. */
static double promise_of(const EchCoverRelaxation *relaxation, guint service, guint point) {
  /* Once the upper level is settled, the relaxation of the rest is nearly exact. */
  static const double importance[ECH_N_SERVICES] = {1, 10};
  const EchCoverModel *model = relaxation->model;
  double served = relaxation->served[service][point];
  if (model->needs[service][point] != ECH_NEED_OPEN || fabs(served - 0.5) > 0.48)
    return 0;
  double stake = relaxation->multipliers[service][point] + 0.1 * (double)model->weights[point];
  return importance[service] * served * (1 - served) * stake;
}

static gboolean choose_need(const EchCoverRelaxation *relaxation, guint *chosen_service,
                            guint *chosen_point) {
  double best = 0;
  for (guint service = 0; service < ECH_N_SERVICES; service++) {
    for (guint point = 0; point < relaxation->model->n_points; point++) {
      double promise = promise_of(relaxation, service, point);
      if (promise > best) {
        best = promise;
        *chosen_service = service;
        *chosen_point = point;
      }
    }
  }
  return best > 0;
}

static guint choose_site(const EchCoverRelaxation *relaxation) {
  guint chosen = 0;
  for (guint site = 1; site < relaxation->model->n_sites; site++)
    if (fabs(relaxation->shares[site] - 0.5) < fabs(relaxation->shares[chosen] - 0.5))
      chosen = site;
  return chosen;
}

static void branch(Slice *self, const Node *node, guint8 *choices) {
  const EchCoverRelaxation *relaxation = node->relaxation;
  EchCoverModel *model = relaxation->model;
  guint service = 0, point = 0;
  EchCoverRelaxation *sides[2];
  if (choose_need(relaxation, &service, &point)) {
    model->needs[service][point] = ECH_NEED_FORCED;
    sides[0] = restrict_counted(self, relaxation, choices);
    model->needs[service][point] = ECH_NEED_OPEN;
    ECH_FOR_SPANS (span, &model->sites_of[service], point)
      memset(choices + span->begin, ECH_CHOICE_CLOSED, span->end - span->begin);
  } else {
    guint site = choose_site(relaxation);
    choices[site] = ECH_CHOICE_OPEN;
    sides[0] = restrict_counted(self, relaxation, choices);
    choices[site] = ECH_CHOICE_CLOSED;
  }
  sides[1] = restrict_counted(self, relaxation, choices);
  for (gsize i = 0; i < G_N_ELEMENTS(sides); i++)
    add_node(self->nodes, sides[i], node->bound, node->depth + 1);
}

/* Whether to branch: more rounds cannot close the node, and have little left to gain. The root is
 * solved more closely, since it guides the search and every other node starts from it. */
static gboolean is_ripe(const Slice *self, const Node *node) {
  double wanted = wanted_after(self->best), gap = node->bound - wanted;
  double doubt = node->bound - node->relaxation->estimate;
  if (node->depth == 0)
    return doubt < 0.015 * gap || node->n_rounds >= MAX_ROOT_ROUNDS;
  gboolean has_fallen = node->relaxation->bound <= node->bound;
  return (has_fallen && doubt < MIN(0.6 * gap, 0.1 * (self->tree->root_bound - wanted))) ||
         node->n_rounds >= MAX_NODE_ROUNDS;
}

/* Short rounds move fast and long ones end precisely. */
static guint count_iterations(const Node *node) {
  guint count = node->depth == 0 ? FIRST_ITERATIONS : 2 * FIRST_ITERATIONS;
  for (guint round = 0; round < node->n_rounds; round++)
    count = MIN(count * 13 / 10, MAX_ITERATIONS);
  return count;
}

static void relax(Slice *self, Node *node) {
  self->work += ech_cover_relaxation_improve(node->relaxation, count_iterations(node), self->run);
  node->bound = MIN(node->bound, node->relaxation->bound);
  node->n_rounds++;
  if (node->depth == 0)
    self->tree->root_bound = node->bound;
}

/* Rounds, shrinks or branches a relaxed node. Returns whether it is finished with. */
static gboolean act_on(Slice *self, Node *node) {
  EchCoverRelaxation *relaxation = node->relaxation;
  const EchCoverModel *model = relaxation->model;
  if ((node->depth == 0 && !ech_cover_is_shared(model)) || model->n_sites == 0 ||
      is_ripe(self, node))
    suggest(self, relaxation);
  double wanted = wanted_after(self->best);
  if (node->bound < wanted || model->n_sites == 0)
    return TRUE;

  g_autofree guint8 *choices = ech_cover_model_new_choices(model, ECH_CHOICE_FREE);
  if (ech_cover_relaxation_decide(relaxation, wanted, choices) > SHRINK_SHARE * model->n_sites) {
    ech_cover_model_close_dominated(model, choices, self->run);
    node->relaxation = restrict_counted(self, relaxation, choices);
    ech_cover_relaxation_free(relaxation);
    return node->relaxation->model->infeasible;
  }
  if (!is_ripe(self, node))
    return FALSE;
  branch(self, node, choices);
  return TRUE;
}

/* The two halves of a round are steps of their own, as either may outlast a slice. Returns whether
 * the node is finished with. */
static gboolean take_step(Slice *self, Node *node) {
  node->is_relaxed = !node->is_relaxed;
  if (!node->is_relaxed)
    return act_on(self, node);
  relax(self, node);
  return node->bound < wanted_after(self->best);
}

static double count_bytes(const Node *node) {
  return BYTES_PER_SIZE * (double)ech_cover_model_size(node->relaxation->model);
}

static double count_all_bytes(const GPtrArray *nodes) {
  double bytes = 0;
  for (guint i = 0; i < nodes->len; i++)
    bytes += count_bytes(nodes->pdata[i]);
  return bytes;
}

/* The node to work on first is the lesser. */
static int compare_nodes(gconstpointer left, gconstpointer right, gpointer data) {
  const Node *a = *(Node *const *)left, *b = *(Node *const *)right;
  const EchCoverTree *tree = data;
  if (tree->depth_first && a->depth != b->depth)
    return a->depth > b->depth ? -1 : 1;
  return (a->bound < b->bound) - (a->bound > b->bound);
}

/* A round that is begun is ended first. */
static guint choose_node(EchCoverTree *tree, const GPtrArray *nodes) {
  guint chosen = 0;
  for (guint i = 0; i < nodes->len; i++) {
    if (((const Node *)nodes->pdata[i])->is_relaxed)
      return i;
    if (compare_nodes(&nodes->pdata[i], &nodes->pdata[chosen], tree) < 0)
      chosen = i;
  }
  return chosen;
}

gint64 ech_cover_tree_grow(EchCoverTree *tree, guint lane, gint64 best, guint64 work,
                           EchRandom *random, EchRun *run, guint64 *genome) {
  Lane *its = &tree->lanes[lane];
  Slice self = {tree, its->nodes, best, -1, genome, .random = random, .run = run};
  while (self.nodes->len > 0 && self.work < work && count_all_bytes(self.nodes) <= its->room &&
         !ech_cover_is_interrupted(run)) {
    guint index = choose_node(tree, self.nodes);
    Node *node = self.nodes->pdata[index];
    guint64 before = self.work += 4 * (guint64)self.nodes->len;
    gboolean finished = node->bound < wanted_after(self.best) || take_step(&self, node);
    its->longest_step = MAX(its->longest_step, self.work - before);
    if (!finished)
      continue;
    if (node->depth == 0)
      tree->root = g_steal_pointer(&node->relaxation);
    g_ptr_array_remove_index(self.nodes, index);
  }
  its->work += self.work;
  return self.suggested;
}

static GPtrArray *take_all_nodes(EchCoverTree *tree) {
  GPtrArray *all = g_ptr_array_new();
  for (guint lane = 0; lane < ECH_COVER_LANES; lane++) {
    gsize count;
    g_autofree gpointer *nodes = g_ptr_array_steal(tree->lanes[lane].nodes, &count);
    for (gsize i = 0; i < count; i++)
      g_ptr_array_add(all, nodes[i]);
  }
  return all;
}

gint64 ech_cover_tree_review(EchCoverTree *tree, gint64 best) {
  g_autoptr(GPtrArray) nodes = take_all_nodes(tree);
  gint64 bound = best;
  for (guint i = 0; i < nodes->len; i++) {
    Node *node = nodes->pdata[i];
    if (node->bound >= wanted_after(best)) {
      bound = MAX(bound, (gint64)node->bound);
      g_ptr_array_add(tree->lanes[0].nodes, node);
      continue;
    }
    if (node->depth == 0)
      tree->root = g_steal_pointer(&node->relaxation);
    node_free(node);
  }
  return bound;
}

/* Each lane may branch, so the lanes grow fewer as memory runs out. The root always has one. */
guint ech_cover_tree_deal(EchCoverTree *tree, guint most_lanes) {
  g_autoptr(GPtrArray) nodes = take_all_nodes(tree);
  double bytes = count_all_bytes(nodes), room = tree->root ? 2 * TREE_MEMORY - bytes : INFINITY;
  tree->depth_first = bytes > TREE_MEMORY;
  g_ptr_array_sort_with_data(nodes, compare_nodes, tree);
  guint n_lanes = 0;
  for (double left = room; n_lanes < MIN(MIN(most_lanes, ECH_COVER_LANES), nodes->len) && left > 0;)
    left -= LANE_GROWTH * count_bytes(nodes->pdata[n_lanes++]);
  for (guint i = 0; i < nodes->len; i++)
    g_ptr_array_add(tree->lanes[i % MAX(n_lanes, 1)].nodes, nodes->pdata[i]);
  for (guint lane = 0; lane < n_lanes; lane++)
    tree->lanes[lane].room = count_all_bytes(tree->lanes[lane].nodes) + room / n_lanes;
  return n_lanes;
}

EchCoverTreeWork ech_cover_tree_take_work(EchCoverTree *tree) {
  EchCoverTreeWork work = {0};
  for (Lane *lane = tree->lanes; lane < tree->lanes + ECH_COVER_LANES; lane++) {
    work.total += (double)lane->work;
    work.longest_step = MAX(work.longest_step, (double)lane->longest_step);
    lane->work = lane->longest_step = 0;
  }
  return work;
}

const EchCoverRelaxation *ech_cover_tree_get_root(const EchCoverTree *tree) {
  return tree->root ? tree->root : ((const Node *)tree->lanes[0].nodes->pdata[0])->relaxation;
}

double ech_cover_tree_get_root_bound(const EchCoverTree *tree) { return tree->root_bound; }

gboolean ech_cover_tree_has_branched(const EchCoverTree *tree) { return tree->root != NULL; }
