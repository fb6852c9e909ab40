#include "io/report/spread-chart.h"

#include <glib/gi18n-lib.h>

void ech_spread_chart_init(EchSpreadChart *self, const EchSpread *spread, EchUnit unit,
                           gboolean miles, const char *weight_title) {
  const char *const titles[] = {[ECH_UNIT_PLAIN] = _("Distance or cost"),
                                [ECH_UNIT_KM] = miles ? _("Miles") : _("Kilometres"),
                                [ECH_UNIT_MINUTES] = _("Minutes")};
  double width = spread->bin_width / (miles && unit == ECH_UNIT_KM ? ECH_KM_PER_MILE : 1);
  for (guint i = 0; i < spread->n_bins; i++)
    self->bins[i] = (EchPoint){i * width, spread->bins[i]};
  self->series = (EchSeries){NULL, self->bins, spread->n_bins};
  self->chart = (EchChart){ECH_CHART_HISTOGRAM, {titles[unit]}, {weight_title}, &self->series, 1};
}
