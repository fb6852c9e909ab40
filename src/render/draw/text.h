/* Plain text in any script on a cairo surface. Nothing here parses markup. */
#pragma once

#include "render/draw/palette.h"
#include "render/draw/view.h"

#include <pango/pangocairo.h>

typedef enum { ECH_ALIGN_LEFT, ECH_ALIGN_CENTRE, ECH_ALIGN_RIGHT } EchAlign;

typedef struct {
  double size; /* in cairo's user units */
  EchColour colour;
  gboolean bold;
  EchAlign align; /* which part of the text lies at x */
  double width;   /* longer text ends in an ellipsis; 0 for no limit */
  gboolean wrap;  /* longer text breaks into lines instead */
  EchColour halo; /* an outline that lifts text off a map; none when clear */
} EchTextStyle;

/* Draws with the middle of the text's height at y, and returns its width. */
double ech_text_draw(cairo_t *cr, const char *text, double x, double y, const EchTextStyle *style);
/* Draws with the top of the text at y, and returns its height. */
double ech_text_draw_block(cairo_t *cr, const char *text, double x, double y,
                           const EchTextStyle *style);
double ech_text_width(const char *text, const EchTextStyle *style);
double ech_text_height(const char *text, const EchTextStyle *style);

/* For text that is drawn many times: lay it out once, and show it with its top left at x, y. */
PangoLayout *ech_text_layout_new(const char *text, const EchTextStyle *style);
EchRect ech_text_get_extents(PangoLayout *layout);
void ech_text_show(cairo_t *cr, PangoLayout *layout, double x, double y, const EchTextStyle *style);
