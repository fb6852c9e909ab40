/* Amenities as existing sites. One is often mapped twice: as its grounds and as a point in them. */
#include "io/table/columns/vocabulary.h"
#include "io/table/gazetteer/extract.h"
#include "io/table/gazetteer/features.h"

#include <glib/gi18n-lib.h>

#define LARGEST_GROUNDS_KM 1.0
#define SAME_NAME_KM 0.3
#define UNNAMED_KM 0.1

enum { NAME, AMENITY, HEALTHCARE, DISUSED, ABANDONED, RUINS, HISTORIC, N_KEYS };

static gboolean is_wanted(const char *kind, const GPtrArray *amenities) {
  if (amenities->len == 0)
    return g_str_equal(kind, "hospital") || g_str_equal(kind, "clinic");
  g_autofree char *valid = g_utf8_make_valid(kind, -1);
  g_autofree char *folded = ech_fold_text(valid);
  return g_ptr_array_find_with_equal_func((GPtrArray *)amenities, folded, g_str_equal, NULL);
}

static const char *classify(OsmTags tags, double *people, gconstpointer amenities) {
  const char *kind = *tags[AMENITY] ? tags[AMENITY] : tags[HEALTHCARE];
  gboolean is_closed = g_str_equal(tags[DISUSED], "yes") || g_str_equal(tags[ABANDONED], "yes") ||
                       g_str_equal(tags[RUINS], "yes") || g_str_equal(tags[HISTORIC], "ruins");
  return *kind && !is_closed && is_wanted(kind, amenities) ? kind : NULL;
}

static double measure_box(const EchBox *box) {
  return (box->east - box->west) * (box->north - box->south);
}

static gboolean have_same_name(const EchFeature *a, const EchFeature *b) {
  g_autofree char *one = ech_fold_text(a->name), *other = ech_fold_text(b->name);
  return *one && g_str_equal(one, other);
}

/* The larger is kept, with the other's name if it has none. */
static gboolean is_same(EchFeature **kept, EchFeature **other, double km) {
  EchFeature *larger = measure_box(&(*other)->box) > measure_box(&(*kept)->box) ? *other : *kept;
  EchFeature *smaller = larger == *kept ? *other : *kept;
  EchPoint at = ech_feature_get_centre(smaller);
  const EchBox *box = &larger->box;
  gboolean is_inside =
      at.x >= box->west && at.x <= box->east && at.y >= box->south && at.y <= box->north;
  if (!g_str_equal(larger->kind, smaller->kind) ||
      !(is_inside || (km <= UNNAMED_KM && !(*larger->name && *smaller->name)) ||
        (km <= SAME_NAME_KM && have_same_name(larger, smaller))))
    return FALSE;
  if (!*larger->name) {
    g_free(larger->name);
    larger->name = g_strdup(smaller->name);
  }
  *kept = larger;
  *other = smaller;
  return TRUE;
}

static void add_site(EchGrid *grid, const EchFeature *feature, const EchSourceRequest *request) {
  g_autofree char *id = ech_feature_dup_id(feature);
  ech_layer_add_point(grid, ech_feature_get_centre(feature));
  ech_layer_put_text(grid, "id", id);
  ech_layer_put_text(grid, "name", feature->name);
  if (request->amenities->len > 0)
    ech_layer_put_text(grid, "amenity", feature->kind);
  if (!request->has_levels)
    ech_layer_put_number(grid, "level", g_str_equal(feature->kind, "hospital") ? 2 : 1);
  if (!request->has_statuses)
    ech_layer_put_text(grid, "status", "existing");
}

gboolean ech_extract_read_facilities(const EchInput *input, EchGrid *grid, GError **error) {
  static const char *const keys[N_KEYS] = {"name",      "amenity", "healthcare", "disused",
                                           "abandoned", "ruins",   "historic"};
  const EchSourceRequest *request = input->request;
  g_autoptr(GPtrArray) features =
      ech_features_read(input->name, &(EchFeatureQuery){keys, N_KEYS, classify, request->amenities},
                        input->monitor, error);
  if (!features)
    return FALSE;
  if (features->len == 0)
    return ech_refuse(
        error,
        request->amenities->len > 0
            ? _("The extract maps no facility of the kind asked for. Choose another kind, or none.")
            : _("The extract maps no hospital or clinic."));
  guint n_doubles = ech_features_mark_doubles(features, LARGEST_GROUNDS_KM, is_same);
  for (guint i = 0; i < features->len; i++)
    if (!((EchFeature *)features->pdata[i])->is_double)
      add_site(grid, features->pdata[i], request);
  if (n_doubles > 0)
    ech_layer_note(grid, _("Facilities that are mapped twice were merged: %u became %u."),
                   features->len, grid->line);
  ech_layer_note(grid, _("OpenStreetMap may lack some facilities, and list private or closed ones. "
                         "Check them on the map."));
  return TRUE;
}
