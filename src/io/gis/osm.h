/* The module's reader of OpenStreetMap files. */
#pragma once

#include <echelon/places.h>

/* The tags that are read, in the order of ECH_OSM_KEYS. */
typedef enum {
  ECH_OSM_HIGHWAY,
  ECH_OSM_BARRIER,
  ECH_OSM_MOTORCAR, /* the four access tags, the most specific first */
  ECH_OSM_MOTOR_VEHICLE,
  ECH_OSM_VEHICLE,
  ECH_OSM_ACCESS,
  ECH_OSM_ONEWAY,
  ECH_OSM_JUNCTION,
  ECH_OSM_MAXSPEED,
  ECH_OSM_MAXSPEED_FORWARD,
  ECH_OSM_MAXSPEED_BACKWARD,
  ECH_OSM_TUNNEL,
  ECH_OSM_TRACKTYPE,
  ECH_N_OSM_TAGS,
} EchOsmTag;

#define ECH_OSM_KEYS                                                                               \
  "highway,barrier,motorcar,motor_vehicle,vehicle,access,oneway,junction,maxspeed,"                \
  "maxspeed:forward,maxspeed:backward,tunnel,tracktype"

/* Tags are indexed by EchOsmTag, and empty when absent. */
typedef struct {
  void (*way)(const char *const *tags, const EchPoint *points, guint count, gpointer data);
  void (*barrier)(const char *const *tags, EchPoint point, gpointer data);
  /* FALSE, with an error, stops the reading. */
  gboolean (*progress)(double fraction, gpointer data, GError **error);
  gpointer data;
} EchOsmVisitor;

typedef struct {
  /* Visits each way with a highway tag and each node with a barrier tag. */
  gboolean (*read)(const char *path, const EchOsmVisitor *visitor, GError **error);
} EchOsmFunctions;

#define ECH_OSM_FUNCTIONS "ech_osm_functions"
