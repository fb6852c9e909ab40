/* The steps that an import takes for a table whose positions come from boundaries, and for a study
 * area or zones. */
#pragma once

#include "io/table/reading.h"
#include "model/space/outline.h"

/* Finds the keys, or opens a question. FALSE on an error. */
gboolean ech_reading_begin_join(EchReading *reading, GError **error);
void ech_join_free(EchJoin *join);
/* Once the labels have their columns: the key stands for the position, and may be the id. */
void ech_reading_take_keys(EchReading *reading);
EchSpace ech_join_get_space(const EchJoin *join);

/* Before each pass over the rows. */
void ech_join_rewind(EchJoin *join);
/* Gives a place its position and, if it has none, its name. FALSE for a row with no shape. */
gboolean ech_reading_join_row(EchReading *reading, const EchRow *row, EchPlace *place,
                              EchOutline **outline);
/* After a pass: accounts for the rows and shapes that are left over. */
void ech_reading_end_join(EchReading *reading);

/* Applies the options' study area and zones to the places that were read. */
gboolean ech_import_apply_regions(EchImport *import, const EchImportOptions *options,
                                  const EchMonitor *monitor, GError **error);
