#include "solver/engine/cache.h"

#include <string.h>

#define MAX_BYTES (256 << 20)

typedef struct {
  EchGenomeKey key;
  GList link;
  double cost;
  guint64 words[];
} Entry;

struct EchCache {
  guint capacity;
  GHashTable *entries; /* a set that owns them */
  GQueue by_use;       /* the most recent first */
};

static guint key_hash(gconstpointer key) { return (guint)((const EchGenomeKey *)key)->hash; }

gboolean ech_genome_key_equal(gconstpointer a, gconstpointer b) {
  const EchGenomeKey *first = a, *second = b;
  return first->hash == second->hash &&
         memcmp(first->words, second->words, first->n_words * sizeof(guint64)) == 0;
}

EchCache *ech_cache_new(guint capacity, gsize n_words) {
  EchCache *cache = g_new0(EchCache, 1);
  cache->capacity = MIN(capacity, MAX_BYTES / (sizeof(Entry) + n_words * sizeof(guint64)));
  cache->entries = g_hash_table_new_full(key_hash, ech_genome_key_equal, g_free, NULL);
  return cache;
}

void ech_cache_free(EchCache *cache) {
  g_hash_table_unref(cache->entries);
  g_free(cache);
}

gboolean ech_cache_look_up(EchCache *cache, const EchGenomeKey *key, double *cost) {
  Entry *entry = g_hash_table_lookup(cache->entries, key);
  if (entry == NULL)
    return FALSE;
  g_queue_unlink(&cache->by_use, &entry->link);
  g_queue_push_head_link(&cache->by_use, &entry->link);
  *cost = entry->cost;
  return TRUE;
}

void ech_cache_store(EchCache *cache, const EchGenomeKey *key, double cost) {
  if (cache->capacity == 0 || g_hash_table_contains(cache->entries, key))
    return;
  if (cache->by_use.length == cache->capacity)
    g_hash_table_remove(cache->entries, g_queue_pop_tail_link(&cache->by_use)->data);

  gsize n_bytes = key->n_words * sizeof(guint64);
  Entry *entry = g_malloc(sizeof *entry + n_bytes);
  memcpy(entry->words, key->words, n_bytes);
  entry->key = (EchGenomeKey){entry->words, key->n_words, key->hash};
  entry->link = (GList){.data = entry};
  entry->cost = cost;
  g_queue_push_head_link(&cache->by_use, &entry->link);
  g_hash_table_add(cache->entries, entry);
}
