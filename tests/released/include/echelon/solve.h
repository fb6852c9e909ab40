/* Solving a problem. */
#pragma once

#include <echelon/plan.h>

G_BEGIN_DECLS

/* The thesis's genetic algorithm. Every field is a row of ech_ga_parameters(). */
typedef struct {
  double population, elite, tournament, crossover_rate, mutation_rate, frozen_factor;
  double remove_repeats, same_value_limit, cache_size, max_generations, stall_generations;
} EchGaSettings;

/* One table stands behind the flags, the help, the window and the project file. */
typedef struct {
  const char *id;    /* such as "crossover-rate" */
  const char *title; /* to be passed through gettext */
  gsize offset;      /* of a double in EchGaSettings */
  double standard, min, max;
  gboolean whole;
} EchGaParameter;

const EchGaParameter *ech_ga_parameters(guint *count);

/* With no time limit, generation count or target, the search stops by itself. */
typedef struct {
  EchAlgorithm algorithm;
  guint64 seed;
  guint threads;       /* 0 for all cores */
  double time_limit;   /* seconds; 0 for none */
  guint64 generations; /* 0 for none */
  double target;       /* NAN for none */
  EchGaSettings ga;
} EchSolveOptions;

void ech_solve_options_init(EchSolveOptions *options);

/* "hybrid", "classic", "exact" or "enumerate". */
const char *ech_algorithm_get_id(EchAlgorithm algorithm);
gboolean ech_algorithm_from_id(const char *id, EchAlgorithm *algorithm);

/* What belongs to one solve and not to a project. All of it may be zero. */
typedef struct {
  const EchPlan *warm_start; /* its counts need not match the rules */
  gboolean quick;            /* stop by itself early: for a plan that follows an edit */
  gint64 started_at;         /* g_get_monotonic_time() from which times count; 0 for now */
  GCancellable *cancellable;
  /* Called from a solving thread, some ten times a second at most, when the plan or its bound has
   * improved. The plan has been through the plain evaluator. */
  void (*improved)(const EchPlan *plan, gpointer data);
  gpointer data;
} EchSolveContext;

/* The best plan found, checked and costed by the plain evaluator. Cancelling keeps the best plan
 * so far, and is an error only before there is one. The context may be NULL. */
EchPlan *ech_solve(const EchProblem *problem, const EchSolveOptions *options,
                   const EchSolveContext *context, GError **error);

/* The thesis's table over seeds counted up from the options' own. Gaps are in per cent of the
 * target, or of the best run without one. */
typedef struct {
  guint runs;
  double best, mean_seconds_to_best, mean_seconds, mean_generations;
  double mean_gap, gap_deviation, mean_evaluations, cache_hit_percent;
} EchExperiment;

/* Returns the best run's plan. */
EchPlan *ech_experiment_run(const EchProblem *problem, const EchSolveOptions *options, guint runs,
                            GCancellable *cancellable, EchExperiment *experiment, GError **error);

/* Writes the whole mixed-integer model in CPLEX LP format. */
gboolean ech_write_lp(const EchProblem *problem, GOutputStream *stream, GError **error);

G_END_DECLS
