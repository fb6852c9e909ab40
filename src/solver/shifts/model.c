/* Rosters with shifts as a mixed-integer model, with a column for every week worth working. The
 * head counts come first, and then the weeks. */
#include "solver/shifts/shifts.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define MAX_WEEKS 1000000

static EchRota *list_teams(const EchRostering *rostering, GError **error) {
  g_autoptr(EchRota) teams = ech_rota_new();
  for (guint i = 0; i < rostering->n_offers; i++) {
    const EchOffer *offer = &rostering->offers[i];
    g_autoptr(GArray) weeks = g_array_new(FALSE, FALSE, sizeof(EchWeek));
    if (!ech_weeks_list(rostering, offer, offer->works, weeks, MAX_WEEKS - teams->len)) {
      g_set_error_literal(error, ECH_ERROR, ECH_ERROR_TOO_LARGE,
                          _("The shifts and contracts allow more than a million different weeks, "
                            "which is too many for the exact model. Use the hybrid algorithm."));
      return NULL;
    }
    for (guint k = 0; k < weeks->len; k++)
      ech_rota_add(teams, i, g_array_index(weeks, EchWeek, k), 0);
  }
  return g_steal_pointer(&teams);
}

/* A week is named by a letter a day: A for the first shift, and o for a day off. */
static void add_team_column(EchMip *mip, const EchRostering *rostering, const EchTeam *team) {
  const EchOffer *offer = &rostering->offers[team->offer];
  char letters[ECH_DAYS + 1] = "";
  for (guint day = 0; day < ECH_DAYS; day++)
    letters[day] =
        (char)(ech_week_get(team->week, day) == ECH_DAY_OFF ? 'o'
                                                            : 'A' + ech_week_get(team->week, day));
  ech_mip_add_column(mip, ech_week_get_premium(rostering, offer, team->week), 0, INFINITY, TRUE,
                     "y_%u_%s", offer->contract + 1, letters);
}

/* Those on duty in a cell, and those lent from the grade above, do its jobs or are lent on. */
static void add_cover_rows(EchMip *mip, const EchRostering *rostering, const EchRota *teams) {
  for (guint slot = 0; slot < rostering->n_slots; slot++) {
    guint day = slot / rostering->n_shifts, shift = slot % rostering->n_shifts, next = 0;
    for (guint grade = 0; grade < rostering->n_grades; grade++) {
      for (; next < teams->len &&
             rostering->offers[g_array_index(teams, EchTeam, next).offer].grade == grade;
           next++)
        if (ech_week_get(g_array_index(teams, EchTeam, next).week, day) == (int)shift)
          ech_mip_add_term(mip, rostering->n_offers + next, 1);
      if (grade > 0)
        ech_mip_add_term(mip, ech_mip_get_n_columns(mip) - 1, 1);
      if (grade + 1 < rostering->n_grades)
        ech_mip_add_term(mip,
                         ech_mip_add_column(mip, 0, 0, INFINITY, FALSE, "lent_%u_%u_%u", grade + 1,
                                            day + 1, shift + 1),
                         -1);
      ech_mip_end_row(mip, ECH_AT_LEAST, rostering->jobs[grade * rostering->n_slots + slot]);
    }
  }
}

static EchMip *build_model(const EchRostering *rostering, const EchRota *teams) {
  EchMip *mip = ech_mip_new(FALSE);
  for (const EchOffer *offer = rostering->offers; offer < rostering->offers + rostering->n_offers;
       offer++)
    ech_mip_add_column(mip, offer->cost, 0, offer->most, TRUE, "w_%u", offer->contract + 1);
  for (guint i = 0, next = 0; i < rostering->n_offers; i++) {
    for (; next < teams->len && g_array_index(teams, EchTeam, next).offer == i; next++) {
      add_team_column(mip, rostering, &g_array_index(teams, EchTeam, next));
      ech_mip_add_term(mip, rostering->n_offers + next, 1);
    }
    ech_mip_add_term(mip, i, -1);
    ech_mip_end_row(mip, ECH_EXACTLY, 0);
  }
  add_cover_rows(mip, rostering, teams);
  return mip;
}

EchMip *ech_shift_model(const EchProblem *problem, GError **error) {
  g_autoptr(EchRostering) rostering = ech_rostering_new(problem);
  g_autoptr(EchRota) teams = list_teams(rostering, error);
  return teams != NULL ? build_model(rostering, teams) : NULL;
}

/* Whether a listed week has all of the team's shifts, at no more cost. */
static gboolean stands_for(const EchRostering *rostering, const EchTeam *listed,
                           const EchTeam *team) {
  if (listed->offer != team->offer)
    return FALSE;
  for (guint day = 0; day < ECH_DAYS; day++)
    if (ech_week_get(team->week, day) != ECH_DAY_OFF &&
        ech_week_get(team->week, day) != ech_week_get(listed->week, day))
      return FALSE;
  const EchOffer *offer = &rostering->offers[team->offer];
  return ech_week_get_premium(rostering, offer, listed->week) <=
         ech_week_get_premium(rostering, offer, team->week);
}

static double *write_start(const EchRostering *rostering, const EchRota *teams, const EchPlan *plan,
                           guint n_columns) {
  double *start = g_new0(double, n_columns + 1);
  g_autoptr(EchRota) rota = ech_rota_from_plan(rostering, plan);
  ech_rota_count_heads(rostering, rota, start);
  for (guint i = 0; i < rota->len; i++)
    for (guint k = 0; k < teams->len; k++)
      if (stands_for(rostering, &g_array_index(teams, EchTeam, k),
                     &g_array_index(rota, EchTeam, i))) {
        start[rostering->n_offers + k] += g_array_index(rota, EchTeam, i).count;
        break;
      }
  return start;
}

gboolean ech_shift_prove(EchRun *run, const EchRostering *rostering, double max_seconds,
                         gboolean *impossible, GError **error) {
  if (ech_run_is_over(run))
    return TRUE;
  g_autoptr(EchRota) teams = list_teams(rostering, error);
  if (teams == NULL)
    return FALSE;
  g_autoptr(EchMip) mip = build_model(rostering, teams);
  g_autoptr(EchPlan) best = ech_run_ref_best(run);
  g_autofree double *start =
      best != NULL ? write_start(rostering, teams, best, ech_mip_get_n_columns(mip)) : NULL;
  ech_mip_limit_seconds(mip, max_seconds);
  EchMipResult result;
  if (!ech_mip_solve(mip, start, run, &result, error))
    return FALSE;

  g_autofree double *values = result.values;
  *impossible = result.infeasible && best == NULL;
  double best_cost = best != NULL ? ech_plan_get_outcome(best)->objective : INFINITY,
         bound = result.bound;
  for (guint i = 0; values != NULL && i < teams->len; i++)
    g_array_index(teams, EchTeam, i).count = (guint)values[rostering->n_offers + i];
  ech_rota_tidy(teams);
  if (values != NULL && ech_rota_trim(rostering, teams)) {
    double cost = ech_rota_get_cost(rostering, teams);
    ech_run_offer(run, ech_rota_to_plan(rostering, teams), cost);
    best_cost = fmin(best_cost, cost);
    /* The same figure, without the rounding of Cbc's file. */
    if (bound == result.objective && fabs(bound - cost) <= 1e-7 * cost)
      bound = cost;
  }
  if (!isnan(bound))
    ech_run_prove(run, fmin(bound, best_cost));
  return TRUE;
}
