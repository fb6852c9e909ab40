/* Settles cells such as "1.234": by their own column if it can, else by the rest of the table. */
#include "io/table/reading.h"

#include <glib/gi18n-lib.h>

static gboolean is_axis(EchField field) { return field == ECH_FIELD_X || field == ECH_FIELD_Y; }

static char get_table_mark(const EchReading *reading, char fallback) {
  EchMarkVotes all = {0};
  for (EchField field = 0; field < ECH_N_FIELDS; field++) {
    const EchMarkVotes *votes = &reading->votes[field];
    gboolean is_angle = reading->frame.in_degrees && is_axis(field);
    all.points += votes->points + (is_angle && votes->doubtful_mark == '.');
    all.commas += votes->commas + (is_angle && votes->doubtful_mark == ',');
  }
  return ech_mark_votes_get(&all, fallback);
}

/* People and jobs come whole. Only where a program wrote every cell alike, in a plain CSV file or
 * a sheet, is "1.234" taken for a fraction of them. */
static gboolean counts_whole_things(const EchReading *reading, EchField field) {
  gunichar delimiter = ech_rows_get_delimiter(reading->rows);
  if (field >= ECH_FIELD_MONDAY && field < ECH_FIELD_PATTERN)
    return !reading->options->rates;
  return field == ECH_FIELD_WEIGHT && ech_reading_get_match(reading, field, ECH_TERM_PEOPLE) &&
         (reading->votes[field].whole > 0 || (delimiter && delimiter != ','));
}

static char choose_mark(const EchReading *reading, EchField field) {
  const EchMarkVotes *votes = &reading->votes[field];
  if (reading->options->decimal_mark)
    return reading->options->decimal_mark;
  if (votes->doubtful && counts_whole_things(reading, field))
    return ech_mark_votes_get(votes, votes->doubtful_mark == '.' ? ',' : '.');
  /* Semicolons suggest decimal commas, but coordinates that all read "12.345" have a point. */
  gboolean has_points = is_axis(field) && votes->doubtful_mark == '.' && !votes->whole;
  char usual = ech_rows_get_delimiter(reading->rows) == ';' && !has_points ? ',' : '.';
  return ech_mark_votes_get(votes, get_table_mark(reading, usual));
}

static gboolean is_in_doubt(const EchReading *reading, EchField field) {
  return reading->votes[field].doubtful > 0 && !(reading->frame.in_degrees && is_axis(field));
}

gboolean ech_reading_choose_marks(EchReading *reading) {
  gboolean matters = FALSE;
  for (EchField field = 0; field < ECH_N_FIELDS; field++) {
    char mark = choose_mark(reading, field);
    matters |= mark != reading->marks[field] && is_in_doubt(reading, field);
    reading->marks[field] = mark;
  }
  return matters;
}

void ech_reading_note_marks(EchReading *reading) {
  for (EchField field = 0; field < ECH_N_FIELDS && !reading->options->decimal_mark; field++) {
    const EchMarkVotes *votes = &reading->votes[field];
    /* Both axes may stand in one column. */
    EchField source = is_axis(field) && reading->columns[field] < 0 ? ECH_FIELD_POSITION : field;
    if (!is_in_doubt(reading, field) || !votes->points != !votes->commas ||
        reading->columns[source] < 0)
      continue;
    const char *header = ech_reading_get_header(reading, source);
    char mark = votes->doubtful_mark;
    if (mark == reading->marks[field])
      ech_reading_note(reading,
                       _("In “%s”, a number such as 1%c234 was read as a little over one, to "
                         "match the rest of the table."),
                       header, mark);
    else if (counts_whole_things(reading, field))
      ech_reading_note(reading,
                       _("In “%s”, a number such as 1%c234 was read as 1234, because the column "
                         "counts whole things."),
                       header, mark);
    else
      ech_reading_note(reading,
                       _("In “%s”, a number such as 1%c234 was read as 1234, to match the rest of "
                         "the table."),
                       header, mark);
  }
}
