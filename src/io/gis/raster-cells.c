#include "raster-cells.h"

#include "projection.h"

#include <gdal.h>
#include <math.h>

#define EQUATOR_RADIUS_KM 6378.137
#define ECCENTRICITY_SQUARED 0.00669437999014
/* Between so many samples, the areas of a world grid are right within 0.01 %. */
#define SAMPLED_COLUMNS 33
#define SAMPLED_ROWS 129
#define N_RECENT (1 << 16)

extern const EchGisProjections ech_gis_projections;

typedef struct {
  double x, y, z;
} Vector;

typedef struct {
  const double *transform;
  EchCrs *crs;            /* may be NULL */
  gboolean is_in_degrees; /* without one */
} Ground;

static EchPoint apply_transform(const double *transform, double column, double row) {
  EchPoint point;
  GDALApplyGeoTransform((double *)transform, column, row, &point.x, &point.y);
  return point;
}

/* In km; not a number off the projection's edge. */
static Vector locate(const Ground *ground, double column, double row) {
  EchPoint point = apply_transform(ground->transform, column, row);
  if (!ground->crs && !ground->is_in_degrees)
    return (Vector){point.x / 1000, point.y / 1000, 0};
  if (ground->crs && !ech_gis_projections.to_globe(ground->crs, &point))
    return (Vector){NAN, NAN, NAN};
  double longitude = point.x * G_PI / 180, latitude = point.y * G_PI / 180;
  double radius = EQUATOR_RADIUS_KM / sqrt(1 - ECCENTRICITY_SQUARED * pow(sin(latitude), 2));
  return (Vector){radius * cos(latitude) * cos(longitude), radius * cos(latitude) * sin(longitude),
                  radius * (1 - ECCENTRICITY_SQUARED) * sin(latitude)};
}

static Vector subtract(Vector a, Vector b) { return (Vector){a.x - b.x, a.y - b.y, a.z - b.z}; }

static double length_of(Vector a) { return sqrt(a.x * a.x + a.y * a.y + a.z * a.z); }

typedef struct {
  double width, height, area;
} Size;

static Size measure_cell(const Ground *ground, double column, double row) {
  Vector a = subtract(locate(ground, column + 1, row + 0.5), locate(ground, column, row + 0.5));
  Vector b = subtract(locate(ground, column + 0.5, row + 1), locate(ground, column + 0.5, row));
  Vector normal = {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
  return (Size){length_of(a), length_of(b), length_of(normal)};
}

static gboolean may_be_degrees(EchPoint point) {
  return fabs(point.x) <= 361 && fabs(point.y) <= 91;
}

static double *sample_areas(const Ground *ground, int n_columns, int n_rows, double usual) {
  double *areas = g_new(double, (gsize)SAMPLED_COLUMNS *SAMPLED_ROWS);
  for (int down = 0; down < SAMPLED_ROWS; down++)
    for (int across = 0; across < SAMPLED_COLUMNS; across++) {
      Size size = measure_cell(ground, (n_columns - 1.0) * across / (SAMPLED_COLUMNS - 1),
                               (n_rows - 1.0) * down / (SAMPLED_ROWS - 1));
      areas[down * SAMPLED_COLUMNS + across] = isfinite(size.area) ? size.area : usual;
    }
  return areas;
}

EchCellSizes ech_cell_sizes_measure(const double transform[6], int n_columns, int n_rows,
                                    const char *crs, gboolean with_areas) {
  Ground ground = {transform, crs ? ech_gis_projections.open(crs, NULL) : NULL,
                   may_be_degrees(apply_transform(transform, 0, 0)) &&
                       may_be_degrees(apply_transform(transform, n_columns, n_rows))};
  Size size = measure_cell(&ground, (n_columns - 1) / 2.0, (n_rows - 1) / 2.0);
  if (!isnormal(size.area))
    size = measure_cell(&(Ground){transform}, 0, 0);
  EchCellSizes sizes = {size.width, size.height, !ground.crs && !ground.is_in_degrees, n_columns,
                        n_rows};
  if (with_areas)
    sizes.areas = sample_areas(&ground, n_columns, n_rows, size.area);
  if (ground.crs)
    ech_gis_projections.close(ground.crs);
  return sizes;
}

static double mix(double from, double to, double share) { return from + (to - from) * share; }

double ech_cell_sizes_get_area(const EchCellSizes *sizes, int column, int row) {
  double x = column * (SAMPLED_COLUMNS - 1.0) / MAX(sizes->n_columns - 1, 1);
  double y = row * (SAMPLED_ROWS - 1.0) / MAX(sizes->n_rows - 1, 1);
  int across = MIN((int)x, SAMPLED_COLUMNS - 2), down = MIN((int)y, SAMPLED_ROWS - 2);
  const double *above = &sizes->areas[down * SAMPLED_COLUMNS + across];
  const double *below = above + SAMPLED_COLUMNS;
  return mix(mix(above[0], above[1], x - across), mix(below[0], below[1], x - across), y - down);
}

void ech_cell_sizes_clear(EchCellSizes *sizes) { g_clear_pointer(&sizes->areas, g_free); }

static guint hash_square(gconstpointer square) {
  return (guint)((guint64)((const EchSquare *)square)->key * 0x9e3779b97f4a7c15U >> 32);
}

EchSquares *ech_squares_new(int n_columns, int n_rows) {
  EchSquares *squares = g_new(EchSquares, 1);
  *squares =
      (EchSquares){n_columns, n_rows, g_ptr_array_new_with_free_func(g_free),
                   g_hash_table_new(hash_square, g_int64_equal), g_new0(EchSquare *, N_RECENT)};
  return squares;
}

void ech_squares_free(EchSquares *squares) {
  g_hash_table_unref(squares->by_key);
  g_ptr_array_unref(squares->list);
  g_free(squares->recent);
  g_free(squares);
}

/* Row after row of cells falls into the same squares, which are remembered by their column. */
static void add_to_square(EchSquares *squares, int across, int down, EchSquare part) {
  EchSquare wanted = {(gint64)down << 32 | across};
  EchSquare **recent = &squares->recent[across % N_RECENT];
  if (!*recent || (*recent)->key != wanted.key)
    *recent = g_hash_table_lookup(squares->by_key, &wanted);
  if (!*recent) {
    *recent = g_memdup2(&wanted, sizeof wanted);
    g_hash_table_add(squares->by_key, *recent);
    g_ptr_array_add(squares->list, *recent);
  }
  (*recent)->people += part.people;
  (*recent)->column_moment += part.column_moment;
  (*recent)->row_moment += part.row_moment;
}

void ech_squares_add(EchSquares *squares, int column, int row, const double *people, int count) {
  int down = row / squares->n_rows;
  for (int i = 0, across = column / squares->n_columns; i < count; across++) {
    int end = (int)MIN(count, (across + 1LL) * squares->n_columns - column);
    EchSquare part = {0};
    for (; i < end; i++) {
      part.people += people[i];
      part.column_moment += people[i] * (column + i);
    }
    part.row_moment = part.people * row;
    if (part.people > 0)
      add_to_square(squares, across, down, part);
  }
}

void ech_squares_double(EchSquares *squares) {
  g_autoptr(GPtrArray) before = squares->list;
  squares->list = g_ptr_array_new_with_free_func(g_free);
  squares->n_columns *= 2;
  squares->n_rows *= 2;
  g_hash_table_remove_all(squares->by_key);
  memset(squares->recent, 0, N_RECENT * sizeof(EchSquare *));
  for (guint i = 0; i < before->len; i++) {
    const EchSquare *square = before->pdata[i];
    add_to_square(squares, (int)(square->key & G_MAXINT32) / 2, (int)(square->key >> 32) / 2,
                  *square);
  }
}
