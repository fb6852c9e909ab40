/* The fewest facilities that reach a share of the people, or bring trips within a distance. */
#include "analysis/counts.h"
#include "analysis/studies.h"
#include "analysis/variants.h"
#include "base/errors.h"
#include "model/capacity.h"
#include "wording/describe.h"
#include "wording/rules.h"

#include <glib/gi18n-lib.h>

#define TOLERANCE 1e-12

typedef struct {
  const EchProblem *problem;
  const EchSolveOptions *options;
  guint level;
  double wanted; /* an objective */
  EchSolveContext context;
} Search;

void ech_fewest_free(EchFewest *fewest) {
  ech_curve_point_clear(&fewest->point);
  g_free(fewest);
}

static gboolean solve_point(const Search *search, EchCurvePoint *point, GError **error) {
  point->problem = ech_problem_copy(search->problem);
  ech_study_of(search->problem)->set_count(point->problem, search->level, point->count);
  point->plan = ech_solve_variant(point->problem, search->options, &search->context, error);
  return point->plan != NULL;
}

static gboolean is_enough(const Search *search, const EchPlan *plan) {
  return plan &&
         !ech_objective_beats(search->problem, search->wanted, ech_plan_get_objective(plan));
}

static gboolean check_reachable(const Search *search, const EchPlan *all_open, GError **error) {
  if (is_enough(search, all_open))
    return TRUE;
  const EchProblem *problem = search->problem;
  g_autofree char *best = ech_describe_objective(problem, ech_plan_get_objective(all_open), FALSE);
  return ech_fail(error, ECH_ERROR_INFEASIBLE,
                  _("%s: even with as many as the sites and limits allow, the best plan found "
                    "falls short. %s: %s."),
                  ech_problem_get_level_name(problem, search->level), ech_objective_title(problem),
                  best);
}

/* A count without any plan may only have been searched too briefly, so it proves nothing. */
static gboolean is_proved_short(const Search *search, const EchCurvePoint *point) {
  if (!point->plan)
    return point->count == 0 && ech_problem_get_n_levels(search->problem) == 1 &&
           ech_problem_count_slots(search->problem, 1, ECH_SLOT_EXISTING) == 0;
  const EchOutcome *outcome = ech_plan_get_outcome(point->plan);
  return outcome->optimal || ech_objective_beats(search->problem, search->wanted, outcome->bound);
}

static EchFewest *find_fewest(Search *search, GError **error) {
  g_autoptr(EchFewest) fewest = g_new0(EchFewest, 1);
  fewest->point.count = ech_count_room_on_level(search->problem, search->level);
  if (!solve_point(search, &fewest->point, error) ||
      !check_reachable(search, fewest->point.plan, error))
    return NULL;

  /* Counts below `low` fall short. Doubling first keeps the solves small. */
  g_auto(EchCurvePoint) short_one = {0};
  for (guint low = 0; low < fewest->point.count;) {
    g_auto(EchCurvePoint) point = {MIN(2 * low, low + (fewest->point.count - low) / 2)};
    g_autoptr(GError) failure = NULL;
    search->context.warm_start = short_one.plan;
    /* The last counts decide the answer, so they get a full search. */
    search->context.quick = fewest->point.count - low > 2;
    if (!solve_point(search, &point, &failure) &&
        !g_error_matches(failure, ECH_ERROR, ECH_ERROR_INFEASIBLE)) {
      g_propagate_error(error, g_steal_pointer(&failure));
      return NULL;
    }
    EchCurvePoint *kept = is_enough(search, point.plan) ? &fewest->point : &short_one;
    EchCurvePoint replaced = *kept;
    *kept = point;
    point = replaced;
    low = short_one.problem ? short_one.count + 1 : 0;
  }
  fewest->proved = !short_one.problem || is_proved_short(search, &short_one);
  return g_steal_pointer(&fewest);
}

/* The count that covers a share is that of the goal cover. The plan is then made for the problem's
 * own goal, with that share as its rule. */
static gboolean return_to_goal(const Search *search, const EchProblem *own, double share,
                               EchCurvePoint *point, GError **error) {
  g_autoptr(EchProblem) problem = ech_problem_copy(own);
  g_auto(EchCurvePoint) covering = *point;
  ech_problem_set_rule(problem, ECH_RULE_MIN_COVER, 0,
                       fmax(100 * share, ech_problem_get_limit(own, ECH_RULE_MIN_COVER, 0)));
  Search last = {problem, search->options, search->level,
                 .context = {covering.plan, .cancellable = search->context.cancellable}};
  return solve_point(&last, point, error);
}

EchFewest *ech_fewest_find(const EchProblem *problem, const EchSolveOptions *options, guint level,
                           double share, GCancellable *cancellable, GError **error) {
  if (!ech_problem_states_reach(problem)) {
    g_set_error_literal(error, ECH_ERROR, ECH_ERROR_INPUT,
                        ech_problem_has_reach(problem)
                            ? _("No radius says who is covered, so ask for a distance instead.")
                            : _("Only coverage has a share to reach."));
    return NULL;
  }
  if (ech_problem_has_capacities(problem) && ech_problem_serves_all(problem)) {
    g_set_error_literal(
        error, ECH_ERROR, ECH_ERROR_INPUT,
        _("With capacities the goal travel serves everybody, so ask for a distance instead."));
    return NULL;
  }
  g_autoptr(EchProblem) searched = ech_problem_copy(problem);
  gboolean counts_people = ech_goal_of(problem)->measure == ECH_MEASURE_PEOPLE;
  if (!counts_people)
    ech_problem_set_rule(searched, ECH_RULE_GOAL, 0, ECH_GOAL_COVER);
  double total = ech_places_total_weight(ech_problem_get_places(problem, ECH_ROLE_DEMAND));
  double least = fmax(share, ech_problem_get_limit(problem, ECH_RULE_MIN_COVER, 0) / 100);
  Search search = {searched, options, level, least * total * (1 - TOLERANCE),
                   .context = {.quick = TRUE, .cancellable = cancellable}};
  g_autoptr(EchFewest) fewest = find_fewest(&search, error);
  if (fewest && !counts_people && !return_to_goal(&search, problem, share, &fewest->point, error))
    return NULL;
  return g_steal_pointer(&fewest);
}

EchFewest *ech_fewest_find_within(const EchProblem *problem, const EchSolveOptions *options,
                                  guint level, double distance, GCancellable *cancellable,
                                  GError **error) {
  if (!ech_objective_is_distance(problem)) {
    g_set_error_literal(error, ECH_ERROR, ECH_ERROR_INPUT,
                        _("Only the goals travel and worst have a distance to reach."));
    return NULL;
  }
  Search search = {problem, options, level,
                   distance / ech_objective_to_figure(problem, 1) * (1 + TOLERANCE),
                   .context = {.quick = TRUE, .cancellable = cancellable}};
  return find_fewest(&search, error);
}

char *ech_describe_fewest(const EchFewest *fewest) {
  return g_strdup_printf(fewest->proved ? _("%u will do, and it is proved that fewer cannot.")
                                        : _("%u will do, and no plan with fewer was found."),
                         fewest->point.count);
}
