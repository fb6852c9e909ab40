#include "solver/hilbert.h"

enum { HILBERT_BITS = 20 };

static guint to_grid(double offset, double side) {
  return (guint)(CLAMP(offset / side, 0, 1) * ((1U << HILBERT_BITS) - 1));
}

guint64 ech_hilbert_position(EchPoint at, const EchBox *box) {
  double side = MAX(box->east - box->west, box->north - box->south);
  if (!(side > 0 && side < G_MAXDOUBLE))
    return 0;
  guint x = to_grid(at.x - box->west, side), y = to_grid(at.y - box->south, side);
  guint64 position = 0;
  for (guint bit = 1U << (HILBERT_BITS - 1); bit > 0; bit /= 2) {
    guint right = (x & bit) != 0, up = (y & bit) != 0;
    position = position * 4 + ((3 * right) ^ up);
    if (!up) {
      guint old_x = x;
      x = right ? ~y : y;
      y = right ? ~old_x : old_x;
    }
  }
  return position;
}
