/* Travel costs that replace straight lines: from a matrix, roads, rasters or a benchmark file. */
#pragma once

#include <echelon/places.h>

G_BEGIN_DECLS

typedef enum { ECH_UNIT_PLAIN, ECH_UNIT_KM, ECH_UNIT_MINUTES } EchUnit;

typedef enum {
  ECH_COSTS_MATRIX,
  ECH_COSTS_ROADS,
  ECH_COSTS_BENCHMARK,
  ECH_COSTS_LAND, /* over a raster */
} EchCostSource;

typedef enum { ECH_TRAVEL_FROM_SITE, ECH_TRAVEL_TO_SITE } EchDirection;

typedef enum {
  ECH_ROAD_MOTORWAY,
  ECH_ROAD_TRUNK,
  ECH_ROAD_PRIMARY,
  ECH_ROAD_SECONDARY,
  ECH_ROAD_TERTIARY,
  ECH_ROAD_UNCLASSIFIED,
  ECH_ROAD_RESIDENTIAL,
  ECH_ROAD_LIVING_STREET,
  ECH_ROAD_SERVICE,
  ECH_ROAD_TRACK,
  ECH_ROAD_ACCESS, /* the way from a point to its nearest road */
  ECH_N_ROAD_CLASSES,
} EchRoadClass;

/* How a table was made. The fields after `unit` describe roads, and but for `speeds`, land. */
typedef struct {
  EchCostSource source;
  const char *path; /* may be NULL, and the file need not exist any more */
  EchUnit unit;
  EchDirection direction;
  double speeds[ECH_N_ROAD_CLASSES]; /* km/h */
  double limit;                      /* where the searches stopped; INFINITY when they did not */
} EchCostOrigin;

/* Whether the costs come from searches by road or over land, which can follow an edit. */
static inline gboolean ech_costs_are_searched(const EchCostOrigin *origin) {
  return origin->source == ECH_COSTS_ROADS || origin->source == ECH_COSTS_LAND;
}

typedef enum {
  ECH_MODE_CAR,
  ECH_MODE_EMERGENCY,
  ECH_MODE_WALK,
  ECH_MODE_BIKE,
  ECH_N_TRAVEL_MODES
} EchTravelMode;

/* "car", "emergency", "walk" or "bike". */
const char *ech_travel_mode_get_id(EchTravelMode mode);

/* Who travels by road. The times are minutes, and count only where the costs are. */
typedef struct {
  EchTravelMode mode;
  double ferry_wait; /* before each crossing */
  double turn_out;   /* before each trip */
} EchTraveller;

#define ECH_USUAL_TRAVELLER ((const EchTraveller){ECH_MODE_CAR, 15, 0})
#define ECH_MAX_WAIT_MINUTES 1440

gboolean ech_traveller_equal(const EchTraveller *a, const EchTraveller *b);

typedef struct {
  guint to;
  double cost;
} EchCost;

/* Sparse rows from a site to its targets: demand points, and for supply other sites. Everything is
 * keyed by id, so a table outlives edits to the places. A missing pair is out of reach. Copies
 * share their unchanged rows. */
typedef struct EchCostTable EchCostTable;

EchCostTable *ech_cost_table_new(const EchCostOrigin *origin);
EchCostTable *ech_cost_table_copy(const EchCostTable *table);
EchCostTable *ech_cost_table_ref(const EchCostTable *table);
void ech_cost_table_unref(EchCostTable *table);
const EchCostOrigin *ech_cost_table_get_origin(const EchCostTable *table);
/* Says what a matrix's numbers are; it does not convert them. */
void ech_cost_table_set_unit(EchCostTable *table, EchUnit unit);
/* A new table has the usual traveller. */
const EchTraveller *ech_cost_table_get_traveller(const EchCostTable *table);
void ech_cost_table_set_traveller(EchCostTable *table, const EchTraveller *traveller);
gboolean ech_cost_table_equal(const EchCostTable *a, const EchCostTable *b);

/* The places that the table knows, where they stood when their costs were found. Rows and
 * EchCost.to count in these tables, not in a problem's. */
const EchPlaces *ech_cost_table_get_places(const EchCostTable *table, EchRole role);
/* Rows keep their index, so a new table must keep the order of the old one's places. */
void ech_cost_table_set_places(EchCostTable *table, EchRole role, const EchPlaces *places);

/* A site's costs to the targets of one role, by rising `to`. */
const EchCost *ech_cost_table_get_row(const EchCostTable *table, guint site, EchRole targets,
                                      guint *count);
/* Copies and sorts the costs; no target may come twice. */
void ech_cost_table_set_row(EchCostTable *table, guint site, EchRole targets, const EchCost *costs,
                            guint count);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchCostTable, ech_cost_table_unref)

G_END_DECLS
