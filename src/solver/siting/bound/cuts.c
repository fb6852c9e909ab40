#include "solver/siting/bound/cuts.h"

EchCut *ech_cut_new(guint count, double least) {
  EchCut *cut = g_atomic_rc_box_new(EchCut);
  *cut = (EchCut){count, g_new(guint, count), g_new(double, count), least};
  for (guint i = 0; i < count; i++)
    cut->coefficients[i] = 1;
  return cut;
}

EchCut *ech_cut_ref(EchCut *cut) { return g_atomic_rc_box_acquire(cut); }

static void clear_cut(gpointer data) {
  EchCut *cut = data;
  g_free(cut->members);
  g_free(cut->coefficients);
}

void ech_cut_unref(EchCut *cut) { g_atomic_rc_box_release_full(cut, clear_cut); }

/* In units of the mean price, so that its multiplier is about what a facility earns. */
static void add_budget(GPtrArray *cuts, const EchCandidates *candidates) {
  guint count = candidates->first[ECH_GROUP_NEW_2 + 1];
  double mean = 0;
  for (guint i = 0; i < count; i++)
    mean += candidates->at[i].price / count;
  if (!(mean > 0))
    return;
  EchCut *cut = ech_cut_new(count, -candidates->budget / mean);
  for (guint i = 0; i < count; i++) {
    cut->members[i] = i;
    cut->coefficients[i] = -candidates->at[i].price / mean;
  }
  g_ptr_array_add(cuts, cut);
}

/* By zone, an EchCost for each candidate that gives the service to some of its people. */
static GArray **share_out_reach(const EchSitingModel *model, guint service) {
  GArray **offers = g_new(GArray *, model->n_zone_floors);
  for (guint zone = 0; zone < model->n_zone_floors; zone++)
    offers[zone] = g_array_new(FALSE, FALSE, sizeof(EchCost));
  g_autofree double *before = g_new0(double, model->blocks->n_points + 1);
  for (guint point = 0; point < model->blocks->n_points; point++)
    before[point + 1] = before[point] + model->weights[point];
  double rounding = 1e-13 * model->total;
  for (guint i = 0; i < model->candidates->count; i++)
    ECH_FOR_SPANS (span, &model->reach->points_of[service], i)
      for (guint zone = model->zone_of[span->begin];
           zone < model->n_zone_floors && model->floors[zone].begin < span->end; zone++) {
        GArray *list = offers[zone];
        if (list->len == 0 || g_array_index(list, EchCost, list->len - 1).to != i)
          g_array_append_vals(list, &(EchCost){i, 0}, 1);
        g_array_index(list, EchCost, list->len - 1).cost +=
            rounding + before[MIN(span->end, model->floors[zone].end)] -
            before[MAX(span->begin, model->floors[zone].begin)];
      }
  return offers;
}

/* The plain relaxation meets a floor of a quarter with a quarter of a facility. But no facility
 * gives a zone more than it needs, and if none that is open gives it all, two are open. */
static void add_zone(GPtrArray *cuts, const GArray *offers, double need) {
  EchCut *by_share = ech_cut_new(offers->len, 1), *by_count = ech_cut_new(offers->len, 1);
  gboolean count_helps = FALSE;
  for (guint i = 0; i < offers->len; i++) {
    EchCost offer = g_array_index(offers, EchCost, i);
    by_share->members[i] = by_count->members[i] = offer.to;
    by_share->coefficients[i] = MIN(offer.cost / need, 1);
    by_count->coefficients[i] = offer.cost >= need ? 1 : 0.5;
    count_helps |= by_share->coefficients[i] > by_count->coefficients[i];
  }
  g_ptr_array_add(cuts, by_share);
  if (count_helps)
    g_ptr_array_add(cuts, by_count);
  else
    ech_cut_unref(by_count);
}

GPtrArray *ech_cuts_new(const EchSitingModel *model) {
  GPtrArray *cuts = g_ptr_array_new_with_free_func((GDestroyNotify)ech_cut_unref);
  add_budget(cuts, model->candidates);
  for (guint service = 0; model->n_zone_floors > 0 && service < model->reach->n_services;
       service++) {
    g_autofree GArray **offers = share_out_reach(model, service);
    for (guint zone = 0; zone < model->n_zone_floors; zone++) {
      double need = (model->floors[zone].total - model->floors[zone].spare) * (1 - 1e-9);
      if (need > 0)
        add_zone(cuts, offers[zone], need);
      g_array_unref(offers[zone]);
    }
  }
  return cuts;
}
