#include "io/table/formats.h"

#include "base/files.h"
#include "io/table/sources/zip.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define HEAD_BYTES 8192
#define MAX_ARCHIVE_TABLES 256
#define TAR_MARK_OFFSET 257
#define MAX_NOTED_TABLES 3
#define ZIP "PK\3\4"
#define GZIP "\x1f\x8b\x08"

/* Either `open` reads the format, or `refusal` says what to do with it. */
typedef struct {
  const char *signature;
  gsize length; /* of the signature; 0 where that is a pattern for text */
  EchSourceOpener *open;
  const char *refusal;
} Format;

#define BYTES(text) text, sizeof(text) - 1
/* An XML document with this root, after any declaration and comments. */
#define ROOT(name) "^(<[?!](--.*?--|[^>]*)>\\s*)*+<(\\w+:)?(" name ")[\\s>/]", 0
#define PATTERN(text) text, 0

static const char other_archive[] =
    N_("The file is an archive of a kind that Echelon cannot unpack. It reads zip and gzip. Unpack "
       "it and open the table.");
static const char open_street_map[] =
    N_("The file is an OpenStreetMap extract. Unpack it, and end its name with .osm.pbf or .osm.");

static const Format formats[] = {
    {BYTES("\xd0\xcf\x11\xe0"), ech_open_xls},
    {BYTES("\x09\x08\x10\0\0\x06"), ech_open_xls},
    {BYTES("\0\0\x27\x0a"), ech_open_shapefile},
    {BYTES("SQLite format 3\0"), ech_open_geopackage},
    {BYTES("fgb\3fgb"), ech_open_flatgeobuf},
    {BYTES("II*\0"), ech_open_geotiff},
    {BYTES("MM\0*"), ech_open_geotiff},
    {BYTES("II+\0\x08\0"), ech_open_geotiff},
    {BYTES("MM\0+\0\x08"), ech_open_geotiff},
    {BYTES("PK\5\6"), NULL, N_("The archive is empty.")},
    {BYTES(ZIP), NULL, N_("The file is packed within another archive. Unpack it first.")},
    {BYTES(GZIP), NULL, N_("The file is packed within another archive. Unpack it first.")},
    {BYTES("7z\xbc\xaf"), NULL, other_archive},
    {BYTES("Rar!\x1a"), NULL, other_archive},
    {BYTES("\3757zXZ\0"), NULL, other_archive},
    {BYTES("\x28\xb5\x2f\xfd"), NULL, other_archive},
    {BYTES("%PDF-"), NULL,
     N_("The file is a PDF document. Copy its table into a spreadsheet, and save that.")},
    {BYTES("PAR1\x15"), NULL,
     N_("The file is in the Parquet format, which Echelon cannot read. Save it as CSV or "
        "GeoPackage.")},
    {PATTERN("^(\\{\\s*\"|\\[\\s*(\\{\\s*\"|\\[\\s*[\"\\d-]))"), ech_open_json},
    {PATTERN("^(ncols|nrows)[ \\t]+\\d+\\s+(ncols|nrows)\\s"), ech_open_ascii_grid},
    {PATTERN("^BZh\\d1AY&SY"), NULL, other_archive},
    {PATTERN("^OSMHeader"), NULL, open_street_map},
    {ROOT("document(?=[^>]*opendocument)"), ech_open_flat_ods},
    {ROOT("kml|Document|Folder|Placemark"), ech_open_kml},
    {ROOT("gpx"), ech_open_gpx},

    {ROOT("osm"), NULL, open_street_map},
    {PATTERN("^<(\\?xml|!doctype|html|table)"), NULL,
     N_("The file is a web page or XML, and no table that Echelon can read. Open it in a "
        "spreadsheet program, and save it as XLSX or CSV.")},
};

static gboolean has_bytes_at(GBytes *bytes, gsize offset, const char *signature, gsize length) {
  const char *data = g_bytes_get_data(bytes, NULL);
  return g_bytes_get_size(bytes) >= offset + length &&
         memcmp(data + offset, signature, length) == 0;
}

/* Without byte-order marks and the zeros of UTF-16, so that it is alike in any encoding. */
static char *dup_ascii_head(GBytes *bytes) {
  gsize length = 0;
  const char *data = g_bytes_get_data(bytes, &length);
  GString *head = g_string_new(NULL);
  for (gsize i = 0; i < MIN(length, HEAD_BYTES); i++)
    if ((guchar)data[i] < 128 && (guchar)data[i] > (head->len ? 0 : ' '))
      g_string_append_c(head, data[i]);
  return g_string_free(head, FALSE);
}

static const Format *find_format(const EchInput *input) {
  static const Format delimited = {.open = ech_open_delimited};
  static const Format attributes = {.open = ech_open_shapefile};
  static const Format tar = {.refusal = other_archive};
  g_autofree char *head = dup_ascii_head(input->bytes);
  /* Most files are plain text, and are spared the patterns. */
  gboolean may_match = *head && strchr("{[<nNBO", *head);
  for (const Format *format = formats; format < formats + G_N_ELEMENTS(formats); format++)
    if (format->length ? has_bytes_at(input->bytes, 0, format->signature, format->length)
                       : may_match && g_regex_match_simple(format->signature, head,
                                                           G_REGEX_CASELESS | G_REGEX_DOTALL, 0))
      return format;
  if (has_bytes_at(input->bytes, TAR_MARK_OFFSET, BYTES("ustar\0")) ||
      has_bytes_at(input->bytes, TAR_MARK_OFFSET, BYTES("ustar  \0")))
    return &tar;
  return ech_has_extension(input->name, ".dbf") ? &attributes : &delimited;
}

static gboolean is_workbook(const EchZip *zip) {
  return ech_zip_has(zip, "[Content_Types].xml") || ech_zip_has(zip, "xl/workbook.xml") ||
         ech_zip_has(zip, "content.xml");
}

static EchSource *open_workbook(const EchInput *input, EchZip *zip, GError **error) {
  return (ech_zip_has(zip, "content.xml") ? ech_open_ods : ech_open_xlsx)(input, zip, error);
}

/* Anything but an archive of several files. */
static EchSource *open_source(const EchInput *input, GError **error) {
  if (has_bytes_at(input->bytes, 0, BYTES(ZIP))) {
    g_autoptr(EchZip) zip = ech_zip_open(input->bytes, input->monitor, error);
    if (!zip || is_workbook(zip))
      return zip ? open_workbook(input, zip, error) : NULL;
  }
  const Format *format = find_format(input);
  if (format->open)
    return format->open(input, error);
  ech_refuse(error, "%s", _(format->refusal));
  return NULL;
}

/* Maps come first, then other tables. A file that may as well be a README is the last resort. */
typedef enum { MAP, TABLE, TEXT, N_RANKS } Rank;

static gboolean has_any_extension(const char *name, const char *const *extensions) {
  for (; *extensions; extensions++)
    if (ech_has_extension(name, *extensions))
      return TRUE;
  return FALSE;
}

static Rank rank_entry(const char *name) {
  static const char *const maps[] = {".shp", ".geojson",  ".kml",      ".gpkg",     ".fgb",
                                     ".gpx", ".topojson", ".geojsonl", ".geojsons", NULL};
  static const char *const tables[] = {".csv",  ".tsv", ".tab",   ".xlsx",   ".xlsm",
                                       ".xls",  ".ods", ".fods",  ".tif",    ".tiff",
                                       ".json", ".asc", ".jsonl", ".ndjson", NULL};
  static const char *const texts[] = {".txt", ".dat", ".psv", ".xyz", ".dbf", NULL};
  g_autofree char *file = g_path_get_basename(name);
  return has_any_extension(name, maps)                          ? MAP
         : has_any_extension(name, tables)                      ? TABLE
         : has_any_extension(name, texts) || !strchr(file, '.') ? TEXT
                                                                : N_RANKS;
}

static EchSource *open_entry(const EchInput *outer, EchZip *zip, const char *name, GError **error) {
  g_autoptr(GBytes) bytes = ech_zip_read(zip, name, error);
  EchInput input = {bytes, name, FALSE, zip, outer->encoding, outer->monitor, outer->request};
  EchSource *source = bytes ? open_source(&input, error) : NULL;
  if (source)
    source->entry_name = g_strdup(name);
  else
    g_prefix_error(error, "%s: ", name);
  return source;
}

/* A broken map fails the archive, but among tables there may be some that describe the others. */
static gboolean open_entries(const EchInput *input, EchZip *zip, Rank rank, GPtrArray *sources,
                             GPtrArray *notes, GError **error) {
  gboolean has_kml = FALSE; /* whose source takes in the other KML files */
  for (const char *const *name = ech_zip_get_names(zip); *name; name++) {
    gboolean is_kml = ech_has_extension(*name, ".kml");
    if (rank_entry(*name) != rank || (is_kml && has_kml))
      continue;
    has_kml |= is_kml;
    if (sources->len == MAX_ARCHIVE_TABLES)
      return ech_refuse(error, _("The archive holds more than the limit of %d tables."),
                        MAX_ARCHIVE_TABLES);
    g_autoptr(GError) cause = NULL;
    EchSource *source = open_entry(input, zip, *name, &cause);
    if (source) {
      g_ptr_array_add(sources, source);
    } else if (rank == MAP || !g_error_matches(cause, ECH_ERROR, ECH_ERROR_INPUT)) {
      g_propagate_error(error, g_steal_pointer(&cause));
      return FALSE;
    } else {
      g_ptr_array_add(notes, g_strdup(cause->message));
    }
  }
  return TRUE;
}

static void note_tables(const EchZip *zip, GPtrArray *notes) {
  for (const char *const *name = ech_zip_get_names(zip); *name && notes->len < MAX_NOTED_TABLES;
       name++)
    if (rank_entry(*name) == TABLE)
      g_ptr_array_add(notes, g_strdup_printf(_("The archive also holds %s, which was not read. "
                                               "To use it, unpack it."),
                                             *name));
}

static gboolean open_archive(const EchInput *input, EchZip *zip, GPtrArray *sources,
                             GPtrArray *notes, GError **error) {
  for (Rank rank = MAP; rank < N_RANKS && sources->len + notes->len == 0; rank++) {
    if (!open_entries(input, zip, rank, sources, notes, error))
      return FALSE;
    if (rank == MAP && sources->len > 0)
      note_tables(zip, notes);
  }
  if (sources->len > 0)
    return TRUE;
  if (notes->len > 0)
    return ech_refuse(error, "%s", (char *)notes->pdata[0]);
  return ech_refuse(error, _("The archive holds no table or map file that Echelon can read. If it "
                             "holds further archives, unpack it first."));
}

static gboolean open_unzipped(const EchInput *input, GPtrArray *sources, GPtrArray *notes,
                              GError **error) {
  g_autoptr(EchZip) zip = NULL;
  if (has_bytes_at(input->bytes, 0, BYTES(ZIP)) &&
      !(zip = ech_zip_open(input->bytes, input->monitor, error)))
    return FALSE;
  if (zip && !is_workbook(zip))
    return open_archive(input, zip, sources, notes, error);
  EchSource *source = zip ? open_workbook(input, zip, error) : open_source(input, error);
  if (source)
    g_ptr_array_add(sources, source);
  return source != NULL;
}

gboolean ech_open_sources(const EchInput *input, GPtrArray *sources, GPtrArray *notes,
                          GError **error) {
  if (!has_bytes_at(input->bytes, 0, BYTES(GZIP)))
    return open_unzipped(input, sources, notes, error);
  g_autoptr(GBytes) bytes = ech_gunzip(input->bytes, input->monitor, error);
  gsize suffix = ech_has_extension(input->name, ".gz") ? strlen(".gz") : 0;
  g_autofree char *name = g_strndup(input->name, strlen(input->name) - suffix);
  EchInput unpacked = {bytes, name, FALSE, NULL, input->encoding, input->monitor, input->request};
  return bytes && open_unzipped(&unpacked, sources, notes, error);
}
