/* The marks of sites and demand, for the map, its legend and icons. Levels differ in shape as well
 * as in colour. */
#pragma once

#include "render/palette.h"

#include <echelon/problem.h>

typedef enum {
  ECH_SYMBOL_CANDIDATE, /* hollow */
  ECH_SYMBOL_OPENED,    /* solid */
  ECH_SYMBOL_EXISTING,  /* solid, with a dark heart and rim */
  ECH_SYMBOL_EXCLUDED,  /* a cross */
} EchSymbol;

/* A level's look depends on its rank: 0 for the one nearest the people, such as clinics or depots.
 * See ech_level_rank(). */
#define ECH_ANY_RANK (-1)

/* ECH_ANY_RANK for level 0. */
int ech_level_rank(const EchProblem *problem, guint level);

/* Centred on a point, and about `size` across. */
void ech_symbol_draw(cairo_t *cr, const EchPalette *palette, EchSymbol symbol, int rank,
                     EchPoint centre, double size);

/* Fills a square at the origin with an opened level's symbol; level 0 gives a demand dot. */
void ech_symbol_draw_icon(cairo_t *cr, const EchProblem *problem, guint level, double size,
                          gboolean dark);
