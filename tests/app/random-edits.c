#include "app/random-edits.h"

#include "model/place-fields.h"
#include "support/support.h"

#define GRID 40
#define FEWEST_ROWS 6

static guint below(GRand *random, guint limit) { return g_rand_int_range(random, 0, (int)limit); }

static EchWorkforce *new_workforce(GRand *random) {
  EchWorkforce *workforce = ech_workforce_new();
  for (guint grade = 1; grade <= 2; grade++) {
    EchGrade values = {grade == 1 ? "Nurses" : "Aides"};
    for (guint day = 0; day < ECH_DAYS; day++)
      values.jobs[day] = 1 + below(random, 4);
    ech_workforce_set_grade(workforce, grade, &values);
    ech_workforce_set_contract(workforce, grade - 1,
                               &(EchContract){grade, "5x8", 5, 8, 1500 - 400.0 * grade});
  }
  return workforce;
}

static EchPlaces *new_sites(GRand *random, guint count) {
  EchPlaces *sites = test_random_places(random, ECH_SPACE_GLOBE, count, GRID);
  for (guint i = 0; i < count; i++) {
    EchPlace site = *ech_places_get(sites, i);
    g_autofree char *name = g_strdup_printf("Site <%u> & co", i + 1);
    site.name = name;
    site.level = 1 + i % 2;
    site.fixed_cost = 500 + below(random, 500);
    ech_places_set(sites, i, &site);
  }
  return sites;
}

EchProblem *test_small_problem(GRand *random, EchProblemKind kind, guint n_points) {
  g_autoptr(EchPlaces) demand = test_random_places(random, ECH_SPACE_GLOBE, n_points, GRID);
  g_autoptr(EchPlaces) sites = new_sites(random, n_points / 2);
  g_autoptr(EchWorkforce) workforce = new_workforce(random);
  EchProblem *problem = ech_problem_new(kind);
  EchSupplyRules supply = *ech_problem_get_supply(problem);
  supply.n_levels = 2;
  ech_problem_set_supply(problem, &supply);
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, demand);
  ech_problem_set_places(problem, ECH_ROLE_SITES, sites);
  ech_problem_set_coverage(problem, &(EchCoverageRules){2, 5, 8, 16, 3, 2});
  ech_problem_set_workforce(problem, workforce);
  return problem;
}

static void change_place(GRand *random, EchPlace *place) {
  place->at.x = g_rand_double_range(random, 0.01, 0.01 * GRID);
  place->weight = g_rand_double_range(random, 0, 100);
  place->status = below(random, ECH_N_SITE_STATUSES);
}

static void edit_places(GRand *random, EchProblem *problem) {
  EchRole role = below(random, 2);
  g_autoptr(EchPlaces) places = ech_places_copy(ech_problem_get_places(problem, role));
  guint count = ech_places_get_count(places), action = below(random, 3);
  if (action == 0 || count < FEWEST_ROWS) {
    g_autofree char *id = ech_places_dup_free_id(places, "new ");
    EchPlace place = {id, "Čačak, \"<b>\"", .at.y = 0.2};
    change_place(random, &place);
    ech_places_append(places, &place);
  } else if (action == 1) {
    ech_places_remove(places, (guint[]){below(random, count)}, 1);
  } else {
    guint row = below(random, count);
    EchPlace place = *ech_places_get(places, row);
    change_place(random, &place);
    ech_places_set(places, row, &place);
  }
  ech_problem_set_places(problem, role, places);
}

static void edit_rules(GRand *random, EchProblem *problem) {
  EchCoverageRules coverage = {.r1 = g_rand_double_range(random, 1, 8), .t1 = 9, .r2 = 20};
  coverage.n_levels = 1 + below(random, 2);
  coverage.p = below(random, 4);
  coverage.q = below(random, 3);
  ech_problem_set_coverage(problem, &coverage);
  EchSupplyRules supply = *ech_problem_get_supply(problem);
  supply.n_levels = 1 + below(random, 3);
  supply.rates[0] = g_rand_double(random);
  supply.open[1] = (int)below(random, 3) - 1;
  ech_problem_set_supply(problem, &supply);
}

static void edit_jobs(GRand *random, EchProblem *problem) {
  g_autoptr(EchWorkforce) workforce = ech_workforce_copy(ech_problem_get_workforce(problem));
  EchGrade grade = {"Midwives"};
  for (guint day = 0; day < ECH_DAYS; day++)
    grade.jobs[day] = below(random, 5);
  ech_workforce_set_grade(workforce, 1 + below(random, 3), &grade);
  ech_problem_set_workforce(problem, workforce);
}

static void edit_kind(GRand *random, EchProblem *problem) {
  ech_problem_set_kind(problem, below(random, ECH_N_PROBLEM_KINDS));
}

static void edit_level_name(GRand *random, EchProblem *problem) {
  ech_problem_set_level_name(problem, ECH_PROBLEM_COVERAGE, 1 + below(random, 2), "A & <E>");
}

static void edit_problem(GRand *random, EchProject *project) {
  static void (*const edits[])(GRand *, EchProblem *) = {
      edit_places, edit_places, edit_places, edit_rules, edit_jobs, edit_kind, edit_level_name,
  };
  g_autoptr(EchProblem) problem = ech_problem_copy(ech_project_get_problem(project));
  edits[below(random, G_N_ELEMENTS(edits))](random, problem);
  ech_project_set_problem(project, problem);
}

static void edit_plan(GRand *random, EchProject *project) {
  const EchProblem *problem = ech_project_get_problem(project);
  const EchPlan *before = ech_project_get_plan(project);
  guint n_sites = ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_SITES));
  if (n_sites == 0 || ech_problem_get_n_levels(problem) == 0)
    return;
  guint site = below(random, n_sites), level = 1 + below(random, ech_problem_get_n_levels(problem));
  g_autoptr(EchPlan) plan = before ? ech_plan_copy(before) : ech_plan_new();
  if (ech_problem_get_slot(problem, site, level) != ECH_SLOT_FREE)
    return;
  (ech_plan_find(plan, site, level) < 0 ? ech_plan_open : ech_plan_close)(plan, site, level);
  ech_project_set_hand_plan(project, plan);
}

static void edit_settings(GRand *random, EchProject *project) {
  EchSolveOptions options = *ech_project_get_options(project);
  options.seed = g_rand_int(random);
  g_autofree char *title = g_strdup_printf("Plan <%u>", below(random, 100));
  ech_project_set_options(project, &options);
  ech_project_set_title(project, title);
}

void test_random_edit(GRand *random, EchSession *session) {
  static void (*const edits[])(GRand *, EchProject *) = {
      edit_problem, edit_problem, edit_problem, edit_plan, edit_settings,
  };
  g_autoptr(EchProject) project = ech_session_edit(session);
  edits[below(random, G_N_ELEMENTS(edits))](random, project);
  if (g_rand_boolean(random))
    ech_session_preview(session, project);
  ech_session_commit(session, project, "Edit");
}

void test_make_solving_endless(EchSession *session) {
  g_autoptr(EchProject) project = ech_session_edit(session);
  EchSolveOptions options = *ech_project_get_options(project);
  options.algorithm = ECH_ALGORITHM_CLASSIC;
  options.threads = 1;
  options.generations = G_MAXINT;
  options.ga.max_generations = options.ga.stall_generations = 1e9;
  ech_project_set_options(project, &options);
  ech_session_replace(session, project, NULL);
}
