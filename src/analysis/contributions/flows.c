/* Under capacities one site's change moves people far away, so each figure is a flow solved again,
 * from the plan's own. */
#include "analysis/loads.h"
#include "analysis/studies.h"
#include "base/numbers.h"
#include "base/parallel.h"
#include "model/capacity.h"
#include "model/flows/transport.h"

#include <pthread.h>

/* Points times facilities. Beyond these it would take minutes. */
#define MAX_WORK_WITH_COSTS 4e6
#define MAX_WORK_WITHOUT 4e7
/* Sums in another order differ in their last bits, which is no gain. */
#define NOISE 1e-11

/* A plan's flows, open to change. */
typedef struct {
  const EchResult *result;
  EchTransport *transports[2]; /* NULL for one that counts for nothing */
} State;

static void clear_state(State *state) {
  for (guint i = 0; i < G_N_ELEMENTS(state->transports); i++)
    g_clear_pointer(&state->transports[i], ech_transport_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(State, clear_state)

static State copy_state(const State *state) {
  State copy = *state;
  for (guint i = 0; i < G_N_ELEMENTS(copy.transports); i++)
    copy.transports[i] = state->transports[i] ? ech_transport_copy(state->transports[i]) : NULL;
  return copy;
}

/* Less is better under every goal. Fixed costs are left out. */
static double measure(const State *state) {
  const EchProblem *problem = state->result->problem;
  double sum = 0;
  for (guint i = 0; i < G_N_ELEMENTS(state->transports); i++) {
    if (!state->transports[i])
      continue;
    EchTransportTotals totals = ech_transport_get_totals(state->transports[i]);
    if (!ech_problem_serves_all(problem))
      return -totals.served;
    gboolean is_short = totals.unserved > ECH_CAPACITY_TOLERANCE * totals.served;
    sum += is_short ? INFINITY : ech_weigh_transport(problem, i) * totals.cost;
  }
  return sum;
}

static double find_rise(double from, double to) {
  return to - from > NOISE * fabs(from) ? to - from : 0;
}

/* Returns by how much the objective worsens. */
static double close_facility(State *state, guint facility) {
  double before = measure(state);
  for (guint i = 0; i < G_N_ELEMENTS(state->transports); i++)
    if (state->transports[i])
      ech_transport_close(state->transports[i], facility);
  const EchResult *result = state->result;
  const EchPlaces *sites = ech_problem_get_places(result->problem, ECH_ROLE_SITES);
  return find_rise(before, measure(state)) -
         (result->costs ? ech_places_get(sites, result->open[facility].site)->fixed_cost : 0);
}

static double widen_facility(State *state, guint facility) {
  double before = measure(state);
  for (guint i = 0; i < G_N_ELEMENTS(state->transports); i++)
    if (state->transports[i])
      ech_transport_widen(state->transports[i], facility, ECH_MORE_ROOM);
  return find_rise(measure(state), before);
}

/* The order of building */

/* The level 2 facility that most of each level 1 facility's people go on to. */
static void find_hospitals(const EchResult *result, EchContribution *contributions) {
  g_autoptr(GHashTable) shared = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, g_free);
  g_autofree double *most = g_new0(double, result->n_facilities);
  for (const EchLeg *leg = result->flows->legs; leg < result->flows->legs + result->flows->n_legs;
       leg++) {
    int hospital = result->points[leg->flow.to].advanced.facility;
    if (leg->flow.advanced || hospital < 0 || result->open[leg->flow.from].level == 2)
      continue;
    gint64 pair = (gint64)leg->flow.from << 32 | hospital;
    double *people = g_hash_table_lookup(shared, &pair);
    if (!people)
      g_hash_table_insert(shared, g_memdup2(&pair, sizeof pair), people = g_new0(double, 1));
    *people += leg->flow.amount;
    if (*people > most[leg->flow.from]) {
      most[leg->flow.from] = *people;
      contributions[leg->flow.from].parent = hospital;
    }
  }
}

static int compare_served(gconstpointer a, gconstpointer b, gpointer data) {
  const EchFacilityResult *facilities = data;
  return ech_compare_numbers(facilities[*(const guint *)b].served,
                             facilities[*(const guint *)a].served);
}

static void put_in_order(const EchResult *result, guint facility, EchContribution *contributions,
                         GArray *order) {
  int parent = contributions[facility].parent;
  if (parent >= 0 && result->open[parent].level != result->open[facility].level)
    put_in_order(result, parent, contributions, order);
  if (contributions[facility].order == 0 &&
      !ech_facility_exists(result->problem, result->open[facility]))
    contributions[facility].order = g_array_append_val(order, facility)->len;
}

/* The new facilities: those that serve most first, but none before the one that it depends on. */
static GArray *choose_order(const EchResult *result, EchContribution *contributions) {
  g_autofree guint *sorted = g_new(guint, result->n_facilities + 1);
  for (guint i = 0; i < result->n_facilities; i++) {
    sorted[i] = i;
    contributions[i] =
        (EchContribution){.loss = NAN, .parent = result->facilities[i].supplier.facility};
  }
  if (!result->costs)
    find_hospitals(result, contributions);
  g_qsort_with_data(sorted, (int)result->n_facilities, sizeof *sorted, compare_served,
                    result->facilities);
  GArray *order = g_array_new(FALSE, FALSE, sizeof(guint));
  for (guint i = 0; i < result->n_facilities; i++)
    put_in_order(result, sorted[i], contributions, order);
  for (guint i = 0; i < order->len; i++)
    contributions[g_array_index(order, guint, i)].gain = NAN;
  return order;
}

/* The whole */

typedef struct {
  EchFlows *flows; /* that it is about */
  EchContribution *contributions;
  double *room_gains;
} Appraisal;

typedef struct {
  State plan;
  const GArray *order;
  Appraisal *appraisal;
  GCancellable *cancellable;
} Job;

/* Building is undone from the last step back, for as long as everybody can be served. */
static void find_gains(const Job *job) {
  g_auto(State) state = copy_state(&job->plan);
  for (guint step = job->order->len; step-- > 0;) {
    guint facility = g_array_index(job->order, guint, step);
    double gain = close_facility(&state, facility);
    if (isinf(gain) || g_cancellable_is_cancelled(job->cancellable))
      return;
    job->appraisal->contributions[facility].gain = gain;
  }
}

static void run_task(guint task, guint thread, gpointer data) {
  const Job *job = data;
  if (g_cancellable_is_cancelled(job->cancellable))
    return;
  if (task == 0) {
    find_gains(job);
    return;
  }
  guint facility = task - 1;
  g_auto(State) closed = copy_state(&job->plan);
  job->appraisal->contributions[facility].loss = close_facility(&closed, facility);
  if (ech_facility_is_full(&job->plan.result->facilities[facility])) {
    g_auto(State) wider = copy_state(&job->plan);
    job->appraisal->room_gains[facility] = widen_facility(&wider, facility);
  }
}

static gboolean can_be_varied(const EchResult *result) {
  return result->flows->is_plain && isfinite(result->flows->value);
}

static void vary(const EchResult *result, const GArray *order, Appraisal *appraisal,
                 GCancellable *cancellable) {
  const EchProblem *problem = result->problem;
  g_autoptr(GPtrArray) all_terms = g_ptr_array_new_with_free_func((GDestroyNotify)ech_terms_free);
  Job job = {{result}, order, appraisal, cancellable};
  for (guint i = 0; i < ech_count_transports(problem); i++) {
    EchTerms *terms = ech_terms_new(problem, result->plan, i);
    g_ptr_array_add(all_terms, terms);
    terms->ignores_costs = !ech_problem_serves_all(problem);
    double n_points = terms->ignores_costs ? ech_terms_merge_alike(terms) : terms->n_points;
    if (n_points * result->n_facilities >
        (terms->ignores_costs ? MAX_WORK_WITHOUT : MAX_WORK_WITH_COSTS))
      return;
    if (ech_weigh_transport(problem, i) > 0)
      job.plan.transports[i] = ech_transport_new(terms);
  }
  g_autoptr(EchPool) pool = ech_pool_new(0);
  ech_pool_run(pool, result->n_facilities + 1, run_task, &job);
  clear_state(&job.plan);
}

static void clear_appraisal(gpointer data) {
  Appraisal *appraisal = data;
  ech_flows_unref(appraisal->flows);
  g_free(appraisal->contributions);
  g_free(appraisal->room_gains);
}

static void unref_appraisal(Appraisal *appraisal) {
  g_atomic_rc_box_release_full(appraisal, clear_appraisal);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Appraisal, unref_appraisal)

/* Where flows split, more room is worth nothing to a site that is not full. */
static Appraisal *work_out(const EchResult *result, GCancellable *cancellable) {
  Appraisal *appraisal = g_atomic_rc_box_new(Appraisal);
  *appraisal =
      (Appraisal){ech_flows_ref(result->flows), g_new(EchContribution, result->n_facilities + 1),
                  g_new(double, result->n_facilities + 1)};
  for (guint i = 0; i < result->n_facilities; i++)
    appraisal->room_gains[i] =
        ech_facility_is_full(&result->facilities[i]) || !can_be_varied(result) ? NAN : 0;
  g_autoptr(GArray) order = choose_order(result, appraisal->contributions);
  if (can_be_varied(result))
    vary(result, order, appraisal, cancellable);
  return appraisal;
}

/* The last one is kept, as a report asks several times. A cancelled one has gaps, and is not. */
static Appraisal *find_appraisal(const EchResult *result, GCancellable *cancellable) {
  static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  static Appraisal *kept;
  pthread_mutex_lock(&lock);
  Appraisal *found = kept && kept->flows == result->flows ? g_atomic_rc_box_acquire(kept) : NULL;
  pthread_mutex_unlock(&lock);
  if (found)
    return found;
  found = work_out(result, cancellable);
  if (g_cancellable_is_cancelled(cancellable))
    return found;
  pthread_mutex_lock(&lock);
  g_autoptr(Appraisal) old = kept;
  kept = g_atomic_rc_box_acquire(found);
  pthread_mutex_unlock(&lock);
  return found;
}

gboolean ech_flows_appraise_ahead(const EchResult *result, GCancellable *cancellable,
                                  GError **error) {
  unref_appraisal(find_appraisal(result, cancellable));
  return !g_cancellable_set_error_if_cancelled(cancellable, error);
}

void ech_flows_appraise(const EchResult *result, EchContribution *contributions) {
  g_autoptr(Appraisal) appraisal = find_appraisal(result, NULL);
  for (guint i = 0; i < result->n_facilities; i++) {
    EchContribution found = appraisal->contributions[i];
    found.served = contributions[i].served;
    found.load = contributions[i].load;
    contributions[i] = found;
  }
}

double *ech_find_room_gains(const EchResult *result) {
  g_autoptr(Appraisal) appraisal = find_appraisal(result, NULL);
  return g_memdup2(appraisal->room_gains, result->n_facilities * sizeof(double));
}
