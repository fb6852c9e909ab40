/* Staff for the facilities of a plan, from the people that each serves. */
#include "model/shifts.h"
#include "wording/labels.h"

#include <echelon/analysis.h>
#include <glib/gi18n-lib.h>
#include <math.h>

#define RATE_PEOPLE 10000

EchWorkforce *ech_staffing_new_example_rates(void) {
  static const struct {
    const char *name;
    double weekday, weekend, hourly_cost;
  } grades[] = {
      {N_("Doctors"), 1.2, 0.5, 60}, {N_("Nurses"), 3, 1.8, 30}, {N_("Assistants"), 1.6, 1, 20}};
  static const EchContract patterns[] = {{0, "5x8", 5, 8}, {0, "4x10", 4, 10}, {0, "3x12", 3, 12}};
  EchWorkforce *rates = ech_workforce_new();
  for (guint i = 0; i < G_N_ELEMENTS(grades); i++) {
    EchGrade grade = {_(grades[i].name)};
    for (guint day = 0; day < ECH_DAYS; day++)
      grade.jobs[day] = day < 5 ? grades[i].weekday : grades[i].weekend;
    ech_workforce_set_grade(rates, i + 1, &grade);
    for (guint j = 0; j < G_N_ELEMENTS(patterns); j++) {
      EchContract contract = patterns[j];
      contract.grade = i + 1;
      contract.cost = grades[i].hourly_cost * contract.days * contract.hours;
      ech_workforce_set_contract(rates, ech_workforce_get_n_contracts(rates), &contract);
    }
  }
  return rates;
}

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

static gboolean staff_facility(GArray *solved, const EchWorkforce *rates, GCancellable *cancellable,
                               EchStaffCount *count, gboolean *optimal, GError **error) {
  g_autoptr(EchProblem) problem = ech_staffing_new_problem(rates, count->people);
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
    if (!staff_facility(solved, rates, monitor ? monitor->cancellable : NULL, count,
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
