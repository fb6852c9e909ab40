#include "analysis/closures.h"

#include "analysis/trips.h"
#include "base/numbers.h"
#include "model/kinds/coverage.h"
#include "model/limits.h"
#include "wording/describe.h"
#include "wording/labels.h"

#include <glib/gi18n-lib.h>

typedef struct {
  guint closure, facility;
  double distance;
} Pair;

static int compare_pairs(gconstpointer a, gconstpointer b) {
  return ech_compare_numbers(((const Pair *)a)->distance, ((const Pair *)b)->distance);
}

static void pair_with_new(const EchResult *result, EchClosures *closures) {
  const EchPlaces *sites = ech_problem_get_places(result->problem, ECH_ROLE_SITES);
  EchSpace space = ech_places_get_space(sites);
  g_autoptr(GArray) pairs = g_array_new(FALSE, FALSE, sizeof(Pair));
  g_autofree guint *vacancies = g_new(guint, result->n_facilities + 1);
  for (guint i = 0; i < result->n_facilities; i++) {
    EchFacility open = result->open[i];
    vacancies[i] = ech_plan_get_units(result->plan, i) -
                   (ech_problem_get_slot(result->problem, open.site, open.level) != ECH_SLOT_FREE);
    for (Pair pair = {0, i}; vacancies[i] > 0 && pair.closure < closures->count; pair.closure++) {
      EchFacility closed = closures->list[pair.closure].facility;
      if (space != ECH_SPACE_NONE)
        pair.distance = ech_distance(space, ech_places_get(sites, closed.site)->at,
                                     ech_places_get(sites, open.site)->at);
      if (closed.level == open.level)
        g_array_append_val(pairs, pair);
    }
  }
  g_array_sort(pairs, compare_pairs);
  for (guint i = 0; i < pairs->len; i++) {
    Pair pair = g_array_index(pairs, Pair, i);
    EchClosure *closure = &closures->list[pair.closure];
    if (closure->moved_to >= 0 || vacancies[pair.facility] == 0)
      continue;
    vacancies[pair.facility]--;
    closure->moved_to = (int)pair.facility;
    closure->distance = space == ECH_SPACE_NONE ? NAN : pair.distance;
    closures->n_moved++;
  }
}

static void add_losers(EchLosers *losers, EchLosers more) {
  losers->farther += more.farther;
  losers->uncovered += more.uncovered;
}

/* By facility of today: its closure, or NULL. */
static GPtrArray *match_closures(const EchResult *today, EchClosures *closures) {
  GPtrArray *matches = g_ptr_array_new();
  g_ptr_array_set_size(matches, (int)today->n_facilities);
  for (EchClosure *closure = closures->list; closure < closures->list + closures->count; closure++)
    matches->pdata[ech_plan_find(today->plan, closure->facility.site, closure->facility.level)] =
        closure;
  return matches;
}

/* A point's loss goes to the closure of its basic facility, or else of its advanced one. */
static EchClosure *find_cause(const GPtrArray *matches, const EchPointResult *before) {
  if (before->basic.facility >= 0 && matches->pdata[before->basic.facility])
    return matches->pdata[before->basic.facility];
  return before->advanced.facility >= 0 ? matches->pdata[before->advanced.facility] : NULL;
}

static void find_losers(const EchResult *result, EchClosures *closures) {
  const EchPlaces *demand = ech_problem_get_places(result->problem, ECH_ROLE_DEMAND);
  g_autoptr(EchPlan) existing = ech_plan_new();
  ech_plan_open_existing(existing, result->problem);
  g_autoptr(EchResult) today = ech_result_find(result->problem, existing);
  /* Today's own promise would be another, so both are judged by the plan's radii. */
  g_autoptr(EchCoverageScore) score =
      ech_coverage_score_within(result->problem, existing, &result->radii);
  g_autoptr(GPtrArray) matches = match_closures(today, closures);
  const EchPointResult *before = ech_result_get_nearest(today);
  const EchPointResult *after = ech_result_get_nearest(result);
  for (guint point = 0; point < result->n_points; point++) {
    const EchService *service = &score->services[point];
    double weight = ech_places_get(demand, point)->weight;
    gboolean was_reached = service->basic >= 0 && service->advanced >= 0;
    double covered = today->flows ? ech_result_count_covered(today, point) : was_reached * weight;
    double lost = fmax(covered - ech_result_count_covered(result, point), 0);
    gboolean is_farther = ech_trip_is_longer(before[point].basic, after[point].basic) ||
                          ech_trip_is_longer(before[point].advanced, after[point].advanced);
    gboolean loses_cover =
        weight > 0 ? lost > 1e-9 * weight : was_reached && after[point].status != ECH_SERVED;
    closures->losses[point] = loses_cover  ? ECH_LOSS_COVER
                              : is_farther ? ECH_LOSS_TRAVELS_FARTHER
                                           : ECH_LOSS_NONE;
    if (!loses_cover && !is_farther)
      continue;
    EchLosers losers = {.farther = is_farther ? weight : lost, .uncovered = loses_cover ? lost : 0};
    EchClosure *cause = find_cause(matches, &before[point]);
    add_losers(&closures->losers, losers);
    if (cause)
      add_losers(&cause->losers, losers);
  }
}

/* The open facilities take part, so that a move within one town names two places. */
static void add_labels(const EchResult *result, const GArray *closed, EchClosures *closures) {
  g_autoptr(GArray) all = g_array_copy((GArray *)closed);
  g_array_append_vals(all, result->open, result->n_facilities);
  g_auto(GStrv) labels =
      ech_label_some_facilities(result->problem, (const EchFacility *)all->data, all->len);
  g_auto(GStrv) open = ech_label_facilities(result->problem, result->plan);
  for (guint i = 0; i < closures->count; i++) {
    EchClosure *closure = &closures->list[i];
    closure->label = g_strdup(labels[i]);
    if (closure->moved_to >= 0)
      closure->new_label = g_strdup(open[closure->moved_to]);
  }
}

EchClosures *ech_closures_new(const EchResult *result) {
  if (!ech_problem_has_reach(result->problem))
    return NULL;
  g_autoptr(GArray) closed = ech_plan_list_closed(result->plan, result->problem);
  if (closed->len == 0)
    return NULL;
  EchClosures *closures = g_new(EchClosures, 1);
  *closures = (EchClosures){g_new(EchClosure, closed->len), closed->len,
                            .losses = g_new(guint8, result->n_points + 1)};
  for (guint i = 0; i < closures->count; i++)
    closures->list[i] = (EchClosure){g_array_index(closed, EchFacility, i), -1, NAN};
  pair_with_new(result, closures);
  find_losers(result, closures);
  add_labels(result, closed, closures);
  return closures;
}

void ech_closures_free(EchClosures *closures) {
  for (guint i = 0; i < closures->count; i++) {
    g_free(closures->list[i].label);
    g_free(closures->list[i].new_label);
  }
  g_free(closures->list);
  g_free(closures->losses);
  g_free(closures);
}

char *ech_describe_closure(const EchProblem *problem, const EchClosure *closure, gboolean miles) {
  if (closure->moved_to < 0)
    return g_strdup_printf(_("Closes: %s"), closure->label);
  if (ech_problem_get_space(problem) != ECH_SPACE_GLOBE)
    return g_strdup_printf(_("Moves from %s to %s"), closure->label, closure->new_label);
  g_autofree char *distance = ech_format_distance(closure->distance, ECH_UNIT_KM, miles);
  return g_strdup_printf(_("Moves %s, from %s to %s"), distance, closure->label,
                         closure->new_label);
}

char *ech_describe_losers(const EchProblem *problem, EchLosers losers) {
  if (losers.farther == 0)
    return g_strdup(_("No trip gets longer"));
  g_autofree char *farther = ech_describe_people(problem, losers.farther);
  g_autofree char *uncovered = ech_format_weight(losers.uncovered);
  return losers.uncovered > 0
             ? g_strdup_printf(_("Longer trips for %s; cover is lost for %s"), farther, uncovered)
             : g_strdup_printf(_("Longer trips for %s"), farther);
}
