/* Streams the rows of a table in any format, as cells of trimmed, valid UTF-8. */
#pragma once

#include "io/table/sources/source.h"
#include "io/table/text/encoding.h"
#include "io/table/text/row.h"

#include <echelon/base.h>

typedef struct EchRows EchRows;

/* `encoding` applies to text; NULL detects it. The monitor must outlive the reader, which reports
 * its progress there. Starts on the first sheet that is not hidden. */
EchRows *ech_rows_open(const char *path, const char *encoding, const EchMonitor *monitor,
                       GError **error);
EchRows *ech_rows_open_bytes(GBytes *bytes, const char *name, const char *encoding,
                             const EchMonitor *monitor, GError **error);
/* A NULL `open` tells the format from the bytes. */
EchRows *ech_rows_open_input(const EchInput *input, EchSourceOpener *open, GError **error);
void ech_rows_free(EchRows *rows);

/* The next row that is not blank, valid until the next call. NULL at the end, and on an error. */
const EchRow *ech_rows_next(EchRows *rows, GError **error);
void ech_rows_rewind(EchRows *rows);

/* The file as messages call it. */
const char *ech_rows_get_name(const EchRows *rows);
/* Ends with NULL; empty for text. */
const char *const *ech_rows_get_sheets(const EchRows *rows);
gboolean ech_rows_is_sheet_hidden(const EchRows *rows, guint sheet);
/* Also rewinds. */
void ech_rows_select_sheet(EchRows *rows, guint sheet);

/* How text was decoded. NULL for a workbook, and for a map file that leaves no doubt. */
const EchDecoded *ech_rows_get_decoding(const EchRows *rows);
/* 0 when the file is not text. */
gunichar ech_rows_get_delimiter(const EchRows *rows);
/* A map layer has its field names on line 0, and its geometry as WKT in the last column. */
gboolean ech_rows_is_map(const EchRows *rows);
/* The column made from a layer's primary key or its features' own ids, or -1. */
int ech_rows_get_key_column(const EchRows *rows);
/* What the user should know about the file and the sheet. Ends with NULL; valid until a rewind. */
const char *const *ech_rows_get_notes(const EchRows *rows);
/* The layer's coordinate system as WKT or a code such as "EPSG:4326", or NULL. */
const char *ech_rows_get_crs(const EchRows *rows);
/* The lines of text or the rows of the sheet, counted quickly; 0 when that cannot be done. */
guint64 ech_rows_estimate_count(const EchRows *rows);

/* Sets an input error that names the file, the line unless it is 0 and the column unless it is
 * NULL. Returns FALSE. */
gboolean ech_rows_fail(const EchRows *rows, guint line, const char *column, GError **error,
                       const char *format, ...) G_GNUC_PRINTF(5, 6);

/* The index that a name, in any case or spacing, or a number from 1 stands for, or -1. */
int ech_find_name(const char *const *names, guint n_names, const char *wanted);
/* The same, or by a spreadsheet's letter. */
int ech_find_column(const char *const *headers, guint n_headers, const char *wanted);
/* "A" for 0, "AA" for 26. */
char *ech_column_letter(guint column);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchRows, ech_rows_free)
