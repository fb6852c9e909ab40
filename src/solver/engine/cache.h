/* Costs by genome. When it is full, the least recently used goes first. */
#pragma once

#include <glib.h>

typedef struct {
  const guint64 *words;
  gsize n_words;
  guint64 hash; /* from ech_genome_hash() */
} EchGenomeKey;

gboolean ech_genome_key_equal(gconstpointer a, gconstpointer b);

typedef struct EchCache EchCache;

/* Very long genomes get fewer entries than `capacity`, to spare memory. */
EchCache *ech_cache_new(guint capacity, gsize n_words);
void ech_cache_free(EchCache *cache);
gboolean ech_cache_look_up(EchCache *cache, const EchGenomeKey *key, double *cost);
void ech_cache_store(EchCache *cache, const EchGenomeKey *key, double cost);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchCache, ech_cache_free)
