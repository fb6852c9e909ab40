/* A block's worth of floats, worked on four at a time. */
#pragma once

#include "solver/siting/model/blocks.h"

#ifdef __SSE__
#include <xmmintrin.h>
#endif

typedef float EchFloats __attribute__((vector_size(16)));
typedef gint32 EchInts __attribute__((vector_size(16)));

#define ECH_QUADS (ECH_BLOCK / 4)

typedef struct {
  EchFloats of[ECH_QUADS];
} EchFloatBlock;

/* A comparison gives the mask. */
static inline EchInts ech_ints_choose(EchInts mask, EchInts yes, EchInts no) {
  return (mask & yes) | (~mask & no);
}

static inline EchFloats ech_floats_where(EchInts mask, EchFloats values) {
  return (EchFloats)(mask & (EchInts)values);
}

static inline EchFloats ech_floats_min(EchFloats a, EchFloats b) {
#ifdef __SSE__
  return _mm_min_ps(a, b);
#else
  return (EchFloats)ech_ints_choose(a < b, (EchInts)a, (EchInts)b);
#endif
}

static inline EchFloats ech_floats_max(EchFloats a, EchFloats b) {
#ifdef __SSE__
  return _mm_max_ps(a, b);
#else
  return (EchFloats)ech_ints_choose(a > b, (EchInts)a, (EchInts)b);
#endif
}

static inline double ech_floats_sum(EchFloats values) {
  return (values[0] + values[1]) + (values[2] + values[3]);
}
