/* What the words in tables mean. The words themselves are in data/words. */
#pragma once

#include <echelon/workforce.h>

typedef enum {
  /* Columns */
  ECH_TERM_ID,
  ECH_TERM_NAME,
  ECH_TERM_LONGITUDE,
  ECH_TERM_LATITUDE,
  ECH_TERM_X,
  ECH_TERM_Y,
  ECH_TERM_POSITION,
  ECH_TERM_PEOPLE,
  ECH_TERM_WEIGHT,
  ECH_TERM_ZONE,
  ECH_TERM_LEVEL,
  ECH_TERM_STATUS,
  ECH_TERM_COST,
  ECH_TERM_GRADE,
  ECH_TERM_PATTERN,
  ECH_TERM_DAYS,
  ECH_TERM_HOURS,
  ECH_N_COLUMN_TERMS,
  /* Other words */
  ECH_TERM_TOTAL = ECH_N_COLUMN_TERMS,
  ECH_TERM_WHOLE,   /* "both sexes": the group that holds the others */
  ECH_TERM_PART,    /* men, women: not the whole of a population */
  ECH_TERM_RATIO,   /* densities, rates and ranks, which do not add up */
  ECH_TERM_MEASURE, /* other numbers that are not demand: heights, areas, postcodes */
  ECH_TERM_PERIOD,  /* heads a column of years */
  ECH_TERM_GROUP,   /* heads a column of sexes or ages */
  ECH_TERM_FOOTNOTE,
  ECH_TERM_FACILITY,
  ECH_TERM_PAPERWORK, /* a status that does not say whether a site works */
  ECH_TERM_CANDIDATE,
  ECH_TERM_EXISTING,
  ECH_TERM_OPERATING,
  ECH_TERM_KEPT,
  ECH_TERM_EXCLUDED,
  ECH_TERM_CLOSED,
  ECH_TERM_NEGATION,
  ECH_TERM_YES,
  ECH_TERM_NO,
  /* Shifts */
  ECH_TERM_SHIFT,
  ECH_TERM_DAY,
  ECH_TERM_JOBS,
  ECH_TERM_LEAST_CREW,
  ECH_TERM_AVAILABLE,
  ECH_TERM_EARLY,
  ECH_TERM_DAYTIME,
  ECH_TERM_LATE,
  ECH_TERM_EVENING,
  ECH_TERM_NIGHT,
  ECH_TERM_WEEKDAYS,
  ECH_TERM_WEEKEND,
  ECH_TERM_ANY,

  ECH_N_TERMS,
} EchTerm;

/* How surely a text means a term. A loose word, such as "type" for a level, gets half. */
enum {
  ECH_MATCH_WHOLE = 100,   /* "Population" */
  ECH_MATCH_NUMBERED = 90, /* "POP2000" */
  ECH_MATCH_WORD = 80,     /* "POBLACION_MUNI" */
  ECH_MATCH_COMPOUND = 60, /* "Gesamtbevölkerung" */
  ECH_MATCH_LOOSE = 50,    /* the most that a loose word gets */
};

typedef struct {
  guint8 of[ECH_N_TERMS];
} EchMatches;

EchMatches ech_match_terms(const char *text);
/* Whether the whole text names a column. */
gboolean ech_is_column_name(const char *text);

/* The text's letters and digits alone, without case or accents. */
char *ech_fold_text(const char *text);

/* Whether a regular expression matches anywhere in the text, in any case. */
gboolean ech_text_matches(const char *text, const char *pattern);

/* Finds the columns of Monday to Sunday, or -1, in the language that fits best. Returns how many.
 */
guint ech_match_week(const char *const *headers, guint n_headers, int columns[ECH_DAYS]);

typedef struct {
  EchTerm term;
  gboolean is_loose;
  const char *words; /* between spaces */
} EchWordList;

/* Made from data/words. The first ends with a list of NULL, and the second with NULL. */
extern const EchWordList ech_word_lists[];
extern const char *const ech_week_words[];
