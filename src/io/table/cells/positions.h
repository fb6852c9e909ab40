/* Positions as cells hold them. */
#pragma once

#include "model/space/outline.h"

typedef struct {
  char decimal_mark;
  gboolean o_is_east;  /* "O" is Ost in German, but oeste or ouest elsewhere */
  gboolean in_degrees; /* so a shape may cross the antimeridian or go round a pole */
} EchNotation;

typedef struct {
  double value;
  char hemisphere;   /* 'N', 'S', 'E', 'W' or 'O' when the cell has a letter, else 0 */
  gboolean is_angle; /* written with minutes, a degree sign or a hemisphere */
} EchCoordinate;

/* A number, or an angle such as 102°17'45.8" W, N 44 48.5 or -3:30:15. */
gboolean ech_parse_coordinate(const char *text, EchNotation notation, EchCoordinate *coordinate);

typedef enum {
  ECH_SHAPE_NONE,  /* not a position */
  ECH_SHAPE_EMPTY, /* a geometry without points */
  ECH_SHAPE_PAIR,  /* two numbers in an unknown order, the first in x */
  ECH_SHAPE_POINT,
  ECH_SHAPE_LINE, /* or several points: the middle one stands for them */
  ECH_SHAPE_AREA, /* a point inside stands for it */
} EchShape;

/* A whole position in one cell: a pair of coordinates, which may follow an address or come with a
 * height, a link to a map, WKT or a GeoJSON geometry. */
EchShape ech_parse_position(const char *text, EchNotation notation, EchPoint *point);
/* The last two alone. */
EchShape ech_parse_geometry(const char *text, gboolean in_degrees, EchPoint *point);
/* The same, and sets `area`, unless that is NULL, to a polygon's outline if it has one. */
EchShape ech_parse_area(const char *text, gboolean in_degrees, EchPoint *point, EchOutline **area);
