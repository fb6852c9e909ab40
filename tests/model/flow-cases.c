#include "flow-cases.h"

#include "model/capacity.h"
#include "model/kinds/kinds.h"
#include "model/rules.h"
#include "model/space/distances.h"
#include "support/support.h"

#include <glpk.h>
#include <math.h>

#define GRID 12

static const char *const zone_names[] = {"", "North", "South", "East"};

static EchPlaces *make_demand(GRand *random, EchSpace space, guint count) {
  g_autoptr(EchPlaces) drawn = test_random_places(random, space, count, GRID);
  double scale = (double[]){1, 1, 1e-4 / 3, 1e6 / 7}[g_rand_int_range(random, 0, 4)];
  EchPlaces *places = ech_places_new(space);
  for (guint i = 0; i < count; i++) {
    EchPlace place = *ech_places_get(drawn, i);
    place.weight = (i == 0 ? 50 : i % 7 == 3 ? 0 : place.weight) * scale;
    place.zone = zone_names[(i + 1) % G_N_ELEMENTS(zone_names)];
    ech_places_append(places, &place);
  }
  return places;
}

static void give_table(GRand *random, EchProblem *problem, double longest) {
  g_autoptr(EchCostTable) table = ech_cost_table_new(&(EchCostOrigin){ECH_COSTS_MATRIX});
  for (EchRole role = 0; role < 2; role++)
    ech_cost_table_set_places(table, role, ech_problem_get_places(problem, role));
  double missing = g_rand_boolean(random) ? 0 : 0.3;
  guint n_sites = ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_SITES));
  for (guint site = 0; site < n_sites; site++)
    for (EchRole role = 0; role < 2; role++) {
      g_autoptr(GArray) row = g_array_new(FALSE, FALSE, sizeof(EchCost));
      for (guint to = 0; to < ech_places_get_count(ech_problem_get_places(problem, role)); to++)
        if (g_rand_double(random) >= missing)
          g_array_append_vals(row, &(EchCost){to, longest * g_rand_double(random)}, 1);
      ech_cost_table_set_row(table, site, role, (const EchCost *)row->data, row->len);
    }
  ech_problem_set_costs(problem, table);
}

static void set_rules(GRand *random, EchProblem *problem, CaseKind kind, double width) {
  double radius = width * g_rand_double_range(random, 0.15, 0.6);
  ech_problem_set_coverage(problem, &(EchCoverageRules){g_rand_int_range(random, 1, 3), radius,
                                                        1.25 * radius, 2 * radius});
  ech_problem_set_rule(problem, ECH_RULE_GOAL, 0,
                       kind == CASE_TRAVEL ? ECH_GOAL_TRAVEL : ECH_GOAL_COVER);
  ech_problem_set_rule(problem, ECH_RULE_ADVANCED_SHARE, 0, 25 * g_rand_int_range(random, 0, 5));
  if (kind == CASE_FLOORS)
    ech_problem_set_rule(problem, ECH_RULE_ZONE_FLOOR, 0, g_rand_int_range(random, 10, 70));
  ech_problem_set_rule(problem, ECH_RULE_SUPPLY_LEVELS, 0, g_rand_int_range(random, 1, 4));
  for (guint level = 1; level <= 3; level++)
    ech_problem_set_rule(problem, ECH_RULE_RATES, level, g_rand_int_range(random, 0, 8) / 3.0);
}

/* Every site is open, and the rules ask for just that. */
static void open_sites(GRand *random, FlowCase *made, EchPlaces *sites) {
  EchProblem *problem = made->problem;
  guint n_levels = ech_problem_get_n_levels(problem), n_sites = ech_places_get_count(sites);
  double total = ech_places_total_weight(ech_problem_get_places(problem, ECH_ROLE_DEMAND));
  double share = total * n_levels / n_sites * (ech_problem_serves_all(problem) ? 1.3 : 0.7);
  for (guint level = 1; level <= n_levels; level++)
    ech_problem_set_rule(problem, ech_problem_get_capacity_rule(problem), level,
                         g_rand_int_range(random, 0, 6) == 0
                             ? INFINITY
                             : share * g_rand_int_range(random, 5, 12) / 8);
  for (guint site = 0; site < n_sites; site++) {
    EchPlace place = *ech_places_get(sites, site);
    place.level = ech_problem_has_chains(problem) ? 1 + site % n_levels : 0;
    place.fixed_cost = total * g_rand_double(random);
    ech_places_set(sites, site, &place);
    if (g_rand_int_range(random, 0, 3) == 0)
      ech_places_set_number(sites, site, ECH_FIELD_CAPACITY,
                            share * g_rand_int_range(random, 0, 5) / 2);
    ech_plan_open(made->plan, site, 1 + site % n_levels);
    if (place.level == 0 && site % 5 == 1)
      ech_plan_open(made->plan, site, 1);
  }
  ech_problem_set_places(problem, ECH_ROLE_SITES, sites);
  ech_problem_set_rule(problem, ECH_RULE_P, 0, ech_plan_count_new(made->plan, problem, 1));
  ech_problem_set_rule(problem, ECH_RULE_Q, 0, ech_plan_count_new(made->plan, problem, 2));
}

FlowCase flow_case_new(GRand *random, CaseKind kind, guint max_points) {
  FlowCase made = {ech_problem_new(kind == CASE_SUPPLY ? ECH_PROBLEM_SUPPLY : ECH_PROBLEM_COVERAGE),
                   ech_plan_new()};
  EchSpace space = g_rand_boolean(random) ? ECH_SPACE_GLOBE : ECH_SPACE_PLANE;
  g_autoptr(EchPlaces) demand =
      make_demand(random, space, g_rand_int_range(random, 1, (int)max_points + 1));
  g_autoptr(EchPlaces) sites =
      test_random_places(random, space, g_rand_int_range(random, 3, 13), GRID);
  EchBox box;
  ech_places_bounds(sites, &box);
  double width =
      1 + ech_distance(space, (EchPoint){box.west, box.south}, (EchPoint){box.east, box.north});
  ech_problem_set_places(made.problem, ECH_ROLE_DEMAND, demand);
  set_rules(random, made.problem, kind, width);
  open_sites(random, &made, sites);
  if (g_rand_int_range(random, 0, 3) == 0)
    give_table(random, made.problem, width);
  return made;
}

void flow_case_clear(FlowCase *flow_case) {
  ech_problem_unref(flow_case->problem);
  ech_plan_unref(flow_case->plan);
}

/* Amounts are in thousandths of the whole demand. */
typedef struct {
  const EchProblem *problem;
  const EchPlaces *demand;
  const EchFacility *open;
  guint n_open, n_points;
  EchDistances *distances;
  double unit;
  glp_prob *lp;
} Model;

static int add_row(const Model *model, int type, double side) {
  int row = glp_add_rows(model->lp, 1);
  glp_set_row_bnds(model->lp, row, isinf(side) ? GLP_FR : type, side / model->unit,
                   side / model->unit);
  return row;
}

/* A negative row counts the column negatively, and 0 is none. */
static int add_column(const Model *model, double cost, const int rows[4]) {
  int column = glp_add_cols(model->lp, 1), indices[5], count = 0;
  double values[5];
  for (guint i = 0; i < 4; i++)
    if (rows[i]) {
      indices[++count] = ABS(rows[i]);
      values[count] = rows[i] > 0 ? 1 : -1;
    }
  glp_set_col_bnds(model->lp, column, GLP_LO, 0, 0);
  glp_set_obj_coef(model->lp, column, cost);
  glp_set_mat_col(model->lp, column, count, indices, values);
  return column;
}

static double optimise(const Model *model) {
  add_column(model, 0, (int[4]){add_row(model, GLP_FX, 0)});
  glp_smcp settings;
  glp_init_smcp(&settings);
  settings.msg_lev = GLP_MSG_OFF;
  settings.tol_dj = 1e-10;
  g_assert_cmpint(glp_simplex(model->lp, &settings), ==, 0);
  return glp_get_status(model->lp) == GLP_OPT ? glp_get_obj_val(model->lp) * model->unit : NAN;
}

static double weight_of(const Model *model, guint point) {
  return ech_places_get(model->demand, point)->weight;
}

/* Rows from `first` take what each point gets. */
static void add_deliveries(const Model *model, guint facility, gboolean advanced, double radius,
                           double rate, int first, int balance) {
  EchFacility from = model->open[facility];
  int capacity = add_row(model, GLP_UP,
                         ech_problem_get_capacity(model->problem, from.site, from.level, advanced));
  for (guint point = 0; point < model->n_points; point++) {
    double distance = ech_distances_get(model->distances, from.site, ECH_ROLE_DEMAND, point);
    if (isfinite(distance) && ech_is_within(distance, radius))
      add_column(model, rate * distance, (int[4]){capacity, first + (int)point, -balance});
  }
}

static int add_service(const Model *model, gboolean advanced, double rate) {
  const EchCoverageRules *rules = ech_problem_get_coverage(model->problem);
  gboolean is_travel = ech_problem_serves_all(model->problem);
  int first = glp_get_num_rows(model->lp) + 1;
  for (guint point = 0; point < model->n_points; point++)
    add_row(model, GLP_FX,
            is_travel && ech_distances_is_stranded(model->distances, point)
                ? 0
                : weight_of(model, point));
  for (guint i = 0; i < model->n_open; i++) {
    double radius = advanced ? rules->r2 : model->open[i].level == 1 ? rules->r1 : rules->t1;
    if (!advanced || model->open[i].level == 2)
      add_deliveries(model, i, advanced, is_travel ? INFINITY : radius, rate, first, 0);
  }
  return first;
}

static double solve_travel(const Model *model) {
  double share = ech_problem_get_n_levels(model->problem) == 2
                     ? ech_problem_get_rule(model->problem, ECH_RULE_ADVANCED_SHARE, 0) / 100
                     : 0;
  if (share < 1)
    add_service(model, FALSE, 1 - share);
  if (share > 0)
    add_service(model, TRUE, share);
  return optimise(model);
}

/* Columns say what each point goes without, and are capped in all by the last row. */
static double solve_cover(const Model *model, double most_unserved) {
  double rate = isinf(most_unserved) ? 0 : 1, totals[G_N_ELEMENTS(zone_names)] = {0};
  int basic = add_service(model, FALSE, rate), zones[G_N_ELEMENTS(zone_names)] = {0};
  int advanced = ech_problem_get_n_levels(model->problem) == 2 ? add_service(model, TRUE, rate) : 0;
  double percent = ech_problem_get_limit(model->problem, ECH_RULE_ZONE_FLOOR, 0);
  for (guint point = 0; point < model->n_points; point++)
    totals[(point + 1) % G_N_ELEMENTS(zones)] += weight_of(model, point);
  for (guint zone = 1; zone < G_N_ELEMENTS(zones); zone++)
    zones[zone] = add_row(model, GLP_UP, totals[zone] * (1 - percent / 100));
  int all = add_row(model, GLP_UP, most_unserved);
  for (int point = 0; point < (int)model->n_points; point++)
    add_column(model, 1 - rate,
               (int[4]){basic + point, advanced ? advanced + point : 0,
                        zones[(point + 1) % G_N_ELEMENTS(zones)], all});
  return optimise(model);
}

static double solve_supply(const Model *model) {
  const EchSupplyRules *rules = ech_problem_get_supply(model->problem);
  const EchPlaces *sites = ech_problem_get_places(model->problem, ECH_ROLE_SITES);
  double fixed = 0;
  for (guint i = 0; i < model->n_open; i++)
    add_row(model, model->open[i].level == 1 ? GLP_FR : GLP_FX, 0);
  for (guint point = 0; point < model->n_points; point++)
    add_row(model, GLP_FX, weight_of(model, point));
  for (guint i = 0; i < model->n_open; i++) {
    EchFacility from = model->open[i];
    double rate = rules->rates[from.level - 1];
    fixed += ech_places_get(sites, from.site)->fixed_cost;
    if (from.level == rules->n_levels) {
      add_deliveries(model, i, FALSE, INFINITY, rate, (int)model->n_open + 1, (int)i + 1);
      continue;
    }
    int capacity = add_row(model, GLP_UP,
                           ech_problem_get_capacity(model->problem, from.site, from.level, FALSE));
    for (guint to = 0; to < model->n_open; to++) {
      double distance =
          ech_distances_get(model->distances, from.site, ECH_ROLE_SITES, model->open[to].site);
      if (model->open[to].level == from.level + 1 && isfinite(distance))
        add_column(model, rate * distance, (int[4]){capacity, -(int)i - 1, (int)to + 1});
    }
  }
  return fixed + optimise(model);
}

double flow_case_solve(const FlowCase *flow_case, double *trips) {
  const EchProblem *problem = flow_case->problem;
  g_autoptr(EchDistances) distances = ech_distances_new(problem);
  Model model = {problem, ech_problem_get_places(problem, ECH_ROLE_DEMAND), .distances = distances,
                 .lp = glp_create_prob()};
  model.open = ech_plan_get_facilities(flow_case->plan, &model.n_open);
  model.n_points = ech_places_get_count(model.demand);
  double total = ech_places_total_weight(model.demand), value;
  model.unit = total / 1000;
  if (ech_problem_serves_all(problem)) {
    value = ech_problem_has_chains(problem) ? solve_supply(&model) : solve_travel(&model);
  } else {
    value = total - solve_cover(&model, INFINITY);
    glp_erase_prob(model.lp);
    *trips = isnan(value) ? NAN : solve_cover(&model, total - value);
  }
  glp_delete_prob(model.lp);
  glp_free_env();
  return value;
}
