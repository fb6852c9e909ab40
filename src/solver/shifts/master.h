/* The linear relaxation: head counts, and how many of them work each week. GLPK solves it over the
 * weeks met so far, and its prices ask for the next (column generation). GLPK keeps its memory by
 * thread, so a master is changed and freed only on the thread that made it, the latest first. */
#pragma once

#include "solver/engine/random.h"
#include "solver/engine/run.h"
#include "solver/shifts/rota.h"

typedef struct EchMaster EchMaster;

/* With `ignores_costs` it asks only how few jobs can be left undone. */
EchMaster *ech_master_new(const EchRostering *rostering, const EchRun *run, gboolean ignores_costs);
/* Any thread may copy a master that is not being changed. */
EchMaster *ech_master_copy(const EchMaster *master);
void ech_master_free(EchMaster *master);

const EchRostering *ech_master_get_rostering(const EchMaster *master);
void ech_master_add_weeks(EchMaster *master, const EchRota *rota);
/* Forgets most of the weeks that the solution does not use. */
void ech_master_prune(EchMaster *master);
void ech_master_limit_heads(EchMaster *master, guint offer, double least, double most);
/* Σ coefficients[offer] × heads[offer] ≥ side must hold for every roster. */
void ech_master_add_cut(EchMaster *master, const double *coefficients, double side);

/* Returns a bound on the rosters within the limits on heads, INFINITY when there are none. It is
 * worked out anew from the prices, so it holds whatever rounding has done to them. It may stop once
 * nothing can be cheaper than `cutoff`. */
double ech_master_solve(EchMaster *master, double cutoff);
/* FALSE after a solve that was cut short or that left jobs undone. */
gboolean ech_master_is_solved(const EchMaster *master);
guint64 ech_master_count_solves(const EchMaster *master);

/* Of the last solution. */
double ech_master_get_cost(const EchMaster *master);
double ech_master_get_heads(const EchMaster *master, guint offer);
/* By cell: none is negative, and none is below the next grade's. */
const double *ech_master_get_prices(const EchMaster *master);
double ech_master_get_undone(const EchMaster *master, guint cell);

/* The weeks met so far. A team's count is the least that the solution must have of it. */
const EchRota *ech_master_get_teams(const EchMaster *master);
double ech_master_get_team_size(const EchMaster *master, guint team);
void ech_master_require(EchMaster *master, guint team, guint count);

/* cuts.c: adds cuts that the solution breaks, and returns whether there were any. */
gboolean ech_master_cut(EchMaster *master);
/* dive.c: rounds the solution, a team at a time, into a trimmed rota; NULL when that fails. Head
 * counts may rise on the way, and their limits are left changed. */
EchRota *ech_master_dive(EchMaster *master, EchRandom *random);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchMaster, ech_master_free)
