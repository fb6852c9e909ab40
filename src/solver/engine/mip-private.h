/* The inside of a model, for the files that scale, write and solve it. */
#pragma once

#include "solver/engine/mip.h"
#include "solver/engine/scaling.h"

typedef struct {
  double objective, lower, upper;
  gboolean whole;
  const char *name;
} EchMipColumn;

struct EchMip {
  gboolean maximise;
  double max_seconds;
  GArray *columns, *rows, *terms;
  GStringChunk *names;
};

static inline const EchMipColumn *ech_mip_column(const EchMip *mip, guint index) {
  return &g_array_index(mip->columns, EchMipColumn, index);
}

/* The greatest ratio between two coefficients of one row. */
double ech_mip_measure_row_spread(const EchMip *mip);

/* The model as Cbc is given it: scaled, minimised, and with column 7 named x7. Stops short, with no
 * error, once the run is interrupted. */
gboolean ech_mip_write_for_cbc(const EchMip *mip, const EchScaling *scaling, const EchRun *run,
                               GOutputStream *stream, GError **error);
