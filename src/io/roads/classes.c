/* The classes of road, and their usual speeds. */
#include "io/roads/network.h"

#include <glib/gi18n-lib.h>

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
