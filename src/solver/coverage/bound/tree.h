/* Branch and bound on the linear relaxation, done a slice at a time beside the search. */
#pragma once

#include "solver/coverage/bound/relaxation.h"
#include "solver/engine/random.h"
#include "solver/engine/run.h"

/* The most parts of the tree that are worked on at once. */
#define ECH_COVER_LANES 40

typedef struct EchCoverTree EchCoverTree;

EchCoverTree *ech_cover_tree_new(EchCoverModel *root);
void ech_cover_tree_free(EchCoverTree *tree);

/* Works on one lane, looking for plans worth more than `best`. Returns the value of the best plan
 * that a relaxation suggested, which is then in `genome`, or -1. The run may be NULL. */
gint64 ech_cover_tree_grow(EchCoverTree *tree, guint lane, gint64 best, guint64 work,
                           EchRandom *random, EchRun *run, guint64 *genome);

/* While no lane is at work: drops what cannot beat `best`, which counts the suggested plans.
 * Returns a value that no plan exceeds. */
gint64 ech_cover_tree_review(EchCoverTree *tree, gint64 best);
/* After a review: shares the nodes out among at most so many lanes, and returns those with work. */
guint ech_cover_tree_deal(EchCoverTree *tree, guint most_lanes);

typedef struct {
  double total;
  double longest_step; /* a slice cannot be shorter */
} EchCoverTreeWork;

/* The work of all lanes since the last call. */
EchCoverTreeWork ech_cover_tree_take_work(EchCoverTree *tree);

/* The relaxation before any branching. Its model holds a best plan, unless none beats `best`. */
const EchCoverRelaxation *ech_cover_tree_get_root(const EchCoverTree *tree);
double ech_cover_tree_get_root_bound(const EchCoverTree *tree);
gboolean ech_cover_tree_has_branched(const EchCoverTree *tree);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchCoverTree, ech_cover_tree_free)
