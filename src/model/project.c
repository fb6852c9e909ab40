#include "base/numbers.h"
#include "model/plan-private.h"
#include "model/project-private.h"
#include "model/shading.h"
#include "model/shifts.h"

struct EchProject {
  char *title;
  EchProblem *problem;
  EchPlan *plan, *solved;
  gboolean stale;
  EchSolveOptions options;
  EchSavedView view;
  EchShading shading;
  EchWorkforce *staffing;
  GArray *scenarios; /* of EchScenario, each owning its fields */
};

static void clear_scenario(gpointer data) {
  EchScenario *scenario = data;
  g_free((char *)scenario->name);
  ech_problem_unref((EchProblem *)scenario->problem);
  if (scenario->plan)
    ech_plan_unref((EchPlan *)scenario->plan);
}

static void set_plan(EchPlan **slot, const EchPlan *plan) {
  EchPlan *kept = plan ? ech_plan_ref(plan) : NULL;
  g_clear_pointer(slot, ech_plan_unref);
  *slot = kept;
}

EchProject *ech_project_new(const EchProblem *problem) {
  EchProject *project = g_atomic_rc_box_new0(EchProject);
  project->title = g_strdup("");
  project->problem = ech_problem_ref(problem);
  ech_solve_options_init(&project->options);
  project->scenarios = g_array_new(FALSE, FALSE, sizeof(EchScenario));
  g_array_set_clear_func(project->scenarios, clear_scenario);
  return project;
}

EchProject *ech_project_copy(const EchProject *project) {
  EchProject *copy = ech_project_new(project->problem);
  ech_project_set_title(copy, project->title);
  ech_project_restore_plans(copy, project->plan, project->solved, project->stale);
  ech_project_set_staffing(copy, project->staffing);
  copy->options = project->options;
  copy->view = project->view;
  copy->shading = project->shading;
  for (guint i = 0; i < project->scenarios->len; i++)
    ech_project_set_scenario(copy, i, ech_project_get_scenario(project, i));
  return copy;
}

EchProject *ech_project_ref(const EchProject *project) {
  return g_atomic_rc_box_acquire((EchProject *)project);
}

static void clear_project(gpointer data) {
  EchProject *project = data;
  g_free(project->title);
  ech_problem_unref(project->problem);
  ech_project_restore_plans(project, NULL, NULL, FALSE);
  ech_project_set_staffing(project, NULL);
  g_array_unref(project->scenarios);
}

void ech_project_unref(EchProject *project) {
  g_atomic_rc_box_release_full(project, clear_project);
}

static gboolean options_equal(const EchSolveOptions *a, const EchSolveOptions *b) {
  guint count;
  const EchGaParameter *parameters = ech_ga_parameters(&count);
  for (guint i = 0; i < count; i++)
    if (G_STRUCT_MEMBER(double, &a->ga, parameters[i].offset) !=
        G_STRUCT_MEMBER(double, &b->ga, parameters[i].offset))
      return FALSE;
  return a->algorithm == b->algorithm && a->seed == b->seed && a->threads == b->threads &&
         a->time_limit == b->time_limit && a->generations == b->generations &&
         ech_same_number(a->target, b->target);
}

static gboolean views_equal(const EchSavedView *a, const EchSavedView *b) {
  if (!a->is_set || !b->is_set)
    return !a->is_set && !b->is_set;
  return a->centre.x == b->centre.x && a->centre.y == b->centre.y && a->zoom == b->zoom;
}

static gboolean scenarios_equal(const EchProject *a, const EchProject *b) {
  if (a->scenarios->len != b->scenarios->len)
    return FALSE;
  for (guint i = 0; i < a->scenarios->len; i++) {
    const EchScenario *first = ech_project_get_scenario(a, i);
    const EchScenario *second = ech_project_get_scenario(b, i);
    if (!g_str_equal(first->name, second->name) || !ech_plan_equal(first->plan, second->plan) ||
        !ech_problem_equal(first->problem, second->problem))
      return FALSE;
  }
  return TRUE;
}

static gboolean staffing_equal(const EchWorkforce *a, const EchWorkforce *b) {
  return a && b ? ech_workforce_equal(a, b) : a == b;
}

gboolean ech_project_equal(const EchProject *a, const EchProject *b) {
  return g_str_equal(a->title, b->title) && a->stale == b->stale && a->shading == b->shading &&
         options_equal(&a->options, &b->options) && views_equal(&a->view, &b->view) &&
         ech_plan_equal(a->plan, b->plan) && ech_plan_equal(a->solved, b->solved) &&
         staffing_equal(a->staffing, b->staffing) && ech_problem_equal(a->problem, b->problem) &&
         scenarios_equal(a, b);
}

const char *ech_project_get_title(const EchProject *project) { return project->title; }

void ech_project_set_title(EchProject *project, const char *title) {
  char *kept = g_utf8_make_valid(title ? title : "", -1);
  g_free(project->title);
  project->title = kept;
}

const EchProblem *ech_project_get_problem(const EchProject *project) { return project->problem; }

static gboolean equal_but_for_level_names(const EchProblem *a, const EchProblem *b) {
  g_autoptr(EchProblem) renamed = ech_problem_copy(a);
  for (EchProblemKind kind = 0; kind < ECH_N_PROBLEM_KINDS; kind++)
    for (guint level = 1; level <= ECH_MAX_LEVELS; level++)
      ech_problem_set_level_name(renamed, kind, level,
                                 ech_problem_get_own_level_name(b, kind, level));
  return ech_problem_equal(renamed, b);
}

void ech_project_set_problem(EchProject *project, const EchProblem *problem) {
  g_autoptr(EchProblem) old = project->problem;
  project->problem = ech_problem_ref(problem);
  if (!project->plan || equal_but_for_level_names(old, problem))
    return;

  g_autoptr(EchPlan) plan = ech_plan_carry_over(project->plan, old, problem);
  g_autoptr(EchPlan) solved = NULL;
  if (project->solved == project->plan)
    set_plan(&solved, plan);
  else if (project->solved)
    solved = ech_plan_carry_over(project->solved, old, problem);
  ech_project_restore_plans(project, plan, solved, plan != NULL);
}

const EchPlan *ech_project_get_plan(const EchProject *project) { return project->plan; }

const EchPlan *ech_project_get_solved_plan(const EchProject *project) { return project->solved; }

gboolean ech_project_is_stale(const EchProject *project) { return project->stale; }

void ech_project_restore_plans(EchProject *project, const EchPlan *plan, const EchPlan *solved,
                               gboolean stale) {
  set_plan(&project->plan, plan);
  set_plan(&project->solved, solved);
  project->stale = stale;
}

void ech_project_set_solved_plan(EchProject *project, const EchPlan *plan) {
  g_autoptr(EchPlan) named =
      plan ? ech_plan_inherit_names(plan, project->plan, project->problem) : NULL;
  ech_project_restore_plans(project, named, named, FALSE);
}

void ech_project_set_hand_plan(EchProject *project, const EchPlan *plan) {
  g_autoptr(EchPlan) costed = ech_plan_copy(plan);
  ech_plan_score_again(costed, project->problem, TRUE);
  set_plan(&project->plan, costed);
}

const EchSolveOptions *ech_project_get_options(const EchProject *project) {
  return &project->options;
}

void ech_project_set_options(EchProject *project, const EchSolveOptions *options) {
  project->options = *options;
}

EchShading ech_project_get_shading(const EchProject *project) { return project->shading; }

void ech_project_set_shading(EchProject *project, EchShading shading) {
  project->shading = shading;
}

const EchSavedView *ech_project_get_view(const EchProject *project) { return &project->view; }

void ech_project_set_view(EchProject *project, const EchSavedView *view) { project->view = *view; }

const EchWorkforce *ech_project_get_staffing(const EchProject *project) {
  return project->staffing;
}

void ech_project_set_staffing(EchProject *project, const EchWorkforce *rates) {
  EchWorkforce *kept = rates ? ech_workforce_ref(rates) : NULL;
  g_clear_pointer(&project->staffing, ech_workforce_unref);
  project->staffing = kept;
}

guint ech_project_get_n_scenarios(const EchProject *project) { return project->scenarios->len; }

const EchScenario *ech_project_get_scenario(const EchProject *project, guint index) {
  g_return_val_if_fail(index < project->scenarios->len, NULL);
  return &g_array_index(project->scenarios, EchScenario, index);
}

void ech_project_set_scenario(EchProject *project, guint index, const EchScenario *scenario) {
  g_return_if_fail(index <= project->scenarios->len);
  EchScenario own = {
      .name = g_utf8_make_valid(scenario->name ? scenario->name : "", -1),
      .problem = ech_problem_ref(scenario->problem),
      .plan = scenario->plan ? ech_plan_ref(scenario->plan) : NULL,
  };
  if (index < project->scenarios->len)
    g_array_remove_index(project->scenarios, index);
  g_array_insert_val(project->scenarios, index, own);
}

void ech_project_remove_scenario(EchProject *project, guint index) {
  g_return_if_fail(index < project->scenarios->len);
  g_array_remove_index(project->scenarios, index);
}
