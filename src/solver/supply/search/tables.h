/* What every add, drop and swap of a depot would save, kept up to date as depots open and close
 * (Resende and Werneck's gain, loss and extra). A move touches only the clients whose best two
 * depots change, and only the head of their lists. */
#pragma once

#include "solver/supply/network/network.h"

/* Either site may be ECH_NO_SITE. */
typedef struct {
  guint add, drop;
  double saving;
} EchMove;

#define ECH_NO_MOVE ((EchMove){ECH_NO_SITE, ECH_NO_SITE, -INFINITY})

typedef struct {
  double best_cost, second_cost; /* the client's cap where there is no depot */
  guint16 best, second;
} EchChoice;

/* For one open depot: how much of its loss each other depot would make good. */
typedef struct {
  double *extra;
  guint8 *touched; /* by block of depots; the other blocks are zero */
} EchSwapRow;

/* Depots count from the first of their level. */
typedef struct {
  const EchNetwork *network;
  guint8 *open; /* by site; after a direct change, load the tables again */
  double *detours;
  double least_detour;
  double cost;
  EchChoice *choices; /* by client */
  double *gain;       /* by depot: what clients save when it opens */
  double *loss;       /* by depot: what clients lose when it closes */
  double *net_gain;   /* scratch */
  guint n_open;
  guint min_open, max_open; /* the level's, unless a search sets others */
  guint16 *open_depots;
  EchSwapRow *rows; /* in the order of open_depots; those past n_open are clear or not made */
  guint16 *row_of;  /* by open depot */
  guint64 work;     /* list entries and table cells visited */
} EchTables;

void ech_tables_init(EchTables *tables, const EchNetwork *network);
void ech_tables_clear(EchTables *tables);

/* Computes everything from `open`. */
void ech_tables_load(EchTables *tables);
void ech_tables_apply(EchTables *tables, EchMove move);

/* The best move that keeps the counts, or nears them, among the depots whose `locked_until` is at
 * most `now`. It may save less than nothing; without any move, it saves -INFINITY. */
EchMove ech_tables_find_move(EchTables *tables, const guint *locked_until, guint now);

static inline gboolean ech_tables_keep_counts(const EchTables *tables) {
  return tables->n_open >= tables->min_open && tables->n_open <= tables->max_open;
}
