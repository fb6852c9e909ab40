#include "app/roads/place-sources.h"

#define SOURCES_KEY "place-sources"

typedef struct {
  char *path;
  EchImportOptions *options;
  EchRole role;
  EchPlaces *places; /* as they were read */
} Source;

static void clear_source(gpointer data) {
  Source *source = data;
  g_free(source->path);
  ech_import_options_free(source->options);
  ech_places_unref(source->places);
}

static void release_source(gpointer source) { g_atomic_rc_box_release_full(source, clear_source); }

GPtrArray *ech_place_sources_dup(EchSession *session) {
  GPtrArray *sources = g_object_get_data(G_OBJECT(session), SOURCES_KEY);
  return sources ? g_ptr_array_ref(sources) : g_ptr_array_new();
}

void ech_place_sources_remember(EchSession *session, const char *path,
                                const EchImportOptions *options, const EchImport *import) {
  if (!ech_import_get_places(import))
    return;
  Source *source = g_atomic_rc_box_new(Source);
  *source =
      (Source){g_strdup(path), ech_import_options_copy(options),
               (EchRole)ech_import_get_kind(import), ech_places_ref(ech_import_get_places(import))};
  ech_import_options_set_kind(source->options, ech_import_get_kind(import));
  g_autoptr(GPtrArray) before = ech_place_sources_dup(session);
  GPtrArray *sources = g_ptr_array_new_with_free_func(release_source);
  g_ptr_array_add(sources, source);
  for (guint i = 0; i < before->len; i++) {
    Source *old = before->pdata[i];
    if (old->role != source->role || !g_str_equal(old->path, path))
      g_ptr_array_add(sources, g_atomic_rc_box_acquire(old));
  }
  g_object_set_data_full(G_OBJECT(session), SOURCES_KEY, sources,
                         (GDestroyNotify)g_ptr_array_unref);
}

/* An id alone may be any table's row number. */
static gboolean is_same_row(const EchPlace *a, const EchPlace *b) {
  return a->at.x == b->at.x && a->at.y == b->at.y && a->weight == b->weight;
}

/* Whether most of the places that share the source's ids are its rows, edited or not. */
static gboolean is_in_use(const Source *source, const EchPlaces *places) {
  guint n_shared = 0, n_same = 0;
  for (guint i = 0; i < ech_places_get_count(source->places); i++) {
    int index = ech_places_match(source->places, i, places);
    n_shared += index >= 0;
    n_same +=
        index >= 0 && is_same_row(ech_places_get(source->places, i), ech_places_get(places, index));
  }
  return 2 * n_same > n_shared;
}

/* NULL if the file has gone or has changed. */
static EchImport *read_again(const Source *source, EchIdTest is_known, gconstpointer test_data) {
  g_autoptr(EchImportOptions) options = ech_import_options_copy(source->options);
  ech_import_options_set_id_test(options, is_known, test_data);
  g_autoptr(EchImport) import = ech_import_read(source->path, options, NULL, NULL);
  const EchPlaces *places = import ? ech_import_get_places(import) : NULL;
  if (!places || ech_places_get_count(places) != ech_places_get_count(source->places))
    return NULL;
  for (guint i = 0; i < ech_places_get_count(places); i++)
    if (!is_same_row(ech_places_get(places, i), ech_places_get(source->places, i)))
      return NULL;
  return g_steal_pointer(&import);
}

/* NULL if two places would share an id. */
static EchPlaces *rename_places(const EchPlaces *places, const EchPlaces *from,
                                const EchPlaces *to) {
  g_autoptr(EchPlaces) renamed = ech_places_new(ech_places_get_space(places));
  g_autoptr(GHashTable) ids = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint i = 0; i < ech_places_get_count(places); i++) {
    EchPlace place = *ech_places_get(places, i);
    int row = ech_places_match(places, i, from);
    place.id = row >= 0 ? ech_places_get(to, row)->id : place.id;
    if (!g_hash_table_add(ids, (char *)place.id))
      return NULL;
    ech_places_append_from(renamed, places, i, &place);
  }
  return g_steal_pointer(&renamed);
}

gboolean ech_place_sources_choose_ids(EchProblem *problem, EchRole role, EchIdTest is_known,
                                      gconstpointer test_data, EchIdSource *id_source,
                                      gpointer sources, GError **error) {
  const GPtrArray *list = sources;
  for (guint i = 0; i < list->len; i++) {
    const Source *source = list->pdata[i];
    const EchPlaces *places = ech_problem_get_places(problem, role);
    g_autoptr(EchImport) import = source->role == role && is_in_use(source, places)
                                      ? read_again(source, is_known, test_data)
                                      : NULL;
    g_autoptr(EchPlaces) renamed =
        import ? rename_places(places, source->places, ech_import_get_places(import)) : NULL;
    if (!renamed)
      continue;
    ech_problem_set_places(problem, role, renamed);
    if (*id_source != ECH_IDS_ROW_NUMBERS)
      *id_source =
          ech_import_get_column(import, ECH_FIELD_ID) < 0 ? ECH_IDS_ROW_NUMBERS : ECH_IDS_OWN;
  }
  return TRUE;
}
