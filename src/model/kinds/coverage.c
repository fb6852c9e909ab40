/* The coverage model: its rules and its plain evaluator. */
#include "base/errors.h"
#include "model/kinds/kinds.h"
#include "model/space/distances.h"

#include <glib/gi18n-lib.h>
#include <math.h>

static void offer_services(const EchCoverageRules *rules, int facility, guint level,
                           const GArray *reached, EchService *services) {
  gboolean is_advanced = level == rules->n_levels;
  double basic_radius = level == 1 ? rules->r1 : rules->t1;
  for (guint i = 0; i < reached->len; i++) {
    EchCost hit = g_array_index(reached, EchCost, i);
    EchService *service = &services[hit.to];
    if (ech_is_within(hit.cost, basic_radius) && hit.cost < service->basic_distance) {
      service->basic = facility;
      service->basic_distance = hit.cost;
    }
    if (is_advanced && hit.cost < service->advanced_distance) {
      service->advanced = facility;
      service->advanced_distance = hit.cost;
    }
  }
}

EchCoverageScore *ech_coverage_score_new(const EchProblem *problem, const EchPlan *plan) {
  const EchCoverageRules *rules = ech_problem_get_coverage(problem);
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  guint n_points = ech_places_get_count(demand), n_facilities;
  const EchFacility *facilities = ech_plan_get_facilities(plan, &n_facilities);
  EchCoverageScore *score = g_new0(EchCoverageScore, 1);
  score->services = g_new(EchService, n_points);
  score->served_basic = g_new0(double, n_facilities);
  score->served_advanced = g_new0(double, n_facilities);
  for (guint point = 0; point < n_points; point++)
    score->services[point] = (EchService){-1, -1, INFINITY, INFINITY};

  g_autoptr(EchDistances) distances = ech_distances_new(problem);
  g_autoptr(GArray) reached = g_array_new(FALSE, FALSE, sizeof(EchCost));
  for (guint i = 0; i < n_facilities; i++) {
    guint level = facilities[i].level;
    ech_distances_within(distances, facilities[i].site, level == 1 ? rules->r1 : rules->r2,
                         reached);
    offer_services(rules, (int)i, level, reached, score->services);
  }

  for (guint point = 0; point < n_points; point++) {
    const EchService *service = &score->services[point];
    double weight = ech_places_get(demand, point)->weight;
    score->total += weight;
    score->with_basic += service->basic >= 0 ? weight : 0;
    score->with_advanced += service->advanced >= 0 ? weight : 0;
    if (service->basic < 0 || service->advanced < 0)
      continue;
    score->covered += weight;
    score->served_basic[service->basic] += weight;
    score->served_advanced[service->advanced] += rules->n_levels == 2 ? weight : 0;
  }
  return score;
}

void ech_coverage_score_free(EchCoverageScore *score) {
  g_free(score->services);
  g_free(score->served_basic);
  g_free(score->served_advanced);
  g_free(score);
}

static double evaluate(const EchProblem *problem, const EchPlan *plan) {
  g_autoptr(EchCoverageScore) score = ech_coverage_score_new(problem, plan);
  return score->covered;
}

static guint count_levels(const EchProblem *problem) {
  return ech_problem_get_coverage(problem)->n_levels;
}

static const char *name_level(guint level, guint n_levels) {
  if (n_levels == 1)
    return _("Facilities");
  return level == 1 ? _("Clinics") : _("Hospitals");
}

static EchSlot slot_without_level(EchSiteStatus status, guint level, guint n_levels) {
  return status == ECH_SITE_EXISTING && level == 1 ? ECH_SLOT_EXISTING : ECH_SLOT_FREE;
}

static gboolean check_problem(const EchProblem *problem, GError **error) {
  const EchCoverageRules *rules = ech_problem_get_coverage(problem);
  int wanted[] = {(int)MIN(rules->p, G_MAXINT), (int)MIN(rules->q, G_MAXINT)};
  double reach = rules->n_levels == 2 ? rules->r2 : rules->r1;
  if (!(rules->r1 > 0) || !isfinite(reach))
    return ech_fail(error, ECH_ERROR_INPUT, _("A radius must be a number above zero."));
  if (rules->n_levels == 2 && !(rules->r1 <= rules->t1 && rules->t1 <= rules->r2))
    return ech_fail(error, ECH_ERROR_INPUT,
                    _("The radii are out of order: they must keep R1 ≤ T1 ≤ R2, but R1 is %g, T1 "
                      "is %g and R2 is %g."),
                    rules->r1, rules->t1, rules->r2);
  return ech_check_siting(problem, wanted, reach, error);
}

static gboolean check_plan(const EchPlan *plan, const EchProblem *problem, GError **error) {
  const EchCoverageRules *rules = ech_problem_get_coverage(problem);
  return ech_check_facilities(plan, problem, (int[]){(int)rules->p, (int)rules->q}, error);
}

const EchKind ech_coverage_kind = {
    .id = "coverage",
    .title = N_("Coverage"),
    .maximises = TRUE,
    .count_levels = count_levels,
    .name_level = name_level,
    .slot_without_level = slot_without_level,
    .check_problem = check_problem,
    .check_plan = check_plan,
    .evaluate = evaluate,
};
