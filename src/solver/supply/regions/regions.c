#include "solver/supply/regions/regions.h"

#include "base/errors.h"
#include "solver/supply/regions/first-plan.h"
#include "solver/supply/regions/round.h"
#include "solver/supply/regions/territory-bound.h"

#include <glib/gi18n-lib.h>

/* Each round takes the next of these, and the last ones come round again. */
static const EchDetail details[] = {
    {.cells = 16, .groups = 6, .closed = 6},
    {.cells = 16, .groups = 12, .closed = 12},
    {.cells = 16, .groups = 16, .closed = 24, .effort = 2e4},
    {.cells = 32, .groups = 32, .closed = 24, .from_bound = TRUE},
    {.cells = 16, .groups = 32, .closed = 24, .effort = 1e5},
    {.cells = 16, .groups = 256, .closed = 24, .from_bound = TRUE},
};
#define FIRST_REPEATED 3
#define ROUNDS_A_GENERATION 3
#define STEPS_A_GENERATION 60
#define PAIRS_A_SITE 1000
/* The clients that an upper level is first placed for, for each of its open sites. */
#define GROUPS_AN_UPPER_SITE 64

/* A core that is not small is handed over once a generation leaves more than this share of it. */
#define SLOW_SHRINKING 0.75
/* The hybrid takes about this long to list a link and make use of it. */
#define SECONDS_A_LINK 1e-7

#define MAX_GENERATIONS 40
/* The search has settled when this many generations gain less than a share of the cost, and close
 * less than a share of the gap. */
#define PATIENCE 3
#define NOTABLE_GAIN 5e-5
#define NOTABLE_CLOSING 0.1
/* A plan is improved for this long, even if the time limit has passed. */
#define LEAST_TIME (120 * G_TIME_SPAN_MILLISECOND)

typedef struct {
  EchRounds rounds;
  EchTerritory *territory;
  EchTerritoryBound *bound;
  guint64 generation, n_rounds;
  double core_links; /* after the last generation */
  struct {
    double cost, gap;
    guint64 generation;
  } notable; /* the last progress */
} Search;

static void search_clear(Search *search) {
  g_clear_pointer(&search->bound, ech_territory_bound_free);
  ech_territory_free(search->territory);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Search, search_clear)

static void offer(Search *search) {
  ech_run_offer(search->rounds.run, ech_territory_to_plan(search->territory),
                search->territory->cost);
}

static void route_and_offer(Search *search) {
  gint64 began = g_get_monotonic_time();
  ech_territory_route(search->territory);
  offer(search);
  search->rounds.reserve = (double)(g_get_monotonic_time() - began) / G_USEC_PER_SEC;
}

static gboolean is_over(const Search *search) {
  EchRun *run = search->rounds.run;
  return ech_rounds_are_interrupted(&search->rounds) ||
         (ech_run_is_over(run) && !ech_run_is_interrupted(run));
}

/* With flows held, an upper site is tied to those below it, so it is first placed without them. */
static void place_upper_levels(Search *search) {
  EchTerritory *territory = search->territory;
  for (guint level = 0; level + 1 < territory->network->n_levels && !is_over(search); level++) {
    ech_territory_feed(territory, level);
    EchStage stage = ech_territory_skip_to_clients(territory, level);
    g_autoptr(GArray) sites = ech_stage_list_open(&stage, territory->open);
    g_autoptr(GArray) groups = g_array_new(FALSE, FALSE, sizeof(EchGroup));
    ech_loads_merge(stage.loads, stage.n_loads, GROUPS_AN_UPPER_SITE * (sites->len + 16), 0,
                    groups);
    g_autofree EchLoad *loads = ech_groups_to_loads(groups);
    stage.loads = loads;
    stage.n_loads = groups->len;
    for (guint round = 0; round < FIRST_REPEATED + 1; round++)
      ech_rounds_improve(&search->rounds, &stage, NULL, &details[MIN(round, FIRST_REPEATED - 1)],
                         territory->open);
  }
  route_and_offer(search);
}

static gboolean keeps_counts(const EchNetwork *network, const guint8 *open) {
  for (const EchSupplyLevel *level = network->levels; level <= network->last; level++) {
    guint n_open = 0;
    for (guint site = level->first; site < level->first + level->size; site++)
      n_open += open[site];
    if (n_open < level->min_open || n_open > level->max_open)
      return FALSE;
  }
  return TRUE;
}

/* Takes the warm start in place of the plan in hand, if it keeps the rules and costs less. */
static gboolean try_warm_start(Search *search) {
  EchTerritory *territory = search->territory;
  const EchNetwork *network = territory->network;
  const EchPlan *plan = ech_run_get_context(search->rounds.run)->warm_start;
  if (!plan)
    return FALSE;
  g_autofree guint8 *before = g_memdup2(territory->open, network->n_sites);
  double cost = territory->cost;
  ech_network_from_plan(network, plan, territory->open);
  for (guint site = 0; site < network->n_sites; site++)
    territory->open[site] |= network->sites[site].kept;
  if (keeps_counts(network, territory->open))
    route_and_offer(search);
  if (territory->cost < cost)
    return TRUE;
  memcpy(territory->open, before, network->n_sites);
  ech_territory_route(territory);
  return FALSE;
}

static Search begin(EchRun *run, const EchNetwork *network) {
  Search search = {
      .rounds = {run, {ech_run_get_options(run)->seed}, g_get_monotonic_time() + LEAST_TIME},
      .territory = ech_territory_new(network, ech_run_get_pool(run)),
      .core_links = INFINITY,
      .notable = {INFINITY, INFINITY},
  };
  ech_territory_sketch(search.territory);
  offer(&search);
  if (!try_warm_start(&search) && search.territory->by_line && network->n_levels > 1 &&
      !is_over(&search))
    place_upper_levels(&search);
  return search;
}

static void improve_level(Search *search, guint level, const EchDetail *detail) {
  EchTerritory *territory = search->territory;
  EchStage stage = ech_territory_get_stage(territory, level);
  stage.shares = search->bound ? ech_territory_bound_get_shares(search->bound, level) : NULL;
  g_autofree EchLoad *held =
      stage.level < territory->network->last ? ech_territory_hold_flows(territory, &stage) : NULL;
  if (ech_rounds_improve(&search->rounds, &stage, held ? NULL : territory->service, detail,
                         territory->open))
    route_and_offer(search);
}

static const EchDetail *get_detail(guint64 round) {
  guint n_repeated = G_N_ELEMENTS(details) - FIRST_REPEATED;
  return &details[round < FIRST_REPEATED ? round
                                         : FIRST_REPEATED + (round - FIRST_REPEATED) % n_repeated];
}

static void improve_plan(Search *search) {
  for (guint round = 0; round < ROUNDS_A_GENERATION; round++) {
    const EchDetail *detail = get_detail(search->n_rounds++);
    for (guint level = search->territory->network->n_levels; level-- > 0 && !is_over(search);)
      improve_level(search, level, detail);
  }
}

static void raise_bound(Search *search) {
  EchRun *run = search->rounds.run;
  /* Setting it up takes as long as a few routings, and cannot be interrupted. */
  if (!search->bound && !is_over(search) &&
      ech_run_get_seconds_left(run) > 5 * search->rounds.reserve)
    search->bound = ech_territory_bound_new(search->territory, PAIRS_A_SITE);
  if (!search->bound)
    return;
  for (guint step = 0; step < STEPS_A_GENERATION && !is_over(search); step++)
    ech_territory_bound_step(search->bound);
  ech_run_prove(run, MIN(ech_territory_bound_get(search->bound), search->territory->cost));
}

static gboolean has_settled(Search *search) {
  double cost = search->territory->cost;
  double gap = search->bound ? cost - ech_territory_bound_get(search->bound) : cost;
  if (cost < search->notable.cost * (1 - NOTABLE_GAIN) ||
      gap < search->notable.gap * (1 - NOTABLE_CLOSING)) {
    search->notable.cost = cost;
    search->notable.gap = gap;
    search->notable.generation = search->generation;
  }
  return gap <= NOTABLE_GAIN * cost ||
         search->generation >= MIN(search->notable.generation + PATIENCE, MAX_GENERATIONS);
}

/* The engine's rules for the hybrid. */
static gboolean should_stop(Search *search) {
  EchRun *run = search->rounds.run;
  const EchSolveOptions *options = ech_run_get_options(run);
  if (is_over(search) || ech_run_get_context(run)->quick)
    return TRUE;
  if (options->generations > 0)
    return search->generation >= options->generations;
  if (options->time_limit > 0)
    return FALSE;
  return ech_run_may_reach_target(run) ? search->generation >= 10 * MAX_GENERATIONS
                                       : has_settled(search);
}

/* The core, if the hybrid had better go on from here, or else NULL. */
static EchNetwork *consider_core(Search *search, gboolean is_last) {
  EchRun *run = search->rounds.run;
  gboolean exact = ech_run_get_options(run)->algorithm == ECH_ALGORITHM_EXACT;
  gboolean hurried =
      ech_run_get_context(run)->quick || (is_last && ech_run_get_options(run)->generations > 0);
  if (!search->bound || is_over(search) || (hurried && !exact))
    return NULL;
  g_autoptr(EchNetwork) core = ech_territory_bound_find_core(search->bound);
  double links = ech_network_count_links(core), before = search->core_links;
  search->core_links = links;
  gboolean is_ripe = is_last || ech_network_is_small(core) || links > SLOW_SHRINKING * before;
  gboolean has_time = exact || ech_run_get_seconds_left(run) > SECONDS_A_LINK * links;
  return is_ripe && has_time && ech_network_can_list(core) ? g_steal_pointer(&core) : NULL;
}

/* With no choice to make, or only sites that cost nothing, the first plan is the best. */
static gboolean leaves_no_choice(const EchNetwork *network) {
  for (const EchSupplyLevel *level = network->levels; level <= network->last; level++) {
    guint n_kept = 0;
    for (guint site = level->first; site < level->first + level->size; site++)
      n_kept += network->sites[site].kept;
    if (n_kept < level->max_open && level->min_open < level->size)
      return FALSE;
  }
  return TRUE;
}

static gboolean fail_unfed(EchTerritory *territory, GError **error) {
  const EchNetwork *network = territory->network;
  int by_counts = ech_network_find_unfed(network, territory->open);
  memset(territory->open, TRUE, network->n_sites);
  int unreached = ech_network_find_unfed(network, territory->open);
  if (unreached >= 0 || leaves_no_choice(network))
    return ech_network_fail_unfed(network, unreached >= 0 ? unreached : by_counts, unreached < 0,
                                  error);
  const EchPlaces *demand = ech_problem_get_places(network->problem, ECH_ROLE_DEMAND);
  return ech_fail(
      error, ECH_ERROR_FAILED,
      _("No plan was found that reaches every client with these numbers of sites: “%s”, "
        "for one, is left out. Open more sites."),
      ech_place_get_label(ech_places_get(demand, MAX(by_counts, 0))));
}

gboolean ech_supply_search_regions(EchRun *run, const EchNetwork *network, EchNetwork **core,
                                   GError **error) {
  g_auto(Search) search = begin(run, network);
  if (isinf(search.territory->cost)) {
    if (!core || !ech_network_can_list(network))
      return fail_unfed(search.territory, error);
    *core = ech_network_new(network->problem);
    return TRUE;
  }
  if (leaves_no_choice(network))
    ech_run_prove(run, search.territory->cost);
  for (gboolean is_last = FALSE; !is_last;) {
    improve_plan(&search);
    raise_bound(&search);
    search.generation++;
    is_last = should_stop(&search);
    if (core && (*core = consider_core(&search, is_last)))
      return TRUE;
  }
  /* Not before, as the hybrid has all the generations to itself. */
  ech_run_count(run, search.generation, 0, 0);
  return TRUE;
}
