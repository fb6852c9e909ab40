#pragma once

#include <glib.h>
#include <math.h>

/* NAN stands for an empty value, and two of those are alike. */
static inline gboolean ech_same_number(double a, double b) {
  return a == b || (isnan(a) && isnan(b));
}

static inline int ech_compare_numbers(double a, double b) { return (a > b) - (a < b); }
