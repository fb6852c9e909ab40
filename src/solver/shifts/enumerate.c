/* Tries every roster, to check the other algorithms on tiny cases. A state is the jobs that are
 * left and the heads taken from each limited contract. The open state that could end cheapest gets
 * one more worker, so the first to have no jobs left is the best. */
#include "base/errors.h"
#include "solver/shifts/shifts.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define MAX_STEPS 20000000
#define MAX_BYTES (256 << 20)

typedef struct State State;
struct State {
  GBytes *counts; /* guint32: by cell, then by offer */
  double cost;
  const State *before;
  EchTeam hired;
  double promise; /* the cost, with each job that is left at the lowest rate for its grade */
};

typedef struct {
  const EchRostering *rostering;
  gsize size;         /* of a state's counts */
  GHashTable *states; /* counts to the cheapest State */
  GPtrArray *all;
  GSequence *open;
  const double *rates; /* by grade */
  guint64 steps;
} Walk;

static void state_free(gpointer state) {
  g_bytes_unref(((State *)state)->counts);
  g_free(state);
}

static int compare_states(gconstpointer a, gconstpointer b, gpointer added) {
  double first = ((const State *)a)->promise, second = ((const State *)b)->promise;
  return first < second || (first == second && a == added) ? -1 : 1;
}

/* Takes the state's counts. */
static void reach(Walk *walk, State state) {
  const State *known = g_hash_table_lookup(walk->states, state.counts);
  walk->steps++;
  if (known != NULL && known->cost <= state.cost) {
    g_bytes_unref(state.counts);
    return;
  }
  const guint32 *counts = g_bytes_get_data(state.counts, NULL);
  state.promise = state.cost;
  for (guint cell = 0; cell < walk->rostering->n_cells; cell++)
    state.promise +=
        counts[cell] > 0 ? counts[cell] * walk->rates[cell / walk->rostering->n_slots] : 0;
  State *kept = g_memdup2(&state, sizeof state);
  g_ptr_array_add(walk->all, kept);
  g_hash_table_insert(walk->states, kept->counts, kept);
  g_sequence_insert_sorted(walk->open, kept, compare_states, kept);
}

/* The best job that is left in a slot for this grade, or -1. Any worker who could do a better one
 * could do this one too, so nothing is lost by taking it. */
static int find_job(const EchRostering *rostering, const guint32 *counts, guint grade, guint slot) {
  for (guint cell = grade * rostering->n_slots + slot; cell < rostering->n_cells;
       cell += rostering->n_slots)
    if (counts[cell] > 0)
      return (int)cell;
  return -1;
}

static void hire(Walk *walk, const State *state, guint index, EchWeek week) {
  const EchRostering *rostering = walk->rostering;
  const EchOffer *offer = &rostering->offers[index];
  guint32 *counts = g_memdup2(g_bytes_get_data(state->counts, NULL), walk->size);
  guint slots[ECH_DAYS];
  for (guint i = ech_week_list_slots(rostering, week, slots); i-- > 0;)
    counts[find_job(rostering, counts, offer->grade, slots[i])]--;
  counts[rostering->n_cells + index] += offer->is_capped;
  double cost = state->cost + offer->cost + ech_week_get_premium(rostering, offer, week);
  reach(walk, (State){g_bytes_new_take(counts, walk->size), cost, state, {index, week, 1}});
}

/* Somebody must do the first job that is left. FALSE when none is. */
static gboolean expand(Walk *walk, const State *state) {
  const EchRostering *rostering = walk->rostering;
  const guint32 *counts = g_bytes_get_data(state->counts, NULL);
  guint first = 0;
  while (first < rostering->n_cells && counts[first] == 0)
    first++;
  if (first == rostering->n_cells)
    return FALSE;
  guint grade = first / rostering->n_slots, day = first % rostering->n_slots / rostering->n_shifts;
  for (guint i = 0; i < rostering->n_offers && rostering->offers[i].grade <= grade; i++) {
    const EchOffer *offer = &rostering->offers[i];
    if (counts[rostering->n_cells + i] >= offer->most)
      continue;
    gboolean wanted[ECH_MAX_SLOTS];
    for (guint slot = 0; slot < rostering->n_slots; slot++)
      wanted[slot] = find_job(rostering, counts, offer->grade, slot) >= 0;
    g_autoptr(GArray) weeks = g_array_new(FALSE, FALSE, sizeof(EchWeek));
    ech_weeks_list(rostering, offer, wanted, weeks, MAX_STEPS);
    for (guint k = 0; k < weeks->len; k++)
      if (ech_week_get(g_array_index(weeks, EchWeek, k), day) == (int)(first % rostering->n_shifts))
        hire(walk, state, i, g_array_index(weeks, EchWeek, k));
    walk->steps += weeks->len;
  }
  return TRUE;
}

static void offer_roster(EchRun *run, const EchRostering *rostering, const State *last) {
  g_autoptr(EchRota) rota = ech_rota_new();
  for (const State *state = last; state->before != NULL; state = state->before)
    g_array_append_vals(rota, &state->hired, 1);
  ech_rota_trim(rostering, rota);
  double cost = ech_rota_get_cost(rostering, rota);
  ech_run_offer(run, ech_rota_to_plan(rostering, rota), cost);
  ech_run_prove(run, cost);
}

static double *find_rates(const EchRostering *rostering) {
  double *rates = g_new(double, rostering->n_grades);
  for (guint grade = 0; grade < rostering->n_grades; grade++) {
    rates[grade] = INFINITY;
    for (guint i = 0; i < rostering->n_offers && rostering->offers[i].grade <= grade; i++)
      rates[grade] = fmin(rates[grade], rostering->offers[i].cost / rostering->offers[i].days);
  }
  return rates;
}

gboolean ech_shift_enumerate(EchRun *run, const EchRostering *rostering, gboolean *impossible,
                             GError **error) {
  g_autoptr(GPtrArray) all = g_ptr_array_new_with_free_func(state_free);
  g_autoptr(GHashTable) states = g_hash_table_new(g_bytes_hash, g_bytes_equal);
  g_autoptr(GSequence) open = g_sequence_new(NULL);
  g_autofree double *rates = find_rates(rostering);
  Walk walk = {rostering, (rostering->n_cells + rostering->n_offers) * sizeof(guint32),
               states,    all,
               open,      rates};
  guint32 *jobs = g_malloc0(walk.size);
  for (guint cell = 0; cell < rostering->n_cells; cell++)
    jobs[cell] = (guint32)rostering->jobs[cell];
  reach(&walk, (State){g_bytes_new_take(jobs, walk.size)});

  while (!ech_run_is_over(run) && !(*impossible = g_sequence_is_empty(open))) {
    if (walk.steps > MAX_STEPS || all->len * (walk.size + 4 * sizeof(State)) > MAX_BYTES)
      return ech_fail(
          error, ECH_ERROR_TOO_LARGE,
          _("There are too many rosters to enumerate. Use the hybrid or the exact algorithm."));
    const State *state = g_sequence_get(g_sequence_get_begin_iter(open));
    g_sequence_remove(g_sequence_get_begin_iter(open));
    if (g_hash_table_lookup(states, state->counts) == state && !expand(&walk, state)) {
      offer_roster(run, rostering, state);
      break;
    }
  }
  ech_run_count(run, 0, walk.steps, 0);
  return TRUE;
}
