#include "io/roads/osm/formats.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#define PEEK_BYTES 256

int ech_osm_find_key(const OsmReading *reading, const char *key) {
  return GPOINTER_TO_INT(g_hash_table_lookup(reading->key_indices, key)) - 1;
}

void ech_osm_set_tag(OsmReading *reading, int key, const char *value) {
  reading->tags[key] = value;
  reading->has_tags = TRUE;
}

void ech_osm_clear_tags(OsmReading *reading) {
  for (guint key = 0; reading->has_tags && key < reading->visitor->n_keys; key++)
    reading->tags[key] = "";
  reading->has_tags = FALSE;
}

gboolean ech_osm_make_point(double lon, double lat, OsmPoint *point) {
  if (!(fabs(lon) <= 180 && fabs(lat) <= 90))
    return FALSE;
  *point = (OsmPoint){(gint32)lround(lon * OSM_UNITS_PER_DEGREE),
                      (gint32)lround(lat * OSM_UNITS_PER_DEGREE)};
  return TRUE;
}

void ech_osm_defer_node(OsmReading *reading, const OsmNode *node) {
  OsmNode copy = *node;
  if (node->tags) {
    const char **tags = g_new(const char *, reading->visitor->n_keys);
    for (guint key = 0; key < reading->visitor->n_keys; key++)
      tags[key] = *node->tags[key]
                      ? g_string_chunk_insert_const(reading->waiting_text, node->tags[key])
                      : "";
    g_ptr_array_add(reading->waiting_tags, tags);
    copy.tags = tags;
  }
  g_array_append_val(reading->waiting_nodes, copy);
}

static gboolean read_by_content(OsmReading *reading, GError **error) {
  char start[PEEK_BYTES + 1] = "";
  g_autoptr(OsmInput) input = ech_osm_input_open(reading->path, error);
  gssize count = input ? ech_osm_input_read(input, start, PEEK_BYTES, error) : -1;
  if (count < 0)
    return FALSE;
  if (start[0] == '\0' && memmem(start, count, "OSMHeader", strlen("OSMHeader")))
    return ech_osm_read_pbf(reading, error);

  gsize n_blanks = strspn(start, " \t\r\n");
  const char *text = start + n_blanks;
  /* A Windows shell saves a download as UTF-16, whatever the download declares. */
  if (g_str_has_prefix(start, "\xff\xfe") || g_str_has_prefix(start, "\xfe\xff"))
    return ech_osm_read_xml(reading, 0, "UTF-16", error);
  if (*text == '<' || g_str_has_prefix(text, "\xef\xbb\xbf"))
    return ech_osm_read_xml(reading, n_blanks, NULL, error);
  if (count == 0)
    return ech_osm_fail(reading->path, 0, error, _("The file is empty."));
  return ech_osm_fail(reading->path, 0, error,
                      *text == '{' ? _("Roads cannot be read from JSON. Ask Overpass for XML, or "
                                       "download an .osm.pbf extract.")
                                   : _("This is not OpenStreetMap data as .osm.pbf or .osm files "
                                       "hold it."));
}

gboolean ech_osm_read(const char *path, const OsmVisitor *visitor, const EchMonitor *monitor,
                      GError **error) {
  g_autoptr(GHashTable) key_indices = g_hash_table_new(g_str_hash, g_str_equal);
  g_autofree const char **tags = g_new(const char *, visitor->n_keys);
  for (guint key = 0; key < visitor->n_keys; key++) {
    g_hash_table_insert(key_indices, (char *)visitor->keys[key], GUINT_TO_POINTER(key + 1));
    tags[key] = "";
  }
  g_autoptr(GArray) nodes = g_array_new(FALSE, FALSE, sizeof(OsmNode));
  g_autoptr(GPtrArray) node_tags = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(GStringChunk) text = g_string_chunk_new(4096);
  OsmReading reading = {path, visitor, monitor, key_indices, tags, FALSE, nodes, node_tags, text};
  if (!read_by_content(&reading, error))
    return FALSE;
  for (guint i = 0; i < nodes->len; i++)
    visitor->node(&g_array_index(nodes, OsmNode, i), visitor->data);
  return TRUE;
}
