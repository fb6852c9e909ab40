#include "io/roads/isochrones.h"

#include "io/roads/network.h"
#include "io/terrain/outline.h"
#include "io/terrain/spread.h"

/* Roads are painted on a grid of about 100 m, or coarser where the reach is wide. */
#define LEAST_CELL_DEGREES 0.0009
#define MAX_SIDE 3000
#define BRUSH_CELLS 2

typedef struct {
  GArray *points, *ends;
} Rings;

static void add_ring(EchPoint *points, guint count, gpointer data) {
  Rings *rings = data;
  g_array_append_vals(rings->points, points, count);
  g_array_append_val(rings->ends, rings->points->len);
}

static EchSpread *spread_from(const EchTerrain *terrain, const EchCostOrigin *origin,
                              const GArray *sites, double limit, GCancellable *cancellable) {
  g_autofree EchFooting *sources =
      ech_terrain_place(terrain, (const EchPoint *)sites->data, sites->len, 0);
  EchSpread *spread = ech_spread_new(terrain);
  ech_spread_run(spread, sources, sites->len, origin->direction == ECH_TRAVEL_TO_SITE, limit,
                 cancellable);
  return spread;
}

static void outline_land(const EchSpread *spread, Rings *rings) {
  const EchTerrain *terrain = spread->terrain;
  EchCellSet reach = {terrain->paces.width, terrain->paces.height, spread->ticks, spread->reached};
  ech_cell_set_trace(&reach, add_ring, rings);
  terrain->gis->to_globe(terrain->locator, (EchPoint *)rings->points->data, rings->points->len);
}

/* As pairs of ends. */
static void add_segments(const EchPoint *points, guint count, EchRoadClass road_class,
                         gpointer segments) {
  for (guint i = 0; i + 1 < count; i++)
    g_array_append_vals(segments, &points[i], 2);
}

typedef struct {
  EchPoint corner, cell; /* in degrees */
  int width, height;
  guint32 *is_painted;
  GArray *painted;
} Sheet;

static Sheet lay_sheet(const GArray *segments) {
  EchBox box = {180, 90, -180, -90};
  for (guint i = 0; i < segments->len; i++) {
    EchPoint at = g_array_index(segments, EchPoint, i);
    box = (EchBox){fmin(box.west, at.x), fmin(box.south, at.y), fmax(box.east, at.x),
                   fmax(box.north, at.y)};
  }
  double squeeze = fmax(cos((box.south + box.north) * G_PI / 360), 0.01);
  double side = fmax(LEAST_CELL_DEGREES,
                     fmax((box.east - box.west) * squeeze, box.north - box.south) / MAX_SIDE);
  int margin = BRUSH_CELLS + 1;
  Sheet sheet = {{box.west - margin * side / squeeze, box.south - margin * side},
                 {side / squeeze, side},
                 (int)((box.east - box.west) * squeeze / side) + 2 * margin + 1,
                 (int)((box.north - box.south) / side) + 2 * margin + 1};
  sheet.is_painted = g_new0(guint32, (gsize)sheet.width * sheet.height);
  sheet.painted = g_array_new(FALSE, FALSE, sizeof(guint32));
  return sheet;
}

static void dab(Sheet *sheet, double longitude, double latitude) {
  int x = (int)((longitude - sheet->corner.x) / sheet->cell.x);
  int y = (int)((latitude - sheet->corner.y) / sheet->cell.y);
  for (int down = -BRUSH_CELLS; down <= BRUSH_CELLS; down++)
    for (int across = -BRUSH_CELLS; across <= BRUSH_CELLS; across++) {
      guint32 cell = (y + down) * sheet->width + x + across;
      if (across * across + down * down > BRUSH_CELLS * BRUSH_CELLS || sheet->is_painted[cell])
        continue;
      sheet->is_painted[cell] = TRUE;
      g_array_append_val(sheet->painted, cell);
    }
}

static void outline_segments(const GArray *segments, Rings *rings) {
  if (segments->len == 0)
    return;
  Sheet sheet = lay_sheet(segments);
  for (guint i = 0; i < segments->len; i += 2) {
    EchPoint from = g_array_index(segments, EchPoint, i),
             to = g_array_index(segments, EchPoint, i + 1);
    int n_steps = 1 + (int)hypot((to.x - from.x) / sheet.cell.x, (to.y - from.y) / sheet.cell.y);
    for (int step = 0; step <= n_steps; step++)
      dab(&sheet, from.x + (to.x - from.x) * step / n_steps,
          from.y + (to.y - from.y) * step / n_steps);
  }
  ech_cell_set_trace(&(EchCellSet){sheet.width, sheet.height, sheet.is_painted, sheet.painted},
                     add_ring, rings);
  for (guint i = 0; i < rings->points->len; i++) {
    EchPoint *at = &g_array_index(rings->points, EchPoint, i);
    *at = (EchPoint){sheet.corner.x + at->x * sheet.cell.x, sheet.corner.y + at->y * sheet.cell.y};
  }
  g_free(sheet.is_painted);
  g_array_unref(sheet.painted);
}

EchOutline *ech_roads_outline_reach(EchRoads *roads, const EchCostOrigin *origin,
                                    const GArray *sites, double limit, GCancellable *cancellable) {
  g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(EchPoint));
  g_autoptr(GArray) ends = g_array_new(FALSE, FALSE, sizeof(guint));
  Rings rings = {points, ends};
  if (roads->terrain) {
    g_autoptr(EchSpread) spread = spread_from(roads->terrain, origin, sites, limit, cancellable);
    outline_land(spread, &rings);
  } else {
    EchStreets streets = ech_roads_as_streets(roads);
    g_autoptr(GArray) segments = g_array_new(FALSE, FALSE, sizeof(EchPoint));
    for (guint i = 0; i < sites->len && !g_cancellable_is_cancelled(cancellable); i++)
      streets.trace_reach(roads, origin, g_array_index(sites, EchPoint, i), limit, add_segments,
                          segments);
    outline_segments(segments, &rings);
  }
  return ends->len > 0
             ? ech_outline_new((const EchPoint *)points->data, (const guint *)ends->data, ends->len)
             : NULL;
}

EchGrid ech_roads_map_minutes(const EchRoads *roads, const EchCostOrigin *origin,
                              const GArray *sites, GCancellable *cancellable) {
  g_autoptr(EchSpread) spread = spread_from(roads->terrain, origin, sites, INFINITY, cancellable);
  EchGrid minutes = roads->terrain->paces;
  minutes.crs = g_strdup(minutes.crs);
  minutes.values = g_new(float, ech_grid_count_cells(&minutes));
  for (guint32 cell = 0; cell < ech_grid_count_cells(&minutes); cell++)
    minutes.values[cell] = (float)ech_spread_get_minutes(spread, cell);
  return minutes;
}
