#include "wording/towns.h"

#include "wording/borders.h"
#include "wording/map-data.h"

#include <math.h>
#include <string.h>

#define POSITION_STEPS (1 << 24)
#define HEADER_BYTES 7
/* Cells are 78 km wide at the equator, and a search takes in this many to each side. */
#define GRID_SIDE 512
#define SEARCHED_CELLS 3
#define MAX_LATITUDE 85
#define PEOPLE_PER_SQUARE_KM 2500
/* Right at a hamlet's centre, the city around it still competes. */
#define BLUR_KM 2.0
#define OUTSKIRTS_KM 1.0
/* Far out in the country, a village says more than a distant city. */
#define COUNTRY_KM 15
/* A town abroad counts as this much farther. The borders are too rough to rule it out. */
#define ABROAD 4

static float read_coordinate(const guint8 *bytes) {
  return (float)(bytes[0] | bytes[1] << 8 | bytes[2] << 16) / POSITION_STEPS;
}

static GArray *unpack_towns(void) {
  const guint8 *end, *cursor = ech_map_data_get("towns", &end);
  GArray *towns = g_array_new(FALSE, FALSE, sizeof(EchTown));
  while (cursor < end) {
    EchTown town = {read_coordinate(cursor), read_coordinate(cursor + 3),
                    exp2f((float)cursor[6] / 8), (const char *)cursor + HEADER_BYTES};
    g_array_append_val(towns, town);
    cursor += HEADER_BYTES + strlen(town.name) + 1;
  }
  return towns;
}

const EchTown *ech_towns_get_all(guint *count) {
  static GArray *towns;
  if (g_once_init_enter(&towns))
    g_once_init_leave(&towns, unpack_towns());
  *count = towns->len;
  return (const EchTown *)towns->data;
}

/* Each cell's towns as a chain, largest first. Links count from 1, and 0 ends a chain. */
typedef struct {
  guint first[GRID_SIDE][GRID_SIDE];
  const EchTown *towns;
  guint next[];
} Grid;

static const Grid *get_grid(void) {
  static Grid *shared;
  if (g_once_init_enter(&shared)) {
    guint count;
    const EchTown *towns = ech_towns_get_all(&count);
    Grid *grid = g_malloc0(sizeof *grid + (count + 1) * sizeof *grid->next);
    grid->towns = towns;
    for (guint link = count; link > 0; link--) {
      const EchTown *town = &towns[link - 1];
      guint *first = &grid->first[(int)(town->y * GRID_SIDE)][(int)(town->x * GRID_SIDE)];
      grid->next[link] = *first;
      *first = link;
    }
    g_once_init_leave(&shared, grid);
  }
  return shared;
}

typedef struct {
  const Grid *grid;
  EchPoint at;        /* in cells */
  double km_per_cell; /* Mercator is true to shape, so one scale serves nearby */
  double least_remoteness;
  EchLandmark best;
} Search;

static double measure_gap(double at, int cell) { return MAX(0, MAX(cell - at, at - cell - 1)); }

static double measure_remoteness(double km, double radius) {
  return (km + BLUR_KM) / (radius + OUTSKIRTS_KM) + km / COUNTRY_KM;
}

static void search_cell(Search *search, int column, int row) {
  if (row < 0 || row >= GRID_SIDE)
    return;
  double across = measure_gap(search->at.x, column), down = measure_gap(search->at.y, row);
  double least_km = sqrt(across * across + down * down) * search->km_per_cell;
  int wrapped = (column + GRID_SIDE) % GRID_SIDE;
  for (guint link = search->grid->first[row][wrapped]; link; link = search->grid->next[link]) {
    const EchTown *town = &search->grid->towns[link - 1];
    double radius = sqrt(town->people / (G_PI * PEOPLE_PER_SQUARE_KM));
    if (measure_remoteness(least_km, radius) >= search->least_remoteness)
      return;
    double east = search->at.x - (town->x * GRID_SIDE + (double)(column - wrapped));
    double north = town->y * GRID_SIDE - search->at.y;
    double km = sqrt(east * east + north * north) * search->km_per_cell;
    double remoteness = measure_remoteness(km, radius);
    EchPoint world = {search->at.x / GRID_SIDE, search->at.y / GRID_SIDE};
    if (remoteness < search->least_remoteness && column == wrapped &&
        ech_borders_separate(world, (EchPoint){town->x, town->y}))
      remoteness *= ABROAD;
    if (remoteness < search->least_remoteness) {
      search->least_remoteness = remoteness;
      search->best = (EchLandmark){town, atan2(east, north), km, km - radius};
    }
  }
}

EchLandmark ech_towns_find_landmark(EchPoint at) {
  if (!(fabs(at.y) < MAX_LATITUDE) || !isfinite(at.x))
    return (EchLandmark){0};
  double latitude = at.y * G_PI / 180;
  Search search = {get_grid(),
                   {(remainder(at.x, 360) / 360 + 0.5) * GRID_SIDE,
                    (0.5 - asinh(tan(latitude)) / (2 * G_PI)) * GRID_SIDE},
                   2 * G_PI * ECH_EARTH_RADIUS_KM * cos(latitude) / GRID_SIDE,
                   INFINITY};
  int column = (int)search.at.x, row = (int)search.at.y;
  /* The place's own cell comes first, as its best town rules out most others. */
  search_cell(&search, column, row);
  for (int down = -SEARCHED_CELLS; down <= SEARCHED_CELLS; down++)
    for (int across = -SEARCHED_CELLS; across <= SEARCHED_CELLS; across++)
      if (down != 0 || across != 0)
        search_cell(&search, column + across, row + down);
  return search.best;
}
