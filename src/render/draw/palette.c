#include "render/draw/palette.h"

#define RGB(hex)                                                                                   \
  { ((hex) >> 16) / 255.0, (((hex) >> 8) & 255) / 255.0, ((hex)&255) / 255.0, 1 }

/* Facilities and covered demand are cool and what is lacking is warm, a contrast that survives the
 * common kinds of colour blindness. Neighbours in each group also differ in lightness. */
static const EchPalette light_palette = {
    .paper = RGB(0xffffff),
    .panel = RGB(0xf3f4f6),
    .rule = RGB(0xdcdfe4),
    .ink = RGB(0x1f2630),
    .faint_ink = RGB(0x626b78),
    .accent = RGB(0x1c71d8),
    .good = RGB(0x00806b),
    .bad = RGB(0xc8371b),
    .water = RGB(0xd3e3ee),
    .land = RGB(0xf7f6f1),
    .coast = RGB(0xb2c8d8),
    .border = RGB(0xb3aeb0),
    .road = RGB(0xd8d4c9),
    .main_road = RGB(0xbfb6a2),
    .demand = RGB(0x6b7f96),
    .covered = RGB(0x62aab0),
    .lacks_basic = RGB(0xe39400),
    .lacks_advanced = RGB(0xb5367f),
    .lacks_both = RGB(0xd4461c),
    .no_room = RGB(0x5c3410),
    .series = {RGB(0x1f78d1), RGB(0x4a2484), RGB(0x00875f), RGB(0xe09a00), RGB(0xc4629b),
               RGB(0x56b4e9), RGB(0x9a4a12), RGB(0x59626e)},
};

static const EchPalette dark_palette = {
    .dark = TRUE,
    .paper = RGB(0x1e2126),
    .panel = RGB(0x2b2f36),
    .rule = RGB(0x3e444d),
    .ink = RGB(0xeef0f3),
    .faint_ink = RGB(0xa3abb7),
    .accent = RGB(0x78aeed),
    .good = RGB(0x4fd1b0),
    .bad = RGB(0xff7e5e),
    .water = RGB(0x141c26),
    .land = RGB(0x272b31),
    .coast = RGB(0x364554),
    .border = RGB(0x5d626d),
    .road = RGB(0x3d4249),
    .main_road = RGB(0x5a5e64),
    .demand = RGB(0x8c9db3),
    .covered = RGB(0x52a5aa),
    .lacks_basic = RGB(0xf5c04a),
    .lacks_advanced = RGB(0xf08cc0),
    .lacks_both = RGB(0xf9703e),
    .no_room = RGB(0xf7e8c6),
    .series = {RGB(0x459df5), RGB(0xdcc6ff), RGB(0x3cc795), RGB(0xf2b63c), RGB(0xe584b9),
               RGB(0x9adcf7), RGB(0xcf8148), RGB(0xa9b2bf)},
};

const EchPalette *ech_palette_get(gboolean dark) { return dark ? &dark_palette : &light_palette; }

EchColour ech_palette_series(const EchPalette *palette, guint index) {
  return palette->series[index % G_N_ELEMENTS(palette->series)];
}

EchColour ech_colour_fade(EchColour colour, double alpha) {
  colour.alpha *= alpha;
  return colour;
}

EchColour ech_colour_mix(EchColour from, EchColour to, double share) {
  return (EchColour){
      from.red + (to.red - from.red) * share,
      from.green + (to.green - from.green) * share,
      from.blue + (to.blue - from.blue) * share,
      from.alpha + (to.alpha - from.alpha) * share,
  };
}

EchColour ech_colour_for_text_on(EchColour fill) {
  double luminance = 0.2126 * fill.red * fill.red + 0.7152 * fill.green * fill.green +
                     0.0722 * fill.blue * fill.blue;
  return luminance > 0.25 ? light_palette.ink : light_palette.paper;
}

void ech_set_colour(cairo_t *cr, EchColour colour) {
  cairo_set_source_rgba(cr, colour.red, colour.green, colour.blue, colour.alpha);
}

void ech_rounded_rectangle(cairo_t *cr, double x, double y, double width, double height,
                           double radius) {
  radius = MIN(radius, MIN(width, height) / 2);
  cairo_new_sub_path(cr);
  cairo_arc(cr, x + width - radius, y + radius, radius, -G_PI_2, 0);
  cairo_arc(cr, x + width - radius, y + height - radius, radius, 0, G_PI_2);
  cairo_arc(cr, x + radius, y + height - radius, radius, G_PI_2, G_PI);
  cairo_arc(cr, x + radius, y + radius, radius, G_PI, 3 * G_PI_2);
  cairo_close_path(cr);
}
