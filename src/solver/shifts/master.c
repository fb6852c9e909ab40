#include "solver/shifts/master.h"

#include <glpk.h>
#include <math.h>

/* An undone job costs this many of the dearest week, so the model always has a solution. */
#define UNDONE_FACTOR 100
#define PIVOTS_AT_A_TIME 500
#define MAX_SIMPLEX_CALLS 2000
#define MAX_PRICING_ROUNDS 2000
#define TOLERANCE 1e-7

/* GLPK counts from 1. Rows: a cell's cover, an offer's heads against its weeks, then the cuts.
 * Columns: heads, a cell's undone jobs, workers lent from a cell to the next grade's, the shortfall
 * of all cuts, then the teams. */
struct EchMaster {
  const EchRostering *rostering;
  const EchRun *run;
  glp_prob *lp;
  gboolean owns_environment, ignores_costs, is_solved;
  double unit; /* of GLPK's costs */
  int first_team;
  EchRota *teams;
  GArray *cuts; /* doubles: n_offers coefficients, then the side */
  double *prices;
  guint64 n_solves;
};

static int heads_column(guint offer) { return (int)offer + 1; }
static int cover_row(guint cell) { return (int)cell + 1; }

static int undone_column(const EchMaster *master, guint cell) {
  return (int)(master->rostering->n_offers + cell) + 1;
}

static int heads_row(const EchMaster *master, guint offer) {
  return (int)(master->rostering->n_cells + offer) + 1;
}

static EchMaster *allocate(const EchRostering *rostering, const EchRun *run) {
  EchMaster *master = g_new0(EchMaster, 1);
  master->rostering = rostering;
  master->run = run;
  master->owns_environment = glp_init_env() == 0;
  master->lp = glp_create_prob();
  master->prices = g_new0(double, rostering->n_cells);
  return master;
}

/* The lists start at index 1. */
static void add_column(EchMaster *master, double cost, int length, const int *rows,
                       const double *values) {
  int column = glp_add_cols(master->lp, 1);
  glp_set_col_bnds(master->lp, column, GLP_LO, 0, 0);
  glp_set_obj_coef(master->lp, column, cost);
  glp_set_mat_col(master->lp, column, length, rows, values);
}

static double scale_cost(const EchMaster *master, double cost) {
  return master->ignores_costs ? 0 : cost / master->unit;
}

/* Chooses the unit, and returns the cost of an undone job in it. */
static double choose_unit(EchMaster *master) {
  double cheapest = INFINITY, dearest = 0;
  for (guint i = 0; i < master->rostering->n_offers; i++) {
    const EchOffer *offer = &master->rostering->offers[i];
    cheapest = offer->cost > 0 ? fmin(cheapest, offer->cost) : cheapest;
    dearest =
        fmax(dearest, offer->cost + offer->days * offer->premiums[master->rostering->n_slots - 1]);
  }
  master->unit = master->ignores_costs || dearest == 0 ? 1 : fmax(cheapest, 1e-9 * dearest);
  return master->ignores_costs ? 1 : UNDONE_FACTOR * fmax(dearest / master->unit, 1);
}

EchMaster *ech_master_new(const EchRostering *rostering, const EchRun *run,
                          gboolean ignores_costs) {
  EchMaster *master = allocate(rostering, run);
  master->ignores_costs = ignores_costs;
  master->teams = ech_rota_new();
  master->cuts = g_array_new(FALSE, FALSE, sizeof(double));
  double undone_cost = choose_unit(master);
  glp_add_rows(master->lp, (int)(rostering->n_cells + rostering->n_offers));
  for (guint i = 0; i < rostering->n_offers; i++) {
    glp_set_row_bnds(master->lp, heads_row(master, i), GLP_LO, 0, 0);
    add_column(master, scale_cost(master, rostering->offers[i].cost), 1,
               (int[]){0, heads_row(master, i)}, (double[]){0, 1});
    ech_master_limit_heads(master, i, 0, rostering->offers[i].most);
  }
  for (guint cell = 0; cell < rostering->n_cells; cell++) {
    glp_set_row_bnds(master->lp, cover_row(cell), GLP_LO, rostering->jobs[cell], 0);
    add_column(master, undone_cost, rostering->jobs[cell] > 0, (int[]){0, cover_row(cell)},
               (double[]){0, 1});
  }
  for (guint cell = 0; cell + rostering->n_slots < rostering->n_cells; cell++)
    add_column(master, 0, 2, (int[]){0, cover_row(cell), cover_row(cell + rostering->n_slots)},
               (double[]){0, -1, 1});
  add_column(master, undone_cost, 0, NULL, NULL);
  master->first_team = glp_get_num_cols(master->lp) + 1;
  return master;
}

EchMaster *ech_master_copy(const EchMaster *master) {
  EchMaster *copy = allocate(master->rostering, master->run);
  glp_copy_prob(copy->lp, master->lp, GLP_OFF);
  copy->ignores_costs = master->ignores_costs;
  copy->unit = master->unit;
  copy->first_team = master->first_team;
  copy->teams = g_array_copy(master->teams);
  copy->cuts = g_array_copy(master->cuts);
  return copy;
}

void ech_master_free(EchMaster *master) {
  glp_delete_prob(master->lp);
  if (master->owns_environment)
    glp_free_env();
  g_array_unref(master->teams);
  g_array_unref(master->cuts);
  g_free(master->prices);
  g_free(master);
}

const EchRostering *ech_master_get_rostering(const EchMaster *master) { return master->rostering; }
gboolean ech_master_is_solved(const EchMaster *master) { return master->is_solved; }
guint64 ech_master_count_solves(const EchMaster *master) { return master->n_solves; }
const double *ech_master_get_prices(const EchMaster *master) { return master->prices; }
const EchRota *ech_master_get_teams(const EchMaster *master) { return master->teams; }

double ech_master_get_cost(const EchMaster *master) {
  return master->unit * glp_get_obj_val(master->lp);
}

double ech_master_get_heads(const EchMaster *master, guint offer) {
  return glp_get_col_prim(master->lp, heads_column(offer));
}

double ech_master_get_undone(const EchMaster *master, guint cell) {
  return glp_get_col_prim(master->lp, undone_column(master, cell));
}

double ech_master_get_team_size(const EchMaster *master, guint team) {
  return glp_get_col_prim(master->lp, master->first_team + (int)team);
}

void ech_master_require(EchMaster *master, guint team, guint count) {
  g_array_index(master->teams, EchTeam, team).count = count;
  glp_set_col_bnds(master->lp, master->first_team + (int)team, GLP_LO, count, 0);
}

void ech_master_limit_heads(EchMaster *master, guint offer, double least, double most) {
  glp_set_col_bnds(master->lp, heads_column(offer), least < most ? GLP_DB : GLP_FX, least, most);
}

static gboolean add_week(EchMaster *master, guint index, EchWeek week) {
  const EchRostering *rostering = master->rostering;
  const EchTeam *teams = (const EchTeam *)master->teams->data;
  for (guint i = 0; i < master->teams->len; i++)
    if (teams[i].week == week && teams[i].offer == index)
      return FALSE;
  const EchOffer *offer = &rostering->offers[index];
  guint slots[ECH_DAYS], n_slots = ech_week_list_slots(rostering, week, slots);
  int rows[ECH_DAYS + 2] = {0, heads_row(master, index)};
  double values[ECH_DAYS + 2] = {0, -1};
  for (guint i = 0; i < n_slots; i++) {
    rows[i + 2] = cover_row(offer->grade * rostering->n_slots + slots[i]);
    values[i + 2] = 1;
  }
  add_column(master, scale_cost(master, ech_week_get_premium(rostering, offer, week)),
             (int)n_slots + 1, rows, values);
  ech_rota_add(master->teams, index, week, 0);
  return TRUE;
}

void ech_master_add_weeks(EchMaster *master, const EchRota *rota) {
  for (guint i = 0; i < rota->len; i++)
    add_week(master, g_array_index(rota, EchTeam, i).offer, g_array_index(rota, EchTeam, i).week);
}

void ech_master_prune(EchMaster *master) {
  guint n_teams = master->teams->len, n_recent = MIN(n_teams, master->rostering->n_cells), kept = 0;
  g_autofree int *dropped = g_new(int, n_teams + 1);
  int n_dropped = 0;
  for (guint i = 0; i < n_teams; i++) {
    int column = master->first_team + (int)i;
    if (i < n_teams - n_recent && glp_get_col_stat(master->lp, column) != GLP_BS)
      dropped[++n_dropped] = column;
    else
      g_array_index(master->teams, EchTeam, kept++) = g_array_index(master->teams, EchTeam, i);
  }
  g_array_set_size(master->teams, kept);
  if (n_dropped > 0)
    glp_del_cols(master->lp, n_dropped, dropped);
}

void ech_master_add_cut(EchMaster *master, const double *coefficients, double side) {
  guint n_offers = master->rostering->n_offers;
  g_autofree int *columns = g_new(int, n_offers + 2);
  g_autofree double *values = g_new(double, n_offers + 2);
  for (guint i = 0; i <= n_offers; i++) {
    columns[i + 1] = i < n_offers ? heads_column(i) : master->first_team - 1;
    values[i + 1] = i < n_offers ? coefficients[i] : 1;
  }
  int row = glp_add_rows(master->lp, 1);
  glp_set_row_bnds(master->lp, row, GLP_LO, side, 0);
  glp_set_mat_row(master->lp, row, (int)n_offers + 1, columns, values);
  g_array_append_vals(master->cuts, coefficients, n_offers);
  g_array_append_val(master->cuts, side);
}

/* In steps, since GLPK cannot be interrupted. A basis that has gone bad is given up once. */
static gboolean run_simplex(EchMaster *master, int method) {
  glp_smcp settings;
  glp_init_smcp(&settings);
  settings.msg_lev = GLP_MSG_OFF;
  settings.meth = method;
  settings.it_lim = PIVOTS_AT_A_TIME;
  gboolean restarted = FALSE;
  master->n_solves++;
  for (guint calls = 0; calls < MAX_SIMPLEX_CALLS && !ech_run_is_interrupted(master->run);
       calls++) {
    int code = glp_simplex(master->lp, &settings);
    if (code == 0 && glp_get_status(master->lp) == GLP_OPT)
      return TRUE;
    if (code == GLP_EITLIM)
      continue;
    if (restarted)
      break;
    restarted = TRUE;
    glp_std_basis(master->lp);
    settings.meth = GLP_PRIMAL;
  }
  return FALSE;
}

/* A Lagrangian bound in the making. */
typedef struct {
  double value, magnitude;
} Sum;

static void add_to(Sum *sum, double term) {
  sum->value += term;
  sum->magnitude += fabs(term);
}

static double least_of(const Sum *sum) { return sum->value - 1e-14 * sum->magnitude; }

/* Returns what the jobs and the cuts are worth at the prices, and what the cuts pay for a head. */
static Sum read_prices(EchMaster *master, double *rewards) {
  const EchRostering *rostering = master->rostering;
  Sum worth = {0, 0};
  for (guint cell = rostering->n_cells; cell-- > 0;) {
    double below = cell + rostering->n_slots < rostering->n_cells
                       ? master->prices[cell + rostering->n_slots]
                       : 0;
    master->prices[cell] =
        fmax(master->unit * glp_get_row_dual(master->lp, cover_row(cell)), below);
    add_to(&worth, master->prices[cell] * rostering->jobs[cell]);
  }
  int row = heads_row(master, rostering->n_offers);
  for (guint start = 0; start < master->cuts->len; start += rostering->n_offers + 1, row++) {
    const double *cut = &g_array_index(master->cuts, double, start);
    double price = fmax(master->unit * glp_get_row_dual(master->lp, row), 0);
    add_to(&worth, price * cut[rostering->n_offers]);
    for (guint i = 0; i < rostering->n_offers && price > 0; i++)
      rewards[i] += price * cut[i];
  }
  return worth;
}

/* The least that an offer's heads can add to a Lagrangian bound. */
static void add_heads(const EchMaster *master, guint offer, double cost, double earnings,
                      Sum *sum) {
  int column = heads_column(offer);
  double heads =
      cost < earnings ? glp_get_col_ub(master->lp, column) : glp_get_col_lb(master->lp, column);
  add_to(sum, heads * (cost - earnings));
  sum->magnitude += fmax(heads, 1) * fabs(earnings);
}

/* Lists each offer's best week if it would lower the cost, and returns the prices' bound. */
static double price_weeks(EchMaster *master, EchRota *wanted) {
  const EchRostering *rostering = master->rostering;
  g_autofree double *rewards = g_new0(double, rostering->n_offers + 1);
  Sum bound = read_prices(master, rewards);
  for (guint i = 0; i < rostering->n_offers; i++) {
    const EchOffer *offer = &rostering->offers[i];
    if (glp_get_col_ub(master->lp, heads_column(i)) == 0)
      continue;
    double values[ECH_MAX_SLOTS], cost = master->ignores_costs ? 0 : offer->cost;
    for (guint slot = 0; slot < rostering->n_slots; slot++)
      values[slot] = master->prices[offer->grade * rostering->n_slots + slot] -
                     (master->ignores_costs ? 0 : offer->premiums[slot]);
    EchWeek week;
    double value = ech_week_find_best(rostering, offer, values, &week);
    add_heads(master, i, cost, value + rewards[i], &bound);
    double margin = TOLERANCE * master->unit;
    gboolean is_idle = glp_get_col_lb(master->lp, heads_column(i)) == 0 &&
                       value + rewards[i] <= cost + margin && ech_master_get_heads(master, i) == 0;
    if (!is_idle &&
        value > master->unit * glp_get_row_dual(master->lp, heads_row(master, i)) + margin)
      ech_rota_add(wanted, i, week, 0);
  }
  return least_of(&bound);
}

/* Whether the jobs are worth more at these prices than all who can be hired could earn. */
static gboolean prices_prove_shortage(EchMaster *master) {
  const EchRostering *rostering = master->rostering;
  g_autofree double *rewards = g_new0(double, rostering->n_offers + 1);
  Sum excess = read_prices(master, rewards);
  for (guint i = 0; i < rostering->n_offers; i++) {
    const EchOffer *offer = &rostering->offers[i];
    const double *values = master->prices + (gsize)offer->grade * rostering->n_slots;
    add_heads(master, i, 0, ech_week_find_best(rostering, offer, values, NULL) + rewards[i],
              &excess);
  }
  return least_of(&excess) > 0;
}

static gboolean leaves_jobs_undone(const EchMaster *master) {
  double undone = glp_get_col_prim(master->lp, master->first_team - 1);
  for (guint cell = 0; cell < master->rostering->n_cells; cell++)
    undone += ech_master_get_undone(master, cell);
  return undone > 1e-6;
}

double ech_master_solve(EchMaster *master, double cutoff) {
  double bound = 0;
  master->is_solved = FALSE;
  for (guint round = 0; round < MAX_PRICING_ROUNDS; round++) {
    if (!run_simplex(master, round == 0 ? GLP_DUALP : GLP_PRIMAL))
      break;
    g_autoptr(EchRota) wanted = ech_rota_new();
    bound = fmax(bound, price_weeks(master, wanted));
    if (ech_rostering_rules_out(master->rostering, bound, cutoff))
      break;
    guint n_teams = master->teams->len;
    if (bound < ech_master_get_cost(master) * (1 - 1e-11))
      ech_master_add_weeks(master, wanted);
    if (master->teams->len > n_teams)
      continue;
    master->is_solved = !leaves_jobs_undone(master);
    return !master->is_solved && prices_prove_shortage(master) ? INFINITY : bound;
  }
  return bound;
}
