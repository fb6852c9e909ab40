#include "io/roads/tags.h"

#include <math.h>
#include <string.h>

#define SLIP_ROAD_LIMIT 60

/* Each kind of traveller has four keys, in this order. The first two are by heading. */
enum { FOR_BOTH_HEADINGS = AGAINST + 1, FOR_ONEWAY, KEYS_PER_TRAVELLER };
#define TRAVELLER_KEYS(name) name ":forward", name ":backward", name, "oneway:" name

typedef enum {
  HIGHWAY,
  SERVICE,
  TRACKTYPE,
  JUNCTION,
  TUNNEL,
  AREA,
  SMOOTHNESS,
  IMPASSABLE,
  BARRIER,
  BOLLARD,
  KERB,
  LOCKED,
  MAXSPEED_FORWARD,
  MAXSPEED_BACKWARD,
  MAXSPEED,
  ANYONE,
  VEHICLE = ANYONE + KEYS_PER_TRAVELLER,
  MOTOR_VEHICLE = VEHICLE + KEYS_PER_TRAVELLER,
  MOTORCAR = MOTOR_VEHICLE + KEYS_PER_TRAVELLER,
  N_KEYS = MOTORCAR + KEYS_PER_TRAVELLER,
} Key;

static const char *const keys[N_KEYS] = {
    [HIGHWAY] = "highway",
    [SERVICE] = "service",
    [TRACKTYPE] = "tracktype",
    [JUNCTION] = "junction",
    [TUNNEL] = "tunnel",
    [AREA] = "area",
    [SMOOTHNESS] = "smoothness",
    [IMPASSABLE] = "impassable",
    [BARRIER] = "barrier",
    [BOLLARD] = "bollard",
    [KERB] = "kerb",
    [LOCKED] = "locked",
    [MAXSPEED_FORWARD] = "maxspeed:forward",
    [MAXSPEED_BACKWARD] = "maxspeed:backward",
    [MAXSPEED] = "maxspeed",
    [ANYONE] = "access:forward",
    "access:backward",
    "access",
    "oneway",
    [VEHICLE] = TRAVELLER_KEYS("vehicle"),
    [MOTOR_VEHICLE] = TRAVELLER_KEYS("motor_vehicle"),
    [MOTORCAR] = TRAVELLER_KEYS("motorcar"),
};

/* What a car counts as, the most specific first. */
static const Key car[] = {MOTORCAR, MOTOR_VEHICLE, VEHICLE, ANYONE};

const char *const *ech_road_get_keys(guint *count) {
  *count = N_KEYS;
  return keys;
}

#define is_one_of(value, ...) g_strv_contains((const char *const[]){__VA_ARGS__, NULL}, (value))

static int find_class(const char *highway) {
  if (g_str_equal(highway, "road"))
    return ECH_ROAD_UNCLASSIFIED;
  for (int i = 0; i < ECH_ROAD_ACCESS; i++)
    if (g_str_has_prefix(highway, ech_road_class_get_id(i)) &&
        is_one_of(highway + strlen(ech_road_class_get_id(i)), "", "_link"))
      return i;
  return -1;
}

typedef enum { UNSAID, OPEN, CLOSED } Access;

/* Of a list, one open value is enough. */
static Access parse_access(const char *text) {
  if (!*text)
    return UNSAID;
  g_auto(GStrv) values = g_strsplit(text, ";", -1);
  Access access = UNSAID;
  for (char **value = values; *value; value++) {
    if (is_one_of(g_strstrip(*value), "yes", "designated", "permissive", "destination", "customers",
                  "official"))
      return OPEN;
    if (is_one_of(*value, "no", "private", "agricultural", "forestry", "delivery", "emergency",
                  "military", "permit", "psv", "bus", "taxi", "restricted"))
      access = CLOSED;
  }
  return access;
}

/* The most specific tag with a known value decides. */
static gboolean may_pass(OsmTags tags, int heading, gboolean otherwise) {
  for (gsize i = 0; i < G_N_ELEMENTS(car); i++) {
    Access access = parse_access(tags[car[i] + heading]);
    if (access == UNSAID)
      access = parse_access(tags[car[i] + FOR_BOTH_HEADINGS]);
    if (access != UNSAID)
      return access == OPEN;
  }
  return otherwise;
}

static const char *find_oneway(OsmTags tags) {
  for (gsize i = 0; i < G_N_ELEMENTS(car); i++)
    if (*tags[car[i] + FOR_ONEWAY])
      return tags[car[i] + FOR_ONEWAY];
  return is_one_of(tags[JUNCTION], "roundabout", "circular") ||
                 g_str_equal(tags[HIGHWAY], "motorway")
             ? "yes"
             : "no";
}

static gboolean goes_with_traffic(const char *oneway, int heading) {
  return heading == ALONG ? !is_one_of(oneway, "-1", "reverse", "reversible")
                          : !is_one_of(oneway, "yes", "true", "1", "reversible");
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

static guint8 find_limit(OsmTags tags, int heading) {
  const char *own = tags[MAXSPEED_FORWARD + heading];
  guint8 limit = parse_limit(*own ? own : tags[MAXSPEED]);
  return !limit && g_str_has_suffix(tags[HIGHWAY], "_link") ? SLIP_ROAD_LIMIT : limit;
}

gboolean ech_road_read_way_tags(OsmTags tags, RoadTraits *traits) {
  int road_class = find_class(tags[HIGHWAY]);
  if (road_class < 0 || g_str_equal(tags[IMPASSABLE], "yes") ||
      g_str_equal(tags[SMOOTHNESS], "impassable"))
    return FALSE;
  gboolean needs_leave =
      (road_class == ECH_ROAD_TRACK && !g_str_equal(tags[TRACKTYPE], "grade1")) ||
      g_str_equal(tags[SERVICE], "emergency_access");
  /* The way that an area's outline runs says nothing of its traffic. */
  const char *oneway =
      g_str_equal(tags[AREA], "yes") && !*tags[JUNCTION] ? "no" : find_oneway(tags);
  *traits = (RoadTraits){road_class, .tunnel = g_str_equal(tags[TUNNEL], "yes")};
  for (int heading = ALONG; heading <= AGAINST; heading++) {
    traits->open[heading] =
        goes_with_traffic(oneway, heading) && may_pass(tags, heading, !needs_leave);
    traits->limit[heading] = find_limit(tags, heading);
  }
  return traits->open[ALONG] || traits->open[AGAINST];
}

/* Mappers invent barriers freely, so only those known to let a car through do so. */
static gboolean lets_cars_through(OsmTags tags) {
  const char *barrier = tags[BARRIER];
  if (g_str_equal(barrier, "kerb"))
    return is_one_of(tags[KERB], "lowered", "flush", "rolled", "no") ||
           g_str_equal(tags[HIGHWAY], "crossing");
  if (g_str_equal(barrier, "bollard"))
    return g_str_equal(tags[BOLLARD], "rising");
  return is_one_of(barrier, "", "no", "none", "entrance", "gate", "lift_gate", "swing_gate",
                   "sliding_gate", "sliding_beam", "bump_gate", "hampshire_gate", "toll_booth",
                   "border_control", "checkpoint", "cattle_grid", "height_restrictor", "sally_port",
                   "arch", "coupure");
}

gboolean ech_road_node_is_barred(OsmTags tags) {
  return !may_pass(tags, FOR_BOTH_HEADINGS,
                   lets_cars_through(tags) && !g_str_equal(tags[LOCKED], "yes"));
}
