#include "coverage/cases.h"

#include "support/support.h"

#include <echelon/score.h>
#include <math.h>

static EchPlaces *random_demand(GRand *random, EchSpace space, guint count, int grid) {
  EchPlaces *places = test_random_places(random, space, count, grid);
  gboolean fractional = g_rand_int_range(random, 0, 4) == 0;
  for (guint i = 0; i < count; i++) {
    EchPlace place = *ech_places_get(places, i);
    if (g_rand_int_range(random, 0, 10) == 0)
      place.weight = 0;
    else if (fractional)
      place.weight = g_rand_double(random) * pow(10, g_rand_int_range(random, -3, 3));
    ech_places_set(places, i, &place);
  }
  return places;
}

static void mark_sites(GRand *random, EchPlaces *sites) {
  for (guint i = 0; i < ech_places_get_count(sites); i++) {
    EchPlace place = *ech_places_get(sites, i);
    int draw = g_rand_int_range(random, 0, 8);
    place.status = draw == 0 ? ECH_SITE_EXISTING : draw == 1 ? ECH_SITE_EXCLUDED : place.status;
    place.level = g_rand_boolean(random) ? 0 : g_rand_int_range(random, 1, 3);
    ech_places_set(sites, i, &place);
  }
}

static void add_cost_table(GRand *random, EchProblem *problem) {
  g_autoptr(EchCostTable) table = ech_cost_table_new(&(EchCostOrigin){.limit = INFINITY});
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  const EchPlaces *sites = ech_problem_get_places(problem, ECH_ROLE_SITES);
  ech_cost_table_set_places(table, ECH_ROLE_DEMAND, demand);
  ech_cost_table_set_places(table, ECH_ROLE_SITES, sites);
  g_autofree EchCost *row = g_new(EchCost, ech_places_get_count(demand));
  for (guint site = 0; site < ech_places_get_count(sites); site++) {
    guint count = 0;
    for (guint point = 0; point < ech_places_get_count(demand); point++)
      if (site == 0 || point == 0 || g_rand_int_range(random, 0, 4) > 0)
        row[count++] = (EchCost){point, g_rand_int_range(random, 0, 10)};
    ech_cost_table_set_row(table, site, ECH_ROLE_DEMAND, row, count);
  }
  ech_problem_set_costs(problem, table);
}

static guint random_count(GRand *random, const EchProblem *problem, guint level, guint most) {
  guint n_free = ech_problem_count_slots(problem, level, ECH_SLOT_FREE);
  guint count = g_rand_int_range(random, 0, 8) == 0 ? 0 : g_rand_int_range(random, 1, most + 1);
  return MIN(count, n_free);
}

EchProblem *test_random_coverage(guint seed, guint size, guint max_open) {
  g_autoptr(GRand) random = g_rand_new_with_seed(seed);
  EchSpace space = seed % 2 ? ECH_SPACE_GLOBE : ECH_SPACE_PLANE;
  int grid = 3 + (int)sqrt(size);
  EchProblem *problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  gboolean own_sites = seed % 3 > 0;
  guint n_points = g_rand_int_range(random, 1, own_sites ? 4 * size : size);
  g_autoptr(EchPlaces) demand = random_demand(random, space, n_points, grid);
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, demand);
  if (own_sites) {
    g_autoptr(EchPlaces) sites =
        test_random_places(random, space, g_rand_int_range(random, 2, size + 1), grid);
    if (seed % 3 == 2)
      mark_sites(random, sites);
    ech_problem_set_places(problem, ECH_ROLE_SITES, sites);
  }
  double step =
      space == ECH_SPACE_PLANE ? 1 : ech_distance(space, (EchPoint){0, 0}, (EchPoint){0, 1});
  if (seed % 7 == 0) {
    add_cost_table(random, problem);
    step = 1;
  }
  EchCoverageRules rules = {.n_levels = seed % 5 == 0 ? 1 : 2};
  rules.r1 = step * g_rand_int_range(random, 1, 3);
  rules.t1 = rules.r1 + step * g_rand_int_range(random, 0, 2);
  rules.r2 = rules.t1 + step * g_rand_int_range(random, 0, 4);
  ech_problem_set_coverage(problem, &rules);
  rules.p = random_count(random, problem, 1, max_open);
  rules.q = rules.n_levels == 2 ? random_count(random, problem, 2, (max_open + 1) / 2) : 0;
  ech_problem_set_coverage(problem, &rules);
  return problem;
}

static EchPlaces *scatter(GRand *random, guint count) {
  EchPlaces *places = test_random_places(random, ECH_SPACE_PLANE, count, 1000);
  for (guint i = 0; i < count; i++) {
    EchPlace place = *ech_places_get(places, i);
    place.at = (EchPoint){g_rand_double(random), g_rand_double(random)};
    place.weight += 100;
    ech_places_set(places, i, &place);
  }
  return places;
}

EchProblem *test_even_coverage(guint seed, guint n_points, guint n_sites, guint p, guint q) {
  g_autoptr(GRand) random = g_rand_new_with_seed(seed);
  g_autoptr(EchPlaces) demand = scatter(random, n_points);
  g_autoptr(EchPlaces) sites = scatter(random, n_sites);
  EchProblem *problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, demand);
  ech_problem_set_places(problem, ECH_ROLE_SITES, sites);
  double r1 = 0.6 / sqrt(p + q);
  ech_problem_set_coverage(problem,
                           &(EchCoverageRules){q > 0 ? 2 : 1, r1, 1.1 * r1, 1.7 * r1, p, q});
  return problem;
}

static double best_from(const EchProblem *problem, EchPlan *plan, guint level, guint from,
                        guint left) {
  const EchCoverageRules *rules = ech_problem_get_coverage(problem);
  if (left == 0)
    return level == rules->n_levels ? ech_evaluate(problem, plan)
                                    : best_from(problem, plan, 2, 0, rules->q);
  double best = -1;
  guint n_sites = ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_SITES));
  for (guint site = from; site < n_sites; site++) {
    if (ech_problem_get_slot(problem, site, level) != ECH_SLOT_FREE)
      continue;
    ech_plan_open(plan, site, level);
    best = fmax(best, best_from(problem, plan, level, site + 1, left - 1));
    ech_plan_close(plan, site, level);
  }
  return best;
}

double test_brute_force(const EchProblem *problem) {
  g_autoptr(EchPlan) plan = ech_plan_new();
  ech_plan_open_existing(plan, problem);
  return best_from(problem, plan, 1, 0, ech_problem_get_coverage(problem)->p);
}

guint64 *test_random_genome(const EchCoverModel *model, GRand *random) {
  guint64 *genome = g_memdup2(model->opened, ech_genome_words(model->n_genes) * sizeof(guint64));
  for (guint level = 0; level < ECH_COVER_LEVELS; level++) {
    for (guint left = model->budget[level]; left > 0;) {
      guint site = g_rand_int_range(random, model->first[level], model->first[level + 1]);
      if (!ech_genome_get(genome, model->genes[site])) {
        ech_genome_flip(genome, model->genes[site]);
        left--;
      }
    }
  }
  return genome;
}

double test_evaluate_genome(const EchCoverInstance *instance, const guint64 *genome) {
  g_autoptr(EchPlan) plan = ech_plan_new();
  ech_plan_open_existing(plan, instance->problem);
  for (guint site = 0; site < instance->model->n_sites; site++)
    if (ech_genome_get(genome, site))
      ech_plan_open(plan, instance->facilities[site].site, instance->facilities[site].level);
  return ech_evaluate(instance->problem, plan);
}

EchPlan *test_solve(const EchProblem *problem, EchAlgorithm algorithm) {
  EchPlan *plan = test_solve_for(problem, algorithm, 0, 1, NULL);
  g_assert_true(ech_plan_check(plan, problem, NULL));
  return plan;
}

EchCoverInstance *test_instance_new(const EchProblem *problem) {
  g_autoptr(EchCoverAtlas) atlas = ech_cover_atlas_new(problem, NULL);
  return ech_cover_instance_new(ech_cover_whole_scope(atlas), NULL);
}
