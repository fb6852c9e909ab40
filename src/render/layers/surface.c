/* Demand in cells, as a surface: coloured by what the plan gives it, and stronger with more people.
 * The cells are laid into a small image, which is then stretched over the view. */
#include "model/cells.h"
#include "render/scene-private.h"

#define EQUATOR_KM (2 * G_PI * ECH_EARTH_RADIUS_KM)
/* A merged cell stands at its centre of population, so cells overlap a little to close the gaps. */
#define OVERLAP 1.15
#define LEAST_CELL_PIXELS 1.5
#define SAMPLES_PER_CELL 8
#define PRINT_SAMPLE_PIXELS 0.4
#define MAX_IMAGE_SIDE 4000
#define N_SHADES 24
#define LEAST_OPACITY 0.2
#define MOST_OPACITY 0.92

gboolean ech_surface_is_shown(const EchScene *scene) {
  const EchLayout *layout = &scene->layouts[ECH_ROLE_DEMAND];
  return layout->count > 0 && scene->projection.space == ECH_SPACE_GLOBE &&
         ech_places_get_cell_km(layout->places) > 0;
}

static EchColour find_colour(const EchPalette *palette, EchSymbol symbol) {
  return ech_colour_fade(ech_demand_symbol_colour(palette, symbol),
                         symbol == ECH_SYMBOL_UNCHANGED ? 0.4 : 1);
}

/* Premultiplied, so that of two pixels the more opaque is the greater number. */
static guint32 make_shade(EchColour colour, int shade) {
  double alpha = 255 * colour.alpha *
                 (LEAST_OPACITY + (MOST_OPACITY - LEAST_OPACITY) * shade / (N_SHADES - 1));
  return (guint32)alpha << 24 | (guint32)(alpha * colour.red) << 16 |
         (guint32)(alpha * colour.green) << 8 | (guint32)(alpha * colour.blue);
}

typedef struct {
  guint32 *pixels;
  int width, height;
  EchPoint origin; /* in the view */
  double sample;   /* the view's pixels in one of the image's */
} Image;

static void lay_cell(const Image *image, EchPoint centre, double side, guint32 shade) {
  double x = (centre.x - image->origin.x) / image->sample + 0.5;
  double y = (centre.y - image->origin.y) / image->sample + 0.5, half = side / image->sample / 2;
  int left = (int)CLAMP(x - half, 0, image->width), right = (int)CLAMP(x + half, 0, image->width);
  int top = (int)CLAMP(y - half, 0, image->height), bottom = (int)CLAMP(y + half, 0, image->height);
  for (int row = top; row < bottom; row++) {
    guint32 *pixels = image->pixels + (gsize)row * image->width;
    for (int column = left; column < right; column++)
      pixels[column] = MAX(pixels[column], shade);
  }
}

/* Samples are fixed to the world, so that the surface does not shimmer as the map is dragged. */
static Image frame_image(const EchCanvas *canvas, double side) {
  EchRect visible = canvas->visible;
  double sample = MAX(side / SAMPLES_PER_CELL, canvas->raster.pixels ? 1 : PRINT_SAMPLE_PIXELS);
  sample = MAX(sample, MAX(visible.width, visible.height) / MAX_IMAGE_SIDE);
  EchPoint anchor = ech_transform_to_pixel(&canvas->transform, (EchPoint){0.5, 0.5});
  return (Image){NULL,
                 (int)(MAX(visible.width, 0) / sample) + 4,
                 (int)(MAX(visible.height, 0) / sample) + 4,
                 {anchor.x + (floor((visible.x - anchor.x) / sample) - 1) * sample,
                  anchor.y + (floor((visible.y - anchor.y) / sample) - 1) * sample},
                 sample};
}

static void paint_image(cairo_t *cr, cairo_surface_t *surface, const Image *image) {
  cairo_surface_mark_dirty(surface);
  cairo_save(cr);
  cairo_translate(cr, image->origin.x, image->origin.y);
  cairo_scale(cr, image->sample, image->sample);
  cairo_set_source_surface(cr, surface, 0, 0);
  cairo_pattern_set_filter(cairo_get_source(cr), CAIRO_FILTER_BILINEAR);
  cairo_paint(cr);
  cairo_restore(cr);
}

void ech_surface_draw(EchScene *scene, EchCanvas *canvas) {
  const EchLayout *layout = &scene->layouts[ECH_ROLE_DEMAND];
  const guint8 *symbols = ech_demand_get_symbols(scene);
  const EchDotSizes *sizes = ech_demand_get_sizes(scene);
  double stretch = cosh((0.5 - CLAMP(canvas->transform.centre.y, 0, 1)) * 2 * G_PI);
  double side = MAX(LEAST_CELL_PIXELS, OVERLAP * ech_places_get_cell_km(layout->places) /
                                           EQUATOR_KM * stretch * canvas->transform.scale);
  Image image = frame_image(canvas, side);
  g_autoptr(cairo_surface_t) surface =
      cairo_image_surface_create(CAIRO_FORMAT_ARGB32, image.width, image.height);
  image.pixels = (guint32 *)cairo_image_surface_get_data(surface);
  if (!image.pixels)
    return;
  guint32 shades[ECH_N_SYMBOLS][N_SHADES];
  for (EchSymbol symbol = 0; symbol < ECH_N_SYMBOLS; symbol++)
    for (int shade = 0; shade < N_SHADES; shade++)
      shades[symbol][shade] = make_shade(find_colour(canvas->palette, symbol), shade);
  for (guint i = 0; i < layout->count; i++)
    lay_cell(&image, ech_scene_pixel(scene, &canvas->transform, ECH_ROLE_DEMAND, i), side,
             shades[symbols[i]][CLAMP(sizes->growth[i] + N_SHADES / 3, 0, N_SHADES - 1)]);
  paint_image(canvas->cr, surface, &image);
}
