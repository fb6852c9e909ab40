/* Staff for the facilities of a plan, from the people that each serves. */
#include "analysis/staffing.h"

#include "base/format.h"
#include "base/parallel.h"
#include "model/project-private.h"
#include "model/rules.h"
#include "model/shifts.h"
#include "wording/labels.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <pthread.h>

#define RATE_PEOPLE 10000

/* Each unit's least crew is there on the days that have a rate, or on all if none has. */
static void scale_shift(EchWorkforce *workforce, guint grade, guint shift, double people,
                        guint units) {
  double week = 0, crew = (double)units * ech_workforce_get_least_crew(workforce, grade, shift);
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

static EchProblem *scale_rates(const EchWorkforce *rates, double people, guint units) {
  g_autoptr(EchWorkforce) workforce = ech_workforce_copy(rates);
  for (guint grade = 1; grade <= ech_workforce_get_n_grades(rates); grade++)
    for (guint shift = 0; shift < ech_workforce_count_periods(rates); shift++)
      scale_shift(workforce, grade, shift, people, units);
  EchProblem *problem = ech_problem_new(ECH_PROBLEM_WORKFORCE);
  ech_problem_set_workforce(problem, workforce);
  return problem;
}

EchProblem *ech_staffing_new_problem(const EchWorkforce *rates, double people) {
  return scale_rates(rates, people, 1);
}

static void copy_roster_rules(const EchProblem *from, EchProblem *to) {
  for (EchRuleId id = 0; id < ECH_N_RULES; id++)
    if (ech_rule_get(id)->kind == ECH_PROBLEM_WORKFORCE)
      ech_problem_set_rule(to, id, 0, ech_problem_get_rule(from, id, 0));
}

EchProblem *ech_staffing_new_site_problem(const EchProblem *siting, const EchWorkforce *rates,
                                          double people, guint units) {
  EchProblem *problem = scale_rates(rates, people, units);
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

/* The week of one or more sites: small ones round up to the same jobs. */
typedef struct {
  EchProblem *problem;
  guint facility; /* the first that has it */
  gboolean is_solved, optimal;
  guint workers;
  double cost;
  GError *error;
} Week;

static void clear_week(gpointer data) {
  Week *week = data;
  ech_problem_unref(week->problem);
  g_clear_error(&week->error);
}

/* The weeks of the last staffing, so that its report need not solve them again. */
static pthread_mutex_t kept_lock = PTHREAD_MUTEX_INITIALIZER;
static GArray *kept_weeks;

static const Week *find_week(const GArray *weeks, const EchProblem *problem) {
  for (guint i = 0; weeks && i < weeks->len; i++)
    if (ech_problem_equal(g_array_index(weeks, Week, i).problem, problem))
      return &g_array_index(weeks, Week, i);
  return NULL;
}

/* Returns the index of the facility's week. */
static guint add_week(GArray *weeks, const EchProblem *problem, guint facility) {
  const Week *twin = find_week(weeks, problem);
  if (twin)
    return twin - (const Week *)weeks->data;
  pthread_mutex_lock(&kept_lock);
  const Week *known = find_week(kept_weeks, problem);
  Week week = known ? *known : (Week){0};
  pthread_mutex_unlock(&kept_lock);
  week.problem = ech_problem_ref(problem);
  week.facility = facility;
  return g_array_append_val(weeks, week)->len - 1;
}

static void keep_weeks(GArray *weeks) {
  pthread_mutex_lock(&kept_lock);
  g_autoptr(GArray) old = kept_weeks;
  kept_weeks = g_array_ref(weeks);
  pthread_mutex_unlock(&kept_lock);
}

typedef struct {
  GArray *weeks;
  const EchMonitor *monitor;
  gint has_failed;
} Solving;

static void solve_week(guint index, guint thread, gpointer data) {
  Solving *solving = data;
  Week *week = &g_array_index(solving->weeks, Week, index);
  if (week->is_solved || g_atomic_int_get(&solving->has_failed))
    return;
  EchSolveOptions options;
  ech_solve_options_init(&options);
  options.threads = 1;
  EchSolveContext context = {.cancellable =
                                 solving->monitor ? solving->monitor->cancellable : NULL};
  g_autoptr(EchPlan) roster = ech_solve(week->problem, &options, &context, &week->error);
  /* Progress is for the caller's thread alone. */
  if (!roster ||
      (thread == 0 &&
       !ech_monitor_step(solving->monitor, (index + 1.0) / solving->weeks->len, &week->error))) {
    g_atomic_int_set(&solving->has_failed, TRUE);
    return;
  }
  ech_plan_get_workers(roster, &week->workers);
  week->cost = ech_plan_get_outcome(roster)->objective;
  week->optimal = ech_plan_get_outcome(roster)->optimal;
  week->is_solved = TRUE;
}

static gboolean solve_weeks(const EchProblem *problem, const EchFacility *open, GArray *weeks,
                            const EchMonitor *monitor, GError **error) {
  g_autoptr(EchPool) pool = ech_pool_new(0);
  ech_pool_run(pool, weeks->len, solve_week, &(Solving){weeks, monitor});
  for (guint i = 0; i < weeks->len; i++) {
    Week *week = &g_array_index(weeks, Week, i);
    if (g_error_matches(week->error, ECH_ERROR, ECH_ERROR_INFEASIBLE))
      g_prefix_error(&week->error, "%s: ",
                     ech_label_place(ech_problem_get_places(problem, ECH_ROLE_SITES),
                                     open[week->facility].site));
    if (week->error) {
      g_propagate_error(error, g_steal_pointer(&week->error));
      return FALSE;
    }
  }
  return ech_monitor_step(monitor, 1, error);
}

EchStaffing *ech_staffing_solve(const EchProblem *problem, const EchPlan *plan,
                                const EchWorkforce *rates, const EchMonitor *monitor,
                                GError **error) {
  guint n_facilities;
  const EchFacility *open = ech_plan_get_facilities(plan, &n_facilities);
  g_autofree double *served = ech_people_served(problem, plan);
  g_autofree guint *week_of = g_new(guint, n_facilities);
  g_autoptr(GArray) weeks = g_array_new(FALSE, FALSE, sizeof(Week));
  g_array_set_clear_func(weeks, clear_week);
  for (guint i = 0; i < n_facilities; i++) {
    g_autoptr(EchProblem) site =
        ech_staffing_new_site_problem(problem, rates, served[i], ech_plan_get_units(plan, i));
    /* It changes no roster. */
    ech_problem_reset_rule(site, ECH_RULE_ALLOWANCE);
    week_of[i] = add_week(weeks, site, i);
  }
  if (!solve_weeks(problem, open, weeks, monitor, error))
    return NULL;
  keep_weeks(weeks);
  EchStaffing *staffing = g_new0(EchStaffing, 1);
  staffing->facilities = g_new0(EchStaffCount, n_facilities);
  staffing->optimal = TRUE;
  for (guint i = 0; i < n_facilities; i++) {
    const Week *week = &g_array_index(weeks, Week, week_of[i]);
    staffing->facilities[i] = (EchStaffCount){served[i], week->workers, week->cost};
    staffing->optimal &= week->optimal;
    staffing->total.people += served[i];
    staffing->total.workers += week->workers;
    staffing->total.cost += week->cost;
  }
  return staffing;
}

void ech_staffing_free(EchStaffing *staffing) {
  g_free(staffing->facilities);
  g_free(staffing);
}
