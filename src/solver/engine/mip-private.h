/* The inside of a model, for the two files that write and solve it. */
#pragma once

#include "solver/engine/mip.h"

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

/* The model as Cbc is given it: `scale` times the objective, minimised, and
 * with column 7 named x7. Stops short, with no error, once the run is interrupted. */
gboolean ech_mip_write_for_cbc(const EchMip *mip, double scale, const EchRun *run,
                               GOutputStream *stream, GError **error);
