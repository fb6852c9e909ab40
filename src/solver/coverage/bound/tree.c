/* Neighbouring sites stand in for each other, so branching on one site hardly moves the bound. The
 * tree branches on a need instead: either it is met, or every site that would meet it is closed. */
#include "solver/coverage/bound/tree.h"

#include "solver/coverage/search/annealing.h"

#include <math.h>
#include <string.h>

/* Fractional weights have no smallest step: plans this close count as equal. */
#define TIE 2e-10
/* Past this many bytes of nodes a lane goes depth first, and past twice as many it rests. */
#define LANE_MEMORY 64e6
#define BYTES_PER_SIZE 20
/* A node's model is rebuilt once this share of its sites is decided. */
#define SHRINK_SHARE 0.3
/* A suggested plan starts from the sites with more than this share. */
#define ROUNDING_SHARE 0.3

enum { FIRST_ITERATIONS = 15, MAX_ITERATIONS = 150, MAX_ROOT_ROUNDS = 30, MAX_NODE_ROUNDS = 10 };

typedef struct {
  EchCoverRelaxation *relaxation;
  double bound;
  guint depth, n_rounds;
} Node;

struct EchCoverTree {
  GPtrArray *lanes[ECH_COVER_LANES]; /* of Node */
  EchCoverRelaxation *root;          /* once it has branched or closed */
  double root_bound;
  guint64 work[ECH_COVER_LANES];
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
    tree->lanes[lane] = g_ptr_array_new_with_free_func(node_free);
  gint64 total = root->secured;
  for (guint point = 0; point < root->n_points; point++)
    total += root->weights[point];
  add_node(tree->lanes[0], ech_cover_relaxation_new(root), (double)total, 0);
  return tree;
}

void ech_cover_tree_free(EchCoverTree *tree) {
  for (guint lane = 0; lane < ECH_COVER_LANES; lane++)
    g_ptr_array_unref(tree->lanes[lane]);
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
  for (guint site = 0; site < model->n_sites; site++)
    if (relaxation->shares[site] > ROUNDING_SHARE)
      ech_genome_flip(rounded, model->genes[site]);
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

/* One round on a node. Returns whether the node is finished with. */
static gboolean work_on(Slice *self, Node *node) {
  EchCoverRelaxation *relaxation = node->relaxation;
  const EchCoverModel *model = relaxation->model;
  self->work += ech_cover_relaxation_improve(relaxation, count_iterations(node), self->run);
  node->bound = MIN(node->bound, relaxation->bound);
  node->n_rounds++;
  if (node->depth == 0)
    self->tree->root_bound = node->bound;
  if (node->bound < wanted_after(self->best))
    return TRUE;
  if (ech_cover_is_interrupted(self->run))
    return FALSE;
  if (node->depth == 0 || model->n_sites == 0 || is_ripe(self, node))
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

static guint choose_node(const GPtrArray *nodes) {
  guint highest = 0, deepest = 0;
  double bytes = 0;
  Node *const *list = (Node *const *)nodes->pdata;
  for (guint i = 0; i < nodes->len; i++) {
    highest = list[i]->bound > list[highest]->bound ? i : highest;
    deepest = list[i]->depth > list[deepest]->depth ? i : deepest;
    bytes += BYTES_PER_SIZE * (double)ech_cover_model_size(list[i]->relaxation->model);
  }
  if (bytes > 2 * LANE_MEMORY && list[deepest]->depth > 0)
    return ECH_COVER_NONE;
  return bytes > LANE_MEMORY ? deepest : highest;
}

gint64 ech_cover_tree_grow(EchCoverTree *tree, guint lane, gint64 best, guint64 work,
                           EchRandom *random, EchRun *run, guint64 *genome) {
  Slice self = {tree, tree->lanes[lane], best, -1, genome, .random = random, .run = run};
  while (self.nodes->len > 0 && self.work < work && !ech_cover_is_interrupted(run)) {
    guint index = choose_node(self.nodes);
    if (index == ECH_COVER_NONE)
      break;
    Node *node = self.nodes->pdata[index];
    self.work += 4 * self.nodes->len;
    if (node->bound >= wanted_after(self.best) && !work_on(&self, node))
      continue;
    if (node->depth == 0)
      tree->root = g_steal_pointer(&node->relaxation);
    g_ptr_array_remove_index(self.nodes, index);
  }
  tree->work[lane] += self.work;
  return self.suggested;
}

static int compare_nodes(gconstpointer left, gconstpointer right) {
  const Node *a = *(Node *const *)left, *b = *(Node *const *)right;
  return (a->bound < b->bound) - (a->bound > b->bound);
}

gint64 ech_cover_tree_review(EchCoverTree *tree, gint64 best) {
  g_autoptr(GPtrArray) nodes = g_ptr_array_new();
  for (guint lane = 0; lane < ECH_COVER_LANES; lane++)
    while (tree->lanes[lane]->len > 0)
      g_ptr_array_add(nodes,
                      g_ptr_array_steal_index(tree->lanes[lane], tree->lanes[lane]->len - 1));
  g_ptr_array_sort(nodes, compare_nodes);
  gint64 bound = best;
  for (guint i = 0; i < nodes->len; i++) {
    Node *node = nodes->pdata[i];
    if (node->bound >= wanted_after(best)) {
      bound = MAX(bound, (gint64)node->bound);
      g_ptr_array_add(tree->lanes[i % ECH_COVER_LANES], node);
      continue;
    }
    if (node->depth == 0)
      tree->root = g_steal_pointer(&node->relaxation);
    node_free(node);
  }
  return bound;
}

guint64 ech_cover_tree_take_work(EchCoverTree *tree) {
  guint64 work = 0;
  for (guint lane = 0; lane < ECH_COVER_LANES; lane++) {
    work += tree->work[lane];
    tree->work[lane] = 0;
  }
  return work;
}

guint ech_cover_tree_count_lanes(const EchCoverTree *tree) {
  guint count = 0;
  while (count < ECH_COVER_LANES && tree->lanes[count]->len > 0)
    count++;
  return count;
}

const EchCoverRelaxation *ech_cover_tree_get_root(const EchCoverTree *tree) {
  return tree->root ? tree->root : ((const Node *)tree->lanes[0]->pdata[0])->relaxation;
}

double ech_cover_tree_get_root_bound(const EchCoverTree *tree) { return tree->root_bound; }

gboolean ech_cover_tree_has_branched(const EchCoverTree *tree) { return tree->root != NULL; }
