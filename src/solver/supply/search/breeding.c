#include "solver/supply/search/breeding.h"

static double find_paid(const EchSupplyClient *client, const guint8 *open_depots) {
  guint entry = ech_client_next_open(client, open_depots, 0);
  return entry < client->length ? client->costs[entry] : client->cap;
}

void ech_supply_sketch(const EchNetwork *network, EchRandom *random, guint8 *open) {
  for (guint site = 0; site < network->n_sites; site++)
    open[site] = (guint8)network->sites[site].kept;
  const EchSupplyLevel *last = network->last;
  guint n_open = 0;
  for (guint site = last->first; site < network->n_sites; site++)
    n_open += open[site];
  double eagerness = 0.25 + ech_random_unit(random) / 2;
  for (guint turn = 0; turn < network->n_clients && n_open < last->max_open; turn++) {
    const EchSupplyClient *client = &network->clients[ech_random_below(random, network->n_clients)];
    guint site = last->first + client->depots[0];
    double saving = find_paid(client, open + last->first) - client->costs[0];
    double price = last->counted ? 0 : network->sites[site].fixed;
    if (saving * eagerness > price * ech_random_unit(random)) {
      open[site] = TRUE;
      n_open++;
    }
  }
}

/* A run of sites is a region, where they have positions. */
static void cross_by_run(const EchSupplyLevel *level, EchRandom *random, const guint64 *other,
                         guint8 *open) {
  guint start = ech_random_below(random, level->size);
  guint length = 1 + ech_random_below(random, level->size);
  for (guint i = 0; i < length; i++) {
    guint site = level->first + (start + i) % level->size;
    open[site] = (guint8)ech_genome_get(other, site);
  }
}

void ech_supply_cross(const EchNetwork *network, EchRandom *random, const guint64 *const parents[2],
                      guint8 *open) {
  ech_network_unpack(network, parents[0], open);
  for (const EchSupplyLevel *level = network->levels; level <= network->last; level++)
    if (level == network->last || ech_random_below(random, 2))
      cross_by_run(level, random, parents[1], open);
}

/* A random site of the level that is open or closed, as asked, or else ECH_NO_SITE. */
static guint pick_site(const EchNetwork *network, const EchSupplyLevel *level, EchRandom *random,
                       const guint8 *open, gboolean is_open) {
  guint picked = ECH_NO_SITE, n_seen = 0;
  for (guint site = level->first; site < level->first + level->size; site++)
    if (open[site] == is_open && !network->sites[site].kept &&
        ech_random_below(random, ++n_seen) == 0)
      picked = site;
  return picked;
}

static void move_at_random(const EchNetwork *network, const EchSupplyLevel *level,
                           EchRandom *random, guint8 *open) {
  enum { ADD, DROP, SWAP };
  guint kind = level->counted ? SWAP : ech_random_below(random, SWAP + 2);
  guint add = kind != DROP ? pick_site(network, level, random, open, FALSE) : ECH_NO_SITE;
  guint drop = kind != ADD ? pick_site(network, level, random, open, TRUE) : ECH_NO_SITE;
  if (add != ECH_NO_SITE)
    open[add] = TRUE;
  if (drop != ECH_NO_SITE)
    open[drop] = FALSE;
}

void ech_supply_mutate(const EchNetwork *network, EchRandom *random, guint8 *open) {
  for (const EchSupplyLevel *level = network->levels; level < network->last; level++)
    while (ech_random_below(random, network->n_levels) == 0)
      move_at_random(network, level, random, open);
}
