/* What OpenStreetMap's tags mean for a car. */
#include "base/files.h"
#include "io/gis/module.h"
#include "io/gis/osm.h"
#include "io/roads/network.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

#define SLIP_ROAD_LIMIT 60
#define READING_SHARE 0.85

static const struct {
  const char *tag, *title;
  double speed;
} classes[ECH_N_ROAD_CLASSES] = {
    [ECH_ROAD_MOTORWAY] = {"motorway", N_("Motorways"), 110},
    [ECH_ROAD_TRUNK] = {"trunk", N_("Trunk roads"), 90},
    [ECH_ROAD_PRIMARY] = {"primary", N_("Primary roads"), 70},
    [ECH_ROAD_SECONDARY] = {"secondary", N_("Secondary roads"), 60},
    [ECH_ROAD_TERTIARY] = {"tertiary", N_("Tertiary roads"), 50},
    [ECH_ROAD_UNCLASSIFIED] = {"unclassified", N_("Minor roads"), 40},
    [ECH_ROAD_RESIDENTIAL] = {"residential", N_("Residential streets"), 30},
    [ECH_ROAD_LIVING_STREET] = {"living_street", N_("Living streets"), 10},
    [ECH_ROAD_SERVICE] = {"service", N_("Service roads"), 20},
    [ECH_ROAD_TRACK] = {"track", N_("Tracks"), 15},
    [ECH_ROAD_ACCESS] = {"access", N_("To the nearest road"), 15},
};

const char *ech_road_class_get_id(EchRoadClass road_class) { return classes[road_class].tag; }

const char *ech_road_class_get_title(EchRoadClass road_class) {
  return _(classes[road_class].title);
}

void ech_road_origin_init(EchCostOrigin *origin, EchUnit unit, EchDirection direction) {
  *origin = (EchCostOrigin){.source = ECH_COSTS_ROADS, .unit = unit, .direction = direction};
  for (int i = 0; i < ECH_N_ROAD_CLASSES; i++)
    origin->speeds[i] = classes[i].speed;
}

gboolean ech_road_speeds_equal(const double *a, const double *b) {
  for (int i = 0; i < ECH_N_ROAD_CLASSES; i++)
    if (a[i] != b[i])
      return FALSE;
  return TRUE;
}

#define is_one_of(value, ...) g_strv_contains((const char *const[]){__VA_ARGS__, NULL}, (value))

static int find_class(const char *highway) {
  if (g_str_equal(highway, "road"))
    return ECH_ROAD_UNCLASSIFIED;
  for (int i = 0; i < ECH_ROAD_ACCESS; i++)
    if (g_str_has_prefix(highway, classes[i].tag) &&
        is_one_of(highway + strlen(classes[i].tag), "", "_link"))
      return i;
  return -1;
}

/* The most specific tag with a known value decides. Of a list, one open value is enough. */
static gboolean cars_may_pass(const char *const *tags, gboolean otherwise) {
  for (int tag = ECH_OSM_MOTORCAR; tag <= ECH_OSM_ACCESS; tag++) {
    if (!*tags[tag])
      continue;
    g_auto(GStrv) values = g_strsplit(tags[tag], ";", -1);
    gboolean closed = FALSE;
    for (char **value = values; *value; value++) {
      if (is_one_of(g_strstrip(*value), "yes", "designated", "permissive", "destination",
                    "customers", "official"))
        return TRUE;
      closed |= is_one_of(*value, "no", "private", "agricultural", "forestry", "delivery",
                          "emergency", "military", "permit", "psv", "bus");
    }
    if (closed)
      return FALSE;
  }
  return otherwise;
}

/* In km/h, from "50", "30 mph", "walk", "DE:urban" or "DE:zone30"; 0 for no known limit. */
static guint8 parse_limit(const char *text) {
  if (g_str_equal(text, "walk") || g_str_has_suffix(text, ":living_street"))
    return 7;
  if (g_str_has_suffix(text, ":urban"))
    return 50;
  const char *digits = strstr(text, "zone") ? strpbrk(text, "123456789") : text;
  if (!digits || !g_ascii_isdigit(*digits))
    return 0;
  double limit = g_ascii_strtod(digits, NULL) * (strstr(text, "mph") ? ECH_KM_PER_MILE : 1);
  return limit >= 1 && limit <= G_MAXUINT8 ? lround(limit) : 0;
}

static void read_directions(const char *const *tags, RoadTraits *traits) {
  const char *oneway = tags[ECH_OSM_ONEWAY];
  if (!*oneway && (is_one_of(tags[ECH_OSM_JUNCTION], "roundabout", "circular") ||
                   g_str_equal(tags[ECH_OSM_HIGHWAY], "motorway")))
    oneway = "yes";
  traits->open[ALONG] = !is_one_of(oneway, "-1", "reverse", "reversible");
  traits->open[AGAINST] = !is_one_of(oneway, "yes", "true", "1", "reversible");
  for (int heading = ALONG; heading <= AGAINST; heading++) {
    const char *own = tags[ECH_OSM_MAXSPEED_FORWARD + heading];
    traits->limit[heading] = parse_limit(*own ? own : tags[ECH_OSM_MAXSPEED]);
    if (!traits->limit[heading] && g_str_has_suffix(tags[ECH_OSM_HIGHWAY], "_link"))
      traits->limit[heading] = SLIP_ROAD_LIMIT;
  }
}

typedef struct {
  RoadBuilder *builder;
  const EchMonitor *monitor;
} Reading;

static void visit_way(const char *const *tags, const EchPoint *points, guint count, gpointer data) {
  int road_class = find_class(tags[ECH_OSM_HIGHWAY]);
  gboolean is_rough =
      road_class == ECH_ROAD_TRACK && !g_str_equal(tags[ECH_OSM_TRACKTYPE], "grade1");
  if (road_class < 0 || !cars_may_pass(tags, !is_rough))
    return;
  RoadTraits traits = {road_class, .tunnel = g_str_equal(tags[ECH_OSM_TUNNEL], "yes")};
  read_directions(tags, &traits);
  if (traits.open[ALONG] || traits.open[AGAINST])
    ech_road_builder_add_way(((Reading *)data)->builder, &traits, points, count);
}

static void visit_barrier(const char *const *tags, EchPoint point, gpointer data) {
  gboolean is_solid =
      is_one_of(tags[ECH_OSM_BARRIER], "bollard", "block", "bus_trap", "chain", "cycle_barrier",
                "jersey_barrier", "kissing_gate", "planter", "stile", "sump_buster", "turnstile");
  if (!cars_may_pass(tags, !is_solid))
    ech_road_builder_add_barrier(((Reading *)data)->builder, point);
}

static gboolean report_progress(double fraction, gpointer data, GError **error) {
  return ech_monitor_step(((Reading *)data)->monitor, fraction * READING_SHARE, error);
}

gboolean ech_is_roads_file(const char *path) {
  return ech_has_extension(path, ".pbf") || ech_has_extension(path, ".osm");
}

EchRoads *ech_roads_read(const char *path, const EchMonitor *monitor, GError **error) {
  g_autofree char *name = g_filename_display_name(path);
  if (g_access(path, R_OK) != 0) {
    g_set_error(error, ECH_ERROR, ECH_ERROR_INPUT, "%s: %s", name, g_strerror(errno));
    return NULL;
  }
  const EchOsmFunctions *osm = ech_gis_get_functions(ECH_OSM_FUNCTIONS, error);
  if (!osm)
    return NULL;

  g_autoptr(RoadBuilder) builder = ech_road_builder_new();
  EchOsmVisitor visitor = {visit_way, visit_barrier, report_progress, &(Reading){builder, monitor}};
  if (!g_file_test(path, G_FILE_TEST_IS_REGULAR) || !osm->read(path, &visitor, NULL)) {
    if (ech_monitor_step(monitor, 1, error))
      g_set_error(error, ECH_ERROR, ECH_ERROR_INPUT,
                  _("%s: The file is cut short, damaged or not OpenStreetMap data. Download the "
                    ".osm.pbf extract again."),
                  name);
    return NULL;
  }
  g_autoptr(EchRoads) roads = ech_road_builder_finish(builder, path);
  if (!roads) {
    g_set_error(error, ECH_ERROR, ECH_ERROR_INPUT,
                _("%s: The file has no roads that a car can use. It may be cut short, or filtered "
                  "to other features."),
                name);
    return NULL;
  }
  return ech_monitor_step(monitor, 1, error) ? g_steal_pointer(&roads) : NULL;
}
