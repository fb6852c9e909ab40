#include "base/revision.h"
#include "model/capacity.h"
#include "model/limits.h"
#include "model/place-fields.h"
#include "model/plan-private.h"
#include "model/rules.h"
#include "model/shifts.h"

#include <echelon/score.h>
#include <math.h>
#include <pthread.h>

typedef guint8 Shifts[ECH_DAYS];

/* An outcome whose objective is worked out by whoever first asks. A plan's copies share it. */
typedef struct {
  pthread_mutex_t lock;
  EchProblem *problem; /* both are dropped once it is known */
  EchPlan *plan;
  int is_known; /* atomic, so that asking never waits */
  EchOutcome outcome;
} LateOutcome;

struct EchPlan {
  GArray *facilities, *units, *assignment, *workers;
  /* By worker. Both end at the last worker who needs them. */
  GArray *shifts;
  GPtrArray *names;
  EchOutcome outcome;
  LateOutcome *late; /* in its place; may be NULL */
  guint64 revision;
};

static void clear_late_outcome(gpointer data) {
  LateOutcome *late = data;
  g_clear_pointer(&late->problem, ech_problem_unref);
  g_clear_pointer(&late->plan, ech_plan_unref);
  pthread_mutex_destroy(&late->lock);
}

static void unref_late_outcome(LateOutcome *late) {
  g_atomic_rc_box_release_full(late, clear_late_outcome);
}

static void clear_plan(gpointer data) {
  EchPlan *plan = data;
  g_array_unref(plan->facilities);
  g_array_unref(plan->units);
  g_array_unref(plan->assignment);
  g_array_unref(plan->workers);
  g_array_unref(plan->shifts);
  g_ptr_array_unref(plan->names);
  g_clear_pointer(&plan->late, unref_late_outcome);
}

EchPlan *ech_plan_new(void) {
  EchPlan *plan = g_atomic_rc_box_new0(EchPlan);
  plan->facilities = g_array_new(FALSE, FALSE, sizeof(EchFacility));
  plan->workers = g_array_new(FALSE, FALSE, sizeof(EchWorker));
  plan->units = g_array_new(FALSE, FALSE, sizeof(guint));
  plan->assignment = g_array_new(FALSE, FALSE, sizeof(EchFlow));
  plan->shifts = g_array_new(FALSE, TRUE, sizeof(Shifts));
  plan->names = g_ptr_array_new_with_free_func(g_free);
  plan->outcome.bound = NAN;
  return plan;
}

EchPlan *ech_plan_copy(const EchPlan *plan) {
  EchPlan *copy = ech_plan_new();
  g_array_append_vals(copy->facilities, plan->facilities->data, plan->facilities->len);
  g_array_append_vals(copy->workers, plan->workers->data, plan->workers->len);
  g_array_append_vals(copy->units, plan->units->data, plan->units->len);
  g_array_append_vals(copy->assignment, plan->assignment->data, plan->assignment->len);
  g_array_append_vals(copy->shifts, plan->shifts->data, plan->shifts->len);
  for (guint i = 0; i < plan->names->len; i++)
    g_ptr_array_add(copy->names, g_strdup(plan->names->pdata[i]));
  copy->outcome = plan->outcome;
  copy->late = plan->late ? g_atomic_rc_box_acquire(plan->late) : NULL;
  copy->revision = plan->revision;
  return copy;
}

EchPlan *ech_plan_ref(const EchPlan *plan) { return g_atomic_rc_box_acquire((EchPlan *)plan); }

void ech_plan_unref(EchPlan *plan) { g_atomic_rc_box_release_full(plan, clear_plan); }

static gboolean outcomes_equal(const EchOutcome *a, const EchOutcome *b) {
  return a->objective == b->objective &&
         (a->bound == b->bound || (isnan(a->bound) && isnan(b->bound))) &&
         a->optimal == b->optimal && a->by_hand == b->by_hand && a->algorithm == b->algorithm &&
         a->seed == b->seed && a->seconds == b->seconds &&
         a->seconds_to_best == b->seconds_to_best && a->generations == b->generations &&
         a->evaluations == b->evaluations && a->cache_hits == b->cache_hits;
}

static gboolean assignments_equal(const GArray *a, const GArray *b) {
  for (guint i = 0; i < MIN(a->len, b->len); i++) {
    const EchFlow *one = &g_array_index(a, EchFlow, i), *other = &g_array_index(b, EchFlow, i);
    if (one->from != other->from || one->role != other->role || one->to != other->to ||
        one->advanced != other->advanced || one->amount != other->amount)
      return FALSE;
  }
  return a->len == b->len;
}

static gboolean workers_equal(const EchPlan *a, const EchPlan *b, guint index) {
  const EchWorker *one = &g_array_index(a->workers, EchWorker, index);
  const EchWorker *other = &g_array_index(b->workers, EchWorker, index);
  for (guint day = 0; day < ECH_DAYS; day++)
    if (one->week[day] != other->week[day] ||
        ech_plan_get_shift(a, index, day) != ech_plan_get_shift(b, index, day))
      return FALSE;
  return one->contract == other->contract &&
         g_str_equal(ech_plan_get_worker_name(a, index), ech_plan_get_worker_name(b, index));
}

gboolean ech_plan_serves_alike(const EchPlan *a, const EchPlan *b) {
  if (a->facilities->len != b->facilities->len)
    return FALSE;
  for (guint i = 0; i < a->facilities->len; i++) {
    EchFacility facility = g_array_index(a->facilities, EchFacility, i);
    if (ech_plan_find(b, facility.site, facility.level) != (int)i ||
        ech_plan_get_units(a, i) != ech_plan_get_units(b, i))
      return FALSE;
  }
  return assignments_equal(a->assignment, b->assignment);
}

gboolean ech_plan_equal(const EchPlan *a, const EchPlan *b) {
  if (a == b)
    return TRUE;
  if (!a || !b || a->workers->len != b->workers->len)
    return FALSE;
  for (guint i = 0; i < a->workers->len; i++)
    if (!workers_equal(a, b, i))
      return FALSE;
  return ech_plan_serves_alike(a, b) &&
         outcomes_equal(ech_plan_get_outcome(a), ech_plan_get_outcome(b));
}

const EchFacility *ech_plan_get_facilities(const EchPlan *plan, guint *count) {
  *count = plan->facilities->len;
  return (const EchFacility *)plan->facilities->data;
}

/* Finds where the facility stands or belongs, and tells which. */
static gboolean locate(const EchPlan *plan, guint site, guint level, guint *position) {
  guint count, low = 0;
  const EchFacility *facilities = ech_plan_get_facilities(plan, &count);
  for (guint high = count; low < high;) {
    guint middle = low + (high - low) / 2;
    if (facilities[middle].site < site ||
        (facilities[middle].site == site && facilities[middle].level < level))
      low = middle + 1;
    else
      high = middle;
  }
  *position = low;
  return low < count && facilities[low].site == site && facilities[low].level == level;
}

int ech_plan_find(const EchPlan *plan, guint site, guint level) {
  guint position;
  return locate(plan, site, level, &position) ? (int)position : -1;
}

guint ech_plan_get_units(const EchPlan *plan, guint facility) {
  g_return_val_if_fail(facility < plan->units->len, 0);
  return g_array_index(plan->units, guint, facility);
}

void ech_plan_set_units(EchPlan *plan, guint site, guint level, guint units) {
  EchFacility facility = {site, level};
  guint position;
  if (locate(plan, site, level, &position)) {
    g_array_remove_index(plan->facilities, position);
    g_array_remove_index(plan->units, position);
  }
  if (units > 0) {
    g_array_insert_val(plan->facilities, position, facility);
    g_array_insert_val(plan->units, position, units);
  }
  ech_plan_set_assignment(plan, NULL, 0);
}

void ech_plan_open(EchPlan *plan, guint site, guint level) {
  if (ech_plan_find(plan, site, level) < 0)
    ech_plan_set_units(plan, site, level, 1);
}

void ech_plan_close(EchPlan *plan, guint site, guint level) {
  if (ech_plan_find(plan, site, level) >= 0)
    ech_plan_set_units(plan, site, level, 0);
}

const EchFlow *ech_plan_get_assignment(const EchPlan *plan, guint *count) {
  *count = plan->assignment->len;
  return (const EchFlow *)plan->assignment->data;
}

void ech_plan_set_assignment(EchPlan *plan, const EchFlow *flows, guint count) {
  g_array_append_vals(g_array_set_size(plan->assignment, 0), flows, count);
  plan->revision = ech_next_revision();
}

guint64 ech_plan_get_revision(const EchPlan *plan) { return plan->revision; }

void ech_plan_open_existing(EchPlan *plan, const EchProblem *problem) {
  const EchPlaces *sites = ech_problem_get_places(problem, ECH_ROLE_SITES);
  for (guint site = 0; site < ech_places_get_count(sites); site++) {
    if (!ech_site_exists(ech_places_get(sites, site)->status))
      continue;
    for (guint level = 1; level <= ech_problem_get_n_levels(problem); level++)
      if (ech_problem_get_slot(problem, site, level) == ECH_SLOT_EXISTING)
        ech_plan_open(plan, site, level);
  }
}

guint ech_plan_count_new(const EchPlan *plan, const EchProblem *problem, guint level) {
  guint count, n_new = 0;
  const EchFacility *facilities = ech_plan_get_facilities(plan, &count);
  for (guint i = 0; i < count; i++)
    if (facilities[i].level == level)
      n_new += ech_plan_get_units(plan, i) -
               (ech_problem_get_slot(problem, facilities[i].site, level) != ECH_SLOT_FREE);
  return n_new;
}

const EchWorker *ech_plan_get_workers(const EchPlan *plan, guint *count) {
  *count = plan->workers->len;
  return (const EchWorker *)plan->workers->data;
}

void ech_plan_set_worker(EchPlan *plan, guint index, const EchWorker *worker) {
  g_return_if_fail(index <= plan->workers->len);
  EchWorker kept = *worker;
  g_array_set_size(plan->workers, MAX(plan->workers->len, index + 1));
  g_array_index(plan->workers, EchWorker, index) = kept;
}

guint ech_plan_get_shift(const EchPlan *plan, guint worker, guint day) {
  if (worker >= plan->shifts->len || g_array_index(plan->workers, EchWorker, worker).week[day] == 0)
    return 0;
  return g_array_index(plan->shifts, Shifts, worker)[day];
}

void ech_plan_set_shift(EchPlan *plan, guint worker, guint day, guint shift) {
  g_return_if_fail(worker < plan->workers->len && day < ECH_DAYS && shift < ECH_MAX_SHIFTS);
  if (worker >= plan->shifts->len && shift == 0)
    return;
  g_array_set_size(plan->shifts, MAX(plan->shifts->len, worker + 1));
  g_array_index(plan->shifts, Shifts, worker)[day] = shift;
}

const char *ech_plan_get_worker_name(const EchPlan *plan, guint worker) {
  const char *name = worker < plan->names->len ? plan->names->pdata[worker] : NULL;
  return name ? name : "";
}

void ech_plan_set_worker_name(EchPlan *plan, guint worker, const char *name) {
  g_return_if_fail(worker < plan->workers->len);
  if (g_str_equal(name ? name : "", ech_plan_get_worker_name(plan, worker)))
    return;
  char *kept = g_utf8_make_valid(name ? name : "", -1);
  g_ptr_array_set_size(plan->names, (int)MAX(plan->names->len, worker + 1));
  g_free(plan->names->pdata[worker]);
  plan->names->pdata[worker] = kept;
}

const EchOutcome *ech_plan_get_outcome(const EchPlan *plan) {
  LateOutcome *late = plan->late;
  if (!late)
    return &plan->outcome;
  pthread_mutex_lock(&late->lock);
  if (late->plan) {
    late->outcome.objective = ech_evaluate(late->problem, late->plan);
    g_clear_pointer(&late->problem, ech_problem_unref);
    g_clear_pointer(&late->plan, ech_plan_unref);
    g_atomic_int_set(&late->is_known, TRUE);
  }
  pthread_mutex_unlock(&late->lock);
  return &late->outcome;
}

void ech_plan_set_outcome(EchPlan *plan, const EchOutcome *outcome) {
  plan->outcome = *outcome;
  g_clear_pointer(&plan->late, unref_late_outcome);
}

void ech_plan_score_again(EchPlan *plan, const EchProblem *problem, gboolean by_hand) {
  g_clear_pointer(&plan->late, unref_late_outcome);
  plan->outcome.by_hand = by_hand;
  plan->outcome.bound = NAN;
  plan->outcome.optimal = FALSE;
  if (!ech_problem_is_slow_to_score(problem)) {
    plan->outcome.objective = ech_evaluate(problem, plan);
    return;
  }
  LateOutcome *late = g_atomic_rc_box_new0(LateOutcome);
  pthread_mutex_init(&late->lock, NULL);
  late->problem = ech_problem_copy(problem);
  late->plan = ech_plan_copy(plan);
  late->outcome = plan->outcome;
  plan->late = late;
}

gboolean ech_plan_is_scored(const EchPlan *plan) {
  return !plan->late || g_atomic_int_get(&plan->late->is_known);
}

gboolean ech_plan_is_by_hand(const EchPlan *plan) { return plan->outcome.by_hand; }

double ech_plan_gap(const EchPlan *plan) {
  const EchOutcome *outcome = ech_plan_get_outcome(plan);
  if (outcome->optimal || outcome->objective == outcome->bound)
    return 0;
  double gap = fabs(outcome->objective - outcome->bound) / fabs(outcome->bound);
  return isfinite(gap) ? gap : NAN;
}

static void carry_facilities(const EchPlan *plan, const EchProblem *from, const EchProblem *to,
                             EchPlan *carried) {
  gboolean stacks = ech_rule_applies(to, ECH_RULE_PER_SITE);
  for (guint i = 0; i < plan->facilities->len; i++) {
    EchFacility facility = g_array_index(plan->facilities, EchFacility, i);
    int site = ech_places_match(ech_problem_get_places(from, ECH_ROLE_SITES), facility.site,
                                ech_problem_get_places(to, ECH_ROLE_SITES));
    if (site >= 0 && ech_problem_get_slot(to, site, facility.level) != ECH_SLOT_BARRED)
      ech_plan_set_units(carried, site, facility.level, stacks ? ech_plan_get_units(plan, i) : 1);
  }
  ech_plan_open_existing(carried, to);
  g_autoptr(GArray) closed = ech_plan_list_closed(plan, from);
  for (guint i = 0; i < closed->len; i++) {
    EchFacility facility = g_array_index(closed, EchFacility, i);
    int site = ech_places_match(ech_problem_get_places(from, ECH_ROLE_SITES), facility.site,
                                ech_problem_get_places(to, ECH_ROLE_SITES));
    if (site >= 0 && ech_problem_may_close(to, site, facility.level))
      ech_plan_close(carried, site, facility.level);
  }
}

/* It stays only if it still serves everybody. */
static void carry_assignment(const EchPlan *plan, const EchProblem *from, const EchProblem *to,
                             EchPlan *carried) {
  if (plan->assignment->len == 0 || !ech_problem_has_single_sourcing(to) ||
      carried->facilities->len != plan->facilities->len)
    return;
  const EchPlaces *demand = ech_problem_get_places(to, ECH_ROLE_DEMAND);
  g_autofree guint *depots = g_new(guint, ech_places_get_count(demand) + 1);
  for (guint client = 0; client < ech_places_get_count(demand); client++)
    depots[client] = G_MAXUINT;
  for (guint i = 0; i < plan->assignment->len; i++) {
    const EchFlow *flow = &g_array_index(plan->assignment, EchFlow, i);
    if (flow->role != ECH_ROLE_DEMAND)
      continue;
    EchFacility depot = g_array_index(plan->facilities, EchFacility, flow->from);
    int site = ech_places_match(ech_problem_get_places(from, ECH_ROLE_SITES), depot.site,
                                ech_problem_get_places(to, ECH_ROLE_SITES));
    int client = ech_places_match(ech_problem_get_places(from, ECH_ROLE_DEMAND), flow->to, demand);
    if (site >= 0 && client >= 0)
      depots[client] = (guint)ech_plan_find(carried, site, depot.level);
  }
  if (ech_plan_assign_clients(carried, to, depots) && isinf(ech_evaluate(to, carried)))
    ech_plan_set_assignment(carried, NULL, 0);
}

static int match_contract(const EchWorkforce *from, guint index, const EchWorkforce *to) {
  const EchContract *contract = ech_workforce_get_contract(from, index);
  guint count = ech_workforce_get_n_contracts(to);
  /* Starting at its old place keeps apart two contracts of one name. */
  for (guint step = 0; step < count; step++) {
    const EchContract *other = ech_workforce_get_contract(to, (index + step) % count);
    if (other->grade == contract->grade && g_str_equal(other->pattern, contract->pattern))
      return (int)((index + step) % count);
  }
  gboolean renamed = count == ech_workforce_get_n_contracts(from) &&
                     ech_workforce_get_contract(to, index)->grade == contract->grade;
  return renamed ? (int)index : -1;
}

/* By name, unless it is just a name that has changed; -1 for a shift that is gone. */
static int match_shift(const EchWorkforce *from, guint shift, const EchWorkforce *to) {
  guint before = ech_workforce_get_n_shifts(from), after = ech_workforce_get_n_shifts(to);
  for (guint other = 0; other < after; other++)
    if (g_str_equal(ech_workforce_get_shift_name(from, shift),
                    ech_workforce_get_shift_name(to, other)))
      return (int)other;
  if (before == 0 || after == 0)
    return 0;
  return before == after && shift < after ? (int)shift : -1;
}

static void carry_workers(const EchPlan *plan, const EchWorkforce *from, const EchWorkforce *to,
                          EchPlan *carried) {
  int shifts[ECH_MAX_SHIFTS];
  for (guint shift = 0; shift < ECH_MAX_SHIFTS; shift++)
    shifts[shift] = match_shift(from, shift, to);
  for (guint i = 0; i < plan->workers->len; i++) {
    EchWorker worker = g_array_index(plan->workers, EchWorker, i);
    int contract = match_contract(from, worker.contract, to);
    if (contract < 0)
      continue;
    worker.contract = contract;
    guint index = carried->workers->len;
    g_array_append_val(carried->workers, worker);
    ech_plan_set_worker_name(carried, index, ech_plan_get_worker_name(plan, i));
    for (guint day = 0; day < ECH_DAYS; day++) {
      int shift = shifts[ech_plan_get_shift(plan, i, day)];
      if (shift < 0 || worker.week[day] > ech_workforce_get_n_grades(to))
        g_array_index(carried->workers, EchWorker, index).week[day] = 0;
      else
        ech_plan_set_shift(carried, index, day, shift);
    }
  }
}

EchPlan *ech_plan_carry_over(const EchPlan *plan, const EchProblem *from, const EchProblem *to) {
  if (ech_problem_get_kind(from) != ech_problem_get_kind(to))
    return NULL;
  EchPlan *carried = ech_plan_new();
  carry_facilities(plan, from, to, carried);
  carry_assignment(plan, from, to, carried);
  carry_workers(plan, ech_problem_get_workforce(from), ech_problem_get_workforce(to), carried);
  carried->outcome = plan->outcome;
  ech_plan_score_again(carried, to, ech_plan_is_by_hand(plan));
  return carried;
}

double ech_evaluate_existing(const EchProblem *problem) {
  g_autoptr(EchPlan) today = ech_plan_new();
  ech_plan_open_existing(today, problem);
  return today->facilities->len > 0 ? ech_evaluate(problem, today) : NAN;
}
