/* Any charges on the points prove a bound: the weight that they leave over and, for each new
 * facility, the highest price of a site of its level. The draft's relaxation suggests the charges,
 * and the price to allow. Then every real site is priced on the real points, and where one is too
 * dear the charges in its reach are cut until it is not. Nothing is stored for a site. */
#include "solver/coverage/draft/ceiling.h"

#include "solver/coverage/bound/relaxation.h"
#include "solver/coverage/bound/select.h"

#include <stdatomic.h>

enum { SITES_PER_TASK = 1024 };
/* Charges are whole and sum to less than 2 to this power, so that running totals are exact. */
enum { CHARGE_BITS = 50 };

/* A price is held as its ratio to the one allowed, in parts of this. */
#define EVEN_RATIO (1U << 20)
/* The prices allowed rise by this factor for as long as that lowers the bound. */
#define RISE 1.04
/* Sites are priced in groups of this many times the grain, which are halved while too dear. */
#define FIRST_GRAINS 8
/* More than the relative rounding error of a chord, and of a sum of people. */
#define ROUNDING 1e-10

typedef struct {
  const EchCoverAtlas *atlas;
  EchRun *run;
  double grain;
  guint8 *served;                   /* by the existing sites */
  double unit;                      /* the people in one of charge */
  double *totals[ECH_N_SERVICES];   /* the charges before each point */
  double allowed[ECH_COVER_LEVELS]; /* the price of a site */
  /* Of the sites that are too dear, in segment trees: entry i stands above 2i and 2i + 1, and the
   * points come last. A point has the greatest above it, so the threads' order does not matter. */
  atomic_uint *ratios[ECH_N_SERVICES];
} Ceiling;

/* A cell that is not in the draft's model is charged whole, for the service that it is least likely
 * to be given. */
static double find_rate(const Ceiling *self, const EchCoverRelaxation *relaxation, guint cell,
                        guint served, guint service) {
  if (served >> service & 1)
    return 0;
  if (cell != ECH_COVER_NONE)
    return relaxation->multipliers[service][cell] / (double)relaxation->model->weights[cell];
  gboolean lacks_advanced = !(served >> ECH_ADVANCED & 1), has_basic = served >> ECH_BASIC & 1;
  return service == (lacks_advanced && (has_basic || self->atlas->wanted[1] == 0));
}

static void set_charges(Ceiling *self, const EchCoverCloud *cells, const guint *point_map,
                        const EchCoverRelaxation *relaxation) {
  const EchCoverCloud *demand = self->atlas->demand;
  self->unit = MAX(ldexp(self->atlas->people, -CHARGE_BITS), G_MINDOUBLE);
  for (guint service = 0; service < self->atlas->n_levels; service++) {
    double *totals = self->totals[service] = g_new0(double, demand->count + 1);
    self->ratios[service] = g_new0(atomic_uint, 2 * (gsize)demand->count + 1);
    for (guint cell = 0; cell < cells->count; cell++) {
      for (guint point = cells->origins[cell]; point < cells->origins[cell + 1]; point++) {
        double rate = find_rate(self, relaxation, point_map[cell], self->served[point], service);
        totals[point + 1] = totals[point] + (double)(gint64)(CLAMP(rate, 0, 1) *
                                                             demand->weights[point] / self->unit);
      }
    }
  }
}

/* The price, in the draft's weights, of the best site that the level has no room for. */
static double find_marginal_price(const EchCoverRelaxation *relaxation, guint level) {
  const EchCoverModel *model = relaxation->model;
  guint count = ech_cover_model_count(model, level);
  g_autofree double *prices = g_new0(double, count + 1);
  g_autofree double *totals = g_new0(double, model->n_points + 1);
  for (guint service = 0; ech_cover_gives(level, service); service++) {
    for (guint point = 0; point < model->n_points; point++)
      totals[point + 1] = totals[point] + relaxation->multipliers[service][point];
    for (guint i = 0; i < count; i++)
      prices[i] += ech_spans_sum_row(&model->points_of[service], model->first[level] + i, totals);
  }
  return MAX(ech_cover_select(prices, count + 1, model->budget[level]), 0);
}

static void raise_ratio(atomic_uint *entry, guint ratio) {
  guint old = atomic_load_explicit(entry, memory_order_relaxed);
  while (old < ratio && !atomic_compare_exchange_weak(entry, &old, ratio))
    continue;
}

static void raise_span(atomic_uint *ratios, gsize n_points, EchSpan span, guint ratio) {
  for (gsize low = n_points + span.begin, high = n_points + span.end; low < high;
       low /= 2, high /= 2) {
    if (low % 2)
      raise_ratio(&ratios[low++], ratio);
    if (high % 2)
      raise_ratio(&ratios[--high], ratio);
  }
}

/* The radius of a ball round the free sites of a run; negative if there are none. */
static double enclose(const EchCoverAtlas *atlas, guint level, EchSpan run, EchVector *centre) {
  EchVector sum = {{0}};
  guint count = 0;
  for (guint site = run.begin; site < run.end; site++) {
    if (atlas->slots[level][site] != ECH_SLOT_FREE)
      continue;
    if (count++ == 0)
      *centre = atlas->sites->at[site];
    for (int axis = 0; axis < 3; axis++)
      sum.axis[axis] += atlas->sites->at[site].axis[axis] - centre->axis[axis];
  }
  if (count == 0)
    return -1;
  for (int axis = 0; axis < 3; axis++)
    centre->axis[axis] += sum.axis[axis] / count;
  double farthest = 0;
  for (guint site = run.begin; site < run.end; site++)
    if (atlas->slots[level][site] == ECH_SLOT_FREE)
      farthest = MAX(farthest, ech_chord_squared(&atlas->sites->at[site], centre));
  return sqrt(farthest);
}

/* The charges on all that a site in the ball may reach, which go in a row for each service. */
static double price_ball(const Ceiling *self, guint level, const EchVector *centre, double radius,
                         EchSpans *rows) {
  double price = 0;
  ech_spans_empty(rows);
  for (guint service = 0; ech_cover_gives(level, service); service++) {
    double reach = (sqrt(self->atlas->limits[level][service]) + radius) * (1 + ROUNDING);
    ech_cover_cloud_add_disc(self->atlas->demand, centre, reach * reach, rows);
    price += ech_spans_sum_row(rows, service, self->totals[service]);
  }
  return price;
}

static void check_sites(const Ceiling *self, guint level, EchSpan sites, double grain,
                        EchSpans *rows) {
  const EchCoverAtlas *atlas = self->atlas;
  double reach = sqrt(atlas->limits[level][ECH_BASIC]);
  for (EchSpan run = {.end = sites.begin}; (run.begin = run.end) < sites.end;) {
    run.end = ech_cover_cloud_end_run(atlas->sites, run.begin, sites.end, grain * reach);
    EchVector centre = {{0}};
    double radius = enclose(atlas, level, run, &centre);
    double price = radius < 0 ? 0 : price_ball(self, level, &centre, radius, rows);
    if (price <= self->allowed[level])
      continue;
    if (grain > self->grain && radius > self->grain * reach / 2) {
      check_sites(self, level, run, grain / 2, rows);
      continue;
    }
    guint ratio = (guint)MIN(price / self->allowed[level] * EVEN_RATIO + 2, G_MAXUINT);
    for (guint service = 0; ech_cover_gives(level, service); service++)
      ECH_FOR_SPANS (span, rows, service)
        raise_span(self->ratios[service], atlas->demand->count, *span, ratio);
  }
}

static void check_batch(guint task, guint thread, gpointer data) {
  const Ceiling *self = data;
  g_auto(EchSpans) rows;
  ech_spans_init(&rows, ECH_N_SERVICES);
  EchSpan sites = {task * SITES_PER_TASK,
                   MIN((task + 1) * SITES_PER_TASK, self->atlas->sites->count)};
  for (guint level = 0; level < self->atlas->n_levels; level++)
    if (self->atlas->wanted[level] > 0 && !ech_cover_is_interrupted(self->run))
      check_sites(self, level, sites, FIRST_GRAINS * self->grain, &rows);
}

/* The bound if prices may be so many times those allowed. The greatest ratio stands for any. */
static double add_up(const Ceiling *self, double rise) {
  const EchCoverAtlas *atlas = self->atlas;
  gsize n_points = atlas->demand->count;
  double bound = 0;
  for (gsize point = 0; point < n_points; point++) {
    double charge = 0;
    for (guint service = 0; service < atlas->n_levels; service++) {
      guint ratio = self->ratios[service][n_points + point];
      double kept = ratio == G_MAXUINT ? 0 : MIN(rise * EVEN_RATIO / MAX(ratio, 1), 1);
      charge += kept * (self->totals[service][point + 1] - self->totals[service][point]);
    }
    bound += MAX(atlas->demand->weights[point] - charge * self->unit, 0);
  }
  for (guint level = 0; level < atlas->n_levels; level++)
    bound += atlas->wanted[level] * rise * self->allowed[level] * self->unit;
  return bound + ROUNDING * MAX(bound, atlas->people);
}

static double find_least_bound(const Ceiling *self) {
  for (guint service = 0; service < self->atlas->n_levels; service++)
    for (gsize i = 2; i < 2 * (gsize)self->atlas->demand->count; i++)
      raise_ratio(&self->ratios[service][i], self->ratios[service][i / 2]);
  double least = INFINITY;
  for (int step = 0; !ech_cover_is_interrupted(self->run); step++) {
    double bound = add_up(self, pow(RISE, step));
    if (!(bound < least))
      break;
    least = bound;
  }
  return least;
}

double ech_cover_find_ceiling(EchCoverScope scope, const EchCoverInstance *draft, double grain,
                              EchRun *run) {
  const EchCoverAtlas *atlas = scope.atlas;
  g_autoptr(EchCoverRelaxation) relaxation = ech_cover_relaxation_solve_roughly(draft->model, run);
  if (ech_cover_is_interrupted(run))
    return INFINITY;

  g_autofree guint8 *served = ech_cover_atlas_serve(atlas, NULL);
  Ceiling self = {atlas, run, grain, served};
  set_charges(&self, scope.points, draft->point_map, relaxation);

  for (guint level = 0; level < atlas->n_levels; level++)
    self.allowed[level] = find_marginal_price(relaxation, level) * draft->unit / self.unit;
  ech_pool_run(atlas->pool, atlas->sites->count / SITES_PER_TASK + 1, check_batch, &self);
  double bound = find_least_bound(&self);
  for (guint service = 0; service < ECH_N_SERVICES; service++) {
    g_free(self.totals[service]);
    g_free(self.ratios[service]);
  }
  return bound;
}
