/* The canvas's own pixel loops, against cairo. */
#include "render/draw/canvas.h"
#include "support/support.h"

#include <stdlib.h>

#define SIDE 60

typedef struct {
  EchPoint from, to;
  EchPen pen;
  EchMark mark;
  gboolean is_line;
} Shape;

static cairo_surface_t *draw(const Shape *shape, int scale, gboolean by_cairo) {
  cairo_surface_t *image =
      cairo_image_surface_create(CAIRO_FORMAT_ARGB32, SIDE * scale, SIDE * scale);
  cairo_surface_set_device_scale(image, scale, scale);
  g_autoptr(cairo_t) cr = cairo_create(image);
  const EchPalette *palette = ech_palette_get(FALSE);
  EchStamps *stamps = ech_stamps_new();
  EchView view = {{0.5, 0.5}, 5, SIDE, SIDE};
  EchCanvas canvas = ech_canvas_begin(cr, &view, palette, stamps, 1);
  g_assert_nonnull(canvas.raster.pixels);
  /* Without its pixels, a canvas draws through cairo. */
  if (by_cairo)
    canvas.raster.pixels = NULL;
  if (shape->is_line)
    ech_canvas_line(&canvas, (EchPoint[]){shape->from, shape->to}, 2, &shape->pen);
  else
    ech_canvas_mark(&canvas, shape->mark, shape->from);
  ech_canvas_end(&canvas);
  ech_stamps_free(stamps);
  cairo_surface_flush(image);
  return image;
}

/* Returns the ink that cairo used. */
static guint assert_like_cairo(const Shape *shape, int scale) {
  g_autoptr(cairo_surface_t) own = draw(shape, scale, FALSE);
  g_autoptr(cairo_surface_t) plain = draw(shape, scale, TRUE);
  const guchar *a = cairo_image_surface_get_data(own), *b = cairo_image_surface_get_data(plain);
  guint ink = 0, difference = 0;
  for (int i = 0; i < SIDE * SIDE * scale * scale * 4; i++) {
    ink += b[i];
    difference += abs(a[i] - b[i]);
  }
  /* Cairo also rounds the ends of a line. */
  g_assert_cmpuint(difference, <=, ink / 5 + (shape->is_line ? 2500 * scale * scale : 200));
  return ink;
}

static void test_lines(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  guint n_seen = 0;
  for (guint i = 0; i < 200; i++) {
    double far = i % 10 ? 30 : 1e7;
    Shape shape = {.pen = {{0.2, 0.4, 0.8, 0.9}, g_rand_double_range(random, 0.6, 2.5)},
                   .is_line = TRUE};
    shape.from.x = g_rand_double_range(random, -30, SIDE + 30);
    shape.from.y = g_rand_double_range(random, -30, SIDE + 30);
    shape.to.x = g_rand_double_range(random, -far, SIDE + far);
    shape.to.y = g_rand_double_range(random, -far, SIDE + far);
    n_seen += assert_like_cairo(&shape, 1 + (int)i % 2) > 0;
  }
  g_assert_cmpuint(n_seen, >, 100);
}

static void test_marks(void) {
  /* On the stamps' grid of half pixels; two are cut by the edges. */
  const EchPoint centres[] = {{30.25, 29.75}, {0.25, 0.75}, {SIDE - 1.25, SIDE - 0.25}};
  for (EchSymbol symbol = 0; symbol < ECH_N_SYMBOLS; symbol++) {
    for (int rank = ECH_ANY_RANK; rank < ECH_MAX_LEVELS; rank++) {
      Shape shape = {centres[(rank + 1) % 3], .mark = {symbol, rank, ech_size_to_step(20)}};
      g_assert_cmpuint(assert_like_cairo(&shape, 1), >, 0);
    }
  }
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/canvas/lines", test_lines);
  g_test_add_func("/canvas/marks", test_marks);
  return g_test_run();
}
