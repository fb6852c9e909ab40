/* Fits a model's costs to Cbc, whose tolerances are absolute, and judges which of its figures can
 * be believed. */
#pragma once

#include "solver/engine/mip.h"

/* Cbc minimises the model's costs times `factor`, each lowered to `cap` if it is more. Lowering a
 * cost relaxes the model, so Cbc's bounds hold for the true costs too. */
typedef struct {
  double factor, cap;
} EchScaling;

/* Suits the largest cost, and caps none. */
EchScaling ech_scaling_for_costs(const EchMip *mip);
/* Suits the objective of a solution, and caps the costs that dwarf it. FALSE when that is no finer
 * than `scaling` is already. */
gboolean ech_scaling_refine(EchScaling *scaling, const EchMip *mip, const double *values);

/* The cost that Cbc is given for a column. */
double ech_scaling_get_cost(const EchScaling *scaling, const EchMip *mip, guint column);
/* What the caps take off a solution's objective, in Cbc's units. */
double ech_scaling_sum_capped(const EchScaling *scaling, const EchMip *mip, const double *values);
/* Whether a figure of Cbc's stands clear of its tolerances and of the costs that it cannot see. */
gboolean ech_scaling_resolves(const EchScaling *scaling, const EchMip *mip, double figure);
