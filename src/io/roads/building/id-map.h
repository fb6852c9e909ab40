/* Numbers OpenStreetMap's ids from 0. A GHashTable would take twice the memory, and a pointer for
 * each of its millions of keys. */
#pragma once

#include <glib.h>

#define NO_INDEX G_MAXUINT32

/* Start from zeros. */
typedef struct {
  gint64 *ids; /* by index */
  guint32 count;
  guint32 *slots; /* indices from 1 */
  gsize n_slots;
} IdMap;

void ech_id_map_clear(IdMap *map);
/* The id's index, which is the next one if the id is new. */
guint32 ech_id_map_add(IdMap *map, gint64 id);
/* The id's index, or NO_INDEX. */
guint32 ech_id_map_find(const IdMap *map, gint64 id);
