#include "io/terrain/terrain.h"

#include "base/errors.h"
#include "base/files.h"
#include "io/gis/module.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define MAX_FILE_BYTES ((gsize)1 << 30)
#define WALKING_SPEED 4
#define MINUTES_A_METRE_AT_1_KMH 0.06
/* A surface on which most cells take over a minute a metre holds something else. */
#define SLOWEST_USUAL_PACE 1
/* A projection's own metres count, as in AccessMod, unless they are further from true than this. */
#define MAX_DISTORTION 0.02
/* A site moves by up to this far, or by two cells if that is more. */
#define CLOSE_METRES 2000
#define MAX_MOVED_CELLS 400

static void clear_part(gpointer part) { g_bytes_unref(((EchGisPart *)part)->contents); }

static gboolean add_part(GArray *parts, const char *path, const char *extension, GError **error) {
  EchGisPart part = {extension, ech_read_file(path, MAX_FILE_BYTES, error)};
  if (part.contents)
    g_array_append_val(parts, part);
  return part.contents != NULL;
}

/* Puts the file's name before the module's error, and makes that one of the library's. */
static gboolean blame(const char *path, GError *cause, GError **error) {
  g_autofree char *name = g_filename_display_basename(path);
  if (g_error_matches(cause, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    g_propagate_error(error, g_error_copy(cause));
  else
    g_set_error(error, ECH_ERROR,
                cause->code == G_IO_ERROR_NO_SPACE ? ECH_ERROR_TOO_LARGE : ECH_ERROR_INPUT,
                "%s: %s", name, cause->message);
  return FALSE;
}

static gboolean read_grid(const EchGisGrids *gis, const char *path, const EchGrid *like,
                          EchGrid *grid, const EchMonitor *monitor, GError **error) {
  gboolean is_text = ech_has_extension(path, ".asc");
  g_autoptr(GArray) parts = g_array_new(FALSE, FALSE, sizeof(EchGisPart));
  g_array_set_clear_func(parts, clear_part);
  if (!add_part(parts, path, is_text ? "asc" : "tif", error))
    return FALSE;
  const char *dot = strrchr(path, '.'), *companion = is_text ? "prj" : "tfw";
  g_autofree char *beside =
      dot ? g_strdup_printf("%.*s.%s", (int)(dot - path), path, companion) : NULL;
  if (beside && g_file_test(beside, G_FILE_TEST_IS_REGULAR) &&
      !add_part(parts, beside, companion, error))
    return FALSE;
  EchGisInput input = {is_text ? ECH_GIS_ASCII_GRID : ECH_GIS_GEOTIFF, "", .parts = parts,
                       .cancellable = monitor ? monitor->cancellable : NULL};
  g_autoptr(GError) cause = NULL;
  return gis->read(&input, like, grid, &cause) || blame(path, cause, error);
}

static gboolean check_friction(EchTerrain *terrain, const char *name, GError **error) {
  gsize n_slow = 0;
  float *paces = terrain->paces.values;
  for (gsize i = 0; i < ech_grid_count_cells(&terrain->paces); i++) {
    if (!(paces[i] > 0))
      paces[i] = NAN;
    terrain->n_cells_in_use += paces[i] > 0;
    n_slow += paces[i] >= SLOWEST_USUAL_PACE;
  }
  return n_slow <= terrain->n_cells_in_use / 2 ||
         ech_fail(error, ECH_ERROR_INPUT,
                  _("%s is no friction surface: its cells should hold minutes a metre, such as "
                    "0.012 for 5 km/h, but most hold 1 or more."),
                  name);
}

/* Adds a class that is new; -1 for a value that cannot be one. */
static int find_class(EchTerrain *terrain, float value) {
  EchLand *land = terrain->land;
  if (value != floorf(value) || fabsf(value) > ECH_MAX_LAND_CODE)
    return -1;
  int index = ech_land_find_class(land, (int)value);
  if (index >= 0 || land->classes->len == ECH_MAX_LAND_CLASSES)
    return index;
  ech_land_add_class(land, (int)value, NULL, terrain->asked->classes->len > 0 ? 0 : WALKING_SPEED,
                     TRUE);
  return (int)land->classes->len - 1;
}

static gboolean apply_speeds(EchTerrain *terrain, const char *name, GError **error) {
  float *cells = terrain->paces.values, last = NAN;
  int index = -1;
  for (gsize i = 0; i < ech_grid_count_cells(&terrain->paces); i++) {
    if (isnan(cells[i]))
      continue;
    if (cells[i] != last)
      index = find_class(terrain, cells[i]);
    if (index < 0)
      return ech_fail(error, ECH_ERROR_INPUT,
                      _("%s is no land cover: its cells should hold whole numbers, of at most %d "
                        "classes."),
                      name, ECH_MAX_LAND_CLASSES);
    const EchLandClass *item = ech_land_get_class(terrain->land, index);
    last = cells[i];
    cells[i] = item->speed > 0 ? (float)(MINUTES_A_METRE_AT_1_KMH / item->speed) : NAN;
    terrain->n_cells_in_use += item->speed > 0;
    if (terrain->walks)
      terrain->walks[i] = item->walks != FALSE;
  }
  return TRUE;
}

static gboolean read_heights(EchTerrain *terrain, const EchMonitor *monitor, GError **error) {
  g_auto(EchGrid) grid = {0};
  if (!read_grid(terrain->gis, terrain->land->elevation, &terrain->paces, &grid, monitor, error))
    return FALSE;
  terrain->heights = g_steal_pointer(&grid.values);
  for (gsize i = 0; i < ech_grid_count_cells(&grid); i++)
    terrain->n_cells_without_height +=
        !isnan(terrain->paces.values[i]) && isnan(terrain->heights[i]);
  g_autofree char *name = g_filename_display_basename(terrain->land->elevation);
  return terrain->n_cells_without_height < terrain->n_cells_in_use ||
         ech_fail(error, ECH_ERROR_INPUT, _("%s has no heights in the area of the land cover."),
                  name);
}

static float measure_step(const EchGrid *grid, int across, int down, EchPoint from, EchPoint to) {
  const double *t = grid->transform;
  double stated =
      grid->unit_metres * hypot(across * t[1] + down * t[2], across * t[4] + down * t[5]);
  double real = 1000 * ech_distance(ECH_SPACE_GLOBE, from, to);
  return (float)(fabs(stated - real) > MAX_DISTORTION * real ? real : stated);
}

/* Down the middle column: in degrees and in Mercator's projection, the scale goes by the row. */
static void measure_steps(EchTerrain *terrain) {
  const EchGrid *grid = &terrain->paces;
  terrain->steps = g_new(EchSteps, grid->height);
  double x = grid->width / 2.0;
  for (int row = 0; row < grid->height; row++) {
    EchPoint at[] = {{x, row + 0.5}, {x + 1, row + 0.5}, {x, row + 1.5}, {x + 1, row + 1.5}};
    terrain->gis->to_globe(terrain->locator, at, G_N_ELEMENTS(at));
    terrain->steps[row] =
        (EchSteps){measure_step(grid, 1, 0, at[0], at[1]), measure_step(grid, 0, 1, at[0], at[2]),
                   measure_step(grid, 1, 1, at[0], at[3])};
  }
}

static gboolean fill(EchTerrain *terrain, const char *path, const EchMonitor *monitor,
                     GError **error) {
  if (!read_grid(terrain->gis, path, NULL, &terrain->paces, monitor, error) ||
      !ech_monitor_step(monitor, 0.5, error))
    return FALSE;
  g_autoptr(GError) cause = NULL;
  terrain->locator = terrain->gis->open_locator(&terrain->paces, &cause);
  if (!terrain->locator)
    return blame(path, cause, error);
  gboolean is_cover = terrain->land->is_cover, has_slopes = is_cover && terrain->land->elevation;
  terrain->walks = has_slopes ? g_malloc0(ech_grid_count_cells(&terrain->paces)) : NULL;
  g_autofree char *name = g_filename_display_basename(path);
  if (!(is_cover ? apply_speeds : check_friction)(terrain, name, error))
    return FALSE;
  if (terrain->n_cells_in_use == 0)
    return ech_fail(error, ECH_ERROR_INPUT, _("%s has no cell with a speed."), name);
  measure_steps(terrain);
  return !has_slopes || read_heights(terrain, monitor, error);
}

EchTerrain *ech_terrain_read(const char *path, const EchLand *land, const EchMonitor *monitor,
                             GError **error) {
  g_autoptr(EchTerrain) terrain = g_new0(EchTerrain, 1);
  terrain->land = ech_land_copy(land);
  terrain->asked = ech_land_ref(land);
  terrain->gis = ech_gis_get_functions(ECH_GIS_GRIDS, error);
  return terrain->gis && fill(terrain, path, monitor, error) ? g_steal_pointer(&terrain) : NULL;
}

void ech_terrain_free(EchTerrain *terrain) {
  if (terrain->locator)
    terrain->gis->close_locator(terrain->locator);
  ech_grid_clear(&terrain->paces);
  g_free(terrain->heights);
  g_free(terrain->walks);
  g_free(terrain->steps);
  ech_land_unref(terrain->asked);
  ech_land_unref(terrain->land);
  g_free(terrain);
}

static guint32 find_cell_in_use(const EchGrid *paces, double x, double y) {
  if (!(x >= 0 && x < paces->width && y >= 0 && y < paces->height))
    return ECH_NO_CELL;
  guint32 cell = (guint32)y * paces->width + (guint32)x;
  return isnan(paces->values[cell]) ? ECH_NO_CELL : cell;
}

static guint32 find_close_cell(const EchTerrain *terrain, EchPoint at) {
  if (!isfinite(at.x) || !isfinite(at.y))
    return ECH_NO_CELL;
  EchSteps steps = terrain->steps[(int)CLAMP(at.y, 0, terrain->paces.height - 1)];
  double nearest = fmax(CLOSE_METRES, 2 * fmaxf(steps.along, steps.down));
  int span = (int)fmin(ceil(nearest / fminf(steps.along, steps.down)), MAX_MOVED_CELLS);
  guint32 best = ECH_NO_CELL;
  for (int down = -span; down <= span; down++)
    for (int across = -span; across <= span; across++) {
      double x = floor(at.x) + across + 0.5, y = floor(at.y) + down + 0.5;
      guint32 cell = find_cell_in_use(&terrain->paces, x, y);
      double away =
          cell == ECH_NO_CELL ? INFINITY : hypot((x - at.x) * steps.along, (y - at.y) * steps.down);
      if (away < nearest) {
        nearest = away;
        best = cell;
      }
    }
  return best;
}

EchFooting *ech_terrain_place(const EchTerrain *terrain, const EchPoint *points, guint count,
                              guint first_site) {
  if (count == 0)
    return NULL;
  g_autofree EchPoint *cells = g_memdup2(points, count * sizeof *points);
  terrain->gis->to_cells(terrain->locator, cells, count);
  EchFooting *footings = g_new(EchFooting, count);
  for (guint i = 0; i < count; i++) {
    footings[i] = (EchFooting){find_cell_in_use(&terrain->paces, cells[i].x, cells[i].y)};
    if (footings[i].cell != ECH_NO_CELL || i < first_site)
      continue;
    footings[i].cell = find_close_cell(terrain, cells[i]);
    footings[i].is_moved = footings[i].cell != ECH_NO_CELL;
  }
  return footings;
}
