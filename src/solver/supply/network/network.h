/* A supply problem as the solvers see it.
 *
 * Sites are numbered level by level, and a genome has a bit for each. Costs are measured from the
 * network with every site open: a client's list holds what each depot (a site of the last level)
 * would cost it then, cheapest first, and a depot's detour is what its feed adds, per unit of
 * weight, when only some sites are open. The lists thus stay sorted whatever is open above.
 *
 * A network starts with its sites alone, and one that is too large to list stays so. */
#pragma once

#include "solver/engine/genome.h"
#include "solver/engine/random.h"
#include "solver/engine/run.h"

#define ECH_NO_SITE G_MAXUINT16
/* Stands for a weight of zero, which would hide an infinite detour. */
#define ECH_TINY_WEIGHT 1e-200

typedef struct {
  guint first, size;
  guint min_open, max_open; /* existing sites included */
  gboolean counted;         /* the rules say how many open */
  double *arcs;             /* a row a site: the detour through each site one level up */
  guint16 *suppliers;       /* a row a site: those sites by rising detour */
} EchSupplyLevel;

typedef struct {
  guint place;   /* in the problem */
  guint level;   /* from 0 */
  int table_row; /* in the cost table, or -1 */
  gboolean existing;
  gboolean kept; /* existing, or free of cost and count: some optimal plan has it open */
  double fixed;
  double feed; /* the cost of a unit brought here with every site open */
} EchSupplySite;

typedef struct {
  guint place;
  guint length;
  guint16 *depots; /* counted from the first of their level */
  double *costs;
  double weight;
  /* It never pays more: the cost of opening a depot for it alone, else the network's penalty. */
  double cap;
} EchSupplyClient;

typedef struct {
  guint client;
  float cost; /* rounded down */
} EchSupplyReach;

typedef struct {
  const EchProblem *problem;
  guint n_levels, n_sites, n_clients;
  EchSupplyLevel levels[ECH_MAX_LEVELS];
  const EchSupplyLevel *last;
  EchSupplySite *sites;
  EchSupplyClient *clients; /* NULL until it is listed */
  gsize n_pairs;
  guint16 *pair_depots; /* the storage of the clients' lists */
  double *pair_costs;
  gsize *reach_starts; /* the lists by depot, in a reduced network */
  EchSupplyReach *reach;
  double penalty; /* for an unfed client: more than any plan costs */
  gboolean whole; /* every plan costs a whole number */
} EchNetwork;

EchNetwork *ech_network_new(const EchProblem *problem);
/* The same problem with only some of the sites; `stays` has a byte for each. It has no lists. */
EchNetwork *ech_network_new_part(const EchNetwork *whole, const guint8 *stays);
void ech_network_free(EchNetwork *network);

/* The pairs of a depot and a client, and of sites on adjacent levels. */
double ech_network_count_links(const EchNetwork *network);
gboolean ech_network_can_list(const EchNetwork *network);
/* Listing it and improving one plan take no time that a user would notice. */
gboolean ech_network_is_small(const EchNetwork *network);

/* Links the levels and makes the clients' lists. `reduce` caps what clients pay, and drops the
 * pairs that no optimal plan needs. FALSE with no error when the run, if any, is interrupted. */
gboolean ech_network_list(EchNetwork *network, gboolean reduce, EchRun *run, GError **error);
/* The part of that which makes the lists. */
gboolean ech_network_list_depots(EchNetwork *network, gboolean reduce, EchRun *run, GError **error);
/* Its last part: the same pairs by depot. */
gboolean ech_network_index_by_depot(EchNetwork *network, const EchRun *run);

/* A demand point's weight as a client, or 0 if it is none. */
double ech_supply_weigh_client(const EchProblem *problem, guint place);
/* A site's row of the cost table, whose indices are the table's own. */
const EchCost *ech_network_get_row(const EchNetwork *network, guint site, EchRole role,
                                   guint *count);

/* Sets an infeasibility error that names a client of the problem, and returns FALSE. */
gboolean ech_network_fail_unfed(const EchNetwork *network, guint place, gboolean by_counts,
                                GError **error);

/* `open` has a byte a site. */
void ech_network_unpack(const EchNetwork *network, const guint64 *genome, guint8 *open);
void ech_network_pack(const EchNetwork *network, const guint8 *open, guint64 *genome);

/* The detour of every site, open or not; INFINITY when no open chain feeds it. */
void ech_network_find_detours(const EchNetwork *network, const guint8 *open, double *detours);
/* The cost of a plan, by dynamic programming or, with no lists, by the plain evaluator. `detours`
 * is scratch. */
double ech_network_cost(const EchNetwork *network, const guint8 *open, double *detours);
/* The problem's index of a client that the plan leaves unfed, or -1. */
int ech_network_find_unfed(const EchNetwork *network, const guint8 *open);
/* A site that is open only because it costs nothing is left out unless it feeds someone. */
EchPlan *ech_network_to_plan(const EchNetwork *network, const guint8 *open);
/* The same, given the sites that are on the clients' paths; NULL stands for all. */
EchPlan *ech_network_to_plan_using(const EchNetwork *network, const guint8 *open,
                                   const guint8 *used);
/* The same for a genome, as EchEncoding.decode. */
EchPlan *ech_network_decode(const EchNetwork *network, const guint64 *genome);
void ech_network_from_plan(const EchNetwork *network, const EchPlan *plan, guint8 *open);

/* The first entry of the list from `entry` on whose depot is open, or the list's length. */
static inline guint ech_client_next_open(const EchSupplyClient *client, const guint8 *open_depots,
                                         guint entry) {
  while (entry < client->length && !open_depots[client->depots[entry]])
    entry++;
  return entry;
}

/* Long lists lie pages apart, so a loop over the clients asks for their heads ahead of time. */
static inline void ech_network_prefetch(const EchNetwork *network, guint client) {
  const EchSupplyClient *ahead = &network->clients[MIN(client + 4, network->n_clients - 1)];
  __builtin_prefetch(ahead->depots);
  __builtin_prefetch(ahead->costs);
  __builtin_prefetch(ahead->costs + MIN(ahead->length, 8));
}

/* Takes out of a cost what the weights that stand for zero have put in. */
static inline double ech_supply_drop_tiny(double cost) { return cost < 1e-100 ? 0 : cost; }

static inline gboolean ech_network_is_fed(const EchNetwork *network, double cost) {
  return cost < network->penalty;
}

/* Opens and closes random sites until every level keeps its count. */
void ech_network_fit_counts(const EchNetwork *network, EchRandom *random, guint8 *open);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchNetwork, ech_network_free)
