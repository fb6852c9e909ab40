/* The spread of distances as a chart, for the report and the window. */
#pragma once

#include "render/chart.h"

#include <echelon/analysis.h>

/* The chart points into the rest. */
typedef struct {
  EchChart chart;
  EchSeries series;
  EchPoint bins[ECH_SPREAD_MAX_BINS];
} EchSpreadChart;

void ech_spread_chart_init(EchSpreadChart *self, const EchSpread *spread, EchUnit unit,
                           gboolean miles, const char *weight_title);
