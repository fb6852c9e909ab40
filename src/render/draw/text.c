#include "render/draw/text.h"

#define FONT_FAMILIES "Cantarell, Noto Sans, sans-serif"
#define HALO_WIDTH 3

/* Unhinted, so that text takes the same room at every scale and on every surface. */
static PangoContext *create_context(void) {
  PangoContext *context = pango_font_map_create_context(pango_cairo_font_map_get_default());
  cairo_font_options_t *options = cairo_font_options_create();
  cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
  cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
  cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
  pango_cairo_context_set_font_options(context, options);
  cairo_font_options_destroy(options);
  pango_context_set_round_glyph_positions(context, FALSE);
  return context;
}

static PangoContext *get_context(void) {
  static GPrivate of_thread = G_PRIVATE_INIT(g_object_unref);
  if (!g_private_get(&of_thread))
    g_private_set(&of_thread, create_context());
  return g_private_get(&of_thread);
}

/* No font has control characters, so they would be drawn as boxes. */
static char *blank_controls(char *text, gboolean keep_breaks) {
  for (char *at = text; *at; at++)
    if (g_ascii_iscntrl(*at) && !(keep_breaks && strchr("\n\r\t", *at)))
      *at = ' ';
  return text;
}

PangoLayout *ech_text_layout_new(const char *text, const EchTextStyle *style) {
  static const PangoAlignment alignments[] = {PANGO_ALIGN_LEFT, PANGO_ALIGN_CENTER,
                                              PANGO_ALIGN_RIGHT};
  g_autoptr(PangoFontDescription) font = pango_font_description_new();
  pango_font_description_set_family_static(font, FONT_FAMILIES);
  pango_font_description_set_absolute_size(font, style->size * PANGO_SCALE);
  pango_font_description_set_weight(font, style->bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);

  PangoLayout *layout = pango_layout_new(get_context());
  pango_layout_set_font_description(layout, font);
  pango_layout_set_single_paragraph_mode(layout, !style->wrap);
  if (style->width > 0) {
    pango_layout_set_width(layout, pango_units_from_double(style->width));
    pango_layout_set_wrap(layout, PANGO_WRAP_WORD_CHAR);
    pango_layout_set_ellipsize(layout, style->wrap ? PANGO_ELLIPSIZE_NONE : PANGO_ELLIPSIZE_END);
    pango_layout_set_alignment(layout, alignments[style->align]);
  }
  g_autofree char *valid = g_utf8_make_valid(text, -1);
  pango_layout_set_text(layout, blank_controls(valid, style->wrap), -1);
  return layout;
}

EchRect ech_text_get_extents(PangoLayout *layout) {
  PangoRectangle box;
  pango_layout_get_extents(layout, NULL, &box);
  return (EchRect){pango_units_to_double(box.x), pango_units_to_double(box.y),
                   pango_units_to_double(box.width), pango_units_to_double(box.height)};
}

void ech_text_show(cairo_t *cr, PangoLayout *layout, double x, double y,
                   const EchTextStyle *style) {
  x -= ech_text_get_extents(layout).x;
  cairo_save(cr);
  cairo_new_path(cr);
  if (style->halo.alpha > 0) {
    cairo_move_to(cr, x, y);
    pango_cairo_layout_path(cr, layout);
    ech_set_colour(cr, style->halo);
    cairo_set_line_width(cr, HALO_WIDTH);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    cairo_stroke_preserve(cr);
  }
  ech_set_colour(cr, style->colour);
  /* On an image cairo snaps glyphs to whole pixels, which would shift them within their halo. */
  if (style->halo.alpha > 0 &&
      cairo_surface_get_type(cairo_get_target(cr)) == CAIRO_SURFACE_TYPE_IMAGE) {
    cairo_fill(cr);
  } else {
    cairo_new_path(cr);
    cairo_move_to(cr, x, y);
    pango_cairo_show_layout(cr, layout);
  }
  cairo_new_path(cr);
  cairo_restore(cr);
}

/* `rise` is the share of the text's height that lies above y. */
static EchRect draw(cairo_t *cr, const char *text, double x, double y, double rise,
                    const EchTextStyle *style) {
  static const double share_before[] = {0, 0.5, 1};
  g_autoptr(PangoLayout) layout = ech_text_layout_new(text, style);
  EchRect box = ech_text_get_extents(layout);
  ech_text_show(cr, layout, x - box.width * share_before[style->align], y - box.height * rise,
                style);
  return box;
}

double ech_text_draw(cairo_t *cr, const char *text, double x, double y, const EchTextStyle *style) {
  return draw(cr, text, x, y, 0.5, style).width;
}

double ech_text_draw_block(cairo_t *cr, const char *text, double x, double y,
                           const EchTextStyle *style) {
  return draw(cr, text, x, y, 0, style).height;
}

double ech_text_width(const char *text, const EchTextStyle *style) {
  g_autoptr(PangoLayout) layout = ech_text_layout_new(text, style);
  return ech_text_get_extents(layout).width;
}

double ech_text_height(const char *text, const EchTextStyle *style) {
  g_autoptr(PangoLayout) layout = ech_text_layout_new(text, style);
  return ech_text_get_extents(layout).height;
}
