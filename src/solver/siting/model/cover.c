#include "solver/siting/model/cover.h"

/* More units than this in reach of a point are looked up one by one. */
#define MAX_TABLED_UNITS 255

static void init_totals(EchGainTotals *totals, const EchSitingModel *model, double busy) {
  gsize n_blocks = model->blocks->n_blocks;
  *totals = (EchGainTotals){busy, model->weights, g_new0(EchGains, n_blocks * ECH_BLOCK + 1),
                            g_new0(EchGains, n_blocks), g_new0(EchGains, n_blocks + 1)};
}

static void mark_stale(EchUnitCover *self, guint begin, guint end) {
  guint first = begin / ECH_BLOCK, last = (end - 1) / ECH_BLOCK;
  for (guint block = first; block <= last; block++)
    self->is_stale[block] = TRUE;
  self->first_stale = MIN(self->first_stale, first);
  self->last_stale = MAX(self->last_stale, last);
}

void ech_unit_cover_init(EchUnitCover *cover, const EchSitingModel *model) {
  guint size = model->blocks->n_blocks * ECH_BLOCK;
  *cover = (EchUnitCover){model,
                          {g_new0(guint, size), g_new0(guint, size)},
                          g_new(double, MAX_TABLED_UNITS + 1),
                          .is_stale = g_new0(guint8, model->blocks->n_blocks)};
  for (guint point = 0; point < size && model->reach->n_services == 1; point++)
    cover->units[1][point] = 1;
  cover->all_busy[0] = 1;
  for (guint units = 1; units <= MAX_TABLED_UNITS; units++)
    cover->all_busy[units] = cover->all_busy[units - 1] * model->aim.busy;
  cover->value = cover->people = &cover->totals[0];
  init_totals(cover->value, model, model->aim.values_cover ? model->aim.busy : 0);
  if (cover->value->busy > 0 && model->n_floors > 0)
    init_totals(cover->people = &cover->totals[1], model, 0);
  mark_stale(cover, 0, size);
}

void ech_unit_cover_clear(EchUnitCover *cover) {
  for (guint i = 0; i < 2; i++) {
    g_free(cover->units[i]);
    g_free(cover->totals[i].before_point);
    g_free(cover->totals[i].in_block);
    g_free(cover->totals[i].before_block);
  }
  g_free(cover->all_busy);
  g_free(cover->stressed_weights);
  g_free(cover->is_stale);
}

void ech_unit_cover_step(EchUnitCover *cover, guint candidate, int step) {
  const EchSitingReach *reach = cover->model->reach;
  for (guint service = 0; service < reach->n_services; service++) {
    guint *units = cover->units[service], turning = step < 0 ? 0 : 1;
    gboolean each_unit_counts = service == 0 && cover->value->busy > 0;
    ECH_FOR_SPANS (span, &reach->points_of[service], candidate) {
      guint begin = span->begin, end = span->end, turned = each_unit_counts;
      for (guint point = begin; point < end; point++) {
        units[point] += step;
        turned |= units[point] == turning;
      }
      if (turned)
        mark_stale(cover, begin, end);
      cover->work += 12 + (end - begin) / 2;
    }
  }
}

void ech_unit_cover_stress_uncovered(EchUnitCover *cover) {
  const EchBlocks *blocks = cover->model->blocks;
  if (!cover->stressed_weights)
    cover->value->weights = cover->stressed_weights =
        g_memdup2(cover->model->weights, sizeof(double) * blocks->n_blocks * ECH_BLOCK);
  ech_unit_cover_refresh(cover);
  for (guint block = 0; block < blocks->n_blocks; block++) {
    if (cover->value->in_block[block].of[ECH_GAIN_AT_MOST] == 0)
      continue;
    for (guint point = block * ECH_BLOCK; point < (block + 1) * ECH_BLOCK; point++)
      if (cover->units[0][point] == 0 || cover->units[1][point] == 0)
        cover->stressed_weights[point] += cover->model->weights[point];
    mark_stale(cover, block * ECH_BLOCK, (block + 1) * ECH_BLOCK);
  }
}

static void total_block(const EchUnitCover *self, EchGainTotals *totals, guint block) {
  EchGains sum = {0};
  double free_share = 1 - totals->busy;
  for (guint point = block * ECH_BLOCK; point < (block + 1) * ECH_BLOCK; point++) {
    guint units = self->units[0][point];
    double all_busy = totals->busy == 0           ? units == 0
                      : units <= MAX_TABLED_UNITS ? self->all_busy[units]
                                                  : pow(totals->busy, units);
    double weight = totals->weights[point], lacks_advanced = self->units[1][point] == 0;
    double missed = weight * all_busy, waiting = (weight - missed) * lacks_advanced;
    totals->before_point[point] = sum;
    sum.of[ECH_GAIN_FROM_LEVEL_1] += missed * free_share * (1 - lacks_advanced);
    sum.of[ECH_GAIN_FROM_LEVEL_2] += missed * free_share;
    sum.of[ECH_GAIN_FROM_ADVANCED] += waiting;
    sum.of[ECH_GAIN_AT_MOST] += missed + waiting;
  }
  totals->in_block[block] = sum;
}

void ech_unit_cover_refresh(EchUnitCover *cover) {
  guint n_blocks = cover->model->blocks->n_blocks;
  if (cover->first_stale > cover->last_stale)
    return;
  for (EchGainTotals *totals = cover->value; totals <= cover->people; totals++) {
    for (guint block = cover->first_stale; block <= cover->last_stale; block++)
      if (cover->is_stale[block]) {
        total_block(cover, totals, block);
        cover->work += 50;
      }
    EchGains sum = totals->before_block[cover->first_stale];
    for (guint block = cover->first_stale; block < n_blocks; block++) {
      for (EchGainKind kind = 0; kind < ECH_N_GAINS; kind++)
        sum.of[kind] += totals->in_block[block].of[kind];
      totals->before_block[block + 1] = sum;
    }
    cover->work += n_blocks;
  }
  memset(cover->is_stale + cover->first_stale, 0, cover->last_stale - cover->first_stale + 1);
  cover->first_stale = G_MAXUINT;
  cover->last_stale = 0;
}

double ech_unit_cover_gain(EchUnitCover *cover, const EchGainTotals *totals, guint candidate) {
  const EchCandidate *about = &cover->model->candidates->at[candidate];
  double gain = 0;
  for (guint service = 0; service < about->level; service++) {
    const EchSpans *spans = &cover->model->reach->points_of[service];
    ECH_FOR_SPANS (span, spans, candidate)
      gain += ech_gains_between(totals, span->begin, span->end, ech_gain_kind(about, service));
    cover->work += 15 + 3 * (spans->starts[candidate + 1] - spans->starts[candidate]);
  }
  return gain;
}

guint ech_gains_draw_point(const EchGainTotals *totals, guint begin, guint end, EchRandom *random) {
  double mark = ech_gains_before(totals, begin, ECH_GAIN_AT_MOST) +
                ech_random_unit(random) * ech_gains_between(totals, begin, end, ECH_GAIN_AT_MOST);
  while (begin + 1 < end) {
    guint middle = begin + (end - begin) / 2;
    if (ech_gains_before(totals, middle, ECH_GAIN_AT_MOST) <= mark)
      begin = middle;
    else
      end = middle;
  }
  return begin;
}
