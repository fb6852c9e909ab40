/* One level of a network as a problem of its own. A load pays, for each unit of its weight, a
 * site's feed and the rate for the distance. No pair of a site and a load is stored. */
#pragma once

#include "model/space/suppliers.h"
#include "solver/supply/network/network.h"
#include "solver/supply/regions/loads.h"

typedef struct EchGeography EchGeography;

typedef struct {
  const EchNetwork *network;
  const EchGeography *geography;
  EchPool *pool;
  const EchSupplyLevel *level;
  const EchLoad *posts; /* by site: where it stands */
  const double *feeds;  /* by site; INFINITY where no goods arrive */
  double rate;
  double surcharge;    /* on each fixed cost */
  const float *shares; /* the bound's, by site from the level's first; may be NULL */
  EchRole role;        /* of the loads */
  const EchLoad *loads;
  guint n_loads;
} EchStage;

/* What the loads pay in all. By load, `service` has a site and the cost of a unit. */
static inline double ech_stage_sum(const EchStage *stage, const EchCost *service) {
  double total = 0;
  for (guint j = 0; j < stage->n_loads; j++)
    total += stage->loads[j].weight * service[j].cost;
  return total;
}

static inline double ech_stage_get_fixed(const EchStage *stage, guint site) {
  return stage->network->sites[site].fixed + stage->surcharge;
}

/* The level's open sites. Lists of sites are GArrays of guint. */
static inline GArray *ech_stage_list_open(const EchStage *stage, const guint8 *open) {
  GArray *sites = g_array_new(FALSE, FALSE, sizeof(guint));
  for (guint site = stage->level->first; site < stage->level->first + stage->level->size; site++)
    if (open[site])
      g_array_append_val(sites, site);
  return sites;
}

/* Work on loads or sites is cut into tasks of a fixed size, so that sums keep their order. */
typedef struct {
  guint first, end;
} EchSpan;

static inline guint ech_count_spans(guint count, guint size) { return (count + size - 1) / size; }

static inline EchSpan ech_get_span(guint task, guint count, guint size) {
  return (EchSpan){task * size, MIN((task + 1) * size, count)};
}

/* The open sites that a site lies among; ECH_NO_SUPPLIER where there is none. */
typedef struct {
  guint home;  /* the nearest; an open site's is itself */
  guint rival; /* the next, where positions do not say what is near */
} EchNeighbours;

/* Takes a group's offers, which it may reorder: indices in a list of sites, and costs of a unit. */
typedef void (*EchOffersFunc)(const EchGroup *group, EchCost *offers, guint count, gpointer data);

/* What differs between straight lines and a table of costs. */
struct EchGeography {
  /* By load, the cheapest of the sites: ECH_NO_SUPPLIER at INFINITY for one out of reach. If
   * `except` is not NULL, each load passes over its site there. */
  void (*serve)(const EchStage *stage, const GArray *sites, const EchCost *except,
                EchCost *service);
  /* Fills `neighbours`, by site, for the level. */
  void (*survey)(const EchStage *stage, const guint8 *open, const EchCost *service,
                 EchNeighbours *neighbours);
  /* Appends at most `max_groups` EchGroups that stand for the loads. */
  void (*merge)(const EchLoad *loads, guint count, guint max_groups, GArray *groups);
  /* Calls `take` for each group, with the sites that reach it. */
  void (*offer)(const EchStage *stage, const GArray *sites, const GArray *groups,
                EchOffersFunc take, gpointer data);
  /* Sets the cost of each site to what the groups would pay if it served them all. */
  void (*appraise)(const EchStage *stage, EchCost *sites, guint n_sites, const EchGroup *groups,
                   guint n_groups);
};

const EchGeography *ech_lines_geography(void);
const EchGeography *ech_table_geography(void);

/* By column of the cost table, the index of its load, or ECH_NO_SUPPLIER. `stride` is the bytes
 * from one load to the next. */
guint *ech_stage_map_columns(const EchStage *stage, const void *loads, guint count, gsize stride);
