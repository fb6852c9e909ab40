/* What the parsers of the two formats share. */
#pragma once

#include "io/roads/osm/input.h"
#include "io/roads/osm/osm.h"

typedef struct {
  const char *path;
  const OsmVisitor *visitor;
  const EchMonitor *monitor;
  GHashTable *key_indices; /* from 1 */
  const char **tags;       /* of the element in hand */
  gboolean has_tags;
  GArray *waiting_nodes; /* of OsmNode */
  GPtrArray *waiting_tags;
  GStringChunk *waiting_text;
} OsmReading;

/* The key's index among the visitor's, or -1. */
int ech_osm_find_key(const OsmReading *reading, const char *key);
/* Borrows the value until the tags are cleared. */
void ech_osm_set_tag(OsmReading *reading, int key, const char *value);
void ech_osm_clear_tags(OsmReading *reading);

/* FALSE for degrees that are not on the globe. */
gboolean ech_osm_make_point(double lon, double lat, OsmPoint *point);
/* Copies a node, to be visited once the ways have been. */
void ech_osm_defer_node(OsmReading *reading, const OsmNode *node);

gboolean ech_osm_read_pbf(OsmReading *reading, GError **error);
/* The text starts after so many bytes of blanks. An `encoding` overrules the one that it declares.
 */
gboolean ech_osm_read_xml(OsmReading *reading, gsize n_blanks, const char *encoding,
                          GError **error);
