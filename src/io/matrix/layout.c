/* Tells from a cost table's first rows whether it is long or wide, and what its columns are. */
#include "io/matrix/matrix.h"
#include "io/table/cells/numbers.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define SAMPLE_CELLS 100000
#define MIN_SAMPLE_ROWS 20
#define MAX_LONG_COLUMNS 16

/* Numbers that a wide table may have beside its costs. */
#define ATTRIBUTE_WORDS                                                                            \
  COUNTER_WORDS "|^(x|y|lat|lon|lng|latitude|longitude|pop|population|people|patients|calls|"      \
                "weight|demand|total|min|max|mean)$"
#define MEDIAN_WORDS "\\b(p0?50|median|50th)\\b"
#define PERCENTILE_WORDS "\\b(p\\d+|\\d+th|max|std|sd)\\b"

typedef struct {
  GPtrArray *rows; /* of GStrv, without empty cells at the end */
  guint width;
  const MatrixDirectory *directory;
  MatrixLayout *layout;
  EchUnit unit; /* that is wanted */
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
  return ech_parse_number(text, '.', &value) || ech_matrix_parse_clock(text, &value);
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
  return ech_matrix_says(header, FROM_WORDS "|" TO_WORDS) || ech_matrix_names_cost(header);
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

/* Three columns of numbers may be two sites' costs, or a pair and its cost. */
static gboolean could_be_pairs(const Sample *sample, guint header_row) {
  guint first = sample->width - 3;
  const char *headers[3];
  for (guint i = 0; i < 3; i++)
    headers[i] = get_cell(sample, header_row, first + i);
  if (first > 0 ? first > 1 || *get_cell(sample, header_row, 0)
                : ech_matrix_says(headers[0], "^(|id)$"))
    return FALSE;
  gboolean are_alike = g_ascii_strncasecmp(headers[1], headers[2], 2) == 0;
  return !are_alike && (names_a_field(headers[2]) || measure(sample, first + 1, TRUE) == 1);
}

/* With none of its headers known, a wide table shows by having one row for each label, and nothing
 * but numbers at its far end. */
static gboolean has_wide_shape(const Sample *sample, guint header_row) {
  g_autoptr(GHashTable) labels = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint row = header_row + 1; row < sample->rows->len; row++)
    if (!g_hash_table_add(labels, (char *)get_cell(sample, row, 0)))
      return FALSE;
  if (measure(sample, sample->width - 1, FALSE) < 0.5)
    return FALSE;
  return sample->width == 2 ||
         (measure(sample, sample->width - 2, FALSE) >= 0.5 && !could_be_pairs(sample, header_row));
}

/* Whether the places in a header would all stand over costs if it moved one to the right. */
static gboolean fits_one_over(const Sample *sample, guint header_row) {
  char **headers = sample->rows->pdata[header_row];
  for (guint i = 0; headers[i] && i < MAX_LONG_COLUMNS && header_row + 1 < sample->rows->len; i++) {
    const char *below = get_cell(sample, header_row + 1, i + 1);
    if (!is_number(below) && !ech_matrix_means_no_route(below) &&
        ech_matrix_directory_knows(sample->directory, headers[i]))
      return FALSE;
  }
  return TRUE;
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
  guint lacks_corner =
      !must_be_long && starts_with_id && count + 1 == sample->width && fits_one_over(sample, row);
  gboolean is_data = !lacks_corner && n_fields == 0 && count == 3 && is_number(cells[2]) &&
                     (starts_with_id || must_be_long || is_number(cells[0]));
  layout->n_before = row + !is_data;
  layout->wide =
      !must_be_long && !is_data && n_fields < 2 && (n_known > 0 || has_wide_shape(sample, row));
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

/* Whether a wide table's header is a place's, by its id or by its order. */
static gboolean heads_costs(const Sample *sample, guint column) {
  const char *header = sample->layout->headers[column];
  return ech_matrix_directory_knows(sample->directory, header) || is_number(header);
}

/* Names are surer than numbers, which may only count the rows. Costs can look like ids too, so
 * numbers must stand first, or just before costs that are known. */
static double score_as_labels(const Sample *sample, guint column) {
  const MatrixLayout *layout = sample->layout;
  gboolean leads = column == 0 || (column + 1 < sample->width && heads_costs(sample, column + 1));
  if (heads_costs(sample, column) || (layout->holds_costs[column] && !leads))
    return 0;
  double known = measure(sample, column, TRUE);
  return known + (column == 0) * 0.01 + (known > 0 && layout->holds_text[column]) * 0.02;
}

static double score_as_ids(const Sample *sample, guint column) {
  const char *header = sample->layout->headers[column];
  return measure(sample, column, TRUE) + 1.1 * ech_matrix_says(header, FROM_WORDS "|" TO_WORDS) +
         0.2 * ech_matrix_says(header, SITE_WORDS "|" DEMAND_WORDS) -
         1.5 * ech_matrix_names_cost(header) -
         1.0 * ech_matrix_says(header, POSITION_WORDS "|\\brank\\b") -
         0.6 * ech_matrix_says(header, COUNTER_WORDS) + 0.01;
}

/* Above 0 for a column in the unit that is wanted, and below for a distance in place of a time. */
static double score_unit(const char *header, EchUnit wanted) {
  EchUnit measured = ech_matrix_find_measure(header);
  if (wanted == ECH_UNIT_PLAIN || measured == ECH_UNIT_PLAIN)
    return 0;
  const MatrixUnit *unit = ech_matrix_find_unit(header);
  if (measured != wanted)
    return -2;
  return 2 + (unit != NULL) * 0.2 + (unit && !ech_matrix_unit_needs_converting(unit)) * 0.1;
}

static double score_as_costs(const Sample *sample, guint column) {
  const char *header = sample->layout->headers[column];
  if (ech_matrix_names_cost(header))
    return 8 + ech_matrix_says(header, "^costs?$|\\btotal") -
           3 * ech_matrix_says(header, "\\b(entry|exit|snap|straight|euclid|crow|wait)") +
           (ech_matrix_says(header, MEDIAN_WORDS)
                ? 0.5
                : -0.5 * ech_matrix_says(header, PERCENTILE_WORDS)) +
           score_unit(header, sample->unit);
  if (measure(sample, column, FALSE) < 0.5)
    return 0;
  return ech_matrix_says(header, COUNTER_WORDS) ? 1
                                                : 2 + 0.5 * ech_matrix_says(header, MEDIAN_WORDS);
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
    if (value > 0 && rival_words && ech_matrix_says(layout->headers[column], rival_words))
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
  if (ech_matrix_says(from, SITE_WORDS) != ech_matrix_says(to, SITE_WORDS))
    swap = ech_matrix_says(to, SITE_WORDS);
  else if (ech_matrix_says(from, FROM_WORDS) || ech_matrix_says(to, TO_WORDS))
    swap = FALSE;
  else if (ech_matrix_says(from, DEMAND_WORDS) != ech_matrix_says(to, DEMAND_WORDS))
    swap = ech_matrix_says(from, DEMAND_WORDS);
  if (swap) {
    int kept = columns[MATRIX_FROM];
    columns[MATRIX_FROM] = columns[MATRIX_TO];
    columns[MATRIX_TO] = kept;
  }
}

static void choose_wide_columns(Sample *sample) {
  MatrixLayout *layout = sample->layout;
  layout->holds_costs = g_new0(guint8, sample->width);
  layout->holds_text = g_new0(guint8, sample->width);
  for (guint column = 0; column < sample->width; column++) {
    const char *header = layout->headers[column];
    gboolean known = heads_costs(sample, column);
    layout->holds_text[column] = !known && measure(sample, column, FALSE) < 0.5;
    layout->holds_costs[column] =
        known || (!layout->holds_text[column] && !ech_matrix_says(header, ATTRIBUTE_WORDS));
  }
  choose(sample, MATRIX_FROM, NULL, score_as_labels);
}

/* From the header, or from a row of units below it. */
static void find_unit(const Sample *sample) {
  MatrixLayout *layout = sample->layout;
  int column = layout->columns[layout->wide ? MATRIX_FROM : MATRIX_COST];
  if (column < 0)
    return;
  const char *header = layout->headers[column];
  layout->measure = ech_matrix_find_measure(header);
  layout->unit = layout->measure != ECH_UNIT_PLAIN ? ech_matrix_find_unit(header) : NULL;
  layout->is_median = !layout->wide && ech_matrix_says(header, MEDIAN_WORDS);
  if (!layout->unit && !layout->wide && layout->n_before < sample->rows->len &&
      !strpbrk(get_cell(sample, layout->n_before, column), "0123456789"))
    layout->unit = ech_matrix_find_unit(get_cell(sample, layout->n_before, column));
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
    n_ends +=
        !layout->wide && is_taken(layout, i) && ech_matrix_says(header, TO_WORDS "|" DEMAND_WORDS);
  }
  if (layout->wide)
    return 2 * n_targets > sample->width;
  return n_ends > 0 && measure(sample, columns[MATRIX_TO], TRUE) >= 0.5 &&
         ech_matrix_names_cost(layout->headers[columns[MATRIX_COST]]);
}

MatrixLayout *ech_matrix_layout_detect(EchRows *rows, const MatrixDirectory *directory,
                                       char *const *wanted, EchUnit unit, GError **error) {
  g_autoptr(GPtrArray) first_rows = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
  g_autoptr(MatrixLayout) layout = g_new0(MatrixLayout, 1);
  Sample sample = {first_rows, 0, directory, layout, unit};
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
    choose_wide_columns(&sample);
  else
    choose_long_columns(&sample, wanted);
  find_decimal_mark(&sample, ech_rows_get_delimiter(rows));
  find_unit(&sample);
  layout->evident = is_evident(&sample);
  return g_steal_pointer(&layout);
}

void ech_matrix_layout_free(MatrixLayout *layout) {
  g_strfreev(layout->headers);
  g_free(layout->holds_costs);
  g_free(layout->holds_text);
  g_free(layout);
}

gboolean ech_matrix_layout_is_complete(const MatrixLayout *layout) {
  return layout->wide ? layout->columns[MATRIX_FROM] >= 0 : !is_taken(layout, -1);
}

gboolean ech_matrix_layout_counts_from_zero(const MatrixLayout *layout) {
  return !layout->wide &&
         ech_matrix_says(layout->headers[layout->columns[MATRIX_FROM]], "\\bindex$");
}
