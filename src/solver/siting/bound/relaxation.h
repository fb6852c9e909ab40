/* The linear relaxation of a model, with a multiplier for each trip, each need of a service, each
 * floor and each cut. A candidate's price is what it meets of them, and any multipliers prove a
 * bound. docs/development/siting-solver.md has the formulas. */
#pragma once

#include "solver/siting/bound/cuts.h"
#include "solver/siting/bound/trip-lists.h"
#include "solver/siting/model/state.h"

#define ECH_MAX_BRANCH_CUTS 48

/* Views of one vector, so that it can be averaged and saved whole. */
typedef struct {
  double *shares;   /* by candidate: its units */
  double *covered;  /* by point */
  double *trips[2]; /* by point: a distance */
  double *needs[2]; /* by service, then by point */
  double *floors, *cuts;
} EchIterate;

typedef struct {
  EchSitingModel *model;
  EchRun *run;      /* it can cut a round short; may be NULL */
  EchPool *pool;    /* may be NULL */
  gboolean is_lane; /* it borrows the root's lists */
  /* The part of the plans that is being bounded. */
  EchUnits *lower, *upper;
  EchGroupCounts counts;
  GPtrArray *cuts; /* the model's, then the branches' */
  guint n_model_cuts;

  gsize size;
  double *vector;
  EchIterate now;
  double person_scale, facility_scale; /* the usual sizes of multipliers */
  double *stakes[2]; /* by service, then by point: the share of its weight that its need is likely
                        worth */

  /* Only some candidates are in the lists of trips while all would be too many. */
  EchTripLists lists[2];
  guint8 *listed;
  gboolean lists_all, lists_are_stale;

  /* As the last pricing left them. */
  double bound; /* INFINITY when the counts cannot be met; -INFINITY unless all were priced */
  double *prices;
  double last_in[ECH_N_GROUPS],
      first_out[ECH_N_GROUPS]; /* prices at the edge of each group's choice */

  guint n_samples;      /* of the prices, taken in place of all */
  guint64 pricing_work; /* of the last time that all were priced */
  guint64 work;
} EchSitingLp;

/* Starts from a plan, which need not keep the floors. */
EchSitingLp *ech_siting_lp_new(EchSitingState *start, EchRun *run);
/* A copy for one thread's nodes, during which the root must rest. */
EchSitingLp *ech_siting_lp_new_lane(const EchSitingLp *root);
void ech_siting_lp_free(EchSitingLp *lp);
EchIterate ech_siting_lp_view(const EchSitingLp *lp, double *vector);

static inline gboolean ech_siting_lp_is_interrupted(const EchSitingLp *lp) {
  return lp->run && ech_run_is_interrupted(lp->run);
}

/* The first cut, if it is a budget; else NULL. */
const EchCut *ech_siting_lp_get_budget(const EchSitingLp *lp);

/* iteration.c. A round of iterations, then a pricing. */
void ech_siting_lp_improve(EchSitingLp *lp, guint n_iterations);

/* pricing.c. Works out `bound` and the prices afresh. */
void ech_siting_lp_price(EchSitingLp *lp);
/* The same after a round of this much work, or only a sample of the prices if that is due. */
void ech_siting_lp_price_or_sample(EchSitingLp *lp, guint64 round_work);
/* Narrows `lower` and `upper` to the plans that may cost less than the cutoff. */
void ech_siting_lp_narrow(EchSitingLp *lp, double cutoff);
/* The most that a point's cover earns, less its multiplier for each unit in reach; `units` receives
 * the number at which it does. */
double ech_siting_lp_value_point(const EchSitingModel *model, guint point, double multiplier,
                                 double *units);
/* Adds the multipliers of the needs that each of these candidates meets. */
guint64 ech_siting_lp_price_needs(const EchSitingLp *lp, const guint *candidates, guint count,
                                  double *prices, double *scratch, double *const needs[2]);
/* By point: the shares of these candidates that give it the service. `sums` has one entry more. */
void ech_siting_lp_sum_service(const EchSitingModel *model, guint service, const guint *candidates,
                               guint count, const double *shares, double *sums);

/* relaxation.c. Brings the root's lists of trips up to date with its prices and multipliers. */
void ech_siting_lp_renew_lists(EchSitingLp *lp);
/* Whether some trip's multiplier is held back by the end of its list. */
gboolean ech_siting_lp_is_capped(const EchSitingLp *lp);
/* Makes the root's lists long enough for these vectors (double *) of its lanes. */
void ech_siting_lp_lengthen_lists(EchSitingLp *lp, const GPtrArray *vectors);
/* The candidates (guint) that a good plan is likeliest to use. */
GArray *ech_siting_lp_list_favoured(const EchSitingLp *lp);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchSitingLp, ech_siting_lp_free)
