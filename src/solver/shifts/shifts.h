/* The solver for rosters with shifts, premiums or a most that can be hired. */
#pragma once

#include "solver/shifts/master.h"
#include "solver/solvers.h"

/* Whether the problem needs this solver. Any other is the plain workforce solver's. */
gboolean ech_problem_needs_shift_solver(const EchProblem *problem);
const EchSolver *ech_shift_solver(void);

typedef enum {
  ECH_SEARCH_ENDED,
  ECH_SEARCH_STUCK,      /* it has tried all head counts, and could not roster the most promising */
  ECH_SEARCH_IMPOSSIBLE, /* proved */
} EchSearchEnd;

/* With `hand_over` it ends once it is stuck, whatever the limits. */
EchSearchEnd ech_shift_search(EchRun *run, const EchRostering *rostering, gboolean hand_over);
gboolean ech_shift_classic(EchRun *run, GError **error);
gboolean ech_shift_enumerate(EchRun *run, const EchRostering *rostering, gboolean *impossible,
                             GError **error);

EchMip *ech_shift_model(const EchProblem *problem, GError **error);
/* Has Cbc finish from the run's best plan, if there is one. The seconds may be INFINITY. */
gboolean ech_shift_prove(EchRun *run, const EchRostering *rostering, double max_seconds,
                         gboolean *impossible, GError **error);

/* Says where a week that cannot be staffed falls short. Returns FALSE. */
gboolean ech_shift_explain_shortage(const EchRun *run, const EchRostering *rostering,
                                    GError **error);

/* The tasks keep nothing, so an encoding's instance serves as every thread's worker. */
static inline gpointer ech_share_instance(gpointer instance) { return instance; }
static inline void ech_leave_instance(gpointer worker) {}
