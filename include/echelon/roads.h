/* Travel costs from a user's table or from OpenStreetMap roads, and those roads for drawing. */
#pragma once

#include <echelon/problem.h>
#include <echelon/streets.h>

G_BEGIN_DECLS

/* Reads a long (from, to, cost) or wide table of costs between the problem's sites and its demand
 * or other sites, matched by id or name. `columns` may be NULL, or overrides detection, as in
 * "from=A,to=B,cost=C,unit=s"; costs are converted only if it names their unit. `notes` may be
 * NULL; it gains sentences (to g_free) that the user should see, such as the ids that match
 * nothing. */
EchCostTable *ech_matrix_read(const char *path, const EchProblem *problem, const char *columns,
                              GPtrArray *notes, const EchMonitor *monitor, GError **error);

/* Writes from,to,cost for each site and each demand point in its reach. Atomic. */
gboolean ech_matrix_write(const EchProblem *problem, const char *path, GError **error);

/* A network for one traveller. It never changes, so it is safe on any thread. */
typedef struct EchRoads EchRoads;

/* Whether the name is that of a file for ech_roads_read(): .pbf, .osm, .osm.gz or .osm.bz2. */
gboolean ech_is_roads_file(const char *path);
/* For the usual traveller, in a car. */
EchRoads *ech_roads_read(const char *path, const EchMonitor *monitor, GError **error);
EchRoads *ech_roads_read_for(const char *path, const EchTraveller *traveller,
                             const EchMonitor *monitor, GError **error);
/* The same network, shared, for a traveller in the same mode who waits for other times. */
EchRoads *ech_roads_copy_for(const EchRoads *roads, const EchTraveller *traveller);
const EchTraveller *ech_roads_get_traveller(const EchRoads *roads);
EchRoads *ech_roads_ref(EchRoads *roads);
void ech_roads_unref(EchRoads *roads);
/* Absolute. */
const char *ech_roads_get_path(const EchRoads *roads);

/* Such as "motorway" or "living_street". */
const char *ech_road_class_get_id(EchRoadClass road_class);
const char *ech_road_class_get_title(EchRoadClass road_class);

/* Roads at a car's usual speeds. The limit is 0, which leaves it to the problem. */
void ech_road_origin_init(EchCostOrigin *origin, EchUnit unit, EchDirection direction);
void ech_road_origin_reset_speeds(EchCostOrigin *origin, EchTravelMode mode);

/* The largest radius; INFINITY for supply, and for goals that no radius bounds. */
double ech_roads_needed_limit(const EchProblem *problem);

/* The problem's costs by road: the shortest routes for km and the quickest for minutes. Searches
 * stop at the origin's limit or at the problem's largest radius, whichever is greater, so a limit
 * of INFINITY gives every pair. Where the problem already has a table made in the same way, only
 * the places that are new or have moved are searched. 0 threads stands for all cores. */
EchCostTable *ech_roads_compute_costs(const EchRoads *roads, const EchProblem *problem,
                                      const EchCostOrigin *origin, guint n_threads,
                                      const EchMonitor *monitor, GError **error);

/* FALSE when the problem has road costs that an edit has outdated. `error` may be NULL; it says
 * which edit. */
gboolean ech_road_costs_are_current(const EchProblem *problem, GError **error);

#define ECH_FAR_FROM_ROAD_KM 1.0

/* The indices (guint) of the places that lie farther than that from their road. */
GArray *ech_roads_find_far(const EchRoads *roads, const EchPlaces *places);
/* A sentence on the problem's places that lie far from any road, or NULL when none does. */
char *ech_roads_describe_far(const EchRoads *roads, const EchProblem *problem);

/* Appends a sentence (to g_free) for each doubt about the problem's costs on these roads: the one
 * above, places that are cut off, and ways that the file has only in part. */
void ech_roads_list_doubts(const EchRoads *roads, const EchProblem *problem, GPtrArray *notes);

/* The network for drawing; it takes no reference. A route is listed from its site, whatever the
 * direction of travel, and includes both ends. */
EchStreets ech_roads_as_streets(EchRoads *roads);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchRoads, ech_roads_unref)

G_END_DECLS
