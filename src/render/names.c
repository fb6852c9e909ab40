/* The names of facilities and towns, kept clear of each other and of the facilities' symbols. */
#include "render/atlas.h"
#include "render/scene-private.h"
#include "render/text.h"

#define MAX_NAMED_FACILITIES 60
/* The square pixels of map for each town's name, and the towns tried for each one that is shown. */
#define ROOM_PER_TOWN 24000
#define TRIES_PER_TOWN 8
#define TOWN_CLEARANCE 20
#define MAX_NAME_WIDTH 150
#define MAX_KEPT_LABELS 2000
#define HALO_ROOM 2

typedef enum { LOOK_TOWN, LOOK_CITY, LOOK_FACILITY, LOOK_MAIN_FACILITY } Look;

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
  GHashTable *shown;       /* the facilities' names */
} Placer;

static EchTextStyle get_style(const EchPalette *palette, Look look) {
  static const double sizes[] = {10.5, 12, 11, 12};
  return (EchTextStyle){sizes[look], look >= LOOK_FACILITY ? palette->ink : palette->faint_ink,
                        .bold = look == LOOK_MAIN_FACILITY, .width = MAX_NAME_WIDTH,
                        .halo = ech_colour_fade(palette->land, 0.85)};
}

static void free_label(gpointer data) {
  Label *label = data;
  g_clear_pointer(&label->image, cairo_surface_destroy);
  g_free(label->text);
  g_free(label);
}

static Label *get_label(Placer *placer, const char *text, Look look) {
  g_autofree char *key = g_strdup_printf("%d%s", look, text);
  Label *label = g_hash_table_lookup(placer->scene->labels, key);
  if (!label) {
    EchTextStyle style = get_style(placer->scene->palette, look);
    g_autoptr(PangoLayout) layout = ech_text_layout_new(placer->canvas->cr, text, &style);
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

/* Tries right, left, above and below, `gap` away from the point. */
static gboolean place(Placer *placer, const char *text, Look look, EchPoint at, double gap) {
  Label *label = get_label(placer, text, look);
  double width = label->width, height = label->height;
  const EchPoint corners[] = {{at.x + gap, at.y - height / 2},
                              {at.x - gap - width, at.y - height / 2},
                              {at.x - width / 2, at.y - gap - height + 2},
                              {at.x - width / 2, at.y + gap - 2}};
  const EchView *view = placer->canvas->view;
  for (guint i = 0; i < G_N_ELEMENTS(corners); i++) {
    EchRect box = {corners[i].x, corners[i].y + 2, width, height - 4};
    if (ech_rect_contains((EchRect){2, 0, view->width - width - 4, view->height - height - 20},
                          corners[i]) &&
        is_free(placer->names, ech_rect_grow(box, look < LOOK_FACILITY ? TOWN_CLEARANCE : 2)) &&
        is_free(placer->symbols, box)) {
      g_array_append_val(placer->names, box);
      show_label(placer->canvas, label, corners[i]);
      return TRUE;
    }
  }
  return FALSE;
}

static double reach_of(const EchBadge *badge) {
  return ech_step_to_size(badge->mark.size_step) * 0.62 + 1;
}

static void name_facilities(Placer *placer) {
  g_autoptr(GArray) badges = ech_sites_list_badges(placer->scene, &placer->canvas->lens);
  for (guint i = 0; i < badges->len; i++) {
    const EchBadge *badge = &g_array_index(badges, EchBadge, i);
    EchRect box = ech_rect_grow((EchRect){badge->pixel.x, badge->pixel.y}, reach_of(badge));
    if (ech_rect_overlaps(box, placer->canvas->visible))
      g_array_append_val(placer->symbols, box);
  }
  for (guint i = badges->len; i-- > 0 && placer->symbols->len <= MAX_NAMED_FACILITIES;) {
    const EchBadge *badge = &g_array_index(badges, EchBadge, i);
    const EchPlace *site = ech_scene_place(placer->scene, ECH_ROLE_SITES, badge->facility.site);
    const char *name = placer->scene->projection.space == ECH_SPACE_NONE
                           ? ech_place_get_label(site)
                           : site->name;
    Look look = badge->mark.rank > 0 ? LOOK_MAIN_FACILITY : LOOK_FACILITY;
    if (*name && !g_hash_table_contains(placer->shown, name) &&
        place(placer, name, look, badge->pixel, reach_of(badge) + 2))
      g_hash_table_add(placer->shown, (gpointer)name);
  }
}

static void name_towns(Placer *placer) {
  EchCanvas *canvas = placer->canvas;
  double width = canvas->view->width, height = canvas->view->height;
  int to_show = (int)(width * height / ROOM_PER_TOWN) - (int)placer->names->len / 2;
  int to_try = to_show * TRIES_PER_TOWN;
  guint count;
  const EchTown *towns = ech_atlas_get_towns(&count);
  for (guint i = 0; i < count && to_show > 0 && to_try > 0; i++) {
    EchPoint at = ech_lens_to_pixel(&canvas->lens, (EchPoint){towns[i].x, towns[i].y});
    if (at.x < 0 || at.x > width || at.y < 0 || at.y > height)
      continue;
    to_try--;
    if (g_hash_table_contains(placer->shown, towns[i].name) ||
        !is_free(placer->names, ech_rect_grow((EchRect){at.x, at.y}, TOWN_CLEARANCE)))
      continue;
    Look look = towns[i].people > 4e5 ? LOOK_CITY : LOOK_TOWN;
    gboolean is_clear = is_free(placer->symbols, (EchRect){at.x, at.y});
    if (!place(placer, towns[i].name, look, at, is_clear ? 5 : 11))
      continue;
    to_show--;
    ech_set_colour(canvas->cr, ech_colour_fade(canvas->palette->faint_ink, 0.8));
    cairo_arc(canvas->cr, at.x, at.y, 1.3, 0, 2 * G_PI);
    cairo_fill(canvas->cr);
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
  Placer placer = {scene, canvas, symbols, names, shown};
  name_facilities(&placer);
  if (scene->projection.space == ECH_SPACE_GLOBE)
    name_towns(&placer);
}
