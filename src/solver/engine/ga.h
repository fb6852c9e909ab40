/* The genetic algorithm that all problems share, in its classic and hybrid forms.
 *
 * Both minimise a cost: the objective, negated for a problem that maximises, and INFINITY for an
 * invalid genome. A generation is a batch of tasks with their own random streams, so the threads
 * do not change the result, provided that no result depends on a worker's earlier tasks. */
#pragma once

#include "solver/engine/genome.h"
#include "solver/engine/random.h"
#include "solver/engine/run.h"

/* What a genome means. `instance` is shared and read-only; a worker is one thread's scratch. */
typedef struct {
  gpointer instance;
  gsize n_bits;
  gpointer (*worker_new)(gpointer instance);
  GDestroyNotify worker_free;
  /* On any thread, beside tasks. NULL for a hybrid whose costs only rank its genomes, and whose
   * operators offer plans to the run themselves. */
  EchPlan *(*decode)(gpointer instance, const guint64 *genome);
} EchEncoding;

/* All but `cost` may be NULL: for even random bits, one-point crossover and no repair. */
typedef struct {
  double (*cost)(gpointer worker, const guint64 *genome);
  void (*randomise)(gpointer instance, EchRandom *random, guint64 *genome); /* starts zeroed */
  void (*cross)(gpointer instance, EchRandom *random, guint64 *a, guint64 *b);
  void (*repair)(gpointer instance, EchRandom *random, guint64 *genome); /* after mutation */
} EchClassicOps;

void ech_classic_run(EchRun *run, const EchEncoding *encoding, const EchClassicOps *ops);

/* The shape of the next generation. It must not depend on the clock or the number of threads. */
typedef struct {
  guint population;       /* survivors, chosen by cost and by distance from each other */
  guint children;         /* tasks: starts until the population is full, then offspring */
  guint bound_tasks;      /* calls of `tighten`, beside the children */
  guint restart_after;    /* generations with no better member before all start anew; 0 for never */
  gboolean settled;       /* a search with no limit of the user's ends here */
  gboolean costs_changed; /* the population is to be valued again, by `rescore` */
  gboolean never_settles; /* only a proof or a limit of the user's ends it, under any algorithm */
  gboolean hand_over;     /* any search ends here: the solver has a better use for the time */
} EchHybridShape;

typedef struct {
  guint64 generation; /* those finished */
  guint64 stalled;    /* generations since the best improved */
  const guint64 *best;
  double best_cost;
} EchHybridState;

/* One task. The operator fills `child`, which starts zeroed, and returns its cost. */
typedef struct {
  EchRandom random;
  guint number;                /* in the generation; children and bound tasks each count from 0 */
  const EchHybridState *state; /* as the generation began; `best` is NULL in the first */
  const guint64 *parents[2];   /* NULL for a start; may be the same genome */
  guint64 *child;
  guint64 evaluations; /* set by the operator: the work done, in moves weighed */
} EchHybridTask;

typedef struct {
  /* A greedy randomised plan, or the context's warm start, improved by local search. Even when
   * interrupted it returns a valid genome, or INFINITY. */
  double (*start)(gpointer worker, EchHybridTask *task);
  double (*breed)(gpointer worker, EchHybridTask *task);
  /* A slice of work on the bound, on state that children do not read. It may return a child that
   * the relaxation suggests, else INFINITY. May be NULL. */
  double (*tighten)(gpointer worker, EchHybridTask *task);
  /* Runs alone, before the first generation and after each: it publishes the bound with
   * ech_run_prove(), fixes sites, and sets the shape. */
  void (*review)(gpointer instance, const EchHybridState *state, EchHybridShape *shape);
  /* A genome's cost under changed rules. May be NULL. */
  double (*rescore)(gpointer instance, const guint64 *genome);
} EchHybridOps;

/* Under the exact algorithm it also ends when settled or after a fifth of the time limit. */
void ech_hybrid_run(EchRun *run, const EchEncoding *encoding, const EchHybridOps *ops);
