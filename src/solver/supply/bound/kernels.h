/* The loops that gain from vector instructions. Every set gives the same bits. */
#pragma once

#include <glib.h>

typedef struct {
  /* The sum of prices[i] - costs[i] where that is positive. */
  double (*sum_excess)(const double *prices, const double *costs, gsize count);
  /* Takes 1 from counts[i] where prices[i] > costs[i]. */
  void (*count_down)(const double *prices, const double *costs, gsize count, double *counts);
} EchSupplyKernels;

/* The fastest set that this processor can run. */
const EchSupplyKernels *ech_supply_kernels(void);
const EchSupplyKernels *ech_supply_portable_kernels(void);
