/* Rounds the relaxation into a rota: first the head counts, then the teams. */
#include "solver/shifts/master.h"

#include <math.h>

#define WHOLE_TOLERANCE 1e-6
/* Teams tried in one step for one that adds nothing to the cost, and such failures in a dive. */
#define MAX_TRIES 8
#define MAX_FAILURES 60

typedef struct {
  EchMaster *master;
  const EchRostering *rostering;
  EchRandom *random;
  guint failures;
} Dive;

typedef struct {
  guint team;
  double merit;
} Candidate;

static double fraction_of(double value) { return value - floor(value + WHOLE_TOLERANCE); }

static gboolean solve(const Dive *dive) {
  ech_master_solve(dive->master, INFINITY);
  return ech_master_is_solved(dive->master);
}

/* Rounds up one count at a time, the best grade first, as its spare days serve all the others. */
static gboolean settle_heads(const Dive *dive) {
  const EchOffer *offers = dive->rostering->offers;
  for (;;) {
    int chosen = -1;
    double merit = 0;
    for (guint i = 0;
         i < dive->rostering->n_offers && (chosen < 0 || offers[i].grade == offers[chosen].grade);
         i++) {
      double fraction = fraction_of(ech_master_get_heads(dive->master, i));
      double own = fraction + 0.5 * ech_random_unit(dive->random);
      if (fraction > WHOLE_TOLERANCE && own > merit) {
        chosen = (int)i;
        merit = own;
      }
    }
    if (chosen < 0)
      break;
    ech_master_limit_heads(dive->master, chosen, ceil(ech_master_get_heads(dive->master, chosen)),
                           offers[chosen].most);
    if (!solve(dive))
      return FALSE;
  }
  for (guint i = 0; i < dive->rostering->n_offers; i++)
    ech_master_limit_heads(dive->master, i, round(ech_master_get_heads(dive->master, i)),
                           offers[i].most);
  return TRUE;
}

static int compare_candidates(gconstpointer a, gconstpointer b) {
  double first = ((const Candidate *)a)->merit, second = ((const Candidate *)b)->merit;
  return (first < second) - (first > second);
}

/* Keeps the whole part of every team, and lists those with a part over, the nearly whole first. */
static GArray *keep_whole_parts(const Dive *dive) {
  const EchRota *teams = ech_master_get_teams(dive->master);
  GArray *candidates = g_array_new(FALSE, FALSE, sizeof(Candidate));
  for (guint i = 0; i < teams->len; i++) {
    double size = ech_master_get_team_size(dive->master, i);
    guint whole = (guint)(size + WHOLE_TOLERANCE);
    if (whole > g_array_index(teams, EchTeam, i).count)
      ech_master_require(dive->master, i, whole);
    if (fraction_of(size) > WHOLE_TOLERANCE)
      g_array_append_vals(
          candidates, &(Candidate){i, fraction_of(size) + 0.1 * ech_random_unit(dive->random)}, 1);
  }
  g_array_sort(candidates, compare_candidates);
  return candidates;
}

static void change_team(const Dive *dive, guint team, int change) {
  guint count = g_array_index(ech_master_get_teams(dive->master), EchTeam, team).count;
  ech_master_require(dive->master, team, count + change);
}

static gboolean round_one_up(Dive *dive, const GArray *candidates) {
  double before = ech_master_get_cost(dive->master), least = INFINITY;
  guint best = 0;
  for (guint i = 0; i < MIN(candidates->len, MAX_TRIES); i++) {
    guint team = g_array_index(candidates, Candidate, i).team;
    change_team(dive, team, 1);
    double cost = solve(dive) ? ech_master_get_cost(dive->master) : INFINITY;
    if (cost <= before * (1 + 1e-9) || (isfinite(cost) && ++dive->failures > MAX_FAILURES))
      return TRUE;
    change_team(dive, team, -1);
    if (cost < least) {
      least = cost;
      best = team;
    }
  }
  if (isinf(least))
    return FALSE;
  change_team(dive, best, 1);
  return solve(dive);
}

static void round_teams(Dive *dive) {
  while (settle_heads(dive)) {
    g_autoptr(GArray) candidates = keep_whole_parts(dive);
    if (candidates->len == 0 || !round_one_up(dive, candidates))
      return;
  }
}

/* A dive that is cut short or stuck is finished greedily. */
EchRota *ech_master_dive(EchMaster *master, EchRandom *random) {
  Dive dive = {master, ech_master_get_rostering(master), random};
  round_teams(&dive);
  const EchRota *teams = ech_master_get_teams(master);
  g_autoptr(EchRota) rota = g_array_copy((EchRota *)teams);
  for (guint i = 0; i < teams->len; i++)
    if (g_array_index(teams, EchTeam, i).count > 0)
      ech_master_require(master, i, 0);
  ech_rota_tidy(rota);
  return ech_rota_complete(dive.rostering, rota, NULL) ? g_steal_pointer(&rota) : NULL;
}
