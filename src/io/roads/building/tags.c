#include "io/roads/building/tags.h"

#include <math.h>
#include <string.h>

/* In km/h. */
#define SLIP_ROAD_LIMIT 60
#define STEPS_LIMIT 2
#define PUSHING_LIMIT 5
/* How much faster than a limit a vehicle goes under blue lights. */
#define BLUE_LIGHT_FACTOR 1.25

/* Each kind of traveller has these keys, in this order. The first two are by heading. */
enum { FOR_BOTH_HEADINGS = AGAINST + 1, FOR_ONEWAY, FOR_RESTRICTION, KEYS_PER_TRAVELLER };
#define TRAVELLER_KEYS(name)                                                                       \
  name ":forward", name ":backward", name, "oneway:" name, "restriction:" name

typedef enum {
  HIGHWAY,
  SERVICE,
  TRACKTYPE,
  JUNCTION,
  TUNNEL,
  AREA,
  MOTORROAD,
  CYCLEWAY,
  CYCLEWAY_LEFT,
  CYCLEWAY_RIGHT,
  SMOOTHNESS,
  IMPASSABLE,
  ROUTE,
  FERRY,
  DURATION,
  BARRIER,
  BOLLARD,
  KERB,
  LOCKED,
  EXCEPT,
  MAXSPEED_FORWARD,
  MAXSPEED_BACKWARD,
  MAXSPEED,
  ANYONE,
  VEHICLE = ANYONE + KEYS_PER_TRAVELLER,
  MOTOR_VEHICLE = VEHICLE + KEYS_PER_TRAVELLER,
  MOTORCAR = MOTOR_VEHICLE + KEYS_PER_TRAVELLER,
  EMERGENCY = MOTORCAR + KEYS_PER_TRAVELLER,
  BICYCLE = EMERGENCY + KEYS_PER_TRAVELLER,
  FOOT = BICYCLE + KEYS_PER_TRAVELLER,
  BUS = FOOT + KEYS_PER_TRAVELLER,
  PSV,
  N_KEYS,
} Key;

static const char *const keys[N_KEYS] = {
    [HIGHWAY] = "highway",
    [SERVICE] = "service",
    [TRACKTYPE] = "tracktype",
    [JUNCTION] = "junction",
    [TUNNEL] = "tunnel",
    [AREA] = "area",
    [MOTORROAD] = "motorroad",
    [CYCLEWAY] = "cycleway",
    [CYCLEWAY_LEFT] = "cycleway:left",
    [CYCLEWAY_RIGHT] = "cycleway:right",
    [SMOOTHNESS] = "smoothness",
    [IMPASSABLE] = "impassable",
    [ROUTE] = "route",
    [FERRY] = "ferry",
    [DURATION] = "duration",
    [BARRIER] = "barrier",
    [BOLLARD] = "bollard",
    [KERB] = "kerb",
    [LOCKED] = "locked",
    [EXCEPT] = "except",
    [MAXSPEED_FORWARD] = "maxspeed:forward",
    [MAXSPEED_BACKWARD] = "maxspeed:backward",
    [MAXSPEED] = "maxspeed",
    [ANYONE] = "access:forward",
    "access:backward",
    "access",
    "oneway",
    "restriction",
    [VEHICLE] = TRAVELLER_KEYS("vehicle"),
    [MOTOR_VEHICLE] = TRAVELLER_KEYS("motor_vehicle"),
    [MOTORCAR] = TRAVELLER_KEYS("motorcar"),
    [EMERGENCY] = TRAVELLER_KEYS("emergency"),
    [BICYCLE] = TRAVELLER_KEYS("bicycle"),
    [FOOT] = TRAVELLER_KEYS("foot"),
    [BUS] = "bus",
    [PSV] = "psv",
};

/* What each mode counts as, the most specific first. A 0 ends each list. */
static const Key kinds[ECH_N_TRAVEL_MODES][6] = {
    [ECH_MODE_CAR] = {MOTORCAR, MOTOR_VEHICLE, VEHICLE, ANYONE},
    [ECH_MODE_EMERGENCY] = {EMERGENCY, MOTORCAR, MOTOR_VEHICLE, VEHICLE, ANYONE},
    [ECH_MODE_WALK] = {FOOT, ANYONE},
    [ECH_MODE_BIKE] = {BICYCLE, VEHICLE, ANYONE},
};

const char *const *ech_road_get_keys(guint *count) {
  *count = N_KEYS;
  return keys;
}

#define is_one_of(value, ...) g_strv_contains((const char *const[]){__VA_ARGS__, NULL}, (value))

static gboolean has_motor(EchTravelMode mode) {
  return mode == ECH_MODE_CAR || mode == ECH_MODE_EMERGENCY;
}

/* The values of a list have an order: of two, the more open one holds. */
typedef enum { UNSAID, CLOSED, RESERVED, OPEN } Access;

static Access parse_access(const char *text) {
  if (!*text)
    return UNSAID;
  g_auto(GStrv) values = g_strsplit(text, ";", -1);
  Access access = UNSAID;
  for (char **value = values; *value; value++) {
    if (is_one_of(g_strstrip(*value), "yes", "designated", "permissive", "destination", "customers",
                  "official", "dismount"))
      return OPEN;
    if (is_one_of(*value, "private", "agricultural", "forestry", "delivery", "emergency", "permit",
                  "psv", "bus", "taxi", "restricted"))
      access = RESERVED;
    else if (access == UNSAID && is_one_of(*value, "no", "military"))
      access = CLOSED;
  }
  return access;
}

/* Who may use a way or pass a node, before its access tags are read. */
typedef enum {
  FOR_ALL,
  IF_ANY_TAG_ALLOWS,
  IF_OWN_TAG_ALLOWS, /* "access=yes" on a footpath does not invite cars */
} Custom;

/* Emergency vehicles go wherever some other motor traffic may. */
static gboolean is_waived(OsmTags tags, Access access) {
  return access == RESERVED || parse_access(tags[BUS]) == OPEN || parse_access(tags[PSV]) == OPEN;
}

/* The most specific tag with a known value decides. */
static gboolean may_pass(OsmTags tags, EchTravelMode mode, int heading, Custom custom) {
  for (const Key *kind = kinds[mode]; *kind; kind++) {
    Access access = parse_access(tags[*kind + heading]);
    if (access == UNSAID)
      access = parse_access(tags[*kind + FOR_BOTH_HEADINGS]);
    if (access == OPEN)
      return *kind != ANYONE || custom != IF_OWN_TAG_ALLOWS;
    if (access == UNSAID)
      continue;
    if (mode != ECH_MODE_EMERGENCY || (*kind == EMERGENCY && access == CLOSED) ||
        !is_waived(tags, access))
      return FALSE;
    return custom == FOR_ALL || *kind == EMERGENCY ||
           g_str_equal(tags[*kind + FOR_BOTH_HEADINGS], "emergency");
  }
  return custom == FOR_ALL;
}

static const char *find_oneway(OsmTags tags, EchTravelMode mode) {
  if (mode == ECH_MODE_WALK)
    return tags[FOOT + FOR_ONEWAY];
  gboolean has_contraflow = FALSE;
  for (Key lane = CYCLEWAY; mode == ECH_MODE_BIKE && lane <= CYCLEWAY_RIGHT; lane++)
    has_contraflow |= g_str_has_prefix(tags[lane], "opposite");
  /* The way that an area's outline runs says nothing of its traffic. */
  if (has_contraflow || (g_str_equal(tags[AREA], "yes") && !*tags[JUNCTION]))
    return "no";
  for (const Key *kind = kinds[mode]; *kind; kind++)
    if (*tags[*kind + FOR_ONEWAY])
      return tags[*kind + FOR_ONEWAY];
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

static gboolean is_pushed(OsmTags tags) {
  const char *bicycle = tags[BICYCLE + FOR_BOTH_HEADINGS];
  return g_str_equal(bicycle, "dismount") ||
         (is_one_of(tags[HIGHWAY], "footway", "pedestrian") && parse_access(bicycle) != OPEN);
}

static guint8 find_limit(OsmTags tags, EchTravelMode mode, int heading) {
  if (mode == ECH_MODE_WALK)
    return g_str_equal(tags[HIGHWAY], "steps") ? STEPS_LIMIT : 0;
  if (mode == ECH_MODE_BIKE && is_pushed(tags))
    return PUSHING_LIMIT;
  const char *own = tags[MAXSPEED_FORWARD + heading];
  guint8 limit = parse_limit(*own ? own : tags[MAXSPEED]);
  if (!limit && g_str_has_suffix(tags[HIGHWAY], "_link"))
    limit = SLIP_ROAD_LIMIT;
  return mode == ECH_MODE_EMERGENCY ? MIN(lround(limit * BLUE_LIGHT_FACTOR), G_MAXUINT8) : limit;
}

/* Ways that are not for general traffic, each with the class whose speed it takes, and the modes
 * that use it as a rule. */
static const struct {
  const char *highway;
  EchRoadClass road_class;
  guint modes;
} special_ways[] = {
    {"pedestrian", ECH_ROAD_LIVING_STREET,
     1 << ECH_MODE_WALK | 1 << ECH_MODE_BIKE | 1 << ECH_MODE_EMERGENCY},
    {"busway", ECH_ROAD_UNCLASSIFIED, 1 << ECH_MODE_EMERGENCY},
    {"cycleway", ECH_ROAD_SERVICE, 1 << ECH_MODE_WALK | 1 << ECH_MODE_BIKE},
    {"footway", ECH_ROAD_TRACK, 1 << ECH_MODE_WALK | 1 << ECH_MODE_BIKE},
    {"path", ECH_ROAD_TRACK, 1 << ECH_MODE_WALK | 1 << ECH_MODE_BIKE},
    {"bridleway", ECH_ROAD_TRACK, 1 << ECH_MODE_WALK},
    {"steps", ECH_ROAD_TRACK, 1 << ECH_MODE_WALK},
    {"corridor", ECH_ROAD_TRACK, 1 << ECH_MODE_WALK},
    {"platform", ECH_ROAD_TRACK, 1 << ECH_MODE_WALK},
};

static int find_class(const char *highway) {
  if (g_str_equal(highway, "road"))
    return ECH_ROAD_UNCLASSIFIED;
  for (int i = 0; i < ECH_ROAD_ACCESS; i++)
    if (g_str_has_prefix(highway, ech_road_class_get_id(i)) &&
        is_one_of(highway + strlen(ech_road_class_get_id(i)), "", "_link"))
      return i;
  return -1;
}

/* The way's class, or -1 if it is no road or path. */
static int classify(OsmTags tags, EchTravelMode mode, Custom *custom) {
  for (gsize i = 0; i < G_N_ELEMENTS(special_ways); i++)
    if (g_str_equal(tags[HIGHWAY], special_ways[i].highway)) {
      *custom = special_ways[i].modes & 1U << mode ? FOR_ALL : IF_OWN_TAG_ALLOWS;
      return special_ways[i].road_class;
    }
  int road_class = find_class(tags[HIGHWAY]);
  *custom = FOR_ALL;
  if (!has_motor(mode) && (road_class == ECH_ROAD_MOTORWAY || g_str_equal(tags[MOTORROAD], "yes")))
    *custom = IF_OWN_TAG_ALLOWS;
  if (mode == ECH_MODE_CAR &&
      ((road_class == ECH_ROAD_TRACK && !g_str_equal(tags[TRACKTYPE], "grade1")) ||
       g_str_equal(tags[SERVICE], "emergency_access")))
    *custom = IF_ANY_TAG_ALLOWS;
  return road_class;
}

/* From "45", "1:30", "1:30:00", "PT1H30M" or "1 h 30 min"; 0 when it is not known. */
static float parse_minutes(const char *text) {
  double minutes = 0, place = strchr(text, ':') ? 60 : 1;
  text += g_str_has_prefix(text, "PT") ? 2 : 0;
  while (g_ascii_isdigit(*text)) {
    char *end;
    double value = g_ascii_strtod(text, &end);
    char unit = g_ascii_toupper(end[strspn(end, " ")]);
    minutes += value * (unit == 'H' ? 60 : unit == 'S' ? 1 / 60.0 : place);
    place /= unit == ':' ? 60 : 1;
    /* Of a range or a list, the first stands. */
    text = end + strcspn(end, "0123456789;-");
  }
  return minutes <= G_MAXUINT16 ? (float)minutes : 0;
}

/* A boat that names only walkers or cyclists takes no cars. */
static Custom find_ferry_custom(OsmTags tags, EchTravelMode mode) {
  gboolean names_others = *tags[FOOT + FOR_BOTH_HEADINGS] || *tags[BICYCLE + FOR_BOTH_HEADINGS];
  gboolean carries_cars = *tags[FERRY] && !g_str_equal(tags[FERRY], "yes")
                              ? find_class(tags[FERRY]) >= 0
                              : !names_others;
  return !has_motor(mode) || carries_cars ? FOR_ALL : IF_OWN_TAG_ALLOWS;
}

gboolean ech_road_read_way_tags(OsmTags tags, EchTravelMode mode, RoadWay *way) {
  gboolean is_ferry = is_one_of(tags[ROUTE], "ferry", "shuttle_train");
  Custom custom = is_ferry ? find_ferry_custom(tags, mode) : FOR_ALL;
  int road_class = is_ferry ? ECH_ROAD_ACCESS : *tags[HIGHWAY] ? classify(tags, mode, &custom) : -1;
  if (road_class < 0 || g_str_equal(tags[IMPASSABLE], "yes") ||
      (mode != ECH_MODE_WALK && g_str_equal(tags[SMOOTHNESS], "impassable")))
    return FALSE;
  RoadTraits *traits = &way->traits;
  *traits = (RoadTraits){road_class, .kind = is_ferry                           ? ROAD_FERRY
                                             : g_str_equal(tags[TUNNEL], "yes") ? ROAD_TUNNEL
                                                                                : ROAD_IN_THE_OPEN};
  way->minutes = is_ferry ? parse_minutes(tags[DURATION]) : 0;
  const char *oneway = find_oneway(tags, mode);
  for (int heading = ALONG; heading <= AGAINST; heading++) {
    traits->open[heading] =
        goes_with_traffic(oneway, heading) && may_pass(tags, mode, heading, custom);
    traits->limit[heading] = find_limit(tags, mode, heading);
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

static gboolean lets_through(OsmTags tags, EchTravelMode mode) {
  const char *barrier = tags[BARRIER];
  /* Crews carry keys. */
  if (mode == ECH_MODE_EMERGENCY)
    return lets_cars_through(tags) ||
           is_one_of(barrier, "chain", "bus_trap", "sump_buster", "kerb") ||
           is_one_of(tags[BOLLARD], "removable", "foldable", "flexible");
  if (g_str_equal(tags[LOCKED], "yes") &&
      (has_motor(mode) || is_one_of(barrier, "gate", "sliding_gate")))
    return FALSE;
  if (mode == ECH_MODE_CAR)
    return lets_cars_through(tags);
  return !is_one_of(barrier, "wall", "city_wall", "retaining_wall", "fence", "hedge", "ditch") &&
         (mode == ECH_MODE_WALK ||
          !is_one_of(barrier, "stile", "kissing_gate", "turnstile", "full-height_turnstile"));
}

gboolean ech_road_node_is_barred(OsmTags tags, EchTravelMode mode) {
  return !may_pass(tags, mode, FOR_BOTH_HEADINGS,
                   lets_through(tags, mode) ? FOR_ALL : IF_ANY_TAG_ALLOWS);
}

TurnRule ech_road_read_turn_tags(OsmTags tags, EchTravelMode mode) {
  g_auto(GStrv) exceptions = g_strsplit_set(tags[EXCEPT], ";, ", -1);
  for (const Key *kind = kinds[mode]; *kind && (*kind != ANYONE || mode != ECH_MODE_WALK); kind++) {
    const char *rule = tags[*kind + FOR_RESTRICTION];
    if (g_strv_contains((const char *const *)exceptions, keys[*kind + FOR_BOTH_HEADINGS]))
      return TURN_FREE;
    /* A ban on turning at a red light bans nothing for long. */
    if (*rule && !g_str_has_suffix(rule, "_on_red"))
      return g_str_has_prefix(rule, "no_")     ? TURN_BANNED
             : g_str_has_prefix(rule, "only_") ? TURN_COMPULSORY
                                               : TURN_FREE;
  }
  return TURN_FREE;
}
