/* The demand dots: sized by people, and marked by what the plan gives them. */
#include "analysis/trips.h"
#include "render/areas/areas.h"
#include "render/scene-private.h"

#include <string.h>

/* A little under a half, so that a capital does not bury its region. */
#define SIZE_EXPONENT 0.42
#define LEAST_GROWTH (-12)
#define MOST_GROWTH 23
#define N_GROWTHS (MOST_GROWTH - LEAST_GROWTH + 1)
/* Size steps by which a loser's ring is larger than its dot. */
#define RING_GROWTH 5

static int growth_of(const EchDotSizes *dots, double weight) {
  if (!(dots->mean_weight > 0))
    return 0;
  double steps = log2(weight / dots->mean_weight) * SIZE_EXPONENT * ECH_STEPS_PER_DOUBLING;
  return steps > LEAST_GROWTH ? (int)lround(MIN(steps, MOST_GROWTH)) : LEAST_GROWTH;
}

const EchDotSizes *ech_demand_get_sizes(EchScene *scene) {
  EchDotSizes *dots = &scene->dots;
  guint count = scene->layouts[ECH_ROLE_DEMAND].count;
  if (dots->order || count == 0)
    return dots;
  *dots = (EchDotSizes){g_new(guint, count), g_new(gint8, count),
                        ech_places_total_weight(scene->layouts[ECH_ROLE_DEMAND].places) / count};
  guint starts[N_GROWTHS + 1] = {0};
  for (guint i = 0; i < count; i++) {
    double weight = ech_scene_place(scene, ECH_ROLE_DEMAND, i)->weight;
    dots->greatest_weight = MAX(dots->greatest_weight, weight);
    dots->growth[i] = (gint8)growth_of(dots, weight);
    starts[MOST_GROWTH - dots->growth[i] + 1]++;
  }
  for (guint i = 1; i < N_GROWTHS; i++)
    starts[i] += starts[i - 1];
  for (guint i = 0; i < count; i++)
    dots->order[starts[MOST_GROWTH - dots->growth[i]]++] = i;
  return dots;
}

void ech_demand_forget_sizes(EchScene *scene) {
  g_free(scene->dots.order);
  g_free(scene->dots.growth);
  scene->dots = (EchDotSizes){0};
}

/* Of a dot of the mean weight: dots grow as zooming in gives them room. */
static int find_mean_step(const EchScene *scene, const EchTransform *transform) {
  guint count = scene->layouts[ECH_ROLE_DEMAND].count;
  double size = 0.72 * pow(ech_scene_spacing(scene, transform, count), 0.75);
  return (int)ech_size_to_step(CLAMP(size, count < 200 ? 6 : 1.2, 11));
}

static guint add_growth(int mean_step, int growth) { return (guint)MAX(mean_step + growth, 0); }

double ech_demand_dot_size(EchScene *scene, const EchTransform *transform, double weight) {
  return ech_step_to_size(
      add_growth(find_mean_step(scene, transform), growth_of(ech_demand_get_sizes(scene), weight)));
}

static EchSymbol find_state(const EchScored *scored, guint point) {
  static const EchSymbol symbols[ECH_N_SERVICE_STATUSES] = {
      ECH_SYMBOL_COVERED, ECH_SYMBOL_LACKS_BASIC, ECH_SYMBOL_LACKS_ADVANCED, ECH_SYMBOL_LACKS_BOTH};
  return scored->result ? symbols[scored->result->points[point].status] : ECH_SYMBOL_DEMAND;
}

static EchSymbol find_change(EchScene *scene, guint point, gboolean by_cover) {
  int before = ech_places_find(ech_problem_get_places(scene->earlier.problem, ECH_ROLE_DEMAND),
                               ech_scene_place(scene, ECH_ROLE_DEMAND, point)->id);
  gboolean is_served = find_state(&scene->now, point) == ECH_SYMBOL_COVERED;
  gboolean was_served = before >= 0 && find_state(&scene->earlier, before) == ECH_SYMBOL_COVERED;
  if (by_cover && is_served != was_served)
    return is_served ? ECH_SYMBOL_GAINS : ECH_SYMBOL_LOSES;
  if (before < 0 || (by_cover && !scene->now.result->costs) ||
      ech_problem_get_unit(scene->earlier.problem) != ech_problem_get_unit(scene->now.problem))
    return ECH_SYMBOL_UNCHANGED;
  static const EchSymbol symbols[] = {[ECH_TRIPS_SAME] = ECH_SYMBOL_UNCHANGED,
                                      [ECH_TRIPS_SHORTER] = ECH_SYMBOL_GAINS,
                                      [ECH_TRIPS_LONGER] = ECH_SYMBOL_LOSES};
  return symbols[ech_trips_compare(&ech_result_get_nearest(scene->earlier.result)[before],
                                   &ech_result_get_nearest(scene->now.result)[point])];
}

/* Without radii everybody counts as covered, so the longest trips are marked instead. */
static double find_far_trip(const EchScene *scene) {
  const EchResult *result = scene->now.result;
  if (!result || result->costs || isfinite(scene->radii.r1))
    return INFINITY;
  return ech_result_find_ninth_decile(result);
}

static EchSymbol find_symbol(const EchScene *scene, guint point) {
  const EchResult *result = scene->now.result;
  if (result && ech_result_count_turned_away(result, point) > 0)
    return ech_result_is_partly_served(result, point) ? ECH_SYMBOL_PARTLY_SERVED
                                                      : ECH_SYMBOL_TURNED_AWAY;
  EchSymbol symbol = find_state(&scene->now, point);
  gboolean is_far = symbol == ECH_SYMBOL_COVERED &&
                    scene->now.result->points[point].basic.distance > scene->far_trip;
  return is_far ? ECH_SYMBOL_FAR : symbol;
}

const guint8 *ech_demand_get_symbols(EchScene *scene) {
  if (scene->demand_symbols)
    return scene->demand_symbols;
  guint count = scene->layouts[ECH_ROLE_DEMAND].count;
  gboolean comparing = ech_scene_is_comparing(scene);
  ech_scored_get_result(&scene->now);
  if (comparing)
    ech_scored_get_result(&scene->earlier);
  gboolean by_cover = comparing && ech_scene_compares_cover(scene);
  scene->far_trip = find_far_trip(scene);
  memset(scene->symbol_counts, 0, sizeof scene->symbol_counts);
  scene->demand_symbols = g_new(guint8, count);
  for (guint i = 0; i < count; i++) {
    scene->demand_symbols[i] = comparing ? find_change(scene, i, by_cover) : find_symbol(scene, i);
    scene->symbol_counts[scene->demand_symbols[i]]++;
  }
  return scene->demand_symbols;
}

static int find_pie_rank(const EchScene *scene, guint point) {
  double share = ech_result_count_turned_away(scene->now.result, point) /
                 ech_scene_place(scene, ECH_ROLE_DEMAND, point)->weight;
  return (int)CLAMP(lround(8 * share), 1, 7) - 1;
}

void ech_demand_draw(EchScene *scene, EchCanvas *canvas) {
  const guint8 *symbols = ech_demand_get_symbols(scene);
  const EchDotSizes *dots = ech_demand_get_sizes(scene);
  const EchClosures *closures = ech_scene_get_closures(scene);
  int mean_step = find_mean_step(scene, &canvas->transform);
  const guint8 *is_shaded = ech_areas_get_shaded(scene);
  gboolean is_surface = ech_surface_is_shown(scene);
  if (is_surface && !ech_areas_get_keys(scene))
    ech_surface_draw(scene, canvas);
  if (!closures && (is_surface || ech_areas_shade_all(scene)))
    return;
  for (guint i = 0; i < scene->layouts[ECH_ROLE_DEMAND].count; i++) {
    guint point = dots->order[i];
    EchMark mark = {symbols[point], ECH_ANY_RANK, add_growth(mean_step, dots->growth[point])};
    EchPoint pixel = ech_scene_pixel(scene, &canvas->transform, ECH_ROLE_DEMAND, point);
    if (mark.symbol == ECH_SYMBOL_PARTLY_SERVED)
      mark.rank = find_pie_rank(scene, point);
    if (!is_surface && (!is_shaded || !is_shaded[point]))
      ech_canvas_mark(canvas, mark, pixel);
    if (!closures || closures->losses[point] == ECH_LOSS_NONE)
      continue;
    mark.symbol = closures->losses[point] == ECH_LOSS_COVER ? ECH_SYMBOL_LOSES_COVER
                                                            : ECH_SYMBOL_TRAVELS_FARTHER;
    mark.rank = ECH_ANY_RANK;
    mark.size_step = MIN(mark.size_step + RING_GROWTH, ECH_N_SIZE_STEPS - 1);
    ech_canvas_mark(canvas, mark, pixel);
  }
}
