#include "solver/supply/regions/round.h"

#include "solver/supply/regions/heap.h"
#include "solver/supply/regions/partition.h"

/* Fewer regions than this are each tried several times, with different sites. */
#define MIN_TASKS 16
#define LOADS_PER_TASK 4096
/* Smaller savings, as a share of a cell's cost, are rounding noise. */
#define NOISE 1e-10

typedef struct {
  EchRandom random;
  EchProposal proposals[ECH_N_COUNTS];
  guint64 evaluations;
} Attempt;

typedef struct {
  EchRounds *rounds;
  const EchStage *stage;
  const EchDetail *detail;
  guint n_cells, n_regions, n_attempts;
  EchCell *cells; /* region by region */
  guint *order;   /* the loads, cell by cell */
  EchLoad *loads; /* in that order */
  guint *closed;
  Attempt *attempts; /* for region r, those at r, r + n_regions and so on */
} Round;

static void round_clear(Round *round) {
  for (guint i = 0; i < round->n_attempts; i++)
    for (EchCount count = 0; count < ECH_N_COUNTS; count++)
      g_clear_pointer(&round->attempts[i].proposals[count].sites, g_array_unref);
  g_free(round->attempts);
  g_free(round->cells);
  g_free(round->order);
  g_free(round->loads);
  g_free(round->closed);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Round, round_clear)

gboolean ech_rounds_are_interrupted(const EchRounds *rounds) {
  if (g_cancellable_is_cancelled(ech_run_get_context(rounds->run)->cancellable))
    return TRUE;
  return ech_run_get_seconds_left(rounds->run) <= rounds->reserve &&
         g_get_monotonic_time() >= rounds->busy_until;
}

static void copy_loads(guint task, guint thread, gpointer data) {
  const Round *round = data;
  EchSpan span = ech_get_span(task, round->stage->n_loads, LOADS_PER_TASK);
  for (guint j = span.first; j < span.end; j++)
    round->loads[j] = round->stage->loads[round->order[j]];
}

/* A counting sort, which keeps each cell's loads in the order of their keys. */
static void deal_loads(Round *round, const guint *cell_of, const EchCost *service) {
  const EchStage *stage = round->stage;
  for (guint j = 0; j < stage->n_loads; j++) {
    EchCell *cell = &round->cells[cell_of[service[j].to]];
    cell->n_loads++;
    cell->cost += stage->loads[j].weight * service[j].cost;
  }
  round->order = g_new(guint, stage->n_loads);
  round->loads = g_new(EchLoad, stage->n_loads);
  g_autofree guint *next = g_new(guint, round->n_cells);
  for (guint i = 0, start = 0; i < round->n_cells; start += round->cells[i++].n_loads) {
    next[i] = start;
    round->cells[i].loads = round->loads + start;
  }
  for (guint j = 0; j < stage->n_loads; j++)
    round->order[next[cell_of[service[j].to]]++] = j;
  ech_pool_run(stage->pool, ech_count_spans(stage->n_loads, LOADS_PER_TASK), copy_loads, round);
}

static gboolean may_open(const EchStage *stage, const EchNeighbours *neighbours, guint site) {
  return neighbours[site].home != site && neighbours[site].home != ECH_NO_SUPPLIER &&
         isfinite(stage->feeds[site]);
}

static void deal_closed(Round *round, const guint *cell_of, const EchNeighbours *neighbours) {
  const EchSupplyLevel *level = round->stage->level;
  for (guint site = level->first; site < level->first + level->size; site++)
    if (may_open(round->stage, neighbours, site))
      round->cells[cell_of[neighbours[site].home]].n_closed++;
  round->closed = g_new(guint, level->size);
  g_autofree guint *next = g_new(guint, round->n_cells);
  for (guint i = 0, start = 0; i < round->n_cells; start += round->cells[i++].n_closed) {
    next[i] = start;
    round->cells[i].closed = round->closed + start;
  }
  for (guint site = level->first; site < level->first + level->size; site++)
    if (may_open(round->stage, neighbours, site))
      round->closed[next[cell_of[neighbours[site].home]]++] = site;
}

static void make_regions(Round *round, GArray *sites, const guint8 *open, const EchCost *service) {
  const EchStage *stage = round->stage;
  EchRandom *random = &round->rounds->random;
  g_autofree EchNeighbours *neighbours = g_new(EchNeighbours, stage->network->n_sites);
  stage->geography->survey(stage, open, service, neighbours);
  guint size = round->detail->cells * 3 / 4 + ech_random_below(random, round->detail->cells / 2);
  round->n_cells = sites->len;
  round->n_regions = MAX((sites->len + size / 2) / size, 1);
  ech_partition(stage, neighbours, random, sites, round->n_regions);

  g_autofree guint *cell_of = g_new(guint, stage->network->n_sites);
  round->cells = g_new(EchCell, round->n_cells);
  for (guint i = 0; i < round->n_cells; i++) {
    guint site = g_array_index(sites, guint, i);
    round->cells[i] = (EchCell){site, .cost = ech_stage_get_fixed(stage, site)};
    cell_of[site] = i;
  }
  deal_loads(round, cell_of, service);
  deal_closed(round, cell_of, neighbours);
}

static EchRegion get_region(const Round *round, gsize index) {
  guint first = index * round->n_cells / round->n_regions;
  guint end = (index + 1) * round->n_cells / round->n_regions;
  return (EchRegion){round->stage, round->cells + first, end - first, round->n_regions > 1};
}

static void make_attempt(guint task, guint thread, gpointer data) {
  const Round *round = data;
  if (ech_rounds_are_interrupted(round->rounds))
    return;
  Attempt *attempt = &round->attempts[task];
  EchRegion region = get_region(round, task % round->n_regions);
  EchRandom random = attempt->random;
  attempt->evaluations = ech_region_solve(&region, round->detail, &random, attempt->proposals);
}

static EchProposal find_best(const Round *round, guint index, EchCount count) {
  EchRegion region = get_region(round, index);
  EchProposal best = {NULL, count == ECH_AS_MANY ? NOISE * region.cells[0].cost : -INFINITY};
  for (guint i = index; i < round->n_attempts; i += round->n_regions) {
    EchProposal proposal = round->attempts[i].proposals[count];
    if (proposal.sites && proposal.saving > best.saving)
      best = proposal;
  }
  return best;
}

/* Moves sites from the regions that miss one least to those that gain most by one. */
static void trade(const Round *round, EchProposal *chosen) {
  g_autoptr(GArray) givers = g_array_new(FALSE, FALSE, sizeof(EchCost));
  g_autoptr(GArray) takers = g_array_new(FALSE, FALSE, sizeof(EchCost));
  for (guint r = 0; r < round->n_regions; r++) {
    ech_heap_push(givers,
                  (EchCost){r, find_best(round, r, ECH_ONE_FEWER).saving - chosen[r].saving});
    ech_heap_push(takers,
                  (EchCost){r, find_best(round, r, ECH_ONE_MORE).saving - chosen[r].saving});
  }
  g_autofree guint8 *traded = g_new0(guint8, round->n_regions);
  while (takers->len > 0) {
    EchCost taker = ech_heap_pop(takers), giver = {taker.to};
    if (traded[taker.to])
      continue;
    traded[taker.to] = TRUE;
    while (traded[giver.to] && givers->len > 0)
      giver = ech_heap_pop(givers);
    if (traded[giver.to] || !(giver.cost + taker.cost > 0))
      return;
    traded[giver.to] = TRUE;
    chosen[giver.to] = find_best(round, giver.to, ECH_ONE_FEWER);
    chosen[taker.to] = find_best(round, taker.to, ECH_ONE_MORE);
  }
}

static gboolean take_proposals(const Round *round, guint8 *open) {
  g_autofree EchProposal *chosen = g_new(EchProposal, round->n_regions);
  for (guint r = 0; r < round->n_regions; r++)
    chosen[r] = find_best(round, r, ECH_AS_MANY);
  if (round->stage->level->counted)
    trade(round, chosen);
  gboolean changed = FALSE;
  for (guint r = 0; r < round->n_regions; r++) {
    if (!chosen[r].sites)
      continue;
    EchRegion region = get_region(round, r);
    for (guint i = 0; i < region.n_cells; i++)
      open[region.cells[i].site] = FALSE;
    for (guint i = 0; i < chosen[r].sites->len; i++)
      open[g_array_index(chosen[r].sites, guint, i)] = TRUE;
    changed = TRUE;
  }
  return changed;
}

gboolean ech_rounds_improve(EchRounds *rounds, const EchStage *stage, const EchCost *service,
                            const EchDetail *detail, guint8 *open) {
  if (ech_rounds_are_interrupted(rounds))
    return FALSE;
  g_autoptr(GArray) sites = ech_stage_list_open(stage, open);
  g_autofree EchCost *own_service = service ? NULL : g_new(EchCost, stage->n_loads);
  if (!service)
    stage->geography->serve(stage, sites, NULL, own_service);
  g_auto(Round) round = {rounds, stage, detail};
  make_regions(&round, sites, open, service ? service : own_service);

  round.n_attempts = MAX(round.n_regions, detail->effort > 0 || detail->from_bound ? MIN_TASKS : 0);
  round.attempts = g_new0(Attempt, round.n_attempts);
  for (guint i = 0; i < round.n_attempts; i++)
    round.attempts[i].random = ech_random_fork(&rounds->random);
  ech_pool_run(stage->pool, round.n_attempts, make_attempt, &round);
  for (guint i = 0; i < round.n_attempts; i++)
    ech_run_count(rounds->run, 0, round.attempts[i].evaluations, 0);
  return take_proposals(&round, open);
}
