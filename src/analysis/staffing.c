/* Staff for the facilities of a plan, from the people that each serves. */
#include "analysis/staffing.h"

#include "base/format.h"
#include "model/project-private.h"
#include "model/rules.h"
#include "model/shifts.h"
#include "wording/labels.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define RATE_PEOPLE 10000

/* The least crew is there on the days that have a rate, or on all if none has. */
static void scale_shift(EchWorkforce *workforce, guint grade, guint shift, double people) {
  double week = 0, crew = ech_workforce_get_least_crew(workforce, grade, shift);
  for (guint day = 0; day < ECH_DAYS; day++)
    week += ech_workforce_get_jobs(workforce, grade, shift, day);
  for (guint day = 0; day < ECH_DAYS; day++) {
    double rate = ech_workforce_get_jobs(workforce, grade, shift, day);
    double jobs = ceil(rate * people / RATE_PEOPLE * (1 - 1e-12));
    ech_workforce_set_jobs(workforce, grade, shift, day,
                           rate > 0 || week == 0 ? fmax(jobs, crew) : 0);
  }
  ech_workforce_set_least_crew(workforce, grade, shift, 0);
}

EchProblem *ech_staffing_new_problem(const EchWorkforce *rates, double people) {
  g_autoptr(EchWorkforce) workforce = ech_workforce_copy(rates);
  for (guint grade = 1; grade <= ech_workforce_get_n_grades(rates); grade++)
    for (guint shift = 0; shift < ech_workforce_count_periods(rates); shift++)
      scale_shift(workforce, grade, shift, people);
  EchProblem *problem = ech_problem_new(ECH_PROBLEM_WORKFORCE);
  ech_problem_set_workforce(problem, workforce);
  return problem;
}

static void copy_roster_rules(const EchProblem *from, EchProblem *to) {
  for (EchRuleId id = 0; id < ECH_N_RULES; id++)
    if (ech_rule_get(id)->kind == ECH_PROBLEM_WORKFORCE)
      ech_problem_set_rule(to, id, 0, ech_problem_get_rule(from, id, 0));
}

EchProblem *ech_staffing_new_site_problem(const EchProblem *siting, const EchWorkforce *rates,
                                          double people) {
  EchProblem *problem = ech_staffing_new_problem(rates, people);
  copy_roster_rules(siting, problem);
  return problem;
}

void ech_staffing_adopt_rules(EchProject *project, const EchProblem *other) {
  g_autoptr(EchProject) before = ech_project_copy(project);
  g_autoptr(EchProblem) problem = ech_problem_copy(ech_project_get_problem(project));
  copy_roster_rules(other, problem);
  ech_project_set_problem(project, problem);
  ech_project_restore_plans(project, ech_project_get_plan(before),
                            ech_project_get_solved_plan(before), ech_project_is_stale(before));
}

char *ech_describe_staffing(const EchProblem *siting, const EchStaffCount *total) {
  g_autofree char *workers = ech_format_amount(total->workers);
  g_autofree char *cost = ech_format_amount(total->cost);
  if (!ech_problem_has_allowance(siting))
    return g_strdup_printf(_("Workers in all: %s. Cost a week: %s."), workers, cost);
  g_autofree char *posts = ech_format_number(ech_problem_add_allowance(siting, total->workers), 1);
  g_autofree char *funded = ech_format_amount(ech_problem_add_allowance(siting, total->cost));
  return g_strdup_printf(_("Workers in all: %s. Cost a week: %s. With the absence allowance, "
                           "%s posts cost %s a week."),
                         workers, cost, posts, funded);
}

typedef struct {
  EchProblem *problem;
  EchPlan *roster;
} Solved;

static void clear_solved(gpointer data) {
  ech_problem_unref(((Solved *)data)->problem);
  ech_plan_unref(((Solved *)data)->roster);
}

/* Small sites round up to the same jobs, which are solved once. The array lends the roster. */
static const EchPlan *find_roster(GArray *solved, const EchProblem *problem,
                                  GCancellable *cancellable, GError **error) {
  for (guint i = 0; i < solved->len; i++)
    if (ech_problem_equal(g_array_index(solved, Solved, i).problem, problem))
      return g_array_index(solved, Solved, i).roster;
  EchSolveOptions options;
  ech_solve_options_init(&options);
  EchPlan *roster =
      ech_solve(problem, &options, &(EchSolveContext){.cancellable = cancellable}, error);
  if (roster)
    g_array_append_vals(solved, &(Solved){ech_problem_ref(problem), roster}, 1);
  return roster;
}

static gboolean staff_facility(GArray *solved, const EchProblem *siting, const EchWorkforce *rates,
                               GCancellable *cancellable, EchStaffCount *count, gboolean *optimal,
                               GError **error) {
  g_autoptr(EchProblem) problem = ech_staffing_new_site_problem(siting, rates, count->people);
  const EchPlan *roster = find_roster(solved, problem, cancellable, error);
  if (!roster)
    return FALSE;
  ech_plan_get_workers(roster, &count->workers);
  count->cost = ech_plan_get_outcome(roster)->objective;
  *optimal = *optimal && ech_plan_get_outcome(roster)->optimal;
  return TRUE;
}

EchStaffing *ech_staffing_solve(const EchProblem *problem, const EchPlan *plan,
                                const EchWorkforce *rates, const EchMonitor *monitor,
                                GError **error) {
  guint n_facilities;
  const EchFacility *open = ech_plan_get_facilities(plan, &n_facilities);
  g_autofree double *served = ech_people_served(problem, plan);
  g_autoptr(EchStaffing) staffing = g_new0(EchStaffing, 1);
  staffing->facilities = g_new0(EchStaffCount, n_facilities);
  staffing->optimal = TRUE;
  g_autoptr(GArray) solved = g_array_new(FALSE, FALSE, sizeof(Solved));
  g_array_set_clear_func(solved, clear_solved);
  for (guint i = 0; i < n_facilities; i++) {
    EchStaffCount *count = &staffing->facilities[i];
    count->people = served[i];
    if (!staff_facility(solved, problem, rates, monitor ? monitor->cancellable : NULL, count,
                        &staffing->optimal, error)) {
      if (error && g_error_matches(*error, ECH_ERROR, ECH_ERROR_INFEASIBLE))
        g_prefix_error(
            error,
            "%s: ", ech_label_place(ech_problem_get_places(problem, ECH_ROLE_SITES), open[i].site));
      return NULL;
    }
    if (!ech_monitor_step(monitor, (i + 1.0) / n_facilities, error))
      return NULL;
    staffing->total.people += count->people;
    staffing->total.workers += count->workers;
    staffing->total.cost += count->cost;
  }
  return g_steal_pointer(&staffing);
}

void ech_staffing_free(EchStaffing *staffing) {
  g_free(staffing->facilities);
  g_free(staffing);
}
