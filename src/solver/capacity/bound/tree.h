/* Branch and bound, in lanes that work beside each other and meet between generations. */
#pragma once

#include "solver/capacity/search/search.h"

typedef struct EchCapacityTree EchCapacityTree;

EchCapacityTree *ech_capacity_tree_new(const EchCapacityModel *model, EchPool *pool);
void ech_capacity_tree_free(EchCapacityTree *tree);

/* Between generations: takes in what the lanes have left, and deals out the best nodes again.
 * Returns how many lanes have work. */
guint ech_capacity_tree_deal(EchCapacityTree *tree, double best, guint most_lanes);
/* A slice of one lane's work. The root takes its first multipliers from `guide`. Returns a plan to
 * go on from, or NULL. */
EchUnits *ech_capacity_tree_grow(EchCapacityTree *tree, guint lane, const EchUnits *guide,
                                 EchJudge *judge, EchRandom *random, guint64 work);

/* These are as of the last deal. No plan below the best costs less than the bound. */
double ech_capacity_tree_get_bound(const EchCapacityTree *tree);
const EchAdvice *ech_capacity_tree_get_advice(const EchCapacityTree *tree);
guint64 ech_capacity_tree_get_work(const EchCapacityTree *tree);
gboolean ech_capacity_tree_has_branched(const EchCapacityTree *tree);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchCapacityTree, ech_capacity_tree_free)
