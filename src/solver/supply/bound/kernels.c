#include "solver/supply/bound/kernels.h"

#include "solver/engine/vectors.h"

#define LANES 16

/* The order of the sums is written out, so it does not depend on the width of the vectors. */
ECH_INLINE double sum_excess(const double *prices, const double *costs, gsize count) {
  double lanes[LANES] = {0}, sum = 0;
  gsize i = 0;
  for (; i + LANES <= count; i += LANES)
#pragma GCC unroll 4
    for (gsize lane = 0; lane < LANES; lane++)
      lanes[lane] += prices[i + lane] - MIN(costs[i + lane], prices[i + lane]);
  for (; i < count; i++)
    sum += prices[i] - MIN(costs[i], prices[i]);
  for (gsize lane = 0; lane < LANES; lane++)
    sum += lanes[lane];
  return sum;
}

ECH_INLINE void count_down(const double *restrict prices, const double *restrict costs, gsize count,
                           double *restrict counts) {
  for (gsize i = 0; i < count; i++)
    counts[i] -= prices[i] > costs[i] ? 1 : 0;
}

const EchSupplyKernels *ech_supply_portable_kernels(void) {
  static const EchSupplyKernels kernels = {sum_excess, count_down};
  return &kernels;
}

ECH_AVX2 static double sum_excess_avx2(const double *prices, const double *costs, gsize count) {
  return sum_excess(prices, costs, count);
}

ECH_AVX2 static void count_down_avx2(const double *prices, const double *costs, gsize count,
                                     double *counts) {
  count_down(prices, costs, count, counts);
}

const EchSupplyKernels *ech_supply_kernels(void) {
  static const EchSupplyKernels avx2 = {sum_excess_avx2, count_down_avx2};
  return ech_has_avx2() ? &avx2 : ech_supply_portable_kernels();
}
