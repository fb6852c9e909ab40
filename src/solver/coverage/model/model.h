/* Coverage as the algorithms see it: open at most so many sites of each level, so that the points
 * which get both services weigh the most.
 *
 * A site here is a place at one level. Deciding some sites leaves a smaller model of the same
 * form, which serves as the presolved problem, a region to search and a node of the tree alike. */
#pragma once

#include "solver/coverage/model/spans.h"
#include "solver/engine/genome.h"
#include "solver/engine/run.h"

#define ECH_COVER_LEVELS 2
#define ECH_COVER_NONE G_MAXUINT

typedef enum { ECH_BASIC, ECH_ADVANCED, ECH_N_SERVICES } EchCoverService;

typedef enum {
  ECH_NEED_OPEN,
  ECH_NEED_MET,    /* by a site that has been opened, or because there is one level */
  ECH_NEED_FORCED, /* a branch of the tree admits only plans that meet it */
} EchNeed;

typedef enum { ECH_CHOICE_CLOSED, ECH_CHOICE_FREE, ECH_CHOICE_OPEN } EchChoice;

typedef struct {
  guint n_points, n_sites;
  guint first[ECH_COVER_LEVELS + 1]; /* level l, from 0, has sites first[l] to first[l + 1] - 1 */
  guint budget[ECH_COVER_LEVELS];
  gint64 *weights;                    /* whole and positive, so that all sums are exact */
  guint8 *needs[ECH_N_SERVICES];      /* EchNeed, by point */
  EchSpans points_of[ECH_N_SERVICES]; /* by site */
  EchSpans sites_of[ECH_N_SERVICES];  /* by point */
  gint64 secured;                     /* the weight that opened sites cover */
  gboolean infeasible;                /* a forced need cannot be met, or a budget is overspent */
  guint n_genes;
  guint *genes;    /* by site, rising: its bit in a genome */
  guint64 *opened; /* a genome of the sites that have been opened */
} EchCoverModel;

/* With no sites, and with room for the given numbers. */
EchCoverModel *ech_cover_model_new(guint n_points, guint max_sites, guint n_genes);
EchCoverModel *ech_cover_model_ref(EchCoverModel *model);
void ech_cover_model_unref(EchCoverModel *model);
/* Fills `sites_of` once `points_of` is complete; FALSE if interrupted. The pool may be NULL. */
gboolean ech_cover_model_index(EchCoverModel *model, EchPool *pool, EchRun *run);

/* What is left after the choices (EchChoice, by site), without the points that are covered or out
 * of reach, and with those that the same sites serve merged. `point_map` may be NULL; it receives
 * each point's new index, or ECH_COVER_NONE. */
EchCoverModel *ech_cover_model_restrict(const EchCoverModel *model, const guint8 *choices,
                                        guint *point_map);

/* A choice for each site, all the same. */
guint8 *ech_cover_model_new_choices(const EchCoverModel *model, EchChoice choice);

static inline guint ech_cover_model_level(const EchCoverModel *model, guint site) {
  return site >= model->first[1];
}

static inline guint ech_cover_model_count(const EchCoverModel *model, guint level) {
  return model->first[level + 1] - model->first[level];
}

/* The cost of one pass over the model, in the unit in which all work is counted. */
static inline guint64 ech_cover_model_size(const EchCoverModel *model) {
  return (guint64)model->points_of[ECH_BASIC].n_spans + model->points_of[ECH_ADVANCED].n_spans +
         4 * ((guint64)model->n_points + model->n_sites) + 64;
}

/* Every function here that takes a run also accepts NULL, which is never interrupted. */
static inline gboolean ech_cover_is_interrupted(const EchRun *run) {
  return run && ech_run_is_interrupted(run);
}

static inline EchPool *ech_cover_get_pool(EchRun *run) {
  return run ? ech_run_get_pool(run) : NULL;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchCoverModel, ech_cover_model_unref)
