/* A source gives the rows of one file in one format. Its errors do not name the file. */
#pragma once

#include "io/table/sources/request.h"
#include "io/table/text/encoding.h"
#include "io/table/text/row.h"

#include <echelon/base.h>

#define ECH_DEGREES "EPSG:4326"

typedef struct EchZip EchZip;

/* A file on disk, in an archive or in memory. It is needed only while its source is opened. */
typedef struct {
  GBytes *bytes;
  const char *name; /* its path, on disk or in the archive */
  gboolean is_on_disk;
  EchZip *archive;      /* that holds it, or NULL */
  const char *encoding; /* as the user gave it, or NULL */
  const EchMonitor *monitor;
  EchSourceRequest *request; /* may be NULL; outlives the source */
} EchInput;

/* The input's name without its folder and extension, as UTF-8. */
char *ech_input_dup_stem(const EchInput *input);

typedef struct EchSource EchSource;

typedef struct {
  /* Starts, or starts again, on a sheet. */
  void (*select)(EchSource *source, guint sheet);
  /* Fills `row`. FALSE at the end, and on an error. */
  gboolean (*next)(EchSource *source, GError **error);
  /* Of the sheet; 0 when they cannot be counted quickly. */
  guint64 (*count_rows)(EchSource *source);
  /* From 0 to 1. May be NULL, where the row's line and the count tell. */
  double (*get_progress)(EchSource *source);
  void (*clear)(EchSource *source);
} EchSourceFunctions;

typedef struct {
  char *name;
  gboolean is_hidden;
} EchSourceSheet;

/* The first member of each format's own struct. */
struct EchSource {
  const EchSourceFunctions *functions;
  const EchMonitor *monitor;
  GArray *sheets;   /* of EchSourceSheet; none for delimited text */
  char *entry_name; /* in its archive, or NULL */
  EchDecoded decoded;
  gunichar delimiter;
  gboolean is_map;

  /* Of the selected sheet */
  const char *crs;
  int key_column;
  GPtrArray *notes;
  EchRow row;       /* after an error, only its line counts, which may be 0 */
  int fault_column; /* or -1 */
};

/* Zeroed memory of `size` bytes that starts with an EchSource. */
gpointer ech_source_new(gsize size, const EchSourceFunctions *functions, const EchInput *input);
void ech_source_free(EchSource *source);
void ech_source_add_sheet(EchSource *source, const char *name, gboolean is_hidden);

/* These set an error, and return FALSE. */
gboolean ech_refuse(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);
gboolean ech_refuse_damaged(GError **error);
gboolean ech_refuse_password(GError **error);
gboolean ech_refuse_wide_row(GError **error);
gboolean ech_refuse_long_cell(GError **error);
gboolean ech_refuse_unpacked_size(GError **error);

/* FALSE, with an error, once the work is cancelled. The monitor may be NULL. */
gboolean ech_check_not_cancelled(const EchMonitor *monitor, GError **error);

typedef EchSource *EchSourceOpener(const EchInput *input, GError **error);

EchSourceOpener ech_open_delimited, ech_open_xls, ech_open_flat_ods, ech_open_json, ech_open_kml,
    ech_open_gpx;
/* Through GDAL */
EchSourceOpener ech_open_shapefile, ech_open_geopackage, ech_open_flatgeobuf, ech_open_geotiff,
    ech_open_ascii_grid;
/* Needs no bytes, and reads the file from the disk by blocks. */
EchSourceOpener ech_open_large_geotiff;
EchSource *ech_open_xlsx(const EchInput *input, EchZip *zip, GError **error);
EchSource *ech_open_ods(const EchInput *input, EchZip *zip, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchSource, ech_source_free)
