#include "solver/engine/scaling.h"

#include "solver/engine/mip-private.h"

#include <float.h>
#include <math.h>

/* Factors are powers of ten, which keeps a common step in the costs visible to Cbc. At first the
 * largest cost gets from LEAST_POWER to MOST_POWER, and later the objective gets FINE_POWER. */
enum { LEAST_POWER = 2, MOST_POWER = 8, FINE_POWER = 6 };
#define LARGEST_COST 1e9
/* Cbc works to 1e-7, and a proof must hold to 1e-9 of the objective. */
#define LEAST_FIGURE 100
/* Each cost below this may be lost in Cbc's tolerances. */
#define FAINT_COST 1e-5

static double sense(const EchMip *mip) { return mip->maximise ? -1 : 1; }

/* As for a minimisation. A column that is fixed at zero costs nothing. */
static double true_cost(const EchMip *mip, guint index) {
  const EchMipColumn *column = ech_mip_column(mip, index);
  return column->lower == 0 && column->upper == 0 ? 0 : sense(mip) * column->objective;
}

static gboolean may_cap(const EchMip *mip, guint column) {
  return true_cost(mip, column) > 0 && ech_mip_column(mip, column)->lower >= 0;
}

static double power_of_ten(double exponent) { return pow(10, fmin(exponent, DBL_MAX_10_EXP)); }

EchScaling ech_scaling_for_costs(const EchMip *mip) {
  double largest = 0;
  for (guint i = 0; i < mip->columns->len; i++)
    largest = fmax(largest, fabs(true_cost(mip, i)));
  double power = largest > 0 ? floor(log10(largest)) : LEAST_POWER;
  return (EchScaling){sense(mip) * power_of_ten(CLAMP(power, LEAST_POWER, MOST_POWER) - power),
                      INFINITY};
}

/* INFINITY if nothing costs anything. */
static double find_least_cost(const EchMip *mip) {
  double least = INFINITY;
  for (guint i = 0; i < mip->columns->len; i++)
    if (true_cost(mip, i) != 0)
      least = fmin(least, fabs(true_cost(mip, i)));
  return least;
}

gboolean ech_scaling_refine(EchScaling *scaling, const EchMip *mip, const double *values) {
  double objective = 0, largest_uncapped = 0;
  for (guint i = 0; i < mip->columns->len; i++) {
    objective += true_cost(mip, i) * values[i];
    if (!may_cap(mip, i))
      largest_uncapped = fmax(largest_uncapped, fabs(true_cost(mip, i)));
  }
  double size = objective != 0 ? fabs(objective) : find_least_cost(mip);
  double factor = power_of_ten(
      fmin(FINE_POWER - floor(log10(size)), MOST_POWER - floor(log10(largest_uncapped))));
  if (!(factor > fabs(scaling->factor)))
    return FALSE;
  *scaling = (EchScaling){sense(mip) * factor, LARGEST_COST};
  return TRUE;
}

double ech_scaling_get_cost(const EchScaling *scaling, const EchMip *mip, guint column) {
  double cost = fabs(scaling->factor) * true_cost(mip, column);
  return may_cap(mip, column) ? fmin(cost, scaling->cap) : cost;
}

double ech_scaling_sum_capped(const EchScaling *scaling, const EchMip *mip, const double *values) {
  double sum = 0;
  for (guint i = 0; i < mip->columns->len; i++)
    if (values[i] > 0)
      sum += values[i] *
             (fabs(scaling->factor) * true_cost(mip, i) - ech_scaling_get_cost(scaling, mip, i));
  return sum;
}

gboolean ech_scaling_resolves(const EchScaling *scaling, const EchMip *mip, double figure) {
  double n_faint = 0;
  gboolean can_be_negative = FALSE;
  for (guint i = 0; i < mip->columns->len; i++) {
    double cost = ech_scaling_get_cost(scaling, mip, i);
    n_faint += cost != 0 && fabs(cost) < FAINT_COST;
    can_be_negative |= cost != 0 && !may_cap(mip, i);
  }
  /* Zero has no size of its own: it is sound if it is the least possible, or if no cost is faint.
   */
  if (figure == 0)
    return !can_be_negative || n_faint == 0;
  return fabs(figure) >= fmin(LEAST_FIGURE * (1 + n_faint), power_of_ten(FINE_POWER) / 2);
}
