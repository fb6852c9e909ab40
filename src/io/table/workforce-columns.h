/* Finds the columns of jobs and staff tables. */
#pragma once

#include "io/table/reading.h"

/* ECH_TABLE_UNKNOWN when the headers speak of neither. */
EchTableKind ech_reading_guess_workforce_kind(const EchReading *reading);
/* Both return FALSE after asking a question. */
gboolean ech_reading_choose_jobs_columns(EchReading *reading);
gboolean ech_reading_choose_staff_columns(EchReading *reading);
