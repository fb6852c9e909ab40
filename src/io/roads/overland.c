#include "io/roads/overland.h"

#include "base/errors.h"
#include "base/format.h"
#include "io/roads/network.h"
#include "io/terrain/outline.h"
#include "io/terrain/spread.h"
#include "wording/first-names.h"

#include <glib/gi18n-lib.h>

EchRoads *ech_roads_read_land(const char *path, const EchLand *land, const EchMonitor *monitor,
                              GError **error) {
  EchTerrain *terrain = ech_terrain_read(path, land, monitor, error);
  if (!terrain)
    return NULL;
  EchRoads *roads = ech_roads_new(path, &ECH_USUAL_TRAVELLER);
  roads->terrain = terrain;
  return roads;
}

const EchLand *ech_roads_get_land(const EchRoads *roads) {
  return roads->terrain ? roads->terrain->land : NULL;
}

gboolean ech_roads_have_land(const EchRoads *roads, const EchLand *land) {
  return ech_land_equal(ech_roads_get_land(roads), land) ||
         (roads->terrain && ech_land_equal(roads->terrain->asked, land));
}

static EchFooting *place_all(const EchRoads *roads, const EchPlaces *places, EchRole role) {
  guint count = ech_places_get_count(places);
  g_autofree EchPoint *points = g_new(EchPoint, count);
  for (guint i = 0; i < count; i++)
    points[i] = ech_places_get(places, i)->at;
  return ech_terrain_place(roads->terrain, points, count, role == ECH_ROLE_SITES ? 0 : count);
}

gboolean ech_overland_check_area(const EchRoads *roads, const EchProblem *problem, GError **error) {
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  guint count = ech_places_get_count(demand);
  if (count == 0)
    return TRUE;
  if (ech_problem_get_space(problem) != ECH_SPACE_GLOBE)
    return ech_fail(error, ECH_ERROR_INPUT,
                    _("Travel over land needs places with a latitude and a longitude."));
  g_autofree EchFooting *footings = place_all(roads, demand, ECH_ROLE_DEMAND);
  for (guint i = 0; i < count; i++)
    if (footings[i].cell != ECH_NO_CELL)
      return TRUE;
  g_autofree char *name = g_filename_display_basename(roads->path);
  return ech_fail(error, ECH_ERROR_INPUT,
                  _("The demand points all lie outside the area of %s, or on its barriers."), name);
}

GArray *ech_overland_find_far(const EchRoads *roads, const EchPlaces *places) {
  GArray *far = g_array_new(FALSE, FALSE, sizeof(guint));
  if (ech_places_get_space(places) != ECH_SPACE_GLOBE)
    return far;
  g_autofree EchFooting *footings = place_all(roads, places, ECH_ROLE_DEMAND);
  for (guint i = 0; i < ech_places_get_count(places); i++)
    if (footings[i].cell == ECH_NO_CELL)
      g_array_append_val(far, i);
  return far;
}

static void doubt_sites(const EchRoads *roads, const EchPlaces *sites, GPtrArray *notes) {
  g_autofree EchFooting *footings = place_all(roads, sites, ECH_ROLE_SITES);
  EchFirstNames moved = {0}, lost = {0};
  for (guint i = 0; i < ech_places_get_count(sites); i++)
    if (footings[i].is_moved || footings[i].cell == ECH_NO_CELL)
      ech_first_names_add(footings[i].is_moved ? &moved : &lost,
                          ech_place_get_label(ech_places_get(sites, i)));
  if (moved.count > 0) {
    g_autofree char *list = ech_first_names_to_text(&moved);
    g_ptr_array_add(notes, g_strdup_printf(_("Sites on a barrier or off the raster, moved to the "
                                             "nearest cell in use (%u): %s."),
                                           moved.count, list));
  }
  if (lost.count > 0) {
    g_autofree char *list = ech_first_names_to_text(&lost);
    g_ptr_array_add(notes, g_strdup_printf(_("Sites that reach nobody, as no cell in use is close "
                                             "to them (%u): %s."),
                                           lost.count, list));
  }
}

static void doubt_demand(const EchRoads *roads, const EchPlaces *demand, GPtrArray *notes) {
  g_autoptr(GArray) far = ech_overland_find_far(roads, demand);
  if (far->len == 0)
    return;
  EchFirstNames names = {0};
  double weight = 0;
  for (guint i = 0; i < far->len; i++) {
    const EchPlace *place = ech_places_get(demand, g_array_index(far, guint, i));
    ech_first_names_add(&names, ech_place_get_label(place));
    weight += place->weight;
  }
  g_autofree char *list = ech_first_names_to_text(&names), *amount = ech_format_amount(weight);
  g_ptr_array_add(notes, g_strdup_printf(_("Demand points on a barrier or off the raster, and so "
                                           "out of reach (%u, with a demand of %s): %s."),
                                         far->len, amount, list));
}

static void doubt_terrain(const EchTerrain *terrain, GPtrArray *notes) {
  EchFirstNames names = {0};
  for (guint i = terrain->asked->classes->len; i < terrain->land->classes->len; i++)
    ech_first_names_add(&names, ech_land_get_class(terrain->land, i)->label);
  if (names.count > 0) {
    g_autofree char *list = ech_first_names_to_text(&names);
    g_ptr_array_add(
        notes, terrain->asked->classes->len > 0
                   ? g_strdup_printf(_("Classes of land with no speed, and so barriers: %s."), list)
                   : g_strdup(_("With no table of speeds, all land is walked at 4 km/h, even "
                                "water. Set the speeds under Travel.")));
  }
  if (terrain->n_cells_without_height > 0) {
    g_autofree char *share =
        ech_format_share((double)terrain->n_cells_without_height / terrain->n_cells_in_use);
    g_ptr_array_add(
        notes, g_strdup_printf(_("%s of the land has no elevation, and counts as level."), share));
  }
}

void ech_overland_list_doubts(const EchRoads *roads, const EchProblem *problem, GPtrArray *notes) {
  doubt_terrain(roads->terrain, notes);
  doubt_sites(roads, ech_problem_get_places(problem, ECH_ROLE_SITES), notes);
  doubt_demand(roads, ech_problem_get_places(problem, ECH_ROLE_DEMAND), notes);
}

typedef struct {
  const EchTerrain *terrain;
  EchLineFunc func;
  gpointer data;
} Tracing;

static void emit(EchPoint *points, guint count, gpointer data) {
  const Tracing *tracing = data;
  tracing->terrain->gis->to_globe(tracing->terrain->locator, points, count);
  for (guint i = 0; i < count; i++)
    if (!isfinite(points[i].x) || !isfinite(points[i].y))
      return;
  tracing->func(points, count, ECH_ROAD_ACCESS, tracing->data);
}

/* There are no roads, but the raster's diagonal, in a class that is never drawn, tells a map where
 * to look. */
static void trace_extent(gpointer network, EchLineFunc func, gpointer data) {
  const EchTerrain *terrain = ((EchRoads *)network)->terrain;
  EchPoint corners[] = {{0, 0}, {terrain->paces.width, terrain->paces.height}};
  emit(corners, G_N_ELEMENTS(corners), &(Tracing){terrain, func, data});
}

static void trace_outline(gpointer network, const EchCostOrigin *origin, EchPoint site,
                          double limit, EchLineFunc func, gpointer data) {
  const EchTerrain *terrain = ((EchRoads *)network)->terrain;
  if (origin->source != ECH_COSTS_LAND)
    return;
  g_autofree EchFooting *source = ech_terrain_place(terrain, &site, 1, 0);
  g_autoptr(EchSpread) spread = ech_spread_new(terrain);
  ech_spread_run(spread, source, 1, origin->direction == ECH_TRAVEL_TO_SITE, limit, NULL);
  EchCellSet reach = {terrain->paces.width, terrain->paces.height, spread->ticks, spread->reached};
  ech_cell_set_trace(&reach, emit, &(Tracing){terrain, func, data});
}

static void trace_no_routes(gpointer network, const EchCostOrigin *origin, EchPoint site,
                            const EchPoint *targets, guint n_targets, EchLineFunc func,
                            gpointer data) {
  for (guint i = 0; i < n_targets; i++)
    func(NULL, 0, ECH_ROAD_ACCESS, data);
}

void ech_overland_adapt_streets(EchStreets *streets) {
  streets->trace_all = trace_extent;
  streets->trace_reach = trace_outline;
  streets->trace_routes = trace_no_routes;
}
