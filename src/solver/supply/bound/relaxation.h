/* The Lagrangian relaxation of the model with a path for each client.
 *
 * A client offers a price for being fed, and pays a toll at each upper site on a path. A depot
 * earns what the price leaves over after the cheapest path through it, and an upper site earns its
 * tolls. Sites open where earnings beat the fixed cost, within the count rules. Any prices, and
 * any tolls that are not negative, give a lower bound; the best give that of the linear program. */
#pragma once

#include "solver/supply/network/network.h"

typedef enum { ECH_FIXED_NOT, ECH_FIXED_OPEN, ECH_FIXED_CLOSED } EchFixing;

/* A run of clients that one thread can work on. Their number depends only on the network. */
typedef struct {
  guint first, end;
  double *earnings; /* by site */
  double paid;      /* the sum of the prices */
  guint16 *paths;   /* with tolls: the depots that earn, each followed by its supplier */
  double *reached;  /* by upper site: the cheapest path to it with tolls */
  guint64 work;
} EchSupplyBlock;

typedef struct {
  const EchNetwork *network;
  guint n_tolls;       /* a client has; 0 when there is no upper level, or no room */
  gsize n_multipliers; /* the prices, then each client's tolls */
  guint8 *fixings;     /* by site */
  guint n_blocks;
  EchSupplyBlock *blocks;
  guint64 work;

  /* Of the last solution, by site. */
  double *net_costs; /* the fixed cost less the earnings */
  guint8 *chosen;
  double *flip_costs; /* of a free site: how much the bound rises when it is forced the other way */

  /* Scratch. */
  EchCost *candidates;
  guint *n_earning;   /* by client: the depots that earn from it */
  guint16 *suppliers; /* by client and upper site */
  double *matrix;     /* where it pays: a row of costs for each depot; reference-counted */
} EchSupplyRelaxation;

void ech_supply_relaxation_init(EchSupplyRelaxation *relaxation, const EchNetwork *network);
void ech_supply_relaxation_clear(EchSupplyRelaxation *relaxation);

/* A solution takes three steps. Blocks may take the first and the last side by side. */
void ech_supply_relaxation_earn(EchSupplyRelaxation *relaxation, guint block,
                                const double *multipliers);
/* Returns the bound; INFINITY when the fixings break the counts. */
double ech_supply_relaxation_choose(EchSupplyRelaxation *relaxation);
/* Fills in the block's part of a subgradient. */
void ech_supply_relaxation_slope(EchSupplyRelaxation *relaxation, guint block,
                                 const double *multipliers, double *slopes);

/* Changes to a full matrix if that is less work at prices like those of the last solution. */
void ech_supply_relaxation_consider_matrix(EchSupplyRelaxation *relaxation);
