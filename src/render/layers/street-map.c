/* The roads as a street map, and the searches along them that the map has needed lately. */
#include "render/scene-private.h"

/* A search's lines are kept for this many changes of plan. */
#define MAX_AGE 4
/* The length of road, in pixels, beyond which smaller roads would only grey the map. */
#define INK_PER_SQUARE_PIXEL 0.22

typedef struct {
  GPtrArray *lines;
  guint age;
} Search;

struct EchStreetMap {
  EchStreets streets;
  EchLines *classes[ECH_N_ROAD_CLASSES]; /* NULL until the first drawing */
  EchBox bounds;
  GHashTable *searches; /* by the bytes of their question */
};

static void free_search(gpointer data) {
  Search *search = data;
  g_ptr_array_unref(search->lines);
  g_free(search);
}

EchStreetMap *ech_street_map_new(const EchStreets *streets) {
  EchStreetMap *map = g_new0(EchStreetMap, 1);
  map->streets = *streets;
  map->streets.network = streets->ref(streets->network);
  map->searches = g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref,
                                        free_search);
  return map;
}

void ech_street_map_free(EchStreetMap *map) {
  for (guint i = 0; i < ECH_N_ROAD_CLASSES; i++)
    g_clear_pointer(&map->classes[i], ech_lines_free);
  g_hash_table_unref(map->searches);
  map->streets.unref(map->streets.network);
  g_free(map);
}

gboolean ech_street_map_shows(const EchStreetMap *map, const EchStreets *streets) {
  return map->streets.network == streets->network;
}

gboolean ech_scene_follows_roads(const EchScene *scene) {
  const EchCostTable *costs = ech_problem_get_costs(scene->now.problem);
  return scene->streets && scene->projection.space == ECH_SPACE_GLOBE && costs &&
         ech_costs_are_searched(ech_cost_table_get_origin(costs));
}

static void add_road(const EchPoint *points, guint count, EchRoadClass road_class, gpointer data) {
  EchStreetMap *map = data;
  ech_lines_add_degrees(map->classes[road_class], points, count);
  if (count > 0)
    map->bounds = (EchBox){fmin(map->bounds.west, points->x), fmin(map->bounds.south, points->y),
                           fmax(map->bounds.east, points->x), fmax(map->bounds.north, points->y)};
}

static void load_roads(EchStreetMap *map) {
  for (guint i = 0; i < ECH_N_ROAD_CLASSES; i++)
    map->classes[i] = ech_lines_new();
  map->bounds = (EchBox){180, 90, -180, -90};
  map->streets.trace_all(map->streets.network, add_road, map);
}

/* The classes that fit, from the motorways down, before the map would be too full. */
static guint count_shown_classes(const EchStreetMap *map, double scale) {
  EchPoint low = ech_mercator((EchPoint){map->bounds.west, map->bounds.south});
  EchPoint high = ech_mercator((EchPoint){map->bounds.east, map->bounds.north});
  double room = (high.x - low.x) * (low.y - high.y) * scale * INK_PER_SQUARE_PIXEL, length = 0;
  for (guint i = 0; i < ECH_ROAD_ACCESS; i++) {
    gboolean has_some = length > 0;
    length += ech_lines_get_length(map->classes[i]);
    if (has_some && length > room)
      return i;
  }
  return ECH_ROAD_ACCESS;
}

void ech_street_map_draw(EchScene *scene, EchCanvas *canvas) {
  static const double widths[ECH_N_ROAD_CLASSES] = {1.9, 1.7, 1.5, 1.2, 1, 0.8, 0.8, 0.7, 0.6, 0.5};
  EchStreetMap *map = scene->streets;
  if (!map || scene->projection.space != ECH_SPACE_GLOBE)
    return;
  if (!map->classes[0])
    load_roads(map);
  double growth = CLAMP(exp2((canvas->view->zoom - 11.5) / 2.5), 0.55, 4);
  for (guint i = count_shown_classes(map, canvas->transform.scale); i-- > 0;) {
    EchPen pen = {i <= ECH_ROAD_SECONDARY ? scene->palette->main_road : scene->palette->road,
                  widths[i] * growth};
    ech_lines_stroke(map->classes[i], canvas, &pen);
  }
}

static const EchCostOrigin *get_origin(const EchScene *scene) {
  return ech_cost_table_get_origin(ech_problem_get_costs(scene->now.problem));
}

/* The lines kept for a question; empty when it is new. */
static GPtrArray *recall(EchScene *scene, EchPoint site, double limit, const EchPoint *targets,
                         guint n_targets) {
  const EchCostOrigin *origin = get_origin(scene);
  const double figures[] = {site.x, site.y, limit, origin->unit, origin->direction};
  GByteArray *bytes = g_byte_array_new();
  g_byte_array_append(bytes, (const guint8 *)figures, sizeof figures);
  g_byte_array_append(bytes, (const guint8 *)origin->speeds, sizeof origin->speeds);
  g_byte_array_append(bytes, (const guint8 *)targets, n_targets * sizeof(EchPoint));
  g_autoptr(GBytes) question = g_byte_array_free_to_bytes(bytes);
  Search *search = g_hash_table_lookup(scene->streets->searches, question);
  if (!search) {
    search = g_new(Search, 1);
    search->lines = g_ptr_array_new_with_free_func((GDestroyNotify)ech_lines_free);
    g_hash_table_insert(scene->streets->searches, g_bytes_ref(question), search);
  }
  search->age = 0;
  return search->lines;
}

static void add_stretch(const EchPoint *points, guint count, EchRoadClass road_class,
                        gpointer lines) {
  ech_lines_add_degrees(lines, points, count);
}

const EchLines *ech_street_map_get_reach(EchScene *scene, EchPoint site, double limit) {
  const EchStreets *streets = &scene->streets->streets;
  GPtrArray *kept = recall(scene, site, limit, NULL, 0);
  if (kept->len == 0) {
    g_ptr_array_add(kept, ech_lines_new());
    streets->trace_reach(streets->network, get_origin(scene), site, limit, add_stretch,
                         kept->pdata[0]);
  }
  return kept->pdata[0];
}

static void add_route(const EchPoint *points, guint count, EchRoadClass road_class,
                      gpointer routes) {
  EchLines *route = ech_lines_new();
  ech_lines_add_degrees(route, points, count);
  g_ptr_array_add(routes, route);
}

const GPtrArray *ech_street_map_get_routes(EchScene *scene, EchPoint site, const EchPoint *targets,
                                           guint n_targets) {
  const EchStreets *streets = &scene->streets->streets;
  GPtrArray *kept = recall(scene, site, 0, targets, n_targets);
  if (kept->len == 0)
    streets->trace_routes(streets->network, get_origin(scene), site, targets, n_targets, add_route,
                          kept);
  return kept;
}

static gboolean grow_too_old(gpointer question, gpointer value, gpointer data) {
  Search *search = value;
  return ++search->age > MAX_AGE;
}

void ech_street_map_age(EchStreetMap *map) {
  g_hash_table_foreach_remove(map->searches, grow_too_old, NULL);
}
