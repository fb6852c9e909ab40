#include "solver/workforce/hiring.h"

#include <math.h>

/* Costs with more decimals than this are treated as having no common step. */
#define MAX_COST_DECIMALS 4

static gboolean is_beaten(const EchWorkforce *workforce, guint index) {
  const EchContract *own = ech_workforce_get_contract(workforce, index);
  for (guint i = 0; i < ech_workforce_get_n_contracts(workforce); i++) {
    const EchContract *other = ech_workforce_get_contract(workforce, i);
    if (other->grade > own->grade || other->days < own->days || other->cost > own->cost)
      continue;
    /* At equal cost a better grade does not displace a lower one: it would only work below it. */
    if (other->cost < own->cost ||
        (other->grade == own->grade && (other->days > own->days || i < index)))
      return TRUE;
  }
  return FALSE;
}

static double most_heads(const EchHiring *hiring, guint best_grade, guint days) {
  double busiest = 0, week = 0;
  for (guint day = 0; day < ECH_DAYS; day++) {
    double jobs = 0;
    for (guint grade = best_grade; grade < hiring->n_grades; grade++)
      jobs += ech_hiring_jobs(hiring, grade, day);
    busiest = fmax(busiest, jobs);
    week += jobs;
  }
  return fmax(busiest, ceil(week / days));
}

static double common_step(const EchHiring *hiring, double scale) {
  double step = 0;
  for (guint i = 0; i < hiring->n_posts; i++) {
    double scaled = hiring->posts[i].cost * scale, whole = round(scaled);
    if (fabs(scaled - whole) > 1e-15 * scaled)
      return 0;
    while (whole > 0) {
      double remainder = fmod(step, whole);
      step = whole;
      whole = remainder;
    }
  }
  return step / scale;
}

static void list_posts(EchHiring *hiring, const EchWorkforce *workforce, EchHire hire) {
  guint n_contracts = ech_workforce_get_n_contracts(workforce);
  hiring->posts = g_new(EchPost, n_contracts + 1);
  hiring->first_post = g_new0(guint, hiring->n_grades + 1);
  for (guint grade = 0; grade < hiring->n_grades; grade++) {
    for (guint i = 0; i < n_contracts; i++) {
      const EchContract *contract = ech_workforce_get_contract(workforce, i);
      if (contract->grade == grade + 1 && (hire == ECH_HIRE_ANY || !is_beaten(workforce, i)))
        hiring->posts[hiring->n_posts++] = (EchPost){i, grade, contract->days, contract->cost,
                                                     most_heads(hiring, grade, contract->days)};
    }
    hiring->first_post[grade + 1] = hiring->n_posts;
  }
}

EchHiring *ech_hiring_new(const EchWorkforce *workforce, EchHire hire) {
  EchHiring *hiring = g_new0(EchHiring, 1);
  hiring->n_grades = ech_workforce_get_n_grades(workforce);
  hiring->jobs = g_malloc0_n(hiring->n_grades, sizeof *hiring->jobs);
  for (guint set = 1; set < ECH_DAY_SETS; set++) {
    guint rest = set & (set - 1), day = __builtin_ctz(set);
    hiring->n_days[set] = hiring->n_days[rest] + 1;
    for (guint grade = 0; grade < hiring->n_grades; grade++)
      hiring->jobs[grade][set] =
          hiring->jobs[grade][rest] + ech_workforce_get_grade(workforce, grade + 1)->jobs[day];
  }
  list_posts(hiring, workforce, hire);
  for (int decimals = 0; decimals <= MAX_COST_DECIMALS && hiring->cost_step == 0; decimals++)
    hiring->cost_step = common_step(hiring, pow(10, decimals));
  return hiring;
}

void ech_hiring_free(EchHiring *hiring) {
  g_free(hiring->posts);
  g_free(hiring->first_post);
  g_free(hiring->jobs);
  g_free(hiring);
}

void ech_hiring_count_heads(const EchHiring *hiring, const EchPlan *plan, double *heads) {
  guint n_workers, post = 0;
  const EchWorker *workers = ech_plan_get_workers(plan, &n_workers);
  for (guint i = 0; i < n_workers; i++)
    /* Workers come in runs of one contract, so the search starts from the last post found. */
    for (guint tries = 0; tries < hiring->n_posts; tries++, post = (post + 1) % hiring->n_posts)
      if (hiring->posts[post].contract == workers[i].contract) {
        heads[post]++;
        break;
      }
}

double ech_hiring_cost(const EchHiring *hiring, const double *heads) {
  double cost = 0;
  for (guint i = 0; i < hiring->n_posts; i++)
    cost += hiring->posts[i].cost * heads[i];
  return cost;
}

double ech_hiring_round_bound(const EchHiring *hiring, double bound) {
  if (bound <= 0)
    return 0;
  if (hiring->cost_step == 0)
    return bound;
  return fmax(bound, hiring->cost_step * ceil(bound / hiring->cost_step * (1 - 1e-12)));
}

EchBottleneck *ech_bottleneck_new(const EchHiring *hiring) {
  EchBottleneck *bottleneck = g_new0(EchBottleneck, 1);
  bottleneck->hiring = hiring;
  bottleneck->unmet = g_malloc0_n(hiring->n_grades + 1, sizeof *bottleneck->unmet);
  bottleneck->shifts = g_new0(double, hiring->n_posts + 1);
  return bottleneck;
}

void ech_bottleneck_free(EchBottleneck *bottleneck) {
  g_free(bottleneck->unmet);
  g_free(bottleneck->shifts);
  g_free(bottleneck);
}

/* Each set takes the largest value among the sets that contain it. */
static void spread_to_subsets(double *values) {
#pragma GCC unroll 7
  for (guint bit = 1; bit < ECH_DAY_SETS; bit *= 2)
    for (guint base = 0; base < ECH_DAY_SETS; base += 2 * bit)
      for (guint set = base; set < base + bit; set++)
        values[set] = MAX(values[set], values[set + bit]);
}

/* Walks back up the grades, each time to the set of days that gave the value. */
static void trace_cut(EchBottleneck *bottleneck) {
  const EchHiring *hiring = bottleneck->hiring;
  guint set = 0;
  bottleneck->jobs = 0;
  for (guint grade = hiring->n_grades; grade-- > 0;) {
    const double *unmet = bottleneck->unmet[grade + 1];
    for (guint bit = 1; bit < ECH_DAY_SETS; bit *= 2)
      if (unmet[set | bit] == unmet[set])
        set |= bit;
    bottleneck->jobs += hiring->jobs[grade][set];
    for (guint i = hiring->first_post[grade]; i < hiring->first_post[grade + 1]; i++)
      bottleneck->shifts[i] = MIN(hiring->posts[i].days, hiring->n_days[set]);
  }
}

/* A cut picks a set of days for each grade, within the set of the grade above. It counts the
 * grade's jobs on those days against the shifts that the grade can work on them. With only 128
 * sets, the worst such chain is found grade by grade, far faster than by pushing flow. */
double ech_bottleneck_find(EchBottleneck *bottleneck, const double *heads) {
  const EchHiring *hiring = bottleneck->hiring;
  for (guint grade = 0; grade < hiring->n_grades; grade++) {
    double shifts[ECH_DAYS + 1] = {0};
    for (guint i = hiring->first_post[grade]; i < hiring->first_post[grade + 1]; i++)
      for (guint n_days = 1; n_days <= ECH_DAYS; n_days++)
        shifts[n_days] += heads[i] * MIN(hiring->posts[i].days, n_days);
    const double *above = bottleneck->unmet[grade];
    double *unmet = bottleneck->unmet[grade + 1];
    for (guint set = 0; set < ECH_DAY_SETS; set++)
      unmet[set] = above[set] + hiring->jobs[grade][set] - shifts[hiring->n_days[set]];
    spread_to_subsets(unmet);
  }
  double undone = bottleneck->unmet[hiring->n_grades][0];
  if (undone > 0)
    trace_cut(bottleneck);
  return undone;
}
