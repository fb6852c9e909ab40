/* The colours of every drawing, light and dark, chosen to stay apart for colour-blind eyes. */
#pragma once

#include <cairo.h>
#include <echelon/places.h>

typedef struct {
  double red, green, blue, alpha;
} EchColour;

typedef struct {
  gboolean dark;
  EchColour paper; /* behind charts, grids and legends */
  EchColour panel; /* a quiet fill on paper */
  EchColour rule;  /* hairlines */
  EchColour ink, faint_ink;
  EchColour accent;
  EchColour good, bad;
  EchColour water, land, coast, border, road, main_road;
  EchColour demand; /* before there is a plan */
  EchColour covered, lacks_basic, lacks_advanced, lacks_both;
  EchColour no_room; /* those turned away, and the sites that are full */
  EchColour series[ECH_MAX_LEVELS];
} EchPalette;

const EchPalette *ech_palette_get(gboolean dark);
/* For levels, grades and chart lines, counted from 0. The colours repeat after the eighth. */
EchColour ech_palette_series(const EchPalette *palette, guint index);

EchColour ech_colour_fade(EchColour colour, double alpha);
/* From all `from` at 0 to all `to` at 1. */
EchColour ech_colour_mix(EchColour from, EchColour to, double share);
/* Near black or white, whichever reads better on this fill. */
EchColour ech_colour_for_text_on(EchColour fill);

void ech_set_colour(cairo_t *cr, EchColour colour);
void ech_rounded_rectangle(cairo_t *cr, double x, double y, double width, double height,
                           double radius);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(cairo_t, cairo_destroy)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(cairo_surface_t, cairo_surface_destroy)
