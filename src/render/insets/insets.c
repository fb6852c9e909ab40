#include "render/insets/insets.h"

#include "model/space/outline.h"
#include "render/layers/scale-bar.h"
#include "render/scene-private.h"

#define MARGIN 28
#define FRAME_GAP 10
#define CLEARANCE 10
#define INSET_MARGIN 18
/* Of the map's shorter side, for a square inset; and of any side, for all the insets along it. */
#define INSET_SHARE 0.3
#define MOST_ROW_SHARE 0.8
#define LEAST_INSET_SIDE 60
/* In levels of zoom: what insets must gain, and how much closer they may be than the main view. */
#define LEAST_GAIN 0.3
#define MOST_ENLARGEMENT 1.0
/* What a view must gain that leaves the far places out altogether. */
#define LEAST_NARROWING 0.5
#define SHRINK_STEP 0.96

/* Insets run from a corner of the map, along a row or down a column. */
typedef struct {
  gboolean from_right, from_bottom, in_column;
} Corner;

static const Corner corners[] = {{FALSE, FALSE, FALSE}, {TRUE, FALSE, FALSE}, {TRUE, TRUE, FALSE},
                                 {FALSE, FALSE, TRUE},  {TRUE, FALSE, TRUE},  {TRUE, TRUE, TRUE},
                                 {FALSE, TRUE, FALSE}};

static void add_extents(const EchScene *scene, EchRole role, GArray *extents) {
  const EchLayout *layout = &scene->layouts[role];
  for (guint i = 0; i < layout->count; i++) {
    const EchOutline *outline = ech_places_get_outline(layout->places, i, ECH_OUTLINE_OWN);
    EchPoint low = layout->world[i], high = low;
    if (outline) {
      low = ech_mercator((EchPoint){outline->box.west, outline->box.north});
      high = ech_mercator((EchPoint){outline->box.east, outline->box.south});
    }
    g_array_append_vals(extents, &(EchRect){low.x, low.y, high.x - low.x, high.y - low.y}, 1);
  }
}

static EchFarGroups find_groups(const EchScene *scene) {
  g_autoptr(GArray) extents = g_array_new(FALSE, FALSE, sizeof(EchRect));
  if (scene->projection.space == ECH_SPACE_GLOBE) {
    add_extents(scene, ECH_ROLE_DEMAND, extents);
    if (ech_problem_has_own_sites(scene->now.problem))
      add_extents(scene, ECH_ROLE_SITES, extents);
  }
  return ech_far_groups_find((const EchRect *)extents->data, extents->len);
}

/* Returns FALSE when the frames would be too small to read. */
static gboolean place_frames(const EchFarGroups *groups, Corner corner, EchRect legend,
                             EchMapLayout *layout) {
  const EchView *view = &layout->view;
  double side = INSET_SHARE * fmin(view->width, view->height), shapes[ECH_MAX_FAR_GROUPS];
  double length = 0;
  for (guint i = 0; i < groups->n_far; i++) {
    double pad = groups->main.width / 20 + 1e-9;
    shapes[i] = CLAMP((groups->far[i].width + pad) / (groups->far[i].height + pad), 1, 1.7);
    length += corner.in_column ? 1 / shapes[i] : shapes[i];
  }
  side = fmin(corner.in_column ? side : 0.8 * side,
              MOST_ROW_SHARE * (corner.in_column ? view->height : view->width) / length);
  /* The bottom has the scale at its right, and may have the legend at its left. */
  gboolean follows_legend = corner.from_bottom && !corner.from_right && legend.x < view->width / 2;
  double along = follows_legend ? round(legend.x + legend.width) : 0;
  double floor_height = corner.from_right ? ech_scale_bar_get_area(view).height : FRAME_GAP;
  for (guint step = 0; step < groups->n_far; step++) {
    guint i = corner.from_right && !corner.in_column ? groups->n_far - 1 - step : step;
    EchRect frame = {FRAME_GAP + (corner.in_column ? 0 : along),
                     FRAME_GAP + (corner.in_column ? along : 0),
                     round(corner.in_column ? side : side * shapes[i]),
                     round(corner.in_column ? side / shapes[i] : side)};
    along += FRAME_GAP + (corner.in_column ? frame.height : frame.width);
    if (corner.from_right)
      frame.x = floor(view->width) - frame.x - frame.width;
    if (corner.from_bottom)
      frame.y = floor(view->height) - floor_height - frame.y - frame.height;
    if (fmin(frame.width, frame.height) < LEAST_INSET_SIDE || frame.y < 0 ||
        ech_rect_overlaps(frame, ech_scale_bar_get_area(view)) ||
        frame.x + frame.width > view->width)
      return FALSE;
    layout->frames[i] = frame;
  }
  layout->n_insets = groups->n_far;
  return TRUE;
}

static EchRect to_pixels(const EchTransform *transform, EchRect world) {
  EchPoint corner = ech_transform_to_pixel(transform, (EchPoint){world.x, world.y});
  return (EchRect){corner.x, corner.y, world.width * transform->scale,
                   world.height * transform->scale};
}

static gboolean hides_body(const EchFarGroups *groups, const EchView *view, EchRect cover) {
  EchTransform transform = ech_transform_for(view);
  cover = ech_rect_grow(cover, CLEARANCE);
  for (guint i = 0; i < groups->patches->len; i++)
    if (ech_rect_overlaps(cover, to_pixels(&transform, g_array_index(groups->patches, EchRect, i))))
      return TRUE;
  return FALSE;
}

/* How far the frames are from where their places lie; INFINITY if they cover anything. */
static double rate_frames(const EchFarGroups *groups, const EchMapLayout *layout, EchRect legend) {
  EchTransform transform = ech_transform_for(&layout->view);
  double distance = 0;
  for (guint i = 0; i < layout->n_insets; i++) {
    EchRect frame = layout->frames[i], place = to_pixels(&transform, groups->far[i]);
    if ((legend.width > 0 && ech_rect_overlaps(frame, legend)) ||
        hides_body(groups, &layout->view, frame))
      return INFINITY;
    distance += hypot(frame.x - place.x, frame.y - place.y);
  }
  return distance;
}

/* For the layout's main view. */
static gboolean choose_frames(const EchFarGroups *groups, EchRect legend, EchMapLayout *layout) {
  if (legend.width > 0 && hides_body(groups, &layout->view, legend))
    return FALSE;
  double best = INFINITY;
  for (guint i = 0; i < G_N_ELEMENTS(corners); i++) {
    EchMapLayout tried = {layout->view};
    double distance = place_frames(groups, corners[i], legend, &tried)
                          ? rate_frames(groups, &tried, legend)
                          : INFINITY;
    if (distance < best) {
      best = distance;
      *layout = tried;
    }
  }
  return isfinite(best);
}

/* Slides the body about at the layout's zoom, from the middle outwards, until all has room. */
static gboolean slide_body(EchScene *scene, const EchFarGroups *groups, EchMapLayout *layout) {
  static const double shifts[] = {0, 0.25, -0.25, 0.5, -0.5};
  const EchView centred = layout->view;
  EchRect legend = ech_legend_get_area(scene, &centred);
  double scale = ech_view_get_scale(&centred);
  EchPoint slack = {(centred.width - 2 * MARGIN) / scale - groups->main.width,
                    (centred.height - 2 * MARGIN) / scale - groups->main.height};
  for (guint down = 0; down < G_N_ELEMENTS(shifts); down++)
    for (guint across = 0; across < G_N_ELEMENTS(shifts); across++) {
      double x = centred.centre.x + shifts[across] * slack.x;
      layout->view.centre = (EchPoint){x - floor(x), centred.centre.y + shifts[down] * slack.y};
      if (choose_frames(groups, legend, layout))
        return TRUE;
    }
  return FALSE;
}

static void fit_insets(const EchFarGroups *groups, EchMapLayout *layout) {
  for (guint i = 0; i < layout->n_insets; i++) {
    EchView *view = &layout->inset_views[i];
    *view = (EchView){.width = layout->frames[i].width, .height = layout->frames[i].height};
    ech_view_fit(view, groups->far[i],
                 ech_rect_grow((EchRect){0, 0, view->width, view->height}, -INSET_MARGIN));
    view->zoom = fmin(view->zoom, layout->view.zoom + MOST_ENLARGEMENT);
  }
}

EchMapLayout ech_map_layout_fit(EchScene *scene, double width, double height) {
  const EchMapLayout plain = {ech_scene_fit(scene, width, height)};
  g_auto(EchFarGroups) groups = find_groups(scene);
  if (groups.n_far == 0)
    return plain;
  EchView view = plain.view;
  ech_view_fit(&view, groups.main, ech_rect_grow((EchRect){0, 0, width, height}, -MARGIN));
  while (view.zoom >= plain.view.zoom + LEAST_GAIN) {
    EchMapLayout layout = {view};
    if (slide_body(scene, &groups, &layout)) {
      fit_insets(&groups, &layout);
      return layout;
    }
    view.zoom += log2(SHRINK_STEP);
  }
  return plain;
}

gboolean ech_map_narrow_to_body(EchScene *scene, EchView *view) {
  g_auto(EchFarGroups) groups = find_groups(scene);
  if (groups.n_far == 0)
    return FALSE;
  g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(EchPoint));
  for (guint i = 0; i < groups.patches->len; i++) {
    EchRect box = g_array_index(groups.patches, EchRect, i);
    double west = box.x - floor(box.x), east = box.x + box.width - floor(box.x + box.width);
    g_array_append_vals(points, (EchPoint[]){{west, box.y + box.height}, {east, box.y}}, 2);
  }
  EchView body = ech_scene_fit_points(scene, points, view->width, view->height);
  if (body.zoom < view->zoom + LEAST_NARROWING)
    return FALSE;
  *view = body;
  return TRUE;
}

static void draw_inset(EchScene *scene, cairo_t *cr, EchRect frame, const EchView *view) {
  cairo_save(cr);
  cairo_translate(cr, frame.x, frame.y);
  cairo_rectangle(cr, 0, 0, frame.width, frame.height);
  ech_set_colour(cr, scene->palette->paper);
  cairo_set_line_width(cr, 6);
  cairo_stroke(cr);
  ech_scene_draw(scene, cr, view, ECH_LAYER_ALL & ~(ECH_LAYER_LEGEND | ECH_LAYER_SCALE));
  EchCanvas canvas = ech_canvas_begin(cr, view, scene->palette, scene->stamps, 0);
  ech_scale_bar_draw_above(scene, &canvas, 0);
  ech_canvas_end(&canvas);
  cairo_rectangle(cr, 0, 0, frame.width, frame.height);
  ech_set_colour(cr, scene->palette->faint_ink);
  cairo_set_line_width(cr, 1);
  cairo_stroke(cr);
  cairo_restore(cr);
}

void ech_map_layout_draw(const EchMapLayout *layout, EchScene *scene, cairo_t *cr) {
  if (layout->n_insets > 0)
    ech_scene_set_frame(scene, 0, layout->frames, layout->n_insets);
  ech_scene_draw(scene, cr, &layout->view, ECH_LAYER_ALL);
  for (guint i = 0; i < layout->n_insets; i++) {
    ech_scene_set_frame(scene, 0, NULL, 0);
    draw_inset(scene, cr, layout->frames[i], &layout->inset_views[i]);
  }
}
