/* Local search by ruin and recreate: a few units close, and the best of a sample of candidates take
 * their place. One kind of move so serves counts, closures and budgets alike. */
#pragma once

#include "solver/siting/model/state.h"
#include "solver/siting/search/neighbours.h"

typedef struct {
  EchSitingState *state;
  EchNeighbours *neighbours;
  EchRandom *random;
  EchRun *run; /* may be NULL */
  EchGroupCounts counts;
  const GArray *favoured;      /* candidates that the relaxation likes; may be NULL */
  GArray *movable;             /* a candidate for each open unit of the region under search */
  GArray *pools[ECH_N_GROUPS]; /* the favoured ones of that region */
  gboolean is_whole;           /* the region is the whole map */
  GArray *dropped, *added;     /* by the move under way */
  guint *last_seen, visit;     /* by candidate, so that none is weighed twice */
} EchSitingSearch;

EchSitingSearch *ech_siting_search_new(const EchSitingModel *model, const EchUnits *units,
                                       EchNeighbours *neighbours, EchRandom *random, EchRun *run);
void ech_siting_search_free(EchSitingSearch *search);

/* regions.c. Makes the `size` units nearest to a point the movable ones. */
void ech_siting_choose_region(EchSitingSearch *search, guint centre, guint size);
guint ech_siting_count_open(const EchSitingSearch *search);
/* An EchCost for each unit that may move, the nearest to a point first. */
GArray *ech_siting_list_around(const EchCandidates *candidates, const EchNeighbours *neighbours,
                               const EchUnits *units, guint centre);

/* crossover.c. The first plan's units around a random place, and the second's elsewhere; the counts
 * may be off.
 */
EchUnits *ech_siting_cross(const EchSitingModel *model, EchNeighbours *neighbours,
                           const EchUnits *inner, const EchUnits *outer, EchRandom *random,
                           guint *seam);

/* Takes over the patches of the map in which the change from `base` to `other` does good. The base
 * may be the search's own plan. */
void ech_siting_absorb(EchSitingSearch *search, const EchUnits *base, const EchUnits *other,
                       guint64 work);

/* moves.c. Brings any plan to the counts and within the budget, greedily. */
void ech_siting_repair(EchSitingSearch *search);
/* Closes the units that the counts can spare and that earn nothing. */
void ech_siting_drop_idle(EchSitingSearch *search);
/* A random move within the region, which must not be empty, and its undoing. */
void ech_siting_move(EchSitingSearch *search);
void ech_siting_undo(EchSitingSearch *search);

/* annealing.c. Leaves the best plan that it meets. `heat` is the share of worsening moves that are
 * accepted at first. */
void ech_siting_anneal(EchSitingSearch *search, guint n_moves, double heat);
/* Anneals region after region, the first around `centre`, until the work is done. */
void ech_siting_improve(EchSitingSearch *search, guint centre, guint64 work, double greatest_heat);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchSitingSearch, ech_siting_search_free)
