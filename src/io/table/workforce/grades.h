/* What the readers of jobs and of staff share. */
#pragma once

#include "io/table/reading.h"

#define ECH_MAX_TABLE_GRADES 100

/* 0 for none. */
guint ech_workforce_find_grade(const EchWorkforce *workforce, const char *name);
/* Reads a cell or a header, or rejects the row. A new name is the grade after the last, and comes
 * back in `name`; with `must_be_known` it is a fault. */
gboolean ech_reading_get_grade(EchReading *reading, const EchRow *row, int column, const char *text,
                               gboolean must_be_known, guint *grade, const char **name);
/* Turns the grades over when their pay shows that they rank upwards, and notes any lesser doubt. */
void ech_reading_check_ranks(EchReading *reading);

/* A total has numbers in every column, so nothing else would give it away. */
gboolean ech_reading_skip_annotation(EchReading *reading, const EchRow *row);
/* A whole number, except for jobs as rates; otherwise rejects the row. */
gboolean ech_reading_get_count(EchReading *reading, const EchRow *row, EchField field,
                               double *count);

/* jobs.c and staff.c. Each fills in its half of the import's workforce, and takes the other from
 * the options'. */
gboolean ech_reading_read_jobs(EchReading *reading, GError **error);
gboolean ech_reading_read_staff(EchReading *reading, GError **error);
/* Gives a workforce the shifts of another, and one grade the jobs of another's. */
void ech_workforce_copy_shifts(EchWorkforce *workforce, const EchWorkforce *from);
void ech_workforce_copy_grade(EchWorkforce *workforce, guint grade, const EchWorkforce *from,
                              guint source, const char *name);
