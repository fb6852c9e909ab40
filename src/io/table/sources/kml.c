/* The placemarks of all folders make one layer. So do all the KML files of an archive. Links are
 * not followed. */
#include "base/files.h"
#include "io/table/sources/grid.h"
#include "io/table/sources/xml.h"
#include "io/table/sources/zip.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define SPACES " \t\r\n"

typedef struct {
  guint depth;
  const char *name; /* kept by the grids */
} Folder;

typedef struct {
  EchXml xml;
  EchGrids *grids;
  EchGrid *grid;
  GArray *folders; /* of Folder: those that are open */
  const char *first_folder;
  GHashTable *number_fields;
  gboolean is_in_archive, is_in_link;
  guint n_links; /* to files that are not read */

  guint placemark_depth;   /* 0 outside one */
  guint description_depth; /* likewise */
  GString *field;          /* of the value being read */
  GString *geometry;       /* the members of a collection, as WKT */
  const char *shape;       /* of the coordinates to come, or NULL where they are no geometry */
  gboolean is_unreadable;
} Reader;

/* Longitude, latitude and perhaps height, with commas between them and spaces between points. */
static void append_coordinates(Reader *reader, const char *text) {
  GString *wkt = reader->geometry;
  if (!text[strspn(text, SPACES)])
    return;
  gboolean is_ring = ech_xml_is(reader->shape, "POLYGON");
  g_string_append_printf(wkt, "%s%s %s", wkt->len ? ", " : "", reader->shape, is_ring ? "((" : "(");
  guint n_points = 0, axis = 0;
  for (text += strspn(text, SPACES); *text; text += strspn(text, SPACES)) {
    char *end = NULL;
    if (!isfinite(g_ascii_strtod(text, &end)) || end == text) {
      reader->is_unreadable = TRUE;
      return;
    }
    if (axis < 2)
      g_string_append_len(g_string_append(wkt, axis         ? " "
                                               : n_points++ ? ", "
                                                            : ""),
                          text, end - text);
    text = end + strspn(end, SPACES);
    axis = *text == ',' ? axis + 1 : 0;
    text += *text == ',';
  }
  g_string_append(wkt, is_ring ? "))" : ")");
}

static void start_placemark(Reader *reader, const char **attributes) {
  EchGrid *grid = reader->grid;
  const char *id = ech_xml_get(attributes, "id");
  const char *folder = g_array_index(reader->folders, Folder, reader->folders->len - 1).name;
  ech_grid_add_feature(grid);
  ech_grid_add_kept(grid, ECH_GRID_FOLDER, folder, FALSE);
  ech_grid_add_text(grid, ECH_GRID_KEY, id, strlen(id));
  grid->is_key |= *id != '\0';
  if (!reader->first_folder)
    reader->first_folder = folder;
  if (!g_str_equal(folder, reader->first_folder))
    grid->folder_header = "folder";
  reader->placemark_depth = reader->xml.depth;
  reader->is_unreadable = FALSE;
  g_string_truncate(reader->geometry, 0);
}

static void end_placemark(Reader *reader) {
  GString *wkt = reader->geometry;
  if (reader->is_unreadable)
    g_string_assign(wkt, _("unreadable coordinates"));
  else if (strstr(wkt->str, "), "))
    g_string_append_c(g_string_prepend(wkt, "GEOMETRYCOLLECTION ("), ')');
  ech_grid_add_text(reader->grid, ECH_GRID_GEOMETRY, wkt->str, wkt->len);
  reader->placemark_depth = 0;
}

static void start_in_placemark(Reader *reader, const char *name, const char **attributes) {
  if (ech_xml_is(name, "Data") || ech_xml_is(name, "SimpleData"))
    g_string_assign(reader->field, ech_xml_get(attributes, "name"));
  else if (ech_xml_is(name, "Point"))
    reader->shape = "POINT";
  else if (ech_xml_is(name, "LineString"))
    reader->shape = "LINESTRING";
  else if (ech_xml_is(name, "LinearRing"))
    reader->shape = "POLYGON";
}

static void add_value(Reader *reader, const char *field) {
  const GString *text = reader->xml.text;
  guint column = ech_grid_get_field(reader->grid, field);
  if (g_hash_table_contains(reader->number_fields, field))
    ech_grid_add_numeral(reader->grid, column, text->str, text->len);
  else
    ech_grid_add_text(reader->grid, column, text->str, text->len);
}

static void end_in_placemark(Reader *reader, const char *name) {
  guint level = reader->xml.depth - reader->placemark_depth;
  if (level == 0) {
    end_placemark(reader);
  } else if (level == 1 && ech_xml_is(name, "name")) {
    add_value(reader, "Name");
  } else if (level == 1 && (ech_xml_is(name, "description") || ech_xml_is(name, "address"))) {
    add_value(reader, name);
  } else if (ech_xml_is(name, "value") || ech_xml_is(name, "SimpleData")) {
    add_value(reader, reader->field->str);
  } else if (ech_xml_is(name, "coordinates") && reader->shape) {
    append_coordinates(reader, reader->xml.text->str);
    reader->shape = NULL;
  }
}

static void start(EchXml *xml, const char *name, const char **attributes) {
  static const char *const number_types[] = {"int",   "uint",   "short", "ushort",
                                             "float", "double", NULL};
  Reader *reader = (Reader *)xml;
  /* A description may hold XHTML, whose text is all wanted. */
  if (reader->description_depth)
    return;
  if (ech_xml_is(name, "description"))
    reader->description_depth = xml->depth;
  ech_xml_collect(xml);
  if (reader->placemark_depth)
    start_in_placemark(reader, name, attributes);
  else if (ech_xml_is(name, "Placemark"))
    start_placemark(reader, attributes);
  else if (ech_xml_is(name, "Folder") || ech_xml_is(name, "Document"))
    g_array_append_val(reader->folders, ((Folder){xml->depth, ""}));
  else if (ech_xml_is(name, "NetworkLink"))
    reader->is_in_link = TRUE;
  else if (ech_xml_is(name, "SimpleField") &&
           g_strv_contains(number_types, ech_xml_get(attributes, "type")))
    g_hash_table_add(reader->number_fields, g_strdup(ech_xml_get(attributes, "name")));
}

static void end(EchXml *xml, const char *name) {
  Reader *reader = (Reader *)xml;
  Folder *folder = &g_array_index(reader->folders, Folder, reader->folders->len - 1);
  if (reader->description_depth && xml->depth > reader->description_depth)
    return;
  reader->description_depth = 0;
  xml->is_collecting = FALSE;
  if (reader->placemark_depth)
    end_in_placemark(reader, name);
  else if (ech_xml_is(name, "NetworkLink"))
    reader->is_in_link = FALSE;
  else if (reader->is_in_link && ech_xml_is(name, "href"))
    reader->n_links += !reader->is_in_archive || strstr(xml->text->str, "://");
  else if (xml->depth == folder->depth)
    g_array_set_size(reader->folders, reader->folders->len - 1);
  else if (xml->depth == folder->depth + 1 && ech_xml_is(name, "name"))
    folder->name = ech_grids_keep(reader->grids, xml->text->str, xml->text->len);
  g_string_truncate(xml->text, 0);
}

static gboolean parse(Reader *reader, const EchInput *input, GError **error) {
  EchDecoded *decoded = &reader->grids->source.decoded;
  reader->is_in_archive = input->archive != NULL;
  if (!ech_xml_parse_input(&reader->xml, input, decoded, error))
    return FALSE;
  if (!input->archive || !ech_has_extension(input->name, ".kml"))
    return TRUE;
  for (const char *const *name = ech_zip_get_names(input->archive); *name; name++) {
    if (!ech_has_extension(*name, ".kml") || g_str_equal(*name, input->name))
      continue;
    g_autoptr(GBytes) bytes = ech_zip_read(input->archive, *name, error);
    g_auto(EchDecoded) other_decoded = {0};
    EchInput other = *input;
    other.bytes = bytes;
    if (!bytes || !ech_xml_parse_input(&reader->xml, &other, &other_decoded, error))
      return FALSE;
  }
  return TRUE;
}

EchSource *ech_open_kml(const EchInput *input, GError **error) {
  g_autoptr(EchGrids) grids = ech_grids_new(input, TRUE);
  g_autoptr(GArray) folders = g_array_new(FALSE, FALSE, sizeof(Folder));
  g_autoptr(GHashTable) numbers = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr(GString) field = g_string_new(NULL);
  g_autoptr(GString) geometry = g_string_new(NULL);
  g_autofree char *stem = ech_input_dup_stem(input);
  EchGrid *grid = ech_grids_add(grids, stem, FALSE);
  grid->crs = g_strdup(ECH_DEGREES);
  ech_grid_get_field(grid, "Name");
  ech_grid_get_field(grid, "description");
  g_array_append_val(folders, ((Folder){0, ""}));
  Reader reader = {
      {start, end},        grids, grid, folders, .number_fields = numbers, .field = field,
      .geometry = geometry};
  if (!parse(&reader, input, error))
    return NULL;
  ech_grid_name_key(grid);
  const char *linked = _("The map links to places that are kept elsewhere, and links are not "
                         "followed. Export it again with its data.");
  if (reader.n_links > 0 && grid->line == 0) {
    ech_refuse(error, "%s", linked);
    return NULL;
  }
  if (reader.n_links > 0)
    g_ptr_array_add(grid->notes, g_strdup(linked));
  return ech_grids_finish(g_steal_pointer(&grids), error);
}
