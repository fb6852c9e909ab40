/* Merges a generated raster of 100 million cells to 1 km, and compares that with gdalinfo -stats.
 * usage: bench-raster ECHELON-CLI */
#include <gdal.h>
#include <glib/gstdio.h>
#include <math.h>
#include <ogr_srs_api.h>
#include <sys/resource.h>
#include <sys/wait.h>

#define SIDE 10000
#define TILE 256
#define NO_DATA (-99999)
#define DEGREES_A_CELL (3.0 / 3600)

/* As WorldPop's are stored. The land is a disc that takes up this share of the cells. */
static void write_raster(const char *path, double share) {
  const char *const options[] = {"TILED=YES", "COMPRESS=LZW", NULL};
  GDALDatasetH dataset =
      GDALCreate(GDALGetDriverByName("GTiff"), path, SIDE, SIDE, 1, GDT_Float32, (char **)options);
  GDALSetGeoTransform(dataset, (double[]){30, DEGREES_A_CELL, 0, 4, 0, -DEGREES_A_CELL});
  GDALSetProjection(dataset, SRS_WKT_WGS84_LAT_LONG);
  GDALRasterBandH band = GDALGetRasterBand(dataset, 1);
  GDALSetRasterNoDataValue(band, NO_DATA);
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  g_autofree float *tile = g_new(float, (gsize)TILE *TILE);
  double radius = SIDE * sqrt(share / G_PI);
  for (int top = 0; top < SIDE; top += TILE)
    for (int left = 0; left < SIDE; left += TILE) {
      for (int row = 0; row < TILE; row++)
        for (int column = 0; column < TILE; column++) {
          double x = left + column - SIDE / 2.0, y = top + row - SIDE / 2.0;
          tile[row * TILE + column] =
              x * x + y * y < radius * radius ? (float)g_rand_int(random) * 1e-9F : NO_DATA;
        }
      if (GDALWriteBlock(band, left / TILE, top / TILE, tile) != CE_None)
        g_error("%s", CPLGetLastErrorMsg());
    }
  GDALClose(dataset);
}

/* Returns the seconds of processor time. */
static double run(const char *const *command) {
  g_autoptr(GError) error = NULL;
  GPid child = 0;
  if (!g_spawn_async(NULL, (char **)command, NULL,
                     G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_STDOUT_TO_DEV_NULL,
                     NULL, NULL, &child, &error))
    g_error("%s", error->message);
  int status = 0;
  struct rusage usage;
  if (wait4(child, &status, 0, &usage) < 0 || status != 0)
    g_error("%s failed", command[0]);
  double seconds = (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
                   (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6;
  g_print("%-10s %5.2f s %5ld MB\n", command[1], seconds, usage.ru_maxrss / 1024);
  return seconds;
}

int main(int argc, char **argv) {
  g_autofree char *folder = argc == 2 ? g_dir_make_tmp("echelon-raster-XXXXXX", NULL) : NULL;
  if (!folder)
    return 2;
  g_autofree char *path = g_build_filename(folder, "people.tif", NULL);
  g_setenv("GDAL_PAM_ENABLED", "NO", TRUE);
  GDALAllRegister();
  write_raster(path, 0.6);
  double usual = run((const char *[]){"gdalinfo", "-stats", path, NULL});
  double own = run((const char *[]){argv[1], "inspect", path, "--cell", "1km", NULL});
  g_print("ratio      %5.2f\n", own / usual);
  g_remove(path);
  g_rmdir(folder);
  return 0;
}
