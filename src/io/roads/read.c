/* From an OpenStreetMap file to a network. */
#include "base/files.h"
#include "io/roads/builder.h"
#include "io/roads/osm/input.h"
#include "io/roads/tags.h"

#include <glib/gi18n-lib.h>

/* Of the work; the rest joins the roads up. */
#define READING_SHARE 0.85

static void visit_way(const OsmWay *way, gpointer builder) {
  RoadTraits traits;
  if (ech_road_read_way_tags(way->tags, &traits))
    ech_road_builder_add_way(builder, &traits, way->nodes, way->n_nodes);
}

static void visit_node(const OsmNode *node, gpointer builder) {
  ech_road_builder_place_node(builder, node->id, node->at,
                              node->tags && ech_road_node_is_barred(node->tags));
}

static void report_reading(double fraction, gpointer monitor) {
  ech_monitor_step(monitor, fraction * READING_SHARE, NULL);
}

gboolean ech_is_roads_file(const char *path) {
  return ech_has_extension(path, ".pbf") || ech_has_extension(path, ".osm") ||
         ech_has_extension(path, ".osm.gz") || ech_has_extension(path, ".osm.bz2");
}

EchRoads *ech_roads_read(const char *path, const EchMonitor *monitor, GError **error) {
  g_autoptr(RoadBuilder) builder = ech_road_builder_new();
  OsmVisitor visitor = {.way = visit_way, .node = visit_node, .data = builder};
  visitor.keys = ech_road_get_keys(&visitor.n_keys);
  EchMonitor reading = {monitor ? monitor->cancellable : NULL, report_reading, (gpointer)monitor};
  if (!ech_osm_read(path, &visitor, &reading, error))
    return NULL;
  g_autoptr(EchRoads) roads = ech_road_builder_finish(builder, path);
  if (!roads) {
    ech_osm_fail(path, 0, error,
                 ech_road_builder_has_ways(builder)
                     ? _("The nodes of the file’s roads are missing, so they have no positions. "
                         "In Overpass, end the query with “(._;>;); out;”.")
                     : _("The file has no roads that a car can use. It may be cut short, or "
                         "filtered to other features."));
    return NULL;
  }
  return ech_monitor_step(monitor, 1, error) ? g_steal_pointer(&roads) : NULL;
}
