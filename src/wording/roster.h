/* A roster in words, for the window, the command line and the reports alike. */
#pragma once

#include <echelon/plan.h>

/* The label is translated, and the text is the receiver's to free. */
typedef void (*EchRosterFigureFunc)(gpointer data, const char *label, char *text);

/* The figures that follow the cost: workers and shifts, then nights, premiums and posts where they
 * apply. */
void ech_describe_roster(const EchProblem *problem, const EchPlan *plan, EchRosterFigureFunc add,
                         gpointer data);
/* The shifts and the options in force. */
void ech_describe_roster_rules(const EchProblem *problem, EchRosterFigureFunc add, gpointer data);
const char *ech_describe_unmodelled_rules(void);
