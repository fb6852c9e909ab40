#include "solver/shifts/tree.h"

#include <math.h>

#define WHOLE_TOLERANCE 1e-6
/* The open nodes may hold this many numbers; further ones are left unexplored. */
#define MAX_NUMBERS (8 << 20)
/* A dive weighs as much as this many nodes in a slice. */
#define DIVE_NODES 20

typedef struct {
  double bound;
  double limits[]; /* by offer: the least heads, then the most */
} Node;

struct EchShiftTree {
  const EchRostering *rostering;
  const EchRun *run;
  GSequence *open;   /* Node, the least bound first */
  Node *next;        /* a child of the last node: the search plunges until it is turned back */
  double unexplored; /* the least bound of the nodes given up on */
  double cutoff;
};

static gsize size_of_node(const EchShiftTree *tree) {
  return sizeof(Node) + 2 * sizeof(double) * tree->rostering->n_offers;
}

static double *least_of(Node *node, guint offer) { return &node->limits[(gsize)2 * offer]; }
static double *most_of(Node *node, guint offer) { return least_of(node, offer) + 1; }

EchShiftTree *ech_shift_tree_new(const EchRostering *rostering, const EchRun *run,
                                 const double *least, const double *most, double bound) {
  EchShiftTree *tree = g_new(EchShiftTree, 1);
  *tree = (EchShiftTree){rostering, run, g_sequence_new(g_free), NULL, INFINITY, INFINITY};
  tree->next = g_malloc(size_of_node(tree));
  tree->next->bound = bound;
  for (guint i = 0; i < rostering->n_offers; i++) {
    *least_of(tree->next, i) = least[i];
    *most_of(tree->next, i) = most[i];
  }
  return tree;
}

void ech_shift_tree_free(EchShiftTree *tree) {
  g_sequence_free(tree->open);
  g_free(tree->next);
  g_free(tree);
}

gboolean ech_shift_tree_is_spent(const EchShiftTree *tree) {
  return tree->next == NULL && g_sequence_is_empty(tree->open);
}

double ech_shift_tree_get_bound(const EchShiftTree *tree) {
  double bound = fmin(tree->unexplored, tree->next != NULL ? tree->next->bound : INFINITY);
  if (!g_sequence_is_empty(tree->open))
    bound = fmin(bound, ((Node *)g_sequence_get(g_sequence_get_begin_iter(tree->open)))->bound);
  return ech_rostering_round_bound(tree->rostering, bound);
}

static gboolean is_hopeless(const EchShiftTree *tree, const Node *node) {
  return ech_rostering_rules_out(tree->rostering, node->bound, tree->cutoff);
}

static void give_up(EchShiftTree *tree, const Node *node) {
  tree->unexplored = fmin(tree->unexplored, node->bound);
}

/* Never equal, so that the place of a node does not depend on the sequence's inner shape. */
static int compare_nodes(gconstpointer a, gconstpointer b, gpointer added) {
  double first = ((const Node *)a)->bound, second = ((const Node *)b)->bound;
  return first < second || (first == second && a == added) ? -1 : 1;
}

static Node *new_child(const EchShiftTree *tree, const Node *parent, guint offer, double least,
                       double most) {
  Node *child = g_memdup2(parent, size_of_node(tree));
  *least_of(child, offer) = fmax(*least_of(child, offer), least);
  *most_of(child, offer) = fmin(*most_of(child, offer), most);
  return child;
}

/* Takes the node. */
static void keep_for_later(EchShiftTree *tree, Node *node) {
  if ((gsize)g_sequence_get_length(tree->open) * size_of_node(tree) <
      MAX_NUMBERS * sizeof(double)) {
    g_sequence_insert_sorted(tree->open, node, compare_nodes, node);
    return;
  }
  give_up(tree, node);
  g_free(node);
}

static Node *take_node(EchShiftTree *tree) {
  if (tree->next != NULL)
    return g_steal_pointer(&tree->next);
  GSequenceIter *first = g_sequence_get_begin_iter(tree->open);
  Node *node = g_memdup2(g_sequence_get(first), size_of_node(tree));
  g_sequence_remove(first);
  if (is_hopeless(tree, node))
    g_sequence_remove_range(g_sequence_get_begin_iter(tree->open),
                            g_sequence_get_end_iter(tree->open));
  return node;
}

/* In the best grade that has one, the count that is furthest from whole; or -1. */
static int choose_offer(const EchShiftTree *tree, const EchMaster *master) {
  const EchOffer *offers = tree->rostering->offers;
  int chosen = -1;
  double furthest = WHOLE_TOLERANCE;
  for (guint i = 0;
       i < tree->rostering->n_offers && (chosen < 0 || offers[i].grade == offers[chosen].grade);
       i++) {
    double heads = ech_master_get_heads(master, i), distance = fabs(heads - round(heads));
    if (distance > furthest) {
      chosen = (int)i;
      furthest = distance;
    }
  }
  return chosen;
}

static void branch(EchShiftTree *tree, const Node *node, guint offer, double heads) {
  Node *down = new_child(tree, node, offer, 0, floor(heads));
  Node *up = new_child(tree, node, offer, ceil(heads), INFINITY);
  gboolean up_first = heads - floor(heads) > 0.5;
  tree->next = up_first ? up : down;
  keep_for_later(tree, up_first ? down : up);
}

/* No rota was found that these whole head counts promise. Their bound stands, and the search goes
 * on among all the others. */
static void branch_around(EchShiftTree *tree, Node *node, const double *heads) {
  give_up(tree, node);
  for (guint i = 0; i < tree->rostering->n_offers; i++) {
    if (heads[i] > *least_of(node, i))
      keep_for_later(tree, new_child(tree, node, i, 0, heads[i] - 1));
    if (heads[i] < *most_of(node, i))
      keep_for_later(tree, new_child(tree, node, i, heads[i] + 1, INFINITY));
    *least_of(node, i) = *most_of(node, i) = heads[i];
  }
}

static void dive(EchShiftTree *tree, EchMaster *master, Node *node, EchRandom *random,
                 EchRota **best) {
  g_autofree double *heads = g_new(double, tree->rostering->n_offers + 1);
  for (guint i = 0; i < tree->rostering->n_offers; i++)
    heads[i] = round(ech_master_get_heads(master, i));
  g_autoptr(EchRota) rota = ech_master_dive(master, random);
  if (rota != NULL && ech_rota_get_cost(tree->rostering, rota) < tree->cutoff) {
    tree->cutoff = ech_rota_get_cost(tree->rostering, rota);
    g_clear_pointer(best, g_array_unref);
    *best = g_steal_pointer(&rota);
  }
  if (!is_hopeless(tree, node))
    branch_around(tree, node, heads);
}

/* Returns the work done, in nodes. */
static guint explore(EchShiftTree *tree, EchMaster *master, Node *node, EchRandom *random,
                     EchRota **best) {
  if (is_hopeless(tree, node))
    return 0;
  for (guint i = 0; i < tree->rostering->n_offers; i++)
    ech_master_limit_heads(master, i, *least_of(node, i), *most_of(node, i));
  node->bound = fmax(node->bound, ech_master_solve(master, tree->cutoff));
  if (is_hopeless(tree, node))
    return 1;
  if (!ech_master_is_solved(master)) {
    give_up(tree, node);
    return 1;
  }
  int offer = choose_offer(tree, master);
  if (offer >= 0)
    branch(tree, node, offer, ech_master_get_heads(master, offer));
  else
    dive(tree, master, node, random, best);
  return offer >= 0 ? 1 : DIVE_NODES;
}

EchRota *ech_shift_tree_search(EchShiftTree *tree, EchMaster *master, guint n_nodes, double cutoff,
                               EchRandom *random) {
  EchRota *best = NULL;
  tree->cutoff = fmin(tree->cutoff, cutoff);
  for (guint work = 0;
       work < n_nodes && !ech_shift_tree_is_spent(tree) && !ech_run_is_interrupted(tree->run);) {
    g_autofree Node *node = take_node(tree);
    work += explore(tree, master, node, random, &best);
  }
  return best;
}
