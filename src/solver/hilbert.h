/* A Hilbert curve over the map. Places numbered along it have near numbers when they are near. */
#pragma once

#include <echelon/places.h>

/* How far along the curve through the box a point lies, below 2⁴⁰; 0 when the box has no size. */
guint64 ech_hilbert_position(EchPoint at, const EchBox *box);

/* The places' indices along the curve through their bounds, or in the table's order where they have
 * no positions. `positions` may be NULL; it receives their rising positions on the curve. */
guint *ech_sort_along_curve(const EchPlaces *places, guint64 **positions);
