/* What a plan means for one place, in the words of tooltips and tables. */
#pragma once

#include "model/result.h"

/* A problem as it is on show. All is borrowed. */
typedef struct {
  const EchProblem *problem;
  const EchResult *result; /* NULL without a plan */
  gboolean miles;
} EchPlanView;

typedef struct {
  const char *verdict; /* such as "Covered" */
  const char *site;    /* the label of the one that serves the point, or NULL */
  double distance;     /* INFINITY without a site */
} EchPointText;

/* These need a result. */
EchPointText ech_describe_point(const EchPlanView *shown, guint point);
/* The names of the levels that are open at a site, or that close there; may be empty. */
char *ech_describe_opened(const EchPlanView *shown, guint site);
/* The people that a site serves, or NAN when it is closed. */
double ech_count_served_at(const EchPlanView *shown, guint site);

char *ech_describe_distance(const EchPlanView *shown, double distance);
/* A few lines on a demand point, a site or both; an index may be G_MAXUINT for none. */
char *ech_describe_places(const EchPlanView *shown, guint point, guint site);
/* The plan's objective, and how it differs from that of the solver's plan, which may be NULL.
 * Returns NULL while the plan is still being scored. */
char *ech_describe_plan(const EchProblem *problem, const EchPlan *plan, const EchPlan *solved);
