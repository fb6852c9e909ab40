/* The side of the preview that shows what was read. */
#pragma once

#include <adwaita.h>
#include <echelon/import.h>

#define ECH_TYPE_IMPORT_SUMMARY (ech_import_summary_get_type())
G_DECLARE_FINAL_TYPE(EchImportSummary, ech_import_summary, ECH, IMPORT_SUMMARY, GtkBox)

/* `places` are those of the import that are wanted. `remarks` follow the import's own notes. */
void ech_import_summary_show(EchImportSummary *self, const EchImport *import,
                             const EchPlaces *places, const GPtrArray *remarks);
