#include "solver/solvers.h"
#include "solver/supply/algorithms.h"

gboolean ech_supply_prepare(EchRun *run, gboolean reduce, EchNetwork **network, GError **error) {
  GError *failure = NULL;
  *network = ech_network_new(ech_run_get_problem(run),
                             &(EchNetworkOptions){reduce, ECH_SUPPLY_MAX_PAIRS, run}, &failure);
  if (failure)
    g_propagate_error(error, failure);
  return failure == NULL;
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
static gboolean evolve_and_prove(EchRun *run, GError **error) {
  g_autoptr(EchNetwork) network = NULL;
  if (!ech_supply_prepare(run, TRUE, &network, error))
    return FALSE;
  if (!network)
    return TRUE;
  g_autoptr(EchSupplyProof) proof = ech_supply_proof_new(network, run);
  if (!ech_supply_evolve(run, network, proof, error))
    return FALSE;
  return ech_run_get_options(run)->algorithm != ECH_ALGORITHM_EXACT || ech_run_is_over(run) ||
         ech_supply_finish_with_cbc(run, network, proof, error);
}

const EchSolver *ech_supply_solver(void) {
  static const EchSolver solver = {
      .algorithms =
          {
              [ECH_ALGORITHM_HYBRID] = evolve_and_prove,
              [ECH_ALGORITHM_CLASSIC] = ech_supply_classic,
              [ECH_ALGORITHM_EXACT] = evolve_and_prove,
              [ECH_ALGORITHM_ENUMERATE] = ech_supply_enumerate,
          },
      .model = ech_supply_model,
  };
  return &solver;
}
