#include "io/table/gazetteer/extract.h"

#include "io/table/gazetteer/gazetteer.h"

#include <glib/gi18n-lib.h>

/* The OpenStreetMap reader names the file, which a source must not. */
static void drop_file_name(const EchInput *input, GError *error) {
  g_autofree char *name = g_filename_display_name(input->name);
  if (!g_str_has_prefix(error->message, name))
    return;
  const char *rest = error->message + strlen(name);
  rest += strspn(rest, ",: ");
  memmove(error->message, rest, strlen(rest) + 1);
}

EchSource *ech_open_extract(const EchInput *input, GError **error) {
  EchSourceRequest *request = input->request;
  request->origin = ECH_ORIGIN_EXTRACT;
  g_autoptr(EchGrids) grids = ech_grids_new(input, TRUE);
  EchGrid *grid = ech_layer_new(grids, request->wants_sites ? "facilities"
                                       : request->total > 0 ? "homes"
                                                            : "settlements");
  GError *cause = NULL;
  if (!(request->wants_sites ? ech_extract_read_facilities
        : request->total > 0 ? ech_extract_read_homes
                             : ech_extract_read_settlements)(input, grid, &cause)) {
    drop_file_name(input, cause);
    g_propagate_error(error, cause);
    return NULL;
  }
  ech_layer_note(grid, _("The places are © OpenStreetMap contributors, under the ODbL."));
  return ech_grids_finish(g_steal_pointer(&grids), error);
}
