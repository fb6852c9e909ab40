/* The hybrid: children that search for plans, and beside them a tree whose relaxation shows them
 * where to look. Generations start small, for a first plan soon, and grow until they fill sixteen
 * threads. The tree is one task, which cuts its own work into parts. */
#include "base/errors.h"
#include "solver/siting/algorithms.h"
#include "solver/siting/searcher.h"

#include <glib/gi18n-lib.h>

/* Work is in about nanoseconds. A child gets at least this much in the end. */
#define FULL_CHILD_WORK 6e6
/* The first generation's children have this share of one's full work between them. */
#define FIRST_SHARE 0.35
#define GROWTH 1.5
#define LEAST_CHILDREN 3
#define POPULATION 10
#define RESTART_AFTER_CHILDREN 200
/* The tree gets this many times its usual share once the children find nothing better. */
#define LATE_TREE_RATIO 1.4
/* A search with no limit ends after this much work, or twice what found its best, up to a point. */
#define SETTLED_WORK 3e9
#define QUICK_WORK 1e8
#define MOST_EXTENSION 3

typedef struct {
  EchPursuit *pursuit;
  EchSearcher *searcher;
  EchSearchEnd end;
  double size; /* of the generation, in children of full work */
  double child_work, search_work, work_at_best;
  double tree_credit; /* the work that it may do in this generation; below 0 after a long round */
} Hybrid;

typedef struct {
  Hybrid *hybrid;
  EchNeighbours *neighbours;
} Worker;

static gpointer worker_new(gpointer instance) {
  Hybrid *hybrid = instance;
  Worker *worker = g_new(Worker, 1);
  *worker = (Worker){hybrid, ech_neighbours_new(hybrid->pursuit->instance->candidates,
                                                hybrid->pursuit->instance->blocks)};
  return worker;
}

static void worker_free(gpointer data) {
  ech_neighbours_free(((Worker *)data)->neighbours);
  g_free(data);
}

static double raise_child(gpointer data, EchHybridTask *task) {
  const Worker *worker = data;
  EchSearcher *searcher = worker->hybrid->searcher;
  return searcher->ops->raise(searcher,
                              &(EchChild){task, worker->neighbours, worker->hybrid->child_work});
}

static double tighten(gpointer data, EchHybridTask *task) {
  const Worker *worker = data;
  Hybrid *self = worker->hybrid;
  EchSearcher *searcher = self->searcher;
  guint64 before = self->pursuit->tree_work;
  g_autofree EchUnits *suggested =
      self->pursuit->ops->tighten(self->pursuit, searcher->best, 1 + (guint64)self->tree_credit);
  self->tree_credit = MIN(self->tree_credit - (double)(self->pursuit->tree_work - before), 0);
  if (!suggested || !searcher->ops->follow)
    return INFINITY;
  return searcher->ops->follow(searcher, &(EchChild){task, worker->neighbours, self->child_work},
                               suggested);
}

static double rescore(gpointer data, const guint64 *genome) {
  EchSearcher *searcher = ((Hybrid *)data)->searcher;
  return searcher->ops->rescore(searcher, genome);
}

static gboolean is_settled(const Hybrid *self, double work) {
  gboolean quick = ech_run_get_context(self->pursuit->run)->quick;
  double usual = (quick ? QUICK_WORK : SETTLED_WORK) *
                 MAX(1, sqrt(self->pursuit->instance->blocks->n_points / 1000.0));
  return work >= CLAMP(2 * self->work_at_best, usual,
                       (quick && isfinite(self->pursuit->best) ? 1.5 : MOST_EXTENSION) * usual) &&
         (isfinite(self->pursuit->best) || work >= MOST_EXTENSION * usual);
}

/* Returns the number of children. They grow in number once each has half its full work. */
static guint share_out_work(Hybrid *self, guint64 generation, gboolean is_late) {
  self->size = generation == 0 ? FIRST_SHARE : MIN(GROWTH * self->size, ECH_MAX_CHILDREN);
  guint children =
      generation == 0 ? 2 : CLAMP((guint)(2 * self->size), LEAST_CHILDREN, ECH_MAX_CHILDREN);
  double work = self->size * MAX(FULL_CHILD_WORK, self->searcher->child_work);
  self->child_work = work / children;
  if (generation > 0)
    self->tree_credit += work * self->searcher->tree_share * (is_late ? LATE_TREE_RATIO : 1);
  return children;
}

static void review(gpointer data, const EchHybridState *state, EchHybridShape *shape) {
  Hybrid *self = data;
  EchPursuit *pursuit = self->pursuit;
  if (state->generation > 0)
    self->searcher->ops->gather(self->searcher, state);
  double extra = self->searcher->extra_work;
  self->searcher->extra_work = 0;
  self->search_work += shape->children * self->child_work + extra;
  self->tree_credit += extra * self->searcher->tree_share;
  double work = self->search_work + (double)pursuit->tree_work, before = pursuit->best;
  pursuit->ops->review(pursuit);
  if (pursuit->best < before - 1e-9 * fabs(pursuit->best))
    self->work_at_best = work;
  if (ech_run_is_over(pursuit->run) || (self->end.work > 0 && work >= self->end.work)) {
    *shape = (EchHybridShape){.hand_over = TRUE};
    return;
  }
  gboolean costs_changed = self->searcher->ops->prepare(self->searcher);
  guint children = share_out_work(self, state->generation, work > 4 * self->work_at_best);
  *shape = (EchHybridShape){
      .population = state->generation < 3 ? 4 : POPULATION,
      .children = children,
      .bound_tasks = state->generation > 0 && self->end.work == 0 && self->tree_credit > 0,
      .restart_after = RESTART_AFTER_CHILDREN / children,
      .settled = is_settled(self, work),
      .costs_changed = costs_changed,
      .never_settles = self->end.to_proof || self->end.work > 0,
  };
}

gboolean ech_siting_search(EchPursuit *pursuit, EchSearchEnd end, GError **error) {
  static EchSearcher *(*const searchers[])(EchPursuit *) = {
      ech_search_by_swaps, ech_search_by_walks, ech_search_by_breeding};
  static const EchHybridOps ops = {raise_child, raise_child, tighten, review, rescore};
  Hybrid hybrid = {pursuit, .end = end};
  for (gsize i = 0; i < G_N_ELEMENTS(searchers) && !hybrid.searcher; i++)
    hybrid.searcher = searchers[i](pursuit);
  if (!hybrid.searcher)
    return ech_run_is_interrupted(pursuit->run) ||
           ech_fail(error, ECH_ERROR_TOO_LARGE,
                    _("The sites reach too many scattered points to keep. Use fewer candidate "
                      "sites, or shorter radii."));
  ech_hybrid_run(
      pursuit->run,
      &(EchEncoding){&hybrid, pursuit->instance->candidates->n_bits, worker_new, worker_free},
      &ops);
  hybrid.searcher->ops->free(hybrid.searcher);
  return TRUE;
}
