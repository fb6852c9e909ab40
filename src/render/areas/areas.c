#include "render/areas/areas.h"

#include "analysis/regions.h"
#include "render/areas/shapes.h"
#include "render/draw/text.h"

/* Roads and tiles show through. */
#define OPACITY 0.72
/* The sizes in pixels from which an area shows its border, and its point. */
#define BORDER_SIZE 7
#define POINT_SIZE 30
#define POINT_STEP 14
/* With more areas in all, borders wait for a closer view. */
#define MANY_AREAS 5000
#define MAX_NAMED_ZONES 60

#define NO_ZONE G_MAXUINT

typedef struct {
  const EchWorldShape *shape;
  guint owner; /* a demand point, or a zone */
} Piece;

struct EchAreas {
  /* What the rest was made for */
  EchPlaces *places;
  EchProjection projection;
  gboolean by_zone;
  guint64 revision;

  GHashTable *shapes;
  GArray *pieces;
  GPtrArray *borders; /* of the zones' shapes */
  guint8 *is_shaded;
  guint n_shaded;
  int *zones;
  GPtrArray *zone_names;
  EchShades shades;
};

void ech_areas_free(EchAreas *areas) {
  ech_places_unref(areas->places);
  g_hash_table_unref(areas->shapes);
  g_array_unref(areas->pieces);
  g_ptr_array_unref(areas->borders);
  g_free(areas->is_shaded);
  g_free(areas->zones);
  g_ptr_array_unref(areas->zone_names);
  ech_shades_clear(&areas->shades);
  g_free(areas);
}

static void add_piece(EchAreas *areas, GHashTable *earlier, const EchOutline *outline,
                      guint owner) {
  Piece piece = {ech_shapes_get(areas->shapes, earlier, outline, &areas->projection), owner};
  g_array_append_val(areas->pieces, piece);
}

static void add_zones(EchAreas *areas, GHashTable *earlier) {
  areas->zones = ech_number_zones(areas->places, areas->zone_names);
  /* A line drawn round some areas is rougher than they are. */
  EchOutlineUse use =
      ech_places_have_outlines(areas->places, ECH_OUTLINE_OWN) ? ECH_OUTLINE_OWN : ECH_OUTLINE_ZONE;
  g_autoptr(GPtrArray) regions =
      ech_regions_new(areas->places, areas->zones, areas->zone_names->len, use);
  for (guint zone = 0; zone < regions->len; zone++) {
    const GPtrArray *region = regions->pdata[zone];
    for (guint i = 0; i < region->len; i++)
      add_piece(areas, earlier, region->pdata[i], zone);
  }
  for (guint i = 0; i < ech_places_get_count(areas->places); i++)
    areas->is_shaded[i] =
        areas->zones[i] >= 0 && ((GPtrArray *)regions->pdata[areas->zones[i]])->len > 0;
}

static void add_shapes(EchAreas *areas, GHashTable *earlier) {
  guint count = ech_places_get_count(areas->places);
  areas->is_shaded = g_new0(guint8, count);
  for (guint i = 0; i < count; i++) {
    const EchOutline *zone = ech_places_get_outline(areas->places, i, ECH_OUTLINE_ZONE);
    if (zone && !g_hash_table_contains(areas->shapes, zone))
      g_ptr_array_add(areas->borders,
                      (gpointer)ech_shapes_get(areas->shapes, earlier, zone, &areas->projection));
  }
  if (areas->by_zone)
    add_zones(areas, earlier);
  for (guint i = 0; i < count; i++) {
    const EchOutline *own = ech_places_get_outline(areas->places, i, ECH_OUTLINE_OWN);
    if (own && !areas->is_shaded[i]) {
      add_piece(areas, earlier, own, areas->by_zone ? NO_ZONE : i);
      areas->is_shaded[i] = TRUE;
    }
    areas->n_shaded += areas->is_shaded[i];
  }
}

/* Without a plan there is nothing else to show, and a comparison has colours of its own. */
static EchShading get_shading(const EchScene *scene) {
  return scene->now.plan && !ech_scene_is_comparing(scene) ? scene->shading : ECH_SHADE_COVER;
}

static gboolean has_projection(const EchAreas *areas, const EchProjection *projection) {
  const EchProjection *own = &areas->projection;
  return own->space == projection->space && own->scale == projection->scale &&
         own->origin.x == projection->origin.x && own->origin.y == projection->origin.y;
}

static void lay_out(EchScene *scene) {
  EchAreas *old = scene->areas;
  const EchPlaces *places = scene->layouts[ECH_ROLE_DEMAND].places;
  gboolean by_zone =
      get_shading(scene) == ECH_SHADE_ZONE && scene->projection.space != ECH_SPACE_NONE;
  gboolean keeps_shapes = old && has_projection(old, &scene->projection);
  if (keeps_shapes && old->places == places && old->by_zone == by_zone)
    return;
  EchAreas *areas = scene->areas = g_new(EchAreas, 1);
  *areas = (EchAreas){ech_places_ref(places),
                      scene->projection,
                      by_zone,
                      .shapes = ech_shapes_new(),
                      .pieces = g_array_new(FALSE, FALSE, sizeof(Piece)),
                      .borders = g_ptr_array_new(),
                      .zone_names = g_ptr_array_new()};
  if (by_zone || ech_places_have_outlines(places, ECH_OUTLINE_OWN) ||
      ech_places_have_outlines(places, ECH_OUTLINE_ZONE))
    add_shapes(areas, keeps_shapes ? old->shapes : NULL);
  g_clear_pointer(&old, ech_areas_free);
}

static const EchAreas *get_areas(EchScene *scene) {
  lay_out(scene);
  EchAreas *areas = scene->areas;
  guint64 revision = ech_scene_get_revision(scene, ECH_LAYER_DEMAND);
  if (areas->pieces->len == 0 || areas->revision == revision)
    return areas;
  ech_shades_clear(&areas->shades);
  areas->shades = areas->by_zone ? ech_shades_of_zones(scene, areas->zones, areas->zone_names->len)
                                 : ech_shades_of_points(scene, get_shading(scene));
  areas->revision = revision;
  return areas;
}

guint ech_areas_count(EchScene *scene) {
  const EchAreas *areas = get_areas(scene);
  return areas->pieces->len + areas->borders->len +
         (scene->gaps ? ech_places_get_count(scene->gaps) : 0);
}

const guint8 *ech_areas_get_shaded(EchScene *scene) { return get_areas(scene)->is_shaded; }

gboolean ech_areas_shade_all(EchScene *scene) {
  guint count = get_areas(scene)->n_shaded;
  return count > 0 && count == scene->layouts[ECH_ROLE_DEMAND].count;
}

const GArray *ech_areas_get_keys(EchScene *scene) {
  return get_shading(scene) == ECH_SHADE_COVER ? NULL : get_areas(scene)->shades.keys;
}

static void draw_gaps(const EchScene *scene, EchShapePainter *painter) {
  g_autoptr(GHashTable) shapes = ech_shapes_new();
  for (guint i = 0; i < ech_places_get_count(scene->gaps); i++) {
    const EchOutline *outline = ech_places_get_outline(scene->gaps, i, ECH_OUTLINE_OWN);
    if (outline)
      ech_shape_fill(painter, ech_shapes_get(shapes, NULL, outline, &scene->projection),
                     ech_colour_fade(scene->palette->lacks_basic, OPACITY));
  }
}

/* The point is where distances run to, and where the pointer takes hold of an area. */
static void draw_details(EchScene *scene, const EchAreas *areas, EchShapePainter *painter) {
  EchCanvas *canvas = painter->canvas;
  double least = areas->pieces->len > MANY_AREAS ? 2 * BORDER_SIZE : BORDER_SIZE;
  EchPen pen = {ech_colour_fade(scene->palette->paper, 0.55), 0.6};
  for (guint i = 0; i < areas->pieces->len; i++) {
    const Piece *piece = &g_array_index(areas->pieces, Piece, i);
    double size = ech_shape_get_size(piece->shape, canvas);
    if (size >= least)
      ech_shape_stroke(painter, piece->shape, &pen);
    if (size >= POINT_SIZE && !areas->by_zone && ech_shape_is_seen(piece->shape, canvas))
      ech_canvas_mark(canvas, (EchMark){ECH_SYMBOL_DEMAND, ECH_ANY_RANK, POINT_STEP},
                      ech_scene_pixel(scene, &canvas->transform, ECH_ROLE_DEMAND, piece->owner));
  }
}

/* Each at the middle of its places, unless an earlier name is there. */
static void name_zones(const EchScene *scene, const EchAreas *areas, EchCanvas *canvas) {
  EchPoint sums[MAX_NAMED_ZONES] = {{0}};
  guint counts[MAX_NAMED_ZONES] = {0};
  EchRect taken[MAX_NAMED_ZONES];
  for (guint i = 0; i < ech_places_get_count(areas->places); i++) {
    int zone = areas->zones[i];
    if (zone < 0)
      continue;
    EchPoint at = ech_scene_pixel(scene, &canvas->transform, ECH_ROLE_DEMAND, i);
    sums[zone] = (EchPoint){sums[zone].x + at.x, sums[zone].y + at.y};
    counts[zone]++;
  }
  EchTextStyle style = {11,   scene->palette->ink,
                        TRUE, ECH_ALIGN_CENTRE,
                        140,  .halo = ech_colour_fade(scene->palette->paper, 0.8)};
  for (guint zone = 0, n_taken = 0; zone < areas->zone_names->len; zone++) {
    const char *name = areas->zone_names->pdata[zone];
    EchPoint at = {sums[zone].x / counts[zone], sums[zone].y / counts[zone]};
    double width = ech_text_width(name, &style);
    EchRect room = {at.x - width / 2, at.y - 8, width, 16};
    gboolean is_free = ech_rect_contains(canvas->visible, at);
    for (guint i = 0; i < n_taken && is_free; i++)
      is_free = !ech_rect_overlaps(room, taken[i]);
    if (!is_free)
      continue;
    taken[n_taken++] = room;
    ech_text_draw(canvas->cr, name, at.x, at.y, &style);
  }
}

void ech_areas_draw(EchScene *scene, EchCanvas *canvas) {
  const EchAreas *areas = get_areas(scene);
  EchShapePainter painter = ech_shape_painter_begin(canvas);
  if (scene->gaps)
    draw_gaps(scene, &painter);
  for (guint i = 0; i < areas->pieces->len; i++) {
    const Piece *piece = &g_array_index(areas->pieces, Piece, i);
    EchColour colour = piece->owner == NO_ZONE ? scene->palette->rule
                                               : g_array_index(areas->shades.keys, EchShadeKey,
                                                               areas->shades.indices[piece->owner])
                                                     .colour;
    colour.alpha = OPACITY;
    ech_shape_fill(&painter, piece->shape, colour);
  }
  draw_details(scene, areas, &painter);
  EchPen pen = {ech_colour_fade(scene->palette->faint_ink, 0.7), 1.2};
  for (guint i = 0; i < areas->borders->len; i++)
    if (ech_shape_get_size(areas->borders->pdata[i], canvas) >= BORDER_SIZE)
      ech_shape_stroke(&painter, areas->borders->pdata[i], &pen);
  ech_shape_painter_end(&painter);
  if (areas->by_zone && areas->zone_names->len <= MAX_NAMED_ZONES &&
      !(scene->drawing & ECH_LAYER_NAMES))
    name_zones(scene, areas, canvas);
}
