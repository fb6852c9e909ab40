#include "model/flows/floors.h"

#include "base/numbers.h"
#include "model/capacity.h"
#include "model/rules.h"

#include <glpk.h>

/* GLPK's tolerances are absolute, so the whole demand is always about 2 to this power. */
#define UNIT_BITS 20
#define DUST 1e-7
#define NONE G_MAXUINT

double *ech_floors_dup_spare(const EchTerms *terms, const EchZones *zones) {
  const EchPlaces *demand = ech_problem_get_places(terms->problem, ECH_ROLE_DEMAND);
  double percent = ech_problem_get_limit(terms->problem, ECH_RULE_ZONE_FLOOR, 0);
  double *spare = g_new(double, zones->count + 1);
  for (guint zone = 0; zone < zones->count; zone++)
    spare[zone] = zones->totals[zone] * (100 - percent) / 100;
  for (guint point = 0; point < terms->n_points; point++)
    if (zones->of_point[point] >= 0)
      spare[zones->of_point[point]] -=
          ech_places_get(demand, point)->weight - terms->weights[point];
  return spare;
}

gboolean ech_floors_are_kept(const EchTerms *terms, const EchZones *zones, const double *spare,
                             const double *unserved) {
  g_autofree double *left_out = g_new0(double, zones->count + 1);
  for (guint point = 0; unserved && point < terms->n_points; point++)
    if (zones->of_point[point] >= 0)
      left_out[zones->of_point[point]] += unserved[point];
  for (guint zone = 0; zone < zones->count; zone++)
    if (left_out[zone] > spare[zone] + ECH_CAPACITY_TOLERANCE * zones->totals[zone])
      return FALSE;
  return TRUE;
}

/* A provider that can be short of room, and the points that have no roomier one in reach. */
typedef struct {
  guint side;
  double capacity;
  GArray *reached; /* of EchCost */
} Bottleneck;

/* Points of one zone with the same bottlenecks. */
typedef struct {
  double weight;
  int zone, column, rows[2];
  guint last_seen, successor;
} Group;

typedef struct {
  const EchTerms *terms;
  GArray *bottlenecks, *groups;
  guint *group_of;
  double *nearest; /* by point: the trip to the basic service */
  int exponent;
} Program;

static Group *group_at(const Program *program, guint index) {
  return &g_array_index(program->groups, Group, index);
}

static void clear_bottleneck(gpointer data) { g_array_unref(((Bottleneck *)data)->reached); }

static void keep_dependants(const EchTerms *terms, const gboolean *has_room, GArray *reached) {
  guint n_kept = 0;
  for (guint i = 0; i < reached->len; i++) {
    EchCost hit = g_array_index(reached, EchCost, i);
    if (terms->weights[hit.to] > 0 && !has_room[hit.to])
      g_array_index(reached, EchCost, n_kept++) = hit;
  }
  g_array_set_size(reached, n_kept);
}

static void find_bottlenecks(Program *program, guint side) {
  const EchTerms *terms = program->terms;
  const EchTier *tier = side == 0 ? &terms->tiers[0] : &terms->second;
  g_autofree gboolean *has_room = g_new0(gboolean, terms->n_points);
  guint first = program->bottlenecks->len;
  for (guint i = 0; i < tier->providers->len; i++) {
    const EchProvider *provider = ech_tier_get(tier, i);
    g_autoptr(GArray) reached = g_array_new(FALSE, FALSE, sizeof(EchCost));
    ech_distances_within(terms->distances, provider->site, provider->radius, reached);
    const EchCost *hits = (const EchCost *)reached->data;
    double people = 0;
    for (guint j = 0; j < reached->len; j++) {
      people += terms->weights[hits[j].to];
      if (side == 0)
        program->nearest[hits[j].to] = fmin(program->nearest[hits[j].to], hits[j].cost);
    }
    for (guint j = 0; people <= provider->capacity && j < reached->len; j++)
      has_room[hits[j].to] = TRUE;
    if (people > provider->capacity)
      g_array_append_vals(program->bottlenecks,
                          &(Bottleneck){side, provider->capacity, g_steal_pointer(&reached)}, 1);
  }
  for (guint i = first; i < program->bottlenecks->len; i++)
    keep_dependants(terms, has_room, g_array_index(program->bottlenecks, Bottleneck, i).reached);
}

static guint add_group(Program *program, int zone) {
  g_array_append_vals(program->groups, &(Group){.zone = zone, .last_seen = NONE}, 1);
  return program->groups->len - 1;
}

/* Each bottleneck splits the groups that it reaches into. */
static void form_groups(Program *program, const EchZones *zones) {
  for (int zone = -1; zone < (int)zones->count; zone++)
    add_group(program, zone);
  for (guint point = 0; point < program->terms->n_points; point++)
    program->group_of[point] = (guint)(zones->of_point[point] + 1);
  for (guint i = 0; i < program->bottlenecks->len; i++) {
    const GArray *reached = g_array_index(program->bottlenecks, Bottleneck, i).reached;
    for (guint j = 0; j < reached->len; j++) {
      guint *group = &program->group_of[g_array_index(reached, EchCost, j).to];
      if (group_at(program, *group)->last_seen != i) {
        guint successor = add_group(program, group_at(program, *group)->zone);
        group_at(program, *group)->successor = successor;
        group_at(program, *group)->last_seen = i;
      }
      *group = group_at(program, *group)->successor;
    }
  }
  for (guint point = 0; point < program->terms->n_points; point++) {
    Group *group = group_at(program, program->group_of[point]);
    group->weight += ldexp(program->terms->weights[point], program->exponent);
    group->last_seen = NONE;
  }
}

static int add_row(glp_prob *lp, int type, double side) {
  int row = glp_add_rows(lp, 1);
  glp_set_row_bnds(lp, row, type, side, side);
  return row;
}

/* A column for what it gives each group; the group's row sums those. */
static void add_bottleneck(const Program *program, glp_prob *lp, guint index) {
  const Bottleneck *bottleneck = &g_array_index(program->bottlenecks, Bottleneck, index);
  int row = add_row(lp, GLP_UP, ldexp(bottleneck->capacity, program->exponent));
  for (guint i = 0; i < bottleneck->reached->len; i++) {
    Group *group =
        group_at(program, program->group_of[g_array_index(bottleneck->reached, EchCost, i).to]);
    if (group->last_seen == index)
      continue;
    group->last_seen = index;
    if (!group->rows[bottleneck->side])
      group->rows[bottleneck->side] = add_row(lp, GLP_LO, 0);
    int column = glp_add_cols(lp, 1);
    glp_set_col_bnds(lp, column, GLP_LO, 0, 0);
    glp_set_mat_col(lp, column, 2, (int[]){0, row, group->rows[bottleneck->side]},
                    (double[]){0, 1, 1});
  }
}

/* The column is what the group goes without. The zones' rows come first. */
static void add_unserved(Group *group, glp_prob *lp) {
  int rows[4] = {0}, count = 0;
  for (guint side = 0; side < 2; side++)
    if (group->rows[side]) {
      glp_set_row_bnds(lp, group->rows[side], GLP_LO, group->weight, 0);
      rows[++count] = group->rows[side];
    }
  if (count == 0)
    return;
  if (group->zone >= 0)
    rows[++count] = group->zone + 1;
  group->column = glp_add_cols(lp, 1);
  glp_set_col_bnds(lp, group->column, GLP_LO, 0, 0);
  glp_set_obj_coef(lp, group->column, 1);
  glp_set_mat_col(lp, group->column, count, rows, (double[]){0, 1, 1, 1});
}

/* Leaves in each group's weight what it is served. */
static gboolean solve(const Program *program, const EchZones *zones, const double *spare) {
  gboolean owns_environment = glp_init_env() == 0;
  glp_prob *lp = glp_create_prob();
  for (guint zone = 0; zone < zones->count; zone++)
    add_row(lp, GLP_UP, ldexp(fmax(spare[zone], 0), program->exponent));
  for (guint i = 0; i < program->bottlenecks->len; i++)
    add_bottleneck(program, lp, i);
  for (guint i = 0; i < program->groups->len; i++)
    add_unserved(group_at(program, i), lp);
  glp_smcp settings;
  glp_init_smcp(&settings);
  settings.msg_lev = GLP_MSG_OFF;
  settings.meth = GLP_DUALP;
  settings.presolve = GLP_ON;
  gboolean solved = glp_simplex(lp, &settings) == 0 && glp_get_status(lp) == GLP_OPT;
  for (guint i = 0; solved && i < program->groups->len; i++) {
    Group *group = group_at(program, i);
    group->weight -= group->column ? glp_get_col_prim(lp, group->column) : 0;
  }
  glp_delete_prob(lp);
  if (owns_environment)
    glp_free_env();
  return solved;
}

static int compare_nearest(gconstpointer a, gconstpointer b, gpointer nearest) {
  return ech_compare_numbers(((const double *)nearest)[*(const guint *)a],
                             ((const double *)nearest)[*(const guint *)b]);
}

/* Within a group, those who live nearest come first. */
static double *deal_to_points(const Program *program) {
  guint n_points = program->terms->n_points;
  g_autofree guint *order = g_new(guint, n_points);
  for (guint point = 0; point < n_points; point++)
    order[point] = point;
  g_qsort_with_data(order, (int)n_points, sizeof *order, compare_nearest, program->nearest);
  double *served = g_new(double, n_points);
  for (guint i = 0; i < n_points; i++) {
    Group *group = group_at(program, program->group_of[order[i]]);
    double weight = ldexp(program->terms->weights[order[i]], program->exponent);
    double part = group->weight >= weight - DUST ? weight
                  : group->weight > DUST         ? group->weight
                                                 : 0;
    group->weight -= part;
    served[order[i]] = ldexp(part, -program->exponent);
  }
  return served;
}

double *ech_floors_share_out(const EchTerms *terms, const EchZones *zones, const double *spare) {
  g_autoptr(GArray) bottlenecks = g_array_new(FALSE, FALSE, sizeof(Bottleneck));
  g_array_set_clear_func(bottlenecks, clear_bottleneck);
  g_autoptr(GArray) groups = g_array_new(FALSE, FALSE, sizeof(Group));
  g_autofree guint *group_of = g_new(guint, terms->n_points);
  g_autofree double *nearest = g_new(double, terms->n_points);
  Program program = {terms, bottlenecks, groups, group_of, nearest};
  double total = 0;
  for (guint point = 0; point < terms->n_points; point++) {
    total += terms->weights[point];
    nearest[point] = INFINITY;
  }
  frexp(total, &program.exponent);
  program.exponent = UNIT_BITS - program.exponent;
  find_bottlenecks(&program, 0);
  find_bottlenecks(&program, 1);
  form_groups(&program, zones);
  return solve(&program, zones, spare) ? deal_to_points(&program) : NULL;
}
