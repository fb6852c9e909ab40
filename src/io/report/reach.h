/* How far a plan's facilities reach by road or over land, for other programs' maps. */
#pragma once

#include <echelon/report.h>

/* Adds a polygon for each band of each service: all that is within its limit, widest first. Does
 * nothing for other costs, or when the roads are not in `options` and their file is gone. */
gboolean ech_sheets_add_bands(GPtrArray *sheets, const EchProject *project,
                              const EchReportOptions *options, GError **error);

/* A GeoTIFF of the minutes to the nearest facility, for costs over land. */
gboolean ech_write_minutes(const EchProject *project, const char *path,
                           const EchReportOptions *options, GError **error);
