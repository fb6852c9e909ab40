/* CSV that spreadsheets open rightly and never run as a formula. */
#pragma once

#include "io/gis/sheet.h"

/* Appends a cell of text, quoted where needed. */
void ech_csv_append_text(GString *line, const char *text);

/* Such as plan.demand.csv, for plan.csv and the sheet "demand". */
char *ech_csv_dup_side_path(const char *path, const char *sheet);

/* Writes the first sheet to `path` and the others beside it, as plan.csv and plan.demand.csv.
 * None replaces an old file until all are whole. */
gboolean ech_csv_write_all(const GPtrArray *sheets, gboolean semicolons, const char *path,
                           GError **error);
