/* Candidate sites, and the facilities of the plan. */
#include "model/capacity.h"
#include "model/kinds/kinds.h"
#include "model/place-fields.h"
#include "render/draw/fill.h"
#include "render/draw/text.h"
#include "render/scene-private.h"

/* Below this size, hollow marks would only be a haze over the demand. */
#define LEAST_CANDIDATE_SIZE 2.2
#define UNITS_RADIUS 6
#define ARROW_HEAD 7
#define GAUGE_HEIGHT 2.6

double ech_sites_candidate_size(const EchScene *scene, const EchTransform *transform) {
  double spacing = ech_scene_spacing(scene, transform, scene->layouts[ECH_ROLE_SITES].count);
  return fmin(0.62 * pow(spacing, 0.68), scene->now.plan ? 7.5 : 9);
}

static double find_facility_size(const EchScene *scene, const EchTransform *transform,
                                 guint count) {
  return CLAMP(1.05 * pow(ech_scene_spacing(scene, transform, count), 0.55), 4, 11.5);
}

static guint find_only_level(const EchScene *scene, const EchPlace *site) {
  guint n_levels = ech_problem_get_n_levels(scene->now.problem);
  gboolean is_supply = ech_problem_has_chains(scene->now.problem);
  if (n_levels == 1 || (site->level == 0 && is_supply))
    return n_levels;
  return site->level == 0 && ech_site_exists(site->status) ? 1 : MIN(site->level, n_levels);
}

/* Sites may start as a copy of the demand, and their marks would then hide who is covered. */
static gboolean doubles_demand(const EchScene *scene, guint site) {
  const EchPlaces *sites = scene->layouts[ECH_ROLE_SITES].places;
  const EchPlaces *demand = scene->layouts[ECH_ROLE_DEMAND].places;
  if (sites == demand)
    return TRUE;
  if (!scene->now.plan)
    return FALSE;
  EchPoint at = ech_places_get(sites, site)->at;
  int point = ech_places_match(sites, site, demand);
  if (point < 0 && (site >= ech_places_get_count(demand) ||
                    ech_places_get_count(sites) < ech_places_get_count(demand)))
    return FALSE;
  EchPoint twin = ech_places_get(demand, point < 0 ? site : (guint)point)->at;
  return at.x == twin.x && at.y == twin.y;
}

gboolean ech_sites_get_symbol(const EchScene *scene, guint site, EchSymbol *symbol, int *rank) {
  static const EchSymbol symbols[] = {[ECH_SITE_CANDIDATE] = ECH_SYMBOL_CANDIDATE,
                                      [ECH_SITE_EXISTING] = ECH_SYMBOL_EXISTING,
                                      [ECH_SITE_EXCLUDED] = ECH_SYMBOL_EXCLUDED,
                                      [ECH_SITE_KEPT] = ECH_SYMBOL_EXISTING};
  const EchPlace *place = ech_scene_place(scene, ECH_ROLE_SITES, site);
  if (place->status == ECH_SITE_CANDIDATE && place->level == 0 && doubles_demand(scene, site) &&
      scene->projection.space != ECH_SPACE_NONE)
    return FALSE;
  *symbol = symbols[place->status];
  *rank = ech_level_rank(scene->now.problem, find_only_level(scene, place));
  return TRUE;
}

static EchMark make_mark(EchSymbol symbol, int rank, double size) {
  return (EchMark){symbol, rank, ech_size_to_step(size * (1 + 0.17 * CLAMP(rank, 0, 2)))};
}

/* Whether a plan opens the site with this id at a level. */
static gboolean holds(const EchScored *scored, const char *id, guint level) {
  int site = ech_places_find(ech_problem_get_places(scored->problem, ECH_ROLE_SITES), id);
  return site >= 0 && ech_plan_find(scored->plan, site, level) >= 0;
}

static EchSymbol choose_symbol(const EchScene *scene, EchFacility facility) {
  const char *id = ech_scene_place(scene, ECH_ROLE_SITES, facility.site)->id;
  if (ech_scene_is_comparing(scene) && !holds(&scene->earlier, id, facility.level))
    return ECH_SYMBOL_OPENS;
  return ech_problem_get_slot(scene->now.problem, facility.site, facility.level) ==
                 ECH_SLOT_EXISTING
             ? ECH_SYMBOL_EXISTING
             : ECH_SYMBOL_OPENED;
}

static int compare_badges(gconstpointer first, gconstpointer second) {
  const EchBadge *a = first, *b = second;
  return a->mark.rank - b->mark.rank;
}

GArray *ech_sites_list_badges(const EchScene *scene, const EchTransform *transform) {
  guint count;
  const EchFacility *facilities = ech_scene_get_facilities(scene, &count);
  GArray *badges = g_array_sized_new(FALSE, FALSE, sizeof(EchBadge), count);
  double size =
      find_facility_size(scene, transform, count) * (ech_scene_is_comparing(scene) ? 1.2 : 1);
  for (guint i = 0; i < count; i++) {
    EchBadge badge = {facilities[i],
                      ech_scene_pixel(scene, transform, ECH_ROLE_SITES, facilities[i].site),
                      make_mark(choose_symbol(scene, facilities[i]),
                                ech_level_rank(scene->now.problem, facilities[i].level), size),
                      ech_plan_get_units(scene->now.plan, i)};
    /* Of two facilities at one site, the lower steps aside. */
    if (i + 1 < count && facilities[i + 1].site == facilities[i].site)
      badge.pixel = (EchPoint){badge.pixel.x - size * 0.7, badge.pixel.y + size * 0.7};
    g_array_append_val(badges, badge);
  }
  g_array_sort(badges, compare_badges);
  return badges;
}

GArray *ech_sites_list_closed(const EchScene *scene, const EchTransform *transform) {
  const EchClosures *closures = ech_scene_get_closures(scene);
  GArray *badges = g_array_new(FALSE, FALSE, sizeof(EchBadge));
  guint n_open;
  ech_scene_get_facilities(scene, &n_open);
  double size = find_facility_size(scene, transform, n_open) * 1.1;
  for (guint i = 0; closures && i < closures->count; i++) {
    EchFacility facility = closures->list[i].facility;
    EchBadge badge = {
        facility, ech_scene_pixel(scene, transform, ECH_ROLE_SITES, facility.site),
        make_mark(ECH_SYMBOL_CLOSES, ech_level_rank(scene->now.problem, facility.level), size)};
    /* It steps aside for a facility of another level that stays. */
    if (ech_plan_find(scene->now.plan, facility.site, 3 - facility.level) >= 0)
      badge.pixel = (EchPoint){badge.pixel.x - size * 0.7, badge.pixel.y + size * 0.7};
    g_array_append_val(badges, badge);
  }
  return badges;
}

EchPen ech_sites_move_pen(const EchScene *scene) {
  return (EchPen){ech_colour_fade(scene->palette->ink, 0.55), 1.2, 4};
}

/* It ends short of the symbol that it points at. */
static void draw_arrow(EchCanvas *canvas, EchPoint from, EchPoint to, double gap, EchPen pen) {
  double length = hypot(to.x - from.x, to.y - from.y);
  if (length < gap + 2 * ARROW_HEAD)
    return;
  EchPoint way = {(to.x - from.x) / length, (to.y - from.y) / length};
  EchPoint tip = {to.x - gap * way.x, to.y - gap * way.y};
  EchPoint back = {tip.x - ARROW_HEAD * way.x, tip.y - ARROW_HEAD * way.y};
  EchPoint side = {-way.y * ARROW_HEAD / 2, way.x * ARROW_HEAD / 2};
  ech_canvas_line(canvas, (EchPoint[]){from, tip}, 2, &pen);
  ech_canvas_line(
      canvas,
      (EchPoint[]){{back.x + side.x, back.y + side.y}, tip, {back.x - side.x, back.y - side.y}}, 3,
      &(EchPen){pen.colour, pen.width * 1.3});
}

static void draw_closures(EchScene *scene, EchCanvas *canvas) {
  g_autoptr(GArray) badges = ech_sites_list_closed(scene, &canvas->transform);
  guint n_open;
  const EchFacility *open = ech_scene_get_facilities(scene, &n_open);
  for (guint i = 0; i < badges->len; i++) {
    const EchBadge *badge = &g_array_index(badges, EchBadge, i);
    int moved_to = scene->closures->list[i].moved_to;
    if (moved_to >= 0)
      draw_arrow(canvas, badge->pixel,
                 ech_scene_pixel(scene, &canvas->transform, ECH_ROLE_SITES, open[moved_to].site),
                 ech_step_to_size(badge->mark.size_step) * 0.75, ech_sites_move_pen(scene));
    ech_canvas_mark(canvas, badge->mark, badge->pixel);
  }
}

void ech_sites_draw_units(cairo_t *cr, const EchPalette *palette, guint units, EchPoint centre) {
  g_autofree char *text = g_strdup_printf("%u", units);
  double half_width = UNITS_RADIUS + 2.5 * (double)(strlen(text) - 1);
  cairo_new_path(cr);
  ech_rounded_rectangle(cr, centre.x - half_width, centre.y - UNITS_RADIUS, 2 * half_width,
                        2 * UNITS_RADIUS, UNITS_RADIUS);
  ech_set_colour(cr, palette->ink);
  cairo_fill(cr);
  ech_text_draw(cr, text, centre.x, centre.y,
                &(EchTextStyle){9, palette->paper, TRUE, ECH_ALIGN_CENTRE});
}

static void draw_closed(EchScene *scene, EchCanvas *canvas) {
  const EchPlaces *sites = ech_problem_get_places(scene->earlier.problem, ECH_ROLE_SITES);
  guint count;
  const EchFacility *facilities = ech_plan_get_facilities(scene->earlier.plan, &count);
  double size = find_facility_size(scene, &canvas->transform, count) * 1.2;
  for (guint i = 0; i < count; i++) {
    const EchPlace *site = ech_places_get(sites, facilities[i].site);
    if (holds(&scene->now, site->id, facilities[i].level))
      continue;
    int index = ech_places_find(scene->layouts[ECH_ROLE_SITES].places, site->id);
    if (index < 0 && scene->projection.space == ECH_SPACE_NONE)
      continue;
    EchPoint world = index < 0 ? ech_projection_to_world(&scene->projection, site->at)
                               : scene->layouts[ECH_ROLE_SITES].world[index];
    int rank = ech_level_rank(scene->earlier.problem, facilities[i].level);
    ech_canvas_mark(canvas, make_mark(ECH_SYMBOL_CLOSES, rank, size),
                    ech_transform_to_pixel(&canvas->transform, world));
  }
}

static void draw_candidates(EchScene *scene, EchCanvas *canvas) {
  double size = ech_sites_candidate_size(scene, &canvas->transform);
  double existing_size = find_facility_size(scene, &canvas->transform, 100);
  guint step = ech_size_to_step(size), excluded_step = ech_size_to_step(fmax(size, 4));
  gboolean shows_hollow = size >= LEAST_CANDIDATE_SIZE && !ech_scene_is_comparing(scene);
  for (guint i = 0; i < scene->layouts[ECH_ROLE_SITES].count; i++) {
    EchMark mark = {.size_step = step};
    if (!ech_sites_get_symbol(scene, i, &mark.symbol, &mark.rank) ||
        (mark.symbol == ECH_SYMBOL_CANDIDATE && !shows_hollow) ||
        (mark.symbol == ECH_SYMBOL_EXISTING && scene->now.plan))
      continue;
    if (mark.symbol == ECH_SYMBOL_EXISTING)
      mark = make_mark(mark.symbol, mark.rank, existing_size);
    if (mark.symbol == ECH_SYMBOL_EXCLUDED)
      mark.size_step = excluded_step;
    ech_canvas_mark(canvas, mark, ech_scene_pixel(scene, &canvas->transform, ECH_ROLE_SITES, i));
  }
}

void ech_sites_draw_gauge(EchCanvas *canvas, EchPoint centre, double width, int rank,
                          double fullness) {
  const EchPalette *palette = canvas->palette;
  gboolean is_full = ech_facility_is_full(&(EchFacilityResult){.fullness = fullness});
  EchRect bar = {centre.x - width / 2, centre.y - GAUGE_HEIGHT / 2, width, GAUGE_HEIGHT};
  ech_canvas_fill_box(canvas, (EchRect){bar.x - 1, bar.y - 1, bar.width + 2, bar.height + 2},
                      palette->paper);
  ech_canvas_fill_box(canvas, bar, ech_colour_mix(palette->rule, palette->faint_ink, 0.25));
  bar.width *= fullness;
  ech_canvas_fill_box(canvas, bar, is_full ? palette->no_room : ech_palette_series(palette, rank));
}

static void draw_gauge(EchScene *scene, EchCanvas *canvas, const EchBadge *badge) {
  int facility = ech_plan_find(scene->now.plan, badge->facility.site, badge->facility.level);
  double fullness = ech_scene_get_result(scene)->facilities[facility].fullness;
  double size = ech_step_to_size(badge->mark.size_step);
  if (!isnan(fullness) && ech_rect_contains(canvas->visible, badge->pixel))
    ech_sites_draw_gauge(
        canvas,
        (EchPoint){badge->pixel.x,
                   badge->pixel.y + size * (badge->mark.rank ? 0.7 : 0.48) + GAUGE_HEIGHT + 0.5},
        size * 1.25, badge->mark.rank, fullness);
}

void ech_sites_draw(EchScene *scene, EchCanvas *canvas) {
  draw_candidates(scene, canvas);
  if (ech_scene_is_comparing(scene))
    draw_closed(scene, canvas);
  draw_closures(scene, canvas);
  gboolean has_gauges =
      ech_problem_has_capacities(scene->now.problem) && !ech_scene_is_comparing(scene);
  g_autoptr(GArray) badges = ech_sites_list_badges(scene, &canvas->transform);
  for (guint i = 0; i < badges->len; i++) {
    const EchBadge *badge = &g_array_index(badges, EchBadge, i);
    if (has_gauges)
      draw_gauge(scene, canvas, badge);
    ech_canvas_mark(canvas, badge->mark, badge->pixel);
  }
  for (guint i = 0; i < badges->len; i++) {
    const EchBadge *badge = &g_array_index(badges, EchBadge, i);
    double offset = ech_step_to_size(badge->mark.size_step) * 0.6;
    if (badge->units > 1 && ech_rect_contains(canvas->visible, badge->pixel))
      ech_sites_draw_units(canvas->cr, scene->palette, badge->units,
                           (EchPoint){badge->pixel.x + offset, badge->pixel.y - offset});
  }
}
