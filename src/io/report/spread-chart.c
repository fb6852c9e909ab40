#include "io/report/spread-chart.h"

#include <glib/gi18n-lib.h>

void ech_spread_chart_init(EchSpreadChart *self, const EchSpread *spread, EchUnit unit,
                           gboolean miles, const char *weight_title) {
  const char *const titles[] = {[ECH_UNIT_PLAIN] = _("Distance or cost"),
                                [ECH_UNIT_KM] = miles ? _("Miles") : _("Kilometres"),
                                [ECH_UNIT_MINUTES] = _("Minutes")};
  double width = spread->bin_width / (miles && unit == ECH_UNIT_KM ? ECH_KM_PER_MILE : 1);
  double total = 0;
  for (guint i = 0; i < spread->n_bins; i++) {
    self->bins[i] = (EchPoint){i * width, spread->bins[i]};
    total += spread->bins[i];
  }
  /* Weights that come to one at most can only be shares. */
  EchAxis heights = {weight_title,
                     total < 1.001 && spread->n_bins > 1 ? ECH_AXIS_SHARE : ECH_AXIS_AMOUNT};
  self->series = (EchSeries){NULL, self->bins, spread->n_bins};
  self->chart = (EchChart){ECH_CHART_HISTOGRAM, {titles[unit]}, heights, &self->series, 1};
}
