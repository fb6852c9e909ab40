#include "io/table/sources/json-shapes.h"

#include "io/table/text/row.h"

#include <echelon/places.h>
#include <math.h>
#include <string.h>

struct EchTopology {
  GPtrArray *arcs; /* each a GArray of EchPoint */
  EchPoint scale, offset;
};

static gboolean append_number(GString *wkt, EchJson value) {
  if (!ech_json_is_number(value) && isnan(ech_json_get_number(value)))
    return FALSE;
  ech_json_append_text(value, wkt);
  return TRUE;
}

static gboolean append_pair(GString *wkt, EchJson x, EchJson y) {
  return append_number(wkt, x) && append_number(g_string_append_c(wkt, ' '), y);
}

static gboolean append_point(GString *wkt, EchPoint point) {
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  g_string_append(wkt, g_ascii_formatd(text, sizeof text, "%.15g", point.x));
  g_string_append_c(wkt, ' ');
  g_string_append(wkt, g_ascii_formatd(text, sizeof text, "%.15g", point.y));
  return isfinite(point.x) && isfinite(point.y);
}

static void separate(GString *wkt) {
  if (wkt->str[wkt->len - 1] != '(')
    g_string_append(wkt, ", ");
}

static void split_pair(EchJson pair, EchJson *x, EchJson *y) {
  EchJsonIter iter = ech_json_iterate(pair);
  *x = ech_json_next(&iter) ? iter.value : (EchJson){0};
  *y = ech_json_next(&iter) ? iter.value : (EchJson){0};
}

static EchPoint read_pair(EchJson pair) {
  EchJson x, y;
  split_pair(pair, &x, &y);
  return (EchPoint){ech_json_get_number(x), ech_json_get_number(y)};
}

static EchPoint place_on_map(const EchTopology *topology, EchPoint point) {
  return (EchPoint){point.x * topology->scale.x + topology->offset.x,
                    point.y * topology->scale.y + topology->offset.y};
}

/* Appends the innermost arrays of a geometry. */
typedef gboolean (*LeafFunc)(GString *wkt, EchJson leaf, const EchTopology *topology);

static gboolean append_position(GString *wkt, EchJson position, const EchTopology *topology) {
  if (topology)
    return append_point(wkt, place_on_map(topology, read_pair(position)));
  EchJson x, y;
  split_pair(position, &x, &y);
  return append_pair(wkt, x, y);
}

/* Index -1 is the first arc backwards, -2 the second. */
static gboolean append_arcs(GString *wkt, EchJson indices, const EchTopology *topology) {
  g_string_append_c(wkt, '(');
  guint n_shared = 0;
  for (EchJsonIter iter = ech_json_iterate(indices); ech_json_next(&iter); n_shared = 1) {
    double stated = ech_json_get_number(iter.value), index = stated < 0 ? -1 - stated : stated;
    if (!(index >= 0 && index < topology->arcs->len) || wkt->len > ECH_MAX_TABLE_BYTES)
      return FALSE;
    const GArray *arc = topology->arcs->pdata[(guint)index];
    for (guint i = n_shared; i < arc->len; i++) {
      separate(wkt);
      if (!append_point(wkt, g_array_index(arc, EchPoint, stated < 0 ? arc->len - 1 - i : i)))
        return FALSE;
    }
  }
  g_string_append_c(wkt, ')');
  return TRUE;
}

static gboolean holds_arrays(EchJson array) {
  EchJsonIter iter = ech_json_iterate(array);
  return iter.at != iter.end && *iter.at == '[';
}

static gboolean is_empty(EchJson array) {
  EchJsonIter iter = ech_json_iterate(array);
  return iter.at == iter.end;
}

static const char *find_simple_type(EchJson type) {
  static const char *const types[] = {"POINT",      "POLYGON",    "MULTIPOLYGON",
                                      "LINESTRING", "MULTIPOINT", "MULTILINESTRING"};
  for (gsize i = 0; i < G_N_ELEMENTS(types); i++)
    if (ech_json_equals(type, types[i]))
      return types[i];
  return NULL;
}

gboolean ech_is_geojson_type(EchJson type) {
  return find_simple_type(type) || ech_json_equals(type, "GeometryCollection");
}

/* The depth of JSON is limited. NOLINTBEGIN(misc-no-recursion) */

static gboolean append_nested(GString *wkt, EchJson array, LeafFunc append_leaf,
                              const EchTopology *topology) {
  if (!holds_arrays(array))
    return append_leaf(wkt, array, topology);
  g_string_append_c(wkt, '(');
  for (EchJsonIter iter = ech_json_iterate(array); ech_json_next(&iter);) {
    if (is_empty(iter.value))
      continue;
    separate(wkt);
    if (!append_nested(wkt, iter.value, append_leaf, topology))
      return FALSE;
  }
  g_string_append_c(wkt, ')');
  return TRUE;
}

static gboolean append_shape(GString *wkt, const char *type, EchJson coordinates,
                             const EchTopology *topology) {
  /* Data frames write a missing point as [null, null] or [NaN, NaN]. */
  gboolean is_point = !holds_arrays(coordinates);
  if (is_empty(coordinates) ||
      (is_point && g_ascii_tolower(*ech_json_get_first(coordinates).start) == 'n'))
    return TRUE;
  g_string_append(g_string_append(wkt, type), is_point ? " (" : " ");
  gboolean is_sound = append_nested(wkt, coordinates, append_position, topology);
  g_string_append(wkt, is_point ? ")" : "");
  return is_sound;
}

static gboolean append_geometry(GString *wkt, EchJson geometry, const EchTopology *topology) {

  enum { TYPE, COORDINATES, ARCS, MEMBERS, N_KEYS };
  EchJson values[N_KEYS];
  ech_json_pick(geometry, (const char *const[]){"type", "coordinates", "arcs", "geometries", NULL},
                values);
  const char *type = find_simple_type(values[TYPE]);
  if (type && (!topology || is_empty(values[ARCS])))
    return append_shape(wkt, type, values[COORDINATES], topology);
  if (type) {
    g_string_append_c(g_string_append(wkt, type), ' ');
    return append_nested(wkt, values[ARCS], append_arcs, topology);
  }
  if (is_empty(values[MEMBERS]))
    return !ech_json_is_string(values[TYPE]) || values[MEMBERS].start;
  g_string_append(wkt, "GEOMETRYCOLLECTION (");
  for (EchJsonIter iter = ech_json_iterate(values[MEMBERS]); ech_json_next(&iter);) {
    separate(wkt);
    if (!append_geometry(wkt, iter.value, topology))
      return FALSE;
  }
  g_string_append_c(wkt, ')');
  return TRUE;
}

/* NOLINTEND(misc-no-recursion) */

gboolean ech_append_geojson_shape(GString *wkt, EchJson geometry) {
  return append_geometry(wkt, geometry, NULL);
}

static gboolean append_lone_point(GString *wkt, EchJson x, EchJson y) {
  gboolean is_sound = append_pair(g_string_append(wkt, "POINT ("), x, y);
  g_string_append_c(wkt, ')');
  return is_sound;
}

gboolean ech_append_arcgis_shape(GString *wkt, EchJson geometry) {
  enum { X, Y, RINGS, PATHS, POINTS, CURVED_RINGS, CURVED_PATHS, N_KEYS };
  static const char *const types[] = {
      [RINGS] = "POLYGON", [PATHS] = "MULTILINESTRING", [POINTS] = "MULTIPOINT"};
  EchJson values[N_KEYS];
  ech_json_pick(
      geometry,
      (const char *const[]){"x", "y", "rings", "paths", "points", "curveRings", "curvePaths", NULL},
      values);
  for (int key = RINGS; key <= POINTS; key++)
    if (values[key].start)
      return append_shape(wkt, types[key], values[key], NULL);
  if (values[CURVED_RINGS].start || values[CURVED_PATHS].start)
    return FALSE;
  return isnan(ech_json_get_number(values[X])) || append_lone_point(wkt, values[X], values[Y]);
}

/* With a transform, each of an arc's points is a step from the one before. */
EchTopology *ech_topology_new(EchJson arcs, EchJson transform) {
  EchTopology *topology = g_new(EchTopology, 1);
  gboolean has_steps = ech_json_is_object(transform);
  topology->arcs = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
  topology->scale = has_steps ? read_pair(ech_json_get(transform, "scale")) : (EchPoint){1, 1};
  topology->offset = has_steps ? read_pair(ech_json_get(transform, "translate")) : (EchPoint){0, 0};
  for (EchJsonIter arc = ech_json_iterate(arcs); ech_json_next(&arc);) {
    GArray *points = g_array_new(FALSE, FALSE, sizeof(EchPoint));
    EchPoint at = {0, 0};
    for (EchJsonIter iter = ech_json_iterate(arc.value); ech_json_next(&iter);) {
      EchPoint pair = read_pair(iter.value);
      at = has_steps ? (EchPoint){at.x + pair.x, at.y + pair.y} : pair;
      EchPoint point = place_on_map(topology, at);
      g_array_append_val(points, point);
    }
    g_ptr_array_add(topology->arcs, points);
  }
  return topology;
}

void ech_topology_free(EchTopology *topology) {
  g_ptr_array_unref(topology->arcs);
  g_free(topology);
}

gboolean ech_append_topojson_shape(GString *wkt, EchJson geometry, const EchTopology *topology) {
  return append_geometry(wkt, geometry, topology);
}

/* Overpass. A way or relation stands at the middle of its bounds, as with "out center". */

typedef struct {
  double id;
  EchBox box;
} Bounded;

struct EchOsmElements {
  GHashTable *nodes, *ways; /* sets of Bounded */
};

static const EchBox no_box = {
    .west = INFINITY, .south = INFINITY, .east = -INFINITY, .north = -INFINITY};

static void include_box(EchBox *box, EchBox other) {
  box->west = fmin(box->west, other.west);
  box->south = fmin(box->south, other.south);
  box->east = fmax(box->east, other.east);
  box->north = fmax(box->north, other.north);
}

static void include_position(EchBox *box, EchJson object, const char *x_key, const char *y_key) {
  double x = ech_json_get_number(ech_json_get(object, x_key));
  double y = ech_json_get_number(ech_json_get(object, y_key));
  if (!isnan(x) && !isnan(y))
    include_box(box, (EchBox){.west = x, .south = y, .east = x, .north = y});
}

static void include_known(EchBox *box, GHashTable *known, EchJson id) {
  const Bounded *other = g_hash_table_lookup(known, &(double){ech_json_get_number(id)});
  if (other)
    include_box(box, other->box);
}

static EchBox find_bounds(EchJson element, const EchOsmElements *elements) {
  enum { CENTER, BOUNDS, GEOMETRY, NODES, MEMBERS, N_KEYS };
  EchJson values[N_KEYS];
  ech_json_pick(element,
                (const char *const[]){"center", "bounds", "geometry", "nodes", "members", NULL},
                values);
  EchBox box = no_box;
  include_position(&box, values[CENTER].start ? values[CENTER] : element, "lon", "lat");
  if (box.west <= box.east)
    return box;
  include_position(&box, values[BOUNDS], "minlon", "minlat");
  include_position(&box, values[BOUNDS], "maxlon", "maxlat");
  for (EchJsonIter iter = ech_json_iterate(values[GEOMETRY]); ech_json_next(&iter);)
    include_position(&box, iter.value, "lon", "lat");
  for (EchJsonIter iter = ech_json_iterate(values[NODES]); ech_json_next(&iter);)
    include_known(&box, elements->nodes, iter.value);
  for (EchJsonIter iter = ech_json_iterate(values[MEMBERS]); ech_json_next(&iter);) {
    EchJson type = ech_json_get(iter.value, "type");
    if (!ech_json_equals(type, "relation"))
      include_known(&box, ech_json_equals(type, "way") ? elements->ways : elements->nodes,
                    ech_json_get(iter.value, "ref"));
  }
  return box;
}

static void index_elements(EchOsmElements *elements, EchJson list, const char *type,
                           GHashTable *known) {
  for (EchJsonIter iter = ech_json_iterate(list); ech_json_next(&iter);) {
    if (!ech_json_equals(ech_json_get(iter.value, "type"), type))
      continue;
    Bounded bounded = {ech_json_get_number(ech_json_get(iter.value, "id")),
                       find_bounds(iter.value, elements)};
    if (!isnan(bounded.id) && bounded.box.west <= bounded.box.east)
      g_hash_table_add(known, g_memdup2(&bounded, sizeof bounded));
  }
}

/* GLib's own hash of a double sees only its low bits, which are zero in a whole number. */
static guint hash_id(gconstpointer id) {
  double value = fabs(*(const double *)id);
  return value < 1e18 ? (guint)(guint64)value : 0;
}

EchOsmElements *ech_osm_elements_new(EchJson list) {
  EchOsmElements *elements = g_new(EchOsmElements, 1);
  elements->nodes = g_hash_table_new_full(hash_id, g_double_equal, g_free, NULL);
  elements->ways = g_hash_table_new_full(hash_id, g_double_equal, g_free, NULL);
  index_elements(elements, list, "node", elements->nodes);
  index_elements(elements, list, "way", elements->ways);
  return elements;
}

void ech_osm_elements_free(EchOsmElements *elements) {
  g_hash_table_unref(elements->nodes);
  g_hash_table_unref(elements->ways);
  g_free(elements);
}

gboolean ech_append_overpass_shape(GString *wkt, EchJson element, const EchOsmElements *elements) {
  EchBox box = find_bounds(element, elements);
  if (box.west > box.east)
    return TRUE;
  gboolean is_sound =
      append_point(g_string_append(wkt, "POINT ("),
                   (EchPoint){(box.west + box.east) / 2, (box.south + box.north) / 2});
  g_string_append_c(wkt, ')');
  return is_sound;
}
