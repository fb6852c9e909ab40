/* The names of facilities and towns, kept clear of each other and of the facilities' symbols. */
#include "base/numbers.h"
#include "model/space/outline.h"
#include "render/draw/text.h"
#include "render/scene-private.h"
#include "wording/labels.h"
#include "wording/towns.h"

#define MAX_NAMED_FACILITIES 60
#define MAX_NAMED_ZONES 8
#define TRIES_PER_ZONE 40
/* The square pixels of map for each town's name, and the towns tried for each one that is shown. */
#define ROOM_PER_TOWN 24000
#define TRIES_PER_TOWN 5
#define TOWN_CLEARANCE 20
/* Lesser towns are not named this near a facility. */
#define FACILITY_ROOM 45
#define CITY_CLEARANCE 4
#define CITY_GAP 24
#define CITY_PEOPLE 4e5
#define LARGEST_DOTS 400
/* The empty part of a line of text, above and below its letters. */
#define LEADING 2
#define MAX_NAME_WIDTH 150
#define LONG_NAME_CHARS 22
/* Where the lesser facilities crowd, only some are named. */
#define FEW_FACILITIES 12
#define MAIN_CLEARANCE 2
#define LESSER_CLEARANCE 10
#define MAX_KEPT_LABELS 2000
#define HALO_ROOM 2

typedef enum { LOOK_TOWN, LOOK_CITY, LOOK_ZONE, LOOK_FACILITY, LOOK_MAIN_FACILITY } Look;

typedef struct {
  char *text;
  Look look;
  double width, height;
  cairo_surface_t *image; /* with its halo, which is slow to draw; NULL until shown */
  double image_scale;
} Label;

typedef struct {
  EchScene *scene;
  EchCanvas *canvas;
  GArray *symbols, *names; /* of EchRect: the room that is taken */
  GHashTable *shown;       /* the names on the map */
  EchRect seen;            /* the view without its margin */
} Placer;

static EchTextStyle get_style(const EchPalette *palette, Look look) {
  static const double sizes[] = {10.5, 12, 12, 11, 12};
  return (EchTextStyle){sizes[look], look >= LOOK_FACILITY ? palette->ink : palette->faint_ink,
                        .bold = look == LOOK_MAIN_FACILITY || look == LOOK_ZONE,
                        .width = MAX_NAME_WIDTH, .halo = ech_colour_fade(palette->land, 0.85)};
}

static void free_label(gpointer data) {
  Label *label = data;
  g_clear_pointer(&label->image, cairo_surface_destroy);
  g_free(label->text);
  g_free(label);
}

/* A long name goes without its qualifiers, as "Tract 12" for "Tract 12, Kern County, California".
 */
static char *shorten(const char *name) {
  static const char *const separators[] = {", ", "; ", " (", " - ", " – ", " / "};
  const char *end = name + strlen(name);
  for (gsize i = 0; i < G_N_ELEMENTS(separators) && g_utf8_strlen(name, -1) > LONG_NAME_CHARS;
       i++) {
    const char *found = strstr(name, separators[i]);
    end = found && found > name && found < end ? found : end;
  }
  return g_strndup(name, end - name);
}

static Label *get_label(Placer *placer, const char *text, Look look) {
  g_autofree char *key = g_strdup_printf("%d%s", look, text);
  Label *label = g_hash_table_lookup(placer->scene->labels, key);
  if (!label) {
    EchTextStyle style = get_style(placer->scene->palette, look);
    g_autoptr(PangoLayout) layout = ech_text_layout_new(text, &style);
    EchRect box = ech_text_get_extents(layout);
    label = g_memdup2(&(Label){g_strdup(text), look, box.width, box.height}, sizeof(Label));
    g_hash_table_insert(placer->scene->labels, g_steal_pointer(&key), label);
  }
  return label;
}

static void show_label(EchCanvas *canvas, Label *label, EchPoint corner) {
  EchTextStyle style = get_style(canvas->palette, label->look);
  if (!canvas->raster.pixels) {
    ech_text_draw_block(canvas->cr, label->text, corner.x, corner.y, &style);
    return;
  }
  double scale = canvas->scale;
  if (label->image_scale != scale) {
    g_clear_pointer(&label->image, cairo_surface_destroy);
    label->image = cairo_image_surface_create(CAIRO_FORMAT_ARGB32,
                                              (int)ceil((label->width + 2 * HALO_ROOM) * scale),
                                              (int)ceil((label->height + 2 * HALO_ROOM) * scale));
    label->image_scale = scale;
    cairo_surface_set_device_scale(label->image, scale, scale);
    g_autoptr(cairo_t) cr = cairo_create(label->image);
    ech_text_draw_block(cr, label->text, HALO_ROOM, HALO_ROOM, &style);
  }
  /* On whole pixels, where it stays sharp. */
  EchPoint offset = canvas->offset;
  cairo_set_source_surface(canvas->cr, label->image,
                           (round((corner.x - HALO_ROOM) * scale + offset.x) - offset.x) / scale,
                           (round((corner.y - HALO_ROOM) * scale + offset.y) - offset.y) / scale);
  cairo_paint(canvas->cr);
}

static gboolean is_free(const GArray *taken, EchRect box) {
  for (guint i = 0; i < taken->len; i++)
    if (ech_rect_overlaps(g_array_index(taken, EchRect, i), box))
      return FALSE;
  return TRUE;
}

/* The edge of what is seen cuts no name, and parts none from its point. */
static gboolean keeps_to_its_side(const Placer *placer, EchRect box, EchPoint at) {
  if (!ech_rect_contains(placer->seen, at))
    return !ech_rect_overlaps(placer->seen, box);
  return ech_rect_contains(placer->seen, (EchPoint){box.x, box.y}) &&
         ech_rect_contains(placer->seen, (EchPoint){box.x + box.width, box.y + box.height});
}

/* Tries the sides and then the corners, `gap` away from the point. */
static gboolean place(Placer *placer, const char *text, Look look, EchPoint at, double gap,
                      double clearance) {
  static const EchPoint directions[] = {{1, 0},  {-1, 0},  {0, -1}, {0, 1},
                                        {1, -1}, {-1, -1}, {1, 1},  {-1, 1}};
  Label *label = get_label(placer, text, look);
  const EchView *view = placer->canvas->view;
  EchRect box = {.width = label->width, .height = label->height - 2 * LEADING};
  EchRect limit = {2, 2, view->width - box.width - 4, view->height - box.height - 20};
  for (guint i = 0; i < G_N_ELEMENTS(directions); i++) {
    EchPoint way = directions[i];
    double away = way.x != 0 && way.y != 0 ? gap * 0.75 : gap;
    box.x = at.x + way.x * away + (way.x - 1) * box.width / 2;
    box.y = at.y + way.y * away + (way.y - 1) * box.height / 2;
    if (ech_rect_contains(limit, (EchPoint){box.x, box.y}) && keeps_to_its_side(placer, box, at) &&
        is_free(placer->names, ech_rect_grow(box, clearance)) && is_free(placer->symbols, box)) {
      g_array_append_val(placer->names, box);
      g_hash_table_add(placer->shown, label->text);

      show_label(placer->canvas, label, (EchPoint){box.x, box.y - LEADING});
      return TRUE;
    }
  }
  return FALSE;
}

static double reach_of(const EchBadge *badge) {
  return ech_step_to_size(badge->mark.size_step) * 0.62 + (badge->units > 1 ? 5 : 1);
}

static double count_served(EchScene *scene, const EchBadge *badge) {
  int facility = ech_plan_find(scene->now.plan, badge->facility.site, badge->facility.level);
  if (facility < 0)
    return INFINITY;
  const EchResult *result = ech_scene_get_result(scene);
  const EchFacilityResult *own = &result->facilities[facility];
  return result->costs ? own->served : fmax(own->basic, own->advanced);
}

/* Upper levels first. On the lowest, what changes comes before what exists. Then by people served.
 */
static int compare_importance(gconstpointer first, gconstpointer second, gpointer scene) {
  const EchBadge *a = first, *b = second;
  if (a->mark.rank != b->mark.rank)
    return b->mark.rank - a->mark.rank;
  int order = (a->mark.symbol == ECH_SYMBOL_EXISTING) - (b->mark.symbol == ECH_SYMBOL_EXISTING);
  return order && a->mark.rank <= 0
             ? order
             : ech_compare_numbers(count_served(scene, b), count_served(scene, a));
}

/* Of too many facilities to name, the new ones may still be few enough, or those of upper levels.
 */
static void name_facilities(Placer *placer, GArray *badges, guint n_new, guint n_main) {
  gboolean only_main = n_new > MAX_NAMED_FACILITIES;
  if (only_main && (n_main == 0 || n_main > MAX_NAMED_FACILITIES))
    return;
  gboolean only_new = placer->symbols->len > MAX_NAMED_FACILITIES;
  g_array_sort_with_data(badges, compare_importance, placer->scene);
  for (guint i = 0; i < badges->len; i++) {
    const EchBadge *badge = &g_array_index(badges, EchBadge, i);
    if ((only_main && badge->mark.rank <= 0) ||
        (only_new && badge->mark.symbol == ECH_SYMBOL_EXISTING) ||
        !ech_rect_contains(placer->canvas->visible, badge->pixel))
      continue;
    const EchPlaces *sites = placer->scene->layouts[ECH_ROLE_SITES].places;
    g_autofree char *name = shorten(placer->scene->projection.space == ECH_SPACE_PLANE
                                        ? ech_places_get(sites, badge->facility.site)->name
                                        : ech_label_place(sites, badge->facility.site));
    Look look = badge->mark.rank > 0 ? LOOK_MAIN_FACILITY : LOOK_FACILITY;
    if (!*name || g_hash_table_contains(placer->shown, name))
      continue;
    double clearance = look == LOOK_MAIN_FACILITY || placer->symbols->len <= FEW_FACILITIES
                           ? MAIN_CLEARANCE
                           : LESSER_CLEARANCE;
    /* A capital's hospital is often ringed by clinics, and its name then stands outside them. */
    if (!place(placer, name, look, badge->pixel, reach_of(badge) + 4, clearance) &&
        look == LOOK_MAIN_FACILITY)
      place(placer, name, look, badge->pixel, CITY_GAP, clearance);
  }
}

/* Amid its places, or else at any that has room: its border may run far from them. */
static void name_zone(Placer *placer, guint first) {
  const EchPlaces *demand = placer->scene->layouts[ECH_ROLE_DEMAND].places;
  const EchOutline *zone = ech_places_get_outline(demand, first, ECH_OUTLINE_ZONE);
  g_autoptr(GArray) pixels = g_array_new(FALSE, FALSE, sizeof(EchPoint));
  EchPoint sum = {0, 0};
  for (guint i = first; i < ech_places_get_count(demand); i++) {
    EchPoint at = ech_scene_pixel(placer->scene, &placer->canvas->transform, ECH_ROLE_DEMAND, i);
    if (!ech_rect_contains(placer->seen, at) ||
        ech_places_get_outline(demand, i, ECH_OUTLINE_ZONE) != zone)
      continue;
    g_array_append_val(pixels, at);
    sum = (EchPoint){sum.x + at.x, sum.y + at.y};
  }
  if (pixels->len == 0)
    return;
  const char *name = ech_places_get(demand, first)->zone;
  if (place(placer, name, LOOK_ZONE, (EchPoint){sum.x / pixels->len, sum.y / pixels->len}, 2,
            MAIN_CLEARANCE))
    return;
  for (guint i = 0; i < pixels->len; i += pixels->len / TRIES_PER_ZONE + 1)
    if (place(placer, name, LOOK_ZONE, g_array_index(pixels, EchPoint, i), 2, MAIN_CLEARANCE))
      return;
}

/* Only a few are named, as when a planner has drawn them. */
static void name_zones(Placer *placer) {
  const EchPlaces *demand = placer->scene->layouts[ECH_ROLE_DEMAND].places;
  if (!ech_places_have_outlines(demand, ECH_OUTLINE_ZONE))
    return;
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  guint firsts[MAX_NAMED_ZONES], count = 0;
  for (guint i = 0; i < ech_places_get_count(demand); i++) {
    const EchOutline *zone = ech_places_get_outline(demand, i, ECH_OUTLINE_ZONE);
    if (!zone || !g_hash_table_add(seen, (gpointer)zone))
      continue;
    if (count == MAX_NAMED_ZONES)
      return;
    firsts[count++] = i;
  }
  for (guint i = 0; i < count; i++)
    name_zone(placer, firsts[i]);
}

/* The radius of the demand dot that stands on a town, or 0. Only the largest dots matter. */
static double find_dot_radius(Placer *placer, EchPoint at) {
  EchScene *scene = placer->scene;
  const EchTransform *transform = &placer->canvas->transform;
  const guint *order = ech_demand_get_sizes(scene)->order;
  for (guint i = 0; i < MIN(scene->layouts[ECH_ROLE_DEMAND].count, LARGEST_DOTS); i++) {
    EchPoint dot = ech_scene_pixel(scene, transform, ECH_ROLE_DEMAND, order[i]);
    if (fabs(dot.x - at.x) + fabs(dot.y - at.y) < 3)
      return ech_demand_dot_size(scene, transform,
                                 ech_scene_place(scene, ECH_ROLE_DEMAND, order[i])->weight) /
             2;
  }
  return 0;
}

static gboolean name_town(Placer *placer, const EchTown *town, EchPoint at, double clearance) {
  if (g_hash_table_contains(placer->shown, town->name) ||
      !is_free(placer->names, ech_rect_grow((EchRect){at.x, at.y}, clearance - CITY_CLEARANCE)))
    return FALSE;
  double radius = find_dot_radius(placer, at);
  if (!is_free(placer->symbols, (EchRect){at.x, at.y}))
    radius = fmax(radius, 9);
  Look look = town->people > CITY_PEOPLE ? LOOK_CITY : LOOK_TOWN;
  /* A city is often ringed by facilities, and its name may then stand outside them. */
  if (!place(placer, town->name, look, at, fmax(radius + 2, 5), clearance) &&
      !(look == LOOK_CITY && place(placer, town->name, look, at, CITY_GAP, clearance)))
    return FALSE;
  if (radius == 0) {
    ech_set_colour(placer->canvas->cr, ech_colour_fade(placer->canvas->palette->faint_ink, 0.8));
    cairo_arc(placer->canvas->cr, at.x, at.y, 1.3, 0, 2 * G_PI);
    cairo_fill(placer->canvas->cr);
  }
  return TRUE;
}

static void name_towns(Placer *placer) {
  EchCanvas *canvas = placer->canvas;
  double width = canvas->view->width, height = canvas->view->height;
  int wanted = (int)(width * height / ROOM_PER_TOWN);
  int to_show = MAX(wanted - (int)placer->names->len / 2, wanted / 2), n_tried = 0;
  guint count;
  const EchTown *towns = ech_towns_get_all(&count);
  for (guint i = 0; i < count && to_show > 0 && n_tried < wanted * TRIES_PER_TOWN; i++) {
    EchPoint at = ech_transform_to_pixel(&canvas->transform, (EchPoint){towns[i].x, towns[i].y});
    if (at.x < 0 || at.x > width || at.y < 0 || at.y > height)
      continue;
    /* The few largest in sight are how a reader finds their bearings, so they may squeeze in. */
    gboolean is_landmark = n_tried++ < wanted / 6;
    if (!is_landmark &&
        !is_free(placer->symbols, ech_rect_grow((EchRect){at.x, at.y}, FACILITY_ROOM)))
      continue;
    to_show -= name_town(placer, &towns[i], at, is_landmark ? CITY_CLEARANCE : TOWN_CLEARANCE);
  }
}

/* Fills an empty array with the parts of the view that something else will lie over. */
static void list_covered(EchScene *scene, const EchView *view, GArray *covered) {
  EchView seen = *view;
  seen.width -= 2 * scene->margin;
  seen.height -= 2 * scene->margin;
  if (scene->covers || scene->drawing & ECH_LAYER_LEGEND)
    g_array_append_vals(covered, (EchRect[]){ech_legend_get_area(scene, &seen)}, 1);
  if (scene->covers || scene->drawing & ECH_LAYER_SCALE)
    g_array_append_vals(covered, (EchRect[]){ech_scale_bar_get_area(&seen)}, 1);
  if (scene->covers)
    g_array_append_vals(covered, scene->covers->data, scene->covers->len);
  for (guint i = 0; i < covered->len; i++) {
    g_array_index(covered, EchRect, i).x += scene->margin;
    g_array_index(covered, EchRect, i).y += scene->margin;
  }
}

void ech_names_draw(EchScene *scene, EchCanvas *canvas) {
  if (!scene->labels)
    scene->labels = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_label);
  if (g_hash_table_size(scene->labels) > MAX_KEPT_LABELS)
    g_hash_table_remove_all(scene->labels);
  g_autoptr(GArray) symbols = g_array_new(FALSE, FALSE, sizeof(EchRect));
  g_autoptr(GArray) names = g_array_new(FALSE, FALSE, sizeof(EchRect));
  g_autoptr(GHashTable) shown = g_hash_table_new(g_str_hash, g_str_equal);
  EchRect seen =
      ech_rect_grow((EchRect){0, 0, canvas->view->width, canvas->view->height}, -scene->margin);
  Placer placer = {scene, canvas, symbols, names, shown, seen};
  g_autoptr(GArray) badges = ech_sites_list_badges(scene, &canvas->transform);
  g_autoptr(GArray) closed = ech_sites_list_closed(scene, &canvas->transform);
  g_array_append_vals(badges, closed->data, closed->len);
  guint n_new = 0, n_main = 0;
  for (guint i = 0; i < badges->len; i++) {
    const EchBadge *badge = &g_array_index(badges, EchBadge, i);
    EchRect box = ech_rect_grow((EchRect){badge->pixel.x, badge->pixel.y}, reach_of(badge));
    if (!ech_rect_overlaps(box, canvas->visible))
      continue;
    g_array_append_val(symbols, box);
    n_new += badge->mark.symbol != ECH_SYMBOL_EXISTING;
    n_main += badge->mark.symbol != ECH_SYMBOL_EXISTING && badge->mark.rank > 0;
  }
  list_covered(scene, canvas->view, names);
  name_facilities(&placer, badges, n_new, n_main);
  name_zones(&placer);
  if (scene->projection.space == ECH_SPACE_GLOBE)
    name_towns(&placer);
}
