/* The genetic operators of both algorithms. */
#include "coverage/cases.h"
#include "solver/coverage/algorithms.h"
#include "solver/coverage/hybrid/relink.h"
#include "solver/coverage/search/crossover.h"
#include "support/support.h"

#include <echelon/score.h>
#include <math.h>

static void check_genome(const EchProblem *problem, const EchEncoding *encoding, gpointer worker,
                         const guint64 *genome) {
  g_autoptr(EchPlan) plan = encoding->decode(encoding->instance, genome);
  g_autoptr(GError) error = NULL;
  ech_plan_check(plan, problem, &error);
  g_assert_no_error(error);
  test_assert_same(-ech_cover_classic_ops()->cost(worker, genome), ech_evaluate(problem, plan));
}

static void test_classic_keeps_counts(void) {
  const EchClassicOps *ops = ech_cover_classic_ops();
  for (guint seed = 0; seed < 200; seed++) {
    g_autoptr(EchProblem) problem = test_random_coverage(seed, 50, 20);
    g_autoptr(EchCoverInstance) instance = test_instance_new(problem);
    EchEncoding encoding;
    g_autoptr(EchCoverClassic) classic = ech_cover_classic_new(instance, &encoding);
    gpointer worker = encoding.worker_new(classic);
    EchRandom random = {seed};
    guint64 a[2] = {0}, b[2] = {0};
    ops->randomise(classic, &random, a);
    ops->randomise(classic, &random, b);
    for (guint step = 0; step < 4; step++) {
      check_genome(problem, &encoding, worker, a);
      ops->cross(classic, &random, a, b);
      check_genome(problem, &encoding, worker, a);
      check_genome(problem, &encoding, worker, b);
      for (guint flip = 0; flip < 5; flip++)
        ech_genome_flip(a, ech_random_below(&random, encoding.n_bits));
      ops->repair(classic, &random, a);
    }
    encoding.worker_free(worker);
  }
}

/* From the right the parents first read (1,0) at bit 6, and from the left (0,1) at bit 1; then
 * at bits 4 and 3; and there the walkers meet. */
static void test_classic_crossover_example(void) {
  g_autoptr(EchProblem) problem = test_even_coverage(1, 20, 8, 4, 0);
  g_autoptr(EchCoverInstance) instance = test_instance_new(problem);
  EchEncoding encoding;
  g_autoptr(EchCoverClassic) classic = ech_cover_classic_new(instance, &encoding);
  guint64 a = 0x55, b = 0x8e;
  ech_cover_classic_ops()->cross(classic, &(EchRandom){1}, &a, &b);
  g_assert_cmphex(a, ==, 0x0f);
  g_assert_cmphex(b, ==, 0xd4);
}

static void assert_keeps_counts(const EchCoverModel *model, const guint64 *genome) {
  guint counts[ECH_COVER_LEVELS] = {0};
  for (guint site = 0; site < model->n_sites; site++)
    counts[ech_cover_model_level(model, site)] += ech_genome_get(genome, site);
  g_assert_cmpmem(counts, sizeof counts, model->budget, sizeof model->budget);
}

static void test_crossover_by_region(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  guint n_better = 0;
  for (guint seed = 0; seed < 300; seed++) {
    g_autoptr(EchProblem) problem = test_random_coverage(seed, 150, 6);
    g_autoptr(EchCoverInstance) instance = test_instance_new(problem);
    const EchCoverModel *model = instance->model;
    g_autofree guint64 *first = test_random_genome(model, random);
    g_autofree guint64 *second = test_random_genome(model, random);
    g_autofree guint64 *child = g_memdup2(first, ech_genome_words(model->n_genes) * sizeof *first);
    gint64 gain = ech_cover_cross(model, child, second);
    g_assert_cmpint(gain, >=, 0);

    assert_keeps_counts(model, child);
    double value = test_evaluate_genome(instance, child);
    test_assert_same(
        test_evaluate_genome(instance, first) + ech_cover_instance_people(instance, gain), value);
    n_better += value > test_evaluate_genome(instance, first) &&
                value > test_evaluate_genome(instance, second);
  }
  g_assert_cmpuint(n_better, >, 30);
}

static void test_relinking_stays_between_the_parents(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(2);
  guint n_relinked = 0, n_better = 0;
  for (guint seed = 0; seed < 200; seed++) {
    g_autoptr(EchProblem) problem = test_random_coverage(seed, 150, 10);
    g_autoptr(EchCoverInstance) instance = test_instance_new(problem);
    g_autoptr(EchCoverGuide) guide = ech_cover_guide_new(instance);
    const EchCoverModel *model = instance->model;
    gsize n_words = ech_genome_words(model->n_genes), size = n_words * sizeof(guint64);
    g_autofree guint64 *first = test_random_genome(model, random);
    g_autofree guint64 *second = test_random_genome(model, random);
    g_autofree guint64 *child = g_memdup2(first, size);
    gboolean relinked = ech_cover_relink(guide, model, child, second, &(EchRandom){seed});
    g_assert_cmpint(relinked, ==, memcmp(child, first, size) != 0);
    if (!relinked)
      continue;
    g_assert_cmpint(memcmp(child, second, size), !=, 0);
    for (gsize word = 0; word < n_words; word++)
      g_assert_cmphex((child[word] ^ first[word]) & (child[word] ^ second[word]), ==, 0);
    assert_keeps_counts(model, child);
    n_relinked++;
    n_better += test_evaluate_genome(instance, child) >
                fmax(test_evaluate_genome(instance, first), test_evaluate_genome(instance, second));
  }
  g_assert_cmpuint(n_relinked, >, 80);
  g_assert_cmpuint(n_better, >, n_relinked / 4);
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/coverage/classic/keeps-counts", test_classic_keeps_counts);
  g_test_add_func("/coverage/classic/crossover-example", test_classic_crossover_example);
  g_test_add_func("/coverage/hybrid/crossover-by-region", test_crossover_by_region);
  g_test_add_func("/coverage/hybrid/relinking", test_relinking_stays_between_the_parents);
  return g_test_run();
}
