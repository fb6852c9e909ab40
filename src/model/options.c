/* The settings of a solve, and the one table of the genetic algorithm's parameters. */
#include <echelon/solve.h>

#include <glib/gi18n-lib.h>
#include <math.h>

#define FIELD(name) G_STRUCT_OFFSET(EchGaSettings, name)

static const EchGaParameter parameters[] = {
    {"population", N_("Population size"), FIELD(population), 150, 2, 10000, TRUE},
    {"elite", N_("Plans that pass unchanged"), FIELD(elite), 100, 0, 9999, TRUE},
    {"tournament", N_("Mean tournament size"), FIELD(tournament), 5.4, 1, 100, FALSE},
    {"crossover-rate", N_("Crossover rate"), FIELD(crossover_rate), 0.85, 0, 1, FALSE},
    {"mutation-rate", N_("Mutations per genome"), FIELD(mutation_rate), 0.4, 0, 100, FALSE},
    {"frozen-factor", N_("Mutation factor on frozen bits"), FIELD(frozen_factor), 2.5, 0, 100,
     FALSE},
    {"remove-repeats", N_("Remove repeated plans"), FIELD(remove_repeats), 1, 0, 1, TRUE},
    {"same-value-limit", N_("Most plans with one value"), FIELD(same_value_limit), 40, 1, 10000,
     TRUE},
    {"cache-size", N_("Cache entries"), FIELD(cache_size), 5000, 0, 1e6, TRUE},
    {"max-generations", N_("Most generations"), FIELD(max_generations), 5000, 1, 1e9, TRUE},
    {"stall-generations", N_("Most generations with no improvement"), FIELD(stall_generations),
     2000, 1, 1e9, TRUE},
};

static const char *const algorithm_ids[ECH_N_ALGORITHMS] = {
    [ECH_ALGORITHM_HYBRID] = "hybrid",
    [ECH_ALGORITHM_CLASSIC] = "classic",
    [ECH_ALGORITHM_EXACT] = "exact",
    [ECH_ALGORITHM_ENUMERATE] = "enumerate",
};

const EchGaParameter *ech_ga_parameters(guint *count) {
  *count = G_N_ELEMENTS(parameters);
  return parameters;
}

void ech_solve_options_init(EchSolveOptions *options) {
  *options = (EchSolveOptions){.algorithm = ECH_ALGORITHM_HYBRID, .seed = 1, .target = NAN};
  for (guint i = 0; i < G_N_ELEMENTS(parameters); i++)
    G_STRUCT_MEMBER(double, &options->ga, parameters[i].offset) = parameters[i].standard;
}

const char *ech_algorithm_get_id(EchAlgorithm algorithm) { return algorithm_ids[algorithm]; }

gboolean ech_algorithm_from_id(const char *id, EchAlgorithm *algorithm) {
  for (EchAlgorithm each = 0; each < ECH_N_ALGORITHMS; each++)
    if (g_strcmp0(id, algorithm_ids[each]) == 0) {
      *algorithm = each;
      return TRUE;
    }
  return FALSE;
}
