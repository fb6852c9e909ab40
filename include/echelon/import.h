/* Reads planners' tables: delimited text, workbooks and GIS files. docs/formats.md has the rules.
 */
#pragma once

#include <echelon/problem.h>

G_BEGIN_DECLS

typedef enum {
  ECH_TABLE_DEMAND = ECH_ROLE_DEMAND,
  ECH_TABLE_SITES = ECH_ROLE_SITES,
  ECH_TABLE_JOBS,
  ECH_TABLE_STAFF,
  ECH_TABLE_UNKNOWN, /* the reader decides */
} EchTableKind;

typedef struct EchImportOptions EchImportOptions;

EchImportOptions *ech_import_options_new(EchTableKind kind);
EchImportOptions *ech_import_options_copy(const EchImportOptions *options);
void ech_import_options_free(EchImportOptions *options);

void ech_import_options_set_kind(EchImportOptions *options, EchTableKind kind);
/* A header, a number from 1 or a spreadsheet letter. "" uses no column; NULL detects it. */
void ech_import_options_set_column(EchImportOptions *options, EchField field, const char *column);
/* The same by an index from 0, which no header can be mistaken for; -1 uses no column. */
void ech_import_options_set_column_index(EchImportOptions *options, EchField field, int index);
/* From "id=NAME,weight=POP,lon=O". */
gboolean ech_import_options_parse_columns(EchImportOptions *options, const char *text,
                                          GError **error);
/* "EPSG:25830", "25830", or "plane" for plain x and y. NULL detects it. */
void ech_import_options_set_crs(EchImportOptions *options, const char *crs);
/* A sheet or layer, by name or by number from 1. NULL detects it. */
void ech_import_options_set_sheet(EchImportOptions *options, const char *sheet);
/* An iconv name, such as "windows-1250". NULL detects it. */
void ech_import_options_set_encoding(EchImportOptions *options, const char *encoding);
/* '.' or ','; 0 detects it. */
void ech_import_options_set_decimal_mark(EchImportOptions *options, char mark);
/* Lists rows with bad values as skipped, where the first would otherwise be an error. */
void ech_import_options_set_skip_bad_rows(EchImportOptions *options, gboolean skip);
/* Accepts fractions of jobs, as in staffing rates. */
void ech_import_options_set_rates(EchImportOptions *options, gboolean rates);
/* Accepts a table without positions, whose costs will come from a matrix, as ECH_SPACE_NONE. */
void ech_import_options_set_positions_optional(EchImportOptions *options, gboolean optional);
/* Gives the rows their positions and outlines from a file of boundaries, by codes or names. */
void ech_import_options_set_join(EchImportOptions *options, const char *path);
/* The same from the built-in towns, by name, unless there is such a file. */
void ech_import_options_set_join_towns(EchImportOptions *options, gboolean towns);
/* The table's columns and the shapes', as "CODE=GEOID" or "STATE+COUNTY=GEOID". NULL finds them. */
void ech_import_options_set_keys(EchImportOptions *options, const char *keys);
/* Keeps only the places inside a file's polygons. */
void ech_import_options_set_area(EchImportOptions *options, const char *path);
/* Gives each place the zone of the polygon that holds it. */
void ech_import_options_set_zones(EchImportOptions *options, const char *path);
/* What a value of the level or status column means: "Hospital" is an existing level 2. */
void ech_import_options_map_value(EchImportOptions *options, const char *value, guint level,
                                  EchSiteStatus status);
/* The level, or 0, and the status of the sites whose rows give none. */
void ech_import_options_set_usual_site(EchImportOptions *options, guint level,
                                       EchSiteStatus status);
/* From "Hospital=2:existing,Consultorio=excluded,Centro de Salud=1". */
gboolean ech_import_options_parse_values(EchImportOptions *options, const char *text,
                                         GError **error);
/* Keeps only the rows that pass a test, such as "year=2020", "Type=Clinic|Hospital",
 * "State!=Closed" or "beds>=20". "year=*" keeps all, where the reader would choose the latest. */
gboolean ech_import_options_parse_filter(EchImportOptions *options, const char *text,
                                         GError **error);
/* The same for one value of a column, by its index from 0. NULL keeps all its values. */
void ech_import_options_set_filter(EchImportOptions *options, guint column, const char *value);
/* Undoes that; -1 removes every filter. */
void ech_import_options_remove_filter(EchImportOptions *options, int column);
/* Takes as ids the column whose values a matrix knows best. The data must outlive the reading. */
typedef gboolean (*EchIdTest)(const char *id, gconstpointer data);
void ech_import_options_set_id_test(EchImportOptions *options, EchIdTest is_known,
                                    gconstpointer data);
/* The grades that a jobs or staff table may call by name, and the other half of its result. */
void ech_import_options_set_workforce(EchImportOptions *options, const EchWorkforce *workforce);

/* What must be answered before a table can be used. */
typedef enum {
  ECH_ASK_NOTHING,
  ECH_ASK_COLUMNS,  /* a column that is needed was not found */
  ECH_ASK_CRS,      /* projected positions, and no projection stated */
  ECH_ASK_BAD_ROWS, /* bad values: mend them or skip their rows */
} EchImportQuestion;

typedef struct {
  guint line; /* from 1, or 0 for none; the row of a sheet, or the feature of a layer */
  const char *reason;
} EchSkippedRow;

/* A distinct value of the column that gives sites their level or status. */
typedef struct {
  const char *text;
  guint count;
  guint level;
  EchSiteStatus status;
} EchImportValue;

/* A column by which rows were chosen, by the user or by the reader. */
typedef struct {
  guint column;
  const char *kept;          /* the one value kept, or words for several; NULL when all rows are */
  const char *const *values; /* those that the column holds, or the first thousands of them */
  gboolean is_automatic;
} EchImportFilter;

/* One reading of one table. */
typedef struct EchImport EchImport;

/* Both fail on an open question, with its message. */
EchImport *ech_import_read(const char *path, const EchImportOptions *options,
                           const EchMonitor *monitor, GError **error);
/* For delimited text; `name` stands for it in messages. */
EchImport *ech_import_read_bytes(GBytes *bytes, const char *name, const EchImportOptions *options,
                                 const EchMonitor *monitor, GError **error);
/* These two return as much as could be read despite an open question, for a preview. */
EchImport *ech_import_preview(const char *path, const EchImportOptions *options,
                              const EchMonitor *monitor, GError **error);
EchImport *ech_import_preview_bytes(GBytes *bytes, const char *name,
                                    const EchImportOptions *options, const EchMonitor *monitor,
                                    GError **error);
void ech_import_free(EchImport *import);

/* `message`, if not NULL, is lent a sentence that names the place and the cause. */
EchImportQuestion ech_import_get_question(const EchImport *import, const char **message);
/* Whether the question could be answered with boundaries, or with other ones. */
gboolean ech_import_lacks_positions(const EchImport *import);
/* The shapes that no row took, with their keys as ids, or NULL without a join. Sets `n_rows` to the
 * number of rows, other than totals, that found no shape. */
const EchPlaces *ech_import_get_unmatched(const EchImport *import, guint *n_rows);
EchTableKind ech_import_get_kind(const EchImport *import);
/* NULL unless the table holds demand or sites. */
const EchPlaces *ech_import_get_places(const EchImport *import);
/* NULL unless the table holds jobs or staff. */
const EchWorkforce *ech_import_get_workforce(const EchImport *import);

/* Arrays of text end with NULL. A column without a header is called by its letter. */
const char *const *ech_import_get_headers(const EchImport *import);
/* An index into the headers, or -1. */
int ech_import_get_column(const EchImport *import, EchField field);
/* Empty for delimited text. */
const char *const *ech_import_get_sheets(const EchImport *import);
guint ech_import_get_sheet(const EchImport *import);
/* NULL unless the file is delimited text, or GeoJSON or KML whose encoding is in doubt. */
const char *ech_import_get_encoding(const EchImport *import);
/* The system that positions were converted from, or NULL. */
const char *ech_import_get_crs(const EchImport *import);
/* A sentence for each doubt: what was chosen, and why. */
const char *const *ech_import_get_notes(const EchImport *import);
const EchSkippedRow *ech_import_get_skipped(const EchImport *import, guint *count);
const EchImportValue *ech_import_get_values(const EchImport *import, guint *count);

const EchImportFilter *ech_import_get_filters(const EchImport *import, guint *count);
/* The headers of the columns that hold numbers or statuses, and were not used. */
const char *const *ech_import_get_unused(const EchImport *import);

/* Keeps the doubts and the skipped records with a problem, for its results and reports. They
 * replace those of the earlier table of this kind, unless this one is added to it. */
void ech_import_store_notes(const EchImport *import, EchProblem *problem, gboolean add);

/* Reads a jobs table and a staff table, each with its options or NULL. Appends the notes and
 * skipped rows of both, as sentences to be freed, to `notes` if that is not NULL. */
EchWorkforce *ech_import_read_workforce(const char *jobs_path, const EchImportOptions *jobs_options,
                                        const char *staff_path,
                                        const EchImportOptions *staff_options, GPtrArray *notes,
                                        GError **error);

/* The projections for a country or city, named in English, that put the point within the region
 * they are meant for. Each reads "EPSG:9498 POSGAR 2007 / CABA 2019". */
GStrv ech_import_find_crs(const char *place, EchPoint point, GError **error);

/* The extensions of the files that can be read, each with its dot. */
const char *const *ech_import_get_extensions(void);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchImportOptions, ech_import_options_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchImport, ech_import_free)

G_END_DECLS
