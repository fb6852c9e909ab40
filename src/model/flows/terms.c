#include "model/flows/terms.h"

#include "model/capacity.h"
#include "model/kinds/coverage.h"
#include "model/kinds/kinds.h"

guint ech_count_transports(const EchProblem *problem) {
  return ech_problem_has_reach(problem) && ech_problem_serves_all(problem)
             ? ech_problem_get_n_levels(problem)
             : 1;
}

double ech_weigh_transport(const EchProblem *problem, guint index) {
  if (ech_count_transports(problem) == 1)
    return 1;
  double share = ech_problem_get_rule(problem, ECH_RULE_ADVANCED_SHARE, 0) / 100;
  return index == 0 ? 1 - share : share;
}

/* `level` is 0 for all. */
static EchTier list_providers(const EchProblem *problem, const EchPlan *plan, guint level,
                              gboolean advanced, double rate) {
  const EchCoverageRules *rules = ech_problem_get_coverage(problem);
  EchTier tier = {g_array_new(FALSE, FALSE, sizeof(EchProvider)), rate};
  guint count;
  const EchFacility *open = ech_plan_get_facilities(plan, &count);
  for (guint i = 0; i < count; i++) {
    if (level != 0 && open[i].level != level)
      continue;
    double radius = advanced ? rules->r2 : open[i].level == 1 ? rules->r1 : rules->t1;
    EchProvider provider = {
        i, open[i].site, ech_problem_get_capacity(problem, open[i].site, open[i].level, advanced),
        ech_problem_serves_all(problem) ? INFINITY : radius};
    g_array_append_val(tier.providers, provider);
  }
  return tier;
}

static void leave_out_unreached(EchTerms *terms, const EchPlan *plan) {
  g_autoptr(EchCoverageScore) reach =
      ech_coverage_score_within(terms->problem, plan, ech_problem_get_coverage(terms->problem));
  for (guint point = 0; point < terms->n_points; point++)
    if (reach->services[point].basic < 0 || reach->services[point].advanced < 0)
      terms->weights[point] = 0;
}

static void set_coverage(EchTerms *terms, const EchPlan *plan, gboolean advanced) {
  const EchProblem *problem = terms->problem;
  terms->is_advanced = advanced;
  terms->tiers[terms->n_tiers++] = list_providers(problem, plan, advanced ? 2 : 0, advanced, 1);
  if (ech_problem_serves_all(problem)) {
    for (guint point = 0; point < terms->n_points; point++)
      if (ech_distances_is_stranded(terms->distances, point))
        terms->weights[point] = 0;
    return;
  }
  if (ech_problem_get_n_levels(problem) == 2)
    terms->second = list_providers(problem, plan, 2, TRUE, 1);
  leave_out_unreached(terms, plan);
}

EchTerms *ech_terms_new(const EchProblem *problem, const EchPlan *plan, guint index) {
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  EchTerms *terms = g_new0(EchTerms, 1);
  terms->problem = ech_problem_copy(problem);
  terms->distances = ech_distances_new(problem);
  terms->n_points = ech_places_get_count(demand);
  terms->weights = g_new(double, terms->n_points + 1);
  for (guint point = 0; point < terms->n_points; point++)
    terms->weights[point] = ech_places_get(demand, point)->weight;
  if (!ech_problem_has_chains(problem)) {
    set_coverage(terms, plan, index == 1);
    return terms;
  }
  const EchSupplyRules *rules = ech_problem_get_supply(problem);
  for (guint level = 1; level <= rules->n_levels; level++)
    terms->tiers[terms->n_tiers++] =
        list_providers(problem, plan, level, FALSE, rules->rates[level - 1]);
  return terms;
}

void ech_terms_free(EchTerms *terms) {
  for (guint i = 0; i < terms->n_tiers; i++)
    g_array_unref(terms->tiers[i].providers);
  g_clear_pointer(&terms->second.providers, g_array_unref);
  ech_distances_free(terms->distances);
  ech_problem_unref(terms->problem);
  g_free(terms->weights);
  g_free(terms);
}

/* A kind of point, and the kind that those of it become whom a provider reaches. */
typedef struct {
  const EchProvider *last_seen;
  guint successor;
} Kind;

static void tell_apart(const EchTerms *terms, const EchTier *tier, GArray *kinds, guint *kind_of) {
  g_autoptr(GArray) reached = g_array_new(FALSE, FALSE, sizeof(EchCost));
  for (guint i = 0; tier->providers && i < tier->providers->len; i++) {
    const EchProvider *provider = ech_tier_get(tier, i);
    ech_distances_within(terms->distances, provider->site, provider->radius, reached);
    for (guint j = 0; j < reached->len; j++) {
      guint *kind = &kind_of[g_array_index(reached, EchCost, j).to];
      if (g_array_index(kinds, Kind, *kind).last_seen != provider) {
        g_array_index(kinds, Kind, *kind) = (Kind){provider, kinds->len};
        g_array_set_size(kinds, kinds->len + 1);
      }
      *kind = g_array_index(kinds, Kind, *kind).successor;
    }
  }
}

guint ech_terms_merge_alike(EchTerms *terms) {
  g_autoptr(GArray) kinds = g_array_set_size(g_array_new(FALSE, TRUE, sizeof(Kind)), 1);
  g_autofree guint *kind_of = g_new0(guint, terms->n_points + 1);
  tell_apart(terms, ech_terms_get_last_tier(terms), kinds, kind_of);
  tell_apart(terms, &terms->second, kinds, kind_of);
  g_autofree double **sums = g_new0(double *, kinds->len);
  guint count = 0;
  for (guint point = 0; point < terms->n_points; point++) {
    double **sum = &sums[kind_of[point]];
    if (*sum) {
      **sum += terms->weights[point];
      terms->weights[point] = 0;
    } else if (terms->weights[point] > 0) {
      *sum = &terms->weights[point];
      count++;
    }
  }
  return count;
}
