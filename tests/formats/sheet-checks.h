/* A sheet is compared as text: a line for each row, with its number, a colon and its cells between
 * bars. A stored number follows a #, and a run of ten empty cells or more is its length in <>. */
#pragma once

#include "io/table/rows.h"
#include "packing.h"
#include "support/support.h"

/* Text that starts with a form feed is zipped first. The file is called "file". */
EchRows *open_text(const char *text);
/* Takes the bytes. */
EchRows *open_bytes(GBytes *bytes);
EchRows *open_path(const char *path);

void assert_rows(EchRows *rows, const char *expected);
void assert_reads_as(const char *text, const char *expected);
/* Such as "a|b". */
void assert_sheets(const EchRows *rows, const char *expected);
gboolean has_rows_note(const EchRows *rows, const char *part);

/* Opening or reading fails, with an error that matches a glob. */
void assert_text_fails(const char *text, const char *pattern);
/* Takes the bytes. */
void assert_bytes_fail(GBytes *bytes, const char *pattern);

GBytes *read_bytes(const char *path);
