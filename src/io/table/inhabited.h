/* Where towns are, roughly: enough to tell that a table has latitude and longitude swapped. */
#pragma once

#include <echelon/places.h>

/* A bit for each square degree, in rows from the south-west; made by make-inhabited.py. */
extern const guint8 ech_inhabited_cells[360 * 180 / 8];

static inline gboolean ech_is_inhabited(EchPoint point) {
  if (!(point.x >= -180 && point.x < 180 && point.y >= -90 && point.y < 89))
    return FALSE;
  int cell = (int)(point.y + 90) * 360 + (int)(point.x + 180);
  return ech_inhabited_cells[cell / 8] >> cell % 8 & 1;
}
