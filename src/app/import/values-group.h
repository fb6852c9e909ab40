/* Gives a level and a status to each value of a column such as "Type". Emits "changed". */
#pragma once

#include <adwaita.h>
#include <echelon/import.h>
#include <echelon/problem.h>

#define ECH_TYPE_VALUES_GROUP (ech_values_group_get_type())
G_DECLARE_FINAL_TYPE(EchValuesGroup, ech_values_group, ECH, VALUES_GROUP, AdwPreferencesGroup)

/* The problem names the levels. */
void ech_values_group_show(EchValuesGroup *self, const EchImport *import,
                           const EchProblem *problem);
/* Puts the meaning of every value on show into the options. */
void ech_values_group_apply(EchValuesGroup *self, EchImportOptions *options);
/* Shows this status for every value that is not excluded, and emits nothing. */
void ech_values_group_set_status(EchValuesGroup *self, EchSiteStatus status);
