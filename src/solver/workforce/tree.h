/* Branch and cut on head counts, a slice at a time. */
#pragma once

#include "solver/workforce/relaxation.h"

typedef struct EchHiringTree EchHiringTree;

/* Solves the relaxation at the root. */
EchHiringTree *ech_hiring_tree_new(const EchHiring *hiring, const EchRun *run);
void ech_hiring_tree_free(EchHiringTree *tree);

/* The root's fractional head counts. They stay as they are while the tree is searched. */
const double *ech_hiring_tree_get_guide(const EchHiringTree *tree);
/* Looks through some nodes for sufficient head counts that cost less than `best_cost`, and returns
 * whether it has filled in any. */
gboolean ech_hiring_tree_search(EchHiringTree *tree, guint n_nodes, double best_cost,
                                double *heads);
/* No plan costs less than both this and the best that the search has been told of or has found. */
double ech_hiring_tree_get_bound(const EchHiringTree *tree);
gboolean ech_hiring_tree_is_spent(const EchHiringTree *tree);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchHiringTree, ech_hiring_tree_free)
