/* The local search of one task: annealing over moves that close a few candidates and open others.
 */
#pragma once

#include "solver/capacity/search/judge.h"

/* What the bound has learnt. Either may be NULL. */
typedef struct {
  EchUnits *least, *most; /* by candidate: the units that a better plan may have */
  GArray *favoured;       /* candidates */
} EchAdvice;

typedef struct {
  const EchCapacityModel *model;
  EchCapacityState *state;
  EchRandom *random;
  const EchAdvice *advice;
  EchJudge *judge; /* NULL to offer nothing */

  EchUnits *best;
  double best_rank;
  guint64 first_work;    /* that of making the first plan's flows */
  guint64 sourcing_work; /* that of giving clients single depots */
  struct EchVisit *visits;
} EchCapacitySearch;

/* Starts from any plan, made to keep the counts. NULL if interrupted before its flows are found. */
EchCapacitySearch *ech_capacity_search_new(const EchCapacityModel *model, const EchUnits *units,
                                           const EchCoverFloors *floors, EchRandom *random,
                                           const EchRun *run);
void ech_capacity_search_free(EchCapacitySearch *search);

/* Each leaves a change to be settled, and says whether it is worth that. */
gboolean ech_capacity_propose(EchCapacitySearch *search);
/* Opens this candidate, in place of the nearest one that the donor lacks. */
gboolean ech_capacity_propose_from(EchCapacitySearch *search, const EchUnits *donor,
                                   guint candidate);
/* Opens as many as the counts, the needs and the budget call for. */
void ech_capacity_complete(EchCapacitySearch *search);

/* The plan with each depot at the best site for those whom it serves; NULL if none would move. */
EchUnits *ech_capacity_centre(EchCapacityState *state);

/* Centres the plan, again and again while that gains much. */
void ech_capacity_alternate(EchCapacitySearch *search, guint64 work);
/* Takes over those of a donor's sites that improve the plan. */
void ech_capacity_absorb(EchCapacitySearch *search, const EchUnits *donor, guint64 work);
/* The heat is the first temperature, as a share of the cost for each facility. */
void ech_capacity_anneal(EchCapacitySearch *search, guint64 work, double heat);
/* Goes back to the best plan met, has it judged, and returns its rank. */
double ech_capacity_conclude(EchCapacitySearch *search);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchCapacitySearch, ech_capacity_search_free)
