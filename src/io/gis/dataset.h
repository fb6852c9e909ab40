/* Inside the module: opens a file with the one driver that its contents call for. */
#pragma once

#include "tables.h"

#include <gdal.h>
#include <ogr_srs_api.h>

typedef struct {
  GDALDatasetH handle;
  GArray *parts; /* behind the files in `folder` */
  char *folder;  /* in memory */
} EchDataset;

/* Starts from zeros, and needs clearing even after an error. */
gboolean ech_dataset_open(EchDataset *dataset, const EchGisInput *input, GError **error);
void ech_dataset_clear(EchDataset *dataset);

/* NULL for a system that is missing or a mere placeholder. */
char *ech_dup_crs_as_wkt(OGRSpatialReferenceH crs);
char *ech_dup_point_as_wkt(double x, double y);
