/* The report for a council. */
#pragma once

#include <echelon/report.h>

/* The project must have a plan. */
gboolean ech_pdf_write(const EchProject *project, const char *path, const EchReportOptions *options,
                       GError **error);
