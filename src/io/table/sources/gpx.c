/* Waypoints are places. Routes and tracks are not, unless the file has nothing else. */
#include "io/table/sources/grid.h"
#include "io/table/sources/xml.h"

#include <glib/gi18n-lib.h>

typedef struct {
  EchXml xml;
  const char *point_name; /* the elements to read */
  EchGrid *grid;
  guint point_depth; /* 0 outside a point */
} Reader;

static void start(EchXml *xml, const char *name, const char **attributes) {
  Reader *reader = (Reader *)xml;
  if (reader->point_depth) {
    ech_xml_collect(xml);
  } else if (ech_xml_is(name, reader->point_name)) {
    const char *x = ech_xml_get(attributes, "lon"), *y = ech_xml_get(attributes, "lat");
    g_autofree char *wkt = *x && *y ? g_strdup_printf("POINT (%s %s)", x, y) : g_strdup("");
    ech_grid_add_feature(reader->grid);
    ech_grid_add_text(reader->grid, ECH_GRID_GEOMETRY, wkt, strlen(wkt));
    reader->point_depth = xml->depth;
  }
}

/* Heights and the receiver's accuracy are left out, lest they be taken for weights. */
static gboolean is_wanted(const char *name, guint level) {
  static const char *const names[] = {"name", "cmt", "desc", "sym", "type", NULL};
  return level == 1 ? g_strv_contains(names, name) : !ech_xml_is(name, "text");
}

static void end(EchXml *xml, const char *name) {
  Reader *reader = (Reader *)xml;
  if (xml->depth == reader->point_depth)
    reader->point_depth = 0;
  else if (xml->is_collecting && is_wanted(name, xml->depth - reader->point_depth))
    ech_grid_add_text(reader->grid, ech_grid_get_field(reader->grid, name), xml->text->str,
                      xml->text->len);
  xml->is_collecting = FALSE;
}

EchSource *ech_open_gpx(const EchInput *input, GError **error) {
  static const char *const layers[][2] = {
      {"wpt", "waypoints"}, {"rtept", "route_points"}, {"trkpt", "track_points"}};
  for (gsize i = 0; i < G_N_ELEMENTS(layers); i++) {
    g_autoptr(EchGrids) grids = ech_grids_new(input, TRUE);
    EchGrid *grid = ech_grids_add(grids, layers[i][1], FALSE);
    Reader reader = {{start, end}, layers[i][0], grid};
    if (!ech_xml_parse_input(&reader.xml, input, &grids->source.decoded, error))
      return NULL;
    grid->crs = g_strdup(ECH_DEGREES);
    if (i > 0)
      g_ptr_array_add(grid->notes, g_strdup(_("The file has no waypoints, so each point along its "
                                              "routes or tracks was read as a place.")));
    if (grid->line > 0)
      return ech_grids_finish(g_steal_pointer(&grids), error);
  }
  ech_refuse(error, _("The GPX file holds no points."));
  return NULL;
}
