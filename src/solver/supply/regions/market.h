/* The part of a stage's Lagrangian relaxation that visits pairs. Each group offers a price for a
 * unit, and a site earns what that leaves over after its feed and the carriage. */
#pragma once

#include "solver/supply/regions/stage.h"

typedef struct EchMarket EchMarket;

struct EchMarket {
  /* By site of the level, counted from its first: no less than it earns at these prices. */
  void (*earn)(EchMarket *market, const double *prices, double *earnings);
  /* By group: how often the chosen sites serve it, at the same prices. */
  void (*count)(EchMarket *market, const guint8 *chosen, double *served);
  void (*free)(EchMarket *market);
};

/* The stage's loads are the groups' own, and both must outlive the market. By straight line there
 * are no feeds, and `groups` is NULL when no load is merged. No chord is longer than `extent`, and
 * no price pays for more than ECH_MAX_REACH times that. */
#define ECH_MAX_REACH 16
EchMarket *ech_line_market_new(const EchStage *stage, const EchGroup *groups, double extent);
EchMarket *ech_table_market_new(const EchStage *stage);
