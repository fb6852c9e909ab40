#include "model/space/feeder.h"

#include "model/space/distances.h"
#include "model/space/suppliers.h"

struct EchFeeder {
  const EchProblem *problem;
  const EchFacility *facilities;
  double rate;
  EchSuppliers *index; /* by straight line */
  /* With a table. */
  GArray *sources; /* of EchSupplier */
  EchDistances *distances;
  EchCost *by_client;
};

EchFeeder *ech_feeder_new(const EchProblem *problem, const EchPlan *plan, guint level,
                          const double *path_costs) {
  const EchPlaces *sites = ech_problem_get_places(problem, ECH_ROLE_SITES);
  guint count;
  EchFeeder *feeder = g_new(EchFeeder, 1);
  *feeder = (EchFeeder){problem, ech_plan_get_facilities(plan, &count),
                        ech_problem_get_supply(problem)->rates[level - 1]};
  GArray *sources = g_array_new(FALSE, FALSE, sizeof(EchSupplier));
  for (guint i = 0; i < count; i++) {
    if (feeder->facilities[i].level != level || isinf(path_costs[i]))
      continue;
    EchSupplier source = {*ech_places_get_vector(sites, feeder->facilities[i].site), path_costs[i],
                          i};
    g_array_append_val(sources, source);
  }
  if (ech_problem_get_costs(problem)) {
    feeder->sources = sources;
    feeder->distances = ech_distances_new(problem);
  } else {
    feeder->index = ech_suppliers_new(ech_problem_get_space(problem), sources);
  }
  return feeder;
}

void ech_feeder_free(EchFeeder *feeder) {
  g_clear_pointer(&feeder->index, ech_suppliers_free);
  g_clear_pointer(&feeder->sources, g_array_unref);
  g_clear_pointer(&feeder->distances, ech_distances_free);
  g_free(feeder->by_client);
  g_free(feeder);
}

static void weigh(const EchFeeder *feeder, const EchSupplier *source, double distance,
                  EchCost *best) {
  double cost = source->price + feeder->rate * distance;
  if (isfinite(distance) && cost < best->cost)
    *best = (EchCost){source->id, cost};
}

/* A table is stored by site, so all clients are fed in one pass over the facilities' rows. */
static EchCost *feed_clients(const EchFeeder *feeder) {
  guint n_clients = ech_places_get_count(ech_problem_get_places(feeder->problem, ECH_ROLE_DEMAND));
  EchCost *best = g_new(EchCost, n_clients);
  for (guint client = 0; client < n_clients; client++)
    best[client] = (EchCost){ECH_NO_SUPPLIER, INFINITY};
  g_autoptr(GArray) row = g_array_new(FALSE, FALSE, sizeof(EchCost));
  for (guint i = 0; i < feeder->sources->len; i++) {
    const EchSupplier *source = &g_array_index(feeder->sources, EchSupplier, i);
    ech_distances_within(feeder->distances, feeder->facilities[source->id].site, INFINITY, row);
    for (guint entry = 0; entry < row->len; entry++) {
      EchCost leg = g_array_index(row, EchCost, entry);
      weigh(feeder, source, leg.cost, &best[leg.to]);
    }
  }
  return best;
}

EchCost ech_feeder_find(EchFeeder *feeder, EchRole role, guint target) {
  if (feeder->index)
    return ech_suppliers_find(
        feeder->index, ech_places_get_vector(ech_problem_get_places(feeder->problem, role), target),
        feeder->rate, ECH_NO_SUPPLIER);
  if (role == ECH_ROLE_DEMAND) {
    if (!feeder->by_client)
      feeder->by_client = feed_clients(feeder);
    return feeder->by_client[target];
  }
  EchCost best = {ECH_NO_SUPPLIER, INFINITY};
  for (guint i = 0; i < feeder->sources->len; i++) {
    const EchSupplier *source = &g_array_index(feeder->sources, EchSupplier, i);
    guint site = feeder->facilities[source->id].site;
    weigh(feeder, source, ech_distances_get(feeder->distances, site, role, target), &best);
  }
  return best;
}
