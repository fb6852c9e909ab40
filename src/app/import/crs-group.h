/* Asks for a coordinate system by its code, or finds one from the name of a place. Emits "changed".
 */
#pragma once

#include <adwaita.h>
#include <echelon/import.h>

#define ECH_TYPE_CRS_GROUP (ech_crs_group_get_type())
G_DECLARE_FINAL_TYPE(EchCrsGroup, ech_crs_group, ECH, CRS_GROUP, AdwPreferencesGroup)

void ech_crs_group_show(EchCrsGroup *self, const EchImport *import);
/* NULL until the user has chosen one. */
const char *ech_crs_group_get_crs(EchCrsGroup *self);
/* As if the user had entered it. */
void ech_crs_group_set_crs(EchCrsGroup *self, const char *crs);
