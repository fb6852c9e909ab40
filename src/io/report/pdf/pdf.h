/* The report for a council, on A4. */
#pragma once

#include <echelon/report.h>

/* Atomic. `options` may be NULL. */
gboolean ech_pdf_write(const EchProject *project, const char *path, const EchReportOptions *options,
                       GError **error);

/* The same pages for a printer: a cairo_pattern_t each, in points. NULL only when cancelled. */
GPtrArray *ech_pdf_record(const EchProject *project, const EchReportOptions *options);
