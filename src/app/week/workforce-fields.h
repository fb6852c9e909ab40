/* What the workforce editor's cells show and accept, apart from any widget. */
#pragma once

#include "app/week/workforce-editor.h"

/* A row of jobs is one shift of one grade. Then come the fields of a contract's row, and a shift's.
 */
typedef enum {
  ECH_STAFF_NAME,
  ECH_STAFF_SHIFT, /* only shown */
  ECH_STAFF_MONDAY,
  ECH_STAFF_LEAST_CREW = ECH_STAFF_MONDAY + ECH_DAYS,
  ECH_STAFF_GRADE,
  ECH_STAFF_PATTERN,
  ECH_STAFF_DAYS,
  ECH_STAFF_HOURS,
  ECH_STAFF_COST,
  ECH_STAFF_SHIFTS,
  ECH_STAFF_AVAILABLE,
  ECH_STAFF_SHIFT_NAME,
  ECH_STAFF_IS_NIGHT, /* "1" or "0" */
  ECH_STAFF_EARLIER,  /* a button */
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
/* A day that has no shifts gets two: its jobs go to the first, and the second is the night. */
void ech_workforce_add_blank_shift(EchWorkforce *workforce);
/* For a day that has no shifts. Its jobs keep their sum: half early, three tenths late and a fifth
 * at night. */
void ech_workforce_split_into_three_shifts(EchWorkforce *workforce, EchJobsMode mode);
