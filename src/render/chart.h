/* Small charts: a solve's progress, a trade-off curve, the spread of distances. A chart only
 * describes borrowed data, so make one on the stack for each drawing. */
#pragma once

#include "render/draw/palette.h"
#include "render/draw/view.h"

typedef enum {
  ECH_CHART_LINE,
  ECH_CHART_STEPS,     /* each value holds until the next */
  ECH_CHART_BARS,      /* a bar stands on each x */
  ECH_CHART_HISTOGRAM, /* each x starts a bin, and all bins are equally wide */
} EchChartKind;

typedef enum {
  ECH_AXIS_AMOUNT,
  ECH_AXIS_COUNT, /* whole numbers only */
  ECH_AXIS_SHARE, /* 0.5 reads as 50 % */
} EchAxisKind;

typedef struct {
  const char *title; /* may be NULL */
  EchAxisKind kind;
  gboolean from_zero;
  const char *const *names; /* may be NULL; shown in place of 0, 1, 2 and so on, and ends in NULL */
} EchAxis;

typedef struct {
  const char *name;       /* shown in a key above the chart; may be NULL */
  const EchPoint *points; /* by rising x; those that are not finite are left out */
  guint count;
  guint colour; /* an index for ech_palette_series() */
  gboolean dashed;
  gboolean dots; /* marks each point of a line */
} EchSeries;

typedef struct {
  guint series, index;
} EchChartPoint;

typedef struct {
  EchChartKind kind;
  EchAxis x, y;
  const EchSeries *series;
  guint n_series;
  const EchChartPoint *chosen, *hovered; /* may be NULL */
  double text_size;                      /* 0 for the screen's */
} EchChart;

/* Paints no background. */
void ech_chart_draw(const EchChart *chart, cairo_t *cr, EchRect area, const EchPalette *palette);
/* The point or bar near a pixel of a chart drawn in this area. */
gboolean ech_chart_hit(const EchChart *chart, EchRect area, EchPoint pixel, EchChartPoint *hit);
