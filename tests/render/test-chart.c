#include "render/chart.h"
#include "support/support.h"

static const EchRect area = {10, 20, 300, 160};

static void assert_draws(const EchChart *chart) {
  g_autoptr(cairo_surface_t) surface = cairo_recording_surface_create(CAIRO_CONTENT_ALPHA, NULL);
  g_autoptr(cairo_t) cr = cairo_create(surface);
  ech_chart_draw(chart, cr, area, ech_palette_get(FALSE));
  g_assert_cmpint(cairo_status(cr), ==, CAIRO_STATUS_SUCCESS);
  EchRect ink, limit = ech_rect_grow(area, 12);
  cairo_recording_surface_ink_extents(surface, &ink.x, &ink.y, &ink.width, &ink.height);
  g_assert_cmpfloat(ink.width, >, area.width / 2);
  g_assert_true(ech_rect_contains(limit, (EchPoint){ink.x, ink.y}));
  g_assert_true(ech_rect_contains(limit, (EchPoint){ink.x + ink.width, ink.y + ink.height}));
}

/* The middle of the pixels that hit a point. */
static EchPoint find_middle(const EchChart *chart, guint index) {
  enum { STEP = 5 };
  EchPoint sum = {0};
  guint count = 0;
  for (int y = (int)area.y; y < area.y + area.height; y += STEP)
    for (int x = (int)area.x; x < area.x + area.width; x += STEP) {
      EchChartPoint hit;
      if (ech_chart_hit(chart, area, (EchPoint){x, y}, &hit) && hit.index == index) {
        sum = (EchPoint){sum.x + x, sum.y + y};
        count++;
      }
    }
  g_assert_cmpuint(count, >, 0);
  return (EchPoint){sum.x / count, sum.y / count};
}

static void test_points_are_found(void) {
  const EchPoint points[] = {{1, 0.2}, {2, 0.55}, {3, 0.7}, {4, 0.74}};
  for (EchChartKind kind = ECH_CHART_LINE; kind <= ECH_CHART_HISTOGRAM; kind++) {
    EchChart chart = {kind,
                      {"Clinics", ECH_AXIS_COUNT},
                      {"Covered", ECH_AXIS_SHARE},
                      &(EchSeries){"Plan", points, G_N_ELEMENTS(points)},
                      1};
    assert_draws(&chart);
    EchPoint last = {area.x, area.y + area.height};
    EchChartPoint hit;
    for (guint i = 0; i < G_N_ELEMENTS(points); i++) {
      EchPoint pixel = find_middle(&chart, i);
      g_assert_cmpfloat(pixel.x, >, last.x);
      g_assert_true(kind >= ECH_CHART_BARS || pixel.y < last.y);
      last = pixel;
    }
    g_assert_false(ech_chart_hit(&chart, area, (EchPoint){area.x + 1, area.y + 1}, &hit));
  }
}

static void test_awkward_data(void) {
  const EchPoint cases[][2] = {
      {{0, 0}, {0, 0}},    {{0, 5e9}, {1, 5e9}},      {{0, NAN}, {1, INFINITY}},
      {{0, -3}, {1, NAN}}, {{0, 1e-9}, {1e-3, 2e-9}},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++)
    for (guint count = 0; count <= 2; count++)
      for (EchChartKind kind = ECH_CHART_LINE; kind <= ECH_CHART_HISTOGRAM; kind++)
        assert_draws(&(EchChart){kind, .series = &(EchSeries){NULL, cases[i], count}, 1,
                                 &(EchChartPoint){0, 1}});
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/chart/points-are-found", test_points_are_found);
  g_test_add_func("/chart/awkward-data", test_awkward_data);
  return g_test_run();
}
