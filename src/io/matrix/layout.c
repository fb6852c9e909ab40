/* Tells from a cost table's first rows whether it is long or wide, and what its columns are. */
#include "io/matrix/matrix.h"
#include "io/table/cells/numbers.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define SAMPLE_CELLS 100000
#define MIN_SAMPLE_ROWS 20
#define MAX_LONG_COLUMNS 16

/* Patterns for a header in lower case, with its words parted by spaces. */
#define FROM_WORDS "\\b(from|orig|source|src|start|input|von\\b|desde)"
#define TO_WORDS "\\b(to|toid|nach|hasta|end|near)\\b|\\b(dest|dst|target)"
#define SITE_WORDS "\\b(site|facilit|store|station|depot|hospital|clinic|candidate|warehouse)"
#define DEMAND_WORDS "\\b(demand|client|customer|incident|tract|village)"
#define MINUTE_WORDS "\\b(mins?|minut\\w*)$"
#define KM_WORDS "\\b(km|kilomet\\w*)$"
#define COST_WORDS                                                                                 \
  "\\b(cost|kosten|time|traveltime|drivetime|dist(?!rict)|dur|length|tiempo|temps|zeit|second|"    \
  "met(er|re)s|miles|hours|impedance)|" MINUTE_WORDS "|" KM_WORDS
#define COUNTER_WORDS "^(|id|fid|oid|object ?id|row|index|unnamed.*)$|\\brank"

static gboolean says(const char *header, const char *words) {
  g_autoptr(GString) text = g_string_new(NULL);
  for (const char *c = header; *c; c++) {
    if (c > header && g_ascii_islower(c[-1]) && g_ascii_isupper(*c))
      g_string_append_c(text, ' ');
    g_string_append_c(text, g_ascii_isalnum(*c) ? g_ascii_tolower(*c) : ' ');
  }
  return g_regex_match_simple(words, g_strstrip(text->str), 0, 0);
}

typedef struct {
  GPtrArray *rows; /* of GStrv, without empty cells at the end */
  guint width;
  const MatrixDirectory *directory;
  MatrixLayout *layout;
} Sample;

static gboolean take_sample(Sample *sample, EchRows *rows, GError **error) {
  GError *failure = NULL;
  const EchRow *row;
  for (guint cells = 0; (cells < SAMPLE_CELLS || sample->rows->len < MIN_SAMPLE_ROWS) &&
                        (row = ech_rows_next(rows, &failure));
       cells += row->n_cells + 16) {
    guint count = row->n_cells;
    while (count > 0 && !*row->cells[count - 1])
      count--;
    GStrv copy = g_new0(char *, count + 1);
    for (guint i = 0; i < count; i++)
      copy[i] = g_strdup(row->cells[i]);
    g_ptr_array_add(sample->rows, copy);
    sample->width = MAX(sample->width, count);
  }
  if (failure) {
    g_propagate_error(error, failure);
    return FALSE;
  }
  if (sample->width < 2)
    return ech_rows_fail(rows, 0, NULL, error,
                         _("This is not a table of costs: it needs the columns from, to and cost, "
                           "or a row and a column of ids."));
  return TRUE;
}

static const char *get_cell(const Sample *sample, guint row, guint column) {
  char **cells = sample->rows->pdata[row];
  for (guint i = 0; i < column && *cells; i++)
    cells++;
  return *cells ? *cells : "";
}

static gboolean is_number(const char *text) {
  double value;
  return ech_parse_number(text, '.', &value);
}

/* The share of a column's filled cells that are ids, or that are numbers. */
static double measure(const Sample *sample, guint column, gboolean ids) {
  guint hits = 0, filled = 0;
  for (guint row = sample->layout->n_before; row < sample->rows->len; row++) {
    const char *cell = get_cell(sample, row, column);
    if (ech_is_missing_value(cell))
      continue;
    filled++;
    hits += ids ? ech_matrix_directory_knows(sample->directory, cell) : is_number(cell);
  }
  return (double)hits / MAX(filled, 1);
}

static gboolean names_a_field(const char *header) {
  return says(header, FROM_WORDS "|" TO_WORDS "|" COST_WORDS);
}

/* Passes over titles, and over a row of group headings above the headers proper. */
static guint find_first_row(const Sample *sample) {
  guint row = 0;
  for (;; row++) {
    guint count = g_strv_length(sample->rows->pdata[row]);
    if (count >= 2 && 3 * count >= 2 * sample->width)
      break;
  }
  if (row + 1 == sample->rows->len)
    return row;
  char **next = sample->rows->pdata[row + 1];
  guint n_fields = 0;
  for (guint i = 0; next[i]; i++) {
    if (is_number(next[i]) || ech_matrix_directory_knows(sample->directory, next[i]))
      return row;
    n_fields += i < MAX_LONG_COLUMNS && names_a_field(next[i]);
  }
  return row + (n_fields >= 2);
}

/* Settles whether the first full row is headers, targets or costs. */
static void read_headers(Sample *sample, gboolean must_be_long) {
  MatrixLayout *layout = sample->layout;
  guint row = find_first_row(sample);
  char **cells = sample->rows->pdata[row];
  guint count = g_strv_length(cells), n_known = 0, n_fields = 0;
  for (guint i = 0; i < count; i++) {
    gboolean known = ech_matrix_directory_knows(sample->directory, cells[i]);
    n_known += known;
    n_fields += i < MAX_LONG_COLUMNS && !known && names_a_field(cells[i]);
  }
  gboolean starts_with_id = ech_matrix_directory_knows(sample->directory, cells[0]);
  /* R leaves out the corner above the row names. */
  guint lacks_corner = !must_be_long && starts_with_id && count + 1 == sample->width;
  gboolean is_data = !lacks_corner && n_fields == 0 && count == 3 && is_number(cells[2]) &&
                     (starts_with_id || must_be_long);
  layout->wide = !must_be_long && !is_data && n_known > 0 && n_fields < 2;
  layout->n_before = row + !is_data;
  layout->n_named = is_data ? 0 : count + lacks_corner;
  layout->headers = g_new0(char *, sample->width + 1);
  for (guint i = 0; i < sample->width; i++)
    layout->headers[i] =
        is_data ? g_strdup_printf("%u", i + 1)
                : g_strdup(i >= lacks_corner && i - lacks_corner < count ? cells[i - lacks_corner]
                                                                         : "");
}

static gboolean is_taken(const MatrixLayout *layout, int column) {
  for (MatrixField field = 0; field < MATRIX_N_FIELDS; field++)
    if (layout->columns[field] == column)
      return TRUE;
  return FALSE;
}

static double score_as_ids(const Sample *sample, guint column) {
  const char *header = sample->layout->headers[column];
  if (sample->layout->wide)
    return ech_matrix_directory_knows(sample->directory, header)
               ? 0
               : measure(sample, column, TRUE) + (column == 0) * 0.01;
  return measure(sample, column, TRUE) + 1.1 * says(header, FROM_WORDS "|" TO_WORDS) +
         0.2 * says(header, SITE_WORDS "|" DEMAND_WORDS) - 1.5 * says(header, COST_WORDS) -
         1.0 * says(header, "\\b(x|y|lat|lon|lng|latitude|longitude|rank)\\b") -
         0.6 * says(header, COUNTER_WORDS);
}

static double score_as_costs(const Sample *sample, guint column) {
  const char *header = sample->layout->headers[column];
  if (says(header, COST_WORDS))
    return 3 + says(header, "^costs?$|\\btotal") - says(header, "\\b(entry|exit|snap)");
  if (measure(sample, column, FALSE) < 0.5)
    return 0;
  return says(header, COUNTER_WORDS) ? 1 : 2;
}

/* Gives the field the free column that scores best above 0. Returns whether another ties. */
static gboolean choose(Sample *sample, MatrixField field, const char *rival_words,
                       double (*score)(const Sample *, guint)) {
  MatrixLayout *layout = sample->layout;
  if (layout->columns[field] >= 0)
    return FALSE;
  double best = 0;
  int chosen = -1;
  gboolean tied = FALSE;
  for (guint column = 0; column < sample->width; column++) {
    double value = is_taken(layout, column) ? 0 : score(sample, column);
    if (value > 0 && rival_words && says(layout->headers[column], rival_words))
      value /= 100;
    tied = value < best ? tied : value == best && value > 0;
    if (value > best) {
      best = value;
      chosen = column;
    }
  }
  layout->columns[field] = chosen;
  return tied;
}

static void choose_long_columns(Sample *sample, char *const *wanted) {
  MatrixLayout *layout = sample->layout;
  int *columns = layout->columns;
  choose(sample, MATRIX_FROM, TO_WORDS, score_as_ids);
  choose(sample, MATRIX_TO, FROM_WORDS, score_as_ids);
  layout->in_doubt = choose(sample, MATRIX_COST, NULL, score_as_costs);
  if (wanted[MATRIX_FROM] || wanted[MATRIX_TO] || !ech_matrix_layout_is_complete(layout))
    return;

  /* The order matters only when the ids do not tell sites from demand. */
  const char *from = layout->headers[columns[MATRIX_FROM]];
  const char *to = layout->headers[columns[MATRIX_TO]];
  gboolean swap = columns[MATRIX_TO] < columns[MATRIX_FROM];
  if (says(from, SITE_WORDS) != says(to, SITE_WORDS))
    swap = says(to, SITE_WORDS);
  else if (says(from, FROM_WORDS) || says(to, TO_WORDS))
    swap = FALSE;
  else if (says(from, DEMAND_WORDS) != says(to, DEMAND_WORDS))
    swap = says(from, DEMAND_WORDS);
  if (swap) {
    int kept = columns[MATRIX_FROM];
    columns[MATRIX_FROM] = columns[MATRIX_TO];
    columns[MATRIX_TO] = kept;
  }
}

static void find_decimal_mark(const Sample *sample, gunichar delimiter) {
  MatrixLayout *layout = sample->layout;
  EchMarkVotes votes = {0};
  for (guint row = layout->n_before; row < sample->rows->len; row++) {
    char **cells = sample->rows->pdata[row];
    for (int i = 0; cells[i]; i++)
      if (layout->wide ? i != layout->columns[MATRIX_FROM] : i == layout->columns[MATRIX_COST])
        ech_mark_votes_add(&votes, cells[i]);
  }
  layout->decimal_mark =
      ech_mark_votes_get(&votes, delimiter == ';' && votes.doubtful_mark == ',' ? ',' : '.');
  layout->commas_in_doubt = votes.points + votes.commas == 0 && votes.doubtful_mark == ',';
}

static gboolean is_evident(const Sample *sample) {
  const MatrixLayout *layout = sample->layout;
  const int *columns = layout->columns;
  if (!ech_matrix_layout_is_complete(layout) || measure(sample, columns[MATRIX_FROM], TRUE) < 0.5)
    return FALSE;
  guint n_targets = 0, n_ends = 0;
  for (guint i = 0; i < sample->width; i++) {
    const char *header = layout->headers[i];
    n_targets += ech_matrix_directory_knows(sample->directory, header);
    n_ends += !layout->wide && is_taken(layout, i) && says(header, TO_WORDS "|" DEMAND_WORDS);
  }
  if (layout->wide)
    return 2 * n_targets > sample->width;
  return n_ends > 0 && measure(sample, columns[MATRIX_TO], TRUE) >= 0.5 &&
         says(layout->headers[columns[MATRIX_COST]], COST_WORDS);
}

MatrixLayout *ech_matrix_layout_detect(EchRows *rows, const MatrixDirectory *directory,
                                       char *const *wanted, GError **error) {
  g_autoptr(GPtrArray) first_rows = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
  g_autoptr(MatrixLayout) layout = g_new0(MatrixLayout, 1);
  Sample sample = {first_rows, 0, directory, layout};
  if (!take_sample(&sample, rows, error))
    return NULL;
  ech_rows_rewind(rows);
  read_headers(&sample, wanted[MATRIX_TO] || wanted[MATRIX_COST]);

  for (MatrixField field = 0; field < MATRIX_N_FIELDS; field++)
    layout->columns[field] = -1;
  for (MatrixField field = 0; field < MATRIX_N_FIELDS; field++) {
    if (!wanted[field])
      continue;
    int column = ech_find_column((const char *const *)layout->headers, sample.width, wanted[field]);
    if (column < 0 || is_taken(layout, column)) {
      ech_rows_fail(rows, 0, NULL, error,
                    column < 0 ? _("There is no column “%s”.") : _("Column “%s” is chosen twice."),
                    wanted[field]);
      return NULL;
    }
    layout->columns[field] = column;
  }
  if (layout->wide)
    choose(&sample, MATRIX_FROM, NULL, score_as_ids);
  else
    choose_long_columns(&sample, wanted);
  find_decimal_mark(&sample, ech_rows_get_delimiter(rows));
  layout->evident = is_evident(&sample);
  return g_steal_pointer(&layout);
}

void ech_matrix_layout_free(MatrixLayout *layout) {
  g_strfreev(layout->headers);
  g_free(layout);
}

gboolean ech_matrix_layout_is_complete(const MatrixLayout *layout) {
  return layout->wide ? layout->columns[MATRIX_FROM] >= 0 : !is_taken(layout, -1);
}

EchUnit ech_matrix_layout_get_unit(const MatrixLayout *layout) {
  const char *header = layout->headers[layout->columns[layout->wide ? MATRIX_FROM : MATRIX_COST]];
  if (says(header, MINUTE_WORDS))
    return ECH_UNIT_MINUTES;
  return says(header, KM_WORDS) ? ECH_UNIT_KM : ECH_UNIT_PLAIN;
}

gboolean ech_matrix_layout_counts_from_zero(const MatrixLayout *layout) {
  return !layout->wide && says(layout->headers[layout->columns[MATRIX_FROM]], "\\bindex$");
}
