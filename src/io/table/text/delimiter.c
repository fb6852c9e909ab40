/* Finds the delimiter by trying each sign that occurs at the top of the text. */
#include "io/table/cells/numbers.h"
#include "io/table/columns/vocabulary.h"
#include "io/table/text/splitter.h"

#include <string.h>

#define SAMPLE_BYTES (256 << 10)
#define SAMPLE_ROWS 80
#define SAMPLE_CELLS 40
#define MAX_CANDIDATES 32
#define OPEN_QUOTE_PENALTY 6 /* what three false rows would earn */

/* In order of preference: a comma is the likeliest to be part of a cell. */
static const char usual[] = "\t;|,";

typedef struct {
  int numbers;     /* cells that are numbers */
  int leftovers;   /* cells that still hold a usual delimiter */
  int known_names; /* the most in one row */
} Tally;

static void tally_row(const EchRow *row, Tally *tally) {
  int numbers = 0;
  guint n_cells = MIN(row->n_cells, SAMPLE_CELLS);
  for (guint i = 0; i < n_cells; i++) {
    double value = 0;
    numbers += ech_parse_number(row->cells[i], '.', &value);
    tally->leftovers += strpbrk(row->cells[i], "\t;|") != NULL;
  }
  tally->numbers += numbers;
  int known_names = 0;
  for (guint i = 0; numbers == 0 && i < n_cells; i++)
    known_names += ech_is_column_name(row->cells[i]);
  tally->known_names = MAX(tally->known_names, known_names);
}

/* Under the wrong delimiter, a quoted cell of several lines starts inside the row's last cell, and
 * each of its lines passes for a row. */
static gboolean ends_in_open_quote(const EchRow *row) {
  const char *cell = row->cells[row->n_cells - 1], *last = strrchr(cell, '"');
  guint n_quotes = 0;
  for (const char *c = cell; last && c <= last; c++)
    n_quotes += *c == '"';
  return n_quotes % 2 == 1 && last > cell && strchr(usual, last[-1]);
}

/* A good delimiter gives rows of one width, numbers and known column names. */
static double rate_delimiter(const char *text, gsize length, gunichar delimiter) {
  g_auto(EchSplitter) splitter = {0};
  ech_splitter_init(&splitter, text, length, delimiter);
  Tally tally = {0};
  int n_rows = 0, steady = 0, n_open_quotes = 0;
  guint width = 0;
  EchSplitResult result = ECH_SPLIT_ROW;
  for (int i = 0; i < SAMPLE_ROWS && (result = ech_splitter_next(&splitter)) == ECH_SPLIT_ROW;
       i++) {
    n_open_quotes += ends_in_open_quote(&splitter.row);
    if (splitter.row.n_cells < 2)
      continue;
    n_rows++;
    steady += splitter.row.n_cells == width;
    width = splitter.row.n_cells;
    tally_row(&splitter.row, &tally);
  }
  double names = tally.known_names > 1 ? tally.known_names * steady : 0;
  double evidence =
      tally.numbers - 0.9 * tally.leftovers + names - OPEN_QUOTE_PENALTY * n_open_quotes;
  /* A table with too many columns should be refused for that, and not read as one column. */
  if (delimiter < 128 && strchr(usual, (int)delimiter))
    return n_rows + steady + evidence + (result == ECH_SPLIT_TOO_WIDE ? SAMPLE_ROWS : 0);
  return evidence > 0 ? (steady + evidence) / 3 : 0;
}

static gboolean can_delimit(gunichar c) {
  return !g_unichar_isalnum(c) && !g_unichar_ismark(c) && !g_utf8_strchr("\r\n\".-°", -1, c);
}

/* Databases export with letters such as þ and Ç, which then stand between numbers. */
static gboolean is_letter_between_numbers(const char *text, const char *end, const char *c) {
  const char *next = g_utf8_next_char(c);
  return g_utf8_get_char(c) >= 0xc0 && g_utf8_get_char(c) <= 0xff && c > text && next < end &&
         g_ascii_isdigit(c[-1]) && (g_ascii_isdigit(*next) || *next == '-');
}

gunichar ech_find_delimiter(const char *text, gsize length) {
  if (length > 5 && g_ascii_strncasecmp(text, "sep=", 4) == 0 &&
      can_delimit(g_utf8_get_char(text + 4)))
    return g_utf8_get_char(text + 4);
  if (length > SAMPLE_BYTES)
    length = g_utf8_prev_char(text + SAMPLE_BYTES) - text;

  g_autoptr(GString) candidates = g_string_new(usual);
  guint n_lines = 0;
  for (const char *c = text; c < text + length && n_lines < SAMPLE_ROWS; c = g_utf8_next_char(c)) {
    gunichar sign = g_utf8_get_char(c);
    n_lines += sign == '\n' || sign == '\r';
    if (!g_ascii_isalnum(*c) && candidates->len < MAX_CANDIDATES &&
        (can_delimit(sign) || is_letter_between_numbers(text, text + length, c)) &&
        !g_utf8_strchr(candidates->str, -1, sign))
      g_string_append_unichar(candidates, sign);
  }

  gunichar best = '\t';
  double best_rating = 0;
  for (const char *c = candidates->str; *c; c = g_utf8_next_char(c)) {
    double rating = rate_delimiter(text, length, g_utf8_get_char(c));
    if (rating > best_rating) {
      best = g_utf8_get_char(c);
      best_rating = rating;
    }
  }
  return best;
}
