/* The nodes of a tree, and the work on them that one thread can do by itself. */
#pragma once

#include "solver/siting/bound/branching.h"

typedef struct EchSitingFork EchSitingFork;

typedef struct {
  double bound;
  EchSitingFork *fork; /* the relaxation as it stood when it branched */
  gboolean more;
  guint depth;
} EchSitingNode;

void ech_siting_node_free(EchSitingNode *node);
/* About what a node takes in memory. */
gsize ech_siting_node_size(const EchSitingLp *lp);
/* Adds two nodes to the list, or none if the relaxation has no choice left. */
void ech_siting_branch(EchSitingLp *lp, double bound, guint depth, GPtrArray *nodes);

/* The best plan that relaxations have suggested. */
typedef struct {
  double cutoff;
  EchUnits *units; /* NULL until there is one */
  double rank;
  gboolean beats_cutoff; /* as it stood before; it has been lowered since */
} EchSuggestion;

/* Rounds the relaxation's shares to a plan, and keeps it if it is better. */
void ech_suggestion_round(EchSuggestion *suggestion, EchSitingLp *lp);
/* Keeps the better of the two in the first, and clears the other. */
void ech_suggestion_join(EchSuggestion *suggestion, EchSuggestion *other);
/* What another plan must cost less than, to be better than one of this cost. */
double ech_siting_cutoff_below(const EchSitingModel *model, double cost);

/* Some nodes, and what came of them. */
typedef struct {
  GPtrArray *nodes; /* those that are open; the newest is last */
  GPtrArray *done;  /* to be freed once all lanes rest, as siblings share their fork */
  gboolean dives;   /* it takes the newest node, not that of the least bound */
  EchSuggestion suggestion;
  GArray *favoured; /* candidates that other mixes of levels would use */
  double *capped;   /* a vector for which the lists of trips were too short, or NULL */
  guint64 work;
} EchSitingLane;

/* Works on at least one node, and on until the work is done or none is left. */
void ech_siting_lane_run(EchSitingLane *lane, const EchSitingLp *root, guint64 work);
