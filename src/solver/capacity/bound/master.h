/* The relaxation's choice of candidates, once each has been priced by itself. */
#pragma once

#include "solver/capacity/bound/regions.h"
#include "solver/capacity/model/model.h"

typedef struct {
  const EchCapacityModel *model;
  EchRegions regions;
  EchUnits *least, *most; /* by candidate */
  GArray *core;           /* the candidates in play, in order; any other counts as closed */
  double *costs;          /* by candidate: of opening it, less what it earns */

  double *opened;  /* by candidate; under a budget, it may be a fraction */
  double *regrets; /* choosing otherwise for a candidate costs at least this more than `loose` */
  double cost;     /* INFINITY when there is no choice */
  double loose;    /* the cost if candidates could open in part */

  EchItem *items;
  double *other_choice;
  EchKnapsack *knapsack;
  guint64 work;
} EchMaster;

/* With every candidate free, but for the fixed ones. */
void ech_master_init(EchMaster *master, const EchCapacityModel *model);
void ech_master_clear(EchMaster *master);
void ech_master_choose(EchMaster *master);
/* Whether only capacity says how many of a group open. It then has no regions. */
gboolean ech_master_is_uncounted(const EchMaster *master, EchGroup group);

static inline guint ech_master_get_core(const EchMaster *master, guint index) {
  return g_array_index(master->core, guint, index);
}

static inline gboolean ech_master_is_free(const EchMaster *master, guint candidate) {
  return master->least[candidate] < master->most[candidate];
}
