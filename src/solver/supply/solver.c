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

const EchSolver *ech_supply_solver(void) {
  static const EchSolver solver = {
      .algorithms =
          {
              [ECH_ALGORITHM_HYBRID] = ech_supply_hybrid,
              [ECH_ALGORITHM_CLASSIC] = ech_supply_classic,
              [ECH_ALGORITHM_EXACT] = ech_supply_exact,
              [ECH_ALGORITHM_ENUMERATE] = ech_supply_enumerate,
          },
      .model = ech_supply_model,
  };
  return &solver;
}
