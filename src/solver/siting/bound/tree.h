/* Branch and bound on the relaxation, done a slice at a time beside the search. */
#pragma once

#include "solver/siting/bound/relaxation.h"

typedef struct EchSitingTree EchSitingTree;

/* Starts from a plan, which need not keep the floors. */
EchSitingTree *ech_siting_tree_new(const EchSitingModel *model, const EchUnits *start);
/* Starts the relaxation where another tree's stands. Their models differ only in the radii. */
void ech_siting_tree_follow(EchSitingTree *tree, const EchSitingTree *earlier);
void ech_siting_tree_free(EchSitingTree *tree);

/* Looks for plans that cost less than `cutoff`, which may only fall from call to call; any that it
 * finds lowers the cutoff further. Returns the best plan that a relaxation suggested, or NULL. That
 * may fall short of the counts, unless `*beats_cutoff`. The run may be NULL. */
EchUnits *ech_siting_tree_grow(EchSitingTree *tree, double cutoff, guint64 work, EchRun *run,
                               gboolean *beats_cutoff);

/* No plan costs less than both this and the cutoff; INFINITY once the tree has closed. */
double ech_siting_tree_get_bound(const EchSitingTree *tree);

guint64 ech_siting_tree_get_work(const EchSitingTree *tree);
/* The candidates (guint) that the root favours, or NULL before there is any. */
GArray *ech_siting_tree_ref_favoured(const EchSitingTree *tree);
/* By candidate: the most units that a plan below the cutoff can have. */
const EchUnits *ech_siting_tree_get_room(const EchSitingTree *tree);

/* What another plan must cost less than, to be better than one of this cost. */
double ech_siting_cutoff_below(const EchSitingModel *model, double cost);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchSitingTree, ech_siting_tree_free)
