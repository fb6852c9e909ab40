/* What a plan means for one place, in the words of tooltips and tables. */
#pragma once

#include <echelon/score.h>

/* All borrowed. Without a plan both scores are NULL; with one, the score of its kind is set. */
typedef struct {
  const EchProblem *problem;
  const EchPlan *plan;
  const EchCoverageScore *coverage;
  const EchSupplyScore *supply;
  gboolean miles;
} EchFacts;

typedef struct {
  const char *verdict;  /* such as "Covered" */
  const EchPlace *site; /* that serves the point, or NULL */
  double distance;      /* INFINITY without a site */
} EchDemandFacts;

/* These need a plan. */
EchDemandFacts ech_facts_of_demand(const EchFacts *facts, guint point);
/* The names of the levels that are open at a site; empty when none is. */
char *ech_facts_dup_opened(const EchFacts *facts, guint site);
/* The people that a site serves, or NAN when it is closed. */
double ech_facts_get_served(const EchFacts *facts, guint site);

char *ech_facts_dup_distance(const EchFacts *facts, double distance);
/* A few lines on a demand point, a site or both; an index may be G_MAXUINT for none. */
char *ech_facts_dup_summary(const EchFacts *facts, guint point, guint site);
/* The plan's objective, and how it differs from that of the solver's plan, which may be NULL. */
char *ech_facts_dup_objective(const EchFacts *facts, const EchPlan *solved);
