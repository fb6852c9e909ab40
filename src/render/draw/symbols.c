#include "render/draw/symbols.h"

#include "model/kinds/kinds.h"

#include <math.h>

/* A regular polygon, or a star when every other corner is drawn in. */
typedef struct {
  guint corners;
  double turn;   /* of the first corner from the top, in corners */
  double radius; /* for a size of 1, chosen so that all shapes look equally heavy */
  double notch;  /* the share of the radius left at every other corner */
} Shape;

static const Shape shapes[ECH_MAX_LEVELS] = {
    {4, 0.5, 0.62, 1}, {4, 0, 0.68, 1},     {3, 0, 0.74, 1}, {6, 0, 0.57, 1},
    {3, 0.5, 0.74, 1}, {10, 0, 0.74, 0.52}, {5, 0, 0.60, 1}, {8, 1, 0.76, 0.48},
};

int ech_level_rank(const EchProblem *problem, guint level) {
  if (level == 0)
    return ECH_ANY_RANK;
  if (!ech_problem_has_chains(problem))
    return (int)level - 1;
  return MAX((int)ech_problem_get_n_levels(problem) - (int)level, 0);
}

static void trace_shape(cairo_t *cr, int rank, double size) {
  if (rank == ECH_ANY_RANK) {
    cairo_arc(cr, 0, 0, size / 2, 0, 2 * G_PI);
    return;
  }
  const Shape *shape = &shapes[rank % ECH_MAX_LEVELS];
  for (guint i = 0; i < shape->corners; i++) {
    double angle = (i + shape->turn) * 2 * G_PI / shape->corners;
    double radius = size * shape->radius * (i % 2 ? shape->notch : 1);
    cairo_line_to(cr, radius * sin(angle), -radius * cos(angle));
  }
  cairo_close_path(cr);
}

static void stroke(cairo_t *cr, EchColour colour, double width) {
  ech_set_colour(cr, colour);
  cairo_set_line_width(cr, width);
  cairo_stroke_preserve(cr);
}

static void fill(cairo_t *cr, EchColour colour) {
  ech_set_colour(cr, colour);
  cairo_fill_preserve(cr);
}

static void draw_solid(cairo_t *cr, const EchPalette *palette, int rank, double size,
                       EchColour colour) {
  trace_shape(cr, rank, size);
  double rim = CLAMP(size / 4.5, 1.4, 3);
  stroke(cr, (EchColour){0, 0, 0, 0.16}, rim + 1.2);
  stroke(cr, palette->paper, rim);
  fill(cr, colour);
}

static void draw_existing(cairo_t *cr, const EchPalette *palette, int rank, double size,
                          EchColour colour) {
  draw_solid(cr, palette, rank, size, colour);
  cairo_new_path(cr);
  cairo_arc(cr, 0, 0, size * 0.2, 0, 2 * G_PI);
  fill(cr, palette->paper);
}

static void draw_hollow(cairo_t *cr, const EchPalette *palette, int rank, double size,
                        EchColour colour) {
  trace_shape(cr, rank, size);
  fill(cr, ech_colour_fade(palette->paper, 0.7));
  stroke(cr, colour, CLAMP(size / 7, 0.6, 2));
}

static void draw_cross(cairo_t *cr, const EchPalette *palette, double size) {
  for (int side = -1; side <= 1; side += 2) {
    cairo_move_to(cr, -size * 0.42, side * size * 0.42);
    cairo_line_to(cr, size * 0.42, -side * size * 0.42);
  }
  stroke(cr, ech_colour_fade(palette->paper, 0.8), size / 5 + 1.6);
  stroke(cr, palette->faint_ink, size / 5);
}

static void draw_sign(cairo_t *cr, double size, gboolean plus, EchColour colour) {
  cairo_new_path(cr);
  cairo_move_to(cr, -size * 0.22, 0);
  cairo_line_to(cr, size * 0.22, 0);
  if (plus) {
    cairo_move_to(cr, 0, -size * 0.22);
    cairo_line_to(cr, 0, size * 0.22);
  }
  stroke(cr, colour, size / 8);
}

static void draw_dot(cairo_t *cr, const EchPalette *palette, double size, EchColour colour,
                     double opacity) {
  trace_shape(cr, ECH_ANY_RANK, size);
  fill(cr, ech_colour_fade(colour, opacity));
  if (size > 5)
    stroke(cr, ech_colour_fade(palette->land, 0.75), 0.7);
}

/* A dot too small to show its halves keeps only the colour. */
static void draw_half_dot(cairo_t *cr, const EchPalette *palette, double size, EchColour colour,
                          double from_angle) {
  if (size < 4.5) {
    draw_dot(cr, palette, size, colour, 0.9);
    return;
  }
  trace_shape(cr, ECH_ANY_RANK, size - 0.8);
  fill(cr, ech_colour_fade(palette->paper, 0.7));
  stroke(cr, colour, 1);
  cairo_new_path(cr);
  cairo_arc(cr, 0, 0, size / 2 - 0.4, from_angle, from_angle + G_PI);
  fill(cr, colour);
}

static void draw_barred_dot(cairo_t *cr, const EchPalette *palette, double size) {
  draw_dot(cr, palette, size, palette->no_room, 0.85);
  if (size >= 6)
    draw_sign(cr, size * 1.15, FALSE, palette->paper);
}

static void draw_pie(cairo_t *cr, const EchPalette *palette, double size, int eighths) {
  draw_dot(cr, palette, size, palette->covered, 0.72);
  cairo_new_path(cr);
  cairo_move_to(cr, 0, 0);
  cairo_arc(cr, 0, 0, size / 2, -G_PI_2, eighths * G_PI_4 - G_PI_2);
  fill(cr, ech_colour_fade(palette->no_room, 0.85));
}

EchColour ech_demand_symbol_colour(const EchPalette *palette, EchSymbol symbol) {
  switch (symbol) {
  case ECH_SYMBOL_COVERED:
    return palette->covered;
  case ECH_SYMBOL_LACKS_BASIC:
  case ECH_SYMBOL_FAR:
    return palette->lacks_basic;
  case ECH_SYMBOL_LACKS_ADVANCED:
    return palette->lacks_advanced;
  case ECH_SYMBOL_LACKS_BOTH:
    return palette->lacks_both;
  case ECH_SYMBOL_TURNED_AWAY:
    return palette->no_room;
  case ECH_SYMBOL_PARTLY_SERVED:
    return ech_colour_mix(palette->covered, palette->no_room, 0.5);
  case ECH_SYMBOL_GAINS:
    return palette->good;
  case ECH_SYMBOL_LOSES:
    return palette->bad;
  default:
    return palette->demand;
  }
}

static void draw_at_origin(cairo_t *cr, const EchPalette *palette, EchSymbol symbol, int rank,
                           double size) {
  EchColour colour = rank == ECH_ANY_RANK ? palette->faint_ink : ech_palette_series(palette, rank);
  EchColour dot = ech_demand_symbol_colour(palette, symbol);
  switch (symbol) {
  case ECH_SYMBOL_CANDIDATE:
    draw_hollow(cr, palette, rank, size, ech_colour_fade(colour, 0.7));
    break;
  case ECH_SYMBOL_OPENED:
    draw_solid(cr, palette, rank, size, colour);
    break;
  case ECH_SYMBOL_EXISTING:
    draw_existing(cr, palette, rank, size, colour);
    break;
  case ECH_SYMBOL_EXCLUDED:
    draw_cross(cr, palette, size);
    break;
  case ECH_SYMBOL_OPENS:
    draw_solid(cr, palette, rank, size, palette->good);
    draw_sign(cr, size, TRUE, palette->paper);
    break;
  case ECH_SYMBOL_CLOSES:
    draw_hollow(cr, palette, rank, size, palette->bad);
    draw_sign(cr, size, FALSE, palette->bad);
    break;
  case ECH_SYMBOL_DEMAND:
    draw_dot(cr, palette, size, dot, 0.62);
    break;
  case ECH_SYMBOL_COVERED:
    draw_dot(cr, palette, size, dot, 0.72);
    break;
  case ECH_SYMBOL_LACKS_BASIC:
    draw_half_dot(cr, palette, size, dot, G_PI);
    break;
  case ECH_SYMBOL_LACKS_ADVANCED:
  case ECH_SYMBOL_LOSES:
    draw_half_dot(cr, palette, size, dot, 0);
    break;
  case ECH_SYMBOL_LACKS_BOTH:
  case ECH_SYMBOL_FAR:
  case ECH_SYMBOL_GAINS:
    draw_dot(cr, palette, size, dot, 0.85);
    break;
  case ECH_SYMBOL_TURNED_AWAY:
    draw_barred_dot(cr, palette, size);
    break;
  case ECH_SYMBOL_PARTLY_SERVED:
    draw_pie(cr, palette, size, rank + 1);
    break;
  case ECH_SYMBOL_TRAVELS_FARTHER:
    trace_shape(cr, ECH_ANY_RANK, size);
    stroke(cr, ech_colour_fade(palette->faint_ink, 0.85), MIN(size / 8, 0.9));
    break;
  case ECH_SYMBOL_LOSES_COVER:
    trace_shape(cr, ECH_ANY_RANK, size);
    stroke(cr, palette->ink, MIN(size / 4, 2));
    break;
  case ECH_SYMBOL_UNCHANGED:
    draw_dot(cr, palette, size, dot, 0.28);
    break;
  case ECH_SYMBOL_SELECTED:
    trace_shape(cr, ECH_ANY_RANK, size);
    stroke(cr, ech_colour_fade(palette->paper, 0.85), MIN(size / 3, 4));
    stroke(cr, palette->ink, MIN(size / 6, 1.8));
    break;
  case ECH_N_SYMBOLS:
    g_assert_not_reached();
  }
}

void ech_symbol_draw(cairo_t *cr, const EchPalette *palette, EchSymbol symbol, int rank,
                     EchPoint centre, double size) {
  cairo_save(cr);
  cairo_new_path(cr);
  cairo_translate(cr, centre.x, centre.y);
  cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
  cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
  draw_at_origin(cr, palette, symbol, rank, size);
  cairo_new_path(cr);
  cairo_restore(cr);
}

void ech_symbol_draw_icon(cairo_t *cr, const EchProblem *problem, guint level, double size,
                          gboolean dark) {
  ech_symbol_draw(cr, ech_palette_get(dark), level == 0 ? ECH_SYMBOL_DEMAND : ECH_SYMBOL_OPENED,
                  ech_level_rank(problem, level), (EchPoint){size / 2, size / 2}, size * 0.62);
}
