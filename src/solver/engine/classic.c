/* The thesis's genetic algorithm. docs/development/engine.md sets out its parts. */
#include "solver/engine/cache.h"
#include "solver/engine/workers.h"

#include <math.h>
#include <string.h>

/* Below this much work a generation, waking other threads costs more than it saves. */
#define MIN_SHARED_MICROSECONDS 200
/* One generation in this many stays on one thread, to measure that work. */
#define TIMING_INTERVAL 64
#define OFFER_REST_RATIO 10
/* A solve that follows an edit waits for a tenth of the usual generations with no improvement. */
#define QUICK_STALL_SHARE 0.1

typedef struct {
  guint64 *genome;
  guint64 hash;
  double cost;
} Individual;

typedef struct {
  EchRun *run;
  const EchEncoding *encoding;
  const EchClassicOps *ops;
  const EchGaSettings *settings;
  EchWorkers *workers;
  EchCache *cache;
  EchRandom random;
  gsize n_words;
  guint size, n_children;
  Individual *members;  /* fittest first, once ranked */
  guint n_fit;          /* the members after these have fitness 0 */
  Individual *children; /* one more than needed, as they come in pairs */
  Individual *set_aside;
  Individual **uncosted;
  guint64 *varying; /* the bits that are not frozen */
  double microseconds_each;
  guint64 *best;
  double best_cost, offered_cost;
  gint64 next_offer;
  guint64 generation, improved_at;
} Classic;

static EchGenomeKey key_of(const Classic *classic, const Individual *individual) {
  return (EchGenomeKey){individual->genome, classic->n_words, individual->hash};
}

static void randomise(Classic *classic, guint64 *genome) {
  if (classic->ops->randomise != NULL) {
    classic->ops->randomise(classic->encoding->instance, &classic->random, genome);
    return;
  }
  gsize n_bits = classic->encoding->n_bits;
  for (gsize i = 0; i < ech_genome_words(n_bits); i++)
    genome[i] = ech_random_next(&classic->random);
  if (n_bits % 64 != 0)
    genome[n_bits / 64] &= ((guint64)1 << (n_bits % 64)) - 1;
}

static void cost_one(guint index, guint thread, gpointer data) {
  Classic *classic = data;
  Individual *individual = classic->uncosted[index];
  if (!ech_run_is_interrupted(classic->run))
    individual->cost =
        classic->ops->cost(ech_workers_get(classic->workers, thread), individual->genome);
}

/* The clock decides only where the costs are worked out, never what they are. */
static void cost_all(Classic *classic, guint count) {
  gboolean timing = classic->generation % TIMING_INTERVAL == 1;
  if (!timing && classic->microseconds_each * count >= MIN_SHARED_MICROSECONDS) {
    ech_pool_run(ech_run_get_pool(classic->run), count, cost_one, classic);
    return;
  }
  gint64 began = g_get_monotonic_time();
  for (guint i = 0; i < count; i++)
    cost_one(i, 0, classic);
  if (timing && count > 0)
    classic->microseconds_each = (double)(g_get_monotonic_time() - began) / count;
}

static void evaluate(Classic *classic, Individual *batch, guint count) {
  guint n_uncosted = 0;
  for (Individual *each = batch; each < batch + count; each++) {
    each->hash = ech_genome_hash(each->genome, classic->n_words);
    each->cost = INFINITY;
    EchGenomeKey key = key_of(classic, each);
    if (!ech_cache_look_up(classic->cache, &key, &each->cost))
      classic->uncosted[n_uncosted++] = each;
  }
  cost_all(classic, n_uncosted);
  for (guint i = 0; i < n_uncosted; i++) {
    EchGenomeKey key = key_of(classic, classic->uncosted[i]);
    ech_cache_store(classic->cache, &key, classic->uncosted[i]->cost);
  }
  ech_run_count(classic->run, classic->generation > 0, count, count - n_uncosted);
}

/* A stable insertion sort: the elite is in order already. */
static void sort_by_cost(Individual *members, guint size) {
  for (guint i = 1; i < size; i++) {
    Individual moving = members[i];
    guint place = i;
    for (; place > 0 && members[place - 1].cost > moving.cost; place--)
      members[place] = members[place - 1];
    members[place] = moving;
  }
}

/* Whether the fit members so far hold this genome, or enough others of its value. */
static gboolean is_surplus(const Classic *classic, const Individual *candidate) {
  if (!isfinite(candidate->cost))
    return TRUE;
  if (classic->settings->remove_repeats == 0)
    return FALSE;
  EchGenomeKey key = key_of(classic, candidate);
  guint n_alike = 0;
  for (guint i = classic->n_fit; i-- > 0 && classic->members[i].cost == candidate->cost;) {
    EchGenomeKey other = key_of(classic, &classic->members[i]);
    if (++n_alike >= classic->settings->same_value_limit || ech_genome_key_equal(&key, &other))
      return TRUE;
  }
  return FALSE;
}

/* A roster of thousands takes longer to spell out than a generation to breed, so offers rest. */
static void offer_best(Classic *classic) {
  if (classic->best_cost == classic->offered_cost)
    return;
  gint64 began = g_get_monotonic_time();
  ech_run_offer(classic->run, classic->encoding->decode(classic->encoding->instance, classic->best),
                ech_run_signed(classic->run, classic->best_cost));
  classic->offered_cost = classic->best_cost;
  classic->next_offer = began + OFFER_REST_RATIO * (g_get_monotonic_time() - began);
}

static void rank_members(Classic *classic) {
  sort_by_cost(classic->members, classic->size);
  guint n_surplus = 0;
  classic->n_fit = 0;
  for (guint i = 0; i < classic->size; i++)
    if (is_surplus(classic, &classic->members[i]))
      classic->set_aside[n_surplus++] = classic->members[i];
    else
      classic->members[classic->n_fit++] = classic->members[i];
  memcpy(classic->members + classic->n_fit, classic->set_aside, n_surplus * sizeof(Individual));

  const Individual *best = &classic->members[0];
  if (best->cost < classic->best_cost) {
    classic->best_cost = best->cost;
    classic->improved_at = classic->generation;
    memcpy(classic->best, best->genome, classic->n_words * sizeof(guint64));
  }
  if (g_get_monotonic_time() >= classic->next_offer ||
      ech_run_meets_target(classic->run, ech_run_signed(classic->run, classic->best_cost)))
    offer_best(classic);
}

/* Fine-grained tournaments: their two sizes are mixed so that the mean is the setting. */
static const Individual *select_parent(Classic *classic, guint number) {
  double mean = classic->settings->tournament;
  guint size = (guint)(round((number + 1) * mean) - round(number * mean));
  guint winner = ech_random_below(&classic->random, classic->size);
  for (guint i = 1; i < size; i++) {
    guint rival = ech_random_below(&classic->random, classic->size);
    if (rival < winner && rival < classic->n_fit)
      winner = rival;
  }
  return &classic->members[winner];
}

static void cross(Classic *classic, guint64 *a, guint64 *b) {
  if (classic->ops->cross != NULL) {
    classic->ops->cross(classic->encoding->instance, &classic->random, a, b);
    return;
  }
  gsize n_bits = classic->encoding->n_bits;
  if (n_bits < 2)
    return;
  gsize point = 1 + ech_random_below(&classic->random, n_bits - 1);
  guint64 mask = G_MAXUINT64 << (point % 64);
  for (gsize i = point / 64; i < classic->n_words; i++, mask = G_MAXUINT64) {
    guint64 difference = (a[i] ^ b[i]) & mask;
    a[i] ^= difference;
    b[i] ^= difference;
  }
}

static void find_varying_bits(Classic *classic) {
  const guint64 *first = classic->members[0].genome;
  memset(classic->varying, 0, classic->n_words * sizeof(guint64));
  for (guint member = 1; member < classic->size; member++)
    for (gsize i = 0; i < classic->n_words; i++)
      classic->varying[i] |= classic->members[member].genome[i] ^ first[i];
}

/* Leaps from one candidate bit to the next at the higher rate, and thins them to each bit's own. */
static void mutate(Classic *classic, guint64 *genome) {
  double n_bits = (double)classic->encoding->n_bits;
  double plain = fmin(1, classic->settings->mutation_rate / n_bits);
  double frozen = fmin(1, plain * classic->settings->frozen_factor);
  double higher = fmax(plain, frozen);
  double bit = -1;
  while (higher > 0) {
    bit += 1 + floor(log1p(-ech_random_unit(&classic->random)) / log1p(-higher));
    if (!(bit < n_bits))
      break;
    double rate = ech_genome_get(classic->varying, (gsize)bit) ? plain : frozen;
    if (ech_random_unit(&classic->random) * higher < rate)
      ech_genome_flip(genome, (gsize)bit);
  }
  if (classic->ops->repair != NULL)
    classic->ops->repair(classic->encoding->instance, &classic->random, genome);
}

static void run_generation(Classic *classic) {
  Individual *children = classic->children;
  classic->generation++;
  for (guint pair = 0; pair < classic->n_children; pair += 2) {
    for (guint i = pair; i < pair + 2; i++)
      memcpy(children[i].genome, select_parent(classic, i)->genome,
             classic->n_words * sizeof(guint64));
    if (ech_random_unit(&classic->random) < classic->settings->crossover_rate)
      cross(classic, children[pair].genome, children[pair + 1].genome);
  }
  find_varying_bits(classic);
  for (guint i = 0; i < classic->n_children; i++)
    mutate(classic, children[i].genome);
  evaluate(classic, children, classic->n_children);

  Individual *replaced = classic->members + classic->size - classic->n_children;
  for (guint i = 0; i < classic->n_children; i++) {
    Individual spare = replaced[i];
    replaced[i] = children[i];
    children[i] = spare;
  }
  rank_members(classic);
}

/* The thesis's own stops apply unless the user has set the length of the search. */
static gboolean should_stop(const Classic *classic) {
  const EchSolveOptions *options = ech_run_get_options(classic->run);
  double stalled = (double)(classic->generation - classic->improved_at);
  if (ech_run_is_over(classic->run))
    return TRUE;
  if (ech_run_get_context(classic->run)->quick &&
      stalled >= QUICK_STALL_SHARE * options->ga.stall_generations)
    return TRUE;
  if (options->generations > 0)
    return classic->generation >= options->generations;
  return options->time_limit <= 0 && ((double)classic->generation >= options->ga.max_generations ||
                                      stalled >= options->ga.stall_generations);
}

void ech_classic_run(EchRun *run, const EchEncoding *encoding, const EchClassicOps *ops) {
  const EchSolveOptions *options = ech_run_get_options(run);
  gsize n_words = MAX(ech_genome_words(encoding->n_bits), 1);
  guint size = (guint)options->ga.population, n_children = size - (guint)options->ga.elite;
  guint n_individuals = size + n_children + 1;
  g_autoptr(EchWorkers) workers = ech_workers_new(run, encoding);
  g_autoptr(EchCache) cache = ech_cache_new((guint)options->ga.cache_size, n_words);
  g_autofree guint64 *genomes = g_new0(guint64, n_individuals * n_words);
  g_autofree guint64 *varying = g_new(guint64, n_words);
  g_autofree guint64 *best = g_new(guint64, n_words);
  g_autofree Individual *individuals = g_new0(Individual, n_individuals);
  g_autofree Individual *set_aside = g_new(Individual, size);
  g_autofree Individual **uncosted = g_new(Individual *, size);
  Classic classic = {
      .run = run,
      .encoding = encoding,
      .ops = ops,
      .settings = &options->ga,
      .workers = workers,
      .cache = cache,
      .random = {options->seed},
      .n_words = n_words,
      .size = size,
      .n_children = n_children,
      .members = individuals,
      .children = individuals + size,
      .set_aside = set_aside,
      .uncosted = uncosted,
      .varying = varying,
      .microseconds_each = MIN_SHARED_MICROSECONDS,
      .best = best,
      .best_cost = INFINITY,
      .offered_cost = INFINITY,
  };

  for (guint i = 0; i < n_individuals; i++)
    individuals[i].genome = genomes + i * n_words;
  for (guint i = 0; i < size; i++)
    randomise(&classic, individuals[i].genome);
  evaluate(&classic, classic.members, size);
  rank_members(&classic);
  while (!should_stop(&classic))
    run_generation(&classic);
  offer_best(&classic);
}
