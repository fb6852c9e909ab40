/* Reading OpenStreetMap files. */
#include "io/roads/network.h"
#include "model/space/distances.h"
#include "support/support.h"

#include <glib/gstdio.h>
#include <math.h>
#include <string.h>

/* A hundredth of a degree at the equator. */
#define SIDE_KM 1.111951
#define DETOUR_KM (3 * SIDE_KM)

static const EchPoint west = {0, 0}, east = {0.01, 0};

static void append_tags(GString *xml, const char *tags) {
  g_auto(GStrv) pairs = g_strsplit(tags, ",", -1);
  for (char **pair = pairs; *pair; pair++) {
    g_auto(GStrv) parts = g_strsplit(*pair, "=", 2);
    g_string_append_printf(xml, "<tag k='%s' v='%s'/>", parts[0], parts[1]);
  }
}

/* A square whose south side, from west to east, has the tags; and a short road on an island. The
 * nodes are out of order, as in an editor's file. */
static EchRoads *read_square_for(EchTravelMode mode, const char *way_tags,
                                 const char *middle_node_tags) {
  g_autoptr(GString) xml = g_string_new("<?xml version='1.0'?>\n<osm version='0.6'>"
                                        "<node id='5' lon='0.005' lat='0'>");
  append_tags(xml, middle_node_tags);
  g_string_append(xml, "</node><node id='1' lon='0' lat='0'/><node id='2' lon='0.01' lat='0'/>"
                       "<node id='3' lon='0.01' lat='0.01'/><node id='4' lon='0' lat='0.01'/>"
                       "<node id='6' lon='0.03' lat='0'/><node id='7' lon='0.03' lat='0.001'/>"
                       "<way id='1'><nd ref='2'/><nd ref='3'/><nd ref='4'/><nd ref='1'/>"
                       "<tag k='highway' v='residential'/></way>"
                       "<way id='2'><nd ref='6'/><nd ref='7'/><tag k='highway' v='primary'/></way>"
                       "<way id='3'><nd ref='1'/><nd ref='5'/><nd ref='2'/>");
  append_tags(xml, way_tags);
  g_string_append(xml, "</way></osm>");
  g_autofree char *path = test_write_file("square.osm", xml->str);
  g_autoptr(GError) error = NULL;
  EchRoads *roads = ech_roads_read_for(path, &(EchTraveller){mode, 15}, NULL, &error);
  g_assert_no_error(error);
  g_unlink(path);
  return roads;
}

static EchRoads *read_square(const char *way_tags, const char *middle_node_tags) {
  return read_square_for(ECH_MODE_CAR, way_tags, middle_node_tags);
}

static EchProblem *trip_new(EchSpace space, EchPoint from, EchPoint to) {
  EchProblem *problem = ech_problem_new(ECH_PROBLEM_SUPPLY);
  for (EchRole role = 0; role < 2; role++) {
    g_autoptr(EchPlaces) places = ech_places_new(space);
    ech_places_append(places, &(EchPlace){role ? "site" : "home", .at = role ? from : to});
    ech_problem_set_places(problem, role, places);
  }
  return problem;
}

static double drive(const EchRoads *roads, EchUnit unit, EchPoint from, EchPoint to) {
  g_autoptr(EchProblem) problem = trip_new(ECH_SPACE_GLOBE, from, to);
  EchCostOrigin origin;
  ech_road_origin_init(&origin, unit, ECH_TRAVEL_FROM_SITE);
  ech_road_origin_reset_speeds(&origin, ech_roads_get_traveller(roads)->mode);
  g_autoptr(EchCostTable) table = ech_roads_compute_costs(roads, problem, &origin, 1, NULL, NULL);
  ech_problem_set_costs(problem, table);
  g_autoptr(EchDistances) distances = ech_distances_new(problem);
  return ech_distances_get(distances, 0, ECH_ROLE_DEMAND, 0);
}

static void test_who_may_pass(void) {
  static const struct {
    const char *way, *node;
    gboolean eastwards, westwards;
  } cases[] = {
      {"highway=primary", "", TRUE, TRUE},
      {"highway=primary,oneway=yes", "", TRUE, FALSE},
      {"highway=primary,oneway=-1", "", FALSE, TRUE},
      {"highway=primary,oneway=reversible", "", FALSE, FALSE},
      {"highway=primary,junction=roundabout", "", TRUE, FALSE},
      {"highway=motorway", "", TRUE, FALSE},
      {"highway=motorway,oneway=no", "", TRUE, TRUE},
      {"highway=footway", "", FALSE, FALSE},
      {"highway=construction", "", FALSE, FALSE},
      {"highway=track", "", FALSE, FALSE},
      {"highway=track,motor_vehicle=yes", "", TRUE, TRUE},
      {"highway=service,access=private", "", FALSE, FALSE},
      {"highway=service,access=destination", "", TRUE, TRUE},
      {"highway=primary,access=no,motorcar=yes", "", TRUE, TRUE},
      {"highway=primary,access=yes,motor_vehicle=agricultural;forestry", "", FALSE, FALSE},
      {"highway=primary", "barrier=bollard", FALSE, FALSE},
      {"highway=primary", "barrier=toll_booth", TRUE, TRUE},
      {"highway=primary", "barrier=gate,access=private", FALSE, FALSE},
      {"highway=primary", "barrier=gate", TRUE, TRUE},
      {"highway=primary", "barrier=gate,locked=yes", FALSE, FALSE},
      {"highway=primary", "barrier=wall", FALSE, FALSE},
      {"highway=primary", "barrier=fallen_tree", FALSE, FALSE},
      {"highway=primary", "barrier=bollard,motorcar=yes", TRUE, TRUE},
      {"highway=primary", "barrier=kerb", FALSE, FALSE},
      {"highway=primary", "barrier=kerb,kerb=lowered", TRUE, TRUE},
      {"highway=primary", "access=no", FALSE, FALSE},
      {"highway=primary", "motor_vehicle=private", FALSE, FALSE},
      {"highway=primary", "highway=traffic_signals", TRUE, TRUE},
      {"highway=primary,oneway:motor_vehicle=-1", "", FALSE, TRUE},
      {"highway=primary,oneway:vehicle=yes", "", TRUE, FALSE},
      {"highway=primary,oneway=yes,oneway:motorcar=no", "", TRUE, TRUE},
      {"highway=primary,oneway:bicycle=yes", "", TRUE, TRUE},
      {"highway=primary,motor_vehicle:backward=no", "", TRUE, FALSE},
      {"highway=primary,vehicle:forward=no,motorcar=yes", "", TRUE, TRUE},
      {"highway=primary,access=no,motorcar:forward=yes", "", TRUE, FALSE},
      {"highway=primary,smoothness=impassable", "", FALSE, FALSE},
      {"highway=service,service=emergency_access", "", FALSE, FALSE},
      {"highway=service,area=yes,landuse=retail", "", TRUE, TRUE},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_test_message("%s %s", cases[i].way, cases[i].node);
    g_autoptr(EchRoads) roads = read_square(cases[i].way, cases[i].node);
    g_assert_cmpfloat_with_epsilon(drive(roads, ECH_UNIT_KM, west, east),
                                   cases[i].eastwards ? SIDE_KM : DETOUR_KM, 1e-4);
    g_assert_cmpfloat_with_epsilon(drive(roads, ECH_UNIT_KM, east, west),
                                   cases[i].westwards ? SIDE_KM : DETOUR_KM, 1e-4);
  }
}

static void test_speeds(void) {
  static const struct {
    const char *way;
    double eastwards, westwards;
  } cases[] = {
      {"highway=primary", 70, 70},
      {"highway=trunk_link", 60, 60},
      {"highway=primary,maxspeed=40", 40, 40},
      {"highway=primary,maxspeed=120", 70, 70},
      {"highway=primary,maxspeed=none", 70, 70},
      {"highway=primary,maxspeed=20 mph", 32, 32},
      {"highway=primary,maxspeed=RO:urban", 50, 50},
      {"highway=primary,maxspeed=DE:zone30", 30, 30},
      {"highway=primary,maxspeed=50,maxspeed:backward=20", 50, 20},
      /* The way round at 30 km/h is quicker. */
      {"highway=primary,maxspeed=5", 10, 10},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_test_message("%s", cases[i].way);
    g_autoptr(EchRoads) roads = read_square(cases[i].way, "");
    g_assert_cmpfloat_with_epsilon(drive(roads, ECH_UNIT_MINUTES, west, east),
                                   60 * SIDE_KM / cases[i].eastwards, 1e-3);
    g_assert_cmpfloat_with_epsilon(drive(roads, ECH_UNIT_MINUTES, east, west),
                                   60 * SIDE_KM / cases[i].westwards, 1e-3);
  }
}

/* A letter for each mode in their order: it passes both ways, eastwards only, or not at all. */
static void test_modes(void) {
  static const char *const cases[][3] = {
      {"highway=primary,oneway=yes", "", "eebe"},
      {"highway=primary,oneway=yes,oneway:bicycle=no,oneway:emergency=no", "", "ebbb"},
      {"highway=primary,oneway=yes,cycleway=opposite_lane", "", "eebb"},
      {"highway=motorway", "", "ee--"},
      {"highway=trunk,motorroad=yes,access=yes", "", "bb--"},
      {"highway=primary,foot=no", "", "bb-b"},
      {"highway=primary,vehicle=no", "", "--b-"},
      {"highway=footway", "", "--bb"},
      {"highway=footway,access=yes,bicycle=no", "", "--b-"},
      {"highway=footway,access=private", "", "----"},
      {"highway=path,emergency=yes", "", "-bbb"},
      {"highway=steps", "", "--b-"},
      {"highway=pedestrian", "", "-bbb"},
      {"highway=track", "", "-bbb"},
      {"highway=service,access=private", "", "-b--"},
      {"highway=service,access=private,emergency=no", "", "----"},
      {"highway=service,service=emergency_access", "", "-bbb"},
      {"highway=primary,access=no", "", "----"},
      {"highway=primary,access=no,emergency=yes", "", "-b--"},
      {"highway=primary,motor_vehicle=no,psv=yes", "", "-bbb"},
      {"highway=primary", "barrier=bollard", "--bb"},
      {"highway=primary", "barrier=bollard,bollard=removable", "-bbb"},
      {"highway=primary", "barrier=gate,locked=yes", "-b--"},
      {"highway=primary", "barrier=stile", "--b-"},
      {"highway=primary", "barrier=wall,access=private", "----"},
      {"highway=primary", "emergency=fire_hydrant", "bbbb"},
      {"route=ferry", "", "bbbb"},
      {"route=ferry,foot=yes", "", "--bb"},
      {"route=ferry,foot=yes,motorcar=yes,bicycle=no", "", "bbb-"},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    char found[ECH_N_TRAVEL_MODES + 1] = "";
    for (EchTravelMode mode = 0; mode < ECH_N_TRAVEL_MODES; mode++) {
      g_autoptr(EchRoads) roads = read_square_for(mode, cases[i][0], cases[i][1]);
      gboolean eastwards = drive(roads, ECH_UNIT_KM, west, east) < 2 * SIDE_KM;
      gboolean westwards = drive(roads, ECH_UNIT_KM, east, west) < 2 * SIDE_KM;
      found[mode] = "-ewb"[eastwards + 2 * westwards];
    }
    g_test_message("%s %s", cases[i][0], cases[i][1]);
    g_assert_cmpstr(found, ==, cases[i][2]);
  }
}

static void test_speeds_by_mode(void) {
  static const struct {
    EchTravelMode mode;
    const char *way;
    double speed;
  } cases[] = {
      {ECH_MODE_EMERGENCY, "highway=primary", 80},
      {ECH_MODE_EMERGENCY, "highway=primary,maxspeed=40", 50},
      {ECH_MODE_WALK, "highway=primary", 5},
      {ECH_MODE_WALK, "highway=steps", 2},
      {ECH_MODE_BIKE, "highway=cycleway", 15},
      {ECH_MODE_BIKE, "highway=footway,bicycle=yes", 10},
      {ECH_MODE_BIKE, "highway=footway", 5},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(EchRoads) roads = read_square_for(cases[i].mode, cases[i].way, "");
    g_assert_cmpfloat_with_epsilon(drive(roads, ECH_UNIT_MINUTES, west, east),
                                   60 * SIDE_KM / cases[i].speed, 1e-3);
  }
}

static void test_the_way_to_the_road(void) {
  g_autoptr(EchRoads) roads = read_square("highway=primary,oneway=yes", "");
  EchPoint first = {0.002, -0.001}, second = {0.006, 0}, island = {0.03, 0};
  g_assert_cmpfloat_with_epsilon(drive(roads, ECH_UNIT_KM, first, second), 0.5 * SIDE_KM, 1e-4);
  g_assert_cmpfloat_with_epsilon(drive(roads, ECH_UNIT_KM, second, first), 3.7 * SIDE_KM, 1e-4);
  g_assert_cmpfloat_with_epsilon(drive(roads, ECH_UNIT_MINUTES, first, second),
                                 60 * SIDE_KM * (0.1 / 15 + 0.4 / 70), 1e-3);
  g_assert_true(isinf(drive(roads, ECH_UNIT_KM, west, island)));
  g_assert_cmpfloat_with_epsilon(drive(roads, ECH_UNIT_KM, (EchPoint){0.03, 0.001}, island),
                                 0.1 * SIDE_KM, 1e-4);
  /* Nearer to the island's scrap of road, but not by enough. */
  g_assert_cmpfloat_with_epsilon(drive(roads, ECH_UNIT_KM, west, (EchPoint){0.022, 0}),
                                 2.2 * SIDE_KM, 1e-4);
  g_assert_cmpfloat(drive(roads, ECH_UNIT_KM, island, island), ==, 0);

  g_autoptr(EchProblem) near = trip_new(ECH_SPACE_GLOBE, first, second);
  g_assert_null(ech_roads_describe_far(roads, near));
  g_autoptr(EchProblem) far = trip_new(ECH_SPACE_GLOBE, first, (EchPoint){0.05, 0});
  g_autofree char *text = ech_roads_describe_far(roads, far);
  g_assert_nonnull(strstr(text, "1 place is far from any road"));
  g_assert_nonnull(strstr(text, "home"));
  g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
  ech_roads_list_doubts(roads, far, notes);
  g_assert_true(g_str_has_prefix(notes->pdata[1], "1 place is cut off"));
}

static void test_unsuitable_places(void) {
  g_autoptr(EchRoads) roads = read_square("highway=primary", "");
  EchCostOrigin origin;
  ech_road_origin_init(&origin, ECH_UNIT_KM, ECH_TRAVEL_FROM_SITE);
  for (EchSpace space = ECH_SPACE_GLOBE; space <= ECH_SPACE_PLANE; space++) {
    g_autoptr(EchProblem) problem = trip_new(space, west, (EchPoint){20, 44});
    g_autoptr(GError) error = NULL;
    g_assert_null(ech_roads_compute_costs(roads, problem, &origin, 1, NULL, &error));
    g_assert_nonnull(
        strstr(error->message, space ? "latitude and a longitude" : "outside the area"));
  }
}

static void test_large_unsorted_file(void) {
  g_autoptr(GString) xml = g_string_new("<osm version='0.6'>");
  for (int id = 3000; id > 0; id--)
    g_string_append_printf(xml, "<node id='%d' lon='0.%05d' lat='0'/>", id, id);
  g_string_append(xml, "<way id='1'><nd ref='1000'/><nd ref='2000'/><tag k='highway' v='road'/>"
                       "</way></osm>");
  g_autofree char *path = test_write_file("unsorted.osm", xml->str);
  g_autoptr(EchRoads) roads = ech_roads_read(path, NULL, NULL);
  g_assert_cmpfloat_with_epsilon(roads->edges[0].km, SIDE_KM, 1e-4);
}

#define NODES                                                                                      \
  "<node id='1' lon='0' lat='0'/><node id='2' lon='0.01' lat='0'/>"                                \
  "<node id='3' lon='0.01' lat='0.01'/><node id='4' lon='0' lat='0.01'/>"
#define ROAD "<tag k='highway' v='road'/></way>"
#define WAY_ROUND "<way id='9'><nd ref='1'/><nd ref='4'/><nd ref='3'/><nd ref='2'/>" ROAD

static EchRoads *read_elements(EchTravelMode mode, const char *elements) {
  g_autofree char *xml = g_strdup_printf("<osm version='0.6'>%s</osm>", elements);
  g_autofree char *path = test_write_file("roads.osm", xml);
  g_autoptr(GError) error = NULL;
  EchRoads *roads = ech_roads_read_for(path, &(EchTraveller){mode, 15}, NULL, &error);
  g_assert_no_error(error);
  return roads;
}

static void test_what_joins(void) {
  static const struct {
    const char *elements;
    gboolean joins;
    guint n_clipped;
  } cases[] = {
      {"<way id='1'><nd ref='1'/><nd ref='1'/><nd ref='2'/>" ROAD, TRUE},
      {"<way id='1' action='delete'><nd ref='1'/><nd ref='2'/>" ROAD, FALSE},
      {"<way id='1' visible='false'><nd ref='1'/><nd ref='2'/>" ROAD, FALSE},
      {"<way id='1'><nd ref='1'/><nd ref='77'/><nd ref='2'/>" ROAD, FALSE, 1},
      {"<way id='1'><nd ref='77'/><nd ref='1'/><nd ref='2'/><nd ref='78'/>" ROAD, TRUE, 1},
      {"<node id='-5' action='delete' lon='0.005' lat='0'/>"
       "<way id='1'><nd ref='1'/><nd ref='-5'/><nd ref='2'/>" ROAD,
       FALSE, 1},
      /* A bridge has a node right above one of the road below. */
      {"<node id='5' lon='0.005' lat='0'/><node id='6' lon='0.005' lat='0'/>"
       "<way id='1'><nd ref='1'/><nd ref='5'/>" ROAD "<way id='2'><nd ref='6'/><nd ref='2'/>" ROAD,
       FALSE},
      {"<node id='5' lon='0' lat='0'/><way id='1'><nd ref='1'/><nd ref='5'/>" ROAD
       "<way id='2'><nd ref='5'/><nd ref='2'/>" ROAD,
       TRUE},
      /* Overpass gives a node again without its tags. */
      {"<node id='5' lon='0.005' lat='0'><tag k='barrier' v='block'/></node>"
       "<way id='1'><nd ref='1'/><nd ref='5'/><nd ref='2'/>" ROAD
       "<node id='5' lon='0.005' lat='0'/>",
       FALSE},
      {"<way id='1'><nd ref='1'/><nd ref='5' lon='0.005' lat='0'/><nd ref='2'/>" ROAD, TRUE},
      {"<way id='1'><nd ref='1'/><nd ref='2'/><nd ref='3'/><nd ref='1'/>"
       "<tag k='landuse' v='grass'/><tag k='junction' v='roundabout'/>" ROAD,
       TRUE},
  };
  g_autoptr(EchProblem) problem = trip_new(ECH_SPACE_GLOBE, west, east);
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_test_message("%s", cases[i].elements);
    g_autofree char *elements = g_strconcat(cases[i].elements, WAY_ROUND NODES, NULL);
    g_autoptr(EchRoads) roads = read_elements(ECH_MODE_CAR, elements);
    g_assert_cmpfloat_with_epsilon(drive(roads, ECH_UNIT_KM, west, east),
                                   cases[i].joins ? SIDE_KM : DETOUR_KM, 1e-4);
    g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
    ech_roads_list_doubts(roads, problem, notes);
    g_assert_cmpuint(notes->len, ==, cases[i].n_clipped);
    g_assert_true(notes->len == 0 || g_str_has_prefix(notes->pdata[0], "1 road is cut"));
  }
}

/* The way from the west to the north-east corner turns left at the east, or goes round by a point
 * far to the north. The letters are those of the modes that must go round. */
static void test_turn_restrictions(void) {
  static const char *const cases[][2] = {
      {"restriction=no_left_turn", "ce-b"},
      {"restriction=only_left_turn", "----"},
      {"restriction=no_left_turn,except=bicycle;emergency", "c---"},
      {"restriction=no_left_turn,except=psv", "ce-b"},
      {"restriction:motorcar=no_left_turn", "ce--"},
      {"restriction:bicycle=no_left_turn", "---b"},
      {"restriction:hgv=no_left_turn", "----"},
      {"restriction=no_left_turn_on_red", "----"},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GString) xml = g_string_new("<relation id='1'><member type='way' ref='2' "
                                          "role='to'/><member type='node' ref='2' role='via'/>"
                                          "<member type='way' ref='1' role='from'/>");
    append_tags(xml, cases[i][0]);
    g_string_append(xml, "</relation><node id='5' lon='0' lat='0.03'/>" NODES
                         "<way id='1'><nd ref='1'/><nd ref='2'/>" ROAD
                         "<way id='2'><nd ref='2'/><nd ref='3'/>" ROAD
                         "<way id='3'><nd ref='1'/><nd ref='5'/><nd ref='3'/>" ROAD);
    for (EchTravelMode mode = 0; mode < ECH_N_TRAVEL_MODES; mode++) {
      g_test_message("%s %s", cases[i][0], ech_travel_mode_get_id(mode));
      g_autoptr(EchRoads) roads = read_elements(mode, xml->str);
      double km = drive(roads, ECH_UNIT_KM, west, (EchPoint){0.01, 0.01});
      g_assert_cmpfloat_with_epsilon(km, (cases[i][1][mode] == '-' ? 2 : 3 + sqrt(5)) * SIDE_KM,
                                     1e-3);
    }
  }
}

/* A street, a crossing of ten sides in two ways, and a street on an island. */
static void test_ferries(void) {
  static const struct {
    const char *tags;
    double minutes;
  } cases[] = {
      {"duration=00:30", 30},   {"duration=1:05:30", 65.5}, {"duration=45", 45},
      {"duration=PT1H10M", 70}, {"duration=20-25 min", 20}, {"duration=soon", 15 * SIDE_KM},
  };
  EchPoint island = {0.12, 0}, afloat = {0.04, 0};
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GString) xml =
        g_string_new(NODES "<node id='5' lon='0.06' lat='0'/><node id='6' lon='0.11' "
                           "lat='0'/><node id='7' lon='0.12' lat='0'/>"
                           "<way id='1'><nd ref='1'/><nd ref='2'/>" ROAD
                           "<way id='2'><nd ref='6'/><nd ref='7'/>" ROAD
                           "<way id='3'><nd ref='5'/><nd ref='6'/><tag k='route' v='ferry'/></way>"
                           "<way id='4'><nd ref='2'/><nd ref='5'/><tag k='route' v='ferry'/>");
    append_tags(xml, cases[i].tags);
    g_autoptr(EchRoads) roads = read_elements(ECH_MODE_CAR, g_string_append(xml, "</way>")->str);
    double moving = 3 * SIDE_KM + 15 * SIDE_KM + cases[i].minutes;
    g_assert_cmpfloat_with_epsilon(drive(roads, ECH_UNIT_MINUTES, west, island), moving + 15, 1e-2);
    g_assert_cmpfloat_with_epsilon(drive(roads, ECH_UNIT_MINUTES, island, west), moving + 15, 1e-2);
    g_assert_cmpfloat_with_epsilon(drive(roads, ECH_UNIT_KM, west, island), 12 * SIDE_KM, 1e-3);
    /* Nobody boards at sea. */
    g_assert_cmpfloat_with_epsilon(drive(roads, ECH_UNIT_MINUTES, east, afloat), 12 * SIDE_KM,
                                   1e-2);

    g_autoptr(EchRoads) patient = ech_roads_copy_for(roads, &(EchTraveller){ECH_MODE_CAR, 60, 2});
    g_assert_cmpfloat_with_epsilon(drive(patient, ECH_UNIT_MINUTES, west, island), moving + 62,
                                   1e-2);
    g_assert_cmpfloat(drive(patient, ECH_UNIT_MINUTES, west, west), ==, 2);
    g_assert_cmpfloat(drive(patient, ECH_UNIT_KM, west, west), ==, 0);
  }
}

static void test_many_ways_before_their_nodes(void) {
  const int n_ways = 80000;
  g_autoptr(GString) xml = g_string_new(NULL);
  for (int id = 0; id < n_ways; id++)
    g_string_append_printf(xml, "<way id='%d'><nd ref='%d'/><nd ref='%d'/>" ROAD, id, id, id + 1);
  for (int id = 0; id <= n_ways; id++)
    g_string_append_printf(xml, "<node id='%d' lon='0.%05d' lat='0'/>", id, id);
  g_autoptr(EchRoads) roads = read_elements(ECH_MODE_CAR, xml->str);
  g_assert_cmpuint(roads->n_ways, ==, n_ways);
  g_assert_cmpfloat_with_epsilon(drive(roads, ECH_UNIT_KM, west, (EchPoint){0.8, 0}), 80 * SIDE_KM,
                                 0.2);
}

static void assert_refused(const char *data, gssize size, const char *reason) {
  g_autofree char *path = test_scratch_path("bad.osm.pbf");
  if (data)
    g_assert_true(g_file_set_contents_full(path, data, size, G_FILE_SET_CONTENTS_NONE, 0600, NULL));
  g_autoptr(GError) error = NULL;
  g_assert_null(ech_roads_read(path, NULL, &error));
  g_assert_error(error, ECH_ERROR, ECH_ERROR_INPUT);
  g_assert_nonnull(strstr(error->message, "bad.osm.pbf"));
  g_assert_nonnull(strstr(error->message, reason));
  g_unlink(path);
}

static void test_bad_files(void) {
  assert_refused(NULL, 0, "No such file");
  assert_refused("", 0, "is empty");
  assert_refused("id,lat,lon\n", -1, "not OpenStreetMap");
  assert_refused("<osm version='0.6'><node id='1' lon='0' la", -1, "cut short");
  assert_refused("<osm version='0.6'><node id='1' lon='0' lat='0'/></osm>", -1, "no roads");
  assert_refused("<osm>" WAY_ROUND "</osm>", -1, "nodes of the file’s roads are missing");
  assert_refused("<osm>\n<node id='1' lon='0' lat='95'/></osm>", -1, "line 2: “95 0” is not");
  assert_refused("<osm>\n\n<way id='x'/></osm>", -1, "line 3: “x” is not an id");
  assert_refused("<osm><way id='1'></osm>", -1, "line 1: The XML is faulty");
  assert_refused("<html><body>Not found</body></html>", -1, "starts with “html”");
  assert_refused("<osmChange/>", -1, "list of changes");
  assert_refused("{\"elements\": []}", -1, "Ask Overpass for XML");
  assert_refused("<osm>" NODES WAY_ROUND "<remark> runtime error: Query timed out </remark></osm>",
                 -1, "did not send all the data: runtime error: Query timed out");
}

static void test_andorra(void) {
  g_autofree char *path = test_shared_path("real-files/osm/andorra.osm.pbf");
  if (!path)
    return;
  g_autoptr(EchRoads) roads = ech_roads_read(path, NULL, NULL);
  EchPoint capital = {1.5218, 42.5063}, pas_de_la_casa = {1.7333, 42.5425};
  double line = ech_distance(ECH_SPACE_GLOBE, capital, pas_de_la_casa);
  double km = drive(roads, ECH_UNIT_KM, capital, pas_de_la_casa);
  g_assert_true(km > 1.4 * line && km < 2 * line);

  g_autofree char *data = NULL;
  gsize size;
  g_assert_true(g_file_get_contents(path, &data, &size, NULL));
  const gsize lengths[] = {100, size / 2, size * 9 / 10, size - 1};
  for (gsize i = 0; i < G_N_ELEMENTS(lengths); i++)
    assert_refused(data, lengths[i], "cut short");

  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  g_cancellable_cancel(cancellable);
  g_autoptr(GError) error = NULL;
  g_assert_null(ech_roads_read(path, &(EchMonitor){cancellable}, &error));
  g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/osm/who-may-pass", test_who_may_pass);
  g_test_add_func("/osm/speeds", test_speeds);
  g_test_add_func("/osm/the-way-to-the-road", test_the_way_to_the_road);
  g_test_add_func("/osm/unsuitable-places", test_unsuitable_places);
  g_test_add_func("/osm/large-unsorted-file", test_large_unsorted_file);
  g_test_add_func("/osm/modes", test_modes);
  g_test_add_func("/osm/speeds-by-mode", test_speeds_by_mode);
  g_test_add_func("/osm/turn-restrictions", test_turn_restrictions);
  g_test_add_func("/osm/ferries", test_ferries);
  g_test_add_func("/osm/what-joins", test_what_joins);
  g_test_add_func("/osm/many-ways-before-their-nodes", test_many_ways_before_their_nodes);
  g_test_add_func("/osm/bad-files", test_bad_files);
  g_test_add_func("/osm/andorra", test_andorra);
  return g_test_run();
}
