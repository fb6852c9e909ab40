/* Chooses the rows to read: a menu of values for each column that is filtered.
 *
 * Signals:
 *   "changed"  the options have other filters */
#pragma once

#include <adwaita.h>
#include <echelon/import.h>

#define ECH_TYPE_FILTERS_GROUP (ech_filters_group_get_type())
G_DECLARE_FINAL_TYPE(EchFiltersGroup, ech_filters_group, ECH, FILTERS_GROUP, AdwPreferencesGroup)

/* The group edits the options, which must outlive it. */
void ech_filters_group_show(EchFiltersGroup *self, const EchImport *import,
                            EchImportOptions *options);
