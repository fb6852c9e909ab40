/* Annealing, with a penalty for each overloaded depot that rises until it is not. */
#include "solver/capacity/search/sourcing.h"

#include "base/numbers.h"

#include <stdlib.h>

#define MOST_SOURCES 8
#define LONGEST_CHAIN 3
#define WORK_PER_MOVE 45
/* The first temperature is so many times the scale, and the last is this share of the first. */
#define HEAT 3
#define LAST_TEMPERATURE 0.15
/* One move in so many starts at an overloaded depot. */
#define FOCUS 2
/* In temperatures, for an overload of one usual client. */
#define LEAST_PENALTY 8
#define PENALTY_RISE 1.3
#define PENALTY_FALL 0.93
/* A result within so many times the margin earns a round that is so many times as long. */
#define PROMISING 1.7
#define LENGTHENING 4
#define MOST_ROUNDS 3

typedef struct {
  guint first, count; /* of its sources */
  guint source;       /* the one that it has */
  guint seat;         /* among its depot's clients */
} Client;

typedef struct {
  double room;     /* below 0 when overloaded */
  double price;    /* of each unit of room that is left */
  double penalty;  /* of each unit too many */
  GArray *clients; /* those who have another source */
} Depot;

typedef struct {
  const EchCapacityModel *model;
  const EchLiveTransport *transport;
  EchRandom *random;
  GArray *sources, *movable;
  Client *clients;
  Depot *depots; /* by slot */
  guint n_overloaded;
  double regret, best_excess;
  guint *best; /* candidates */
} Sourcing;

static int compare_regrets(const void *a, const void *b) {
  const EchSource *left = a, *right = b;
  return left->regret == right->regret ? (int)left->slot - (int)right->slot
                                       : ech_compare_numbers(left->regret, right->regret);
}

guint ech_list_sources(const EchCapacityState *state, guint point, double limit, GArray *sources) {
  const EchLiveTransport *transport = state->transports[0];
  double demand = state->model->points->demands[point];
  guint first = sources->len;
  for (guint slot = ECH_FIRST_SLOT; slot < transport->n_slots; slot++) {
    if (!transport->slots[slot].is_depot ||
        demand > transport->slots[slot].capacity + transport->tiny)
      continue;
    double regret = demand * (ech_delivery_cost(transport, slot, point) +
                              transport->prices[ech_outlet(transport, slot)] -
                              state->kept_values[0].of_point[point]);
    if (regret < limit)
      g_array_append_vals(sources, &(EchSource){slot, regret}, 1);
  }
  if (sources->len > first + 1)
    qsort(&g_array_index(sources, EchSource, first), sources->len - first, sizeof(EchSource),
          compare_regrets);
  return sources->len - first;
}

static inline const EchSource *get_source(const Sourcing *self, guint index) {
  return &g_array_index(self->sources, EchSource, index);
}

static inline double charge(const Depot *depot, double room) {
  return room * (room < 0 ? -depot->penalty : depot->price);
}

/* Returns what that adds to the charges. */
static inline double load(Sourcing *self, guint slot, double amount) {
  Depot *depot = &self->depots[slot];
  double before = depot->room, tiny = self->transport->tiny;
  depot->room -= amount;
  self->n_overloaded += (depot->room < -tiny) - (before < -tiny);
  return charge(depot, depot->room) - charge(depot, before);
}

static inline double shift(Sourcing *self, guint point, guint from, guint to) {
  double demand = self->model->points->demands[point];
  return get_source(self, to)->regret - get_source(self, from)->regret +
         load(self, get_source(self, from)->slot, -demand) +
         load(self, get_source(self, to)->slot, demand);
}

static void seat(Sourcing *self, guint point, guint source) {
  Client *client = &self->clients[point];
  GArray *clients = self->depots[get_source(self, source)->slot].clients;
  client->source = source;
  client->seat = clients->len;
  self->regret += get_source(self, source)->regret;
  if (client->count > 1)
    g_array_append_val(clients, point);
}

static void unseat(Sourcing *self, guint point) {
  const Client *client = &self->clients[point];
  GArray *clients = self->depots[get_source(self, client->source)->slot].clients;
  self->clients[g_array_index(clients, guint, clients->len - 1)].seat = client->seat;
  g_array_remove_index_fast(clients, client->seat);
  self->regret -= get_source(self, client->source)->regret;
}

static void note_if_best(Sourcing *self) {
  if (self->n_overloaded > 0 || self->regret >= self->best_excess)
    return;
  double excess = self->regret;
  for (guint slot = ECH_FIRST_SLOT; slot < self->transport->n_slots; slot++)
    excess += self->depots[slot].price * self->depots[slot].room;
  if (excess >= self->best_excess)
    return;
  self->best_excess = excess;
  for (guint point = 0; point < self->model->points->count; point++)
    self->best[point] =
        self->transport->slots[get_source(self, self->clients[point].source)->slot].candidate;
}

static inline guint draw_from(const Sourcing *self, const GArray *points) {
  return g_array_index(points, guint, ech_random_below(self->random, points->len));
}

/* Often the one at the slot where the chain began, which has just gained room. */
static inline guint draw_source(const Sourcing *self, const Client *client, guint vacated) {
  guint64 bits = ech_random_next(self->random);
  for (guint i = client->first; bits & 1 && i < client->first + client->count; i++)
    if (get_source(self, i)->slot == vacated && i != client->source)
      return i;
  guint64 rank = MIN(bits >> 1 & 0xffff, bits >> 17 & 0xffff) * (client->count - 1) >> 16;
  return client->first + rank + (client->first + rank >= client->source);
}

/* Often one from a depot that is overloaded. */
static guint draw_mover(const Sourcing *self) {
  guint n_slots = self->transport->n_slots, slot = ech_random_below(self->random, FOCUS * n_slots);
  for (guint i = 0; self->n_overloaded > 0 && slot < n_slots && i < n_slots; i++) {
    const Depot *depot = &self->depots[slot];
    if (depot->room < -self->transport->tiny && depot->clients->len > 0)
      return draw_from(self, depot->clients);
    slot = slot + 1 < n_slots ? slot + 1 : 0;
  }
  return draw_from(self, self->movable);
}

/* A client moves, and may push out another, who may do the same. */
static void try_chain(Sourcing *self, double allowance) {
  guint points[LONGEST_CHAIN], targets[LONGEST_CHAIN], length = 0;
  guint point = draw_mover(self);
  guint vacated = get_source(self, self->clients[point].source)->slot;
  double change = 0;
  for (;;) {
    guint target = draw_source(self, &self->clients[point], vacated);
    change += shift(self, point, self->clients[point].source, target);
    points[length] = point;
    targets[length++] = target;
    const Depot *depot = &self->depots[get_source(self, target)->slot];
    if (change < allowance || length == LONGEST_CHAIN || depot->room >= 0 ||
        depot->clients->len == 0)
      break;
    point = draw_from(self, depot->clients);
    if (point == points[0])
      break;
  }
  while (length-- > 0)
    if (change < allowance) {
      unseat(self, points[length]);
      seat(self, points[length], targets[length]);
    } else {
      shift(self, points[length], targets[length], self->clients[points[length]].source);
    }
  if (change < allowance)
    note_if_best(self);
}

static void adapt_penalties(Sourcing *self, double least) {
  for (guint slot = ECH_FIRST_SLOT; slot < self->transport->n_slots; slot++) {
    Depot *depot = &self->depots[slot];
    depot->penalty =
        fmax(least,
             depot->penalty * (depot->room < -self->transport->tiny ? PENALTY_RISE : PENALTY_FALL));
  }
}

static void anneal(Sourcing *self, guint n_sweeps, double temperature, const EchRun *run) {
  const EchWeightedPoints *points = self->model->points;
  double cooling = pow(LAST_TEMPERATURE, 1.0 / n_sweeps);
  for (guint sweep = 0; sweep < n_sweeps && (sweep % 16 || !ech_run_is_interrupted(run)); sweep++) {
    adapt_penalties(self, LEAST_PENALTY * temperature * points->count / points->total);
    for (guint i = 0; i < self->movable->len; i++)
      try_chain(self, -temperature * logf((float)(1 - ech_random_unit(self->random))));
    temperature *= cooling;
  }
  self->transport->market->work += (guint64)WORK_PER_MOVE * n_sweeps * self->movable->len;
}

static int compare_doubles(gconstpointer a, gconstpointer b) {
  return ech_compare_numbers(*(const double *)a, *(const double *)b);
}

/* About what it costs to move one client from each depot. */
static double find_scale(const Sourcing *self, double split_cost) {
  g_autoptr(GArray) regrets = g_array_new(FALSE, FALSE, sizeof(double));
  for (guint i = 0; i < self->sources->len; i++)
    if (get_source(self, i)->regret > 1e-9 * split_cost)
      g_array_append_val(regrets, get_source(self, i)->regret);
  g_array_sort(regrets, compare_doubles);
  return regrets->len > 0
             ? g_array_index(regrets, double, MIN(self->transport->n_slots, regrets->len - 1))
             : fmax(1e-9 * split_cost, 1e-9);
}

static gboolean seat_clients(Sourcing *self, const EchCapacityState *state, const guint *seed,
                             double margin) {
  const EchWeightedPoints *points = self->model->points;
  for (guint point = 0; point < points->count; point++) {
    Client *client = &self->clients[point];
    client->first = self->sources->len;
    client->count = ech_list_sources(state, point, margin, self->sources);
    if (client->count == 0)
      return FALSE;
    client->count = seed ? client->count : MIN(client->count, MOST_SOURCES);
    g_array_set_size(self->sources, client->first + client->count);
    guint source = client->first;
    for (guint i = client->first; seed && i < self->sources->len; i++)
      source =
          self->transport->slots[get_source(self, i)->slot].candidate == seed[point] ? i : source;
    seat(self, point, source);
    load(self, get_source(self, source)->slot, points->demands[point]);
    if (client->count > 1)
      g_array_append_val(self->movable, point);
  }
  self->transport->market->work += (guint64)points->count * (200 + 5 * self->transport->n_slots);
  return TRUE;
}

static void search(Sourcing *self, const EchJudge *judge, double split_cost, guint effort) {
  note_if_best(self);
  double temperature = HEAT * find_scale(self, split_cost);
  for (guint round = 0; round < MOST_ROUNDS && self->movable->len > 0; round++) {
    anneal(self, effort, temperature * (0.5 + ech_random_unit(self->random)), judge->run);
    effort *= LENGTHENING;
    if (round > 0 ? self->best_excess > (1 + PROMISING) / 2 * (judge->best - split_cost)
                  : self->best_excess > PROMISING * (judge->best - split_cost))
      break;
  }
}

double ech_source_clients(EchJudge *judge, EchCapacityState *state, EchRandom *random,
                          const guint *seed, guint effort) {
  const EchLiveTransport *transport = state->transports[0];
  guint n_points = state->model->points->count;
  g_autoptr(GArray) sources = g_array_new(FALSE, FALSE, sizeof(EchSource));
  g_autoptr(GArray) movable = g_array_new(FALSE, FALSE, sizeof(guint));
  g_autofree Client *clients = g_new0(Client, n_points);
  g_autofree Depot *depots = g_new0(Depot, transport->n_slots);
  g_autofree guint *best = g_new0(guint, n_points);
  Sourcing self = {state->model, transport, random, sources,
                   movable,      clients,   depots, .best_excess = INFINITY,
                   best};
  for (guint slot = ECH_FIRST_SLOT; slot < transport->n_slots; slot++) {
    double price = ech_live_transport_get_rent(transport, slot);
    depots[slot] =
        (Depot){transport->slots[slot].capacity, transport->slots[slot].is_depot ? price : 0, 0,
                g_array_new(FALSE, FALSE, sizeof(guint))};
  }
  double margin = judge->best > state->cost ? judge->best - state->cost : INFINITY;
  if (ech_capacity_is_feasible(state) && seat_clients(&self, state, seed, margin))
    search(&self, judge, state->cost, effort);
  for (guint slot = ECH_FIRST_SLOT; slot < transport->n_slots; slot++)
    g_array_unref(depots[slot].clients);
  double cost = state->cost + self.best_excess;
  return isfinite(cost) && cost < ech_capacity_cutoff(state->model, judge->best)
             ? ech_judge_plan(judge, state->units, best)
             : cost;
}
