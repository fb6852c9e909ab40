/* What the top of a sheet shows: where the header is, and what each column holds. */
#pragma once

#include "io/table/numbers.h"
#include "io/table/rows.h"
#include "io/table/vocabulary.h"

typedef struct {
  EchMatches matches;
  guint filled;
  guint numbers;     /* plain ones */
  guint coordinates; /* numbers and angles */
  guint precise;     /* angles, and numbers with three decimals or more */
  guint beyond_90, beyond_180, beyond_360;
  guint north_south, east_west;
  guint pairs, shapes;
  double least, most, sum; /* of the coordinates */
  EchMarkVotes votes;
} EchColumnFacts;

typedef struct {
  GPtrArray *sample;          /* of EchRow: titles, the header, then the first rows of data */
  guint header_row, data_row; /* in the sample; equal when there is no header */
  guint n_columns;
  GStrv headers;
  EchColumnFacts *columns;
} EchSurvey;

/* Reads from the start of the current sheet. */
EchSurvey *ech_survey_new(EchRows *rows, GError **error);
void ech_survey_free(EchSurvey *survey);

static inline const EchRow *ech_survey_get_row(const EchSurvey *survey, guint index) {
  return survey->sample->pdata[index];
}

static inline gboolean ech_survey_has_header(const EchSurvey *survey) {
  return survey->header_row < survey->data_row;
}

/* How many different values the column has in the sample. */
guint ech_survey_count_values(const EchSurvey *survey, guint column);

guint ech_row_count_filled(const EchRow *row);
/* Empty for a blank row. */
const char *ech_row_first_filled(const EchRow *row);

/* Whether the row starts with a bare word such as "Total". */
gboolean ech_row_is_total(const EchRow *row);

/* Sets the survey's header_row and data_row from its sample. */
void ech_survey_find_header(EchSurvey *survey);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchSurvey, ech_survey_free)
