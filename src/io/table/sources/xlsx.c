/* Office Open XML workbooks. A sheet is parsed when it is first selected. */
#include "io/table/sources/cell-styles.h"
#include "io/table/sources/xml.h"
#include "io/table/sources/zip.h"

#include <glib/gi18n-lib.h>

#define ESCAPE_LENGTH 7 /* of _x000D_ */

typedef struct {
  EchGrids *grids;
  EchZip *zip;
  GPtrArray *sheet_parts;
  GPtrArray *strings; /* kept by the grids */
  EchCellStyles styles;
} Workbook;

static void free_workbook(gpointer data) {
  Workbook *book = data;
  ech_zip_unref(book->zip);
  g_ptr_array_unref(book->sheet_parts);
  g_ptr_array_unref(book->strings);
  ech_cell_styles_clear(&book->styles);
  g_free(book);
}

/* Text */

/* The UTF-16 unit that the text starts by escaping, or -1. */
static int read_escape(const char *text) {
  int unit = text[0] == '_' && text[1] == 'x' ? ech_read_code_unit(text + 2) : -1;
  return unit >= 0 && text[ESCAPE_LENGTH - 1] == '_' ? unit : -1;
}

static const char *keep_text(EchGrids *grids, const GString *text) {
  if (!strstr(text->str, "_x") && !strchr(text->str, '\r'))
    return ech_grids_keep(grids, text->str, text->len);
  g_autoptr(GString) plain = g_string_new(NULL);
  for (const char *c = text->str; *c;) {
    int unit = read_escape(c);
    if (unit < 0) {
      g_string_append_c(plain, *c++);
      continue;
    }
    c += ESCAPE_LENGTH;
    gunichar character = ech_join_surrogates(unit, read_escape(c));
    c += character > 0xffff ? ESCAPE_LENGTH : 0;
    g_string_append_unichar(plain, character);
  }
  ech_unify_line_ends(plain);
  return ech_grids_keep(grids, plain->str, plain->len);
}

/* A string is the text of its runs, without the guides to pronunciation that Japanese ones have. */
static void start_in_string(EchXml *xml, const char *name, gboolean *is_in_guide) {
  *is_in_guide |= ech_xml_is(name, "rPh");
  xml->is_collecting = ech_xml_is(name, "t") && !*is_in_guide;
}

static void end_in_string(EchXml *xml, const char *name, gboolean *is_in_guide) {
  *is_in_guide &= !ech_xml_is(name, "rPh");
  xml->is_collecting = FALSE;
}

typedef struct {
  EchXml xml;
  Workbook *book;
  gboolean is_in_guide;
} StringsReader;

static void start_in_strings(EchXml *xml, const char *name, const char **attributes) {
  start_in_string(xml, name, &((StringsReader *)xml)->is_in_guide);
}

static void end_in_strings(EchXml *xml, const char *name) {
  StringsReader *reader = (StringsReader *)xml;
  end_in_string(xml, name, &reader->is_in_guide);
  if (ech_xml_is(name, "si")) {
    g_ptr_array_add(reader->book->strings, (char *)keep_text(reader->book->grids, xml->text));
    g_string_truncate(xml->text, 0);
  }
}

/* Styles */

typedef struct {
  EchXml xml;
  EchCellStyles *styles;
  gboolean is_in_formats, is_in_cell_styles;
} StylesReader;

static void start_in_styles(EchXml *xml, const char *name, const char **attributes) {
  StylesReader *reader = (StylesReader *)xml;
  guint id = ech_xml_get_count(attributes, "numFmtId", 0);
  if (xml->depth == 2) {
    reader->is_in_formats = ech_xml_is(name, "numFmts");
    reader->is_in_cell_styles = ech_xml_is(name, "cellXfs");
  } else if (reader->is_in_formats && ech_xml_is(name, "numFmt")) {
    ech_cell_styles_define_format(reader->styles, id, ech_xml_get(attributes, "formatCode"));
  } else if (reader->is_in_cell_styles && xml->depth == 3) {
    ech_cell_styles_append(reader->styles, id);
  }
}

/* Sheets */

typedef enum { NUMBER, SHARED_STRING, TEXT } CellType;

typedef struct {
  EchXml xml;
  const Workbook *book;
  EchGrid *grid;
  guint column, next_column, style;
  CellType type;
  gboolean is_in_data, is_in_guide, has_formula, is_row_hidden, lacks_string;
} SheetReader;

static guint read_column(const char *reference, guint fallback) {
  guint number = 0;
  for (const char *c = reference; g_ascii_isalpha(*c) && number <= ECH_MAX_COLUMNS; c++)
    number = 26 * number + (g_ascii_toupper(*c) - 'A' + 1);
  return number ? number - 1 : fallback;
}

static void start_cell(SheetReader *reader, const char **attributes) {
  const char *type = ech_xml_get(attributes, "t");
  reader->type = ech_xml_is(type, "s") ? SHARED_STRING : (!*type || *type == 'n') ? NUMBER : TEXT;
  reader->column = read_column(ech_xml_get(attributes, "r"), reader->next_column);
  reader->next_column = reader->column + 1;
  reader->style = ech_xml_get_count(attributes, "s", 0);
  reader->has_formula = FALSE;
  g_string_truncate(reader->xml.text, 0);
}

static void add_shared_string(SheetReader *reader, const char *text) {
  guint64 index = g_ascii_strtoull(text, NULL, 10);
  if (index < reader->book->strings->len)
    ech_grid_add_kept(reader->grid, reader->column, reader->book->strings->pdata[index], FALSE);
  else
    reader->lacks_string = TRUE;
}

static void add_number(SheetReader *reader, const GString *text) {
  const EchCellStyles *styles = &reader->book->styles;
  char *end = NULL;
  double value = 0;
  if (!ech_cell_styles_is_plain(styles, reader->style))
    value = g_ascii_strtod(text->str, &end);
  if (end && !*end)
    ech_grid_add_styled(reader->grid, reader->column, value, styles, reader->style);
  else
    ech_grid_add_numeral(reader->grid, reader->column, text->str, text->len);
}

static void end_cell(SheetReader *reader) {
  const GString *text = reader->xml.text;
  if (text->len == 0) {
    reader->grid->n_unsolved_formulas += reader->has_formula && reader->type == NUMBER;
    return;
  }
  reader->grid->n_hidden_rows += reader->is_row_hidden;
  reader->is_row_hidden = FALSE;
  if (reader->type == SHARED_STRING)
    add_shared_string(reader, text->str);
  else if (reader->type == NUMBER)
    add_number(reader, text);
  else
    ech_grid_add_kept(reader->grid, reader->column, keep_text(reader->book->grids, text), FALSE);
}

static void start_in_sheet(EchXml *xml, const char *name, const char **attributes) {
  SheetReader *reader = (SheetReader *)xml;
  if (xml->depth == 2) {
    reader->is_in_data = ech_xml_is(name, "sheetData");
  } else if (!reader->is_in_data) {
    return;
  } else if (ech_xml_is(name, "c")) {
    start_cell(reader, attributes);
  } else if (ech_xml_is(name, "v") || ech_xml_is(name, "is")) {
    g_string_truncate(xml->text, 0);
    xml->is_collecting = *name == 'v';
  } else if (ech_xml_is(name, "row")) {
    reader->grid->line = ech_xml_get_count(attributes, "r", reader->grid->line + 1);
    reader->is_row_hidden = ech_xml_get_flag(attributes, "hidden");
    reader->next_column = 0;
  } else {
    reader->has_formula |= ech_xml_is(name, "f");
    start_in_string(xml, name, &reader->is_in_guide);
  }
}

static void end_in_sheet(EchXml *xml, const char *name) {
  SheetReader *reader = (SheetReader *)xml;
  end_in_string(xml, name, &reader->is_in_guide);
  if (reader->is_in_data && ech_xml_is(name, "c"))
    end_cell(reader);
}

static gboolean load_sheet(gpointer data, guint sheet, EchGrid *grid, GError **error) {
  const Workbook *book = data;
  SheetReader reader = {{start_in_sheet, end_in_sheet}, book, grid};
  return ech_xml_parse_part(&reader.xml, book->zip, book->sheet_parts->pdata[sheet], error) &&
         (!reader.lacks_string || ech_refuse_damaged(error));
}

/* The parts, which refer to each other through files of relationships */

typedef struct {
  EchXml xml;
  char *folder;
  GHashTable *by_id, *by_type; /* the paths of parts; a type is the last word of its URL */
} Links;

static void clear_links(Links *links) {
  g_free(links->folder);
  g_clear_pointer(&links->by_id, g_hash_table_unref);
  g_clear_pointer(&links->by_type, g_hash_table_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Links, clear_links)

static void start_in_links(EchXml *xml, const char *name, const char **attributes) {
  Links *links = (Links *)xml;
  const char *type = strrchr(ech_xml_get(attributes, "Type"), '/');
  g_autofree char *absolute =
      g_canonicalize_filename(ech_xml_get(attributes, "Target"), links->folder);
  const char *part = absolute + strspn(absolute, "/");
  g_hash_table_insert(links->by_id, g_strdup(ech_xml_get(attributes, "Id")), g_strdup(part));
  if (type)
    g_hash_table_insert(links->by_type, g_strdup(type + 1), g_strdup(part));
}

/* The package itself is the part "". */
static gboolean read_links(Links *links, EchZip *zip, const char *part, GError **error) {
  const char *slash = strrchr(part, '/'), *file = slash ? slash + 1 : part;
  links->xml.start = start_in_links;
  links->folder = g_strdup_printf("/%.*s", (int)(file - part), part);
  links->by_id = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
  links->by_type = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
  g_autofree char *name = g_strdup_printf("%s_rels/%s.rels", links->folder + 1, file);
  return !ech_zip_has(zip, name) || ech_xml_parse_part(&links->xml, zip, name, error);
}

static const char *find_part(const Links *links, const char *type, const char *usual) {
  const char *part = g_hash_table_lookup(links->by_type, type);
  return part ? part : usual;
}

typedef struct {
  EchXml xml;
  Workbook *book;
  const Links *links;
} IndexReader;

static void start_in_index(EchXml *xml, const char *name, const char **attributes) {
  IndexReader *reader = (IndexReader *)xml;
  Workbook *book = reader->book;
  if (ech_xml_is(name, "workbookPr") && xml->depth == 2)
    book->styles.counts_from_1904 = ech_xml_get_flag(attributes, "date1904");
  if (!ech_xml_is(name, "sheet"))
    return;
  const char *part = g_hash_table_lookup(reader->links->by_id, ech_xml_get(attributes, "id"));
  if (!part || strstr(part, "chartsheets/"))
    return;
  g_ptr_array_add(book->sheet_parts, g_strdup(part));
  ech_grids_add(book->grids, ech_xml_get(attributes, "name"),
                strcasestr(ech_xml_get(attributes, "state"), "hidden") != NULL);
}

static gboolean read_optional(EchXml *xml, EchZip *zip, const char *part, GError **error) {
  return !ech_zip_has(zip, part) || ech_xml_parse_part(xml, zip, part, error);
}

static gboolean read_index(Workbook *book, GError **error) {
  g_auto(Links) package = {0};
  g_auto(Links) links = {0};
  if (!read_links(&package, book->zip, "", error))
    return FALSE;
  const char *part = find_part(&package, "officeDocument", "xl/workbook.xml");
  if (g_str_has_suffix(part, ".bin"))
    return ech_refuse(error, _("The file is a binary workbook (XLSB), which Echelon cannot read. "
                               "Save it as XLSX."));
  IndexReader index = {{start_in_index}, book, &links};
  StylesReader styles = {{start_in_styles}, &book->styles};
  StringsReader strings = {{start_in_strings, end_in_strings}, book};
  return read_links(&links, book->zip, part, error) &&
         ech_xml_parse_part(&index.xml, book->zip, part, error) &&
         read_optional(&styles.xml, book->zip, find_part(&links, "styles", "xl/styles.xml"),
                       error) &&
         read_optional(&strings.xml, book->zip,
                       find_part(&links, "sharedStrings", "xl/sharedStrings.xml"), error);
}

EchSource *ech_open_xlsx(const EchInput *input, EchZip *zip, GError **error) {
  g_autoptr(EchGrids) grids = ech_grids_new(input, FALSE);
  Workbook *book = g_new(Workbook, 1);
  *book = (Workbook){grids, ech_zip_ref(zip), g_ptr_array_new_with_free_func(g_free),
                     g_ptr_array_new()};
  ech_cell_styles_init(&book->styles);
  grids->load = load_sheet;
  grids->load_data = book;
  grids->free_load_data = free_workbook;
  return read_index(book, error) ? ech_grids_finish(g_steal_pointer(&grids), error) : NULL;
}
