#include "solver/coverage/model/dominance.h"

enum { SITES_PER_TASK = 512 };

/* Keeps in `rivals` the sites that also serve the point. Both lists have room for every site. */
static guint narrow_rivals(const EchSpan *rivals, guint count, const EchSpans *sites_of,
                           guint point, EchSpan *left) {
  guint n_left = 0, index = 0;
  ECH_FOR_SPANS (span, sites_of, point) {
    while (index < count && rivals[index].end <= span->begin)
      index++;
    for (guint i = index; i < count && rivals[i].begin < span->end; i++)
      left[n_left++] = (EchSpan){MAX(rivals[i].begin, span->begin), MIN(rivals[i].end, span->end)};
  }
  return n_left;
}

static gboolean can_replace(const EchCoverModel *model, guint rival, guint site) {
  return ech_spans_row_includes(&model->points_of[ECH_BASIC], rival, site) &&
         ech_spans_row_includes(&model->points_of[ECH_ADVANCED], rival, site);
}

/* The ends of a site's spans lie on its rim, so a few of them rule out nearly every rival. */
static gboolean is_dominated(const EchCoverModel *model, const guint8 *choices, guint site,
                             EchSpan *rivals, EchSpan *spare) {
  guint level = ech_cover_model_level(model, site), count = 1;
  rivals[0] = (EchSpan){model->first[level], model->first[level + 1]};
  for (guint service = 0; service < ECH_N_SERVICES; service++) {
    const EchSpans *sites_of = &model->sites_of[service];
    ECH_FOR_SPANS (span, &model->points_of[service], site) {
      count = narrow_rivals(rivals, count, sites_of, span->begin, spare);
      count = narrow_rivals(spare, count, sites_of, span->end - 1, rivals);
      if (count == 1 && rivals[0].end == rivals[0].begin + 1)
        return FALSE;
    }
  }
  for (guint i = 0; i < count; i++)
    for (guint rival = rivals[i].begin; rival < rivals[i].end; rival++)
      if (rival != site && choices[rival] == ECH_CHOICE_FREE && can_replace(model, rival, site) &&
          (rival < site || !can_replace(model, site, rival)))
        return TRUE;
  return FALSE;
}

typedef struct {
  const EchCoverModel *model;
  const guint8 *choices;
  EchRun *run;
  guint8 *dominated; /* by site */
} Contest;

static void judge_sites(guint task, guint thread, gpointer data) {
  const Contest *self = data;
  const EchCoverModel *model = self->model;
  if (ech_cover_is_interrupted(self->run))
    return;
  g_autofree EchSpan *rivals = g_new(EchSpan, model->n_sites + 1);
  g_autofree EchSpan *spare = g_new(EchSpan, model->n_sites + 1);
  guint end = MIN((task + 1) * SITES_PER_TASK, model->n_sites);
  for (guint site = task * SITES_PER_TASK; site < end; site++)
    self->dominated[site] = self->choices[site] == ECH_CHOICE_FREE &&
                            is_dominated(model, self->choices, site, rivals, spare);
}

guint ech_cover_model_close_dominated(const EchCoverModel *model, guint8 *choices, EchRun *run) {
  g_autofree guint8 *dominated = g_new0(guint8, model->n_sites + 1);
  ech_pool_run(ech_cover_get_pool(run), model->n_sites / SITES_PER_TASK + 1, judge_sites,
               &(Contest){model, choices, run, dominated});
  guint n_closed = 0;
  for (guint site = 0; site < model->n_sites; site++) {
    choices[site] = dominated[site] ? ECH_CHOICE_CLOSED : choices[site];
    n_closed += dominated[site];
  }
  return n_closed;
}
