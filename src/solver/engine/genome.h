/* A genome is a string of bits in 64-bit words. Bits past its length stay zero. */
#pragma once

#include <glib.h>

static inline gsize ech_genome_words(gsize n_bits) { return (n_bits + 63) / 64; }

static inline gboolean ech_genome_get(const guint64 *genome, gsize bit) {
  return (gboolean)((genome[bit / 64] >> (bit % 64)) & 1);
}

static inline void ech_genome_flip(guint64 *genome, gsize bit) {
  genome[bit / 64] ^= (guint64)1 << (bit % 64);
}

static inline guint64 ech_genome_hash(const guint64 *genome, gsize n_words) {
  guint64 hash = 0;
  for (gsize i = 0; i < n_words; i++) {
    hash = (hash ^ genome[i]) * 0x9e3779b97f4a7c15U;
    hash ^= hash >> 32;
  }
  return hash;
}
