/* The marks of sites and demand, for the map, its legend and icons. Levels differ in shape as well
 * as in colour. */
#pragma once

#include "render/draw/palette.h"

#include <echelon/problem.h>

typedef enum {
  ECH_SYMBOL_CANDIDATE, /* hollow */
  ECH_SYMBOL_OPENED,    /* solid */
  ECH_SYMBOL_EXISTING,  /* solid, with a dot in it */
  ECH_SYMBOL_EXCLUDED,  /* a cross */
  ECH_SYMBOL_OPENS,     /* in a comparison: solid, with a plus */
  ECH_SYMBOL_CLOSES,    /* hollow, with a minus */
  /* Demand, which has no rank of level. */
  ECH_SYMBOL_DEMAND,
  ECH_SYMBOL_COVERED,
  ECH_SYMBOL_LACKS_BASIC,    /* the lower half is empty */
  ECH_SYMBOL_LACKS_ADVANCED, /* the upper half is empty */
  ECH_SYMBOL_PARTLY_SERVED,  /* a pie, with rank + 1 eighths turned away */
  ECH_SYMBOL_TURNED_AWAY,    /* barred */
  ECH_SYMBOL_LACKS_BOTH,
  ECH_SYMBOL_FAR, /* without radii: the tenth who travel farthest */
  ECH_SYMBOL_GAINS,
  ECH_SYMBOL_LOSES,
  ECH_SYMBOL_UNCHANGED,
  /* Rings around another symbol. */
  ECH_SYMBOL_TRAVELS_FARTHER,
  ECH_SYMBOL_LOSES_COVER,
  ECH_SYMBOL_SELECTED,
  ECH_N_SYMBOLS,
} EchSymbol;

/* A level's look depends on its rank: 0 for the one nearest the people, such as clinics or depots.
 * See ech_level_rank(). */
#define ECH_ANY_RANK (-1)

/* ECH_ANY_RANK for level 0. */
int ech_level_rank(const EchProblem *problem, guint level);

/* Of a demand point, whether it is drawn as a dot, a cell or an area. */
EchColour ech_demand_symbol_colour(const EchPalette *palette, EchSymbol symbol);

/* Centred on a point and about `size` across. It stays within `size` + 2 of the centre. */
void ech_symbol_draw(cairo_t *cr, const EchPalette *palette, EchSymbol symbol, int rank,
                     EchPoint centre, double size);

/* Fills a square at the origin with an opened level's symbol; level 0 gives a demand dot. */
void ech_symbol_draw_icon(cairo_t *cr, const EchProblem *problem, guint level, double size,
                          gboolean dark);
