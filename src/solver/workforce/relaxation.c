#include "solver/workforce/relaxation.h"

#include <math.h>
#include <string.h>

#define TOLERANCE 1e-6
#define MIN_PIVOT 1e-8
#define PIVOTS_PER_POST 100
/* Larger coefficients make the basis ill-conditioned. */
#define MAX_CUT_COEFFICIENT 200
#define MAX_CUT_MULTIPLE 6

/* The solution is the corner where n rows are tight. */
struct EchRelaxation {
  const EchHiring *hiring;
  gsize n;
  double *tight;  /* n rows */
  double *edges;  /* by tight row: how the heads move as it gains one unit of slack */
  double *prices; /* by tight row: what that unit costs */
  double *heads;
  double *costs;
  double *scratch; /* room for two rows */
  double numbers[];
};

static gsize count_numbers(gsize n) { return n * (n + 1) + n * n + 3 * n + 2 * (n + 1); }

static EchRelaxation *allocate(const EchHiring *hiring) {
  gsize n = hiring->n_posts;
  EchRelaxation *relaxation = g_malloc0(sizeof *relaxation + count_numbers(n) * sizeof(double));
  relaxation->hiring = hiring;
  relaxation->n = n;
  relaxation->tight = relaxation->numbers;
  relaxation->edges = relaxation->tight + n * (n + 1);
  relaxation->prices = relaxation->edges + n * n;
  relaxation->heads = relaxation->prices + n;
  relaxation->costs = relaxation->heads + n;
  relaxation->scratch = relaxation->costs + n;
  return relaxation;
}

EchRelaxation *ech_relaxation_new(const EchHiring *hiring) {
  EchRelaxation *relaxation = allocate(hiring);
  for (gsize n = relaxation->n, i = 0; i < n; i++) {
    relaxation->tight[i * (n + 1) + i] = relaxation->edges[i * n + i] = 1;
    relaxation->prices[i] = relaxation->costs[i] = hiring->posts[i].cost;
  }
  return relaxation;
}

EchRelaxation *ech_relaxation_copy(const EchRelaxation *relaxation) {
  EchRelaxation *copy = allocate(relaxation->hiring);
  memcpy(copy->numbers, relaxation->numbers, count_numbers(copy->n) * sizeof(double));
  return copy;
}

void ech_relaxation_free(EchRelaxation *relaxation) { g_free(relaxation); }

const double *ech_relaxation_get_heads(const EchRelaxation *relaxation) {
  return relaxation->heads;
}

static double dot(const double *a, const double *b, gsize n) {
  double sum = 0;
  for (gsize i = 0; i < n; i++)
    sum += a[i] * b[i];
  return sum;
}

static void add_scaled(double *restrict sum, double factor, const double *restrict term, gsize n) {
  if (factor != 0)
    for (gsize i = 0; i < n; i++)
      sum[i] += factor * term[i];
}

/* The tight rows added up under the positive ones among the weights. */
static void combine_rows(const EchRelaxation *relaxation, const double *weights, double *sum) {
  gsize n = relaxation->n;
  memset(sum, 0, (n + 1) * sizeof *sum);
  for (gsize i = 0; i < n; i++)
    add_scaled(sum, MAX(weights[i], 0), relaxation->tight + i * (n + 1), n + 1);
}

/* The least value of `goal` that a combined row proves. Where the row outweighs the goal, the most
 * heads that could be of use pay for the difference, so inexact weights only weaken the proof. */
static double prove(const EchRelaxation *relaxation, const double *goal, const double *combined) {
  double least = combined[relaxation->n], magnitude = fabs(least);
  for (gsize i = 0; i < relaxation->n; i++) {
    least -= MAX(combined[i] - goal[i], 0) * relaxation->hiring->posts[i].most;
    magnitude += fabs(goal[i]) * relaxation->hiring->posts[i].most;
  }
  return least - 1e-14 * magnitude;
}

/* Simple rows come first, since a cut of the flow takes longer to find. */
static gboolean find_broken_row(const EchRelaxation *relaxation, const GArray *rows,
                                EchBottleneck *bottleneck, double *broken) {
  gsize n = relaxation->n, lowest = 0;
  for (gsize i = 1; i < n; i++)
    if (relaxation->heads[i] < relaxation->heads[lowest])
      lowest = i;
  if (n > 0 && relaxation->heads[lowest] < -TOLERANCE) {
    memset(broken, 0, (n + 1) * sizeof *broken);
    broken[lowest] = 1;
    return TRUE;
  }

  double worst = TOLERANCE;
  for (gsize start = 0; start < rows->len; start += n + 1) {
    const double *row = &g_array_index(rows, double, start);
    double shortfall = row[n] - dot(row, relaxation->heads, n);
    if (shortfall > worst) {
      worst = shortfall;
      memcpy(broken, row, (n + 1) * sizeof *broken);
    }
  }
  if (worst > TOLERANCE)
    return TRUE;

  if (ech_bottleneck_find(bottleneck, relaxation->heads) <= TOLERANCE)
    return FALSE;
  memcpy(broken, bottleneck->shifts, n * sizeof *broken);
  broken[n] = bottleneck->jobs;
  return TRUE;
}

/* The edge that meets the row most cheaply, or -1. Of near ties, the steepest is the safest. */
static int choose_edge(const EchRelaxation *relaxation, const double *slopes) {
  int chosen = -1;
  double least = INFINITY;
  for (gsize i = 0; i < relaxation->n; i++) {
    if (slopes[i] < MIN_PIVOT)
      continue;
    double rate = MAX(relaxation->prices[i], 0) / slopes[i];
    if (rate < least * (1 - 1e-12) || (rate <= least * (1 + 1e-12) && slopes[i] > slopes[chosen])) {
      chosen = (int)i;
      least = rate;
    }
  }
  return chosen;
}

static void pivot(EchRelaxation *relaxation, const double *row, const double *slopes,
                  gsize leaving) {
  gsize n = relaxation->n;
  double *edge = relaxation->edges + leaving * n;
  for (gsize i = 0; i < n; i++)
    edge[i] /= slopes[leaving];
  double price = relaxation->prices[leaving] =
      MAX(relaxation->prices[leaving], 0) / slopes[leaving];
  for (gsize i = 0; i < n; i++)
    if (i != leaving && fabs(slopes[i]) > 1e-13) {
      add_scaled(relaxation->edges + i * n, -slopes[i], edge, n);
      relaxation->prices[i] -= slopes[i] * price;
    }
  add_scaled(relaxation->heads, row[n] - dot(row, relaxation->heads, n), edge, n);
  memcpy(relaxation->tight + leaving * (n + 1), row, (n + 1) * sizeof *row);
}

/* No edge leads towards the row: checks that the tight rows do rule it out. Spoils its input. */
static gboolean is_out_of_reach(const EchRelaxation *relaxation, double *row, double *slopes) {
  gsize n = relaxation->n;
  g_autofree double *combined = g_new(double, n + 1);
  for (gsize i = 0; i < n; i++) {
    row[i] = -row[i];
    slopes[i] = -slopes[i];
  }
  combine_rows(relaxation, slopes, combined);
  return prove(relaxation, row, combined) > -row[n];
}

double ech_relaxation_solve(EchRelaxation *relaxation, const GArray *rows, double cutoff,
                            EchBottleneck *bottleneck, const EchRun *run) {
  gsize n = relaxation->n;
  double *row = relaxation->scratch, *slopes = row + n + 1;
  for (gsize pivots = 0; pivots < PIVOTS_PER_POST * n && !ech_run_is_interrupted(run); pivots++) {
    if (dot(relaxation->costs, relaxation->heads, n) > cutoff ||
        !find_broken_row(relaxation, rows, bottleneck, row))
      break;
    for (gsize i = 0; i < n; i++)
      slopes[i] = dot(row, relaxation->edges + i * n, n);
    int leaving = choose_edge(relaxation, slopes);
    if (leaving < 0 && is_out_of_reach(relaxation, row, slopes))
      return INFINITY;
    if (leaving < 0)
      break;
    pivot(relaxation, row, slopes, leaving);
  }
  combine_rows(relaxation, relaxation->prices, row);
  return prove(relaxation, relaxation->costs, row);
}

static double fraction_of(double value) { return MAX(value - floor(value + 1e-9), 0); }

/* A multiple of a post's count is whole. Under these weights the tight rows add up to whole
 * coefficients, so the right side may be rounded up; the result is by how much, per unit of price
 * that it takes to get there. */
static double weigh_cut(const EchRelaxation *relaxation, gsize post, int multiple,
                        double *weights) {
  double rise = fraction_of(-multiple * relaxation->heads[post]), length = 0;
  if (rise < 0.01 || rise > 0.99)
    return 0;
  for (gsize i = 0; i < relaxation->n; i++) {
    weights[i] = fraction_of(multiple * relaxation->edges[i * relaxation->n + post]);
    length += weights[i] * weights[i];
  }
  return length > 0 ? rise / sqrt(length) : 0;
}

static gboolean make_cut(const EchRelaxation *relaxation, gsize post, double *cut) {
  gsize n = relaxation->n;
  g_autofree double *weights = g_new(double, n);
  g_autofree double *combined = g_new(double, n + 1);
  int best_multiple = 0;
  double deepest = 0;
  for (int multiple = -MAX_CUT_MULTIPLE; multiple <= MAX_CUT_MULTIPLE; multiple++) {
    double depth = weigh_cut(relaxation, post, multiple, weights);
    if (depth > deepest + TOLERANCE) {
      deepest = depth;
      best_multiple = multiple;
    }
  }
  if (weigh_cut(relaxation, post, best_multiple, weights) == 0)
    return FALSE;
  combine_rows(relaxation, weights, combined);
  for (gsize i = 0; i < n; i++) {
    cut[i] = round(combined[i]);
    if (fabs(cut[i]) > MAX_CUT_COEFFICIENT)
      return FALSE;
  }
  cut[n] = ceil(prove(relaxation, cut, combined) - TOLERANCE);
  return cut[n] - dot(cut, relaxation->heads, n) > 1e-3;
}

gboolean ech_relaxation_cut(const EchRelaxation *relaxation, GArray *rows) {
  guint before = rows->len;
  g_autofree double *cut = g_new(double, relaxation->n + 1);
  for (gsize post = 0; post < relaxation->n; post++)
    if (make_cut(relaxation, post, cut))
      g_array_append_vals(rows, cut, relaxation->n + 1);
  return rows->len > before;
}

void ech_relaxation_drop_slack(const EchRelaxation *relaxation, GArray *rows, guint n_kept) {
  gsize n = relaxation->n;
  for (gsize end = rows->len; end > n_kept; end -= n + 1) {
    const double *row = &g_array_index(rows, double, end - (n + 1));
    if (dot(row, relaxation->heads, n) > row[n] + 0.1)
      g_array_remove_range(rows, end - (n + 1), n + 1);
  }
}

double ech_relaxation_penalty(const EchRelaxation *relaxation, guint post, double change) {
  double least = INFINITY;
  for (gsize i = 0; i < relaxation->n; i++) {
    double slope = relaxation->edges[i * relaxation->n + post] / change;
    if (slope > MIN_PIVOT)
      least = fmin(least, MAX(relaxation->prices[i], 0) / slope);
  }
  return least;
}
