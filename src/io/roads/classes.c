/* The classes of road, and their usual speeds. */
#include "io/roads/network.h"

#include <glib/gi18n-lib.h>

static const struct {
  const char *tag, *title;
  double speeds[ECH_N_TRAVEL_MODES]; /* by car, under blue lights, on foot and by bicycle */
} classes[ECH_N_ROAD_CLASSES] = {
    [ECH_ROAD_MOTORWAY] = {"motorway", N_("Motorways"), {110, 120, 5, 15}},
    [ECH_ROAD_TRUNK] = {"trunk", N_("Trunk roads"), {90, 100, 5, 15}},
    [ECH_ROAD_PRIMARY] = {"primary", N_("Primary roads"), {70, 80, 5, 15}},
    [ECH_ROAD_SECONDARY] = {"secondary", N_("Secondary roads"), {60, 70, 5, 15}},
    [ECH_ROAD_TERTIARY] = {"tertiary", N_("Tertiary roads"), {50, 60, 5, 15}},
    [ECH_ROAD_UNCLASSIFIED] = {"unclassified", N_("Minor roads"), {40, 50, 5, 15}},
    [ECH_ROAD_RESIDENTIAL] = {"residential", N_("Residential streets"), {30, 40, 5, 15}},
    [ECH_ROAD_LIVING_STREET] = {"living_street", N_("Living streets"), {10, 15, 5, 10}},
    [ECH_ROAD_SERVICE] = {"service", N_("Service roads"), {20, 25, 5, 15}},
    [ECH_ROAD_TRACK] = {"track", N_("Tracks and paths"), {15, 15, 5, 10}},
    [ECH_ROAD_ACCESS] = {"access", N_("To the nearest road"), {15, 15, 4, 4}},
};

const char *ech_road_class_get_id(EchRoadClass road_class) { return classes[road_class].tag; }

const char *ech_road_class_get_title(EchRoadClass road_class) {
  return _(classes[road_class].title);
}

void ech_road_origin_init(EchCostOrigin *origin, EchUnit unit, EchDirection direction) {
  *origin = (EchCostOrigin){.source = ECH_COSTS_ROADS, .unit = unit, .direction = direction};
  ech_road_origin_reset_speeds(origin, ECH_MODE_CAR);
}

void ech_road_origin_reset_speeds(EchCostOrigin *origin, EchTravelMode mode) {
  for (int i = 0; i < ECH_N_ROAD_CLASSES; i++)
    origin->speeds[i] = classes[i].speeds[mode];
}

gboolean ech_road_speeds_equal(const double *a, const double *b) {
  for (int i = 0; i < ECH_N_ROAD_CLASSES; i++)
    if (a[i] != b[i])
      return FALSE;
  return TRUE;
}
