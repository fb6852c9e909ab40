/* A small, fast generator (SplitMix64) that gives the same numbers on every machine. */
#pragma once

#include <glib.h>

typedef struct {
  guint64 state;
} EchRandom;

static inline guint64 ech_random_next(EchRandom *random) {
  guint64 mixed = random->state += 0x9e3779b97f4a7c15U;
  mixed = (mixed ^ (mixed >> 30)) * 0xbf58476d1ce4e5b9U;
  mixed = (mixed ^ (mixed >> 27)) * 0x94d049bb133111ebU;
  return mixed ^ (mixed >> 31);
}

/* A stream of its own for one task, so that results do not depend on the threads. */
static inline EchRandom ech_random_fork(EchRandom *random) {
  return (EchRandom){ech_random_next(random)};
}

/* From 0 to limit - 1. */
static inline guint ech_random_below(EchRandom *random, guint limit) {
  return (guint)(((ech_random_next(random) >> 32) * limit) >> 32);
}

/* From 0 up to, but not including, 1. */
static inline double ech_random_unit(EchRandom *random) {
  return (double)(ech_random_next(random) >> 11) * 0x1p-53;
}
