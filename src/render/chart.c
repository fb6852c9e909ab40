#include "render/chart.h"

#include "render/draw/text.h"
#include "wording/describe.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define SCREEN_TEXT_SIZE 11
#define HIT_DISTANCE 18
#define MAX_TICKS 20

typedef struct {
  double low, high, step;
} Range;

/* Measured without laying out text, so that hit testing needs no cairo context. */
typedef struct {
  const EchChart *chart;
  double em;
  EchRect plot;
  Range x, y;
  double pitch; /* the least step between bars, in x's units */
} Frame;

static gboolean has_bars(const EchChart *chart) {
  return chart->kind == ECH_CHART_BARS || chart->kind == ECH_CHART_HISTOGRAM;
}

static gboolean is_drawn(EchPoint point) { return isfinite(point.x) && isfinite(point.y); }

static gboolean has_key(const EchChart *chart) {
  for (guint s = 0; s < chart->n_series; s++)
    if (chart->series[s].name)
      return TRUE;
  return FALSE;
}

static char *format_tick(const EchAxis *axis, const Range *range, double value) {
  if (axis->names && value >= 0 && value < g_strv_length((char **)axis->names))
    return g_strdup(axis->names[(guint)value]);
  double largest = fmax(fabs(range->low), fabs(range->high));
  double unit = axis->kind == ECH_AXIS_SHARE           ? 0.01
                : largest >= 1e6 && range->step >= 1e4 ? 1e6
                : largest >= 1e4 && range->step >= 1e3 ? 1e3
                                                       : 1;
  int decimals = (int)CLAMP(ceil(-log10(range->step / unit) - 1e-9), 0, 6);
  g_autofree char *number = ech_format_number(value / unit, decimals);
  if (unit < 1)
    return g_strdup_printf(_("%s\u00a0%%"), number);
  if (unit == 1 || value == 0)
    return unit == 1 ? g_steal_pointer(&number) : g_strdup("0");
  /* Translators: millions and thousands, on a chart's axis. */
  return g_strdup_printf(unit == 1e6 ? _("%s M") : _("%s k"), number);
}

static void settle_range(Range *range, const EchAxis *axis, gboolean from_zero, double n_ticks) {
  if (range->low > range->high)
    *range = (Range){0, 1};
  if (from_zero)
    *range = (Range){fmin(range->low, 0), fmax(range->high, 0)};
  if (range->high - range->low <= fabs(range->high) * 1e-9) {
    double room = range->high == 0 ? 1 : fabs(range->high) * 0.01;
    range->low -= range->low == 0 ? 0 : room;
    range->high += axis->kind == ECH_AXIS_SHARE && range->high == 1 ? 0 : room;
  }
  range->step = ech_round_step(2 * (range->high - range->low) / CLAMP(n_ticks, 2.5, 8));
  if (axis->kind == ECH_AXIS_COUNT)
    range->step = fmax(range->step, 1);
}

static void measure_data(Frame *frame) {
  const EchChart *chart = frame->chart;
  frame->x = frame->y = (Range){INFINITY, -INFINITY};
  frame->pitch = INFINITY;
  for (const EchSeries *s = chart->series; s < chart->series + chart->n_series; s++) {
    for (guint i = 0; i < s->count; i++) {
      EchPoint point = s->points[i];
      if (!is_drawn(point))
        continue;
      frame->x = (Range){fmin(frame->x.low, point.x), fmax(frame->x.high, point.x)};
      frame->y = (Range){fmin(frame->y.low, point.y), fmax(frame->y.high, point.y)};
      if (i > 0 && point.x > s->points[i - 1].x)
        frame->pitch = fmin(frame->pitch, point.x - s->points[i - 1].x);
    }
  }
  if (isinf(frame->pitch))
    frame->pitch = 1;
  if (has_bars(chart)) {
    double before = chart->kind == ECH_CHART_BARS ? frame->pitch / 2 : 0;
    frame->x.low -= before;
    frame->x.high += frame->pitch - before;
  }
}

static double estimate_tick_width(const Frame *frame, const EchAxis *axis, const Range *range) {
  g_autofree char *low = format_tick(axis, range, range->low);
  g_autofree char *high = format_tick(axis, range, range->high);
  return (MAX(g_utf8_strlen(low, -1), g_utf8_strlen(high, -1)) * 0.6 + 0.3) * frame->em;
}

static Frame lay_out(const EchChart *chart, EchRect area) {
  Frame frame = {chart, chart->text_size > 0 ? chart->text_size : SCREEN_TEXT_SIZE};
  measure_data(&frame);
  double top = frame.em * (chart->y.title || has_key(chart) ? 2.4 : 0.8);
  double height = fmax(area.height - top - frame.em * (chart->x.title ? 3.3 : 1.8), 1);
  settle_range(&frame.y, &chart->y, chart->y.from_zero || has_bars(chart), height / frame.em / 3);
  frame.y.low = floor(frame.y.low / frame.y.step + 1e-9) * frame.y.step;
  frame.y.high = ceil(frame.y.high / frame.y.step - 1e-9) * frame.y.step;

  double left = estimate_tick_width(&frame, &chart->y, &frame.y) + frame.em * 0.6;
  double width = fmax(area.width - left - frame.em * 1.2, 1);
  settle_range(&frame.x, &chart->x, chart->x.from_zero, width / frame.em / 5);
  /* The first and last figures along the bottom hang over the plot's ends. */
  double overhang = estimate_tick_width(&frame, &chart->x, &frame.x) / 2;
  left = fmax(left, overhang);
  width = fmax(area.width - left - fmax(overhang, frame.em), 1);
  frame.plot = (EchRect){area.x + left, area.y + top, width, height};
  return frame;
}

static EchPoint to_pixel(const Frame *frame, EchPoint value) {
  return (EchPoint){frame->plot.x + frame->plot.width * (value.x - frame->x.low) /
                                        (frame->x.high - frame->x.low),
                    frame->plot.y + frame->plot.height * (frame->y.high - value.y) /
                                        (frame->y.high - frame->y.low)};
}

static double bar_width(const Frame *frame) {
  double room = frame->plot.width * frame->pitch / (frame->x.high - frame->x.low);
  return room * (frame->chart->kind == ECH_CHART_BARS ? 0.72 : 0.92) / frame->chart->n_series;
}

/* A point of a line, or the middle of a bar's end. */
static EchPoint locate(const Frame *frame, EchChartPoint point) {
  const EchChart *chart = frame->chart;
  EchPoint value = chart->series[point.series].points[point.index];
  if (chart->kind == ECH_CHART_HISTOGRAM)
    value.x += frame->pitch / 2;
  EchPoint pixel = to_pixel(frame, value);
  if (has_bars(chart))
    pixel.x += bar_width(frame) * (point.series - (chart->n_series - 1) / 2.0);
  return pixel;
}

static void draw_ticks(const Frame *frame, cairo_t *cr, const EchPalette *palette) {
  EchTextStyle style = {frame->em, palette->faint_ink, .align = ECH_ALIGN_RIGHT};
  cairo_set_line_width(cr, frame->em / SCREEN_TEXT_SIZE);
  for (guint i = 0; i < MAX_TICKS; i++) {
    double value = frame->y.low + i * frame->y.step;
    if (value > frame->y.high + frame->y.step / 2)
      break;
    double y = floor(to_pixel(frame, (EchPoint){0, value}).y) + 0.5;
    ech_set_colour(cr, ech_colour_fade(palette->ink, i == 0 ? 0.35 : 0.1));
    cairo_move_to(cr, frame->plot.x, y);
    cairo_rel_line_to(cr, frame->plot.width, 0);
    cairo_stroke(cr);
    g_autofree char *text = format_tick(&frame->chart->y, &frame->y, value);
    ech_text_draw(cr, text, frame->plot.x - frame->em * 0.6, y, &style);
  }
  style.align = ECH_ALIGN_CENTRE;
  for (guint i = 0; i < MAX_TICKS; i++) {
    double value = (ceil(frame->x.low / frame->x.step - 1e-9) + i) * frame->x.step;
    if (value > frame->x.high + frame->x.step * 1e-9)
      break;
    g_autofree char *text = format_tick(&frame->chart->x, &frame->x, value);
    ech_text_draw(cr, text, to_pixel(frame, (EchPoint){value, 0}).x,
                  frame->plot.y + frame->plot.height + frame->em * 1.1, &style);
  }
}

static void set_pen(const Frame *frame, cairo_t *cr, const EchSeries *series,
                    const EchPalette *palette) {
  double dash = frame->em * 0.4;
  ech_set_colour(cr, ech_palette_series(palette, series->colour));
  cairo_set_line_width(cr, frame->em * (series->dashed ? 0.13 : 0.18));
  cairo_set_dash(cr, &dash, series->dashed ? 1 : 0, 0);
}

static void draw_titles(const Frame *frame, cairo_t *cr, EchRect area, const EchPalette *palette) {
  const EchChart *chart = frame->chart;
  double em = frame->em, y = area.y + em * 0.8, left = area.x, right = area.x + area.width;
  EchTextStyle style = {em, palette->faint_ink, .width = area.width};
  if (chart->y.title)
    left += ech_text_draw(cr, chart->y.title, left, y, &style) + em;
  style.align = ECH_ALIGN_CENTRE;
  if (chart->x.title)
    ech_text_draw(cr, chart->x.title, frame->plot.x + frame->plot.width / 2,
                  area.y + area.height - em * 0.7, &style);
  style.align = ECH_ALIGN_RIGHT;
  for (guint s = chart->n_series; s-- > 0 && right - left > 4 * em;) {
    if (!chart->series[s].name)
      continue;
    style.width = right - left - 2 * em;
    right -= ech_text_draw(cr, chart->series[s].name, right, y, &style) + em * 0.4;
    set_pen(frame, cr, &chart->series[s], palette);
    if (has_bars(chart))
      cairo_set_line_width(cr, em * 0.7);
    cairo_move_to(cr, right, y);
    cairo_rel_line_to(cr, -em * 1.2, 0);
    cairo_stroke(cr);
    right -= em * 2.2;
  }
}

static void draw_bars(const Frame *frame, cairo_t *cr, guint s) {
  const EchSeries *series = &frame->chart->series[s];
  double width = bar_width(frame), base = to_pixel(frame, (EchPoint){0, 0}).y;
  for (guint i = 0; i < series->count; i++) {
    EchPoint end = locate(frame, (EchChartPoint){s, i});
    if (is_drawn(end))
      cairo_rectangle(cr, end.x - width / 2, end.y, width, base - end.y);
  }
  cairo_fill(cr);
}

static void draw_line(const Frame *frame, cairo_t *cr, guint s) {
  const EchSeries *series = &frame->chart->series[s];
  double last_y = NAN;
  for (guint i = 0; i < series->count; i++) {
    EchPoint pixel = locate(frame, (EchChartPoint){s, i});
    if (!is_drawn(pixel))
      continue;
    if (frame->chart->kind == ECH_CHART_STEPS && !isnan(last_y))
      cairo_line_to(cr, pixel.x, last_y);
    cairo_line_to(cr, pixel.x, pixel.y);
    last_y = pixel.y;
  }
  cairo_stroke(cr);
  for (guint i = 0; i < series->count && (series->dots || series->count == 1); i++) {
    EchPoint pixel = locate(frame, (EchChartPoint){s, i});
    if (is_drawn(pixel))
      cairo_arc(cr, pixel.x, pixel.y, frame->em * 0.27, 0, 2 * G_PI);
    cairo_fill(cr);
  }
}

static void draw_marker(const Frame *frame, cairo_t *cr, const EchChartPoint *point,
                        EchColour colour) {
  const EchChart *chart = frame->chart;
  if (!point || point->series >= chart->n_series ||
      point->index >= chart->series[point->series].count)
    return;
  EchPoint pixel = locate(frame, *point);
  if (!is_drawn(pixel))
    return;
  cairo_set_dash(cr, NULL, 0, 0);
  cairo_set_line_width(cr, frame->em * 0.16);
  ech_set_colour(cr, colour);
  cairo_arc(cr, pixel.x, pixel.y, frame->em * 0.58, 0, 2 * G_PI);
  cairo_stroke(cr);
}

void ech_chart_draw(const EchChart *chart, cairo_t *cr, EchRect area, const EchPalette *palette) {
  Frame frame = lay_out(chart, area);
  cairo_save(cr);
  cairo_new_path(cr);
  cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
  draw_ticks(&frame, cr, palette);
  draw_titles(&frame, cr, area, palette);
  for (guint s = 0; s < chart->n_series; s++) {
    set_pen(&frame, cr, &chart->series[s], palette);
    (has_bars(chart) ? draw_bars : draw_line)(&frame, cr, s);
  }
  draw_marker(&frame, cr, chart->hovered, ech_colour_fade(palette->ink, 0.4));
  draw_marker(&frame, cr, chart->chosen, palette->ink);
  cairo_restore(cr);
}

gboolean ech_chart_hit(const EchChart *chart, EchRect area, EchPoint pixel, EchChartPoint *hit) {
  Frame frame = lay_out(chart, area);
  double limit = has_bars(chart) ? bar_width(&frame) * 0.7 : HIT_DISTANCE, nearest = limit;
  if (!ech_rect_contains(area, pixel))
    return FALSE;
  for (guint s = 0; s < chart->n_series; s++) {
    for (guint i = 0; i < chart->series[s].count; i++) {
      EchPoint at = locate(&frame, (EchChartPoint){s, i});
      double distance = hypot(at.x - pixel.x, has_bars(chart) ? 0 : at.y - pixel.y);
      if (is_drawn(at) && distance < nearest) {
        nearest = distance;
        *hit = (EchChartPoint){s, i};
      }
    }
  }
  return nearest < limit;
}
