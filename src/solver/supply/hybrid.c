/* The hybrid: a population of locally searched plans, with the proof working beside it. */
#include "solver/engine/ga.h"
#include "solver/supply/algorithms.h"
#include "solver/supply/search/breeding.h"
#include "solver/supply/search/local-search.h"

#include <math.h>

/* A generation's children, and the length of its slice of the proof, in children, which the lanes
 * share. */
typedef struct {
  guint children, slice;
} Mix;

enum { MAX_CHILDREN = 16 };

static const Mix opening_mix = {4, 4}, one_lane_mix = {7, 4}, narrow_mix = {6, 10};
static const Mix early_mix = {5, 12}, proving_mix = {MAX_CHILDREN, 32},
                 searching_mix = {MAX_CHILDREN, 5};

/* The lanes whose estimates are rounded into the next generation's first children. */
#define SUGGESTING_LANES 3
/* The plan and the bound learn from each other, so these generations stay short. */
#define EARLY_GENERATIONS 8
#define POPULATION 12
#define CHILDREN_BEFORE_RESTART 240

/* Work is counted in list entries visited. */
#define MAX_TABU_EFFORT 2e6
#define OPENING_WORK 5e7
#define PATIENCE 1e9
#define QUICK_PATIENCE 2e7
#define WORK_FOR_A_PROOF 4e9
#define MAX_WORK 1e10
/* A smaller improvement, relatively, does not prolong the search. */
#define NOTABLE 1e-5

typedef struct {
  EchRun *run;
  const EchNetwork *network;
  EchSupplyProof *proof;
  guint64 tabu_effort, proof_effort; /* for the coming generation */
  guint64 child_work[MAX_CHILDREN];  /* in the last */
  double work, work_at_best;         /* of the children, in all */
  double notable_cost;
  /* Plans with a byte a site: those that the lanes are making, and those that the children take. */
  guint8 *suggested, *suggestions;
  guint n_suggestions;
  EchPlan *opening; /* the plan that the run had before, or NULL */
} Hybrid;

typedef struct {
  Hybrid *hybrid;
  EchSupplySearch *search;
} Worker;

static gpointer worker_new(gpointer instance) {
  Worker *worker = g_new(Worker, 1);
  worker->hybrid = instance;
  worker->search = ech_supply_search_new(worker->hybrid->network, worker->hybrid->run);
  return worker;
}

static void worker_free(gpointer data) {
  Worker *worker = data;
  ech_supply_search_free(worker->search);
  g_free(worker);
}

static EchPlan *decode(gpointer instance, const guint64 *genome) {
  return ech_network_decode(((const Hybrid *)instance)->network, genome);
}

static double improve(Worker *worker, EchHybridTask *task, guint64 effort) {
  const Hybrid *hybrid = worker->hybrid;
  /* A start that is cut short is no plan to show, and in a small network none takes long. */
  gboolean must_finish =
      task->state->generation == 0 && !hybrid->opening && ech_network_is_small(hybrid->network);
  worker->search->run = must_finish ? NULL : hybrid->run;
  double cost = ech_supply_search_improve(worker->search, &task->random, effort);
  ech_network_pack(hybrid->network, worker->search->tables.open, task->child);
  task->evaluations = worker->search->evaluations;
  return ech_network_is_fed(hybrid->network, cost) ? cost : INFINITY;
}

static double raise_child(Worker *worker, EchHybridTask *task) {
  double cost = improve(worker, task, worker->hybrid->tabu_effort);
  worker->hybrid->child_work[task->number] = worker->search->tables.work;
  return cost;
}

static gboolean take_suggestion(Worker *worker, const EchHybridTask *task) {
  const Hybrid *hybrid = worker->hybrid;
  gsize n_sites = hybrid->network->n_sites;
  if (task->number >= hybrid->n_suggestions)
    return FALSE;
  memcpy(worker->search->tables.open, hybrid->suggestions + task->number * n_sites, n_sites);
  return TRUE;
}

static double start(gpointer data, EchHybridTask *task) {
  Worker *worker = data;
  const EchNetwork *network = worker->hybrid->network;
  const EchPlan *warm_start = worker->hybrid->opening
                                  ? worker->hybrid->opening
                                  : ech_run_get_context(worker->hybrid->run)->warm_start;
  if (warm_start && task->state->generation == 0 && task->number == 0)
    ech_network_from_plan(network, warm_start, worker->search->tables.open);
  else if (!take_suggestion(worker, task))
    ech_supply_sketch(network, &task->random, worker->search->tables.open);
  return raise_child(worker, task);
}

static double breed(gpointer data, EchHybridTask *task) {
  Worker *worker = data;
  guint8 *open = worker->search->tables.open;
  if (!take_suggestion(worker, task)) {
    ech_supply_cross(worker->hybrid->network, &task->random, task->parents, open);
    ech_supply_mutate(worker->hybrid->network, &task->random, open);
  }
  return raise_child(worker, task);
}

static double tighten(gpointer data, EchHybridTask *task) {
  Worker *worker = data;
  Hybrid *hybrid = worker->hybrid;
  guint8 *open = worker->search->tables.open;
  if (task->state->best)
    ech_network_unpack(hybrid->network, task->state->best, open);
  else
    ech_supply_sketch(hybrid->network, &task->random, open);
  gboolean found = ech_supply_proof_advance(hybrid->proof, task->number, &task->random, open,
                                            task->state->best_cost, hybrid->proof_effort);
  gsize n_sites = hybrid->network->n_sites;
  if (task->number < SUGGESTING_LANES)
    memcpy(hybrid->suggested + task->number * n_sites, open, n_sites);
  return found ? improve(worker, task, 0) : INFINITY;
}

static gboolean is_infeasible(const Hybrid *hybrid) {
  return !ech_network_is_fed(hybrid->network, ech_supply_proof_get_bound(hybrid->proof));
}

static gboolean is_proof_worth_waiting_for(const Hybrid *hybrid) {
  EchSupplyProofStage stage = ech_supply_proof_get_stage(hybrid->proof);
  if (stage != ECH_PROOF_BRANCHING)
    return stage == ECH_PROOF_ASCENDING;
  return hybrid->work < WORK_FOR_A_PROOF * MIN(2 * ech_supply_proof_get_progress(hybrid->proof), 1);
}

static gboolean is_settled(const Hybrid *hybrid, const EchHybridState *state) {
  if (is_infeasible(hybrid) || hybrid->work > MAX_WORK)
    return TRUE;
  double stalled = hybrid->work - hybrid->work_at_best;
  if (ech_run_get_context(hybrid->run)->quick && state->best)
    return stalled > QUICK_PATIENCE || hybrid->work > 4 * QUICK_PATIENCE;
  return stalled > MAX(PATIENCE, hybrid->work_at_best / 2) && !is_proof_worth_waiting_for(hybrid);
}

static gboolean is_proof_in_sight(const Hybrid *hybrid, double best_cost) {
  double gap = best_cost - ech_supply_proof_get_bound(hybrid->proof);
  return hybrid->work < PATIENCE / 4 || is_proof_worth_waiting_for(hybrid) ||
         gap < 0.7 * (best_cost - ech_supply_proof_get_root_bound(hybrid->proof));
}

static Mix choose_mix(const Hybrid *hybrid, const EchHybridState *state, guint n_lanes) {
  /* Easy cases end in the first generations, so those are short. */
  if (hybrid->work < OPENING_WORK)
    return opening_mix;
  if (n_lanes == 0 || !is_proof_in_sight(hybrid, state->best_cost))
    return searching_mix;
  if (ech_supply_proof_is_wide(hybrid->proof))
    return state->generation < EARLY_GENERATIONS ? early_mix : proving_mix;
  return n_lanes == 1 ? one_lane_mix : narrow_mix;
}

static void review(gpointer instance, const EchHybridState *state, EchHybridShape *shape) {
  Hybrid *hybrid = instance;
  guint64 generation_work = 0;
  for (guint child = 0; child < shape->children; child++)
    generation_work += hybrid->child_work[child];
  hybrid->work += (double)generation_work;
  if (state->best_cost < hybrid->notable_cost * (1 - NOTABLE)) {
    hybrid->notable_cost = state->best_cost;
    hybrid->work_at_best = hybrid->work;
  }

  if (is_infeasible(hybrid))
    ech_run_prove(hybrid->run, INFINITY);
  else if (state->generation > 0)
    ech_run_prove(hybrid->run, MIN(ech_supply_proof_get_bound(hybrid->proof), state->best_cost));

  hybrid->tabu_effort = (guint64)MIN(hybrid->work / 16, MAX_TABU_EFFORT);
  /* Tabu search moves only depots, and the sites above them matter more. */
  if (hybrid->network->n_levels > 1)
    hybrid->tabu_effort /= 8;
  hybrid->n_suggestions = MIN(shape->bound_tasks, SUGGESTING_LANES);
  memcpy(hybrid->suggestions, hybrid->suggested,
         (gsize)hybrid->n_suggestions * hybrid->network->n_sites);
  guint n_lanes = state->generation > 0 ? ech_supply_proof_share_out(hybrid->proof) : 0;
  Mix mix = choose_mix(hybrid, state, n_lanes);
  hybrid->proof_effort = generation_work / MAX(shape->children, 1) * mix.slice / MAX(n_lanes, 1);
  *shape = (EchHybridShape){
      .population = POPULATION,
      .children = mix.children,
      .bound_tasks = n_lanes,
      .restart_after = CHILDREN_BEFORE_RESTART / mix.children,
      .settled = is_settled(hybrid, state),
  };
}

gboolean ech_supply_evolve(EchRun *run, const EchNetwork *network, EchSupplyProof *proof,
                           GError **error) {
  static const EchHybridOps ops = {start, breed, tighten, review};
  g_autoptr(EchPlan) opening = ech_run_ref_best(run);
  g_autofree guint8 *suggested = g_malloc0_n(SUGGESTING_LANES, network->n_sites);
  g_autofree guint8 *suggestions = g_malloc0_n(SUGGESTING_LANES, network->n_sites);
  Hybrid hybrid = {run,
                   network,
                   proof,
                   .notable_cost = INFINITY,
                   .suggested = suggested,
                   .suggestions = suggestions,
                   .opening = opening};
  ech_hybrid_run(run, &(EchEncoding){&hybrid, network->n_sites, worker_new, worker_free, decode},
                 &ops);
  return !is_infeasible(&hybrid) || ech_supply_fail_counts(network, error);
}
