#include "solver/capacity/model/knapsack.h"

#include <math.h>

#define MOST_FLIPS 64
#define MOST_STATES 512

/* Brings to the front those that gain more than the pivot, with no branch to mispredict. */
static inline guint partition(EchItem *items, guint begin, guint end, double pivot,
                              double *amount) {
  double sum = 0;
  for (guint i = begin; i < end; i++) {
    gboolean is_above = items[i].gain > pivot;
    sum += is_above * items[i].amount;
    ech_swap_items(&items[i], &items[begin]);
    begin += is_above;
  }
  *amount = sum;
  return begin;
}

/* Orders the items so that the best come first, and returns the first that does not fit. Takes
 * those before it off the capacity. */
static guint find_break(EchItem *items, guint count, double *capacity) {
  double amount = 0;
  for (guint i = 0; i < count; i++)
    amount += items[i].amount;
  guint begin = amount <= *capacity ? count : 0, end = count;
  while (begin < end) {
    ech_swap_items(&items[begin + (end - begin) / 2], &items[end - 1]);
    double pivot = items[end - 1].gain;
    guint middle = partition(items, begin, end - 1, pivot, &amount);
    ech_swap_items(&items[middle], &items[end - 1]);
    if (amount > *capacity) {
      end = middle;
      continue;
    }
    *capacity -= amount;
    /* Nothing above the pivot hints at many equals, which would else leave one at a time. */
    guint equals_end =
        middle > begin ? middle + 1
                       : partition(items, middle + 1, end, nextafter(pivot, -INFINITY), &amount);
    for (begin = middle; begin < equals_end; *capacity -= items[begin++].amount)
      if (items[begin].amount > *capacity)
        return begin;
  }
  return begin;
}

static double sum_profits(const EchItem *items, guint count) {
  double profit = 0;
  for (guint i = 0; i < count; i++)
    profit += items[i].gain * items[i].amount;
  return profit;
}

EchFilling ech_fill_with_parts(EchItem *items, guint count, double capacity) {
  guint cut = find_break(items, count, &capacity);
  EchFilling filling = {cut, .price = cut < count ? items[cut].gain : 0};
  if (cut < count && capacity > 0)
    items[filling.count++].amount = capacity;
  filling.profit = sum_profits(items, filling.count);
  return filling;
}

/* The greedy filling with some items flipped in or out. */
typedef struct {
  double room, profit; /* the room may be below 0 */
  guint64 flips;
} State;

struct EchKnapsack {
  State lists[2][2 * MOST_STATES];
  GArray *regrets;
};

EchKnapsack *ech_knapsack_new(void) {
  EchKnapsack *self = g_new(EchKnapsack, 1);
  self->regrets = g_array_new(FALSE, FALSE, sizeof(double));
  return self;
}

void ech_knapsack_free(EchKnapsack *knapsack) {
  g_array_unref(knapsack->regrets);
  g_free(knapsack);
}

typedef struct {
  double price, regret; /* of the item at hand; no later one has less */
  State best;
} Pruning;

/* Merges the states with their flipped twins, most room first. It drops those that another beats
 * in both room and profit, and those that no further flip can make the best. */
static guint flip(const State *states, guint count, State change, Pruning *pruning, State *merged) {
  guint n_merged = 0;
  double most_profit = -INFINITY;
  for (guint plain = 0, twin = 0; plain < count || twin < count;) {
    State state;
    if (twin == count || (plain < count && states[plain].room >= states[twin].room + change.room)) {
      state = states[plain++];
    } else {
      state = (State){states[twin].room + change.room, states[twin].profit + change.profit,
                      states[twin].flips | change.flips};
      twin++;
    }
    if (state.profit <= most_profit)
      continue;
    most_profit = state.profit;
    if (state.room >= 0 && state.profit > pruning->best.profit)
      pruning->best = state;
    if (state.profit + pruning->price * state.room - pruning->regret <= pruning->best.profit)
      continue;
    n_merged -= n_merged > 0 && merged[n_merged - 1].room == state.room;
    merged[n_merged++] = state;
  }
  return n_merged;
}

static guint find_least(const double *regrets, guint count) {
  guint least = 0;
  for (guint i = 1; i < count; i++)
    least = regrets[i] < regrets[least] ? i : least;
  return least;
}

/* Items are flipped in the order of what that loses at the divisible price. Few ever need be. */
EchFilling ech_fill_with_wholes(EchKnapsack *knapsack, EchItem *items, guint count, double capacity,
                                guint64 *work) {
  guint cut = find_break(items, count, &capacity);
  State greedy = {capacity, sum_profits(items, cut)};
  if (cut == count)
    return (EchFilling){count, greedy.profit};
  Pruning pruning = {items[cut].gain, .best = greedy};
  double divisible = greedy.profit + pruning.price * greedy.room;
  double *regrets = &g_array_index(g_array_set_size(knapsack->regrets, count), double, 0);
  for (guint i = 0; i < count; i++)
    regrets[i] = fabs(items[i].gain - pruning.price) * items[i].amount;

  guint flipped[MOST_FLIPS], n_flips = 0, n_states = 1;
  knapsack->lists[0][0] = greedy;
  for (;; n_flips++) {
    guint item = find_least(regrets, count);
    pruning.regret = regrets[item];
    if (n_states == 0 || n_states > MOST_STATES || n_flips == MOST_FLIPS ||
        divisible - pruning.regret <= pruning.best.profit)
      break;
    double amount = item < cut ? -items[item].amount : items[item].amount;
    State change = {-amount, amount * items[item].gain, (guint64)1 << n_flips};
    *work += count + 10 * n_states;
    n_states = flip(knapsack->lists[n_flips % 2], n_states, change, &pruning,
                    knapsack->lists[1 - n_flips % 2]);
    flipped[n_flips] = item;
    regrets[item] = INFINITY;
  }

  EchFilling filling = {0, pruning.best.profit, pruning.price};
  if (n_states > 0)
    filling.profit = fmax(filling.profit, divisible - pruning.regret);
  for (guint i = 0; i < n_flips; i++)
    regrets[flipped[i]] = pruning.best.flips >> i & 1 ? -1 : 0;
  for (guint i = 0; i < count; i++)
    if ((i < cut) != (regrets[i] < 0))
      ech_swap_items(&items[i], &items[filling.count++]);
  return filling;
}
