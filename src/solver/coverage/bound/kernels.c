#include "solver/coverage/bound/kernels.h"

#include "solver/engine/vectors.h"

ECH_INLINE double least(double a, double b) { return a < b ? a : b; }

ECH_INLINE double within(double value, double limit) { return least(value > 0 ? value : 0, limit); }

ECH_INLINE double step_freely(const EchCoverDuals *duals, gsize point) {
  return duals->now[point] + duals->steps[point] * (1 - duals->served[point]);
}

ECH_INLINE void settle(const EchCoverDuals *duals, gsize point, double stepped, double pull) {
  duals->now[point] = (1 - pull) * (2 * stepped - duals->now[point]) + pull * duals->anchor[point];
  duals->stepped[point] = stepped;
}

ECH_INLINE void step_one_service(const EchCoverDuals *services, gsize n_points, double pull) {
  const EchCoverDuals basic = services[0];
  ECH_INDEPENDENT_LOOP
  for (gsize point = 0; point < n_points; point++)
    settle(&basic, point, within(step_freely(&basic, point), basic.limits[point]), pull);
}

/* Together the two are at most the weight, unless one is forced. */
ECH_INLINE void step_two_services(const EchCoverDuals *services, gsize n_points, double pull) {
  const EchCoverDuals basic = services[0], advanced = services[1];
  ECH_INDEPENDENT_LOOP
  for (gsize point = 0; point < n_points; point++) {
    double first = step_freely(&basic, point), second = step_freely(&advanced, point);
    double first_limit = basic.limits[point], second_limit = advanced.limits[point];
    double limit = first_limit > second_limit ? first_limit : second_limit;
    double part = basic.steps[point] / (basic.steps[point] + advanced.steps[point]);
    first = within(least(first - (first + second - limit) * part, first), first_limit);
    second = within(second, least(limit - first, second_limit));
    settle(&basic, point, first, pull);
    settle(&advanced, point, second, pull);
  }
}

ECH_AVX2 static void step_one_service_avx2(const EchCoverDuals *services, gsize n_points,
                                           double pull) {
  step_one_service(services, n_points, pull);
}

ECH_AVX2 static void step_two_services_avx2(const EchCoverDuals *services, gsize n_points,
                                            double pull) {
  step_two_services(services, n_points, pull);
}

const EchCoverKernels *ech_cover_portable_kernels(void) {
  static const EchCoverKernels kernels = {step_one_service, step_two_services};
  return &kernels;
}

const EchCoverKernels *ech_cover_kernels(void) {
  static const EchCoverKernels avx2 = {step_one_service_avx2, step_two_services_avx2};
  return ech_has_avx2() ? &avx2 : ech_cover_portable_kernels();
}
