/* The report for a council, on A4. */
#pragma once

#include <echelon/report.h>

/* Atomic. `options` may be NULL. */
gboolean ech_pdf_write(const EchProject *project, const char *path, const EchReportOptions *options,
                       GError **error);
