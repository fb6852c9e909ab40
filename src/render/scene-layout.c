/* Where the scene's places lie in the world, and the view that shows them all. */
#include "model/space/outline.h"
#include "render/scene-private.h"

#include <string.h>

#define FIT_MARGIN 36
#define FIT_STEPS 8
#define LEGEND_CLEARANCE 20
#define MAX_AREA_GRID 128
/* Moving fewer places than this, as in a drag, leaves the sizes of the symbols alone. */
#define FEW_PLACES 32
/* The area given to data with no extent: a square of about 10 km. */
#define LEAST_AREA (1.0 / 4096 / 4096)

static gboolean find_bounds(const EchProblem *problem, EchBox *bounds) {
  EchBox sites;
  if (!ech_places_bounds(ech_problem_get_places(problem, ECH_ROLE_SITES), &sites))
    return ech_places_bounds(ech_problem_get_places(problem, ECH_ROLE_DEMAND), bounds);
  if (!ech_places_bounds(ech_problem_get_places(problem, ECH_ROLE_DEMAND), bounds))
    *bounds = sites;
  *bounds = (EchBox){fmin(bounds->west, sites.west), fmin(bounds->south, sites.south),
                     fmax(bounds->east, sites.east), fmax(bounds->north, sites.north)};
  return TRUE;
}

/* A plane keeps its projection until the data leaves the world's middle or shrinks to a speck. */
static gboolean still_suits(const EchProjection *projection, const EchBox *bounds) {
  EchPoint low = ech_projection_to_world(projection, (EchPoint){bounds->west, bounds->north});
  EchPoint high = ech_projection_to_world(projection, (EchPoint){bounds->east, bounds->south});
  double span = fmax(high.x - low.x, high.y - low.y);
  return fmin(low.x, low.y) > 0.3 && fmax(high.x, high.y) < 0.7 && (span == 0 || span > 2e-5);
}

static gboolean choose_projection(EchScene *scene) {
  EchSpace space = ech_problem_get_space(scene->now.problem);
  EchBox bounds;
  gboolean bounded = space == ECH_SPACE_PLANE && find_bounds(scene->now.problem, &bounds);
  if (space == scene->projection.space && (!bounded || still_suits(&scene->projection, &bounds)))
    return FALSE;
  scene->projection = ech_projection_for(space, bounded ? &bounds : NULL);
  return TRUE;
}

/* Returns how many places moved. */
static guint project_places(EchScene *scene, EchRole role, gboolean afresh) {
  EchLayout *layout = &scene->layouts[role];
  const EchPlaces *places = ech_problem_get_places(scene->now.problem, role);
  if (places == layout->places && !afresh)
    return 0;
  g_autoptr(EchPlaces) old = layout->places;
  guint count = ech_places_get_count(places), n_kept = afresh ? 0 : MIN(layout->count, count);
  guint n_moved = MAX(layout->count, count) - count;
  gboolean reweighed = count != layout->count || afresh;
  *layout = (EchLayout){ech_places_ref(places), g_renew(EchPoint, layout->world, count), count};

  const EchLayout *demand = &scene->layouts[ECH_ROLE_DEMAND];
  if (role == ECH_ROLE_SITES && places == demand->places && count > 0) {
    memcpy(layout->world, demand->world, count * sizeof(EchPoint));
    return 0;
  }
  for (guint i = 0; i < count; i++) {
    const EchPlace *place = ech_places_get(places, i);
    const EchPlace *before = i < n_kept ? ech_places_get(old, i) : NULL;
    if (before == place)
      continue;
    reweighed |= !before || before->weight != place->weight;
    if (!before || before->at.x != place->at.x || before->at.y != place->at.y) {
      layout->world[i] = ech_projection_to_world(&scene->projection, place->at);
      n_moved++;
    }
  }
  if (role == ECH_ROLE_DEMAND && reweighed)
    ech_demand_forget_sizes(scene);
  return n_moved;
}

static GArray *gather_points(const EchScene *scene) {
  GArray *points = g_array_new(FALSE, FALSE, sizeof(EchPoint));
  g_array_append_vals(points, scene->layouts[ECH_ROLE_DEMAND].world,
                      scene->layouts[ECH_ROLE_DEMAND].count);
  if (ech_problem_has_own_sites(scene->now.problem) || scene->projection.space == ECH_SPACE_NONE)
    g_array_append_vals(points, scene->layouts[ECH_ROLE_SITES].world,
                        scene->layouts[ECH_ROLE_SITES].count);
  return points;
}

/* Counts the occupied cells of a grid, so that a far island does not add the sea between. */
static double measure_area(const EchScene *scene) {
  g_autoptr(GArray) all = gather_points(scene);
  const EchPoint *points = (const EchPoint *)all->data;
  EchRect bounds = ech_world_bounds(points, all->len);
  guint side = (guint)CLAMP(sqrt(all->len) / 2, 1, MAX_AREA_GRID), n_used = 0;
  double cell = fmax(bounds.width, bounds.height) / side;
  if (all->len < 2 || !(cell > 0))
    return LEAST_AREA;
  g_autofree guint8 *used = g_new0(guint8, (gsize)side * side);
  for (guint i = 0; i < all->len; i++) {
    double east = remainder(points[i].x - bounds.x - bounds.width / 2, 1) + bounds.width / 2;
    guint column = (guint)CLAMP(east / cell, 0, side - 1);
    guint row = (guint)CLAMP((points[i].y - bounds.y) / cell, 0, side - 1);
    n_used += !used[row * side + column];
    used[row * side + column] = TRUE;
  }
  return n_used * cell * cell;
}

gboolean ech_scene_lay_out(EchScene *scene) {
  gboolean afresh = choose_projection(scene);
  guint n_moved = project_places(scene, ECH_ROLE_DEMAND, afresh);
  n_moved += project_places(scene, ECH_ROLE_SITES, afresh);
  if (scene->projection.space == ECH_SPACE_NONE) {
    ech_diagram_lay_out(scene);
    return TRUE;
  }
  if (afresh || n_moved >= FEW_PLACES || scene->layouts[ECH_ROLE_DEMAND].count < FEW_PLACES)
    scene->area = measure_area(scene);
  return afresh;
}

static gboolean hides_data(const EchView *view, const GArray *points, EchRect cover) {
  EchTransform transform = ech_transform_for(view);
  for (guint i = 0; i < points->len; i++)
    if (ech_rect_contains(cover,
                          ech_transform_to_pixel(&transform, g_array_index(points, EchPoint, i))))
      return TRUE;
  return FALSE;
}

/* With more areas than this, their points reach as far as their outlines. */
#define FEW_AREAS 5000

static void add_corners(const EchScene *scene, GArray *points) {
  const EchLayout *demand = &scene->layouts[ECH_ROLE_DEMAND];
  for (guint i = 0; demand->count <= FEW_AREAS && i < demand->count; i++) {
    const EchOutline *outline = ech_places_get_outline(demand->places, i, ECH_OUTLINE_OWN);
    if (!outline)
      continue;
    const EchBox *box = &outline->box;
    EchPoint corners[] = {
        ech_projection_to_world(&scene->projection, (EchPoint){box->west, box->south}),
        ech_projection_to_world(&scene->projection, (EchPoint){box->east, box->north})};
    corners[1].x -= corners[1].x > 1;
    g_array_append_vals(points, corners, G_N_ELEMENTS(corners));
  }
}

EchView ech_scene_fit_points(EchScene *scene, const GArray *points, double width, double height) {
  EchRect bounds = ech_world_bounds((const EchPoint *)points->data, points->len);
  EchView view = {.width = width, .height = height};
  if (points->len == 0 && scene->projection.space != ECH_SPACE_GLOBE)
    bounds = (EchRect){0.5, 0.5 - 1.0 / 128, 1.0 / 128, 1.0 / 128};
  EchRect room =
      ech_rect_grow((EchRect){0, 0, width, height}, -fmin(FIT_MARGIN, fmin(width, height) / 10));
  ech_view_fit(&view, bounds, room);

  EchRect legend = ech_legend_get_area(scene, &view);
  EchRect cover = ech_rect_grow(legend, LEGEND_CLEARANCE);
  /* Gives way to the legend by steps, as the data's corner is often empty. */
  for (int step = 1; step <= FIT_STEPS && legend.width > 0 && hides_data(&view, points, cover);
       step++) {
    double right = (cover.x + cover.width + 1 - room.x) * step / FIT_STEPS;
    double up = (room.y + room.height + 1 - cover.y) * step / FIT_STEPS;
    EchView beside = view, above = view;
    ech_view_fit(&beside, bounds,
                 (EchRect){room.x + right, room.y, room.width - right, room.height});
    ech_view_fit(&above, bounds, (EchRect){room.x, room.y, room.width, room.height - up});
    view = beside.zoom >= above.zoom ? beside : above;
  }
  return view;
}

EchView ech_scene_fit(EchScene *scene, double width, double height) {
  g_autoptr(GArray) points = gather_points(scene);
  add_corners(scene, points);
  return ech_scene_fit_points(scene, points, width, height);
}
