#include "app/roads/land-files.h"

#include "app/roads/cost-updater.h"
#include "base/files.h"
#include "edit/purpose.h"
#include "io/terrain/speeds.h"

#include <adwaita.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>

/* A table of speeds is read on the main thread, so a larger file is not even looked at. */
#define MAX_SPEEDS_BYTES (64 << 10)

enum { PEOPLE = ECH_N_LAND_FILES, UNKNOWN };

static const struct {
  int kind;
  const char *id, *title;
  const char *pattern; /* of the names that publishers give such files */
} rasters[] = {
    {ECH_LAND_FILE_ELEVATION, "elevation", N_("_Elevation"),
     "elev|srtm|(^|[^a-z])(dem|dtm)([^a-z]|$)"},
    {ECH_LAND_FILE_COVER, "cover", N_("_Land Cover"), "land.?(cover|use)|lulc|worldcover"},
    {ECH_LAND_FILE_FRICTION, "friction", N_("_Friction Surface"), "friction"},
    {PEOPLE, "people", N_("_People"), "pop|people|gpw|(^|[^a-z])(ppp|pd|wp)([^a-z]|$)"},
};

typedef struct {
  GtkWindow *window;
  EchSession *session;
  EchOpenTablesFunc otherwise;
  GStrv paths;
  guint next;
  const char *files[ECH_N_LAND_FILES];
  GPtrArray *rest;
} Sorting;

static gboolean is_raster(const char *path) {
  return ech_has_extension(path, ".tif") || ech_has_extension(path, ".tiff") ||
         ech_has_extension(path, ".asc");
}

static gboolean is_speeds(const char *path) {
  GStatBuf status;
  return (ech_has_extension(path, ".csv") || ech_has_extension(path, ".xlsx")) &&
         g_stat(path, &status) == 0 && S_ISREG(status.st_mode) &&
         status.st_size <= MAX_SPEEDS_BYTES && ech_is_land_speeds_file(path);
}

gboolean ech_land_may_want(const char *const *paths) {
  for (; *paths; paths++)
    if (is_raster(*paths) || is_speeds(*paths))
      return TRUE;
  return FALSE;
}

static int guess_kind(const char *path) {
  if (!is_raster(path))
    return is_speeds(path) ? ECH_LAND_FILE_SPEEDS : PEOPLE;
  g_autofree char *name = g_filename_display_basename(path);
  int kind = UNKNOWN;
  for (gsize i = 0; i < G_N_ELEMENTS(rasters); i++) {
    if (!g_regex_match_simple(rasters[i].pattern, name, G_REGEX_CASELESS, 0))
      continue;
    if (kind != UNKNOWN)
      return UNKNOWN;
    kind = rasters[i].kind;
  }
  return kind;
}

/* What the files leave unsaid stays as it is. */
static void use_files(EchSession *session, const char *const *files) {
  EchCostUpdater *updater = ech_cost_updater_get(session);
  const EchLand *present = ech_cost_updater_get_land(updater);
  const EchCostOrigin *origin = ech_cost_updater_get_origin(updater);
  const char *cover = files[ECH_LAND_FILE_COVER], *friction = files[ECH_LAND_FILE_FRICTION];
  gboolean has_cover = present && present->is_cover, is_cover = cover || (has_cover && !friction);
  if (cover && friction) {
    ech_session_notify(session, _("Use either a friction surface or land cover, not both."));
    return;
  }
  if (!is_cover && (files[ECH_LAND_FILE_ELEVATION] || files[ECH_LAND_FILE_SPEEDS]))
    ech_session_notify(session, _("Elevation and speeds go with land cover. Open that first."));
  if (!cover && !friction &&
      !(is_cover && (files[ECH_LAND_FILE_ELEVATION] || files[ECH_LAND_FILE_SPEEDS])))
    return;

  g_autoptr(EchLand) land = is_cover && has_cover ? ech_land_copy(present) : ech_land_new(is_cover);
  g_autoptr(GError) error = NULL;
  if (is_cover && files[ECH_LAND_FILE_SPEEDS] &&
      !ech_land_read_speeds(land, files[ECH_LAND_FILE_SPEEDS], &error)) {
    ech_session_notify(session, error->message);
    return;
  }
  if (is_cover && files[ECH_LAND_FILE_ELEVATION])
    ech_land_set_elevation(land, files[ECH_LAND_FILE_ELEVATION]);
  const char *surface = cover ? cover : friction;
  g_autofree char *path = surface ? g_canonicalize_filename(surface, NULL) : g_strdup(origin->path);
  EchDirection direction =
      present ? origin->direction : ech_suggest_direction(ech_session_get_problem(session));
  if (path)
    ech_cost_updater_use_land(updater, path, direction, land, TRUE);
}

void ech_land_use_file(EchSession *session, EchLandFile kind, const char *path) {
  const char *files[ECH_N_LAND_FILES] = {NULL};
  files[kind] = path;
  use_files(session, files);
}

static void clear_sorting(gpointer data) {
  Sorting *sorting = data;
  g_object_unref(sorting->session);
  g_strfreev(sorting->paths);
  g_ptr_array_unref(sorting->rest);
}

static void release_sorting(gpointer sorting) { g_rc_box_release_full(sorting, clear_sorting); }

static void file_as(Sorting *sorting, int kind) {
  char *path = sorting->paths[sorting->next++];
  if (kind == PEOPLE)
    g_ptr_array_add(sorting->rest, path);
  else
    sorting->files[kind] = path;
}

static void sort_on(Sorting *sorting);

static void on_answer(Sorting *sorting, const char *response) {
  for (gsize i = 0; i < G_N_ELEMENTS(rasters); i++)
    if (g_str_equal(response, rasters[i].id)) {
      file_as(sorting, rasters[i].kind);
      sort_on(sorting);
    }
}

static void ask(Sorting *sorting) {
  g_autofree char *name = g_filename_display_basename(sorting->paths[sorting->next]);
  AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(
      adw_message_dialog_new(sorting->window, _("What Does This Raster Hold?"), NULL));
  adw_message_dialog_format_body(dialog,
                                 _("Choose what the cells of %s stand for. A friction surface "
                                   "holds the minutes that it takes to cross a metre."),
                                 name);
  adw_message_dialog_add_response(dialog, "cancel", _("_Cancel"));
  for (gsize i = 0; i < G_N_ELEMENTS(rasters); i++)
    if (rasters[i].kind != PEOPLE || sorting->otherwise)
      adw_message_dialog_add_response(dialog, rasters[i].id, _(rasters[i].title));
  adw_message_dialog_set_close_response(dialog, "cancel");
  gtk_window_set_destroy_with_parent(GTK_WINDOW(dialog), TRUE);
  g_object_set_data_full(G_OBJECT(dialog), "sorting", g_rc_box_acquire(sorting), release_sorting);
  g_signal_connect_swapped(dialog, "response", G_CALLBACK(on_answer), sorting);
  gtk_window_present(GTK_WINDOW(dialog));
}

static void sort_on(Sorting *sorting) {
  while (sorting->paths[sorting->next]) {
    int kind = guess_kind(sorting->paths[sorting->next]);
    if (kind == UNKNOWN || (kind == PEOPLE && !sorting->otherwise)) {
      ask(sorting);
      return;
    }
    file_as(sorting, kind);
  }
  use_files(sorting->session, sorting->files);
  if (sorting->rest->len > 0)
    sorting->otherwise(sorting->window, sorting->session,
                       (const char *const *)sorting->rest->pdata);
}

void ech_land_sort_files(GtkWindow *window, EchSession *session, const char *const *paths,
                         EchOpenTablesFunc otherwise) {
  Sorting *sorting = g_rc_box_new(Sorting);
  *sorting = (Sorting){window, g_object_ref(session), otherwise, g_strdupv((GStrv)paths),
                       .rest = g_ptr_array_new_null_terminated(1, NULL, TRUE)};
  sort_on(sorting);
  release_sorting(sorting);
}
