#include "solver/coverage/draft/shortlist.h"

#include "solver/coverage/bound/select.h"

enum { SITES_PER_TASK = 512, N_NEIGHBOURHOODS = 4 };
enum { BUSIEST, LACKING, N_LISTS };

/* A plan of few facilities can afford the choice of one with this many more. */
#define SPARE_FACILITIES 8
/* Sites are ranked on demand that is merged to this share of their spacing. */
#define RANKING_GRAIN 0.75
/* The widest and the narrowest neighbourhood, as shares of a level's radii. */
#define WIDEST 0.6
#define NARROWEST 0.07

typedef struct {
  const EchCoverAtlas *atlas;
  EchCoverWishes wishes;
  EchRandom *random;
  EchRun *run;
  guint8 *chosen;
  EchCoverCloud *cells;
  guint8 *served[N_LISTS];
} Shortlist;

/* The thinned sites of one level, valued for one service. */
typedef struct {
  const Shortlist *shortlist;
  guint level, service;
  GArray *sites;
  double *totals[N_LISTS]; /* the people who count, before each cell */
  double *values[N_LISTS]; /* by index in `sites` */
} Ranking;

/* The free site nearest to the middle of a run, or none. */
static guint find_central(const EchCoverCloud *sites, const guint8 *slots, guint begin, guint end) {
  EchVector middle = {{0}};
  for (guint site = begin; site < end; site++)
    for (int axis = 0; axis < 3; axis++)
      middle.axis[axis] += sites->at[site].axis[axis];
  for (int axis = 0; axis < 3; axis++)
    middle.axis[axis] /= end - begin;
  guint central = ECH_COVER_NONE;
  double least = INFINITY;
  for (guint site = begin; site < end; site++) {
    double apart = ech_chord_squared(&sites->at[site], &middle);
    if (slots[site] == ECH_SLOT_FREE && !(apart >= least)) {
      least = apart;
      central = site;
    }
  }
  return central;
}

static GArray *thin_sites(const EchCoverAtlas *atlas, guint level, double grain) {
  GArray *kept = g_array_new(FALSE, FALSE, sizeof(guint));
  for (guint begin = 0, end; begin < atlas->sites->count; begin = end) {
    end = ech_cover_cloud_end_run(atlas->sites, begin, atlas->sites->count, grain);
    guint site = find_central(atlas->sites, atlas->slots[level], begin, end);
    if (site != ECH_COVER_NONE)
      g_array_append_val(kept, site);
  }
  return kept;
}

/* Those count who lack the service, and have all the services in `given`. */
static double *count_people(const Shortlist *self, const guint8 *served, guint service,
                            guint given) {
  const EchCoverCloud *cells = self->cells;
  const double *weights = self->atlas->demand->weights;
  double *totals = g_new(double, cells->count + 1), total = totals[0] = 0;
  for (guint cell = 0; cell < cells->count; cell++) {
    for (guint point = cells->origins[cell]; point < cells->origins[cell + 1]; point++)
      total += (served[point] & (given | 1U << service)) == given ? weights[point] : 0;
    totals[cell + 1] = total;
  }
  return totals;
}

static void value_sites(guint task, guint thread, gpointer data) {
  const Ranking *self = data;
  const Shortlist *shortlist = self->shortlist;
  if (ech_cover_is_interrupted(shortlist->run))
    return;
  g_autoptr(EchCoverProbe) probe = ech_cover_probe_new(shortlist->atlas, shortlist->cells);
  g_auto(EchSpans) row;
  ech_spans_init(&row, 1);
  /* Of equal sites, those taken should be spread over the map. */
  EchRandom ties = {task};
  guint end = MIN((task + 1) * SITES_PER_TASK, self->sites->len);
  for (guint i = task * SITES_PER_TASK; i < end; i++) {
    ech_spans_empty(&row);
    ech_cover_probe_add_row(probe, g_array_index(self->sites, guint, i), self->level, self->service,
                            &row);
    double tie = 1 + 1e-6 * ech_random_unit(&ties);
    for (guint list = 0; list < N_LISTS; list++)
      self->values[list][i] = tie * ech_spans_sum_row(&row, 0, self->totals[list]);
  }
}

static void choose_best(const Ranking *self, const double *values, double wanted) {
  guint count = self->sites->len;
  g_autofree double *ranked = g_memdup2(values, count * sizeof *values);
  double too_low = wanted < count ? ech_cover_select(ranked, count, (guint)wanted) : 0;
  for (guint i = 0; i < count; i++)
    if (values[i] > too_low)
      self->shortlist->chosen[g_array_index(self->sites, guint, i)] |= 1U << self->level;
}

static void choose_by_rank(const Shortlist *self, guint level, guint service) {
  const EchCoverAtlas *atlas = self->atlas;
  g_autoptr(GArray) sites =
      thin_sites(atlas, level, self->wishes.spacing * sqrt(atlas->limits[level][service]));
  Ranking ranking = {self, level, service, sites};
  for (guint list = 0; list < N_LISTS; list++) {
    /* The lower level gains only where the plan has the advanced service, and always so if there
     * is none to add. */
    gboolean depends = level == 0 && (list == LACKING || atlas->wanted[1] == 0);
    ranking.totals[list] =
        count_people(self, self->served[list], service, depends ? 1U << ECH_ADVANCED : 0);
    ranking.values[list] = g_new0(double, sites->len + 1);
  }
  ech_pool_run(atlas->pool, sites->len / SITES_PER_TASK + 1, value_sites, &ranking);
  const double each[N_LISTS] = {self->wishes.n_busiest, self->wishes.n_lacking};
  for (guint list = 0; list < N_LISTS; list++) {
    choose_best(&ranking, ranking.values[list],
                each[list] * (atlas->wanted[level] + SPARE_FACILITIES));
    g_free(ranking.totals[list]);
    g_free(ranking.values[list]);
  }
}

/* Takes sites at even steps through a row, from a random start. */
static void choose_from_row(const Shortlist *self, const EchSpans *row, guint level, double count) {
  double step = MAX(ech_spans_row_size(row, 0) / count, 1);
  double next = step * ech_random_unit(self->random);
  ECH_FOR_SPANS (span, row, 0) {
    while (next < span->end - span->begin) {
      self->chosen[span->begin + (guint)next] |= 1U << level;
      next += step;
    }
    next -= span->end - span->begin;
  }
}

static void choose_neighbours(const Shortlist *self, const EchPlan *plan) {
  const EchCoverAtlas *atlas = self->atlas;
  g_auto(EchSpans) row;
  ech_spans_init(&row, 1);
  guint count;
  const EchFacility *facilities = ech_plan_get_facilities(plan, &count);
  for (guint i = 0; i < count; i++) {
    guint site = atlas->site_numbers[facilities[i].site], level = facilities[i].level - 1;
    if (atlas->slots[level][site] != ECH_SLOT_FREE)
      continue;
    double widest = WIDEST * WIDEST * atlas->limits[level][level];
    double narrowest = NARROWEST * NARROWEST * atlas->limits[level][ECH_BASIC];
    for (guint ring = 0; ring < N_NEIGHBOURHOODS; ring++) {
      double limit = widest * pow(narrowest / widest, ring / (N_NEIGHBOURHOODS - 1.0));
      ech_spans_empty(&row);
      ech_cover_cloud_add_disc(atlas->sites, &atlas->sites->at[site], limit, &row);
      choose_from_row(self, &row, level, (double)self->wishes.n_neighbours / N_NEIGHBOURHOODS);
    }
  }
}

/* A cost table would have to be read whole to rank its sites. */
static void choose_sample(const Shortlist *self, guint level) {
  const EchCoverAtlas *atlas = self->atlas;
  guint n_free = 0;
  for (guint site = 0; site < atlas->sites->count; site++)
    n_free += atlas->slots[level][site] == ECH_SLOT_FREE;
  double share =
      self->wishes.n_busiest * (atlas->wanted[level] + SPARE_FACILITIES) / MAX(n_free, 1);
  double due = ech_random_unit(self->random);
  for (guint site = 0; site < atlas->sites->count; site++) {
    due += atlas->slots[level][site] == ECH_SLOT_FREE ? share : 0;
    self->chosen[site] |= (due >= 1) << level;
    due -= due >= 1;
  }
}

void ech_cover_shortlist_add_plan(const EchCoverAtlas *atlas, const EchPlan *plan, guint8 *chosen) {
  guint count;
  const EchFacility *facilities = ech_plan_get_facilities(plan, &count);
  for (guint i = 0; i < count; i++)
    chosen[atlas->site_numbers[facilities[i].site]] |= 1U << (facilities[i].level - 1);
}

guint8 *ech_cover_shortlist(const EchCoverAtlas *atlas, const EchPlan *plan, EchCoverWishes wishes,
                            EchRandom *random, EchRun *run) {
  Shortlist self = {atlas, wishes, random, run, g_new0(guint8, atlas->sites->count + 1)};
  if (plan)
    ech_cover_shortlist_add_plan(atlas, plan, self.chosen);
  if (atlas->table) {
    for (guint level = 0; level < atlas->n_levels; level++)
      choose_sample(&self, level);
    return self.chosen;
  }
  g_autoptr(EchCoverCloud) cells = self.cells = ech_cover_cloud_merge(
      atlas->demand, RANKING_GRAIN * wishes.spacing * ech_cover_atlas_get_reach(atlas));
  g_autofree guint8 *today = self.served[BUSIEST] = ech_cover_atlas_serve(atlas, NULL);
  g_autofree guint8 *planned = self.served[LACKING] = ech_cover_atlas_serve(atlas, plan);
  for (guint level = 0; level < atlas->n_levels; level++)
    for (guint service = 0; atlas->wanted[level] > 0 && ech_cover_gives(level, service); service++)
      choose_by_rank(&self, level, service);
  if (plan && wishes.n_neighbours > 0)
    choose_neighbours(&self, plan);
  return self.chosen;
}
