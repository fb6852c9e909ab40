/* The workforce problem as a mixed-integer model. In both forms the head counts come first. */
#include "solver/workforce/workforce.h"

#include <glib/gi18n-lib.h>
#include <math.h>

static EchMip *begin_model(const EchHiring *hiring) {
  EchMip *mip = ech_mip_new(FALSE);
  for (const EchPost *post = hiring->posts; post < hiring->posts + hiring->n_posts; post++)
    ech_mip_add_column(mip, post->cost, 0, post->most, TRUE, "w_%u", post->contract + 1);
  return mip;
}

/* The post's columns from `first` on come in `n_weeks` runs of seven days. */
static void limit_shifts(EchMip *mip, const EchHiring *hiring, guint post, guint first,
                         guint n_weeks) {
  for (guint day = 0; day < ECH_DAYS; day++) {
    for (guint week = 0; week < n_weeks; week++)
      ech_mip_add_term(mip, first + week * ECH_DAYS + day, 1);
    ech_mip_add_term(mip, post, -1);
    ech_mip_end_row(mip, ECH_AT_MOST, 0);
  }
  for (guint i = 0; i < n_weeks * ECH_DAYS; i++)
    ech_mip_add_term(mip, first + i, 1);
  ech_mip_add_term(mip, post, -(double)hiring->posts[post].days);
  ech_mip_end_row(mip, ECH_AT_MOST, 0);
}

EchMip *ech_workforce_model(const EchProblem *problem, GError **error) {
  g_autoptr(EchHiring) hiring = ech_hiring_new(ech_problem_get_workforce(problem), ECH_HIRE_ANY);
  if (3.0 * ECH_DAYS * hiring->n_posts * hiring->n_grades > ECH_MIP_MAX_TERMS) {
    g_set_error_literal(error, ECH_ERROR, ECH_ERROR_TOO_LARGE,
                        _("There are too many grades and contracts to write the model."));
    return NULL;
  }
  EchMip *mip = begin_model(hiring);
  g_autofree guint *first = g_new(guint, hiring->n_posts);
  for (guint i = 0; i < hiring->n_posts; i++) {
    const EchPost *post = &hiring->posts[i];
    first[i] = ech_mip_get_n_columns(mip);
    for (guint grade = post->grade; grade < hiring->n_grades; grade++)
      for (guint day = 0; day < ECH_DAYS; day++)
        ech_mip_add_column(mip, 0, 0, INFINITY, TRUE, "x_%u_%u_%u", post->contract + 1, grade + 1,
                           day + 1);
    limit_shifts(mip, hiring, i, first[i], hiring->n_grades - post->grade);
  }
  for (guint grade = 0; grade < hiring->n_grades; grade++)
    for (guint day = 0; day < ECH_DAYS; day++) {
      for (guint i = 0; i < hiring->first_post[grade + 1]; i++)
        ech_mip_add_term(mip, first[i] + (grade - hiring->posts[i].grade) * ECH_DAYS + day, 1);
      ech_mip_end_row(mip, ECH_EXACTLY, ech_hiring_jobs(hiring, grade, day));
    }
  return mip;
}

/* Only the shifts of each post and day, which need not be declared whole: they form a flow. Each
 * day, the grades down to any one must work at least as many shifts as they have jobs. */
static EchMip *reduced_model(const EchHiring *hiring) {
  EchMip *mip = begin_model(hiring);
  for (guint post = 0; post < hiring->n_posts; post++) {
    for (guint day = 0; day < ECH_DAYS; day++)
      ech_mip_add_column(mip, 0, 0, INFINITY, FALSE, "s_%u_%u", post, day);
    limit_shifts(mip, hiring, post, hiring->n_posts + post * ECH_DAYS, 1);
  }
  for (guint day = 0; day < ECH_DAYS; day++) {
    double jobs = 0;
    for (guint grade = 0; grade < hiring->n_grades; grade++) {
      jobs += ech_hiring_jobs(hiring, grade, day);
      for (guint post = 0; post < hiring->first_post[grade + 1]; post++)
        ech_mip_add_term(mip, hiring->n_posts + post * ECH_DAYS + day, 1);
      ech_mip_end_row(mip, ECH_AT_LEAST, jobs);
    }
  }
  return mip;
}

gboolean ech_workforce_prove(EchRun *run, const EchHiring *hiring, double max_seconds,
                             GError **error) {
  g_autoptr(EchPlan) best = ech_run_ref_best(run);
  if (best == NULL || ech_run_is_over(run))
    return TRUE;
  g_autoptr(EchMip) mip = reduced_model(hiring);
  g_autofree double *start = g_new0(double, ech_mip_get_n_columns(mip));
  ech_hiring_count_heads(hiring, best, start);
  ech_mip_limit_seconds(mip, max_seconds);
  EchMipResult result;
  if (!ech_mip_solve(mip, start, run, &result, error))
    return FALSE;

  g_autofree double *heads = result.values;
  g_autoptr(EchBottleneck) bottleneck = ech_bottleneck_new(hiring);
  double best_cost = ech_plan_get_outcome(best)->objective, bound = result.bound;
  if (heads != NULL && ech_bottleneck_find(bottleneck, heads) <= 0) {
    double cost = ech_hiring_cost(hiring, heads);
    ech_run_offer(run, ech_roster_build(hiring, heads), cost);
    best_cost = fmin(best_cost, cost);
    if (bound == result.objective)
      bound = cost; /* the same figure, without the rounding of Cbc's file */
  }
  if (!isnan(bound))
    ech_run_prove(run, fmin(ech_hiring_round_bound(hiring, bound), best_cost));
  return TRUE;
}
