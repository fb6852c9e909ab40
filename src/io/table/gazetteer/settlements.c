/* Cities, towns and villages. Suburbs, islands and countries would count their people again. */
#include "io/table/columns/vocabulary.h"
#include "io/table/gazetteer/extract.h"
#include "io/table/gazetteer/features.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* How far the middle of a settlement's outline may lie from its own node. */
#define OUTLINE_KM 15
#define SAME_NODE_KM 1

enum { NAME, PLACE, POPULATION, N_KEYS };

/* Mappers write "12,345", "12 345", "~500" and "1200 (2011)". */
static double parse_population(const char *text) {
  g_autofree char *valid = g_utf8_make_valid(text, -1);
  g_auto(GStrv) parts = g_regex_split_simple(
      "^[~\\s]*([0-9]{1,3}(?:[ ,.'\\x{a0}\\x{202f}][0-9]{3}){1,2}|[0-9]{1,9})\\s*(?:\\(.*\\))?$",
      valid, 0, 0);
  if (!parts[0] || !parts[1])
    return NAN;
  double people = 0;
  for (const char *digit = parts[1]; *digit; digit++)
    if (g_ascii_isdigit(*digit))
      people = people * 10 + g_ascii_digit_value(*digit);
  return people;
}

static const char *classify(OsmTags tags, double *people, gconstpointer data) {
  static const char *const kinds[] = {"city", "town", "village", NULL};
  if (!g_strv_contains(kinds, tags[PLACE]))
    return NULL;
  *people = *tags[POPULATION] ? parse_population(tags[POPULATION]) : NAN;
  return tags[PLACE];
}

/* The node stands at the centre, so it is kept in preference to an outline. */
static gboolean is_same(EchFeature **kept, EchFeature **other, double km) {
  EchFeature *first = (*other)->type < (*kept)->type ? *other : *kept;
  EchFeature *second = first == *kept ? *other : *kept;
  if (!*first->name || !g_str_equal(first->name, second->name) ||
      (second->type == OSM_NODE && km > SAME_NODE_KM))
    return FALSE;
  if (isnan(first->people))
    first->people = second->people;
  *kept = first;
  *other = second;
  return TRUE;
}

gboolean ech_extract_read_settlements(const EchInput *input, EchGrid *grid, GError **error) {
  static const char *const keys[N_KEYS] = {"name", "place", "population"};
  g_autoptr(GPtrArray) features = ech_features_read(
      input->name, &(EchFeatureQuery){keys, N_KEYS, classify}, input->monitor, error);
  if (!features)
    return FALSE;
  ech_features_mark_doubles(features, OUTLINE_KM, is_same);
  GPtrArray *omitted = input->request->omitted;
  for (guint i = 0; i < features->len; i++) {
    const EchFeature *feature = features->pdata[i];
    g_autofree char *id = ech_feature_dup_id(feature);
    if (feature->is_double)
      continue;
    if (isnan(feature->people)) {
      g_ptr_array_add(omitted, g_strdup(*feature->name ? feature->name : id));
      continue;
    }
    ech_layer_add_point(grid, ech_feature_get_centre(feature));
    ech_layer_put_text(grid, "id", id);
    ech_layer_put_text(grid, "name", feature->name);
    ech_layer_put_number(grid, "population", feature->people);
  }
  if (grid->line == 0)
    return ech_refuse(error, _("No city, town or village in the extract states its population. "
                               "Give a total to spread over its homes, or use a raster."));
  if (omitted->len > 0)
    ech_layer_note(grid,
                   _("Settlements that state no population were left out: %u of %u. To count "
                     "everybody, give a total to spread over the homes."),
                   omitted->len, omitted->len + grid->line);
  return TRUE;
}
