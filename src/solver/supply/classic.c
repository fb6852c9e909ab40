/* The thesis's genetic algorithm: a bit a site, costed by dynamic programming. */
#include "solver/engine/ga.h"
#include "solver/supply/algorithms.h"

#include <math.h>

typedef struct {
  const EchNetwork *network;
  guint8 *open;
  double *detours;
} Worker;

static gpointer worker_new(gpointer instance) {
  const EchNetwork *network = instance;
  Worker *worker = g_new(Worker, 1);
  *worker = (Worker){network, g_new(guint8, network->n_sites), g_new(double, network->n_sites)};
  return worker;
}

static void worker_free(gpointer data) {
  Worker *worker = data;
  g_free(worker->open);
  g_free(worker->detours);
  g_free(worker);
}

static EchPlan *decode(gpointer instance, const guint64 *genome) {
  return ech_network_decode(instance, genome);
}

static double cost(gpointer data, const guint64 *genome) {
  Worker *worker = data;
  ech_network_unpack(worker->network, genome, worker->open);
  double total = ech_network_cost(worker->network, worker->open, worker->detours);
  return ech_network_is_fed(worker->network, total) ? total : INFINITY;
}

static void repair(gpointer instance, EchRandom *random, guint64 *genome) {
  const EchNetwork *network = instance;
  g_autofree guint8 *open = g_new(guint8, network->n_sites);
  ech_network_unpack(network, genome, open);
  ech_network_fit_counts(network, random, open);
  ech_network_pack(network, open, genome);
}

static void randomise(gpointer instance, EchRandom *random, guint64 *genome) {
  const EchNetwork *network = instance;
  for (guint site = 0; site < network->n_sites; site++)
    if (ech_random_below(random, 2))
      ech_genome_flip(genome, site);
  repair(instance, random, genome);
}

/* The thesis has neither existing sites nor counts, and needs no repair. */
static gboolean needs_repair(const EchNetwork *network) {
  for (guint site = 0; site < network->n_sites; site++)
    if (network->sites[site].existing || network->levels[network->sites[site].level].counted)
      return TRUE;
  return FALSE;
}

gboolean ech_supply_classic(EchRun *run, GError **error) {
  static const EchClassicOps plain = {.cost = cost};
  static const EchClassicOps repaired = {.cost = cost, .randomise = randomise, .repair = repair};
  g_autoptr(EchNetwork) network = NULL;
  if (!ech_supply_prepare(run, &network, error))
    return FALSE;
  if (network)
    ech_classic_run(run, &(EchEncoding){network, network->n_sites, worker_new, worker_free, decode},
                    needs_repair(network) ? &repaired : &plain);
  return TRUE;
}
