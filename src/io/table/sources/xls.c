/* Workbooks of Excel 5 to 2003, whose records [MS-XLS] describes. FreeXL is not used, as it drops
 * the results of formulas, and tells neither hidden sheets nor formats such as 00000. */
#include "io/table/sources/cell-styles.h"
#include "io/table/sources/compound-file.h"
#include "io/table/sources/little-endian.h"

#include <glib/gi18n-lib.h>
#include <string.h>

typedef enum {
  FORMULA = 0x0006,
  END_OF_PART = 0x000a,
  DATE_1904 = 0x0022,
  PASSWORD = 0x002f,
  CONTINUATION = 0x003c,
  CODE_PAGE = 0x0042,
  SHEET = 0x0085,
  SHORT_NUMBERS = 0x00bd,
  RICH_LABEL = 0x00d6,
  STYLE = 0x00e0,
  SHARED_STRINGS = 0x00fc,
  SHARED_LABEL = 0x00fd,
  NUMBER = 0x0203,
  LABEL = 0x0204,
  BOOLEAN_OR_ERROR = 0x0205,
  FORMULA_STRING = 0x0207,
  ROW = 0x0208,
  SHORT_NUMBER = 0x027e,
  NUMBER_FORMAT = 0x041e,
  START_OF_PART = 0x0809,
} RecordType;

#define EXCEL_97 0x0600
enum { IS_WIDE = 1, HAS_GUIDE = 4, HAS_RUNS = 8 }; /* a string's flags */
#define ROW_IS_HIDDEN 0x20

/* Reading past the end of a record and its continuations gives zeros, and sets `is_broken`. */
typedef struct {
  const guint8 *at, *record_end, *end;
  RecordType type;
  gboolean is_broken;
} Cursor;

typedef struct {
  EchGrids *grids;
  GBytes *stream;
  GArray *sheet_offsets;
  GPtrArray *strings; /* kept by the grids */
  EchCellStyles styles;
  gboolean is_unicode;
  char *code_page; /* of older workbooks */
  GString *text;   /* the last string that was read */
} Workbook;

static void free_workbook(gpointer data) {
  Workbook *book = data;
  g_bytes_unref(book->stream);
  g_array_unref(book->sheet_offsets);
  g_ptr_array_unref(book->strings);
  ech_cell_styles_clear(&book->styles);
  g_free(book->code_page);
  g_string_free(book->text, TRUE);
  g_free(book);
}

static Cursor start_at(const Workbook *book, gsize offset) {
  gsize size = 0;
  const guint8 *data = g_bytes_get_data(book->stream, &size);
  return (Cursor){.record_end = data + MIN(offset, size), .end = data + size};
}

static gboolean next_record(Cursor *cursor) {
  const guint8 *header = cursor->record_end;
  cursor->is_broken |=
      cursor->end - header < 4 || ech_read_le16(header + 2) > cursor->end - header - 4;
  if (cursor->is_broken)
    return FALSE;
  cursor->type = ech_read_le16(header);
  cursor->at = header + 4;
  cursor->record_end = cursor->at + ech_read_le16(header + 2);
  return TRUE;
}

static gboolean is_continued(const Cursor *cursor) {
  return cursor->end - cursor->record_end >= 4 && ech_read_le16(cursor->record_end) == CONTINUATION;
}

static guint read_byte(Cursor *cursor) {
  while (cursor->at == cursor->record_end)
    if (!is_continued(cursor) || !next_record(cursor)) {
      cursor->is_broken = TRUE;
      return 0;
    }
  return *cursor->at++;
}

static guint64 read_whole(Cursor *cursor, int n_bytes) {
  guint64 value = 0;
  for (int i = 0; i < n_bytes; i++)
    value |= (guint64)read_byte(cursor) << 8 * i;
  return value;
}

static void skip(Cursor *cursor, guint64 n_bytes) {
  for (; n_bytes > 0 && !cursor->is_broken; n_bytes--)
    read_byte(cursor);
}

static void read_unicode(Cursor *cursor, guint length, GString *text) {
  guint flags = read_byte(cursor);
  guint64 trailer = flags & HAS_RUNS ? 4 * read_whole(cursor, 2) : 0;
  trailer += flags & HAS_GUIDE ? read_whole(cursor, 4) : 0;
  int high = -1;
  for (guint i = 0; i < length && !cursor->is_broken; i++) {
    /* Each continuation states anew how wide its characters are. */
    if (cursor->at == cursor->record_end)
      flags = read_byte(cursor);
    int unit = (int)read_whole(cursor, flags & IS_WIDE ? 2 : 1);
    if (high < 0 && (unit & 0xfc00) == 0xd800) {
      high = unit;
      continue;
    }
    g_string_append_unichar(text, high < 0 ? ech_join_surrogates(unit, -1)
                                           : ech_join_surrogates(high, unit));
    high = -1;
  }
  skip(cursor, trailer);
}

static void read_bytes(Cursor *cursor, guint length, const char *code_page, GString *text) {
  for (guint i = 0; i < length && !cursor->is_broken; i++)
    g_string_append_c(text, (char)read_byte(cursor));
  g_autofree char *converted = g_convert(text->str, -1, "UTF-8", code_page, NULL, NULL, NULL);
  g_autofree char *valid = g_utf8_make_valid(converted ? converted : text->str, -1);
  g_string_assign(text, valid);
}

static const char *read_string(Workbook *book, Cursor *cursor, int length_bytes) {
  guint length = read_whole(cursor, length_bytes);
  g_string_truncate(book->text, 0);
  if (book->is_unicode)
    read_unicode(cursor, length, book->text);
  else
    read_bytes(cursor, length, book->code_page, book->text);
  ech_unify_line_ends(book->text);
  return ech_grids_keep(book->grids, book->text->str, book->text->len);
}

/* Sheets */

static double to_double(guint64 bits) {
  double value = 0;
  memcpy(&value, &bits, sizeof value);
  return value;
}

/* 30 bits of an integer or of a double, perhaps in hundredths. */
static double expand_short_number(guint32 bits) {
  guint32 high = bits & ~3U;
  double value = bits & 2 ? (gint32)high / 4.0 : to_double((guint64)high << 32);
  return bits & 1 ? value / 100 : value;
}

static const char *write_boolean_or_error(guint value, gboolean is_error) {
  static const char *const errors[] = {[0x00] = "#NULL!", [0x07] = "#DIV/0!", [0x0f] = "#VALUE!",
                                       [0x17] = "#REF!",  [0x1d] = "#NAME?",  [0x24] = "#NUM!"};
  if (!is_error)
    return value ? "1" : "0";
  return value < G_N_ELEMENTS(errors) && errors[value] ? errors[value] : "#N/A";
}

/* A result that is text follows in a record of its own. */
static void add_result(Workbook *book, EchGrid *grid, guint column, guint style, guint64 bits) {
  enum { BOOLEAN = 1, ERROR = 2 };
  guint kind = bits & 0xff;
  if (bits >> 48 != 0xffff)
    ech_grid_add_styled(grid, column, to_double(bits), &book->styles, style);
  else if (kind == BOOLEAN || kind == ERROR)
    ech_grid_add_kept(grid, column, write_boolean_or_error(bits >> 16 & 0xff, kind == ERROR),
                      FALSE);
}

/* Returns the cell's column. */
static guint read_cell(Workbook *book, Cursor *cursor, EchGrid *grid) {
  RecordType type = cursor->type;
  grid->line = read_whole(cursor, 2) + 1;
  guint column = read_whole(cursor, 2);
  if (type == SHORT_NUMBER || type == SHORT_NUMBERS) {
    for (; cursor->record_end - cursor->at >= 6; column++) {
      guint style = read_whole(cursor, 2);
      ech_grid_add_styled(grid, column, expand_short_number(read_whole(cursor, 4)), &book->styles,
                          style);
    }
    return column;
  }
  guint style = read_whole(cursor, 2);
  if (type == NUMBER || type == FORMULA) {
    add_result(book, grid, column, style, read_whole(cursor, 8));
  } else if (type == SHARED_LABEL) {
    guint index = read_whole(cursor, 4);
    cursor->is_broken |= index >= book->strings->len;
    if (!cursor->is_broken)
      ech_grid_add_kept(grid, column, book->strings->pdata[index], FALSE);
  } else if (type == BOOLEAN_OR_ERROR) {
    guint value = read_byte(cursor);
    ech_grid_add_kept(grid, column, write_boolean_or_error(value, read_byte(cursor) != 0), FALSE);
  } else {
    ech_grid_add_kept(grid, column, read_string(book, cursor, 2), FALSE);
  }
  return column;
}

static gboolean is_cell(RecordType type) {
  return type == NUMBER || type == SHORT_NUMBER || type == SHORT_NUMBERS || type == SHARED_LABEL ||
         type == LABEL || type == RICH_LABEL || type == FORMULA || type == BOOLEAN_OR_ERROR;
}

static gboolean load_sheet(gpointer data, guint sheet, EchGrid *grid, GError **error) {
  Workbook *book = data;
  Cursor cursor = start_at(book, g_array_index(book->sheet_offsets, guint, sheet));
  g_autofree guint8 *is_line_hidden = g_new0(guint8, G_MAXUINT16 + 2);
  guint column = 0;
  /* A chart is a part within the sheet's, with cells of its own. */
  for (int depth = 0; next_record(&cursor);) {
    depth += (cursor.type == START_OF_PART) - (cursor.type == END_OF_PART);
    if (depth <= 0)
      return cursor.type == END_OF_PART || ech_refuse_damaged(error);
    if (depth > 1)
      continue;
    if (is_cell(cursor.type)) {
      column = read_cell(book, &cursor, grid);
      grid->n_hidden_rows += is_line_hidden[grid->line];
      is_line_hidden[grid->line] = FALSE;
    } else if (cursor.type == FORMULA_STRING) {
      ech_grid_add_kept(grid, column, read_string(book, &cursor, 2), FALSE);
    } else if (cursor.type == ROW && cursor.record_end - cursor.at > 12) {
      is_line_hidden[ech_read_le16(cursor.at) + 1] = (cursor.at[12] & ROW_IS_HIDDEN) != 0;
    }
  }
  return ech_refuse_damaged(error);
}

/* What the sheets share */

static void read_sheet_entry(Workbook *book, Cursor *cursor) {
  guint offset = read_whole(cursor, 4);
  gboolean is_hidden = (read_byte(cursor) & 3) != 0;
  gboolean has_cells = read_byte(cursor) == 0;
  if (has_cells) {
    g_array_append_val(book->sheet_offsets, offset);
    ech_grids_add(book->grids, read_string(book, cursor, 1), is_hidden);
  }
}

static void read_shared_strings(Workbook *book, Cursor *cursor) {
  /* Writers get the two counts wrong, so the strings are read to the end of their records. */
  skip(cursor, 8);
  while (!cursor->is_broken && (cursor->at < cursor->record_end || is_continued(cursor)))
    g_ptr_array_add(book->strings, (char *)read_string(book, cursor, 2));
  /* A cell that needs a lost string is an error of its own. */
  if (cursor->is_broken && book->strings->len > 0)
    g_ptr_array_set_size(book->strings, (int)book->strings->len - 1);
  cursor->is_broken = FALSE;
}

static char *name_code_page(guint number) {
  if (number == 10000 || number == 0x8000)
    return g_strdup("MACINTOSH");
  return g_strdup_printf("CP%u", number == 0x8001 || number == 367 ? 1252 : number);
}

static void read_shared_record(Workbook *book, Cursor *cursor, const char *encoding) {
  if (cursor->type == START_OF_PART) {
    book->is_unicode = read_whole(cursor, 2) == EXCEL_97;
  } else if (cursor->type == CODE_PAGE && !encoding) {
    g_free(book->code_page);
    book->code_page = name_code_page(read_whole(cursor, 2));
  } else if (cursor->type == DATE_1904) {
    book->styles.counts_from_1904 = read_whole(cursor, 2) == 1;
  } else if (cursor->type == NUMBER_FORMAT) {
    guint id = read_whole(cursor, 2);
    ech_cell_styles_define_format(&book->styles, id,
                                  read_string(book, cursor, book->is_unicode ? 2 : 1));
  } else if (cursor->type == STYLE) {
    skip(cursor, 2);
    ech_cell_styles_append(&book->styles, read_whole(cursor, 2));
  } else if (cursor->type == SHEET) {
    read_sheet_entry(book, cursor);
  } else if (cursor->type == SHARED_STRINGS) {
    read_shared_strings(book, cursor);
  }
}

static gboolean read_shared_part(Workbook *book, const char *encoding, GError **error) {
  for (Cursor cursor = start_at(book, 0); next_record(&cursor);) {
    if (cursor.type == END_OF_PART)
      return TRUE;
    if (cursor.type == PASSWORD)
      return ech_refuse_password(error);
    read_shared_record(book, &cursor, encoding);
  }
  return ech_refuse_damaged(error);
}

static GBytes *find_stream(GBytes *file, GError **error) {
  /* Some programs write the records bare. */
  if (ech_read_le16(g_bytes_get_data(file, NULL)) == START_OF_PART)
    return g_bytes_ref(file);
  GError *failure = NULL;
  GBytes *stream = ech_compound_file_read(file, "Workbook", &failure);
  if (!stream && !failure)
    stream = ech_compound_file_read(file, "Book", &failure);
  if (failure)
    g_propagate_error(error, failure);
  if (stream || failure)
    return stream;
  g_autoptr(GBytes) locked = ech_compound_file_read(file, "EncryptionInfo", NULL);
  if (locked)
    ech_refuse_password(error);
  else
    ech_refuse(error, _("The file is an Office document, but not a workbook."));
  return NULL;
}

EchSource *ech_open_xls(const EchInput *input, GError **error) {
  g_autoptr(GBytes) stream = find_stream(input->bytes, error);
  if (!stream)
    return NULL;
  if (g_bytes_get_size(stream) == 0) {
    ech_refuse_damaged(error);
    return NULL;
  }
  g_autoptr(EchGrids) grids = ech_grids_new(input, FALSE);
  Workbook *book = g_new(Workbook, 1);
  *book = (Workbook){grids,
                     g_bytes_ref(stream),
                     g_array_new(FALSE, FALSE, sizeof(guint)),
                     g_ptr_array_new(),
                     .code_page = g_strdup(input->encoding ? input->encoding : "CP1252"),
                     .text = g_string_new(NULL)};
  ech_cell_styles_init(&book->styles);
  grids->load = load_sheet;
  grids->load_data = book;
  grids->free_load_data = free_workbook;
  if (!read_shared_part(book, input->encoding, error))
    return NULL;
  return ech_grids_finish(g_steal_pointer(&grids), error);
}
