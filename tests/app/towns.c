#include "app/towns.h"

#include <echelon/score.h>
#include <math.h>

static const EchPlace towns[N_TOWNS] = {
    {"a", "Ash", .at = {20.0, 44.6}, .weight = 4000},
    {"b", "Birch <b>", .at = {21.6, 44.6}, .weight = 1000},
    {"c", "Čedar", .at = {20.4, 43.8}, .weight = 3000},
    {"e", "Elm", .at = {21.4, 43.9}, .weight = 2000},
};

static EchProblem *make_problem(void) {
  g_autoptr(EchPlaces) demand = ech_places_new(ECH_SPACE_GLOBE);
  g_autoptr(EchPlaces) sites = ech_places_new(ECH_SPACE_GLOBE);
  for (guint i = 0; i < N_TOWNS; i++) {
    g_autofree char *id = g_strconcat("site-", towns[i].id, NULL);
    g_autofree char *name = g_strconcat(towns[i].name, " Road", NULL);
    ech_places_append(demand, &towns[i]);
    ech_places_append(sites, &(EchPlace){id, name, .at = {towns[i].at.x, towns[i].at.y + 0.1}});
  }
  EchProblem *problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, demand);
  ech_problem_set_places(problem, ECH_ROLE_SITES, sites);
  ech_problem_set_coverage(problem, &(EchCoverageRules){1, 20, 20, 20, .p = 1});
  return problem;
}

void towns_open(Desk *desk) {
  g_autoptr(EchProblem) problem = make_problem();
  g_autoptr(EchPlan) plan = ech_plan_new();
  ech_plan_open(plan, ASH, 1);
  ech_plan_set_outcome(plan, &(EchOutcome){ech_evaluate(problem, plan), NAN});
  g_autoptr(EchProject) project = ech_project_new(problem);
  ech_project_set_solved_plan(project, plan);
  ech_session_replace(desk->session, project, NULL);
  harness_settle();
}

static const EchPlaces *get_places(Desk *desk, EchRole role) {
  return ech_problem_get_places(ech_session_get_problem(desk->session), role);
}

const EchPlace *towns_get(Desk *desk, EchRole role, guint index) {
  return ech_places_get(get_places(desk, role), index);
}

guint towns_count(Desk *desk, EchRole role) { return ech_places_get_count(get_places(desk, role)); }

gboolean towns_is_selected(Desk *desk, EchRole role, guint index) {
  return gtk_bitset_contains(ech_session_get_selection(desk->session, role), index);
}

gboolean towns_is_open(Desk *desk, guint site) {
  return ech_plan_find(ech_session_get_plan(desk->session), site, 1) >= 0;
}
