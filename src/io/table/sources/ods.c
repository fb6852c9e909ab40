/* OpenDocument spreadsheets, zipped or flat. */
#include "io/table/sources/grid.h"
#include "io/table/sources/xml.h"
#include "io/table/sources/zip.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define MAX_SPACES 1024

typedef struct {
  EchXml xml;
  EchGrids *grids;
  GHashTable *hidden_styles;
  GString *style_name;

  EchGrid *grid;
  guint row_repeats, column;
  gboolean is_row_hidden;

  guint cell_depth;    /* 0 outside a cell */
  guint ignored_depth; /* of a comment or a drawing; 0 outside one */
  guint cell_repeats, n_paragraphs;
  gboolean is_number, has_formula;
  GString *value; /* as stored, where that differs from the text shown */
} Reader;

/* "PT08H30M00S" */
static void write_duration(GString *value, const char *duration) {
  double seconds = 0;
  for (char *c = (char *)duration; *c; c += *c != '\0')
    if (g_ascii_isdigit(*c)) {
      double count = g_ascii_strtod(c, &c);
      seconds += count * (*c == 'D' ? 86400 : *c == 'H' ? 3600 : *c == 'M' ? 60 : 1);
    }
  if (*duration == 'P' && seconds < G_MAXINT) {
    int whole = (int)lround(seconds);
    g_string_printf(value, "%02d:%02d:%02d", whole / 3600, whole / 60 % 60, whole % 60);
  }
}

static void start_cell(Reader *reader, const char **attributes) {
  const char *type = ech_xml_get(attributes, "value-type");
  reader->cell_depth = reader->xml.depth;
  reader->cell_repeats = ech_xml_get_count(attributes, "number-columns-repeated", 1);
  reader->n_paragraphs = 0;
  reader->is_number =
      ech_xml_is(type, "float") || ech_xml_is(type, "percentage") || ech_xml_is(type, "currency");
  reader->has_formula = !*type && *ech_xml_get(attributes, "formula");
  g_string_truncate(reader->xml.text, 0);
  GString *value = g_string_truncate(reader->value, 0);
  if (reader->is_number) {
    g_string_assign(value, ech_xml_get(attributes, "value"));
  } else if (ech_xml_is(type, "string")) {
    g_string_assign(value, ech_xml_get(attributes, "string-value"));
  } else if (ech_xml_is(type, "boolean")) {
    g_string_assign(value, ech_xml_get_flag(attributes, "boolean-value") ? "1" : "0");
  } else if (ech_xml_is(type, "time")) {
    write_duration(value, ech_xml_get(attributes, "time-value"));
  } else if (ech_xml_is(type, "date")) {
    g_string_assign(value, ech_xml_get(attributes, "date-value"));
    g_string_replace(value, "T00:00:00", "", 1);
    g_strdelimit(value->str, "T", ' ');
  }
}

/* Whether the number is shown as a code, such as 01001 or 12345-6789, with all its digits. */
static gboolean is_shown_as_code(const char *shown, const char *value) {
  if (!g_ascii_isdigit(*shown) || shown[strspn(shown, "0123456789-")] ||
      (*shown != '0' && !strchr(shown, '-')))
    return FALSE;
  value += strspn(value, "0");
  for (shown += strspn(shown, "0-"); *shown; shown++)
    if (*shown != '-' && *shown != *value++)
      return FALSE;
  return !*value && shown[-1] != '-';
}

static void end_cell(Reader *reader) {
  const GString *shown = reader->xml.text, *value = reader->value;
  EchGrid *grid = reader->grid;
  if (value->len == 0 ||
      (reader->is_number && shown->len > 1 && is_shown_as_code(shown->str, value->str)))
    ech_grid_add_text(grid, reader->column, shown->str, shown->len);
  else if (reader->is_number)
    ech_grid_add_numeral(grid, reader->column, value->str, value->len);
  else
    ech_grid_add_text(grid, reader->column, value->str, value->len);
  if (value->len > 0 || shown->len > 0) {
    ech_grid_repeat_cell(grid, reader->column, MAX(reader->cell_repeats, 1) - 1);
    grid->n_hidden_rows += reader->is_row_hidden ? reader->row_repeats : 0;
    reader->is_row_hidden = FALSE;
  } else {
    grid->n_unsolved_formulas += reader->has_formula && reader->n_paragraphs == 0;
  }
  reader->column = MIN(reader->column + reader->cell_repeats, ECH_MAX_COLUMNS);
  reader->cell_depth = 0;
}

static void start_in_cell(Reader *reader, const char *name, const char **attributes) {
  EchXml *xml = &reader->xml;
  gboolean is_child = xml->depth == reader->cell_depth + 1;
  if (is_child && (ech_xml_is(name, "p") || ech_xml_is(name, "h"))) {
    if (reader->n_paragraphs++ > 0)
      g_string_append_c(xml->text, '\n');
    xml->is_collecting = TRUE;
  } else if (is_child || ech_xml_is(name, "annotation") || ech_xml_is(name, "ruby-text")) {
    reader->ignored_depth = xml->depth;
    xml->is_collecting = FALSE;
  } else if (ech_xml_is(name, "s") && xml->text->len <= ECH_MAX_CELL_BYTES) {
    guint count = ech_xml_get_count(attributes, "c", 1);
    g_string_append_printf(xml->text, "%*s", (int)MIN(count, MAX_SPACES), "");
  } else if (ech_xml_is(name, "tab") || ech_xml_is(name, "line-break")) {
    g_string_append_c(xml->text, *name == 't' ? '\t' : '\n');
  }
}

static void start_row(Reader *reader, const char **attributes) {
  const char *visibility = ech_xml_get(attributes, "visibility");
  guint repeats = ech_xml_get_count(attributes, "number-rows-repeated", 1);
  reader->grid->line++;
  reader->row_repeats = MAX(repeats, 1);
  reader->is_row_hidden = *visibility && !ech_xml_is(visibility, "visible");
  reader->column = 0;
}

static void end_row(Reader *reader) {
  ech_grid_repeat_row(reader->grid, reader->row_repeats - 1);
  reader->grid->line = MIN(reader->grid->line + reader->row_repeats - 1, G_MAXINT);
  reader->row_repeats = 1;
}

static void start_outside_tables(Reader *reader, const char *name, const char **attributes) {
  if (ech_xml_is(name, "style")) {
    g_string_assign(reader->style_name, ech_xml_get(attributes, "name"));
  } else if (ech_xml_is(name, "table-properties")) {
    if (ech_xml_is(ech_xml_get(attributes, "display"), "false"))
      g_hash_table_add(reader->hidden_styles, g_strdup(reader->style_name->str));
  } else if (ech_xml_is(name, "dde-links")) {
    reader->ignored_depth = reader->xml.depth;
  } else if (ech_xml_is(name, "table")) {
    reader->grid = ech_grids_add(
        reader->grids, ech_xml_get(attributes, "name"),
        g_hash_table_contains(reader->hidden_styles, ech_xml_get(attributes, "style-name")));
  }
}

static void start(EchXml *xml, const char *name, const char **attributes) {
  Reader *reader = (Reader *)xml;
  if (reader->ignored_depth)
    return;
  if (reader->cell_depth)
    start_in_cell(reader, name, attributes);
  else if (!reader->grid)
    start_outside_tables(reader, name, attributes);
  else if (ech_xml_is(name, "table-cell") || ech_xml_is(name, "covered-table-cell"))
    start_cell(reader, attributes);
  else if (ech_xml_is(name, "table-row"))
    start_row(reader, attributes);
  else if (ech_xml_is(name, "shapes"))
    reader->ignored_depth = xml->depth;
}

static void end(EchXml *xml, const char *name) {
  Reader *reader = (Reader *)xml;
  if (reader->ignored_depth && xml->depth > reader->ignored_depth)
    return;
  reader->ignored_depth = 0;
  if (reader->cell_depth) {
    xml->is_collecting = xml->depth > reader->cell_depth + 1;
    if (xml->depth == reader->cell_depth)
      end_cell(reader);
  } else if (reader->grid && ech_xml_is(name, "table-row")) {
    end_row(reader);
  } else if (ech_xml_is(name, "table")) {
    reader->grid = NULL;
  }
}

/* `zip` is NULL for a flat file. */
static EchSource *read_sheets(const EchInput *input, EchZip *zip, GError **error) {
  g_autoptr(EchGrids) grids = ech_grids_new(input, FALSE);
  g_autoptr(GHashTable) hidden = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr(GString) style_name = g_string_new(NULL);
  g_autoptr(GString) value = g_string_new(NULL);
  Reader reader = {{start, end}, grids, hidden, style_name, .row_repeats = 1, .value = value};
  gboolean parsed = zip ? ech_xml_parse_part(&reader.xml, zip, "content.xml", error)
                        : ech_xml_parse_input(&reader.xml, input, &grids->source.decoded, error);
  return parsed ? ech_grids_finish(g_steal_pointer(&grids), error) : NULL;
}

static gboolean is_encrypted(EchZip *zip) {
  static const char mark[] = "encryption-data";
  g_autoptr(GBytes) manifest = ech_zip_read(zip, "META-INF/manifest.xml", NULL);
  return manifest &&
         memmem(g_bytes_get_data(manifest, NULL), g_bytes_get_size(manifest), mark, strlen(mark));
}

EchSource *ech_open_ods(const EchInput *input, EchZip *zip, GError **error) {
  if (!is_encrypted(zip))
    return read_sheets(input, zip, error);
  ech_refuse_password(error);
  return NULL;
}

EchSource *ech_open_flat_ods(const EchInput *input, GError **error) {
  return read_sheets(input, NULL, error);
}
