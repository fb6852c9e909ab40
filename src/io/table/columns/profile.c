#include "io/table/columns/profile.h"

#include "io/table/cells/positions.h"
#include "io/table/columns/hxl.h"

#include <math.h>
#include <string.h>

#define SAMPLE_ROWS 400
#define SAMPLE_BYTES (2 << 20)
#define MAX_HEADER_CHARACTERS 120

guint ech_row_count_filled(const EchRow *row) {
  guint count = 0;
  for (guint i = 0; i < row->n_cells; i++)
    count += *row->cells[i] != '\0';
  return count;
}

const char *ech_row_first_filled(const EchRow *row) {
  for (guint i = 0; i < row->n_cells; i++)
    if (*row->cells[i])
      return row->cells[i];
  return "";
}

gboolean ech_row_is_total(const EchRow *row) {
  const char *first = ech_row_first_filled(row);
  return !g_ascii_isdigit(*first) && ech_match_terms(first).of[ECH_TERM_TOTAL] == ECH_MATCH_WHOLE;
}

/* One block holds the row, its pointers and its text. */
static EchRow *copy_row(const EchRow *row, gsize *total) {
  gsize size = sizeof *row + row->n_cells * (sizeof(char *) + 1);
  for (guint i = 0; i < row->n_cells; i++)
    size += strlen(row->cells[i]) + 1;
  *total += size;
  EchRow *copy = g_malloc(size);
  const char **cells = (const char **)(copy + 1);
  char *text = (char *)(cells + row->n_cells);
  for (guint i = 0; i < row->n_cells; i++) {
    cells[i] = text;
    text = g_stpcpy(text, row->cells[i]) + 1;
  }
  *copy = (EchRow){row->line, row->n_cells, cells,
                   row->stored ? memcpy(text, row->stored, row->n_cells) : NULL};
  return copy;
}

static gboolean has_text_below(const EchProfile *profile, guint row, guint column) {
  for (guint i = row + 1; i < profile->data_row; i++)
    if (*ech_row_get(ech_profile_get_row(profile, i), (int)column))
      return TRUE;
  return FALSE;
}

/* A long text alone above the headings is the table's title, and says nothing of any one column. */
static gboolean is_title(const EchProfile *profile, guint row) {
  const EchRow *cells = ech_profile_get_row(profile, row);
  return row + 1 < profile->data_row && ech_row_count_filled(cells) == 1 &&
         g_utf8_strlen(ech_row_first_filled(cells), -1) > MAX_HEADER_CHARACTERS;
}

/* A merged cell keeps its text in its first column, and spans the subheadings to its right. */
static const char *get_header_part(const EchProfile *profile, guint row, guint column) {
  const EchRow *cells = ech_profile_get_row(profile, row);
  const char *own = ech_row_get(cells, (int)column);
  if (is_title(profile, row))
    return "";
  if (*own || row != profile->header_row || !has_text_below(profile, row, column))
    return own;
  while (column > 0 && !*ech_row_get(cells, (int)column) &&
         has_text_below(profile, row, column - 1))
    column--;
  return ech_row_get(cells, (int)column);
}

static void append_on_one_line(GString *header, const char *text) {
  if (*text && header->len)
    g_string_append_c(header, ' ');
  for (int i = 0; *text && i < MAX_HEADER_CHARACTERS; i++, text = g_utf8_next_char(text))
    g_string_append_unichar(header, (guchar)*text < ' ' ? ' ' : g_utf8_get_char(text));
}

static void read_header(EchProfile *profile, guint column) {
  g_autoptr(GString) header = g_string_new(NULL);
  EchMatches *matches = &profile->columns[column].matches;
  for (guint row = profile->header_row; row < profile->data_row; row++) {
    if (profile->has_tags && row + 1 == profile->data_row) {
      const char *tag = ech_row_get(ech_profile_get_row(profile, row), (int)column);
      ech_match_tag(tag, matches);
      append_on_one_line(header, header->len ? "" : tag);
      break;
    }
    const char *part = profile->has_tags
                           ? ech_row_get(ech_profile_get_row(profile, row), (int)column)
                           : get_header_part(profile, row, column);
    append_on_one_line(header, part);
    EchMatches found = ech_match_terms(part);
    for (EchTerm term = 0; term < ECH_N_TERMS; term++)
      matches->of[term] = MAX(matches->of[term], found.of[term]);
  }
  profile->columns[column].is_unheaded = header->len == 0;
  profile->headers[column] = header->len ? g_strdup(header->str) : ech_column_letter(column);
}

static gboolean has_three_decimals(const char *text) {
  for (const char *mark = strpbrk(text, ".,"); mark; mark = strpbrk(mark + 1, ".,"))
    if (strspn(mark + 1, "0123456789") >= 3)
      return TRUE;
  return FALSE;
}

static void tally_coordinate(EchColumnStats *stats, const char *text, EchCoordinate number) {
  stats->least = stats->coordinates ? MIN(stats->least, number.value) : number.value;
  stats->most = stats->coordinates ? MAX(stats->most, number.value) : number.value;
  stats->sum += number.value;
  stats->coordinates++;
  stats->numbers += !number.is_angle;
  stats->precise += number.hemisphere || strstr(text, "°") || has_three_decimals(text);
  stats->beyond_90 += fabs(number.value) > 90;
  stats->beyond_180 += fabs(number.value) > 180;
  stats->beyond_360 += fabs(number.value) > 360;
  gboolean north_south = number.hemisphere == 'N' || number.hemisphere == 'S';
  stats->north_south += north_south;
  stats->east_west += number.hemisphere && !north_south;
  stats->years += strlen(text) == 4 && ech_find_year(text);
  stats->minus_ones += number.value == -1;
  stats->padded += *text == '0' && g_ascii_isdigit(text[1]);
}

static void tally_cell(EchColumnStats *stats, const EchRow *row, int column) {
  const char *text = row->cells[column];
  if (ech_is_missing_value(text))
    return;
  EchNotation notation = {strchr(text, '.') ? '.' : ','};
  EchCoordinate number;
  gboolean is_coordinate = ech_parse_coordinate(text, notation, &number);
  if (is_coordinate && number.value < -360 && ech_is_no_data_code(number.value))
    return;
  stats->filled++;
  if (is_coordinate) {
    tally_coordinate(stats, text, number);
    ech_mark_votes_add_cell(&stats->votes, row, column);
    return;
  }
  EchPoint point = {0, 0};
  EchShape shape = ech_parse_position(text, notation, &point);
  if (shape == ECH_SHAPE_NONE)
    return;
  stats->pairs += shape == ECH_SHAPE_PAIR;
  stats->bracketed += shape == ECH_SHAPE_PAIR && g_str_has_suffix(text, "]");
  stats->second_beyond_90 += shape == ECH_SHAPE_PAIR && fabs(point.y) > 90;
  stats->shapes += shape != ECH_SHAPE_PAIR;
  stats->precise += has_three_decimals(text);
  stats->beyond_90 += fabs(shape == ECH_SHAPE_PAIR ? point.x : point.y) > 90;
  stats->beyond_360 += fmax(fabs(point.x), fabs(point.y)) > 360;
}

static void describe_columns(EchProfile *profile) {
  /* The header sets the width, so that a row with cells to spare stands out. */
  guint end = ech_profile_has_header(profile) ? profile->data_row : profile->sample->len;
  for (guint i = profile->header_row; i < end; i++)
    profile->n_columns = MAX(profile->n_columns, ech_profile_get_row(profile, i)->n_cells);
  profile->headers = g_new0(char *, profile->n_columns + 1);
  profile->columns = g_new0(EchColumnStats, profile->n_columns);
  for (guint column = 0; column < profile->n_columns; column++)
    read_header(profile, column);
  for (guint i = profile->data_row; i < profile->sample->len; i++) {
    const EchRow *row = ech_profile_get_row(profile, i);
    gboolean is_note = profile->n_columns > 2 && ech_row_count_filled(row) == 1 && *row->cells[0];
    if (is_note || ech_row_is_total(row))
      continue;
    for (guint column = 0; column < MIN(row->n_cells, profile->n_columns); column++)
      tally_cell(&profile->columns[column], row, (int)column);
  }
}

/* Adds the next rows to the sample; `select` may be NULL. */
static gboolean take_sample(EchProfile *profile, EchRows *rows, EchSelectFunc select, gpointer data,
                            GError **error) {
  GError *failure = NULL;
  gsize bytes = 0;
  guint start = profile->sample->len;
  while (profile->sample->len - start < (bytes < SAMPLE_BYTES ? SAMPLE_ROWS : 4)) {
    const EchRow *row = ech_rows_next(rows, &failure);
    if (!row)
      break;
    row = select ? select(row, data) : row;
    if (row)
      g_ptr_array_add(profile->sample, copy_row(row, &bytes));
  }
  if (failure)
    g_propagate_error(error, failure);
  return !failure;
}

EchProfile *ech_profile_new(EchRows *rows, GError **error) {
  g_autoptr(EchProfile) profile = g_new0(EchProfile, 1);
  profile->sample = g_ptr_array_new_with_free_func(g_free);
  ech_rows_rewind(rows);
  if (!take_sample(profile, rows, NULL, NULL, error))
    return NULL;
  if (ech_rows_is_map(rows))
    profile->data_row = 1;
  else if (profile->sample->len > 0)
    ech_profile_find_header(profile);
  describe_columns(profile);
  return g_steal_pointer(&profile);
}

gboolean ech_profile_narrow(EchProfile *profile, EchRows *rows, EchSelectFunc select, gpointer data,
                            GError **error) {
  g_ptr_array_set_size(profile->sample, (int)profile->data_row);
  ech_rows_rewind(rows);
  /* These rows have been read once without a fault. */
  for (guint i = 0; i < profile->data_row; i++)
    ech_rows_next(rows, NULL);
  if (!take_sample(profile, rows, select, data, error))
    return FALSE;
  g_strfreev(profile->headers);
  g_free(profile->columns);
  describe_columns(profile);
  return TRUE;
}

void ech_profile_free(EchProfile *profile) {
  g_ptr_array_unref(profile->sample);
  g_strfreev(profile->headers);
  g_free(profile->columns);
  g_free(profile);
}

guint ech_profile_count_values(const EchProfile *profile, guint column) {
  g_autoptr(GHashTable) values = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint i = profile->data_row; i < profile->sample->len; i++) {
    const char *cell = ech_row_get(ech_profile_get_row(profile, i), (int)column);
    if (!ech_is_missing_value(cell))
      g_hash_table_add(values, (gpointer)cell);
  }
  return g_hash_table_size(values);
}

gboolean ech_profile_is_distinct(const EchProfile *profile, guint column) {
  guint count = ech_profile_count_values(profile, column);
  return count > 0 && 10 * count >= 9 * profile->columns[column].filled &&
         2 * count > ech_profile_count_rows(profile);
}

gboolean ech_profile_has_merged_cells(const EchProfile *profile, guint column) {
  guint filled = 0;
  for (guint i = profile->data_row; i < profile->sample->len; i++)
    filled += *ech_row_get(ech_profile_get_row(profile, i), (int)column) != 0;
  return filled >= 2 && 3 * filled <= 2 * ech_profile_count_rows(profile) &&
         *ech_row_get(ech_profile_get_row(profile, profile->data_row), (int)column) &&
         ech_profile_count_values(profile, column) == filled;
}
