#include "io/roads/building/id-map.h"

#define FIRST_SLOTS 1024
/* Ids come in runs, so those that differ only in these last bits share a line of the cache. */
#define RUN_BITS 3
#define GOLDEN_RATIO G_GUINT64_CONSTANT(0x9e3779b97f4a7c15)

void ech_id_map_clear(IdMap *map) {
  g_free(map->ids);
  g_free(map->slots);
  *map = (IdMap){0};
}

/* The slot that holds the id, or the empty one where it would go. */
static guint32 *find_slot(const IdMap *map, gint64 id) {
  gsize slot = (((guint64)id >> RUN_BITS) * GOLDEN_RATIO >> 32) + (id & ((1 << RUN_BITS) - 1));
  for (;; slot++) {
    guint32 *held = &map->slots[slot & (map->n_slots - 1)];
    if (*held == 0 || map->ids[*held - 1] == id)
      return held;
  }
}

static void grow(IdMap *map) {
  map->n_slots = MAX(2 * map->n_slots, FIRST_SLOTS);
  map->ids = g_renew(gint64, map->ids, map->n_slots / 2);
  g_free(map->slots);
  map->slots = g_new0(guint32, map->n_slots);
  for (guint32 i = 0; i < map->count; i++)
    *find_slot(map, map->ids[i]) = i + 1;
}

guint32 ech_id_map_add(IdMap *map, gint64 id) {
  if (map->count == map->n_slots / 2)
    grow(map);
  guint32 *slot = find_slot(map, id);
  if (*slot == 0) {
    map->ids[map->count++] = id;
    *slot = map->count;
  }
  return *slot - 1;
}

guint32 ech_id_map_find(const IdMap *map, gint64 id) {
  return map->count > 0 ? *find_slot(map, id) - 1 : NO_INDEX;
}
