#pragma once

#include <glib.h>

/* The value that would stand at an index if the values fell in order. Reorders them, so that none
 * before the index is smaller and none after it larger. */
double ech_cover_select(double *values, guint count, guint index);
