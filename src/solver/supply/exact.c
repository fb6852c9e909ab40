/* The mixed-integer model, whole for an LP file or reduced for Cbc. Each client sends one unit
 * along arcs of its own, and what it sends through a site is at most that site's open variable. */
#include "base/errors.h"
#include "model/space/distances.h"
#include "solver/supply/algorithms.h"
#include "solver/supply/bound/relaxation.h"
#include "wording/describe.h"

#include <echelon/score.h>
#include <glib/gi18n-lib.h>
#include <math.h>

/* An arc is in the rows of flow in, flow out and the site's limit. */
#define TERMS_PER_ARC 3

typedef struct {
  const EchNetwork *network;
  const EchSupplyProof *proof; /* NULL for the whole model */
  const guint8 *start; /* by site; the reduced model keeps this plan, for Cbc to start from */
  EchRun *run;         /* may be NULL */
  EchMip *mip;         /* column i is site i */
  EchDistances *distances;
  GArray **outflows; /* by site: the columns that leave it, for the client in hand */
} Builder;

static EchFixing get_fixing(const Builder *builder, guint site) {
  if (!builder->proof)
    return builder->network->sites[site].existing ? ECH_FIXED_OPEN : ECH_FIXED_NOT;
  EchFixing fixing = ech_supply_proof_get_fixings(builder->proof)[site];
  return fixing == (builder->start[site] ? ECH_FIXED_OPEN : ECH_FIXED_CLOSED) ? fixing
                                                                              : ECH_FIXED_NOT;
}

static gboolean allows_pair(const Builder *builder, guint client, guint entry) {
  const EchNetwork *network = builder->network;
  return !builder->proof || ech_supply_proof_allows_pair(builder->proof, client, entry) ||
         builder->start[network->last->first + network->clients[client].depots[entry]];
}

static double count_arcs(const Builder *builder) {
  const EchNetwork *network = builder->network;
  double n_live[ECH_MAX_LEVELS] = {0}, n_pairs = 0;
  for (guint site = 0; site < network->n_sites; site++)
    n_live[network->sites[site].level] += get_fixing(builder, site) != ECH_FIXED_CLOSED;
  for (guint j = 0; j < network->n_clients; j++)
    for (guint i = 0; i < network->clients[j].length; i++)
      n_pairs += allows_pair(builder, j, i);

  double n_arcs = n_pairs;
  for (guint level = 1; level < network->n_levels; level++)
    n_arcs += n_live[level - 1] *
              (level + 1 < network->n_levels ? n_live[level] * network->n_clients : n_pairs);
  return n_arcs;
}

static void add_sites(Builder *builder) {
  const EchNetwork *network = builder->network;
  for (guint site = 0; site < network->n_sites; site++) {
    EchFixing fixing = get_fixing(builder, site);
    ech_mip_add_column(builder->mip, network->sites[site].fixed, fixing == ECH_FIXED_OPEN,
                       fixing != ECH_FIXED_CLOSED, TRUE, "open_%u", network->sites[site].place + 1);
  }
  for (const EchSupplyLevel *level = network->levels; level <= network->last; level++) {
    for (guint site = level->first; site < level->first + level->size; site++)
      ech_mip_add_term(builder->mip, site, 1);
    ech_mip_end_row(builder->mip, level->counted ? ECH_EXACTLY : ECH_AT_LEAST, level->min_open);
  }
}

/* Adds the arc's column, with a term of 1 in the row under way. */
static void add_arc(Builder *builder, const EchSupplyClient *client, guint from, EchRole role,
                    guint to_place) {
  const EchProblem *problem = builder->network->problem;
  const EchSupplySite *site = &builder->network->sites[from];
  double distance = ech_distances_get(builder->distances, site->place, role, to_place);
  if (!isfinite(distance))
    return;
  double weight = client->weight > ECH_TINY_WEIGHT ? client->weight : 0;
  double cost = weight * ech_problem_get_supply(problem)->rates[site->level] * distance;
  guint column = role == ECH_ROLE_DEMAND
                     ? ech_mip_add_column(builder->mip, cost, 0, 1, FALSE, "serve_%u_%u",
                                          site->place + 1, client->place + 1)
                     : ech_mip_add_column(builder->mip, cost, 0, 1, FALSE, "feed_%u_%u_%u",
                                          site->place + 1, to_place + 1, client->place + 1);
  ech_mip_add_term(builder->mip, column, 1);
  g_array_append_val(builder->outflows[from], column);
}

static void add_outflow_terms(Builder *builder, guint site, double coefficient) {
  for (guint i = 0; i < builder->outflows[site]->len; i++)
    ech_mip_add_term(builder->mip, g_array_index(builder->outflows[site], guint, i), coefficient);
}

static void add_passage(Builder *builder, const EchSupplyClient *client, guint index) {
  const EchSupplySite *site = &builder->network->sites[index];
  add_outflow_terms(builder, index, 1);
  ech_mip_add_term(builder->mip, index, -1);
  ech_mip_end_row(builder->mip, ECH_AT_MOST, 0);
  if (site->level > 0) {
    const EchSupplyLevel *above = &builder->network->levels[site->level - 1];
    for (guint supplier = above->first; supplier < above->first + above->size; supplier++)
      if (get_fixing(builder, supplier) != ECH_FIXED_CLOSED)
        add_arc(builder, client, supplier, ECH_ROLE_SITES, site->place);
    add_outflow_terms(builder, index, -1);
    ech_mip_end_row(builder->mip, ECH_EXACTLY, 0);
  }
  g_array_set_size(builder->outflows[index], 0);
}

static void add_client(Builder *builder, guint j) {
  const EchNetwork *network = builder->network;
  const EchSupplyClient *client = &network->clients[j];
  for (guint i = 0; i < client->length; i++)
    if (allows_pair(builder, j, i))
      add_arc(builder, client, network->last->first + client->depots[i], ECH_ROLE_DEMAND,
              client->place);
  ech_mip_end_row(builder->mip, ECH_EXACTLY, 1);
  for (guint site = network->n_sites; site-- > 0;)
    if (builder->outflows[site]->len > 0)
      add_passage(builder, client, site);
}

static gboolean check_terms(double n_terms, GError **error) {
  if (n_terms <= ECH_MIP_MAX_TERMS)
    return TRUE;
  g_autofree char *count = ech_format_number(n_terms, 0);
  g_autofree char *limit = ech_format_number(ECH_MIP_MAX_TERMS, 0);
  return ech_fail(error, ECH_ERROR_TOO_LARGE,
                  _("The mixed-integer model would have %s terms, and may have at most "
                    "%s. Use the hybrid algorithm."),
                  count, limit);
}

gboolean ech_supply_check_model_size(const EchNetwork *network, GError **error) {
  return ech_network_can_list(network) ||
         ech_fail(
             error, ECH_ERROR_TOO_LARGE,
             _("This network is too large for a mixed-integer model. Use the hybrid algorithm."));
}

/* Stops short, with no error, when the run is interrupted. */
static EchMip *build_model(const EchNetwork *network, const EchSupplyProof *proof,
                           const guint8 *start, EchRun *run, GError **error) {
  Builder builder = {network, proof, start, run};
  if (!check_terms(count_arcs(&builder) * TERMS_PER_ARC, error))
    return NULL;
  g_autoptr(EchDistances) distances = ech_distances_new(network->problem);
  g_autoptr(GPtrArray) outflows = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
  for (guint site = 0; site < network->n_sites; site++)
    g_ptr_array_add(outflows, g_array_new(FALSE, FALSE, sizeof(guint)));
  builder.mip = ech_mip_new(FALSE);
  builder.distances = distances;
  builder.outflows = (GArray **)outflows->pdata;
  add_sites(&builder);
  for (guint j = 0; j < network->n_clients && !(run && ech_run_is_interrupted(run)); j++)
    add_client(&builder, j);
  return builder.mip;
}

EchMip *ech_supply_model(const EchProblem *problem, GError **error) {
  g_autoptr(EchNetwork) network = ech_network_new(problem);
  if (!ech_supply_check_model_size(network, error) ||
      !ech_network_list(network, FALSE, NULL, error))
    return NULL;
  return build_model(network, NULL, NULL, NULL, error);
}

static void offer_solution(EchRun *run, const EchNetwork *network, const double *values) {
  g_autofree guint8 *open = g_new(guint8, network->n_sites);
  for (guint site = 0; site < network->n_sites; site++)
    open[site] = values[site] > 0.5;
  EchPlan *plan = ech_network_to_plan(network, open);
  ech_run_offer(run, plan, ech_evaluate(network->problem, plan));
}

gboolean ech_supply_finish_with_cbc(EchRun *run, const EchNetwork *network,
                                    const EchSupplyProof *proof, GError **error) {
  g_autoptr(EchPlan) before = ech_run_ref_best(run);
  g_autofree guint8 *open = g_new0(guint8, network->n_sites);
  if (before)
    ech_network_from_plan(network, before, open);
  for (guint site = 0; site < network->n_sites; site++)
    open[site] |= network->sites[site].kept;
  g_autoptr(EchMip) mip = build_model(network, proof, open, run, error);
  if (!mip)
    return FALSE;
  if (ech_run_is_interrupted(run))
    return TRUE;
  g_autofree double *start = before ? g_new0(double, ech_mip_get_n_columns(mip)) : NULL;
  for (guint site = 0; start && site < network->n_sites; site++)
    start[site] = open[site];
  EchMipResult result;
  if (!ech_mip_solve(mip, start, run, &result, error))
    return FALSE;
  g_autofree double *values = result.values;
  if (values)
    offer_solution(run, network, values);

  g_autoptr(EchPlan) best = ech_run_ref_best(run);
  if (!best)
    return !result.infeasible || ech_supply_fail_counts(network, error);
  double cost = ech_plan_get_outcome(best)->objective;
  if (values && result.bound >= result.objective)
    ech_run_prove(run, cost);
  else if (!isnan(result.bound))
    ech_run_prove(run, MIN(result.bound, cost));
  return TRUE;
}
