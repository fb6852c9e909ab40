/* The hybrid for shifts. A genome is a rota, with a team in each word. Every task works on its own
 * copy of the root's relaxation, so no result depends on the threads. */
#include "solver/engine/ga.h"
#include "solver/shifts/shifts.h"
#include "solver/shifts/tree.h"

#include <math.h>

#define POPULATION 3
#define CUT_ROUNDS 20
#define TREE_NODES 150
#define CHILD_NODES 80
/* A child chooses anew the heads of this many grades in a row. */
#define FREE_GRADES 2
#define SETTLED_AFTER 40
#define QUICK_SETTLED_AFTER 2
/* A large problem settles sooner: after this many rows of solved relaxations with no gain. */
#define SETTLED_WORK 2.5e6

#define COUNT_BITS 24
#define OFFER_SHIFT (COUNT_BITS + ECH_WEEK_BITS)
/* A dive leaves about a team for each row of the relaxation, and trimming splits some. */
#define TEAMS_PER_ROW 6

typedef struct {
  EchRun *run;
  const EchRostering *rostering;
  const EchMaster *root;
  EchShiftTree *tree;
  const EchRota *first; /* from the warm start or the greedy hiring; may be NULL */
  gsize n_words;
  gboolean hand_over;
  guint64 solves_at_best; /* changed only between generations */
} Search;

static EchRota *read_genome(const Search *search, const guint64 *genome) {
  EchRota *rota = ech_rota_new();
  for (gsize i = 0; i < search->n_words && genome[i] != 0; i++)
    ech_rota_add(rota, genome[i] >> OFFER_SHIFT,
                 genome[i] >> COUNT_BITS & ((1U << ECH_WEEK_BITS) - 1),
                 genome[i] & ((1U << COUNT_BITS) - 1));
  return rota;
}

/* Returns the rota's cost, or INFINITY without one. */
static double write_genome(const Search *search, const EchRota *rota, guint64 *genome) {
  if (rota == NULL || rota->len > search->n_words)
    return INFINITY;
  for (guint i = 0; i < rota->len; i++) {
    const EchTeam *team = &g_array_index(rota, EchTeam, i);
    genome[i] =
        (guint64)team->offer << OFFER_SHIFT | (guint64)team->week << COUNT_BITS | team->count;
  }
  return ech_rota_get_cost(search->rostering, rota);
}

static EchPlan *decode(gpointer instance, const guint64 *genome) {
  const Search *search = instance;
  g_autoptr(EchRota) rota = read_genome(search, genome);
  return ech_rota_to_plan(search->rostering, rota);
}

static double start(gpointer worker, EchHybridTask *task) {
  const Search *search = worker;
  g_autoptr(EchMaster) master = ech_master_copy(search->root);
  ech_master_solve(master, INFINITY);
  g_autoptr(EchRota) rota =
      ech_master_is_solved(master) ? ech_master_dive(master, &task->random) : NULL;
  task->evaluations = ech_master_count_solves(master);
  return write_genome(search, rota != NULL ? rota : search->first, task->child);
}

/* Searches the head counts that lie between the parents', and any in a few grades. */
static double breed(gpointer worker, EchHybridTask *task) {
  const Search *search = worker;
  const EchRostering *rostering = search->rostering;
  g_autoptr(EchMaster) master = ech_master_copy(search->root);
  g_autofree double *least = g_new(double, rostering->n_offers + 1);
  g_autofree double *most = g_new(double, rostering->n_offers + 1);
  double cutoff = INFINITY;
  for (guint i = 0; i < 2; i++) {
    g_autoptr(EchRota) parent = read_genome(search, task->parents[i]);
    ech_rota_count_heads(rostering, parent, i == 0 ? least : most);
    cutoff = fmin(cutoff, ech_rota_get_cost(rostering, parent));
  }
  guint first_free = ech_random_below(&task->random, rostering->n_grades -
                                                         MIN(rostering->n_grades, FREE_GRADES) + 1);
  for (guint i = 0; i < rostering->n_offers; i++) {
    gboolean is_free = rostering->offers[i].grade - first_free < FREE_GRADES;
    double one = least[i], other = most[i];
    least[i] = is_free ? 0 : fmin(one, other);
    most[i] = is_free ? rostering->offers[i].most : fmax(one, other);
  }
  g_autoptr(EchShiftTree) tree = ech_shift_tree_new(rostering, search->run, least, most, 0);
  g_autoptr(EchRota) rota = ech_shift_tree_search(tree, master, CHILD_NODES, cutoff, &task->random);
  task->evaluations = ech_master_count_solves(master);
  return write_genome(search, rota, task->child);
}

static double tighten(gpointer worker, EchHybridTask *task) {
  const Search *search = worker;
  g_autoptr(EchMaster) master = ech_master_copy(search->root);
  g_autoptr(EchRota) rota = ech_shift_tree_search(search->tree, master, TREE_NODES,
                                                  task->state->best_cost, &task->random);
  task->evaluations = ech_master_count_solves(master);
  double cost = write_genome(search, rota, task->child);
  /* The tree counts on every rota that it has found, even one too long for a genome. */
  if (rota != NULL && isinf(cost))
    ech_run_offer(search->run, ech_rota_to_plan(search->rostering, rota),
                  ech_rota_get_cost(search->rostering, rota));
  return cost;
}

static void review(gpointer instance, const EchHybridState *state, EchHybridShape *shape) {
  Search *search = instance;
  g_autoptr(EchPlan) best = ech_run_ref_best(search->run);
  double best_cost = best != NULL ? ech_plan_get_outcome(best)->objective : INFINITY;
  ech_run_prove(search->run, fmin(ech_shift_tree_get_bound(search->tree), best_cost));
  gboolean quick = ech_run_get_context(search->run)->quick;
  gboolean spent = ech_shift_tree_is_spent(search->tree);
  guint64 solves = best != NULL ? ech_plan_get_outcome(best)->evaluations : 0;
  if (state->stalled == 0)
    search->solves_at_best = solves;
  double work = (double)(solves - search->solves_at_best) *
                (search->rostering->n_cells + search->rostering->n_offers);
  gboolean settled = work > SETTLED_WORK ||
                     state->stalled >= (quick || spent ? QUICK_SETTLED_AFTER : SETTLED_AFTER);
  *shape = (EchHybridShape){
      .population = POPULATION,
      .children = 1,
      .bound_tasks = !spent,
      .restart_after = SETTLED_AFTER / 4,
      .settled = settled,
      .hand_over = spent && settled && search->hand_over,
  };
}

static double solve_root(EchRun *run, EchMaster *root) {
  double bound = ech_master_solve(root, INFINITY);
  for (guint round = 0; round < CUT_ROUNDS && ech_master_is_solved(root); round++) {
    ech_run_prove(run, ech_rostering_round_bound(ech_master_get_rostering(root), bound));
    ech_master_prune(root);
    if (!ech_master_cut(root))
      break;
    bound = fmax(bound, ech_master_solve(root, INFINITY));
  }
  return bound;
}

/* Offers a plan at once, and gives the relaxation its first weeks even when there is none. */
static EchRota *hire_first(EchRun *run, EchMaster *root) {
  const EchRostering *rostering = ech_master_get_rostering(root);
  const EchPlan *warm = ech_run_get_context(run)->warm_start;
  g_autoptr(EchRota) rota = warm != NULL ? ech_rota_from_plan(rostering, warm) : ech_rota_new();
  gboolean complete = ech_rota_complete(rostering, rota, NULL);
  ech_master_add_weeks(root, rota);
  if (!complete)
    return NULL;
  ech_run_offer(run, ech_rota_to_plan(rostering, rota), ech_rota_get_cost(rostering, rota));
  return g_steal_pointer(&rota);
}

EchSearchEnd ech_shift_search(EchRun *run, const EchRostering *rostering, gboolean hand_over) {
  g_autoptr(EchMaster) root = ech_master_new(rostering, run, FALSE);
  g_autoptr(EchRota) first = hire_first(run, root);
  double bound = solve_root(run, root);
  if (isinf(bound))
    return ECH_SEARCH_IMPOSSIBLE;

  g_autofree double *least = g_new0(double, rostering->n_offers + 1);
  g_autofree double *most = g_new(double, rostering->n_offers + 1);
  for (guint i = 0; i < rostering->n_offers; i++)
    most[i] = rostering->offers[i].most;
  g_autoptr(EchShiftTree) tree = ech_shift_tree_new(rostering, run, least, most, bound);
  gsize n_words = (gsize)TEAMS_PER_ROW * (rostering->n_cells + rostering->n_offers);
  Search search = {run, rostering, root, tree, first, n_words, hand_over};
  EchEncoding encoding = {&search, 64 * n_words, ech_share_instance, ech_leave_instance, decode};
  ech_hybrid_run(run, &encoding, &(EchHybridOps){start, breed, tighten, review});
  if (!ech_shift_tree_is_spent(tree))
    return ECH_SEARCH_ENDED;
  g_autoptr(EchPlan) best = ech_run_ref_best(run);
  if (isfinite(ech_shift_tree_get_bound(tree)))
    return ECH_SEARCH_STUCK;
  return best != NULL ? ECH_SEARCH_ENDED : ECH_SEARCH_IMPOSSIBLE;
}
