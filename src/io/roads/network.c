#include "io/roads/shortest-paths.h"

EchRoads *ech_roads_new(const char *path) {
  EchRoads *roads = g_atomic_rc_box_new0(EchRoads);
  g_mutex_init(&roads->mutex);
  roads->path = g_canonicalize_filename(path, NULL);
  return roads;
}

EchRoads *ech_roads_ref(EchRoads *roads) { return g_atomic_rc_box_acquire(roads); }

static void clear_roads(gpointer data) {
  EchRoads *roads = data;
  for (gsize i = 0; i < G_N_ELEMENTS(roads->graphs); i++)
    g_clear_pointer(&roads->graphs[i], ech_road_graph_unref);
  g_clear_pointer(&roads->index, ech_road_index_free);
  g_free(roads->path);
  g_free(roads->points);
  g_free(roads->ways);
  g_free(roads->edges);
  g_free(roads->first_exit);
  g_free(roads->exits);
  g_mutex_clear(&roads->mutex);
}

void ech_roads_unref(EchRoads *roads) { g_atomic_rc_box_release_full(roads, clear_roads); }

const char *ech_roads_get_path(const EchRoads *roads) { return roads->path; }
