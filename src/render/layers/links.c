/* Lines from facilities to those whom they serve: supply paths, with width by flow, and the
 * catchments of a coverage plan. */
#include "model/capacity.h"
#include "render/scene-private.h"

#define WIDEST 7.0
/* A lit leg glows, unless it is one of many to the demand. */
#define GLOW 6
#define FEW_LIT 12
/* With more clients than this, their own legs stay straight even when roads are known. */
#define MAX_ROUTED_CLIENTS 5000

typedef struct {
  guint from; /* a facility */
  int rank;   /* of that facility */
  EchRole role;
  guint to;
  double flow;
  gboolean lit, is_split;
} Leg;

static gboolean is_drawn(const EchResult *result, const EchFlow *flow, const guint8 *lit) {
  if (result->costs)
    return flow->role == ECH_ROLE_DEMAND || flow->amount > 0;
  if (!lit)
    return !flow->advanced;
  gboolean repeats = flow->advanced && result->points[flow->to].basic.facility == (int)flow->from;
  return lit[flow->to] && lit[result->n_points + flow->from] && !repeats;
}

/* Those to the demand come first, so that the trunk lines lie on top. */
static GArray *list_legs(EchScene *scene, const guint8 *lit) {
  const EchResult *result = ech_scene_get_result(scene);
  GArray *legs = g_array_new(FALSE, FALSE, sizeof(Leg));
  guint count = 0;
  const EchLeg *all = result ? ech_result_get_legs(result, &count) : NULL;
  for (EchRole role = 0; role <= ECH_ROLE_SITES; role++)
    for (guint i = 0; i < count; i++) {
      const EchFlow *flow = &all[i].flow;
      if (flow->role != role || !is_drawn(result, flow, lit))
        continue;
      gboolean is_trunk = role == ECH_ROLE_SITES;
      Leg leg = {flow->from,
                 ech_level_rank(result->problem, result->open[flow->from].level),
                 role,
                 is_trunk ? result->open[flow->to].site : flow->to,
                 result->costs ? flow->amount : 0,
                 lit && lit[flow->to + (is_trunk ? result->n_points : 0)] &&
                     (!result->flows || lit[result->n_points + flow->from]),
                 ech_result_is_split(result, &all[i])};
      g_array_append_val(legs, leg);
    }
  return legs;
}

typedef struct {
  EchScene *scene;
  EchCanvas *canvas;
  const EchFacility *facilities;
  gboolean lit_only, has_few_lit;
  double full_flow, widest; /* the flow that takes the widest line, and its width */
  double quiet;             /* the opacity of a leg to the demand */
} Painter;

EchPen ech_links_split_pen(const EchScene *scene, int rank) {
  return (EchPen){
      ech_colour_mix(ech_palette_series(scene->palette, rank), scene->palette->ink, 0.4), 1.4, 3};
}

static EchPen choose_solid_pen(const Painter *painter, const Leg *leg) {
  double width = painter->widest * sqrt(leg->flow / painter->full_flow);
  EchColour colour = ech_palette_series(painter->scene->palette, leg->rank);
  if (painter->lit_only)
    return (EchPen){ech_colour_fade(colour, leg->role == ECH_ROLE_SITES ? 1 : 0.85),
                    fmax(width, 0.9) + (leg->role == ECH_ROLE_SITES ? 1 : 0.2)};
  if (leg->role == ECH_ROLE_SITES)
    return (EchPen){ech_colour_fade(colour, 0.62), fmax(width, 1)};
  return (EchPen){ech_colour_fade(colour, painter->quiet), fmax(width, 0.7)};
}

static EchPen choose_pen(const Painter *painter, const Leg *leg) {
  EchPen pen = choose_solid_pen(painter, leg),
         split = ech_links_split_pen(painter->scene, leg->rank);
  if (!leg->is_split)
    return pen;
  return (EchPen){split.colour, fmax(pen.width, split.width), fmax(2 * pen.width, split.dash)};
}

static void draw_straight(const Painter *painter, const Leg *leg) {
  const EchScene *scene = painter->scene;
  const EchTransform *transform = &painter->canvas->transform;
  EchPoint from = scene->layouts[ECH_ROLE_SITES].world[painter->facilities[leg->from].site];
  EchPoint to = scene->layouts[leg->role].world[leg->to],
           start = ech_transform_to_pixel(transform, from);
  /* The short way round, also over the antimeridian. */
  double east = fabs(to.x - from.x) > 0.5 ? remainder(to.x - from.x, 1) : to.x - from.x;
  EchPoint end = {start.x + east * transform->scale, start.y + (to.y - from.y) * transform->scale};
  EchPen pen = choose_pen(painter, leg);
  if (painter->lit_only && (leg->role == ECH_ROLE_SITES || painter->has_few_lit))
    ech_canvas_line(painter->canvas, (EchPoint[]){start, end}, 2,
                    &(EchPen){ech_colour_fade(pen.colour, 0.22), pen.width + GLOW});
  ech_canvas_line(painter->canvas, (EchPoint[]){start, end}, 2, &pen);
}

/* The legs that leave one facility, whose routes come from one search. */
static void draw_routed(const Painter *painter, const Leg *legs, guint count) {
  EchScene *scene = painter->scene;
  g_autofree EchPoint *targets = g_new(EchPoint, count);
  for (guint i = 0; i < count; i++)
    targets[i] = ech_scene_place(scene, legs[i].role, legs[i].to)->at;
  EchPoint site = ech_scene_place(scene, ECH_ROLE_SITES, painter->facilities[legs->from].site)->at;
  const GPtrArray *routes = ech_street_map_get_routes(scene, site, targets, count);
  for (guint i = 0; i < count; i++) {
    if (painter->lit_only && !legs[i].lit)
      continue;
    if (i >= routes->len || ech_lines_get_count(routes->pdata[i]) == 0) {
      draw_straight(painter, &legs[i]);
      continue;
    }
    /* Routes share their roads, and opaque lines do not pile up there. */
    EchPen pen = choose_pen(painter, &legs[i]);
    pen.colour = ech_colour_mix(scene->palette->land, pen.colour, fmax(pen.colour.alpha, 0.7));
    pen.colour.alpha = 1;
    pen.width = fmax(pen.width, 1.4);
    ech_lines_stroke(routes->pdata[i], painter->canvas, &pen);
  }
}

static int compare_legs(gconstpointer first, gconstpointer second) {
  const Leg *a = first, *b = second;
  return a->role != b->role ? (int)a->role - (int)b->role : (int)a->from - (int)b->from;
}

void ech_links_draw(EchScene *scene, EchCanvas *canvas, const guint8 *lit) {
  g_autoptr(GArray) list = list_legs(scene, lit);
  guint n_demand = scene->layouts[ECH_ROLE_DEMAND].count, n_facilities;
  Painter painter = {scene, canvas, ech_scene_get_facilities(scene, &n_facilities), lit != NULL};
  double spacing = ech_scene_spacing(scene, &canvas->transform, n_facilities);
  painter.widest = CLAMP(spacing / 12, 1.5, WIDEST);
  painter.quiet = CLAMP(ech_scene_spacing(scene, &canvas->transform, n_demand) / 70, 0.06, 0.4);
  /* No leg to one client among many should look like a trunk line. */
  painter.full_flow =
      fmax(ech_demand_get_sizes(scene)->mean_weight * MIN(n_demand * 2, 100), G_MINDOUBLE);
  const Leg *legs = (const Leg *)list->data;
  guint n_lit = 0;
  for (guint i = 0; i < list->len; i++) {
    painter.full_flow = MAX(painter.full_flow, legs[i].flow);
    n_lit += legs[i].lit;
  }
  painter.has_few_lit = n_lit <= FEW_LIT;

  gboolean by_road = ech_scene_follows_roads(scene);
  if (by_road)
    g_array_sort(list, compare_legs);
  for (guint first = 0, end = 1; first < list->len; first = end++) {
    if (by_road && (legs[first].role == ECH_ROLE_SITES || n_demand <= MAX_ROUTED_CLIENTS)) {
      while (end < list->len && compare_legs(&legs[first], &legs[end]) == 0)
        end++;
      draw_routed(&painter, legs + first, end - first);
    } else if (!lit || legs[first].lit) {
      draw_straight(&painter, &legs[first]);
    }
  }
}

/* The advanced service has trips so long that they would cross the whole map. */
static gboolean shows_split(const EchResult *result, const EchLeg *leg) {
  return !leg->flow.advanced && ech_result_is_split(result, leg);
}

gboolean ech_links_have_splits(EchScene *scene) {
  const EchResult *result =
      ech_problem_has_capacities(scene->now.problem) ? ech_scene_get_result(scene) : NULL;
  for (guint i = 0; result && i < result->flows->n_legs; i++)
    if (shows_split(result, &result->flows->legs[i]) && result->flows->legs[i].distance > 0)
      return TRUE;
  return FALSE;
}

void ech_links_draw_splits(EchScene *scene, EchCanvas *canvas) {
  if (!ech_links_have_splits(scene))
    return;
  const EchResult *result = ech_scene_get_result(scene);
  Painter painter = {scene, canvas, result->open, .full_flow = 1};
  for (const EchLeg *leg = result->flows->legs; leg < result->flows->legs + result->flows->n_legs;
       leg++)
    if (shows_split(result, leg))
      draw_straight(&painter,
                    &(Leg){leg->flow.from,
                           ech_level_rank(result->problem, result->open[leg->flow.from].level),
                           ECH_ROLE_DEMAND, leg->flow.to, .is_split = TRUE});
}
