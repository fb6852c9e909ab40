/* Numbers as people write them: "1234.5", "1.234,5", "1 234", "1'234.5", "€ 12". */
#pragma once

#include <glib.h>

/* What the cells of a column say about its decimal mark. Start from zeros. */
typedef struct {
  guint points, commas; /* cells that can be read with that mark only */
  guint doubtful;       /* cells such as "1.234", which can be read with both */
  guint whole;          /* cells of digits alone */
  char doubtful_mark;
} EchMarkVotes;

void ech_mark_votes_add(EchMarkVotes *votes, const char *text);
/* '.' or ',', or `fallback` when no cell settles it. */
char ech_mark_votes_get(const EchMarkVotes *votes, char fallback);

/* Reads a whole cell as a finite number. The decimal mark, '.' or ',', only settles cells that can
 * be read both ways. */
gboolean ech_parse_number(const char *text, char decimal_mark, double *value);

/* Whether a cell is empty, or is what statistics offices put for no value: "-", "*", "n/a". */
gboolean ech_is_missing_value(const char *text);

/* Whether a number is one that programs and offices write for no data: -99, -9999, -666666666. */
gboolean ech_is_no_data_code(double value);

/* The first run of exactly four digits from 1800 to 2200, or 0. */
int ech_find_year(const char *text);

/* For sorting doubles. */
int ech_compare_numbers(const void *a, const void *b);
