/* The thesis's genetic algorithm on shifts, which its own encoding does not have. A gene says how
 * much one offer leans to one slot, and greedy hiring under those leanings gives the rota. */
#include "solver/engine/ga.h"
#include "solver/shifts/shifts.h"

#include <math.h>

#define GENE_BITS 4
#define GENE_VALUES (1 << GENE_BITS)
#define GENES_A_WORD (64 / GENE_BITS)

static gsize count_genes(const EchRostering *rostering) {
  return (gsize)rostering->n_offers * rostering->n_slots;
}

static EchRota *hire(const EchRostering *rostering, const guint64 *genome) {
  g_autofree double *leanings = g_new(double, count_genes(rostering) + 1);
  for (gsize i = 0; i < count_genes(rostering); i++)
    leanings[i] = 1 + (double)(genome[i / GENES_A_WORD] >> (i % GENES_A_WORD * GENE_BITS) &
                               (GENE_VALUES - 1)) /
                          GENE_VALUES;
  g_autoptr(EchRota) rota = ech_rota_new();
  return ech_rota_complete(rostering, rota, leanings) ? g_steal_pointer(&rota) : NULL;
}

static double cost(gpointer rostering, const guint64 *genome) {
  g_autoptr(EchRota) rota = hire(rostering, genome);
  return rota != NULL ? ech_rota_get_cost(rostering, rota) : INFINITY;
}

static EchPlan *decode(gpointer rostering, const guint64 *genome) {
  g_autoptr(EchRota) rota = hire(rostering, genome);
  return ech_rota_to_plan(rostering, rota);
}

gboolean ech_shift_classic(EchRun *run, GError **error) {
  g_autoptr(EchRostering) rostering = ech_rostering_new(ech_run_get_problem(run));
  EchEncoding encoding = {rostering, GENE_BITS * count_genes(rostering), ech_share_instance,
                          ech_leave_instance, decode};
  ech_classic_run(run, &encoding, &(EchClassicOps){cost});
  return TRUE;
}
