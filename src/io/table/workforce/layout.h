/* How a jobs table is laid out. Each count has a grade, some days and perhaps a shift, and each of
 * the three stands either in its row or in its column's header. */
#pragma once

#include "io/table/reading.h"

typedef struct {
  guint column;
  guint days;          /* as bits; 0 where the row names them */
  char *grade, *shift; /* NULL where the row names them, or nothing does */
} EchCountColumn;

typedef struct {
  GArray *counts;                     /* EchCountColumn */
  GStrv week;                         /* the language of the days */
  int start_column;                   /* of the times at which the rows' shifts start, or -1 */
  gboolean grades_name_shifts;        /* as in "Nurse (day)" and "Nurse (night)" */
  gboolean has_days_across, is_daily; /* a daily table names no day at all */
} EchJobsLayout;

/* Chooses the columns of the day, the shift, the grade and the least crew, and lists the counts. It
 * gives the same again once they are chosen. */
EchJobsLayout *ech_jobs_layout_new(EchReading *reading);
void ech_jobs_layout_free(EchJobsLayout *layout);

/* The column whose cells name days, or -1. */
int ech_profile_find_day_column(const EchProfile *profile);
/* The days that the headers name, as bits. */
guint ech_profile_find_header_days(const EchProfile *profile);
/* Whether most of the column's cells in the sample pass the test. */
gboolean ech_profile_column_holds(const EchProfile *profile, guint column,
                                  gboolean (*test)(const char *cell));

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchJobsLayout, ech_jobs_layout_free)
