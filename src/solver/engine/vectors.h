/* A loop is written once, as an ECH_INLINE function, and compiled a second time inside an ECH_AVX2
 * one, which runs only where ech_has_avx2(). */
#pragma once

#include <glib.h>

#define ECH_INLINE static inline __attribute__((always_inline))

#ifdef __x86_64__
#define ECH_AVX2 __attribute__((target("avx2")))
static inline gboolean ech_has_avx2(void) { return __builtin_cpu_supports("avx2"); }
#else
#define ECH_AVX2
static inline gboolean ech_has_avx2(void) { return FALSE; }
#endif

/* No turn of the next loop reads what another writes. */
#ifdef __clang__
#define ECH_INDEPENDENT_LOOP
#else
#define ECH_INDEPENDENT_LOOP _Pragma("GCC ivdep")
#endif
