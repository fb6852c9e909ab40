/* OpenStreetMap's XML, as the API, Overpass and editors write it. One pass is enough: the nodes
 * wait in memory, where they take a fraction of their size in the file. */
#include "io/roads/osm/formats.h"

#include <expat.h>
#include <glib/gi18n-lib.h>
#include <string.h>

#define CHUNK_BYTES (64 << 10)
#define MAX_REMARK_BYTES 300

typedef enum {
  IN_NODE = OSM_NODE,
  IN_WAY = OSM_WAY,
  IN_RELATION = OSM_RELATION,
  IN_REMARK,
  IN_OTHER,
} Element;

/* The root is at depth 1. */
enum { ELEMENT_DEPTH = 2, PART_DEPTH };

typedef struct {
  OsmReading *reading;
  XML_Parser parser;
  GError *error;
  guint depth;

  Element element;
  gint64 id;
  OsmPoint at;
  GArray *nodes, *members;
  GStringChunk *text; /* of the tags and roles */
  GString *remark;
} Xml;

static guint64 current_line(const Xml *xml) {
#if XML_MAJOR_VERSION > 2 || XML_MINOR_VERSION >= 9
  return XML_GetCurrentLineNumber64(xml->parser);
#else
  return XML_GetCurrentLineNumber(xml->parser);
#endif
}

/* The message takes the text. */
static void stop(Xml *xml, const char *message, const char *text) {
  g_autofree char *valid = g_utf8_make_valid(text, (gssize)MIN(strlen(text), MAX_REMARK_BYTES));
  if (!xml->error)
    ech_osm_fail(xml->reading->path, current_line(xml), &xml->error, message, valid);
  XML_StopParser(xml->parser, XML_FALSE);
}

static const char *get_attribute(const char **attributes, const char *name) {
  for (; *attributes; attributes += 2)
    if (attributes[0][0] == name[0] && g_str_equal(attributes[0], name))
      return attributes[1];
  return "";
}

static Element find_element(const char *name) {
  static const char *const names[] = {"node", "way", "relation", "remark"};
  Element element = IN_NODE;
  while (element < IN_OTHER && !g_str_equal(name, names[element]))
    element++;
  return element;
}

static gint64 read_id(Xml *xml, const char *text) {
  char *end;
  gint64 id = g_ascii_strtoll(text, &end, 10);
  if (end == text || *end)
    stop(xml, _("“%s” is not an id."), text);
  return id;
}

/* FALSE when there is no position. */
static gboolean read_position(Xml *xml, const char **attributes, OsmPoint *point) {
  const char *lon = get_attribute(attributes, "lon"), *lat = get_attribute(attributes, "lat");
  if (!*lon || !*lat)
    return FALSE;
  char *lon_end, *lat_end;
  if (ech_osm_make_point(g_ascii_strtod(lon, &lon_end), g_ascii_strtod(lat, &lat_end), point) &&
      !*lon_end && !*lat_end)
    return TRUE;
  g_autofree char *both = g_strconcat(lat, " ", lon, NULL);
  stop(xml, _("“%s” is not a latitude and a longitude."), both);
  return FALSE;
}

static void start_element(Xml *xml, const char *name, const char **attributes) {
  gboolean is_deleted = g_str_equal(get_attribute(attributes, "action"), "delete") ||
                        g_str_equal(get_attribute(attributes, "visible"), "false");
  xml->element = is_deleted ? IN_OTHER : find_element(name);
  if (xml->element <= IN_RELATION)
    xml->id = read_id(xml, get_attribute(attributes, "id"));
  if (xml->element == IN_NODE && !read_position(xml, attributes, &xml->at))
    xml->element = IN_OTHER;
}

static void read_part(Xml *xml, const char *name, const char **attributes) {
  if (xml->element == IN_WAY && g_str_equal(name, "nd")) {
    OsmNode node = {read_id(xml, get_attribute(attributes, "ref"))};
    g_array_append_val(xml->nodes, node.id);
    /* Overpass's "out geom" gives the positions here. */
    if (read_position(xml, attributes, &node.at))
      ech_osm_defer_node(xml->reading, &node);
  } else if (g_str_equal(name, "tag")) {
    int key = ech_osm_find_key(xml->reading, get_attribute(attributes, "k"));
    if (key >= 0)
      ech_osm_set_tag(xml->reading, key,
                      g_string_chunk_insert(xml->text, get_attribute(attributes, "v")));
  } else if (xml->element == IN_RELATION && g_str_equal(name, "member")) {
    Element type = find_element(get_attribute(attributes, "type"));
    OsmMember member = {(OsmType)type, read_id(xml, get_attribute(attributes, "ref")),
                        g_string_chunk_insert(xml->text, get_attribute(attributes, "role"))};
    if (type <= IN_RELATION)
      g_array_append_val(xml->members, member);
  }
}

static void on_start(void *data, const char *name, const char **attributes) {
  Xml *xml = data;
  xml->depth++;
  if (xml->depth == PART_DEPTH && xml->element <= IN_RELATION)
    read_part(xml, name, attributes);
  else if (xml->depth == ELEMENT_DEPTH)
    start_element(xml, name, attributes);
  else if (xml->depth < ELEMENT_DEPTH && !g_str_equal(name, "osm"))
    stop(xml,
         g_str_equal(name, "osmChange")
             ? _("This is a list of changes (“%s”), not a map. Download an extract.")
             : _("This is not OpenStreetMap data: it starts with “%s”."),
         name);
}

static void on_text(void *data, const char *text, int length) {
  Xml *xml = data;
  if (xml->element == IN_REMARK && xml->remark->len < MAX_REMARK_BYTES)
    g_string_append_len(xml->remark, text, length);
}

static void on_end(void *data, const char *name) {
  Xml *xml = data;
  if (xml->depth-- != ELEMENT_DEPTH)
    return;
  OsmReading *reading = xml->reading;
  const OsmVisitor *visitor = reading->visitor;
  OsmTags tags = reading->has_tags ? reading->tags : NULL;
  if (xml->element == IN_NODE)
    ech_osm_defer_node(reading, &(OsmNode){xml->id, xml->at, tags});
  else if (xml->element == IN_WAY && (tags || visitor->sees_bare_ways))
    visitor->way(&(OsmWay){xml->id, (gint64 *)xml->nodes->data, xml->nodes->len, tags},
                 visitor->data);
  else if (xml->element == IN_RELATION && tags && visitor->relation)
    visitor->relation(
        &(OsmRelation){xml->id, (OsmMember *)xml->members->data, xml->members->len, tags},
        visitor->data);
  /* Overpass closes its answer properly even when it gives up half way. */
  else if (xml->element == IN_REMARK && strstr(xml->remark->str, "error"))
    stop(xml, _("The server did not send all the data: %s"), g_strstrip(xml->remark->str));

  if (tags || xml->members->len > 0)
    g_string_chunk_clear(xml->text);
  ech_osm_clear_tags(reading);
  g_array_set_size(xml->nodes, 0);
  g_array_set_size(xml->members, 0);
  g_string_truncate(xml->remark, 0);
  xml->element = IN_OTHER;
}

/* Expat itself knows only Unicode and Latin-1. */
static int describe_code_page(void *data, const char *name, XML_Encoding *encoding) {
  *encoding = (XML_Encoding){0};
  for (int byte = 1; byte <= G_MAXUINT8; byte++) {
    g_autofree char *text = g_convert(&(char){(char)byte}, 1, "UTF-8", name, NULL, NULL, NULL);
    encoding->map[byte] = text && *text ? (int)g_utf8_get_char(text) : -1;
  }
  return XML_STATUS_OK;
}

static gboolean explain_failure(Xml *xml, gboolean at_end, GError **error) {
  if (xml->error) {
    g_propagate_error(error, xml->error);
    return FALSE;
  }
  if (at_end)
    return ech_osm_fail_cut_short(xml->reading->path, error);
  return ech_osm_fail(xml->reading->path, current_line(xml), error, _("The XML is faulty: %s."),
                      XML_ErrorString(XML_GetErrorCode(xml->parser)));
}

static gboolean parse(Xml *xml, gsize n_blanks, GError **error) {
  g_autoptr(OsmInput) input = ech_osm_input_open(xml->reading->path, error);
  g_autofree char *chunk = g_malloc(CHUNK_BYTES);
  if (!input || ech_osm_input_read(input, chunk, n_blanks, error) < 0)
    return FALSE;
  for (gssize count = 1; count > 0;) {
    count = ech_osm_input_read(input, chunk, CHUNK_BYTES, error);
    if (count < 0 ||
        !ech_monitor_step(xml->reading->monitor, ech_osm_input_get_fraction(input), error))
      return FALSE;
    if (XML_Parse(xml->parser, chunk, (int)count, count == 0) != XML_STATUS_OK)
      return explain_failure(xml, count == 0, error);
  }
  return TRUE;
}

gboolean ech_osm_read_xml(OsmReading *reading, gsize n_blanks, const char *encoding,
                          GError **error) {
  g_autoptr(GArray) nodes = g_array_new(FALSE, FALSE, sizeof(gint64));
  g_autoptr(GArray) members = g_array_new(FALSE, FALSE, sizeof(OsmMember));
  g_autoptr(GStringChunk) text = g_string_chunk_new(512);
  g_autoptr(GString) remark = g_string_new(NULL);
  Xml xml = {reading,         XML_ParserCreate(encoding), .element = IN_OTHER,
             .nodes = nodes,  .members = members,         .text = text,
             .remark = remark};
  XML_SetUserData(xml.parser, &xml);
  XML_SetElementHandler(xml.parser, on_start, on_end);
  XML_SetCharacterDataHandler(xml.parser, on_text);
  XML_SetUnknownEncodingHandler(xml.parser, describe_code_page, NULL);
  gboolean done = parse(&xml, n_blanks, error);
  XML_ParserFree(xml.parser);
  return done;
}
