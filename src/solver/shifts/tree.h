/* Branch and price on head counts, a slice at a time. */
#pragma once

#include "solver/shifts/master.h"

typedef struct EchShiftTree EchShiftTree;

/* Both limits are by offer. `bound` is one that is known to hold within them. */
EchShiftTree *ech_shift_tree_new(const EchRostering *rostering, const EchRun *run,
                                 const double *least, const double *most, double bound);
void ech_shift_tree_free(EchShiftTree *tree);

/* Looks through some nodes, and returns the best rota that costs less than `cutoff`, or NULL. */
EchRota *ech_shift_tree_search(EchShiftTree *tree, EchMaster *master, guint n_nodes, double cutoff,
                               EchRandom *random);
/* No roster within the limits costs less than both this and the least cutoff or rota so far. */
double ech_shift_tree_get_bound(const EchShiftTree *tree);
gboolean ech_shift_tree_is_spent(const EchShiftTree *tree);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchShiftTree, ech_shift_tree_free)
