#include "solver/coverage/model/reach.h"

#include "base/errors.h"

#include <glib/gi18n-lib.h>

enum { SLOTS_PER_TASK = 128, N_SAMPLES = 96 };

/* A site at one level, as the atlas numbers them. */
typedef struct {
  guint site, level;
} Slot;

typedef struct {
  EchSpans rows[ECH_N_SERVICES];
} Batch;

typedef struct {
  EchCoverScope scope;
  EchRun *run;
  const GArray *slots;
  Batch *batches; /* by task */
} Builder;

static GArray *list_slots(EchCoverScope scope) {
  GArray *slots = g_array_new(FALSE, FALSE, sizeof(Slot));
  for (guint level = 0; level < scope.atlas->n_levels; level++) {
    for (guint site = 0; site < scope.atlas->sites->count; site++) {
      EchSlot slot = scope.atlas->slots[level][site];
      gboolean chosen = !scope.chosen || scope.chosen[site] >> level & 1;
      if (slot == ECH_SLOT_EXISTING || (slot == ECH_SLOT_FREE && chosen))
        g_array_append_vals(slots, &(Slot){site, level}, 1);
    }
  }
  return slots;
}

static void add_row(EchCoverProbe *probe, const GArray *slots, guint index, guint service,
                    EchSpans *rows) {
  Slot slot = g_array_index(slots, Slot, index);
  ech_cover_probe_add_row(probe, slot.site, slot.level, service, rows);
}

/* A point's span of sites begins at each site that reaches it when the one before does not. */
EchCoverForecast ech_cover_forecast(EchCoverScope scope) {
  g_autoptr(GArray) slots = list_slots(scope);
  g_autoptr(EchCoverProbe) probe = ech_cover_probe_new(scope.atlas, scope.points);
  g_auto(EchSpans) rows;
  ech_spans_init(&rows, 2);
  EchCoverForecast forecast = {.n_places = (double)slots->len + scope.points->count};
  guint n_samples = MIN(slots->len / 2, N_SAMPLES);
  for (guint i = 0; i < n_samples; i++) {
    double share = (double)slots->len / n_samples;
    for (guint service = 0; service < ECH_N_SERVICES; service++) {
      ech_spans_empty(&rows);
      add_row(probe, slots, (guint)(i * share), service, &rows);
      add_row(probe, slots, (guint)(i * share) + 1, service, &rows);
      forecast.spans_by_site += share * rows.n_spans / 2;
      forecast.spans_by_point +=
          share * (ech_spans_row_size(&rows, 1) - ech_spans_count_common(&rows, 0, 1));
    }
  }
  return forecast;
}

gboolean ech_cover_check_forecast(EchCoverForecast forecast, GError **error) {
  /* Few sites among many points have the more spans by point, which are copied less often. */
  if (MAX(forecast.spans_by_site, forecast.spans_by_point / 4) <= ECH_COVER_MAX_SPANS)
    return TRUE;
  return ech_fail(error, ECH_ERROR_TOO_LARGE,
                  _("This case is too large: the demand points within reach of the sites make more "
                    "than %d million separate runs of neighbours. Use fewer sites or demand "
                    "points, or shorter distances."),
                  ECH_COVER_MAX_SPANS / 1000000);
}

static void build_batch(guint task, guint thread, gpointer data) {
  const Builder *self = data;
  if (ech_cover_is_interrupted(self->run))
    return;
  g_autoptr(EchCoverProbe) probe = ech_cover_probe_new(self->scope.atlas, self->scope.points);
  guint end = MIN((task + 1) * SLOTS_PER_TASK, self->slots->len);
  for (guint service = 0; service < ECH_N_SERVICES; service++) {
    EchSpans rows;
    ech_spans_init(&rows, SLOTS_PER_TASK);
    for (guint i = task * SLOTS_PER_TASK; i < end; i++)
      add_row(probe, self->slots, i, service, &rows);
    self->batches[task].rows[service] = rows;
  }
}

static EchCoverModel *list_sites(const Builder *self, EchFacility **facilities) {
  const EchCoverAtlas *atlas = self->scope.atlas;
  guint n_sites = self->slots->len;
  EchCoverModel *model = ech_cover_model_new(self->scope.points->count, n_sites, n_sites);
  model->n_sites = model->first[ECH_COVER_LEVELS] = n_sites;
  *facilities = g_new(EchFacility, n_sites + 1);
  for (guint i = 0; i < n_sites; i++) {
    Slot slot = g_array_index(self->slots, Slot, i);
    (*facilities)[i] = (EchFacility){atlas->sites->origins[slot.site], slot.level + 1};
    model->genes[i] = i;
    model->first[1] += slot.level == 0;
  }
  for (guint point = 0; atlas->n_levels == 1 && point < model->n_points; point++)
    model->needs[ECH_ADVANCED][point] = ECH_NEED_MET;
  return model;
}

EchCoverModel *ech_cover_find_reach(EchCoverScope scope, EchRun *run, EchFacility **facilities) {
  g_autoptr(GArray) slots = list_slots(scope);
  guint n_tasks = (slots->len + SLOTS_PER_TASK - 1) / SLOTS_PER_TASK;
  g_autofree Batch *batches = g_new0(Batch, n_tasks + 1);
  Builder self = {scope, run, slots, batches};
  ech_pool_run(scope.atlas->pool, n_tasks, build_batch, &self);
  EchCoverModel *model = ech_cover_is_interrupted(run) ? NULL : list_sites(&self, facilities);
  for (guint task = 0; task < n_tasks; task++) {
    for (guint service = 0; service < ECH_N_SERVICES; service++) {
      if (model)
        ech_spans_append(&model->points_of[service], &batches[task].rows[service]);
      ech_spans_clear(&batches[task].rows[service]);
    }
  }
  if (model && !ech_cover_model_index(model, scope.atlas->pool, run))
    g_clear_pointer(&model, ech_cover_model_unref);
  return model;
}
