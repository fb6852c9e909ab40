/* OpenStreetMap's PBF format. A country's nodes would not fit in memory, so the file is read twice:
 * for its ways and relations, then for its nodes. */
#include "io/roads/osm/formats.h"
#include "src/io/roads/osm/messages.pb-c.h"

#include <glib/gi18n-lib.h>
#include <libdeflate.h>

/* The format's own limits. */
#define MAX_HEADER_BYTES (64 << 10)
#define MAX_BLOB_BYTES (32 << 20)

#define UNITS_PER_DEGREE 1e9
#define NOT_LOOKED_UP (-2)

typedef enum { WAYS_PASS, NODES_PASS, N_PASSES } Pass;

typedef struct {
  OsmReading *reading;
  Pass pass;
  struct libdeflate_decompressor *inflater;
  GByteArray *packed, *inflated;
  GArray *blobs_with_nodes; /* their numbers, from the first pass */
  guint n_blobs;            /* so far in this pass */

  /* The block in hand. */
  const Pbf__Block *block;
  const char **strings;
  int *keys; /* by string: as ech_osm_find_key() gives it, or NOT_LOOKED_UP */
} Pbf;

static void free_message(gpointer data) {
  ProtobufCMessage *message = *(ProtobufCMessage **)data;
  if (message)
    protobuf_c_message_free_unpacked(message, NULL);
}

#define auto_message __attribute__((cleanup(free_message)))

/* Turns differences into values. Unsigned sums wrap, where those of bad data would overflow. */
static void accumulate(gint64 *values, gsize count) {
  for (gsize i = 1; i < count; i++)
    values[i] = (gint64)((guint64)values[i] + (guint64)values[i - 1]);
}

static gboolean make_point(const Pbf *pbf, gint64 lon, gint64 lat, OsmPoint *point) {
  const Pbf__Block *block = pbf->block;
  double step = block->granularity;
  return ech_osm_make_point(((double)block->lon_offset + step * (double)lon) / UNITS_PER_DEGREE,
                            ((double)block->lat_offset + step * (double)lat) / UNITS_PER_DEGREE,
                            point);
}

/* The functions that read a block's parts return FALSE for damaged data. */

static gboolean add_tag(Pbf *pbf, guint32 key, guint32 value) {
  if (MAX(key, value) >= pbf->block->strings->n_items)
    return FALSE;
  if (pbf->keys[key] == NOT_LOOKED_UP)
    pbf->keys[key] = ech_osm_find_key(pbf->reading, pbf->strings[key]);
  if (pbf->keys[key] >= 0)
    ech_osm_set_tag(pbf->reading, pbf->keys[key], pbf->strings[value]);
  return TRUE;
}

static gboolean read_tags(Pbf *pbf, const guint32 *keys, gsize n_keys, const guint32 *values,
                          gsize n_values) {
  ech_osm_clear_tags(pbf->reading);
  for (gsize i = 0; i < n_keys; i++)
    if (i == n_values || !add_tag(pbf, keys[i], values[i]))
      return FALSE;
  return TRUE;
}

/* One that is off the globe counts as missing. */
static void visit_node(const Pbf *pbf, gint64 id, gint64 lon, gint64 lat) {
  const OsmReading *reading = pbf->reading;
  OsmNode node = {id, .tags = reading->has_tags ? reading->tags : NULL};
  if (make_point(pbf, lon, lat, &node.at))
    reading->visitor->node(&node, reading->visitor->data);
}

static gboolean read_node(Pbf *pbf, ProtobufCBinaryData bytes) {
  auto_message Pbf__Node *node = pbf__node__unpack(NULL, bytes.len, bytes.data);
  if (!node || !read_tags(pbf, node->keys, node->n_keys, node->values, node->n_values))
    return FALSE;
  visit_node(pbf, node->id, node->lon, node->lat);
  return TRUE;
}

static gboolean read_dense_nodes(Pbf *pbf, ProtobufCBinaryData bytes) {
  auto_message Pbf__DenseNodes *nodes = pbf__dense_nodes__unpack(NULL, bytes.len, bytes.data);
  if (!nodes || nodes->n_lats != nodes->n_ids || nodes->n_lons != nodes->n_ids)
    return FALSE;
  accumulate(nodes->ids, nodes->n_ids);
  accumulate(nodes->lats, nodes->n_ids);
  accumulate(nodes->lons, nodes->n_ids);
  for (gsize i = 0, tag = 0; i < nodes->n_ids; i++, tag++) {
    ech_osm_clear_tags(pbf->reading);
    for (; tag < nodes->n_tags && nodes->tags[tag] != 0; tag += 2)
      if (tag + 1 == nodes->n_tags || !add_tag(pbf, nodes->tags[tag], nodes->tags[tag + 1]))
        return FALSE;
    visit_node(pbf, nodes->ids[i], nodes->lons[i], nodes->lats[i]);
  }
  return TRUE;
}

/* After "osmium add-locations-to-ways", a file has no other record of most nodes. */
static void defer_way_nodes(const Pbf *pbf, const Pbf__Way *way) {
  if (way->n_lats != way->n_nodes || way->n_lons != way->n_nodes)
    return;
  accumulate(way->lats, way->n_nodes);
  accumulate(way->lons, way->n_nodes);
  for (gsize i = 0; i < way->n_nodes; i++) {
    OsmNode node = {way->nodes[i]};
    if (make_point(pbf, way->lons[i], way->lats[i], &node.at))
      ech_osm_defer_node(pbf->reading, &node);
  }
}

static gboolean read_way(Pbf *pbf, ProtobufCBinaryData bytes) {
  const OsmReading *reading = pbf->reading;
  auto_message Pbf__Way *way = pbf__way__unpack(NULL, bytes.len, bytes.data);
  if (!way || !read_tags(pbf, way->keys, way->n_keys, way->values, way->n_values))
    return FALSE;
  if (!reading->has_tags && !reading->visitor->sees_bare_ways)
    return TRUE;
  accumulate(way->nodes, way->n_nodes);
  defer_way_nodes(pbf, way);
  reading->visitor->way(&(OsmWay){way->id, way->nodes, way->n_nodes, reading->tags},
                        reading->visitor->data);
  return TRUE;
}

static gboolean read_relation(Pbf *pbf, ProtobufCBinaryData bytes) {
  const OsmReading *reading = pbf->reading;
  auto_message Pbf__Relation *relation = pbf__relation__unpack(NULL, bytes.len, bytes.data);
  if (!relation || relation->n_roles != relation->n_members ||
      relation->n_types != relation->n_members ||
      !read_tags(pbf, relation->keys, relation->n_keys, relation->values, relation->n_values))
    return FALSE;
  if (!reading->has_tags)
    return TRUE;
  accumulate(relation->members, relation->n_members);
  g_autofree OsmMember *members = g_new(OsmMember, relation->n_members);
  for (gsize i = 0; i < relation->n_members; i++) {
    if (relation->types[i] > OSM_RELATION || relation->roles[i] >= pbf->block->strings->n_items)
      return FALSE;
    members[i] =
        (OsmMember){relation->types[i], relation->members[i], pbf->strings[relation->roles[i]]};
  }
  reading->visitor->relation(
      &(OsmRelation){relation->id, members, relation->n_members, reading->tags},
      reading->visitor->data);
  return TRUE;
}

static gboolean read_each(Pbf *pbf, const ProtobufCBinaryData *items, gsize count,
                          gboolean (*read_one)(Pbf *, ProtobufCBinaryData)) {
  for (gsize i = 0; i < count; i++)
    if (!read_one(pbf, items[i]))
      return FALSE;
  return TRUE;
}

static gboolean read_group(Pbf *pbf, const Pbf__Group *group) {
  if (pbf->pass == NODES_PASS)
    return read_each(pbf, group->nodes, group->n_nodes, read_node) &&
           (!group->has_dense_nodes || read_dense_nodes(pbf, group->dense_nodes));
  return read_each(pbf, group->ways, group->n_ways, read_way) &&
         (!pbf->reading->visitor->relation ||
          read_each(pbf, group->relations, group->n_relations, read_relation));
}

static gboolean read_block(Pbf *pbf, ProtobufCBinaryData bytes) {
  auto_message Pbf__Block *block = pbf__block__unpack(NULL, bytes.len, bytes.data);
  if (!block || !block->strings)
    return FALSE;
  g_autofree const char **strings = g_new(const char *, block->strings->n_items);
  g_autofree int *keys = g_new(int, block->strings->n_items);
  g_autoptr(GStringChunk) text = g_string_chunk_new(MAX_HEADER_BYTES);
  for (gsize i = 0; i < block->strings->n_items; i++) {
    ProtobufCBinaryData item = block->strings->items[i];
    strings[i] =
        item.len > 0 ? g_string_chunk_insert_len(text, (char *)item.data, (gssize)item.len) : "";
    keys[i] = NOT_LOOKED_UP;
  }
  pbf->block = block;
  pbf->strings = strings;
  pbf->keys = keys;
  gboolean has_nodes = FALSE;
  for (gsize i = 0; i < block->n_groups; i++) {
    has_nodes |= block->groups[i]->has_dense_nodes || block->groups[i]->n_nodes > 0;
    if (!read_group(pbf, block->groups[i]))
      return FALSE;
  }
  if (has_nodes && pbf->pass == WAYS_PASS)
    g_array_append_val(pbf->blobs_with_nodes, pbf->n_blobs);
  return TRUE;
}

static gboolean check_features(const Pbf *pbf, ProtobufCBinaryData bytes, GError **error) {
  const char *path = pbf->reading->path;
  auto_message Pbf__FileHeader *header = pbf__file_header__unpack(NULL, bytes.len, bytes.data);
  if (!header)
    return ech_osm_fail_damaged(path, error);
  for (gsize i = 0; i < header->n_required_features; i++) {
    g_autofree char *feature = g_utf8_make_valid(header->required_features[i], -1);
    if (g_str_equal(feature, "HistoricalInformation"))
      return ech_osm_fail(path, 0, error,
                          _("The file holds every past version of the map. Download an extract "
                            "without history."));
    if (!g_strv_contains((const char *[]){"OsmSchema-V0.6", "DenseNodes", "LocationsOnWays", NULL},
                         feature))
      return ech_osm_fail(path, 0, error, _("The file needs “%s”, which Echelon cannot read."),
                          feature);
  }
  return TRUE;
}

static gboolean inflate_blob(Pbf *pbf, const Pbf__Blob *blob, ProtobufCBinaryData *bytes,
                             GError **error) {
  *bytes = blob->raw;
  if (blob->has_raw)
    return TRUE;
  if (!blob->has_zlib_data)
    return ech_osm_fail(pbf->reading->path, 0, error,
                        _("The file is not compressed with zlib, as extracts are. Convert it with "
                          "“osmium cat”."));
  if (blob->raw_size < 0 || blob->raw_size > MAX_BLOB_BYTES)
    return ech_osm_fail_damaged(pbf->reading->path, error);
  bytes->data = g_byte_array_set_size(pbf->inflated, blob->raw_size)->data;
  return libdeflate_zlib_decompress(pbf->inflater, blob->zlib_data.data, blob->zlib_data.len,
                                    bytes->data, blob->raw_size,
                                    &bytes->len) == LIBDEFLATE_SUCCESS ||
         ech_osm_fail_damaged(pbf->reading->path, error);
}

/* Blobs of other types are for other programs. */
static gboolean read_blob(Pbf *pbf, const char *type, GError **error) {
  gboolean is_header = g_str_equal(type, "OSMHeader");
  if (!is_header && !g_str_equal(type, "OSMData"))
    return TRUE;
  auto_message Pbf__Blob *blob = pbf__blob__unpack(NULL, pbf->packed->len, pbf->packed->data);
  ProtobufCBinaryData bytes;
  if (!blob)
    return ech_osm_fail_damaged(pbf->reading->path, error);
  if (!inflate_blob(pbf, blob, &bytes, error))
    return FALSE;
  if (is_header)
    return check_features(pbf, bytes, error);
  return read_block(pbf, bytes) || ech_osm_fail_damaged(pbf->reading->path, error);
}

static gboolean read_packed(Pbf *pbf, OsmInput *input, gint64 size, gint64 most, GError **error) {
  if (size < 0 || size > most)
    return ech_osm_fail_damaged(pbf->reading->path, error);
  gssize count =
      ech_osm_input_read(input, g_byte_array_set_size(pbf->packed, size)->data, size, error);
  return count == size || (count >= 0 && ech_osm_fail_cut_short(pbf->reading->path, error));
}

static gboolean run_pass(Pbf *pbf, GError **error) {
  const char *path = pbf->reading->path;
  g_autoptr(OsmInput) input = ech_osm_input_open(path, error);
  if (!input)
    return FALSE;
  const GArray *wanted = pbf->pass == NODES_PASS ? pbf->blobs_with_nodes : NULL;
  guint n_read = 0;
  for (pbf->n_blobs = 0; !wanted || n_read < wanted->len; pbf->n_blobs++) {
    guint32 size;
    gssize count = ech_osm_input_read(input, &size, sizeof size, error);
    if (count != sizeof size)
      return count == 0 || (count > 0 && ech_osm_fail_cut_short(path, error));
    if (!read_packed(pbf, input, GUINT32_FROM_BE(size), MAX_HEADER_BYTES, error))
      return FALSE;
    auto_message Pbf__BlobHeader *header =
        pbf__blob_header__unpack(NULL, pbf->packed->len, pbf->packed->data);
    if (!header)
      return ech_osm_fail_damaged(path, error);
    gboolean is_wanted = !wanted || g_array_index(wanted, guint, n_read) == pbf->n_blobs;
    n_read += is_wanted;
    if (!read_packed(pbf, input, header->size, MAX_BLOB_BYTES, error) ||
        (is_wanted && !read_blob(pbf, header->type, error)) ||
        !ech_monitor_step(pbf->reading->monitor,
                          (pbf->pass + ech_osm_input_get_fraction(input)) / N_PASSES, error))
      return FALSE;
  }
  return TRUE;
}

gboolean ech_osm_read_pbf(OsmReading *reading, GError **error) {
  g_autoptr(GByteArray) packed = g_byte_array_sized_new(MAX_HEADER_BYTES);
  g_autoptr(GByteArray) inflated = g_byte_array_sized_new(MAX_HEADER_BYTES);
  g_autoptr(GArray) blobs_with_nodes = g_array_new(FALSE, FALSE, sizeof(guint));
  Pbf pbf = {reading, WAYS_PASS, libdeflate_alloc_decompressor(),
             packed,  inflated,  blobs_with_nodes};
  gboolean done = TRUE;
  for (; done && pbf.pass < N_PASSES; pbf.pass++)
    done = run_pass(&pbf, error);
  libdeflate_free_decompressor(pbf.inflater);
  return done;
}
