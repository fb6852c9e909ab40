/* The side of the preview on which a reading can be changed.
 *
 * Signals:
 *   "changed"       the options are different, so the table must be read again
 *   "mode-changed"  the user chose a zone, or between adding and replacing */
#pragma once

#include <adwaita.h>
#include <echelon/import.h>
#include <echelon/problem.h>

#define ECH_TYPE_IMPORT_CHOICES (ech_import_choices_get_type())
G_DECLARE_FINAL_TYPE(EchImportChoices, ech_import_choices, ECH, IMPORT_CHOICES, GtkBox)

/* Lent, and the caller may change them too. */
EchImportOptions *ech_import_choices_get_options(EchImportChoices *self);
gboolean ech_import_choices_get_add(EchImportChoices *self);
/* The coordinate system that the user gave, or NULL. Setting it emits "changed". */
const char *ech_import_choices_get_crs(EchImportChoices *self);
void ech_import_choices_set_crs(EchImportChoices *self, const char *crs);
/* NULL for all zones. */
const char *ech_import_choices_get_zone(EchImportChoices *self);
/* The import's places in the chosen zone, or NULL for a table of jobs or staff. */
EchPlaces *ech_import_choices_dup_places(EchImportChoices *self, const EchImport *import);

/* Shows how the table was read, for a project with this problem. */
void ech_import_choices_show(EchImportChoices *self, const EchImport *import,
                             const EchProblem *problem);
/* As if the user had said that the sites are existing facilities. */
void ech_import_choices_mark_existing(EchImportChoices *self);
