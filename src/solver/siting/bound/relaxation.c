/* The relaxation's start, and the candidates on which it works. */
#include "solver/siting/bound/relaxation.h"

#include "base/numbers.h"

/* A point's list reaches this many times as far as its multiplier. */
#define CAP_RATIO 1.7
/* With so few pairs, the lists have no caps. */
#define MAX_UNCAPPED_PAIRS 2e4
/* All candidates are listed when that takes about so many entries. */
#define MAX_FULL_ENTRIES 1.2e6
/* Otherwise so many for each facility are. */
#define LISTED_PER_UNIT 8
#define FAVOURED_PER_UNIT 6
/* Of the points that a candidate reaches, about so many decide a promise to all. */
#define NEEDS_PER_CANDIDATE 4
/* A guess at what the last facility earns, against the mean. */
#define FIRST_BUDGET_RATE 0.3

EchIterate ech_siting_lp_view(const EchSitingLp *lp, double *vector) {
  const EchSitingModel *model = lp->model;
  gsize n_points = model->blocks->n_points;
  EchIterate view = {vector};
  vector += model->candidates->count;
  for (guint i = 0; i < 2; i++) {
    view.trips[i] = vector;
    vector += model->aim.trip_shares[i] > 0 ? n_points : 0;
    view.needs[i] = vector;
    vector += model->reach && i < model->reach->n_services ? n_points : 0;
  }
  view.covered = vector;
  view.floors = view.covered + (model->reach ? n_points : 0);
  view.cuts = view.floors + model->n_floors;
  return view;
}

const EchCut *ech_siting_lp_get_budget(const EchSitingLp *lp) {
  const EchCut *first = lp->n_model_cuts > 0 ? lp->cuts->pdata[0] : NULL;
  return first && first->least < 0 ? first : NULL;
}

static void choose_scales(EchSitingLp *self, EchSitingState *start) {
  const EchSitingModel *model = self->model;
  double n_open = 1, size = model->total;
  for (EchGroup group = 0; group <= ECH_GROUP_FIXED; group++)
    n_open += start->counts[group];
  if (ech_siting_has_trips(model))
    size = CLAMP(ech_siting_loss(start), 1e-6 * model->greatest_cost, model->greatest_cost);
  self->person_scale = size > 0 ? size / model->total : 1;
  self->facility_scale = size > 0 ? size / n_open : 1;
}

/* Where every point must be covered, a crowd is worth little more than one of its points. Steps
 * that took each for a need of its own would hold the candidates in a city still. */
static double *choose_stakes(const EchSitingModel *model, guint service) {
  guint count = model->candidates->count, n_points = model->blocks->n_points;
  double *stakes = g_new(double, n_points + 1);
  for (guint point = 0; point < n_points; point++)
    stakes[point] = 1;
  if (!model->aim.counts_points)
    return stakes;
  g_autofree guint *all = g_new(guint, count + 1);
  g_autofree double *ones = g_new(double, count + 1), *sizes = g_new(double, count + 1);
  g_autofree double *crowds = g_new(double, n_points + 1);
  for (guint i = 0; i < count; i++) {
    all[i] = i;
    ones[i] = 1;
    sizes[i] = ech_spans_row_size(&model->reach->points_of[service], i);
  }
  ech_siting_lp_sum_service(model, service, all, count, ones, stakes);
  ech_siting_lp_sum_service(model, service, all, count, sizes, crowds);
  for (guint point = 0; point < n_points; point++)
    stakes[point] =
        crowds[point] > 0 ? MIN(NEEDS_PER_CANDIDATE * stakes[point] / crowds[point], 1) : 1;
  return stakes;
}

static void start_from(EchSitingLp *self, EchSitingState *start) {
  const EchSitingModel *model = self->model;
  for (guint i = 0; i < model->candidates->count; i++) {
    self->now.shares[i] = self->listed[i] = start->units[i] > 0;
    self->lower[i] = model->candidates->at[i].group == ECH_GROUP_FIXED;
    self->upper[i] = model->candidates->at[i].room;
  }
  for (guint kind = 0; kind < 2; kind++) {
    if (model->aim.trip_shares[kind] == 0)
      continue;
    ech_trip_lists_init(&self->lists[kind], model->blocks);
    for (guint point = 0; point < model->blocks->n_points; point++)
      self->now.trips[kind][point] =
          MIN(start->trips[kind].lengths.of_point[point], model->blocks->longest);
  }
  for (guint point = 0; model->reach && point < model->blocks->n_points; point++) {
    self->now.covered[point] = 0.5;
    for (guint service = 0; service < model->reach->n_services && model->aim.values_cover;
         service++)
      self->now.needs[service][point] = self->stakes[service][point] * model->weights[point] *
                                        (1 - model->aim.busy) / (1 + 2 * service) *
                                        pow(0.35, start->cover.units[service][point]);
  }
}

EchSitingLp *ech_siting_lp_new(EchSitingState *start, EchRun *run) {
  const EchSitingModel *model = start->model;
  guint count = model->candidates->count;
  EchSitingLp *self = g_new0(EchSitingLp, 1);
  self->model = ech_siting_model_ref(model);
  self->run = run;
  self->pool = run ? ech_run_get_pool(run) : NULL;
  self->lower = g_new(EchUnits, count + 1);
  self->upper = g_new(EchUnits, count + 1);
  self->counts = model->candidates->counts;
  self->cuts = ech_cuts_new(model);
  self->n_model_cuts = self->cuts->len;
  gsize n_tracks = (model->aim.trip_shares[0] > 0) + (model->aim.trip_shares[1] > 0) +
                   (model->reach ? 1 + model->reach->n_services : 0);
  self->size = count + n_tracks * model->blocks->n_points + model->n_floors + self->n_model_cuts +
               ECH_MAX_BRANCH_CUTS;
  self->vector = g_new0(double, self->size);
  self->now = ech_siting_lp_view(self, self->vector);
  self->listed = g_new0(guint8, count + 1);
  self->prices = g_new0(double, count + 1);
  self->lists_are_stale = TRUE;
  for (guint service = 0; model->reach && service < model->reach->n_services; service++)
    self->stakes[service] = choose_stakes(model, service);
  choose_scales(self, start);
  start_from(self, start);
  if (ech_siting_lp_get_budget(self))
    self->now.cuts[0] = FIRST_BUDGET_RATE * self->facility_scale;
  ech_siting_lp_price(self);
  return self;
}

EchSitingLp *ech_siting_lp_new_lane(const EchSitingLp *root) {
  guint count = root->model->candidates->count;
  EchSitingLp *self = g_memdup2(root, sizeof *root);
  self->pool = NULL;
  self->is_lane = TRUE;
  self->lower = g_new(EchUnits, count + 1);
  self->upper = g_new(EchUnits, count + 1);
  self->cuts = g_ptr_array_new_with_free_func((GDestroyNotify)ech_cut_unref);
  for (guint row = 0; row < root->n_model_cuts; row++)
    g_ptr_array_add(self->cuts, ech_cut_ref(root->cuts->pdata[row]));
  self->vector = g_new(double, self->size);
  self->now = ech_siting_lp_view(self, self->vector);
  self->prices = g_new0(double, count + 1);
  self->work = 0;
  return self;
}

void ech_siting_lp_free(EchSitingLp *lp) {
  if (!lp->is_lane) {
    ech_siting_model_unref(lp->model);
    ech_trip_lists_clear(&lp->lists[0]);
    ech_trip_lists_clear(&lp->lists[1]);
    g_free(lp->listed);
    g_free(lp->stakes[0]);
    g_free(lp->stakes[1]);
  }
  g_free(lp->lower);
  g_free(lp->upper);
  g_ptr_array_unref(lp->cuts);
  g_free(lp->vector);
  g_free(lp->prices);
  g_free(lp);
}

static double sum_shares(const EchSitingLp *self, EchGroup group) {
  double sum = 0;
  for (guint i = self->model->candidates->first[group];
       i < self->model->candidates->first[group + 1]; i++)
    sum += self->now.shares[i];
  return sum;
}

static int compare_merits(gconstpointer a, gconstpointer b, gpointer data) {
  const EchSitingLp *self = data;
  guint left = *(const guint *)a, right = *(const guint *)b;
  int order = ech_compare_numbers(self->now.shares[right], self->now.shares[left]);
  return order ? order : ech_compare_numbers(self->prices[right], self->prices[left]);
}

/* The group's candidates that may open: by share, then by price. NULL flags stand for all. */
static GArray *rank_group(const EchSitingLp *self, EchGroup group, const guint8 *flags) {
  GArray *ranking = g_array_new(FALSE, FALSE, sizeof(guint));
  for (guint i = self->model->candidates->first[group];
       i < self->model->candidates->first[group + 1]; i++)
    if (self->upper[i] > 0 && (!flags || flags[i]))
      g_array_append_val(ranking, i);
  g_array_sort_with_data(ranking, compare_merits, (gpointer)self);
  return ranking;
}

GArray *ech_siting_lp_list_favoured(const EchSitingLp *lp) {
  GArray *favoured = g_array_new(FALSE, FALSE, sizeof(guint));
  for (EchGroup group = 0; group < ECH_N_GROUPS; group++) {
    g_autoptr(GArray) ranking = rank_group(lp, group, lp->lists_all ? NULL : lp->listed);
    guint wanted = (guint)(FAVOURED_PER_UNIT * (sum_shares(lp, group) + 2));
    g_array_append_vals(favoured, ranking->data, MIN(ranking->len, wanted));
    /* Those that it opens are drawn more often. */
    for (guint i = 0; i < ranking->len && lp->now.shares[g_array_index(ranking, guint, i)] > 0.05;
         i++)
      g_array_append_val(favoured, g_array_index(ranking, guint, i));
  }
  return favoured;
}

/* A town's sites all look good at once, so only the best of each stretch of the curve is taken in.
 */
static gboolean renew_group(EchSitingLp *self, EchGroup group) {
  const EchCandidates *candidates = self->model->candidates;
  guint wanted = (guint)(LISTED_PER_UNIT * (sum_shares(self, group) + 4)),
        end = candidates->first[group + 1];
  g_autoptr(GArray) ranking = rank_group(self, group, self->listed);
  for (guint i = wanted; i < ranking->len; i++)
    self->listed[g_array_index(ranking, guint, i)] =
        self->now.shares[g_array_index(ranking, guint, i)] > 0;
  gboolean grew = FALSE;
  guint stretch = 1 + 2 * ech_group_size(candidates, group) / wanted;
  for (guint first = candidates->first[group]; first < end; first += stretch) {
    guint best = ECH_NO_CANDIDATE;
    for (guint i = first; i < MIN(first + stretch, end); i++)
      if (!self->listed[i] && self->upper[i] > 0 &&
          self->prices[i] > self->first_out[group] - 0.1 * self->facility_scale &&
          (best == ECH_NO_CANDIDATE || self->prices[i] > self->prices[best]))
        best = i;
    if (best != ECH_NO_CANDIDATE)
      grew = self->listed[best] = TRUE;
  }
  return grew;
}

static double estimate_full_entries(const EchSitingLp *self) {
  double entries = 0;
  for (guint kind = 0; kind < 2; kind++) {
    double members = 0, open = 0;
    for (guint i = 0; i < self->model->candidates->count; i++)
      if (ech_siting_takes_trips(self->model, i, kind)) {
        members += self->upper[i] > 0;
        open += self->now.shares[i];
      }
    entries += self->model->blocks->n_points * members / MAX(open / (CAP_RATIO * CAP_RATIO), 1);
  }
  return entries;
}

static void choose_listed(EchSitingLp *self) {
  guint count = self->model->candidates->count, n_listed = 0, n_open = 0;
  if (!self->lists_all && estimate_full_entries(self) > MAX_FULL_ENTRIES) {
    for (EchGroup group = 0; group < ECH_N_GROUPS; group++)
      self->lists_are_stale |= renew_group(self, group);
    return;
  }
  for (guint i = 0; i < count; i++) {
    n_listed += self->listed[i];
    n_open += self->upper[i] > 0;
  }
  if (self->lists_all && 3 * n_open >= 2 * n_listed)
    return;
  for (guint i = 0; i < count; i++)
    self->listed[i] = self->upper[i] > 0;
  self->lists_all = self->lists_are_stale = TRUE;
}

static gboolean is_capped(const EchSitingLp *self, guint kind) {
  const EchBlocks *blocks = self->model->blocks;
  for (guint point = 0; self->model->aim.trip_shares[kind] > 0 && point < blocks->n_points;
       point++) {
    double cap = self->lists[kind].caps.of_point[point];
    if (self->now.trips[kind][point] >= cap && cap < self->model->far &&
        !ech_blocks_leaves_out(blocks, point))
      return TRUE;
  }
  return FALSE;
}

gboolean ech_siting_lp_is_capped(const EchSitingLp *lp) {
  return is_capped(lp, 0) || is_capped(lp, 1);
}

static void move_caps(EchSitingLp *self, guint kind, const double *trips, gboolean may_shrink) {
  const EchSitingModel *model = self->model;
  const EchBlocks *blocks = model->blocks;
  double least = (double)blocks->n_points * model->candidates->count <= MAX_UNCAPPED_PAIRS
                     ? model->far
                     : self->person_scale / 4;
  for (guint first = 0; first < blocks->n_points; first += ECH_BLOCK) {
    guint end = MIN(first + ECH_BLOCK, blocks->n_points);
    double usual = 0;
    for (guint point = first; point < end; point++)
      usual += trips[point] / (end - first);
    for (guint point = first; point < end; point++) {
      double *cap = &self->lists[kind].caps.of_point[point];
      double wanted = MAX(CAP_RATIO * trips[point], MAX(usual, least));
      if (!ech_blocks_leaves_out(blocks, point))
        *cap = MIN(MAX(may_shrink ? 0 : *cap, wanted), model->far);
    }
  }
}

static void fill_lists(EchSitingLp *self, guint kind) {
  self->work +=
      ech_trip_lists_fill(&self->lists[kind], self->model, kind, self->listed, self->pool);
}

void ech_siting_lp_renew_lists(EchSitingLp *lp) {
  choose_listed(lp);
  for (guint kind = 0; kind < 2; kind++)
    if (lp->model->aim.trip_shares[kind] > 0 && (lp->lists_are_stale || is_capped(lp, kind))) {
      move_caps(lp, kind, lp->now.trips[kind], TRUE);
      fill_lists(lp, kind);
    }
  lp->lists_are_stale = FALSE;
}

void ech_siting_lp_lengthen_lists(EchSitingLp *lp, const GPtrArray *vectors) {
  for (guint kind = 0; kind < 2 && vectors->len > 0; kind++) {
    if (lp->model->aim.trip_shares[kind] == 0)
      continue;
    for (guint i = 0; i < vectors->len; i++)
      move_caps(lp, kind, ech_siting_lp_view(lp, vectors->pdata[i]).trips[kind], FALSE);
    fill_lists(lp, kind);
  }
}
