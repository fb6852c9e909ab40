/* From an OpenStreetMap file to a network. */
#include "base/files.h"
#include "io/roads/building/builder.h"
#include "io/roads/building/tags.h"
#include "io/roads/osm/input.h"

#include <glib/gi18n-lib.h>

/* Of the work; the rest joins the roads up. */
#define READING_SHARE 0.85
/* Of a restriction; no junction has more. */
#define MAX_MEMBERS 32

typedef struct {
  RoadBuilder *builder;
  EchTravelMode mode;
} Reading;

static void visit_way(const OsmWay *way, gpointer data) {
  const Reading *reading = data;
  RoadWay road = {way->id};
  if (ech_road_read_way_tags(way->tags, reading->mode, &road))
    ech_road_builder_add_way(reading->builder, &road, way->nodes, way->n_nodes);
}

static gboolean is_member(const OsmMember *member, OsmType type, const char *role) {
  return member->type == type && g_str_equal(member->role, role);
}

/* FALSE unless the relation goes by one node, or by a few ways. */
static gboolean read_via(const OsmRelation *relation, RoadRestriction *restriction) {
  guint n_nodes = 0;
  for (const OsmMember *member = relation->members;
       member < relation->members + relation->n_members; member++) {
    if (is_member(member, OSM_NODE, "via")) {
      restriction->via[0] = member->id;
      n_nodes++;
    } else if (is_member(member, OSM_WAY, "via")) {
      if (restriction->n_via == MAX_VIA_WAYS)
        return FALSE;
      restriction->via[restriction->n_via++] = member->id;
    }
  }
  return n_nodes == (restriction->n_via == 0);
}

/* "no_entry" and "no_exit" have several ways at one end. */
static void visit_relation(const OsmRelation *relation, gpointer data) {
  const Reading *reading = data;
  TurnRule rule = ech_road_read_turn_tags(relation->tags, reading->mode);
  RoadRestriction restriction = {.is_only = rule == TURN_COMPULSORY};
  if (rule == TURN_FREE || relation->n_members > MAX_MEMBERS || !read_via(relation, &restriction))
    return;
  const OsmMember *members = relation->members, *end = members + relation->n_members;
  guint n_to = 0;
  for (const OsmMember *to = members; to < end; to++)
    n_to += is_member(to, OSM_WAY, "to");
  if (restriction.is_only && n_to > 1)
    return;
  for (const OsmMember *from = members; from < end; from++)
    for (const OsmMember *to = members; to < end; to++)
      if (is_member(from, OSM_WAY, "from") && is_member(to, OSM_WAY, "to")) {
        restriction.from = from->id;
        restriction.to = to->id;
        ech_road_builder_add_restriction(reading->builder, &restriction);
      }
}

static void visit_node(const OsmNode *node, gpointer data) {
  const Reading *reading = data;
  ech_road_builder_place_node(reading->builder, node->id, node->at,
                              node->tags && ech_road_node_is_barred(node->tags, reading->mode));
}

static void report_reading(double fraction, gpointer monitor) {
  ech_monitor_step(monitor, fraction * READING_SHARE, NULL);
}

gboolean ech_is_roads_file(const char *path) {
  return ech_has_extension(path, ".pbf") || ech_has_extension(path, ".osm") ||
         ech_has_extension(path, ".osm.gz") || ech_has_extension(path, ".osm.bz2");
}

EchRoads *ech_roads_read(const char *path, const EchMonitor *monitor, GError **error) {
  return ech_roads_read_for(path, &ECH_USUAL_TRAVELLER, monitor, error);
}

EchRoads *ech_roads_read_for(const char *path, const EchTraveller *traveller,
                             const EchMonitor *monitor, GError **error) {
  g_autoptr(RoadBuilder) builder = ech_road_builder_new();
  OsmVisitor visitor = {.way = visit_way,
                        .relation = visit_relation,
                        .node = visit_node,
                        .data = &(Reading){builder, traveller->mode}};
  visitor.keys = ech_road_get_keys(&visitor.n_keys);
  EchMonitor reading = {monitor ? monitor->cancellable : NULL, report_reading, (gpointer)monitor};
  if (!ech_osm_read(path, &visitor, &reading, error))
    return NULL;
  g_autoptr(EchRoads) roads = ech_road_builder_finish(builder, path, traveller);
  if (!roads) {
    ech_osm_fail(path, 0, error,
                 ech_road_builder_has_ways(builder)
                     ? _("The nodes of the file’s roads are missing, so they have no positions. "
                         "In Overpass, end the query with “(._;>;); out;”.")
                     : _("The file has no roads for this mode of travel. It may be cut short, or "
                         "filtered to other features."));
    return NULL;
  }
  return ech_monitor_step(monitor, 1, error) ? g_steal_pointer(&roads) : NULL;
}
