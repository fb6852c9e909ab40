/* Reads OpenStreetMap's nodes, ways and relations from PBF or XML, plain or compressed. It knows
 * nothing of what the tags mean. */
#pragma once

#include <echelon/base.h>

#define OSM_UNITS_PER_DEGREE 1e7

/* In OpenStreetMap's own ten-millionths of a degree. */
typedef struct {
  gint32 x, y;
} OsmPoint;

/* The values of the visitor's keys, in their order; empty for a key that is absent. */
typedef const char *const *OsmTags;

typedef struct {
  gint64 id;
  OsmPoint at;
  OsmTags tags; /* NULL when it has none of the keys */
} OsmNode;

typedef struct {
  gint64 id;
  const gint64 *nodes;
  guint n_nodes;
  OsmTags tags;
} OsmWay;

typedef enum { OSM_NODE, OSM_WAY, OSM_RELATION } OsmType;

typedef struct {
  OsmType type;
  gint64 id;
  const char *role;
} OsmMember;

typedef struct {
  gint64 id;
  const OsmMember *members;
  guint n_members;
  OsmTags tags;
} OsmRelation;

/* Whatever the order of the file, all ways and relations come before the first node, so a visitor
 * need keep only the nodes that it has a use for. Ways and relations with none of the keys are left
 * out, and so is all that is deleted. A node may come more than once, or never. Everything is lent
 * for the call, and text is as the file has it, which need not be valid UTF-8. */
typedef struct {
  const char *const *keys;
  guint n_keys;
  void (*way)(const OsmWay *way, gpointer data);
  void (*relation)(const OsmRelation *relation, gpointer data); /* may be NULL */
  void (*node)(const OsmNode *node, gpointer data);
  gpointer data;
  gboolean sees_bare_ways; /* those with none of the keys, too */
} OsmVisitor;

/* The format is told from the content. */
gboolean ech_osm_read(const char *path, const OsmVisitor *visitor, const EchMonitor *monitor,
                      GError **error);
