/* Branch and bound on the relaxation, done a slice at a time beside the search. */
#pragma once

#include "solver/siting/bound/nodes.h"

typedef struct EchSitingTree EchSitingTree;

/* Starts from a plan, which need not keep the floors. The run lends its threads and can
 * interrupt; it may be NULL. */
EchSitingTree *ech_siting_tree_new(const EchSitingModel *model, const EchUnits *start, EchRun *run);
/* Starts the relaxation where another tree's stands. Their models differ only in the radii. */
void ech_siting_tree_follow(EchSitingTree *tree, const EchSitingTree *earlier);
void ech_siting_tree_free(EchSitingTree *tree);

/* Looks for plans that cost less than `cutoff`, which may only fall from call to call; any that it
 * finds lowers the cutoff further. Returns the best plan that a relaxation suggested, or NULL. That
 * may fall short of the counts, unless `*beats_cutoff`. */
EchUnits *ech_siting_tree_grow(EchSitingTree *tree, double cutoff, guint64 work,
                               gboolean *beats_cutoff);

/* No plan costs less than both this and the cutoff; INFINITY once the tree has closed. */
double ech_siting_tree_get_bound(const EchSitingTree *tree);

guint64 ech_siting_tree_get_work(const EchSitingTree *tree);
/* The candidates (guint) that the root favours, or NULL before there is any. */
GArray *ech_siting_tree_ref_favoured(const EchSitingTree *tree);
/* The plans (EchUnits *) that probes and other mixes of levels have suggested since the last call.
 * They may be poor, but they lie where the search does not go by itself. */
GPtrArray *ech_siting_tree_take_leads(EchSitingTree *tree);
/* By candidate: its units in the root's relaxation. */
const double *ech_siting_tree_get_shares(const EchSitingTree *tree);
/* By candidate: the most units that a plan below the cutoff can have. */
const EchUnits *ech_siting_tree_get_room(const EchSitingTree *tree);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchSitingTree, ech_siting_tree_free)
