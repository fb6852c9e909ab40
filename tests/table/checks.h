/* What the table tests share. */
#pragma once

#include "support/support.h"

#include <echelon/import.h>

/* `columns` and `crs` may be NULL. */
EchImportOptions *make_options(EchTableKind kind, const char *columns, const char *crs);

/* These read a file called table.csv, and must succeed. NULL options detect everything. */
EchImport *read_text(const char *text, const EchImportOptions *options);
EchImport *read_data(const char *data, gsize length, const EchImportOptions *options);
EchImport *read_path(const char *path, const EchImportOptions *options);

/* The reading fails, with an input error that matches a glob. */
void assert_refused(const char *text, const EchImportOptions *options, const char *pattern);
void assert_path_refused(const char *path, const EchImportOptions *options, const char *pattern);

const EchPlace *get_place(const EchImport *import, guint index);
void assert_totals(const EchImport *import, guint count, double weight);
void assert_at(const EchImport *import, guint index, double x, double y);
gboolean has_note(const EchImport *import, const char *part);
/* Such as "1 7 8". */
void assert_skipped_lines(const EchImport *import, const char *lines);
