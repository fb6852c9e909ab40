/* Tries every plan. */
#include "base/errors.h"
#include "solver/coverage/algorithms.h"
#include "solver/coverage/model/tally.h"

#include <glib/gi18n-lib.h>

enum { STEPS_BETWEEN_CHECKS = 256 };

typedef struct {
  EchRun *run;
  const EchCoverInstance *instance;
  EchCoverTally *tally;
  guint64 *genome;
  gint64 best;
  guint64 n_plans;
  gboolean stopped;
} Enumeration;

static double count_plans(const EchProblem *problem) {
  const EchCoverageRules *rules = ech_problem_get_coverage(problem);
  double plans = 1;
  for (guint level = 1; level <= rules->n_levels; level++) {
    guint n_free = ech_problem_count_slots(problem, level, ECH_SLOT_FREE);
    guint wanted = level == 1 ? rules->p : rules->q;
    for (guint i = 0; i < MIN(wanted, n_free - wanted); i++)
      plans *= (double)(n_free - i) / (i + 1);
  }
  return plans;
}

static void weigh_plan(Enumeration *self) {
  gboolean better = self->tally->value > self->best;
  if (better) {
    self->best = self->tally->value;
    ech_run_offer(self->run, ech_cover_instance_decode(self->instance, self->genome),
                  ech_cover_instance_people(self->instance, self->best));
  }
  if (++self->n_plans % STEPS_BETWEEN_CHECKS == 0 || better)
    self->stopped = ech_run_is_over(self->run);
}

static void flip(Enumeration *self, guint site) {
  ech_cover_tally_step(self->tally, site, ech_genome_get(self->genome, site) ? -1 : 1);
  ech_genome_flip(self->genome, site);
}

/* A level that opens most of its sites starts with all open, and chooses which to close. */
static gboolean starts_open(const EchCoverModel *model, guint level) {
  return 2 * model->budget[level] > ech_cover_model_count(model, level);
}

static guint count_flips(const EchCoverModel *model, guint level) {
  guint n_sites = ech_cover_model_count(model, level);
  return starts_open(model, level) ? n_sites - model->budget[level] : model->budget[level];
}

/* The upper level comes first, as its sites cost more to flip. */
static void choose(Enumeration *self, guint level, guint from, guint left) {
  const EchCoverModel *model = self->instance->model;
  if (left == 0 && level == 0)
    weigh_plan(self);
  else if (left == 0)
    choose(self, 0, 0, count_flips(model, 0));
  for (guint site = from; left > 0 && site + left <= model->first[level + 1] && !self->stopped;
       site++) {
    flip(self, site);
    choose(self, level, site + 1, left - 1);
    flip(self, site);
  }
}

gboolean ech_cover_enumerate(EchRun *run, GError **error) {
  if (count_plans(ech_run_get_problem(run)) > ECH_COVER_MAX_PLANS)
    return ech_fail(
        error, ECH_ERROR_TOO_LARGE,
        _("This case is too large to enumerate: it has more than %d million plans. Use the "
          "hybrid or the exact algorithm."),
        ECH_COVER_MAX_PLANS / 1000000);
  g_autoptr(EchCoverInstance) instance = NULL;
  if (!ech_cover_prepare(run, &instance, error))
    return FALSE;
  if (!instance)
    return TRUE;

  const EchCoverModel *model = instance->model;
  g_autoptr(EchCoverTally) tally = ech_cover_tally_new(model);
  g_autofree guint64 *genome = g_new0(guint64, ech_genome_words(model->n_genes));
  Enumeration self = {run, instance, tally, genome, .best = -1};
  for (guint site = 0; site < model->n_sites; site++)
    if (starts_open(model, ech_cover_model_level(model, site)))
      flip(&self, site);
  choose(&self, 1, model->first[1], count_flips(model, 1));
  ech_run_count(run, 0, self.n_plans, 0);
  if (!self.stopped)
    ech_run_prove(run, ech_cover_instance_people(instance, self.best));
  return TRUE;
}
