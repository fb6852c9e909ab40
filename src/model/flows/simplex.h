/* The least-cost flow in a network that has few hubs and many leaves, by the network simplex.
 * Flows are whole numbers, so no rounding can make it cycle. */
#pragma once

#include <glib.h>

/* It gives or takes whatever the other nodes do not. */
#define ECH_ROOT 0U
#define ECH_UNLIMITED (G_GINT64_CONSTANT(1) << 62)
/* The penalty of an arc that no best flow uses. The caller's own must stay far below it. */
#define ECH_FORBIDDEN 16

/* The penalty counts first, and the cost only among equals, so neither blurs the other. */
typedef struct {
  int penalty;
  double cost;
} EchToll;

static inline gboolean ech_toll_is_less(EchToll a, EchToll b) {
  return a.penalty < b.penalty || (a.penalty == b.penalty && a.cost < b.cost);
}

static inline EchToll ech_toll_add(EchToll a, EchToll b) {
  return (EchToll){a.penalty + b.penalty, a.cost + b.cost};
}

typedef struct {
  guint from, to;
  EchToll price;
  gint64 capacity, flow;
} EchArc;

typedef struct EchSimplex EchSimplex;

EchSimplex *ech_simplex_new(guint n_nodes);
EchSimplex *ech_simplex_copy(const EchSimplex *network);
void ech_simplex_free(EchSimplex *network);

/* Allowed between solves too. Returns the arc's number. */
guint ech_simplex_add_arc(EchSimplex *network, guint from, guint to, EchToll price,
                          gint64 capacity);
guint ech_simplex_count_arcs(const EchSimplex *network);
EchArc ech_simplex_get_arc(const EchSimplex *network, guint arc);

/* Before the first solve: what a node takes, or gives if negative. */
void ech_simplex_set_demand(EchSimplex *network, guint node, gint64 demand);
/* Before the first solve, and from the leaves to the root: a first guess, that this arc carries as
 * much as it can of what the node and those below it need. */
void ech_simplex_hang(EchSimplex *network, guint node, guint arc);

/* Goes on from the last flow. With `ignores_costs` only the penalties are made least. */
void ech_simplex_solve(EchSimplex *network, gboolean ignores_costs);

/* After a solve: the price of bringing one more unit from the root. */
EchToll ech_simplex_get_price(const EchSimplex *network, guint node);
/* Whether such an arc would improve the flow. */
gboolean ech_simplex_wants_arc(const EchSimplex *network, guint from, guint to, EchToll price);
/* The next solve empties the arc. */
void ech_simplex_forbid(EchSimplex *network, guint arc);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchSimplex, ech_simplex_free)
