/* Who serves whom under capacities: the best flow for a plan's facilities. */
#pragma once

#include "model/plan-private.h"

#include <echelon/score.h>

typedef struct {
  /* Those to facilities, then point by point: the basic service first, and the largest first. */
  EchLeg *legs;
  guint n_legs;
  guint *first_leg; /* by point, and one past the last */
  /* By point: its people within reach who get no place. Where all must be served, it is the most
   * that either service leaves out. */
  double *turned_away;
  double asked;         /* by those within reach, or by all but the stranded */
  double shortfalls[2]; /* of the basic and the advanced service; 0 within the tolerance */
  double value;         /* the people covered, or the cost of all legs; INFINITY if some lack one */
  gboolean is_plain;    /* neither single sources nor floors have made it worse */
} EchFlows;

/* Whether two flows bring one receiver the same service. */
static inline gboolean ech_flows_feed_alike(const EchFlow *a, const EchFlow *b) {
  return a->role == b->role && a->to == b->to && a->advanced == b->advanced;
}

/* For a problem with capacities. A reference; the last few are kept. Safe on any thread. */
EchFlows *ech_flows_find(const EchProblem *problem, const EchPlan *plan);
EchFlows *ech_flows_ref(EchFlows *flows);
void ech_flows_unref(EchFlows *flows);

double ech_flows_evaluate(const EchProblem *problem, const EchPlan *plan);

/* Each turns the score that a plan has without capacities into that of its flows. */
void ech_flows_revise_coverage(const EchProblem *problem, const EchPlan *plan,
                               EchCoverageScore *score);
void ech_flows_revise_supply(const EchProblem *problem, const EchPlan *plan, EchSupplyScore *score);

/* Whether everybody who must be served is. */
gboolean ech_flows_check(const EchPlan *plan, const EchProblem *problem, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchFlows, ech_flows_unref)
