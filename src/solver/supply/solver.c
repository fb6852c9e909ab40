#include "solver/solvers.h"
#include "solver/supply/algorithms.h"
#include "solver/supply/regions/regions.h"

/* An interruption is no error. */
static gboolean pass_on(GError *failure, GError **error) {
  if (failure)
    g_propagate_error(error, failure);
  return failure == NULL;
}

gboolean ech_supply_prepare(EchRun *run, EchNetwork **network, GError **error) {
  GError *failure = NULL;
  *network = ech_network_new(ech_run_get_problem(run));
  if (ech_network_can_list(*network) && !ech_network_list(*network, FALSE, run, &failure))
    g_clear_pointer(network, ech_network_free);
  return pass_on(failure, error);
}

gboolean ech_supply_fail_counts(const EchNetwork *network, GError **error) {
  g_autofree guint8 *open = g_new(guint8, network->n_sites);
  for (guint site = 0; site < network->n_sites; site++)
    open[site] = (guint8)network->sites[site].existing;
  ech_network_fit_counts(network, &(EchRandom){0}, open);
  int unfed = ech_network_find_unfed(network, open);
  return ech_network_fail_unfed(network, (guint)MAX(unfed, 0), TRUE, error);
}

/* The exact algorithm is the hybrid, and then Cbc if that leaves a gap. */
static gboolean evolve_and_prove(EchRun *run, EchNetwork *network, GError **error) {
  GError *failure = NULL;
  if (!ech_network_list(network, TRUE, run, &failure))
    return pass_on(failure, error);
  g_autoptr(EchSupplyProof) proof = ech_supply_proof_new(network, run);
  if (!ech_supply_evolve(run, network, proof, error))
    return FALSE;
  return ech_run_get_options(run)->algorithm != ECH_ALGORITHM_EXACT || ech_run_is_over(run) ||
         ech_supply_finish_with_cbc(run, network, proof, error);
}

/* A large network is searched by regions, until the sites that still matter can be listed. */
static gboolean solve(EchRun *run, GError **error) {
  g_autoptr(EchNetwork) network = ech_network_new(ech_run_get_problem(run));
  if (ech_network_is_small(network))
    return evolve_and_prove(run, network, error);
  if (ech_run_get_options(run)->algorithm == ECH_ALGORITHM_EXACT &&
      !ech_supply_check_model_size(network, error))
    return FALSE;
  g_autoptr(EchNetwork) core = NULL;
  return ech_supply_search_regions(run, network, &core, error) &&
         (!core || evolve_and_prove(run, core, error));
}

const EchSolver *ech_supply_solver(void) {
  static const EchSolver solver = {
      .algorithms =
          {
              [ECH_ALGORITHM_HYBRID] = solve,
              [ECH_ALGORITHM_CLASSIC] = ech_supply_classic,
              [ECH_ALGORITHM_EXACT] = solve,
              [ECH_ALGORITHM_ENUMERATE] = ech_supply_enumerate,
          },
      .model = ech_supply_model,
  };
  return &solver;
}
