/* The mixed-integer model: whole, for other solvers, and reduced, for Cbc. */
#include "base/errors.h"
#include "solver/coverage/algorithms.h"
#include "solver/coverage/model/reach.h"
#include "solver/coverage/model/tally.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* Cbc's bounds hold only within its own tolerances. */
#define BOUND_TOLERANCE 1e-7

static gboolean check_terms(const EchCoverModel *model, GError **error) {
  guint64 terms = 0;
  for (guint service = 0; service < ECH_N_SERVICES; service++)
    for (guint site = 0; site < model->n_sites; site++)
      terms += ech_spans_row_size(&model->points_of[service], site);
  if (terms <= ECH_MIP_MAX_TERMS)
    return TRUE;
  return ech_fail(error, ECH_ERROR_TOO_LARGE,
                  _("This case is too large for a mixed-integer model: it has more than %d million "
                    "coefficients. Use the hybrid algorithm."),
                  ECH_MIP_MAX_TERMS / 1000000);
}

/* The sites' columns come first. Their names count sites from 1, in the order of the table. */
static void add_site(EchMip *mip, EchFacility facility, gboolean existing) {
  ech_mip_add_column(mip, 0, existing, 1, TRUE, "%c_%u", facility.level == 1 ? 'x' : 'y',
                     facility.site + 1);
}

static void add_point(EchMip *mip, const EchCoverModel *model, guint point, double weight,
                      guint number) {
  guint covered = ech_mip_add_column(mip, weight, 0, 1, FALSE, "z_%u", number + 1);
  for (guint service = 0; service < ECH_N_SERVICES; service++) {
    if (model->needs[service][point] == ECH_NEED_MET)
      continue;
    ech_mip_add_term(mip, covered, 1);
    ECH_FOR_SPANS (span, &model->sites_of[service], point)
      for (guint site = span->begin; site < span->end; site++)
        ech_mip_add_term(mip, site, -1);
    ech_mip_end_row(mip, ECH_AT_MOST, 0);
  }
}

static void add_count(EchMip *mip, const EchCoverModel *model, guint level, EchRelation relation,
                      guint count) {
  if (model->first[level] == model->first[level + 1])
    return;
  for (guint site = model->first[level]; site < model->first[level + 1]; site++)
    ech_mip_add_term(mip, site, 1);
  ech_mip_end_row(mip, relation, count);
}

EchMip *ech_cover_textbook_model(const EchProblem *problem, GError **error) {
  g_autofree EchFacility *facilities = NULL;
  g_autoptr(EchPool) pool = ech_pool_new(0);
  g_autoptr(EchCoverAtlas) atlas = ech_cover_atlas_new(problem, pool);
  EchCoverScope whole = ech_cover_whole_scope(atlas);
  if (!ech_cover_check_forecast(ech_cover_forecast(whole), error))
    return NULL;
  g_autoptr(EchCoverModel) model = ech_cover_find_reach(whole, NULL, &facilities);
  if (!check_terms(model, error))
    return NULL;

  const EchCoverageRules *rules = ech_problem_get_coverage(problem);
  guint counts[] = {rules->p, rules->q};
  EchMip *mip = ech_mip_new(TRUE);
  for (guint site = 0; site < model->n_sites; site++) {
    EchFacility facility = facilities[site];
    gboolean existing =
        ech_problem_get_slot(problem, facility.site, facility.level) == ECH_SLOT_EXISTING;
    counts[facility.level - 1] += existing;
    add_site(mip, facility, existing);
  }

  for (guint point = 0; point < model->n_points; point++)
    add_point(mip, model, point, atlas->demand->weights[point], atlas->demand->origins[point]);
  for (guint level = 0; level < ECH_COVER_LEVELS; level++)
    add_count(mip, model, level, ECH_EXACTLY, counts[level]);
  return mip;
}

/* Cbc's tolerances suit weights of everyday size, whatever unit the user's are in. */
static double find_scale(const EchCoverModel *model) {
  gint64 heaviest = 1;
  for (guint point = 0; point < model->n_points; point++)
    heaviest = MAX(heaviest, model->weights[point]);
  return ldexp(1, -MAX(0, ilogb((double)heaviest) - 24));
}

static EchMip *reduced_model(const EchCoverInstance *instance, const EchCoverModel *model,
                             double scale) {
  EchMip *mip = ech_mip_new(TRUE);
  for (guint site = 0; site < model->n_sites; site++)
    add_site(mip, instance->facilities[model->genes[site]], FALSE);
  for (guint point = 0; point < model->n_points; point++)
    add_point(mip, model, point, (double)model->weights[point] * scale, point);
  for (guint level = 0; level < ECH_COVER_LEVELS; level++)
    add_count(mip, model, level, ECH_AT_MOST, model->budget[level]);
  return mip;
}

/* The reduction may have closed sites of the plan, or opened others. */
static double *find_start(const EchCoverModel *model, const guint64 *genome, guint n_columns) {
  double *start = g_new0(double, n_columns);
  guint counts[ECH_COVER_LEVELS] = {0};
  for (guint site = 0; site < model->n_sites; site++) {
    guint level = ech_cover_model_level(model, site);
    start[site] =
        ech_genome_get(genome, model->genes[site]) && counts[level]++ < model->budget[level];
  }
  return start;
}

static gint64 offer_solution(EchRun *run, const EchCoverInstance *instance,
                             const EchCoverModel *model, const double *values) {
  g_autofree guint64 *genome =
      g_memdup2(model->opened, ech_genome_words(model->n_genes) * sizeof(guint64));
  for (guint site = 0; site < model->n_sites; site++)
    if (values[site] > 0.5)
      ech_genome_flip(genome, model->genes[site]);
  ech_cover_instance_fill_up(instance, genome);
  gint64 value = ech_cover_tally_genome(instance->model, genome);
  ech_run_offer(run, ech_cover_instance_decode(instance, genome),
                ech_cover_instance_people(instance, value));
  return value;
}

static gboolean finish_with_cbc(EchRun *run, const EchCoverInstance *instance,
                                const EchCoverModel *model, GError **error) {
  g_autoptr(EchPlan) plan = ech_run_ref_best(run);
  g_autofree guint64 *genome = g_new0(guint64, ech_genome_words(model->n_genes));
  ech_cover_instance_encode(instance, plan, genome);
  gint64 best = ech_cover_tally_genome(instance->model, genome);

  double scale = find_scale(model);
  g_autoptr(EchMip) mip = reduced_model(instance, model, scale);
  g_autofree double *start = find_start(model, genome, ech_mip_get_n_columns(mip));
  EchMipResult result = {0};
  if (!ech_mip_solve(mip, start, run, &result, error))
    return FALSE;
  g_autofree double *values = result.values;
  if (values) {
    gint64 found = offer_solution(run, instance, model, values);
    best = MAX(best, found);
  }
  /* The plans that the reduction left out are no better than the best. */
  if (values && result.bound <= result.objective) {
    ech_run_prove(run, ech_cover_instance_people(instance, best));
  } else if (isfinite(result.bound)) {
    double bound = floor(result.bound / scale * (1 + BOUND_TOLERANCE)) + (double)model->secured;
    ech_run_prove(run, MAX(bound, (double)best) * instance->unit);
  }
  return TRUE;
}

gboolean ech_cover_solve_exact(EchRun *run, GError **error) {
  g_autoptr(EchCoverInstance) instance = NULL;
  g_autoptr(EchCoverModel) model = NULL;
  if (!ech_cover_search_whole(run, &instance, &model, error))
    return FALSE;
  if (!model || ech_run_is_over(run))
    return TRUE;
  return check_terms(model, error) && finish_with_cbc(run, instance, model, error);
}
