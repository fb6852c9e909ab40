/* No bound, reduction or branch may cut off the optimum. */
#include "coverage/cases.h"
#include "solver/coverage/bound/kernels.h"
#include "solver/coverage/bound/tree.h"
#include "solver/coverage/model/tally.h"
#include "support/support.h"

typedef struct {
  EchProblem *problem;
  EchCoverInstance *instance;
  guint64 *genome; /* a best plan */
  gint64 optimum;
} Solved;

static void solved_clear(Solved *solved) {
  g_free(solved->genome);
  ech_cover_instance_free(solved->instance);
  ech_problem_unref(solved->problem);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Solved, solved_clear)

static Solved enumerate_case(guint seed) {
  EchProblem *problem = seed % 3 == 0 ? test_even_coverage(seed, 100, 13, 4, seed % 2 ? 2 : 0)
                                      : test_random_coverage(seed / 2, 14, 4);
  Solved solved = {problem, test_instance_new(problem)};
  g_autoptr(EchPlan) plan = test_solve(problem, ECH_ALGORITHM_ENUMERATE);
  solved.genome = g_new0(guint64, ech_genome_words(solved.instance->model->n_genes));
  ech_cover_instance_encode(solved.instance, plan, solved.genome);
  solved.optimum = ech_cover_tally_genome(solved.instance->model, solved.genome);
  return solved;
}

static void test_relaxation(void) {
  guint n_decided = 0;
  for (guint seed = 0; seed < 240; seed++) {
    g_auto(Solved) solved = enumerate_case(seed);
    EchCoverModel *model = solved.instance->model;
    g_autoptr(EchCoverRelaxation) relaxation = ech_cover_relaxation_new(model);
    for (guint round = 0; round < 8; round++) {
      ech_cover_relaxation_improve(relaxation, 1 + 4 * round, NULL);
      g_assert_cmpfloat(relaxation->bound, >=, solved.optimum);
      g_autofree guint8 *choices = ech_cover_model_new_choices(model, ECH_CHOICE_FREE);
      n_decided += ech_cover_relaxation_decide(relaxation, (double)solved.optimum, choices);
      for (guint site = 0; site < model->n_sites; site++) {
        gboolean open = ech_genome_get(solved.genome, model->genes[site]);
        g_assert_cmpint(choices[site], !=, open ? ECH_CHOICE_CLOSED : ECH_CHOICE_OPEN);
      }
    }
  }
  g_assert_cmpuint(n_decided, >, 1000);
}

/* Told of a plan just short of the optimum, the tree prunes all it can and must still find it. */
static void test_tree(void) {
  guint n_branched = 0;
  for (guint seed = 0; seed < 300; seed++) {
    g_auto(Solved) solved = enumerate_case(seed);
    g_autoptr(EchCoverTree) tree = ech_cover_tree_new(solved.instance->model);
    gint64 slack = (gint64)(1e-9 * (double)solved.optimum);
    gint64 best = solved.optimum - slack - 1;
    EchRandom random = {seed};
    for (guint slice = 0, n_lanes; (n_lanes = ech_cover_tree_deal(tree, 1 + seed % 5)) > 0;
         slice++) {
      g_assert_cmpuint(slice, <, 10000);
      for (guint lane = 0; lane < n_lanes; lane++) {
        gint64 value = ech_cover_tree_grow(tree, lane, best, 1, &random, NULL, solved.genome);
        g_assert_cmpint(value, <=, solved.optimum);
        best = MAX(best, value);
      }
      g_assert_cmpint(ech_cover_tree_review(tree, best), >=, solved.optimum - slack);
      n_branched += n_lanes > 1;
    }
    g_assert_cmpint(best, >=, solved.optimum - slack);
  }
  g_assert_cmpuint(n_branched, >, 10);
}

enum { N_KERNEL_POINTS = 203 };

typedef struct {
  double now[N_KERNEL_POINTS], stepped[N_KERNEL_POINTS], anchor[N_KERNEL_POINTS];
  double steps[N_KERNEL_POINTS], served[N_KERNEL_POINTS], limits[N_KERNEL_POINTS];
} Duals;

/* Points weigh 1. Some needs are forced, and some advanced ones are met, so have no step. */
static void step_random_duals(EchCoverStepFunc step, Duals sides[ECH_N_SERVICES]) {
  EchRandom random = {3};
  EchCoverDuals services[ECH_N_SERVICES];
  for (guint service = 0; service < ECH_N_SERVICES; service++) {
    Duals *side = &sides[service];
    for (guint point = 0; point < N_KERNEL_POINTS; point++) {
      side->now[point] = side->anchor[point] = ech_random_unit(&random);
      side->stepped[point] = 0;
      side->steps[point] = service == ECH_ADVANCED && point % 5 == 0 ? 0 : ech_random_unit(&random);
      side->served[point] = 2 * ech_random_unit(&random);
      side->limits[point] = ech_random_below(&random, 8) == 0 ? ECH_COVER_NO_LIMIT : 1;
    }
    services[service] = (EchCoverDuals){side->now,   side->stepped, side->anchor,
                                        side->steps, side->served,  side->limits};
  }
  for (guint turn = 0; turn < 3; turn++)
    step(services, N_KERNEL_POINTS, 0.25);
}

static void check_kernel(EchCoverStepFunc fast, EchCoverStepFunc portable) {
  Duals expected[ECH_N_SERVICES], got[ECH_N_SERVICES];
  step_random_duals(portable, expected);
  step_random_duals(fast, got);
  g_assert_cmpmem(got, sizeof got, expected, sizeof expected);
  for (guint point = 0; point < N_KERNEL_POINTS; point++) {
    for (guint service = 0; service < ECH_N_SERVICES; service++) {
      g_assert_cmpfloat(got[service].stepped[point], >=, 0);
      g_assert_cmpfloat(got[service].stepped[point], <=, got[service].limits[point]);
    }
    g_assert_cmpfloat(got[0].stepped[point] + got[1].stepped[point], <=,
                      MAX(got[0].limits[point], got[1].limits[point]));
  }
}

static void test_kernels_give_the_same_bits(void) {
  const EchCoverKernels *fast = ech_cover_kernels(), *portable = ech_cover_portable_kernels();
  check_kernel(fast->step_one_service, portable->step_one_service);
  check_kernel(fast->step_two_services, portable->step_two_services);
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/coverage/bounds/relaxation", test_relaxation);
  g_test_add_func("/coverage/bounds/tree", test_tree);
  g_test_add_func("/coverage/bounds/kernels-give-the-same-bits", test_kernels_give_the_same_bits);
  return g_test_run();
}
