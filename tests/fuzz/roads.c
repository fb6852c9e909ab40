/* Each input is read as OpenStreetMap data, as a table of costs or of speeds, and as a router's
 * answer. */
#include "target.h"

#include "io/matrix/read.h"
#include "io/terrain/speeds.h"

#include <echelon/import.h>
#include <glib/gstdio.h>
#include <math.h>
#include <unistd.h>

void fuzz_add_seeds(GPtrArray *seeds) {
  static const char *const texts[] = {
      "<osm><node id='1' lon='0' lat='0'/><node id='2' lon='0.01' lat='0'><tag k='barrier' "
      "v='gate'/></node><way id='1'><nd ref='1'/><nd ref='2'/><nd ref='3' lon='0' lat='0.01'/>"
      "<tag k='highway' v='primary'/><tag k='maxspeed' v='30 mph'/></way><way id='2'><nd ref='3'/>"
      "<nd ref='1'/><tag k='highway' v='road'/><tag k='oneway' v='-1'/></way><relation id='1'>"
      "<member type='way' ref='1' role='from'/><member type='node' ref='3' role='via'/>"
      "<member type='way' ref='2' role='to'/><tag k='restriction' "
      "v='no_left_turn'/></relation></osm>",
      "<osm><node id='8' lon='0' lat='0'><tag k='place' v='town'/><tag k='population' "
      "v='900'/></node><node id='9' lon='0' lat='0'><tag k='amenity' v='clinic'/></node><way "
      "id='9'><nd ref='8'/><nd ref='9'/><nd ref='8'/><tag k='amenity' v='hospital'/><tag "
      "k='building' v='yes'/></way>"
      "<way id='1'><nd ref='1' lon='0' lat='0'/><nd ref='2' lon='0.01' lat='0'/><tag "
      "k='highway' v='road'/></way>"
      "<way id='2'><nd ref='2'/><nd ref='3' lon='0.01' lat='0.01'/><tag k='route' v='ferry'/><tag "
      "k='duration' v='0:30'/></way>"
      "<way id='3'><nd ref='3'/><nd ref='4' lon='0' lat='0.01'/><tag k='highway' v='path'/></way>"
      "<relation id='1'><member type='way' ref='1' role='from'/><member type='way' ref='2' "
      "role='via'/>"
      "<member type='way' ref='3' role='to'/><tag k='restriction' "
      "v='only_left_turn'/></relation></osm>",
      "from,to,time_s,km\nA,1,60,1.5\nA,2,-1,2\nB,1,0:01:30,99999\n",
      ",name,A,B\n0,x,1.5,4\n1,y,2,\n",
      "class,label,speed,mode\n1,Forest,2.5,WALKING\n2,Road,60,MOTORIZED\n3,Lake,0,\n",
      "from_index;to_index;cost\n0;0;1,5\n1;1;-0,001\n",
      "{\"durations\": [[1, 2], [null, -0.01]], \"sources\": [{\"location\": [0, 0], \"distance\": "
      "5}, {\"location\": [0.01, 0]}], \"destinations\": [{\"lon\": 0, \"lat\": 0.01}, null]}",
      "{\"units\": \"miles\", \"sources_to_targets\": [[{\"time\": 1}, {\"time\": 2}], [3, 4]]}",
      NULL,
  };
  fuzz_add_texts(seeds, texts);
  /* Not compressed, so that mutations reach the messages inside. */
  static const char pbf[] =
      "\000\000\000\015\012\011OSMHeader\030\042\012 "
      "\042\016OsmSchema-V0.6\042\012DenseNodes\202\001\001-\000\000\000\013\012\007OSMData\030-"
      "\012+"
      "\012\021\012\000\012\007barrier\012\004gate\022\026\022\024\012\002\002\002B\002\000\000J"
      "\004\000\300\232\014R\004\000\001\002\000\000\000\000\013\012\007OSMData\030%\012#"
      "\012\021\012\000\012\007highway\012\004road\022\016\032\014\010\001\022\001\001\032\001\002B"
      "\002\002\002\000\000\000\013\012\007OSMData\030H\012F\012)"
      "\012\000\012\013restriction\012\011no_u_"
      "turn\012\004from\012\003via\012\002to\022\031\042\027\010\001\022\001\001\032\001\002B\003"
      "\003\004\005J\003\002\002\001R\003\001\000\001";
  g_ptr_array_add(seeds, g_bytes_new_static(pbf, sizeof pbf - 1));
}

static EchProblem *problem_new(gboolean has_sites) {
  EchProblem *problem = ech_problem_new(ECH_PROBLEM_SUPPLY);
  for (EchRole role = 0; role <= (EchRole)has_sites; role++) {
    g_autoptr(EchPlaces) places = ech_places_new(ECH_SPACE_GLOBE);
    ech_places_append(places, &(EchPlace){role ? "A" : "1", "x", .at = {0, role ? 0 : 0.01}});
    ech_places_append(places, &(EchPlace){role ? "B" : "2", "y", .at = {0.01, role ? 0 : 0.01}});
    ech_problem_set_places(problem, role, places);
  }
  return problem;
}

static void check_outcome(const EchCostTable *table, const GError *error) {
  g_assert_true(!table != !error);
  g_assert_true(!error || g_utf8_validate(error->message, -1, NULL));
  if (!table)
    return;
  fuzz_n_accepted++;
  for (guint site = 0;
       site < ech_places_get_count(ech_cost_table_get_places(table, ECH_ROLE_SITES)); site++) {
    guint count;
    const EchCost *costs = ech_cost_table_get_row(table, site, ECH_ROLE_DEMAND, &count);
    for (guint i = 0; i < count; i++)
      g_assert_true(isfinite(costs[i].cost) && costs[i].cost >= 0 && costs[i].to < 2);
  }
}

static void read_roads(const char *path, const EchProblem *problem, EchTravelMode mode) {
  g_autoptr(GError) error = NULL;
  g_autoptr(EchRoads) roads = ech_roads_read_for(path, &(EchTraveller){mode, 15, 1}, NULL, &error);
  EchCostOrigin origin;
  ech_road_origin_init(&origin, ECH_UNIT_MINUTES, ECH_TRAVEL_FROM_SITE);
  g_autoptr(EchCostTable) table =
      roads ? ech_roads_compute_costs(roads, problem, &origin, 1, NULL, &error) : NULL;
  check_outcome(table, error);
}

static void read_matrix(const char *path, const EchProblem *problem, EchUnit unit) {
  g_autoptr(GError) error = NULL;
  EchMatrixRequest request = {NULL, unit, .may_add_sites = TRUE};
  g_autoptr(EchProblem) joined = ech_matrix_join(path, problem, &request, NULL, NULL, &error);
  check_outcome(joined ? ech_problem_get_costs(joined) : NULL, error);
}

static void read_speeds(const char *path) {
  g_autoptr(GError) error = NULL;
  g_autoptr(EchLand) land = ech_land_new(TRUE);
  gboolean is_read = ech_land_read_speeds(land, path, &error);
  fuzz_n_accepted += is_read;
  g_assert_true(is_read ? !error : g_utf8_validate(error->message, -1, NULL));
}

static void read_places(const char *path, EchTableKind kind) {
  g_autoptr(GError) error = NULL;
  g_autoptr(EchImportOptions) options = ech_import_options_new(kind);
  g_autoptr(EchImport) import = ech_import_preview(path, options, NULL, &error);
  g_assert_true(import ? !error : g_utf8_validate(error->message, -1, NULL));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  g_autofree char *path = NULL;
  gboolean is_json = size > 0 && *data == '{', is_extract = size > 0 && (*data == '<' || !*data);
  int file = g_file_open_tmp(is_json      ? "fuzz-XXXXXX.json"
                             : is_extract ? "fuzz-XXXXXX.osm"
                                          : "fuzz-XXXXXX.csv",
                             &path, NULL);
  g_assert_cmpint(write(file, data, size), ==, (gssize)size);
  g_close(file, NULL);
  g_autoptr(EchProblem) problem = problem_new(size % 4 != 0);
  read_roads(path, problem, size / 4 % ECH_N_TRAVEL_MODES);
  read_matrix(path, problem, size % 3);
  read_speeds(path);
  if (is_extract)
    read_places(path, size % 2 ? ECH_TABLE_DEMAND : ECH_TABLE_SITES);
  g_unlink(path);
  return 0;
}
