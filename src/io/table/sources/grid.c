#include "io/table/sources/grid.h"

#include "io/table/text/splitter.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#define MAX_HELD_BYTES (2 * ECH_MAX_TABLE_BYTES)
#define MAX_REPEATED_CELLS (4 << 20)
#define SIGNIFICANT_DIGITS 15
/* A lone cell further than this from the table does not widen the other rows. */
#define MAX_COLUMN_GAP 26

typedef struct {
  const char *text;
  guint line;
  guint16 column;
  guint8 is_number;
} Cell;

static Cell *get_cell(const EchGrid *grid, guint index) {
  return &g_array_index(grid->cells, Cell, index);
}

static void free_grid(gpointer data) {
  EchGrid *grid = data;
  g_array_unref(grid->cells);
  g_ptr_array_unref(grid->fields);
  g_hash_table_unref(grid->field_columns);
  g_ptr_array_unref(grid->notes);
  g_clear_error(&grid->fault);
  g_free(grid->crs);
  g_free(grid);
}

EchGrid *ech_grids_add(EchGrids *grids, const char *name, gboolean is_hidden) {
  EchGrid *grid = g_new0(EchGrid, 1);
  grid->owner = grids;
  grid->cells = g_array_new(FALSE, FALSE, sizeof(Cell));
  grid->fields = g_ptr_array_new();
  grid->field_columns = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
  grid->notes = g_ptr_array_new_with_free_func(g_free);
  g_ptr_array_add(grids->list, grid);
  ech_source_add_sheet(&grids->source, name, is_hidden);
  return grid;
}

const char *ech_grids_keep(EchGrids *grids, const char *text, gsize length) {
  if (length == 0)
    return "";
  return ech_trim_cell(g_string_chunk_insert_len(grids->text, text, (gssize)length), length);
}

static void fail(EchGrid *grid, gboolean (*refuse)(GError **)) {
  if (grid->fault)
    return;
  refuse(&grid->fault);
  grid->fault_line = grid->line;
}

static void append_cell(EchGrid *grid, Cell cell) {
  gsize length = strlen(cell.text);
  grid->owner->n_bytes += length + sizeof cell;
  /* The outline of a country may well be longer than any other cell. */
  if (length > ECH_MAX_CELL_BYTES && cell.column != ECH_GRID_GEOMETRY)
    fail(grid, ech_refuse_long_cell);
  if (grid->owner->n_bytes > MAX_HELD_BYTES)
    fail(grid, ech_refuse_unpacked_size);
  if (!grid->fault)
    g_array_append_val(grid->cells, cell);
}

void ech_grid_add_kept(EchGrid *grid, guint column, const char *kept, gboolean is_number) {
  if (!*kept)
    return;
  if (column >= (grid->owner->source.is_map ? ECH_GRID_GEOMETRY + 1 : ECH_MAX_COLUMNS))
    fail(grid, ech_refuse_wide_row);
  else
    append_cell(grid, (Cell){kept, grid->line, column, is_number});
}

void ech_grid_add_text(EchGrid *grid, guint column, const char *text, gsize length) {
  if (!grid->fault)
    ech_grid_add_kept(grid, column, ech_grids_keep(grid->owner, text, length), FALSE);
}

/* A spreadsheet shows no more digits than these: the rest are the noise of binary fractions. */
static void format_number(double value, char text[G_ASCII_DTOSTR_BUF_SIZE]) {
  if (fabs(value) < 1e18 && value == floor(value)) {
    g_snprintf(text, G_ASCII_DTOSTR_BUF_SIZE, "%" G_GINT64_FORMAT, (gint64)value);
  } else if (fabs(value) < 1e-4) {
    /* After a coordinate, the e of an exponent would mean east. */
    gsize length = strlen(g_ascii_formatd(text, G_ASCII_DTOSTR_BUF_SIZE, "%.19f", value));
    while (text[length - 1] == '0' && text[length - 2] != '.')
      text[--length] = '\0';
  } else {
    g_ascii_formatd(text, G_ASCII_DTOSTR_BUF_SIZE, "%." G_STRINGIFY(SIGNIFICANT_DIGITS) "g", value);
  }
}

void ech_grid_add_number(EchGrid *grid, guint column, double value) {
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  if (isfinite(value)) {
    format_number(value, text);
    ech_grid_add_kept(grid, column, ech_grids_keep(grid->owner, text, strlen(text)), TRUE);
  }
}

void ech_grid_add_numeral(EchGrid *grid, guint column, const char *text, gsize length) {
  const char *kept = ech_grids_keep(grid->owner, text, length);
  const char *digits = kept + (*kept == '-');
  gsize n_whole = strspn(digits, "0123456789");
  gsize n_decimals = digits[n_whole] == '.' ? strspn(digits + n_whole + 1, "0123456789") : 0;
  /* A whole number may be an id, and keeps all its digits. */
  gboolean is_whole = !digits[n_whole];
  gboolean is_short = n_decimals > 0 && !digits[n_whole + 1 + n_decimals] &&
                      digits[n_whole + n_decimals] != '0' &&
                      n_whole + n_decimals <= SIGNIFICANT_DIGITS;
  if (n_whole > 0 && (is_whole || is_short)) {
    ech_grid_add_kept(grid, column, kept, TRUE);
    return;
  }
  char *end = NULL;
  double value = g_ascii_strtod(kept, &end);
  if (end > kept && !*end && isfinite(value))
    ech_grid_add_number(grid, column, value);
  else
    ech_grid_add_kept(grid, column, kept, FALSE);
}

static gboolean refuse_repeats(GError **error) {
  g_set_error(error, ECH_ERROR, ECH_ERROR_TOO_LARGE,
              _("The sheet repeats a value in more than %d million cells. Delete the filled rows "
                "or columns beyond the table."),
              MAX_REPEATED_CELLS >> 20);
  return FALSE;
}

static void count_repeats(EchGrid *grid, gsize count) {
  grid->n_repeats += count;
  if (grid->n_repeats > MAX_REPEATED_CELLS)
    fail(grid, refuse_repeats);
}

void ech_grid_repeat_cell(EchGrid *grid, guint column, guint n_copies) {
  Cell last = grid->cells->len ? *get_cell(grid, grid->cells->len - 1) : (Cell){0};
  if (!last.text || last.line != grid->line || last.column != column)
    return;
  for (guint i = 1; i <= n_copies && !grid->fault; i++)
    ech_grid_add_kept(grid, column + i, last.text, last.is_number);
}

void ech_grid_repeat_row(EchGrid *grid, guint n_copies) {
  guint end = grid->cells->len, start = end;
  while (n_copies > 0 && start > 0 && get_cell(grid, start - 1)->line == grid->line)
    start--;
  count_repeats(grid, (gsize)(end - start) * n_copies);
  for (guint copy = 1; start < end && copy <= n_copies && !grid->fault; copy++)
    for (guint i = start; i < end; i++) {
      Cell cell = *get_cell(grid, i);
      cell.line += copy;
      append_cell(grid, cell);
    }
}

void ech_grid_add_feature(EchGrid *grid) {
  grid->line++;
  append_cell(grid, (Cell){"", grid->line, ECH_GRID_GEOMETRY});
}

guint ech_grid_get_field(EchGrid *grid, const char *name) {
  const guint *known = g_hash_table_lookup(grid->field_columns, name);
  if (known)
    return *known;
  guint column = grid->fields->len;
  if (column == ECH_MAX_COLUMNS - 3) {
    fail(grid, ech_refuse_wide_row);
    return 0;
  }
  g_hash_table_insert(grid->field_columns, g_strdup(name), g_memdup2(&column, sizeof column));
  g_ptr_array_add(grid->fields, (char *)ech_grids_keep(grid->owner, name, strlen(name)));
  return column;
}

gboolean ech_grid_has_field(const EchGrid *grid, const char *name) {
  for (guint i = 0; i < grid->fields->len; i++)
    if (g_ascii_strcasecmp(grid->fields->pdata[i], name) == 0)
      return TRUE;
  return FALSE;
}

void ech_grid_name_key(EchGrid *grid) {
  if (grid->is_key)
    grid->key_header = ech_grid_has_field(grid, "id") ? "feature_id" : "id";
}

static int compare_lines(gconstpointer a, gconstpointer b) {
  guint left = ((const Cell *)a)->line, right = ((const Cell *)b)->line;
  return (left > right) - (left < right);
}

static void measure_sheet(EchGrid *grid) {
  for (guint i = 1; i < grid->cells->len; i++)
    if (get_cell(grid, i)->line < get_cell(grid, i - 1)->line)
      g_array_sort(grid->cells, compare_lines);
  g_autofree guint *filled = g_new0(guint, ECH_MAX_COLUMNS);
  for (guint i = 0; i < grid->cells->len; i++) {
    const Cell *cell = get_cell(grid, i);
    filled[cell->column]++;
    grid->full_width = MAX(grid->full_width, cell->column + 1U);
    grid->n_rows += i == 0 || cell->line != cell[-1].line;
  }
  for (guint column = 0; column < grid->full_width; column++)
    if (filled[column] > 1 || (filled[column] && column < grid->width + MAX_COLUMN_GAP))
      grid->width = column + 1;
}

static void note_doubts(EchGrid *grid) {
  if (grid->n_hidden_rows > 0)
    g_ptr_array_add(grid->notes,
                    g_strdup_printf(ngettext("%u row is hidden or filtered out in the sheet, and "
                                             "was read with the rest.",
                                             "%u rows are hidden or filtered out in the sheet, and "
                                             "were read with the rest.",
                                             grid->n_hidden_rows),
                                    grid->n_hidden_rows));
  if (grid->n_unsolved_formulas > 0)
    g_ptr_array_add(grid->notes,
                    g_strdup_printf(ngettext("%u formula has no stored result, and was read as "
                                             "empty. Open the file in a spreadsheet program and "
                                             "save it again.",
                                             "%u formulas have no stored result, and were read as "
                                             "empty. Open the file in a spreadsheet program and "
                                             "save it again.",
                                             grid->n_unsolved_formulas),
                                    grid->n_unsolved_formulas));
}

static void load(EchGrids *grids, guint sheet, EchGrid *grid) {
  g_autoptr(GError) error = NULL;
  if (grids->load && !grids->load(grids->load_data, sheet, grid, &error) && !grid->fault)
    grid->fault = g_steal_pointer(&error);
  if (grids->source.is_map) {
    grid->full_width = grid->width =
        grid->fields->len + !!grid->folder_header + !!grid->key_header + 1;
    grid->n_rows = grid->line;
  } else {
    measure_sheet(grid);
  }
  note_doubts(grid);
  grid->is_loaded = TRUE;
}

/* -1 for a column that the layer does not show. */
static int place_column(const EchGrid *grid, guint column) {
  switch (column) {
  case ECH_GRID_FOLDER:
    return grid->folder_header ? (int)grid->fields->len : -1;
  case ECH_GRID_KEY:
    return grid->key_header ? (int)grid->width - 2 : -1;
  case ECH_GRID_GEOMETRY:
    return (int)grid->width - 1;
  default:
    return (int)column;
  }
}

static void put_cell(EchGrids *grids, guint column, const char *text, gboolean is_number) {
  int place = place_column(grids->selected, column);
  if (place < 0)
    return;
  grids->row_cells[place] = text;
  grids->row_stored[place] = is_number;
  grids->source.row.n_cells = MAX(grids->source.row.n_cells, place + 1U);
}

static void blank_row(EchGrids *grids) {
  for (guint i = 0; i < grids->selected->full_width; i++)
    grids->row_cells[i] = "";
}

static void select_sheet(EchSource *source, guint sheet) {
  EchGrids *grids = (EchGrids *)source;
  EchGrid *grid = grids->selected = grids->list->pdata[sheet];
  if (!grid->is_loaded)
    load(grids, sheet, grid);
  grids->next_cell = grids->row_start = 0;
  grids->is_at_header = source->is_map;
  g_free(grids->row_cells);
  g_free(grids->row_stored);
  grids->row_cells = g_new(const char *, grid->full_width);
  grids->row_stored = g_new0(guint8, grid->full_width);
  blank_row(grids);
  source->row = (EchRow){0, 0, grids->row_cells, grids->row_stored};
  source->crs = grid->crs;
  source->key_column = grid->is_key ? place_column(grid, ECH_GRID_KEY) : -1;
  g_ptr_array_set_size(source->notes, 0);
  for (guint i = 0; i < grid->notes->len; i++)
    g_ptr_array_add(source->notes, g_strdup(grid->notes->pdata[i]));
}

static void put_header(EchGrids *grids) {
  const EchGrid *grid = grids->selected;
  for (guint i = 0; i < grid->fields->len; i++)
    put_cell(grids, i, grid->fields->pdata[i], FALSE);
  put_cell(grids, ECH_GRID_FOLDER, grid->folder_header, FALSE);
  put_cell(grids, ECH_GRID_KEY, grid->key_header, FALSE);
  put_cell(grids, ECH_GRID_GEOMETRY, "geometry", FALSE);
}

static gboolean next_row(EchSource *source, GError **error) {
  EchGrids *grids = (EchGrids *)source;
  const EchGrid *grid = grids->selected;
  if (grid->fault) {
    source->row.line = grid->fault_line;
    g_propagate_error(error, g_error_copy(grid->fault));
    return FALSE;
  }
  if (grids->is_at_header) {
    grids->is_at_header = FALSE;
    put_header(grids);
    return TRUE;
  }
  if (grids->next_cell == grid->cells->len)
    return FALSE;
  if (grids->next_cell == 0)
    blank_row(grids);
  for (; grids->row_start < grids->next_cell; grids->row_start++)
    put_cell(grids, get_cell(grid, grids->row_start)->column, "", FALSE);
  source->row.line = get_cell(grid, grids->next_cell)->line;
  source->row.n_cells = grid->width;
  for (; grids->next_cell < grid->cells->len; grids->next_cell++) {
    const Cell *cell = get_cell(grid, grids->next_cell);
    if (cell->line != source->row.line)
      break;
    put_cell(grids, cell->column, cell->text, cell->is_number);
  }
  return TRUE;
}

static guint64 count_rows(EchSource *source) { return ((EchGrids *)source)->selected->n_rows; }

static double get_progress(EchSource *source) {
  const EchGrids *grids = (EchGrids *)source;
  return grids->next_cell / (double)MAX(grids->selected->cells->len, 1);
}

static void clear(EchSource *source) {
  EchGrids *grids = (EchGrids *)source;
  if (grids->free_load_data)
    grids->free_load_data(grids->load_data);
  g_ptr_array_unref(grids->list);
  g_string_chunk_free(grids->text);
  g_free(grids->row_cells);
  g_free(grids->row_stored);
}

EchGrids *ech_grids_new(const EchInput *input, gboolean is_map) {
  static const EchSourceFunctions functions = {select_sheet, next_row, count_rows, get_progress,
                                               clear};
  EchGrids *grids = ech_source_new(sizeof *grids, &functions, input);
  grids->source.is_map = is_map;
  grids->list = g_ptr_array_new_with_free_func(free_grid);
  grids->text = g_string_chunk_new(1 << 16);
  return grids;
}

EchSource *ech_grids_finish(EchGrids *grids, GError **error) {
  if (grids->list->len > 0)
    return &grids->source;
  ech_grids_free(grids);
  ech_refuse(error, _("The file holds no sheet of cells and no list of places."));
  return NULL;
}
