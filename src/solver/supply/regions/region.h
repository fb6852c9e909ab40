/* A few neighbouring open sites with their loads, solved as a small network. Its loads are served
 * only from within it, so what it saves, the whole plan saves at least. */
#pragma once

#include "solver/supply/regions/stage.h"
#include "solver/supply/search/kicks.h"

/* An open site, the loads that it serves, and the closed sites whose home it is. */
typedef struct {
  guint site;
  const EchLoad *loads;
  guint n_loads;
  const guint *closed;
  guint n_closed;
  double cost; /* its own, and what its loads pay */
} EchCell;

typedef struct {
  const EchStage *stage;
  const EchCell *cells; /* their loads follow on from each other */
  guint n_cells;
  gboolean trades; /* under a count, it may give a site to another region or take one */
} EchRegion;

typedef struct {
  guint cells;         /* in a region, roughly */
  guint groups;        /* that a cell's loads are merged into */
  guint closed;        /* sites that a cell brings in */
  double effort;       /* of the search, for each cell */
  gboolean from_bound; /* the search starts from the bound's shares, if there are any */
} EchDetail;

/* Sites to open in place of the region's. The saving is exact, and may be negative. */
typedef struct {
  GArray *sites; /* NULL when there is no such proposal */
  double saving;
} EchProposal;

/* Fills in the proposals for one site fewer, as many, and one more. With no count, the middle one
 * may have any number. Returns the moves weighed. */
guint64 ech_region_solve(const EchRegion *region, const EchDetail *detail, EchRandom *random,
                         EchProposal proposals[ECH_N_COUNTS]);
