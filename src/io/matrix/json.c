/* The answers of routing servers. They carry no ids: places count in the order of the request. */
#include "base/files.h"
#include "io/matrix/matrix.h"

#include <glib/gi18n-lib.h>
#include <json-glib/json-glib.h>
#include <math.h>

#define MAX_JSON_BYTES (256 << 20)
#define MAX_DEPTH 32

gboolean ech_matrix_is_json(const char *path) { return ech_has_extension(path, ".json"); }

/* The parser recurses, so its depth must be known first. */
static gboolean is_shallow(const char *text) {
  int depth = 0;
  for (gboolean quoted = FALSE; *text && depth <= MAX_DEPTH; text++) {
    if (quoted && *text == '\\' && text[1])
      text++;
    else if (*text == '"')
      quoted = !quoted;
    else if (!quoted)
      depth += (*text == '[' || *text == '{') - (*text == ']' || *text == '}');
  }
  return depth <= MAX_DEPTH;
}

static JsonNode *get_member(JsonNode *node, const char *name) {
  return node && JSON_NODE_HOLDS_OBJECT(node)
             ? json_object_get_member(json_node_get_object(node), name)
             : NULL;
}

static JsonArray *as_array(JsonNode *node) {
  return node && JSON_NODE_HOLDS_ARRAY(node) ? json_node_get_array(node) : NULL;
}

static guint32 add_index(MatrixEntries *entries, MatrixField end, guint index) {
  char text[16];
  g_snprintf(text, sizeof text, "%u", index);
  return ech_matrix_entries_add_key(entries, end, text);
}

/* A cell is a number, null, or an object that holds one of those as `member`. */
static gboolean read_grid(MatrixEntries *entries, JsonArray *grid, const char *member) {
  for (guint from = 0; from < json_array_get_length(grid); from++) {
    JsonArray *row = as_array(json_array_get_element(grid, from));
    if (!row)
      return FALSE;
    for (guint to = 0; to < json_array_get_length(row); to++) {
      MatrixEntry entry = {
          {add_index(entries, MATRIX_FROM, from), add_index(entries, MATRIX_TO, to)}};
      JsonNode *cell = json_array_get_element(row, to);
      if (JSON_NODE_HOLDS_OBJECT(cell))
        cell = get_member(cell, member);
      if (!cell || JSON_NODE_HOLDS_NULL(cell))
        continue;
      GType type = json_node_get_value_type(cell);
      entry.cost = type == G_TYPE_DOUBLE || type == G_TYPE_INT64 ? json_node_get_double(cell) : NAN;
      if (!isfinite(entry.cost) || entry.cost < 0)
        return FALSE;
      g_array_append_val(entries->entries, entry);
    }
  }
  return TRUE;
}

/* A Windows shell saves a server's answer as UTF-16. Empty for binary data. */
static char *dup_text(GBytes *bytes) {
  EchDecoded decoded = {0};
  gsize length = 0;
  const char *data =
      ech_decode_text(bytes, NULL, &decoded, NULL) ? g_bytes_get_data(decoded.text, &length) : "";
  char *text = g_strndup(data, length);
  ech_decoded_clear(&decoded);
  return text;
}

gboolean ech_matrix_read_json(MatrixEntries *entries, const char *path, const char *cost_name,
                              GPtrArray *notes, GError **error) {
  g_autoptr(GBytes) bytes = ech_read_file(path, MAX_JSON_BYTES, error);
  if (!bytes)
    return FALSE;
  g_autofree char *text = dup_text(bytes);
  g_autoptr(JsonParser) parser = json_parser_new();
  JsonNode *root = is_shallow(text) && json_parser_load_from_data(parser, text, -1, NULL)
                       ? json_parser_get_root(parser)
                       : NULL;
  JsonNode *valhalla = get_member(root, "sources_to_targets"), *answer = valhalla ? valhalla : root;
  gboolean distances = cost_name
                           ? g_str_has_prefix(cost_name, "dist")
                           : !get_member(answer, "durations") && get_member(answer, "distances");
  JsonArray *grid = as_array(
      as_array(valhalla) ? valhalla : get_member(answer, distances ? "distances" : "durations"));
  if (!grid || !read_grid(entries, grid, distances ? "distance" : "time")) {
    g_autofree char *name = g_filename_display_name(path);
    g_set_error(error, ECH_ERROR, ECH_ERROR_INPUT,
                _("%s: This is not a whole table of costs as OSRM or Valhalla writes it."), name);
    return FALSE;
  }
  entries->by_index = TRUE;
  g_ptr_array_add(notes, g_strdup(distances ? _("The costs are the server’s distances, matched to "
                                                "the places by their order.")
                                            : _("The costs are seconds, matched to the places by "
                                                "their order.")));
  return TRUE;
}
