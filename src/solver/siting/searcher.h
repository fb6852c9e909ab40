/* How the hybrid's children look for plans. Breeding serves any model; the other two are far
 * quicker at the plain forms of one goal each. */
#pragma once

#include "solver/engine/ga.h"
#include "solver/siting/pursuit.h"
#include "solver/siting/search/neighbours.h"

/* With the tree, sixteen tasks. */
#define ECH_MAX_CHILDREN 15

typedef struct EchSearcher EchSearcher;

typedef struct {
  EchHybridTask *task;
  EchNeighbours *neighbours; /* its thread's */
  double work;               /* in about nanoseconds */
} EchChild;

typedef struct {
  /* Before each generation, alone. Returns whether the genomes' costs have changed. */
  gboolean (*prepare)(EchSearcher *searcher);
  /* On any thread. Returns the cost of the task's genome, or INFINITY if it has none. */
  double (*raise)(EchSearcher *searcher, const EchChild *child);
  /* After each generation, alone. */
  void (*gather)(EchSearcher *searcher, const EchHybridState *state);
  void (*free)(EchSearcher *searcher);
  /* These are NULL where there are no genomes. The first goes on from what the tree suggests. */
  double (*follow)(EchSearcher *searcher, const EchChild *child, const EchUnits *suggested);
  double (*rescore)(EchSearcher *searcher, const guint64 *genome);
} EchSearcherOps;

struct EchSearcher {
  const EchSearcherOps *ops;
  EchPursuit *pursuit;
  const EchUnits *best; /* within the counts, once a generation has run */
  double child_work;    /* what a child needs, on a map of this size, to be worth its set-up */
  double tree_share;    /* the tree's work against the children's, while they find better plans */
  double extra_work;    /* beyond what the children were given, or below 0 if they needed less */
};

/* Each returns NULL if it cannot serve the pursuit; breeding only if the model is too large. */
EchSearcher *ech_search_by_swaps(EchPursuit *pursuit);
EchSearcher *ech_search_by_walks(EchPursuit *pursuit);
EchSearcher *ech_search_by_breeding(EchPursuit *pursuit);
