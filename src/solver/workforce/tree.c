#include "solver/workforce/tree.h"

#include <math.h>
#include <string.h>

#define ROOT_CUT_ROUNDS 20
#define NODE_CUT_ROUNDS 1
#define WHOLE_TOLERANCE 1e-5
/* The open nodes may hold this many numbers; deeper ones are left unexplored. */
#define MAX_NUMBERS (8 << 20)
/* The relaxation is dense. Past this size, any bound is Cbc's. */
#define MAX_POSTS 1000

/* A subproblem that waits: its parent's solution and rows, and one more limit on a post. */
typedef struct {
  EchRelaxation *relaxation;
  guint rows_length;
  int post;          /* -1 at the root */
  double sign, side; /* sign × heads[post] ≥ side */
  double bound;
} Node;

struct EchHiringTree {
  const EchHiring *hiring;
  const EchRun *run;
  EchBottleneck *bottleneck;
  GArray *rows;
  GArray *open; /* Node, a stack */
  double *guide;
  double unexplored; /* the least bound of the nodes given up on */
  double best_cost;
};

static void node_clear(gpointer node) { ech_relaxation_free(((Node *)node)->relaxation); }

EchHiringTree *ech_hiring_tree_new(const EchHiring *hiring, const EchRun *run) {
  EchHiringTree *tree = g_new(EchHiringTree, 1);
  *tree = (EchHiringTree){
      .hiring = hiring,
      .run = run,
      .bottleneck = ech_bottleneck_new(hiring),
      .rows = g_array_new(FALSE, FALSE, sizeof(double)),
      .open = g_array_new(FALSE, FALSE, sizeof(Node)),
      .guide = g_new0(double, hiring->n_posts + 1),
      .unexplored = INFINITY,
      .best_cost = INFINITY,
  };
  g_array_set_clear_func(tree->open, node_clear);
  if (hiring->n_posts > MAX_POSTS) {
    tree->unexplored = 0;
    return tree;
  }
  Node root = {ech_relaxation_new(hiring), .post = -1};
  root.bound = ech_hiring_round_bound(
      hiring, ech_relaxation_solve(root.relaxation, tree->rows, INFINITY, tree->bottleneck, run));
  memcpy(tree->guide, ech_relaxation_get_heads(root.relaxation), hiring->n_posts * sizeof(double));
  g_array_append_val(tree->open, root);
  return tree;
}

void ech_hiring_tree_free(EchHiringTree *tree) {
  ech_bottleneck_free(tree->bottleneck);
  g_array_unref(tree->rows);
  g_array_unref(tree->open);
  g_free(tree->guide);
  g_free(tree);
}

const double *ech_hiring_tree_get_guide(const EchHiringTree *tree) { return tree->guide; }
gboolean ech_hiring_tree_is_spent(const EchHiringTree *tree) { return tree->open->len == 0; }

double ech_hiring_tree_get_bound(const EchHiringTree *tree) {
  double bound = tree->unexplored;
  for (guint i = 0; i < tree->open->len; i++)
    bound = fmin(bound, g_array_index(tree->open, Node, i).bound);
  return bound;
}

static gboolean is_hopeless(const EchHiringTree *tree, const Node *node) {
  return node->bound >= tree->best_cost * (1 - 1e-10);
}

static void solve(EchHiringTree *tree, Node *node) {
  double cutoff = tree->best_cost - 0.99 * tree->hiring->cost_step;
  double bound =
      ech_relaxation_solve(node->relaxation, tree->rows, cutoff, tree->bottleneck, tree->run);
  node->bound = fmax(node->bound, ech_hiring_round_bound(tree->hiring, bound));
}

static void solve_with_cuts(EchHiringTree *tree, Node *node) {
  guint n = tree->hiring->n_posts;
  g_array_set_size(tree->rows, node->rows_length);
  if (node->post >= 0) {
    g_array_set_size(tree->rows, node->rows_length + n + 1);
    double *row = memset(&g_array_index(tree->rows, double, node->rows_length), 0, n * sizeof *row);
    row[node->post] = node->sign;
    row[n] = node->side;
  }
  solve(tree, node);

  guint inherited = tree->rows->len;
  for (guint rounds = node->post < 0 ? ROOT_CUT_ROUNDS : NODE_CUT_ROUNDS; rounds > 0; rounds--) {
    if (is_hopeless(tree, node) || ech_run_is_interrupted(tree->run) ||
        !ech_relaxation_cut(node->relaxation, tree->rows))
      break;
    solve(tree, node);
    ech_relaxation_drop_slack(node->relaxation, tree->rows, inherited);
  }
}

/* The fractional post whose rounding costs most both ways, or -1. */
static int choose_post(const EchHiringTree *tree, const Node *node, gboolean *up_first) {
  const double *heads = ech_relaxation_get_heads(node->relaxation);
  double floor_penalty = 1e-9 * node->bound + 1e-30, best_score = -1;
  int chosen = -1;
  for (guint post = 0; post < tree->hiring->n_posts; post++) {
    if (fabs(heads[post] - round(heads[post])) < WHOLE_TOLERANCE)
      continue;
    double down = ech_relaxation_penalty(node->relaxation, post, floor(heads[post]) - heads[post]);
    double up = ech_relaxation_penalty(node->relaxation, post, ceil(heads[post]) - heads[post]);
    double score = (down + floor_penalty) * (up + floor_penalty);
    if (score > best_score) {
      best_score = score;
      chosen = (int)post;
      *up_first = up <= down;
    }
  }
  return chosen;
}

static void branch(EchHiringTree *tree, const Node *parent, int post, gboolean up) {
  double heads = ech_relaxation_get_heads(parent->relaxation)[post];
  Node child = {
      .relaxation = ech_relaxation_copy(parent->relaxation),
      .rows_length = tree->rows->len,
      .post = post,
      .sign = up ? 1 : -1,
      .side = up ? ceil(heads) : -floor(heads),
      .bound = parent->bound,
  };
  g_array_append_val(tree->open, child);
}

static gboolean keep_if_better(EchHiringTree *tree, const Node *node, double *best) {
  guint n = tree->hiring->n_posts;
  g_autofree double *heads = g_new(double, n + 1);
  for (guint post = 0; post < n; post++)
    heads[post] = fmax(0, round(ech_relaxation_get_heads(node->relaxation)[post]));
  double cost = ech_hiring_cost(tree->hiring, heads);
  if (cost >= tree->best_cost || ech_bottleneck_find(tree->bottleneck, heads) > 0)
    return FALSE;
  tree->best_cost = cost;
  memcpy(best, heads, n * sizeof *best);
  return TRUE;
}

static gboolean explore(EchHiringTree *tree, Node *node, double *best) {
  if (!is_hopeless(tree, node))
    solve_with_cuts(tree, node);
  if (is_hopeless(tree, node))
    return FALSE;

  gsize n = tree->hiring->n_posts;
  gboolean up_first = FALSE;
  int post = choose_post(tree, node, &up_first);
  if (post >= 0 && 2 * n * n * tree->open->len + tree->rows->len < MAX_NUMBERS) {
    branch(tree, node, post, !up_first);
    branch(tree, node, post, up_first);
    return FALSE;
  }
  gboolean found = keep_if_better(tree, node, best);
  if (!is_hopeless(tree, node))
    tree->unexplored = fmin(tree->unexplored, node->bound);
  return found;
}

gboolean ech_hiring_tree_search(EchHiringTree *tree, guint n_nodes, double best_cost,
                                double *heads) {
  gboolean found = FALSE;
  tree->best_cost = fmin(tree->best_cost, best_cost);
  for (; n_nodes > 0 && tree->open->len > 0 && !ech_run_is_interrupted(tree->run); n_nodes--) {
    Node *top = &g_array_index(tree->open, Node, tree->open->len - 1);
    Node node = *top;
    top->relaxation = NULL;
    g_array_set_size(tree->open, tree->open->len - 1);
    found |= explore(tree, &node, heads);
    node_clear(&node);
  }
  return found;
}
