#include "io/table/gazetteer/features.h"

#include "base/numbers.h"

#include <math.h>

#define LEAST_KM_PER_DEGREE 110

/* A node or a way that a feature waits for. */
typedef struct {
  gint64 id;
  GPtrArray *features;
} Part;

typedef struct {
  const EchFeatureQuery *query;
  GPtrArray *features;
  GHashTable *parts[OSM_RELATION]; /* by type */
  GHashTable *seen_nodes;          /* those that are features themselves */
} Reader;

static void free_feature(gpointer data) {
  EchFeature *feature = data;
  g_free(feature->name);
  g_free(feature->kind);
  g_free(feature);
}

static void free_part(gpointer part) {
  g_ptr_array_unref(((Part *)part)->features);
  g_free(part);
}

static void wait_for(Reader *reader, OsmType type, gint64 id, EchFeature *feature) {
  Part *part = g_hash_table_lookup(reader->parts[type], &id);
  if (!part) {
    part = g_memdup2(&(Part){id, g_ptr_array_new()}, sizeof *part);
    g_hash_table_add(reader->parts[type], part);
  }
  g_ptr_array_add(part->features, feature);
}

static EchFeature *add_feature(Reader *reader, OsmType type, gint64 id, OsmTags tags) {
  double people = NAN;
  const char *kind = tags ? reader->query->classify(tags, &people, reader->query->data) : NULL;
  if (!kind)
    return NULL;
  EchFeature *feature = g_new(EchFeature, 1);
  *feature = (EchFeature){type,
                          id,
                          g_utf8_make_valid(tags[0], -1),
                          g_utf8_make_valid(kind, -1),
                          people,
                          {INFINITY, INFINITY, -INFINITY, -INFINITY}};
  g_ptr_array_add(reader->features, feature);
  return feature;
}

static void extend(EchFeature *feature, OsmPoint at) {
  double x = at.x / OSM_UNITS_PER_DEGREE, y = at.y / OSM_UNITS_PER_DEGREE;
  EchBox *box = &feature->box;
  /* What lies across the antimeridian is placed by its part on one side. */
  if (isfinite(box->west) && fabs(x - box->west) > 180)
    return;
  *box = (EchBox){MIN(box->west, x), MIN(box->south, y), MAX(box->east, x), MAX(box->north, y)};
}

static void visit_way(const OsmWay *way, gpointer reader) {
  EchFeature *feature = add_feature(reader, OSM_WAY, way->id, way->tags);
  for (guint i = 0; feature && i < way->n_nodes; i++)
    wait_for(reader, OSM_NODE, way->nodes[i], feature);
}

static void visit_relation(const OsmRelation *relation, gpointer reader) {
  EchFeature *feature = add_feature(reader, OSM_RELATION, relation->id, relation->tags);
  for (guint i = 0; feature && i < relation->n_members; i++)
    if (relation->members[i].type != OSM_RELATION)
      wait_for(reader, relation->members[i].type, relation->members[i].id, feature);
}

static void visit_part_node(const OsmNode *node, gpointer data) {
  const Part *part = g_hash_table_lookup(((Reader *)data)->parts[OSM_NODE], &node->id);
  for (guint i = 0; part && i < part->features->len; i++)
    extend(part->features->pdata[i], node->at);
}

static void visit_node(const OsmNode *node, gpointer data) {
  Reader *reader = data;
  visit_part_node(node, reader);
  if (!node->tags || g_hash_table_contains(reader->seen_nodes, &node->id))
    return;
  EchFeature *feature = add_feature(reader, OSM_NODE, node->id, node->tags);
  if (feature) {
    extend(feature, node->at);
    g_hash_table_add(reader->seen_nodes, &feature->id);
  }
}

static void visit_part_way(const OsmWay *way, gpointer data) {
  const Part *part = g_hash_table_lookup(((Reader *)data)->parts[OSM_WAY], &way->id);
  for (guint i = 0; part && i < part->features->len; i++)
    for (guint node = 0; node < way->n_nodes; node++)
      wait_for(data, OSM_NODE, way->nodes[node], part->features->pdata[i]);
}

GPtrArray *ech_features_read(const char *path, const EchFeatureQuery *query,
                             const EchMonitor *monitor, GError **error) {
  g_autoptr(GPtrArray) features = g_ptr_array_new_with_free_func(free_feature);
  g_autoptr(GHashTable) nodes = g_hash_table_new_full(g_int64_hash, g_int64_equal, free_part, NULL);
  g_autoptr(GHashTable) ways = g_hash_table_new_full(g_int64_hash, g_int64_equal, free_part, NULL);
  g_autoptr(GHashTable) seen = g_hash_table_new(g_int64_hash, g_int64_equal);
  Reader reader = {query, features, {[OSM_NODE] = nodes, [OSM_WAY] = ways}, seen};
  OsmVisitor visitor = {query->keys, query->n_keys, visit_way, visit_relation, visit_node, &reader};
  if (!ech_osm_read(path, &visitor, monitor, error))
    return NULL;
  /* A relation comes after its ways, so they take a second pass. */
  OsmVisitor outlines = {query->keys, 1, visit_part_way, NULL, visit_part_node, &reader, TRUE};
  if (g_hash_table_size(ways) > 0 && !ech_osm_read(path, &outlines, monitor, error))
    return NULL;
  for (guint i = features->len; i-- > 0;)
    if (isinf(((EchFeature *)features->pdata[i])->box.west))
      g_ptr_array_remove_index_fast(features, i);
  return g_steal_pointer(&features);
}

EchPoint ech_feature_get_centre(const EchFeature *feature) {
  const EchBox *box = &feature->box;
  return (EchPoint){(box->west + box->east) / 2, (box->south + box->north) / 2};
}

char *ech_feature_dup_id(const EchFeature *feature) {
  return g_strdup_printf("%c%" G_GINT64_FORMAT, "nwr"[feature->type], feature -> id);
}

static int compare_latitudes(gconstpointer a, gconstpointer b) {
  return ech_compare_numbers(ech_feature_get_centre(*(EchFeature *const *)a).y,
                             ech_feature_get_centre(*(EchFeature *const *)b).y);
}

guint ech_features_mark_doubles(GPtrArray *features, double km, EchSameFeature is_same) {
  g_ptr_array_sort(features, compare_latitudes);
  EchFeature **list = (EchFeature **)features->pdata;
  guint count = 0;
  for (guint i = 0; i < features->len; i++) {
    EchPoint at = ech_feature_get_centre(list[i]);
    for (guint j = i + 1; j < features->len && !list[i]->is_double; j++) {
      EchFeature *kept = list[i], *other = list[j];
      EchPoint there = ech_feature_get_centre(other);
      if (there.y > at.y + km / LEAST_KM_PER_DEGREE)
        break;
      double distance = ech_distance(ECH_SPACE_GLOBE, at, there);
      if (!other->is_double && distance <= km && is_same(&kept, &other, distance)) {
        other->is_double = TRUE;
        count++;
      }
    }
  }
  return count;
}
