/* Spreads a total over the buildings that people may live in, summed by squares. */
#include "base/format.h"
#include "io/roads/osm/osm.h"
#include "io/table/gazetteer/extract.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <stdlib.h>

#define USUAL_CELL_KM 0.25
#define KM_PER_DEGREE (ECH_EARTH_RADIUS_KM * G_PI / 180)
#define MAX_STOREYS 100

enum { BUILDING, STOREYS, AMENITY, SHOP, OFFICE, TOURISM, MAN_MADE, N_KEYS };

/* A building stands at its first node. */
typedef struct {
  gint64 node;
  guint storeys; /* 0 once it is counted */
} Home;

typedef struct {
  gint64 key;
  double storeys;
  EchPoint moment;
} Square;

typedef struct {
  double cell_km, storeys;
  GArray *homes;
  gboolean is_sorted;
  guint n_placed;
  GPtrArray *squares;
  GHashTable *squares_by_key;
} Reader;

/* Most homes are mapped as no more than a building. */
static gboolean is_home(OsmTags tags) {
  static const char *const kinds[] = {
      "house",          "apartments", "residential", "detached", "semidetached_house",
      "terrace",        "farm",       "bungalow",    "hut",      "dormitory",
      "static_caravan", "ger",        NULL};
  gboolean has_use = FALSE;
  for (int key = AMENITY; key < N_KEYS; key++)
    has_use |= *tags[key] != '\0';
  return g_strv_contains(kinds, tags[BUILDING]) || (g_str_equal(tags[BUILDING], "yes") && !has_use);
}

static guint count_storeys(OsmTags tags) {
  guint64 storeys = 1;
  g_ascii_string_to_unsigned(tags[STOREYS], 10, 1, MAX_STOREYS, &storeys, NULL);
  return (guint)storeys;
}

static void visit_way(const OsmWay *way, gpointer reader) {
  if (way->n_nodes > 0 && is_home(way->tags))
    g_array_append_val(((Reader *)reader)->homes,
                       ((Home){way->nodes[0], count_storeys(way->tags)}));
}

static void place_home(Reader *reader, OsmPoint node, guint storeys) {
  EchPoint at = {node.x / OSM_UNITS_PER_DEGREE, node.y / OSM_UNITS_PER_DEGREE};
  double step = reader->cell_km / KM_PER_DEGREE, row = floor(at.y / step);
  double column = floor((at.x + 180) * fabs(cos((row + 0.5) * step * G_PI / 180)) / step);
  Square wanted = {(gint64)column * G_MAXINT32 + (gint64)row};
  Square *square = g_hash_table_lookup(reader->squares_by_key, &wanted);
  if (!square) {
    square = g_memdup2(&wanted, sizeof wanted);
    g_hash_table_add(reader->squares_by_key, square);
    g_ptr_array_add(reader->squares, square);
  }
  square->storeys += storeys;
  square->moment.x += at.x * storeys;
  square->moment.y += at.y * storeys;
  reader->storeys += storeys;
  reader->n_placed++;
}

static int compare_homes(gconstpointer a, gconstpointer b) {
  gint64 left = ((const Home *)a)->node, right = ((const Home *)b)->node;
  return (left > right) - (left < right);
}

static void visit_node(const OsmNode *node, gpointer data) {
  Reader *reader = data;
  if (!reader->is_sorted)
    g_array_sort(reader->homes, compare_homes);
  reader->is_sorted = TRUE;
  if (node->tags && is_home(node->tags))
    place_home(reader, node->at, count_storeys(node->tags));
  Home *homes = (Home *)reader->homes->data;
  guint index = 0;
  if (!g_array_binary_search(reader->homes, &(Home){node->id}, compare_homes, &index))
    return;
  /* Houses in a terrace share their nodes. */
  while (index > 0 && homes[index - 1].node == node->id)
    index--;
  for (; index < reader->homes->len && homes[index].node == node->id; index++) {
    if (homes[index].storeys > 0)
      place_home(reader, node->at, homes[index].storeys);
    homes[index].storeys = 0;
  }
}

gboolean ech_extract_read_homes(const EchInput *input, EchGrid *grid, GError **error) {
  static const char *const keys[N_KEYS] = {"building", "building:levels", "amenity", "shop",
                                           "office",   "tourism",         "man_made"};
  EchSourceRequest *request = input->request;
  g_autoptr(GArray) homes = g_array_new(FALSE, FALSE, sizeof(Home));
  g_autoptr(GPtrArray) squares = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(GHashTable) by_key = g_hash_table_new(g_int64_hash, g_int64_equal);
  Reader reader = {request->raster.cell_km > 0 ? request->raster.cell_km : USUAL_CELL_KM,
                   .homes = homes, .squares = squares, .squares_by_key = by_key};
  OsmVisitor visitor = {keys, N_KEYS, visit_way, NULL, visit_node, &reader};
  if (!ech_osm_read(input->name, &visitor, input->monitor, error))
    return FALSE;
  if (squares->len == 0)
    return ech_refuse(error, _("The extract maps no homes to spread the people over."));
  for (guint i = 0; i < squares->len; i++) {
    const Square *square = squares->pdata[i];
    ech_layer_add_point(
        grid, (EchPoint){square->moment.x / square->storeys, square->moment.y / square->storeys});
    ech_layer_put_number(grid, "population", request->total * square->storeys / reader.storeys);
  }
  request->cell_km = reader.cell_km;
  g_autofree char *total = ech_format_amount(request->total);
  g_autofree char *count = ech_format_amount(reader.n_placed);
  g_autofree char *side = ech_format_distance(reader.cell_km, ECH_UNIT_KM, FALSE);
  ech_layer_note(grid,
                 _("%s people were spread over %s buildings that may be homes, by their storeys, "
                   "in squares of %s. Where no buildings are mapped, nobody is counted."),
                 total, count, side);
  return TRUE;
}
