/* Finds the lists of places in JSON: GeoJSON, TopoJSON, the answers of ArcGIS and Overpass, and
 * plain records, in one document or one to a line. */
#include "io/table/sources/grid.h"
#include "io/table/sources/json-shapes.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#define MAX_LISTS 64
#define MAX_SEARCH_DEPTH 5
#define MAX_FIELD_DEPTH 3
#define MAX_EPSG_CODE 32767

typedef struct {
  EchGrids *grids;
  EchGrid *grid;
  const char *stem;
  GString *name, *text, *wkt; /* of the field, the cell and the geometry being read */
  gboolean has_number_id, has_id, has_geojson;
  GError *failure;
} Reader;

static gboolean can_go_on(Reader *reader) {
  return !reader->failure &&
         ech_check_not_cancelled(reader->grids->source.monitor, &reader->failure);
}

static const char *get_text(Reader *reader, EchJson value) {
  ech_json_append_text(value, g_string_truncate(reader->text, 0));
  return reader->text->str;
}

static void add_cell(Reader *reader, guint column, EchJson value) {
  if (ech_json_is_number(value)) {
    ech_grid_add_numeral(reader->grid, column, value.start, value.end - value.start);
  } else if (*value.start == 't' || *value.start == 'f') {
    ech_grid_add_kept(reader->grid, column, ech_json_is_true(value) ? "1" : "0", FALSE);
  } else if (g_ascii_tolower(*value.start) != 'n') {
    get_text(reader, value);
    ech_grid_add_text(reader->grid, column, reader->text->str, reader->text->len);
  }
}

static void add_properties(Reader *reader, EchJson object) {
  for (EchJsonIter iter = ech_json_iterate(object); iter.has_keys && ech_json_next(&iter);)
    add_cell(reader, ech_grid_get_field(reader->grid, get_text(reader, iter.key)), iter.value);
}

static void start_feature(Reader *reader, EchJson id, EchJson properties) {
  ech_grid_add_feature(reader->grid);
  if (ech_json_is_number(id) || ech_json_is_string(id)) {
    add_cell(reader, ECH_GRID_KEY, id);
    reader->has_id = TRUE;
    reader->has_number_id |= ech_json_is_number(id);
  }
  add_properties(reader, properties);
}

static void end_feature(Reader *reader, gboolean has_sound_shape) {
  if (!has_sound_shape)
    g_string_assign(reader->wkt, _("unreadable coordinates"));
  ech_grid_add_text(reader->grid, ECH_GRID_GEOMETRY, reader->wkt->str, reader->wkt->len);
  g_string_truncate(reader->wkt, 0);
}

static void start_layer(Reader *reader, EchJson name) {
  reader->grid = ech_grids_add(
      reader->grids, ech_json_is_string(name) ? get_text(reader, name) : reader->stem, FALSE);
  reader->has_id = reader->has_number_id = reader->has_geojson = FALSE;
}

static void end_layer(Reader *reader) {
  EchGrid *grid = reader->grid;
  grid->is_key = reader->has_id;
  ech_grid_name_key(grid);
  /* Numbers are often mere row numbers, but someone chose ids that are text. */
  grid->is_key &= reader->has_number_id || ech_grid_has_field(grid, "id");
  if (reader->has_geojson && !grid->crs)
    grid->crs = g_strdup(ECH_DEGREES);
}

/* Coordinate systems */

static void set_code(Reader *reader, const char *authority, double code) {
  /* Esri's numbers for Web Mercator. */
  if (code == 102100 || code == 102113 || code == 900913)
    reader->grid->crs = g_strdup("EPSG:3857");
  else
    reader->grid->crs = g_strdup_printf("%s:%.0f", authority, code);
}

/* Only a code is taken: PROJ would follow a path or a link. */
static void read_geojson_crs(Reader *reader, EchJson crs) {
  if (reader->grid->crs || reader->failure || !ech_json_is_object(crs))
    return;
  EchJson properties = ech_json_get(crs, "properties"), name = ech_json_get(properties, "name");
  double code = ech_json_get_number(ech_json_get(properties, "code"));
  const char *text = get_text(reader, name.start ? name : ech_json_get(properties, "urn"));
  g_autoptr(GRegex) regex =
      g_regex_new("^(?:urn:[\\w:-]*:|https?://www\\.opengis\\.net/def/crs/)?(EPSG|ESRI|IGNF|OGC)"
                  "(?:[:/][\\d.]*)?[:/](\\w+)$",
                  G_REGEX_CASELESS, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  if (!isnan(code)) {
    set_code(reader, "EPSG", code);
  } else if (g_regex_match(regex, text, 0, &match)) {
    reader->grid->crs = g_str_has_suffix(text, "CRS84")
                            ? g_strdup(ECH_DEGREES)
                            : g_match_info_expand_references(match, "\\U\\1\\E:\\2", NULL);
  } else {
    ech_refuse(&reader->failure, _("The coordinate system refers to something outside the file. "
                                   "Save the file again with an EPSG code."));
  }
}

static void read_arcgis_crs(Reader *reader, EchJson reference) {
  if (reader->grid->crs)
    return;
  double code = ech_json_get_number(ech_json_get(reference, "latestWkid"));
  if (isnan(code))
    code = ech_json_get_number(ech_json_get(reference, "wkid"));
  EchJson wkt = ech_json_get(reference, "wkt");
  if (!isnan(code))
    set_code(reader, code > MAX_EPSG_CODE ? "ESRI" : "EPSG", code);
  else if (ech_json_is_string(wkt))
    reader->grid->crs = g_strdup(get_text(reader, wkt));
}

/* Members of a list */

/* PostGIS states the system in each geometry. */
static gboolean read_geojson_geometry(Reader *reader, EchJson geometry) {
  if (!reader->has_geojson)
    read_geojson_crs(reader, ech_json_get(geometry, "crs"));
  reader->has_geojson |= ech_json_is_object(geometry);
  return ech_append_geojson_shape(reader->wkt, geometry);
}

static void add_beside_geometry(Reader *reader, EchJson geometry) {
  static const char *const own[] = {"type", "coordinates", "geometries", "bbox", "crs", NULL};
  for (EchJsonIter iter = ech_json_iterate(geometry); ech_json_next(&iter);)
    if (!g_strv_contains(own, get_text(reader, iter.key)))
      add_cell(reader, ech_grid_get_field(reader->grid, reader->text->str), iter.value);
}

/* The depth is limited. NOLINTBEGIN(misc-no-recursion) */

/* An object within a record gives fields such as "location.lat". Its first geometry is its own. */
static gboolean add_fields(Reader *reader, EchJson object, int depth) {
  gsize prefix = reader->name->len;
  gboolean is_sound = TRUE;
  for (EchJsonIter iter = ech_json_iterate(object); ech_json_next(&iter);) {
    ech_json_append_text(iter.key, reader->name);
    if (reader->wkt->len == 0 && ech_is_geojson_type(ech_json_get(iter.value, "type"))) {
      is_sound &= read_geojson_geometry(reader, iter.value);
    } else if (ech_json_is_object(iter.value) && depth < MAX_FIELD_DEPTH) {
      g_string_append_c(reader->name, '.');
      is_sound &= add_fields(reader, iter.value, depth + 1);
    } else {
      add_cell(reader, ech_grid_get_field(reader->grid, reader->name->str), iter.value);
    }
    g_string_truncate(reader->name, prefix);
  }
  return is_sound;
}

static void read_item(Reader *reader, EchJson item);

static void read_items(Reader *reader, EchJson list) {
  for (EchJsonIter iter = ech_json_iterate(list); ech_json_next(&iter) && can_go_on(reader);)
    read_item(reader, iter.value);
}

static void read_item(Reader *reader, EchJson item) {
  enum { TYPE, ID, PROPERTIES, ATTRIBUTES, GEOMETRY, COORDINATES, MEMBERS, FEATURES, CRS, N_KEYS };
  static const char *const keys[] = {"type",     "id",          "properties", "attributes",
                                     "geometry", "coordinates", "geometries", "features",
                                     "crs",      NULL};
  EchJson values[N_KEYS];
  ech_json_pick(item, keys, values);
  EchJson geometry = values[GEOMETRY];
  if (ech_json_equals(values[TYPE], "FeatureCollection")) {
    read_geojson_crs(reader, values[CRS]);
    read_items(reader, values[FEATURES]);
  } else if (ech_json_equals(values[TYPE], "Feature") ||
             (ech_json_is_object(values[PROPERTIES]) && geometry.start)) {
    read_geojson_crs(reader, values[CRS]);
    start_feature(reader, values[ID], values[PROPERTIES]);
    end_feature(reader, read_geojson_geometry(reader, geometry));
  } else if (ech_json_is_object(values[ATTRIBUTES])) {
    if (reader->grid->line == 0)
      read_arcgis_crs(reader, ech_json_get(geometry, "spatialReference"));
    start_feature(reader, values[ID], values[ATTRIBUTES]);
    end_feature(reader, ech_append_arcgis_shape(reader->wkt, geometry));
  } else if ((values[COORDINATES].start || values[MEMBERS].start) &&
             ech_is_geojson_type(values[TYPE])) {
    ech_grid_add_feature(reader->grid);
    add_beside_geometry(reader, item);
    end_feature(reader, read_geojson_geometry(reader, item));
  } else {
    ech_grid_add_feature(reader->grid);
    end_feature(reader, !ech_json_is_object(item) || add_fields(reader, item, 1));
  }
}

/* Documents */

enum {
  TOP_TYPE,
  TOP_NAME,
  TOP_FEATURES,
  TOP_CRS,
  TOP_REFERENCE,
  TOP_IS_CUT,
  TOP_PROPERTIES,
  TOP_ELEMENTS,
  TOP_REMARK,
  TOP_OBJECTS,
  TOP_ARCS,
  TOP_TRANSFORM,
  TOP_ERROR,
  N_TOP_KEYS
};

static void read_features(Reader *reader, const EchJson *document, EchJson key) {
  start_layer(reader, ech_json_is_string(document[TOP_NAME]) ? document[TOP_NAME] : key);
  read_geojson_crs(reader, document[TOP_CRS]);
  read_arcgis_crs(reader, document[TOP_REFERENCE]);
  read_items(reader, document[TOP_FEATURES]);
  end_layer(reader);
  if (ech_json_is_true(document[TOP_IS_CUT]) ||
      ech_json_is_true(ech_json_get(document[TOP_PROPERTIES], "exceededTransferLimit")))
    g_ptr_array_add(reader->grid->notes,
                    g_strdup_printf(_("The server stopped after %u features, so some are missing. "
                                      "Download the whole layer."),
                                    reader->grid->line));
}

/* Elements without tags are only the corners of others. */
static void read_overpass(Reader *reader, const EchJson *document) {
  g_autoptr(EchOsmElements) elements = ech_osm_elements_new(document[TOP_ELEMENTS]);
  start_layer(reader, (EchJson){0});
  reader->grid->crs = g_strdup(ECH_DEGREES);
  for (int needs_tags = TRUE; needs_tags >= FALSE && reader->grid->line == 0; needs_tags--)
    for (EchJsonIter iter = ech_json_iterate(document[TOP_ELEMENTS]);
         ech_json_next(&iter) && can_go_on(reader);) {
      EchJson tags = ech_json_get(iter.value, "tags");
      if (needs_tags && !tags.start)
        continue;
      start_feature(reader, ech_json_get(iter.value, "id"), tags);
      end_feature(reader, ech_append_overpass_shape(reader->wkt, iter.value, elements));
    }
  end_layer(reader);
  if (!ech_json_is_string(document[TOP_REMARK]))
    return;
  g_autofree char *note = g_strdup_printf(_("Places may be missing, as Overpass says: %s"),
                                          get_text(reader, document[TOP_REMARK]));
  if (reader->grid->line == 0 && !reader->failure)
    ech_refuse(&reader->failure, "%s", note);
  g_ptr_array_add(reader->grid->notes, g_steal_pointer(&note));
}

static void add_topojson_feature(Reader *reader, EchJson geometry, const EchTopology *topology) {
  start_feature(reader, ech_json_get(geometry, "id"), ech_json_get(geometry, "properties"));
  end_feature(reader, ech_append_topojson_shape(reader->wkt, geometry, topology));
}

static gboolean has_room(const Reader *reader) {
  return reader->grids->source.sheets->len < MAX_LISTS;
}

static void read_topology(Reader *reader, const EchJson *document) {
  g_autoptr(EchTopology) topology = ech_topology_new(document[TOP_ARCS], document[TOP_TRANSFORM]);
  gboolean is_after_loose_object = FALSE;
  for (EchJsonIter layer = ech_json_iterate(document[TOP_OBJECTS]); ech_json_next(&layer);) {
    EchJson members = ech_json_get(layer.value, "geometries");
    /* Objects that are no collections are the features of one layer. */
    if (members.start || !is_after_loose_object) {
      start_layer(reader, layer.key);
      read_geojson_crs(reader, document[TOP_CRS]);
    }
    is_after_loose_object = !members.start;
    reader->has_geojson = TRUE;
    if (!members.start)
      add_topojson_feature(reader, layer.value, topology);
    for (EchJsonIter iter = ech_json_iterate(members); ech_json_next(&iter) && can_go_on(reader);)
      add_topojson_feature(reader, iter.value, topology);
    end_layer(reader);
  }
}

static gboolean is_overpass(EchJson elements) {
  EchJson first = ech_json_get_first(elements);
  return ech_json_is_array(elements) &&
         (!first.start ||
          (ech_json_is_string(ech_json_get(first, "type")) && ech_json_get(first, "id").start));
}

static void read_list(Reader *reader, EchJson list, EchJson key) {
  start_layer(reader, key);
  read_items(reader, list);
  end_layer(reader);
}

/* Services wrap their records in objects of their own, as in {"result": {"records": […]}}. */
static void find_layers(Reader *reader, EchJson value, EchJson key, int depth) {
  static const char *const keys[] = {"type",
                                     "name",
                                     "features",
                                     "crs",
                                     "spatialReference",
                                     "exceededTransferLimit",
                                     "properties",
                                     "elements",
                                     "remark",
                                     "objects",
                                     "arcs",
                                     "transform",
                                     "error",
                                     NULL};
  if (depth > MAX_SEARCH_DEPTH || !has_room(reader) || reader->failure)
    return;
  EchJson document[N_TOP_KEYS],
      first = ech_json_is_array(value) ? ech_json_get_first(value) : (EchJson){0};
  ech_json_pick(value, keys, document);
  if (ech_json_is_array(document[TOP_FEATURES])) {
    read_features(reader, document, key);
  } else if (ech_json_equals(document[TOP_TYPE], "Topology")) {
    read_topology(reader, document);
  } else if (is_overpass(document[TOP_ELEMENTS])) {
    read_overpass(reader, document);
  } else if (depth == 0 && ech_json_get(document[TOP_ERROR], "message").start) {
    ech_refuse(&reader->failure, _("The file holds a server's error in place of data: %s"),
               get_text(reader, ech_json_get(document[TOP_ERROR], "message")));
  } else if (ech_json_is_object(first) && !ech_json_get(first, "featureSet").start) {
    read_list(reader, value, key);
  } else if (!ech_json_equals(document[TOP_TYPE], "Feature") &&
             !ech_is_geojson_type(document[TOP_TYPE])) {
    for (EchJsonIter iter = ech_json_iterate(value); ech_json_next(&iter);)
      if (!ech_json_equals(iter.key, "layerDefinition") &&
          (iter.has_keys || ech_json_is_object(iter.value)))
        find_layers(reader, iter.value, iter.key, depth + 1);
  }
}

/* NOLINTEND(misc-no-recursion) */

/* A list of lists, as census offices give, is a sheet with its own header. */
static void read_sheet(Reader *reader, EchJson rows) {
  reader->grids->source.is_map = FALSE;
  start_layer(reader, (EchJson){0});
  for (EchJsonIter row = ech_json_iterate(rows); ech_json_next(&row) && can_go_on(reader);) {
    reader->grid->line++;
    guint column = 0;
    for (EchJsonIter iter = ech_json_iterate(row.value); ech_json_next(&iter);)
      add_cell(reader, column++, iter.value);
  }
}

static gboolean take_value(Reader *reader, const char *text, const char **at, const char *end,
                           EchJson *value) {
  EchJsonState state = ech_json_take(at, end, value);
  if (state == ECH_JSON_SOUND)
    return TRUE;
  guint line = 1;
  for (const char *c = text; c < *at; c++)
    line += *c == '\n';
  g_autofree char *near = g_utf8_make_valid(*at, MIN(end - *at, 20));
  near[strcspn(near, "\r\n")] = '\0';
  if (state == ECH_JSON_CUT_SHORT)
    return ech_refuse(&reader->failure, _("The JSON is cut short on line %u."), line);
  if (state == ECH_JSON_TOO_DEEP)
    return ech_refuse(&reader->failure, _("The JSON is nested too deeply on line %u."), line);
  return ech_refuse(&reader->failure, _("The JSON is broken on line %u, at “%s”."), line, near);
}

static void read_text(Reader *reader, const char *text, const char *end) {
  const char *at = text;
  EchJson value;
  if (!take_value(reader, text, &at, end, &value))
    return;
  if (at == end && ech_json_is_array(value) && ech_json_is_array(ech_json_get_first(value)))
    read_sheet(reader, value);
  else if (at == end)
    find_layers(reader, value, (EchJson){0}, 0);
  if (reader->grid || reader->failure)
    return;
  start_layer(reader, (EchJson){0});
  do {
    if (ech_json_is_array(value))
      read_items(reader, value);
    else
      read_item(reader, value);
    at += at < end && *at == ',';
  } while (at < end && can_go_on(reader) && take_value(reader, text, &at, end, &value));
  end_layer(reader);
}

EchSource *ech_open_json(const EchInput *input, GError **error) {
  g_autoptr(EchGrids) grids = ech_grids_new(input, TRUE);
  EchDecoded *decoded = &grids->source.decoded;
  if (!ech_decode_text(input->bytes, input->encoding, decoded, error))
    return NULL;
  g_autofree char *stem = ech_input_dup_stem(input);
  g_autoptr(GString) name = g_string_new(NULL);
  g_autoptr(GString) text = g_string_new(NULL);
  g_autoptr(GString) wkt = g_string_new(NULL);
  Reader reader = {grids, NULL, stem, name, text, wkt};
  gsize length = 0;
  const char *json = g_bytes_get_data(decoded->text, &length);
  read_text(&reader, json, json + length);
  g_clear_pointer(&decoded->text, g_bytes_unref);
  if (reader.failure) {
    g_propagate_error(error, reader.failure);
    return NULL;
  }
  return ech_grids_finish(g_steal_pointer(&grids), error);
}
