#include "solver/coverage/model/instance.h"

#include "model/limits.h"

#include <math.h>
#include <string.h>

/* The weights sum to less than 2 to this power, so a double holds any sum of them exactly. */
enum { WEIGHT_BITS = 52 };
/* Points that no plan covers may take this many of those bits before they are left out. */
enum { SPARE_BITS = 8 };

static gboolean is_free(const EchProblem *problem, guint site, guint level) {
  return ech_problem_get_slot(problem, site, level) == ECH_SLOT_FREE &&
         ech_problem_count_room(problem, site, level) > 0;
}

static gboolean exists(const EchProblem *problem, EchFacility facility) {
  return ech_problem_get_slot(problem, facility.site, facility.level) == ECH_SLOT_EXISTING;
}

static guint count_wanted(const EchProblem *problem, guint level) {
  const EchCoverageRules *rules = ech_problem_get_coverage(problem);
  if (level > rules->n_levels)
    return 0;
  return level == 1 ? rules->p : rules->q;
}

EchPlan *ech_cover_complete_plan(const EchProblem *problem, const EchFacility *facilities,
                                 guint count) {
  guint n_sites = ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_SITES));
  EchPlan *plan = ech_plan_new();
  ech_plan_open_existing(plan, problem);
  for (guint level = 1; level <= ECH_COVER_LEVELS; level++) {
    guint missing = count_wanted(problem, level);
    for (guint i = 0; i < count + n_sites && missing > 0; i++) {
      EchFacility next = i < count ? facilities[i] : (EchFacility){i - count, level};
      if (next.level == level && next.site < n_sites && is_free(problem, next.site, level) &&
          ech_plan_find(plan, next.site, level) < 0) {
        ech_plan_open(plan, next.site, level);
        missing--;
      }
    }
  }
  return plan;
}

static gint64 common_divisor(gint64 a, gint64 b) { return b ? common_divisor(b, a % b) : a; }

/* Whether some plan covers the point. `n_openable` counts the sites before each that can open. */
static gboolean is_coverable(const EchCoverModel *model, const guint *n_openable, guint point) {
  for (guint service = 0; service < ECH_N_SERVICES; service++) {
    gboolean served = model->needs[service][point] == ECH_NEED_MET;
    ECH_FOR_SPANS (span, &model->sites_of[service], point)
      if ((served = served || n_openable[span->end] > n_openable[span->begin]))
        break;
    if (!served)
      return FALSE;
  }
  return TRUE;
}

/* The people at each point. Those whom no plan covers must not cost the others their precision. */
static double *find_weights(const EchProblem *problem, const EchCoverModel *model,
                            const EchFacility *facilities, const double *people) {
  g_autofree guint *n_openable = g_new0(guint, model->n_sites + 1);
  for (guint site = 0; site < model->n_sites; site++)
    n_openable[site + 1] = n_openable[site] + (count_wanted(problem, facilities[site].level) > 0 ||
                                               exists(problem, facilities[site]));

  double *weights = g_new0(double, model->n_points + 1);
  double in_reach = 0, coverable = 0;
  for (guint point = 0; point < model->n_points; point++) {
    if (ech_spans_row_is_empty(&model->sites_of[ECH_BASIC], point))
      continue;
    weights[point] = people[point];
    in_reach += weights[point];
    coverable += is_coverable(model, n_openable, point) ? weights[point] : 0;
  }
  if (in_reach > ldexp(coverable, SPARE_BITS))
    for (guint point = 0; point < model->n_points; point++)
      if (!is_coverable(model, n_openable, point))
        weights[point] = 0;
  return weights;
}

/* Makes the weights whole and coprime, which lets bounds be rounded down as far as they can be.
 * Whole weights lose nothing; fractions are rounded up in their last bits. Returns the unit. */
static double set_weights(EchCoverModel *model, const double *weights) {
  double total = 0;
  for (guint point = 0; point < model->n_points; point++)
    total += weights[point];
  int exponent = 0;
  frexp(total, &exponent);
  gint64 divisor = 0;
  for (guint point = 0; point < model->n_points; point++) {
    if (weights[point] == 0)
      continue;
    model->weights[point] = (gint64)ceil(ldexp(weights[point], WEIGHT_BITS - exponent));
    divisor = common_divisor(model->weights[point], divisor);
  }
  for (guint point = 0; divisor > 1 && point < model->n_points; point++)
    model->weights[point] /= divisor;
  return ldexp((double)MAX(divisor, 1), exponent - WEIGHT_BITS);
}

static EchCoverModel *open_existing(const EchProblem *problem, EchCoverModel *all,
                                    const EchFacility *facilities, guint *point_map) {
  g_autofree guint8 *choices = ech_cover_model_new_choices(all, ECH_CHOICE_FREE);
  for (guint level = 0; level < ECH_COVER_LEVELS; level++)
    all->budget[level] = count_wanted(problem, level + 1);
  for (guint site = 0; site < all->n_sites; site++) {
    if (exists(problem, facilities[site])) {
      choices[site] = ECH_CHOICE_OPEN;
      all->budget[facilities[site].level - 1]++;
    }
  }
  return ech_cover_model_restrict(all, choices, point_map);
}

EchCoverInstance *ech_cover_instance_new(EchCoverScope scope, EchRun *run) {
  g_autofree EchFacility *facilities = NULL;
  g_autoptr(EchCoverModel) all = ech_cover_find_reach(scope, run, &facilities);
  if (!all)
    return NULL;

  EchCoverInstance *instance = g_new0(EchCoverInstance, 1);
  const EchProblem *problem = instance->problem = scope.atlas->problem;
  g_autofree double *weights = find_weights(problem, all, facilities, scope.points->weights);
  instance->unit = set_weights(all, weights);
  instance->point_map = g_new(guint, all->n_points + 1);
  EchCoverModel *model = instance->model =
      open_existing(problem, all, facilities, instance->point_map);
  for (guint site = 0; site < model->n_sites; site++) {
    facilities[site] = facilities[model->genes[site]];
    model->genes[site] = site;
  }
  memset(model->opened, 0, ech_genome_words(model->n_genes) * sizeof(guint64));
  model->n_genes = MAX(model->n_sites, 1);
  instance->facilities = g_steal_pointer(&facilities);
  return instance;
}

void ech_cover_instance_free(EchCoverInstance *instance) {
  ech_cover_model_unref(instance->model);
  g_free(instance->facilities);
  g_free(instance->point_map);
  g_free(instance);
}

gboolean ech_cover_instance_fill_up(const EchCoverInstance *instance, guint64 *genome) {
  const EchCoverModel *model = instance->model;
  gboolean filled = FALSE;
  for (guint level = 0; level < ECH_COVER_LEVELS; level++) {
    guint count = 0;
    for (guint site = model->first[level]; site < model->first[level + 1]; site++)
      count += ech_genome_get(genome, site);
    for (guint site = model->first[level]; count < model->budget[level]; site++) {
      if (ech_genome_get(genome, site))
        continue;
      ech_genome_flip(genome, site);
      count++;
      filled = TRUE;
    }
  }
  return filled;
}

EchPlan *ech_cover_instance_decode(const EchCoverInstance *instance, const guint64 *genome) {
  g_autoptr(GArray) chosen = g_array_new(FALSE, FALSE, sizeof(EchFacility));
  for (guint site = 0; site < instance->model->n_sites; site++)
    if (ech_genome_get(genome, site))
      g_array_append_val(chosen, instance->facilities[site]);
  return ech_cover_complete_plan(instance->problem, (const EchFacility *)chosen->data, chosen->len);
}

void ech_cover_instance_encode(const EchCoverInstance *instance, const EchPlan *plan,
                               guint64 *genome) {
  for (guint site = 0; site < instance->model->n_sites; site++)
    if (ech_plan_find(plan, instance->facilities[site].site, instance->facilities[site].level) >= 0)
      ech_genome_flip(genome, site);
}
