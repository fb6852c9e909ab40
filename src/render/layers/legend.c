/* The key to what the map shows. It lists only symbols that are in use. */
#include "analysis/loads.h"
#include "model/bands.h"
#include "model/capacity.h"
#include "model/kinds/kinds.h"
#include "render/areas/areas.h"
#include "render/draw/fill.h"
#include "render/draw/text.h"
#include "render/layers/bands.h"
#include "render/scene-private.h"
#include "wording/capacity.h"
#include "wording/describe.h"
#include "wording/rules.h"

#include <glib/gi18n-lib.h>

#define MARGIN 12
#define PADDING 9
#define ROW_HEIGHT 18
#define KEY_WIDTH 26
#define MAX_TEXT_WIDTH 210
#define MAX_KEY_DOT 17

typedef struct {
  char *text;
  EchSymbol symbol;
  int rank;
  double size; /* of the symbol; 0 for a line */
  EchPen pen;
  guint units;     /* in place of either */
  EchColour shade; /* of areas, in place of all those */
  double fullness; /* of a gauge, in place of all those */
} Row;

static void clear_row(gpointer row) { g_free(((Row *)row)->text); }

/* Takes the text. */
static void add_symbol(GArray *rows, char *text, EchSymbol symbol, int rank, double size) {
  g_array_append_vals(rows, &(Row){text, symbol, rank, size}, 1);
}

static void add_sites(GArray *rows, const EchScene *scene) {
  const EchProblem *problem = scene->now.problem;
  gboolean used[ECH_N_SYMBOLS] = {FALSE};
  int ranks[ECH_N_SYMBOLS] = {0};
  for (guint i = 0; i < scene->layouts[ECH_ROLE_SITES].count; i++) {
    EchSymbol symbol;
    int rank;
    if (ech_sites_get_symbol(scene, i, &symbol, &rank)) {
      ranks[symbol] = used[symbol] ? MIN(ranks[symbol], rank) : rank;
      used[symbol] = TRUE;
    }
  }
  guint n_levels = ech_problem_get_n_levels(problem);
  for (guint i = 0; i < n_levels; i++) {
    guint level = ech_level_rank(problem, 1) == 0 ? n_levels - i : i + 1;
    add_symbol(rows, g_strdup(ech_problem_get_level_name(problem, level)), ECH_SYMBOL_OPENED,
               ech_level_rank(problem, level), 10.5);
  }
  if (used[ECH_SYMBOL_EXISTING])
    add_symbol(rows, g_strdup(_("Existing")), ECH_SYMBOL_EXISTING, ranks[ECH_SYMBOL_EXISTING],
               10.5);
  if (ech_scene_is_comparing(scene)) {
    add_symbol(rows, g_strdup(_("Opens")), ECH_SYMBOL_OPENS, 0, 11);
    add_symbol(rows, g_strdup(_("Closes")), ECH_SYMBOL_CLOSES, 0, 11);
  } else if (used[ECH_SYMBOL_CANDIDATE]) {
    add_symbol(rows, g_strdup(_("Candidate site")), ECH_SYMBOL_CANDIDATE,
               ranks[ECH_SYMBOL_CANDIDATE], 8);
  }
  if (used[ECH_SYMBOL_EXCLUDED])
    add_symbol(rows, g_strdup(_("Excluded site")), ECH_SYMBOL_EXCLUDED, 0, 8);
}

static void add_units(GArray *rows, const EchScene *scene) {
  guint count;
  ech_scene_get_facilities(scene, &count);
  for (guint i = 0; i < count; i++)
    if (ech_plan_get_units(scene->now.plan, i) > 1) {
      g_array_append_vals(rows, &(Row){g_strdup(_("Units at one site")), .units = 2}, 1);
      return;
    }
}

static void add_loads(GArray *rows, EchScene *scene) {
  if (!scene->now.plan || !ech_problem_has_capacities(scene->now.problem) ||
      ech_scene_is_comparing(scene))
    return;
  g_array_append_vals(rows, &(Row){g_strdup(_("Capacity used")), .fullness = 0.6}, 1);
  if (ech_result_count_full(ech_scene_get_result(scene)) > 0)
    g_array_append_vals(rows, &(Row){g_strdup(C_("of a site", "Full")), .fullness = 1}, 1);
  if (scene->shading != ECH_SHADE_ZONE && ech_links_have_splits(scene))
    g_array_append_vals(
        rows, &(Row){g_strdup(_("Serves a part of a place")), .pen = ech_links_split_pen(scene, 0)},
        1);
}

static void add_closures(GArray *rows, const EchScene *scene) {
  const EchClosures *closures = ech_scene_get_closures(scene);
  if (!closures)
    return;
  add_symbol(rows, g_strdup(_("Closes")), ECH_SYMBOL_CLOSES, 0, 11);
  if (closures->n_moved > 0)
    g_array_append_vals(rows, &(Row){g_strdup(_("Moves")), .pen = ech_sites_move_pen(scene)}, 1);
  if (closures->losers.farther > closures->losers.uncovered)
    add_symbol(rows, g_strdup(_("Travels farther than today")), ECH_SYMBOL_TRAVELS_FARTHER, 0, 11);
  if (closures->losers.uncovered > 0)
    add_symbol(rows, g_strdup(_("Loses the cover of today")), ECH_SYMBOL_LOSES_COVER, 0, 10);
}

/* All but the last, which is the reach itself. */
static void add_inner_bands(GArray *rows, const EchScene *scene, EchRing ring, double radius) {
  for (guint band = 1; band < ech_bands_count(scene, ring); band++) {
    g_autofree char *minutes =
        ech_format_distance(ech_band_limit(radius, band), ECH_UNIT_MINUTES, FALSE);
    Row row = {g_strdup_printf(_("Within %s"), minutes), .pen = ech_bands_pen(scene, ring, band)};
    row.pen.width *= 1.4;
    g_array_append_val(rows, row);
  }
}

static void add_reach(GArray *rows, const EchScene *scene) {
  static const char *const names[ECH_N_RINGS] = {"R1", "T1", "R2"};
  const EchProblem *problem = scene->now.problem;
  if (!ech_rings_are_shown(scene)) {
    gboolean is_supply = ech_problem_has_chains(problem);
    Row row = {g_strdup(is_supply ? _("Supply, wider with more flow") : _("Served from")),
               .pen = {ech_colour_fade(scene->palette->series[0], 0.6), is_supply ? 2.5 : 1}};
    g_array_append_val(rows, row);
    return;
  }
  for (EchRing ring = 0; ring < ECH_N_RINGS; ring++) {
    guint level = ring == ECH_RING_R1 ? 1 : 2;
    double radius = ech_ring_radius(scene, ring, level);
    if (radius <= 0)
      continue;
    g_autofree char *distance =
        ech_format_distance(radius, ech_problem_get_unit(problem), scene->style.miles);
    const char *format = ech_problem_get_n_levels(problem) == 1
                             ? (ech_problem_states_reach(problem) ? _("Reach, %s (%s)")
                                                                  : _("Promised reach, %s (%s)"))
                         : ring == ECH_RING_R2 ? _("Advanced service, %s (%s)")
                                               : _("Basic service, %s (%s)");
    Row row = {g_strdup_printf(format, distance, names[ring]), .pen = ech_ring_pen(scene, ring)};
    add_inner_bands(rows, scene, ring, radius);
    if (ech_bands_count(scene, ring) > 0)
      row.pen = ech_bands_pen(scene, ring, ech_bands_count(scene, ring));
    row.pen.width *= 1.4;
    g_array_append_val(rows, row);
  }
}

static const char *name_demand(const EchScene *scene, EchSymbol symbol) {
  static const struct {
    const char *coverage, *supply;
  } texts[ECH_N_SYMBOLS] = {
      [ECH_SYMBOL_COVERED] = {N_("Covered"), N_("Supplied")},
      [ECH_SYMBOL_LACKS_BASIC] = {N_("No basic service")},
      [ECH_SYMBOL_LACKS_ADVANCED] = {N_("No advanced service")},
      [ECH_SYMBOL_LACKS_BOTH] = {N_("Neither service"), N_("Without supply")},
      [ECH_SYMBOL_GAINS] = {N_("Gains cover"), N_("Supplied from nearer")},
      [ECH_SYMBOL_LOSES] = {N_("Loses cover"), N_("Supplied from farther")},
      [ECH_SYMBOL_UNCHANGED] = {N_("No change"), N_("No change")},
  };
  if (symbol == ECH_SYMBOL_TURNED_AWAY)
    return ech_turned_away_title(scene->now.problem);
  if (symbol == ECH_SYMBOL_PARTLY_SERVED)
    return _("Partly served");
  if (ech_problem_has_chains(scene->now.problem))
    return _(texts[symbol].supply);
  if ((symbol == ECH_SYMBOL_GAINS || symbol == ECH_SYMBOL_LOSES) &&
      !ech_scene_compares_cover(scene))
    return symbol == ECH_SYMBOL_GAINS ? _("Shorter trip") : _("Longer trip");
  if (symbol == ECH_SYMBOL_LACKS_BOTH && ech_problem_get_n_levels(scene->now.problem) == 1)
    return ech_problem_has_capacities(scene->now.problem) ? _("Out of reach") : _("Not covered");
  return _(texts[symbol].coverage);
}

static char *describe_demand(const EchScene *scene, EchSymbol symbol) {
  if (isinf(scene->far_trip) || (symbol != ECH_SYMBOL_COVERED && symbol != ECH_SYMBOL_FAR))
    return g_strdup(name_demand(scene, symbol));
  g_autofree char *trip = ech_format_distance(
      scene->far_trip, ech_problem_get_unit(scene->now.problem), scene->style.miles);
  return g_strdup_printf(
      symbol == ECH_SYMBOL_FAR ? _("Longer trip than %s") : _("Within %s: nine in ten"), trip);
}

/* One dot of a round weight, at the size that it has on the map. */
static void add_dot_size(GArray *rows, EchScene *scene, const EchTransform *transform) {
  if (ech_surface_is_shown(scene)) {
    add_symbol(rows, g_strdup(_("Stronger where more people live")), ECH_SYMBOL_DEMAND, 0, 9);
    return;
  }
  const EchDotSizes *dots = ech_demand_get_sizes(scene);
  double weight = dots->greatest_weight;
  if (!isnormal(weight) || weight <= dots->mean_weight)
    return;
  weight = ech_round_step(weight);
  while (isnormal(weight) && ech_demand_dot_size(scene, transform, weight) > MAX_KEY_DOT)
    weight = ech_round_step(weight * 0.9);
  g_autofree char *amount = ech_format_amount(weight);
  char *text = ech_problem_has_chains(scene->now.problem)
                   ? g_strdup_printf(_("A demand of %s"), amount)
                   : ech_describe_people(scene->now.problem, weight);
  add_symbol(rows, text, ECH_SYMBOL_DEMAND, 0, ech_demand_dot_size(scene, transform, weight));
}

/* Returns whether the shades leave no dot to explain. */
static gboolean add_shades(GArray *rows, EchScene *scene) {
  const GArray *keys = ech_areas_get_keys(scene);
  for (guint i = 0; keys && i < keys->len; i++) {
    const EchShadeKey *key = &g_array_index(keys, EchShadeKey, i);
    if (key->text)
      g_array_append_vals(
          rows, &(Row){g_strdup(key->text), .shade = ech_colour_fade(key->colour, 0.8)}, 1);
  }
  return keys && (ech_areas_shade_all(scene) || ech_surface_is_shown(scene));
}

static GArray *list_rows(EchScene *scene, const EchView *view) {
  GArray *rows = g_array_new(FALSE, FALSE, sizeof(Row));
  g_array_set_clear_func(rows, clear_row);
  if (scene->style.hides_legend ||
      scene->layouts[ECH_ROLE_DEMAND].count + scene->layouts[ECH_ROLE_SITES].count == 0)
    return rows;
  add_sites(rows, scene);
  add_units(rows, scene);
  add_loads(rows, scene);
  add_closures(rows, scene);
  if (scene->now.plan && !ech_scene_is_comparing(scene) && scene->shading != ECH_SHADE_ZONE)
    add_reach(rows, scene);
  if (add_shades(rows, scene))
    return rows;
  ech_demand_get_symbols(scene);
  for (EchSymbol symbol = ECH_SYMBOL_COVERED; symbol <= ECH_SYMBOL_UNCHANGED; symbol++)
    if (scene->symbol_counts[symbol] > 0)
      add_symbol(rows, describe_demand(scene, symbol), symbol,
                 symbol == ECH_SYMBOL_PARTLY_SERVED ? 2 : 0, 10);
  EchTransform transform = ech_transform_for(view);
  if (ech_areas_shade_all(scene))
    add_symbol(rows, g_strdup(_("The point that trips start from")), ECH_SYMBOL_DEMAND, 0, 3);
  else
    add_dot_size(rows, scene, &transform);
  return rows;
}

static EchTextStyle get_style(const EchScene *scene) {
  return (EchTextStyle){11, scene->palette->ink, .width = MAX_TEXT_WIDTH};
}

/* Empty where the legend would take too much of a small map. */
static EchRect measure(const EchScene *scene, const EchView *view, const GArray *rows) {
  EchTextStyle style = get_style(scene);
  double width = 0, height = rows->len * ROW_HEIGHT + 2 * PADDING - 4;
  for (guint i = 0; i < rows->len; i++)
    width = fmax(width, ech_text_width(g_array_index(rows, Row, i).text, &style));
  width = ceil(width) + KEY_WIDTH + 2 * PADDING;
  if (rows->len == 0 || width > view->width / 2 || height > view->height - 2 * MARGIN)
    return (EchRect){0};
  return (EchRect){MARGIN, floor(view->height) - MARGIN - height, width, height};
}

EchRect ech_legend_get_area(EchScene *scene, const EchView *view) {
  g_autoptr(GArray) rows = list_rows(scene, view);
  return measure(scene, view, rows);
}

void ech_legend_draw(EchScene *scene, EchCanvas *canvas) {
  g_autoptr(GArray) rows = list_rows(scene, canvas->view);
  EchRect area = measure(scene, canvas->view, rows);
  if (area.width == 0)
    return;
  cairo_t *cr = canvas->cr;
  ech_rounded_rectangle(cr, area.x + 0.5, area.y + 0.5, area.width, area.height, 8);
  ech_set_colour(cr, scene->palette->paper);
  cairo_fill_preserve(cr);
  ech_pen_apply(&(EchPen){scene->palette->rule, 1}, cr);
  cairo_stroke(cr);

  EchTextStyle style = get_style(scene);
  for (guint i = 0; i < rows->len; i++) {
    const Row *row = &g_array_index(rows, Row, i);
    EchPoint key = {area.x + PADDING + 9, area.y + PADDING - 2 + (i + 0.5) * ROW_HEIGHT};
    double half = fmin(10, 11 - row->pen.width / 2);
    if (row->fullness > 0)
      ech_sites_draw_gauge(canvas, key, 16, 0, row->fullness);
    else if (row->units > 0)
      ech_sites_draw_units(cr, scene->palette, row->units, key);
    else if (row->size > 0)
      ech_symbol_draw(cr, scene->palette, row->symbol, row->rank, key, row->size);
    else if (row->shade.alpha > 0)
      ech_canvas_fill_box(canvas, (EchRect){key.x - 8, key.y - 6, 16, 12}, row->shade);
    else
      ech_canvas_line(canvas, (EchPoint[]){{key.x - half, key.y}, {key.x + half, key.y}}, 2,
                      &row->pen);
    ech_text_draw(cr, row->text, area.x + PADDING + KEY_WIDTH, key.y, &style);
  }
}
