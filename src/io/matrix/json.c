/* The answers of routing servers. They carry no ids, so places are found by their positions, or
 * failing those by the order of the request. */
#include "base/files.h"
#include "io/matrix/matrix.h"
#include "io/matrix/waypoints.h"
#include "model/kinds/kinds.h"
#include "wording/first-names.h"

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

static const char *get_text(JsonNode *node, const char *name) {
  JsonNode *member = get_member(node, name);
  return member && json_node_get_value_type(member) == G_TYPE_STRING ? json_node_get_string(member)
                                                                     : "";
}

static double as_number(JsonNode *node) {
  GType type = node ? json_node_get_value_type(node) : G_TYPE_NONE;
  return type == G_TYPE_DOUBLE || type == G_TYPE_INT64 ? json_node_get_double(node) : NAN;
}

typedef struct {
  JsonArray *grid;    /* a row for each source */
  const char *member; /* of a cell that is an object */
  guint counts[2];    /* by end, as is all that follows */
  GArray *waypoints[2];
  int *found[2][2]; /* then by role and place: its row or column, or -1 */
  guint n_found[2][2];
} Answer;

static void answer_clear(Answer *answer) {
  for (int end = 0; end < 2; end++) {
    g_clear_pointer(&answer->waypoints[end], g_array_unref);
    for (EchRole role = 0; role < 2; role++)
      g_free(answer->found[end][role]);
  }
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Answer, answer_clear)

static JsonNode *find_grid(JsonNode *root, gboolean distances) {
  JsonNode *valhalla = get_member(root, "sources_to_targets"), *holder = valhalla ? valhalla : root;
  if (as_array(valhalla))
    return valhalla;
  JsonNode *grid = get_member(holder, distances ? "distances" : "durations");
  return grid || distances ? grid : get_member(holder, "times");
}

static const MatrixUnit *find_distance_unit(JsonNode *root) {
  const char *name = get_text(root, "units");
  if (!*name)
    name = get_text(get_member(get_member(root, "metadata"), "query"), "units");
  return ech_matrix_find_unit(*name ? name : get_member(root, "sources_to_targets") ? "km" : "m");
}

/* FALSE unless there is a grid with rows of one length. */
static gboolean choose_grid(Answer *answer, MatrixEntries *entries, JsonNode *root,
                            const MatrixJob *job) {
  const char *name = job->wanted[MATRIX_COST];
  gboolean distances = name ? g_str_has_prefix(name, "dist") : job->request->unit == ECH_UNIT_KM;
  distances ^= !name && !find_grid(root, distances);
  answer->grid = as_array(find_grid(root, distances));
  answer->member = distances ? "distance" : "time";
  entries->unit = distances ? find_distance_unit(root) : ech_matrix_find_unit("s");
  entries->marks_gaps = get_member(root, "sources") != NULL;
  answer->counts[MATRIX_FROM] = answer->grid ? json_array_get_length(answer->grid) : 0;
  for (guint from = 0; from < answer->counts[MATRIX_FROM]; from++) {
    JsonArray *row = as_array(json_array_get_element(answer->grid, from));
    if (!row || (from > 0 && json_array_get_length(row) != answer->counts[MATRIX_TO]))
      return FALSE;
    answer->counts[MATRIX_TO] = json_array_get_length(row);
  }
  return answer->counts[MATRIX_TO] > 0;
}

static Waypoint read_waypoint(JsonNode *node) {
  JsonArray *pair = as_array(get_member(node, "location"));
  gboolean is_pair = pair && json_array_get_length(pair) >= 2;
  double metres = fmax(as_number(get_member(node, "distance")),
                       as_number(get_member(node, "snapped_distance")));
  return (Waypoint){
      {as_number(is_pair ? json_array_get_element(pair, 0) : get_member(node, "lon")),
       as_number(is_pair ? json_array_get_element(pair, 1) : get_member(node, "lat"))},
      isfinite(metres) ? metres / 1000 : NAN};
}

/* NULL unless the list gives that many points. One that the router could not place is null. */
static GArray *read_waypoints(JsonNode *node, guint count) {
  JsonArray *list = as_array(node);
  /* Older versions of Valhalla wrap the list in another. */
  if (list && json_array_get_length(list) == 1 && as_array(json_array_get_element(list, 0)))
    list = json_array_get_array_element(list, 0);
  if (!list || json_array_get_length(list) != count)
    return NULL;
  g_autoptr(GArray) waypoints = g_array_new(FALSE, FALSE, sizeof(Waypoint));
  guint n_placed = 0;
  for (guint i = 0; i < count; i++) {
    Waypoint waypoint = read_waypoint(json_array_get_element(list, i));
    if (fabs(waypoint.at.x) <= 180 && fabs(waypoint.at.y) <= 90)
      n_placed++;
    else
      waypoint = (Waypoint){ECH_NOWHERE, NAN};
    g_array_append_val(waypoints, waypoint);
  }
  return n_placed > 0 ? g_steal_pointer(&waypoints) : NULL;
}

static gboolean has_positions(const Answer *answer, int end, const EchPlaces *places) {
  return answer->waypoints[end] && ech_places_get_space(places) == ECH_SPACE_GLOBE;
}

/* Order alone is trusted only where the counts agree. */
static void find_places(Answer *answer, int end, EchRole role, const EchPlaces *places) {
  guint count = ech_places_get_count(places), *n_found = &answer->n_found[end][role];
  if (has_positions(answer, end, places)) {
    answer->found[end][role] = ech_waypoints_match(answer->waypoints[end], places, n_found);
    return;
  }
  *n_found = count == answer->counts[end] ? count : 0;
  answer->found[end][role] = g_new(int, count + 1);
  for (guint i = 0; i < count; i++)
    answer->found[end][role][i] = *n_found ? (int)i : -1;
}

static guint64 count_pairs(const Answer *answer, int site_end) {
  return (guint64)answer->n_found[site_end][ECH_ROLE_SITES] *
         answer->n_found[!site_end][ECH_ROLE_DEMAND];
}

static gboolean fail_to_find(const Answer *answer, const EchProblem *problem, const MatrixJob *job,
                             GError **error) {
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  if (has_positions(answer, MATRIX_TO, demand))
    return ech_matrix_fail(job, 0, error,
                           _("The positions in the answer are not those of the sites and the "
                             "demand. Check that the request gave longitude before latitude."));
  return ech_matrix_fail(
      job, 0, error,
      _("The answer has %u by %u costs, but there are %u sites and %u demand points, and no "
        "positions to match them by. Ask with the sites as sources and the demand as "
        "destinations."),
      answer->counts[MATRIX_FROM], answer->counts[MATRIX_TO],
      ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_SITES)),
      ech_places_get_count(demand));
}

static void note_matching(const Answer *answer, int site_end, const MatrixReading *reading) {
  EchFirstNames moved = {0};
  gboolean is_checked = TRUE, is_in_order = TRUE;
  for (EchRole role = 0; role <= (EchRole)ech_problem_has_own_sites(reading->problem); role++) {
    const EchPlaces *places = ech_problem_get_places(reading->problem, role);
    int end = role == ECH_ROLE_SITES ? site_end : !site_end;
    is_checked &= has_positions(answer, end, places);
    for (guint i = 0; answer->waypoints[end] && i < ech_places_get_count(places); i++) {
      const EchPlace *place = ech_places_get(places, i);
      int index = answer->found[end][role][i];
      is_in_order &= index == (int)i;
      const Waypoint *waypoint = &g_array_index(answer->waypoints[end], Waypoint, MAX(index, 0));
      double km = has_positions(answer, end, places)
                      ? ech_distance(ECH_SPACE_GLOBE, place->at, waypoint->at)
                      : waypoint->moved_km;
      if (index >= 0 && km > ECH_FAR_FROM_ROAD_KM)
        ech_first_names_add(&moved, ech_place_get_label(place));
    }
  }
  GPtrArray *notes = reading->entries->notes;
  if (!is_checked || !is_in_order)
    g_ptr_array_add(notes, g_strdup(is_checked ? _("The answer’s order is not that of the places, "
                                                   "so they were matched by position.")
                                               : _("The costs were matched to the places by their "
                                                   "order, which could not be checked.")));
  g_autofree char *list = ech_first_names_to_text(&moved);
  if (moved.count > 0)
    g_ptr_array_add(
        notes, g_strdup_printf(g_dngettext(GETTEXT_PACKAGE,
                                           "The router moved %u place over 1 km to reach a "
                                           "road, and its costs leave that distance out: %s.",
                                           "The router moved %u places over 1 km to reach a "
                                           "road, and their costs leave that distance out: %s.",
                                           moved.count),
                               moved.count, list));
}

/* Gives the end a key for each place of the role. Returns the first. */
static guint add_places(MatrixReading *reading, int end, EchRole role) {
  const EchPlaces *places = ech_problem_get_places(reading->problem, role);
  GPtrArray *keys = reading->entries->keys[end];
  guint first = keys->len, count = ech_places_get_count(places);
  for (guint i = 0; i < count; i++)
    g_ptr_array_add(keys, g_strdup(ech_places_get(places, i)->id));
  for (EchRole each = 0; each < 2; each++) {
    MatrixMatch *match = &reading->matches[end][each];
    match->places = g_renew(int, match->places, keys->len + 1);
    for (guint i = 0; i < count; i++)
      match->places[first + i] = each == role ? (int)i : -1;
  }
  return first;
}

/* A cell is a number, null, or an object that holds one of those. FALSE for any other. */
static gboolean read_costs_to(const Answer *answer, int site_end, EchRole role,
                              MatrixReading *reading) {
  guint n_sites = reading->entries->keys[MATRIX_FROM]->len;
  guint first = add_places(reading, MATRIX_TO, role), last = reading->entries->keys[MATRIX_TO]->len;
  for (guint site = 0; site < n_sites; site++)
    for (guint key = first; key < last; key++) {
      int at[2];
      at[site_end] = answer->found[site_end][ECH_ROLE_SITES][site];
      at[!site_end] = answer->found[!site_end][role][key - first];
      if (at[0] < 0 || at[1] < 0)
        continue;
      JsonNode *cell =
          json_array_get_element(json_array_get_array_element(answer->grid, at[0]), at[1]);
      if (JSON_NODE_HOLDS_OBJECT(cell))
        cell = get_member(cell, answer->member);
      if (!cell || JSON_NODE_HOLDS_NULL(cell))
        continue;
      MatrixEntry entry = {{site, key}, .cost = as_number(cell)};
      if (!isfinite(entry.cost))
        return FALSE;
      ech_matrix_entries_add(reading->entries, entry, 0);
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

static gboolean fail_to_read(JsonNode *root, const MatrixJob *job, GError **error) {
  const char *message = get_text(root, get_member(root, "message") ? "message" : "error");
  if (*message && g_utf8_validate(message, -1, NULL))
    return ech_matrix_fail(job, 0, error, _("The router sent no costs, but said: %s"), message);
  return ech_matrix_fail(job, 0, error,
                         _("This is not a whole table of costs as OSRM or Valhalla writes it."));
}

gboolean ech_matrix_read_json(MatrixReading *reading, const MatrixJob *job, GError **error) {
  g_autoptr(GBytes) bytes = ech_read_file(job->path, MAX_JSON_BYTES, error);
  if (!bytes)
    return FALSE;
  g_autofree char *text = dup_text(bytes);
  g_autoptr(JsonParser) parser = json_parser_new();
  JsonNode *root = is_shallow(text) && json_parser_load_from_data(parser, text, -1, NULL)
                       ? json_parser_get_root(parser)
                       : NULL;
  g_auto(Answer) answer = {0};
  if (!choose_grid(&answer, reading->entries, root, job))
    return fail_to_read(root, job, error);
  const char *lists[] = {"sources", get_member(root, "targets") ? "targets" : "destinations"};
  for (int end = 0; end < 2; end++) {
    answer.waypoints[end] = read_waypoints(get_member(root, lists[end]), answer.counts[end]);
    for (EchRole role = 0; role < 2; role++)
      find_places(&answer, end, role, ech_problem_get_places(reading->problem, role));
  }
  int site_end = count_pairs(&answer, MATRIX_TO) > count_pairs(&answer, MATRIX_FROM);
  if (count_pairs(&answer, site_end) == 0)
    return fail_to_find(&answer, reading->problem, job, error);

  /* Only positions can tell that the targets include the sites. */
  gboolean has_legs =
      ech_problem_has_chains(reading->problem) &&
      has_positions(&answer, !site_end, ech_problem_get_places(reading->problem, ECH_ROLE_SITES));
  add_places(reading, MATRIX_FROM, ECH_ROLE_SITES);
  if (!read_costs_to(&answer, site_end, ECH_ROLE_DEMAND, reading) ||
      (has_legs && !read_costs_to(&answer, site_end, ECH_ROLE_SITES, reading)))
    return fail_to_read(root, job, error);
  note_matching(&answer, site_end, reading);
  return TRUE;
}
