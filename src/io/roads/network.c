#include "io/roads/shortest-paths.h"

#include <string.h>

EchRoads *ech_roads_new(const char *path, const EchTraveller *traveller) {
  EchRoads *roads = g_atomic_rc_box_new0(EchRoads);
  g_mutex_init(&roads->mutex);
  roads->traveller = *traveller;
  roads->path = g_canonicalize_filename(path, NULL);
  return roads;
}

EchRoads *ech_roads_copy_for(const EchRoads *roads, const EchTraveller *traveller) {
  g_return_val_if_fail(traveller->mode == roads->traveller.mode, NULL);
  EchRoads *copy = g_atomic_rc_box_new0(EchRoads);
  memcpy(copy, roads, offsetof(EchRoads, mutex));
  g_mutex_init(&copy->mutex);
  copy->owner = ech_roads_ref(roads->owner ? roads->owner : (EchRoads *)roads);
  copy->traveller = *traveller;
  return copy;
}

EchRoads *ech_roads_ref(EchRoads *roads) { return g_atomic_rc_box_acquire(roads); }

static void clear_roads(gpointer data) {
  EchRoads *roads = data;
  for (gsize i = 0; i < G_N_ELEMENTS(roads->graphs); i++)
    g_clear_pointer(&roads->graphs[i], ech_road_graph_unref);
  g_mutex_clear(&roads->mutex);
  if (roads->owner) {
    ech_roads_unref(roads->owner);
    return;
  }
  g_clear_pointer(&roads->index, ech_road_index_free);
  g_clear_pointer(&roads->terrain, ech_terrain_free);
  g_free(roads->path);
  g_free(roads->points);
  g_free(roads->ways);
  g_free(roads->edges);
  g_free(roads->first_exit);
  g_free(roads->exits);
  g_free(roads->links);
  g_free(roads->before_move);
  g_free(roads->after_move);
  g_free(roads->arrivals);
  g_free(roads->part_sizes);
}

void ech_roads_unref(EchRoads *roads) { g_atomic_rc_box_release_full(roads, clear_roads); }

const char *ech_roads_get_path(const EchRoads *roads) { return roads->path; }

const EchTraveller *ech_roads_get_traveller(const EchRoads *roads) { return &roads->traveller; }
