#include "render/areas/shades.h"

#include "base/format.h"
#include "wording/describe.h"

#include <glib/gi18n-lib.h>

#define N_CLASSES 5
/* The key of an area that no class takes. */
#define NO_TRIP N_CLASSES
#define NO_SITE ECH_MAX_LEVELS
#define MAX_COMPARED_SITES 2000

static void clear_key(gpointer key) { g_free(((EchShadeKey *)key)->text); }

static EchShades start_shades(guint count) {
  EchShades shades = {g_array_new(FALSE, FALSE, sizeof(EchShadeKey)), g_new0(guint8, count)};
  g_array_set_clear_func(shades.keys, clear_key);
  return shades;
}

void ech_shades_clear(EchShades *shades) {
  g_clear_pointer(&shades->keys, g_array_unref);
  g_clear_pointer(&shades->indices, g_free);
}

/* Takes the text. */
static void add_key(EchShades *shades, char *text, EchColour colour) {
  g_array_append_vals(shades->keys, &(EchShadeKey){text, colour}, 1);
}

static void hide_unused_keys(EchShades *shades, guint count) {
  gboolean used[G_MAXUINT8 + 1] = {FALSE};
  for (guint i = 0; i < count; i++)
    used[shades->indices[i]] = TRUE;
  for (guint key = 0; key < shades->keys->len; key++)
    if (!used[key])
      g_clear_pointer(&g_array_index(shades->keys, EchShadeKey, key).text, g_free);
}

/* From the colour of cover, through a pale one, to that of its lack. */
static EchColour get_class_colour(const EchPalette *palette, guint class) {
  EchColour pale = ech_colour_mix(palette->lacks_basic, palette->paper, 0.6);
  const EchColour colours[N_CLASSES] = {ech_colour_mix(palette->covered, palette->good, 0.6),
                                        ech_colour_mix(palette->covered, palette->paper, 0.3), pale,
                                        palette->lacks_basic, palette->lacks_both};
  return colours[class];
}

/* Whole areas of the darkest colours would hide the marks on them. */
static EchColour get_symbol_colour(const EchPalette *palette, EchSymbol symbol) {
  EchColour colour = ech_demand_symbol_colour(palette, symbol);
  if (symbol == ECH_SYMBOL_LACKS_BOTH || symbol == ECH_SYMBOL_LOSES ||
      symbol == ECH_SYMBOL_TURNED_AWAY)
    return ech_colour_mix(colour, palette->paper, 0.28);
  gboolean is_neutral = symbol == ECH_SYMBOL_DEMAND || symbol == ECH_SYMBOL_UNCHANGED;
  return is_neutral ? ech_colour_mix(colour, palette->land, 0.35) : colour;
}

/* The legend has the dots' symbols, which are of the same colours. */
static void shade_by_cover(EchScene *scene, EchShades *shades, guint count) {
  const guint8 *symbols = ech_demand_get_symbols(scene);
  for (EchSymbol symbol = 0; symbol < ECH_N_SYMBOLS; symbol++)
    add_key(shades, NULL, get_symbol_colour(scene->palette, symbol));
  for (guint i = 0; i < count; i++)
    shades->indices[i] = symbols[i];
}

static int compare_trips(gconstpointer a, gconstpointer b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* A round width of class, such that a few remote areas do not put all the others in the first. */
static double choose_step(const EchScene *scene, const double *trips, guint count) {
  g_autoptr(GArray) sorted = g_array_new(FALSE, FALSE, sizeof(double));
  for (guint i = 0; i < count; i++)
    if (isnormal(trips[i]))
      g_array_append_val(sorted, trips[i]);
  g_array_sort(sorted, compare_trips);
  gboolean in_miles = scene->style.miles && ech_problem_get_unit(scene->now.problem) == ECH_UNIT_KM;
  double unit = in_miles ? ECH_KM_PER_MILE : 1;
  double far = sorted->len ? g_array_index(sorted, double, sorted->len - 1 - sorted->len / 20) : 1;
  return unit * ech_round_step(far / unit / (N_CLASSES - 1.5));
}

static void shade_trips(const EchScene *scene, EchShades *shades, const double *trips, guint count,
                        gboolean are_means) {
  double step = choose_step(scene, trips, count);
  for (guint class = 0; class < N_CLASSES; class ++) {
    gboolean is_last = class + 1 == N_CLASSES;
    g_autofree char *limit = ech_format_distance(
        step * (class + !is_last), ech_problem_get_unit(scene->now.problem), scene->style.miles);
    const char *format = are_means ? (is_last ? _("Mean trip over %s") : _("Mean trip up to %s"))
                                   : (is_last ? _("Trip over %s") : _("Trip up to %s"));
    add_key(shades, g_strdup_printf(format, limit), get_class_colour(scene->palette, class));
  }
  add_key(shades, g_strdup(_("No trip")), scene->palette->demand);
  for (guint i = 0; i < count; i++)
    shades->indices[i] =
        isfinite(trips[i]) ? (guint8)CLAMP(ceil(trips[i] / step) - 1, 0, N_CLASSES - 1) : NO_TRIP;
}

static void shade_by_trip(EchScene *scene, EchShades *shades, guint count) {
  const EchPointResult *nearest = ech_result_get_nearest(ech_scene_get_result(scene));
  g_autofree double *trips = g_new(double, count);
  for (guint i = 0; i < count; i++)
    trips[i] = nearest[i].basic.distance;
  shade_trips(scene, shades, trips, count, FALSE);
}

/* Each facility takes the colour that is least near it so far. */
static guint8 *colour_facilities(const EchScene *scene) {
  guint count;
  const EchFacility *open = ech_scene_get_facilities(scene, &count);
  const EchPoint *world = scene->layouts[ECH_ROLE_SITES].world;
  guint8 *colours = g_new0(guint8, count);
  for (guint i = 0; i < count; i++) {
    double nearness[NO_SITE - 1] = {0};
    for (guint other = i - MIN(i, MAX_COMPARED_SITES); other < i; other++) {
      EchPoint a = world[open[i].site], b = world[open[other].site];
      double squared = (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y);
      nearness[colours[other]] = MAX(nearness[colours[other]], 1 / (squared + 1e-24));
    }
    for (gsize colour = 1; colour < G_N_ELEMENTS(nearness); colour++)
      colours[i] = nearness[colour] < nearness[colours[i]] ? colour : colours[i];
  }
  return colours;
}

/* The last colour of the series is a grey, which is left for those with no site. */
static void shade_by_site(EchScene *scene, EchShades *shades, guint count) {
  const EchResult *result = ech_scene_get_result(scene);
  g_autofree guint8 *colours = colour_facilities(scene);
  for (guint i = 0; i < NO_SITE; i++)
    add_key(shades, i == 0 ? g_strdup(_("Each site’s areas share a colour")) : NULL,
            ech_colour_mix(ech_palette_series(scene->palette, i), scene->palette->paper, 0.25));
  add_key(shades, g_strdup(_("No site")), get_symbol_colour(scene->palette, ECH_SYMBOL_DEMAND));
  for (guint i = 0; i < count; i++) {
    int facility = result->points[i].basic.facility;
    shades->indices[i] = facility < 0 ? NO_SITE : colours[facility];
  }
}

EchShades ech_shades_of_points(EchScene *scene, EchShading shading) {
  static void (*const shaders[])(EchScene *, EchShades *,
                                 guint) = {[ECH_SHADE_COVER] = shade_by_cover,
                                           [ECH_SHADE_TRIP] = shade_by_trip,
                                           [ECH_SHADE_SITE] = shade_by_site};
  guint count = scene->layouts[ECH_ROLE_DEMAND].count;
  EchShades shades = start_shades(count);
  shaders[shading](scene, &shades, count);
  hide_unused_keys(&shades, count);
  return shades;
}

static void shade_shares(const EchScene *scene, EchShades *shades, const double *shares,
                         guint count) {
  static const double wide[N_CLASSES] = {0.9, 0.75, 0.5, 0.25, 0};
  static const double narrow[N_CLASSES] = {0.99, 0.95, 0.9, 0.8, 0.6};
  const double *floors = narrow;
  for (guint i = 0; i < count; i++)
    floors = shares[i] < narrow[N_CLASSES - 1] ? wide : floors;
  for (guint class = 0; class < N_CLASSES; class ++) {
    int top = class ? (int)lround(100 * floors[class - 1]) : 100;
    add_key(shades, g_strdup_printf(_("Served: %d–%d%%"), (int)lround(100 * floors[class]), top),
            get_class_colour(scene->palette, class));
  }
  add_key(shades, NULL, scene->palette->demand);
  for (guint i = 0; i < count; i++)
    while (shades->indices[i] < N_CLASSES && !(shares[i] >= floors[shades->indices[i]]))
      shades->indices[i]++;
}

EchShades ech_shades_of_zones(EchScene *scene, const int *zones, guint n_zones) {
  const EchResult *result = ech_scene_get_result(scene);
  gboolean serves_everybody = result->by_status[ECH_SERVED] >= result->total * (1 - 1e-12);
  const EchPointResult *trips = serves_everybody ? ech_result_get_nearest(result) : NULL;
  g_autofree double *people = g_new0(double, n_zones), *means = g_new0(double, n_zones);
  for (guint i = 0; i < result->n_points; i++) {
    double weight = ech_scene_place(scene, ECH_ROLE_DEMAND, i)->weight;
    if (zones[i] < 0)
      continue;
    people[zones[i]] += weight;
    if (result->points[i].status == ECH_SERVED)
      means[zones[i]] +=
          ech_result_count_covered(result, i) * (trips ? trips[i].basic.distance : 1);
  }
  for (guint zone = 0; zone < n_zones; zone++)
    means[zone] /= people[zone];
  EchShades shades = start_shades(n_zones);
  if (serves_everybody)
    shade_trips(scene, &shades, means, n_zones, TRUE);
  else
    shade_shares(scene, &shades, means, n_zones);
  hide_unused_keys(&shades, n_zones);
  return shades;
}
