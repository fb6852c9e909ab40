/* What the workforce editor's cells show and accept, apart from any widget. */
#pragma once

#include "app/week/workforce-editor.h"

/* A grade's row has a name and then the jobs of each day. The rest belong to a contract's row. */
typedef enum {
  ECH_STAFF_NAME,
  ECH_STAFF_MONDAY,
  ECH_STAFF_GRADE = ECH_STAFF_MONDAY + ECH_DAYS,
  ECH_STAFF_PATTERN,
  ECH_STAFF_DAYS,
  ECH_STAFF_HOURS,
  ECH_STAFF_COST,
  ECH_N_STAFF_FIELDS,
} EchStaffField;

const char *ech_staff_field_get_title(EchStaffField field);
/* Rows count from 0 in their own table. */
char *ech_staff_field_dup_text(const EchWorkforce *workforce, EchStaffField field, guint row);
/* An error says what the cell accepts, and leaves the workforce as it was. */
gboolean ech_staff_field_set_text(EchWorkforce *workforce, EchStaffField field, guint row,
                                  const char *text, EchJobsMode mode, GError **error);

/* A new grade comes with a contract, so that its jobs can be staffed at once. */
void ech_workforce_add_blank_grade(EchWorkforce *workforce);
void ech_workforce_add_blank_contract(EchWorkforce *workforce);
