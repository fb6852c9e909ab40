/* What a raster's cells hold, and how they are merged. Emits "changed". */
#pragma once

#include <adwaita.h>
#include <echelon/import.h>

#define ECH_TYPE_CELLS_GROUP (ech_cells_group_get_type())
G_DECLARE_FINAL_TYPE(EchCellsGroup, ech_cells_group, ECH, CELLS_GROUP, AdwPreferencesGroup)

/* Returns whether the import is of a raster; the group hides otherwise. */
gboolean ech_cells_group_show(EchCellsGroup *self, const EchImport *import);
void ech_cells_group_apply(EchCellsGroup *self, EchImportOptions *options);
