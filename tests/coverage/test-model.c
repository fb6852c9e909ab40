/* Spans, reduced models and incremental counts, against the plain evaluator. */
#include "coverage/cases.h"
#include "solver/coverage/model/dominance.h"
#include "solver/coverage/model/tally.h"
#include "solver/coverage/search/state.h"
#include "support/support.h"

static gboolean holds(const EchSpans *matrix, guint row, guint column) {
  ECH_FOR_SPANS(span, matrix, row) {
    if (column >= span->begin && column < span->end)
      return TRUE;
  }
  return FALSE;
}

static void test_spans(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  for (guint trial = 0; trial < 200; trial++) {
    guint n_rows = trial % 11, n_columns = trial % 13;
    double density = g_rand_double(random);
    EchSpans matrix, transposed;
    ech_spans_init(&matrix, n_rows);
    for (guint row = 0; row < n_rows; row++) {
      for (guint column = 0; column < n_columns; column++)
        ech_spans_add(&matrix, column, column + (g_rand_double(random) < density));
      ech_spans_end_row(&matrix);
    }
    ech_spans_transpose(&matrix, n_columns, &transposed);
    for (guint row = 0; row < n_rows; row++) {
      guint size = 0;
      gboolean includes_first = TRUE;
      for (guint column = 0; column < n_columns; column++) {
        g_assert_cmpint(holds(&matrix, row, column), ==, holds(&transposed, column, row));
        size += holds(&matrix, row, column);
        includes_first &= holds(&matrix, row, column) || !holds(&matrix, 0, column);
      }
      g_assert_cmpuint(ech_spans_row_size(&matrix, row), ==, size);
      g_assert_cmpint(ech_spans_row_includes(&matrix, row, 0), ==, includes_first);
    }
    ech_spans_clear(&matrix);
    ech_spans_clear(&transposed);
  }
}

static void test_restriction_keeps_values(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(2);
  for (guint seed = 0; seed < 300; seed++) {
    g_autoptr(EchProblem) problem = test_random_coverage(seed, 40, 8);
    g_autoptr(EchCoverInstance) instance = test_instance_new(problem);
    g_autofree guint64 *plan = test_random_genome(instance->model, random);
    g_autofree guint8 *choices = ech_cover_model_new_choices(instance->model, ECH_CHOICE_FREE);
    for (guint site = 0; site < instance->model->n_sites; site++)
      if (g_rand_boolean(random))
        choices[site] = ech_genome_get(plan, site) ? ECH_CHOICE_OPEN : ECH_CHOICE_CLOSED;
    g_autoptr(EchCoverModel) part = ech_cover_model_restrict(instance->model, choices, NULL);
    g_assert_false(part->infeasible);

    g_autofree guint64 *genome = test_random_genome(part, random);
    test_assert_same(ech_cover_instance_people(instance, ech_cover_tally_genome(part, genome)),
                     test_evaluate_genome(instance, genome));
  }
}

static void test_equal_demand_merges(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(3);
  g_autoptr(EchPlaces) demand = test_random_places(random, ECH_SPACE_PLANE, 500, 3);
  g_autoptr(EchProblem) problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, demand);
  ech_problem_set_coverage(problem, &(EchCoverageRules){.n_levels = 1, .r1 = 0.5, .p = 2});
  g_autoptr(EchCoverInstance) instance = test_instance_new(problem);
  g_assert_cmpuint(instance->model->n_points, <=, 16);

  g_autofree guint8 *choices = ech_cover_model_new_choices(instance->model, ECH_CHOICE_FREE);
  g_assert_cmpuint(ech_cover_model_close_dominated(instance->model, choices, NULL), ==,
                   500 - instance->model->n_points);
}

static void check_gains(const EchCoverInstance *instance, const EchCoverState *state) {
  const EchCoverModel *model = instance->model;
  g_autofree guint64 *genome = g_new(guint64, ech_genome_words(model->n_genes));
  ech_cover_state_save(state, genome);
  double value = test_evaluate_genome(instance, genome);
  test_assert_same(ech_cover_instance_people(instance, state->value), value);
  for (guint level = 0; level < ECH_COVER_LEVELS; level++) {
    gint64 gain = ech_cover_state_gain_before(state, state->gain_steps, level);
    for (guint site = model->first[level]; site < model->first[level + 1]; site++) {
      gain += state->gain_steps[site];
      gint64 change = ech_cover_state_is_open(state, site) ? -state->losses[site] : gain;
      ech_genome_flip(genome, site);
      test_assert_same(ech_cover_instance_people(instance, state->value + change),
                       test_evaluate_genome(instance, genome));
      ech_genome_flip(genome, site);
    }
  }
}

static void check_foresight(EchCoverState *state, guint site) {
  const EchCoverModel *model = state->model;
  guint level = ech_cover_model_level(model, site);
  const gint64 *steps = ech_cover_state_foresee(state, site);
  ech_cover_state_close(state, site);
  gint64 foreseen = ech_cover_state_gain_before(state, steps, level);
  gint64 gain = ech_cover_state_gain_before(state, state->gain_steps, level);
  for (guint other = model->first[level]; other < model->first[level + 1]; other++) {
    foreseen += steps[other];
    gain += state->gain_steps[other];
    g_assert_cmpint(foreseen, ==, gain);
  }
}

static void test_gains_and_losses(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(4);
  for (guint seed = 0; seed < 150; seed++) {
    g_autoptr(EchProblem) problem = test_random_coverage(seed, 20, 8);
    g_autoptr(EchCoverInstance) instance = test_instance_new(problem);
    g_autoptr(EchCoverState) state = ech_cover_state_new(instance->model);
    for (guint step = 0; step < 4; step++) {
      g_autofree guint64 *genome = test_random_genome(instance->model, random);
      ech_cover_state_load(state, genome);
      check_gains(instance, state);
      for (guint level = 0; level < ECH_COVER_LEVELS; level++)
        if (state->n_open[level] > 0)
          check_foresight(state, state->open[level][0]);
    }
  }
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/coverage/model/spans", test_spans);
  g_test_add_func("/coverage/model/restriction-keeps-values", test_restriction_keeps_values);
  g_test_add_func("/coverage/model/equal-demand-merges", test_equal_demand_merges);
  g_test_add_func("/coverage/model/gains-and-losses", test_gains_and_losses);
  return g_test_run();
}
