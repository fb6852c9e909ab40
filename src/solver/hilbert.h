/* A Hilbert curve over the map. Places numbered along it have near numbers when they are near. */
#pragma once

#include <echelon/places.h>

/* How far along the curve through the box a point lies, below 2⁴⁰; 0 when the box has no size. */
guint64 ech_hilbert_position(EchPoint at, const EchBox *box);
