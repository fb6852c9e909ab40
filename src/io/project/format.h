/* The body of a project file is one record. docs/development/project-format.md names every value.
 */
#pragma once

#include "io/project/record.h"

#include <echelon/project.h>

#define ECH_FORMAT_VERSION 2

/* The large values, which problems and scenarios share by index. */
typedef struct {
  GPtrArray *places, *workforces, *tables, *notes;
  const char *folder; /* of the file, from which paths count; NULL leaves them as they are */
} EchSharedParts;

/* The index of an equal table, which is added if there is none. */
int ech_share_places(EchSharedParts *parts, const EchPlaces *places);
int ech_share_part(GPtrArray *list, gconstpointer part, GEqualFunc equal, GBoxedCopyFunc ref);

/* Each part has a file with its writer and its reader. A reader returns a value even after a
 * fault. */
typedef void EchPartWriter(GVariantBuilder *record, gconstpointer part, EchSharedParts *parts);
typedef gpointer EchPartReader(EchRecord *record, const EchSharedParts *parts);

EchPartWriter ech_write_places, ech_write_workforce, ech_write_costs, ech_write_notes,
    ech_write_problem;
EchPartReader ech_read_places, ech_read_workforce, ech_read_costs, ech_read_notes, ech_read_problem;

void ech_write_plan(GVariantBuilder *record, const EchPlan *plan);
EchPlan *ech_read_plan(EchRecord *record, const EchProblem *problem);
void ech_write_workers(GVariantBuilder *record, const EchPlan *plan);
void ech_read_workers(EchRecord *record, EchPlan *plan, const EchWorkforce *workforce);

/* `folder` may be NULL. */
GVariant *ech_project_encode(const EchProject *project, const char *folder);
EchProject *ech_project_decode(GVariant *body, const char *folder, GError **error);

/* The type of a body of version 1, and that body as one of version 2. Neither need be sound. */
const GVariantType *ech_version_1_get_type(void);
GVariant *ech_version_1_migrate(GVariant *body);

/* A whole file around a body. */
GBytes *ech_project_wrap(GVariant *body);
