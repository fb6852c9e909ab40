#include "solver/supply/network/sort.h"

#define SHORT_LIST 40
#define LONG_RUN 200
#define N_DIGITS 4
#define HIGH_WORD 31

static void sort_by_insertion(EchCost *costs, guint count) {
  for (guint i = 1; i < count; i++) {
    EchCost moved = costs[i];
    guint to = i;
    for (; to > 0 && costs[to - 1].cost > moved.cost; to--)
      costs[to] = costs[to - 1];
    costs[to] = moved;
  }
}

/* The bits of a double that is not negative rise with its value. */
static inline guint32 word_of(double cost, guint shift) {
  guint64 bits;
  memcpy(&bits, &cost, sizeof bits);
  return (guint32)(bits >> shift);
}

static inline guint digit_of(double cost, guint shift, guint digit) {
  return word_of(cost, shift) >> 8 * digit & 0xff;
}

static inline void sort_by_word(EchCost *costs, guint count, EchCost *scratch, guint shift) {
  guint starts[N_DIGITS][256] = {{0}};
  for (guint i = 0; i < count; i++)
    for (guint digit = 0; digit < N_DIGITS; digit++)
      starts[digit][digit_of(costs[i].cost, shift, digit)]++;
  for (guint digit = 0; digit < N_DIGITS; digit++) {
    for (guint value = 0, start = 0; value < 256; value++) {
      start += starts[digit][value];
      starts[digit][value] = start - starts[digit][value];
    }
    const EchCost *from = digit % 2 ? scratch : costs;
    EchCost *to = digit % 2 ? costs : scratch;
    for (guint i = 0; i < count; i++)
      to[starts[digit][digit_of(from[i].cost, shift, digit)]++] = from[i];
  }
}

/* A radix sort by the exponent and 21 bits leaves little for the insertion sort to do, once any
 * long run of ties has been sorted by the other bits. */
void ech_sort_costs(EchCost *costs, guint count, EchCost *scratch) {
  if (count > SHORT_LIST)
    sort_by_word(costs, count, scratch, HIGH_WORD);
  for (guint first = 0, end; first + LONG_RUN < count; first = end) {
    guint32 word = word_of(costs[first].cost, HIGH_WORD);
    end = first + 1;
    while (end < count && word_of(costs[end].cost, HIGH_WORD) == word)
      end++;
    if (end - first > LONG_RUN)
      sort_by_word(costs + first, end - first, scratch, 0);
  }
  sort_by_insertion(costs, count);
}

void ech_select_costs(EchCost *costs, guint count, guint n_least) {
  int wanted = (int)n_least, low = 0, high = (int)count - 1;
  while (low < high && wanted <= high) {
    double pivot = costs[wanted].cost;
    int left = low, right = high;
    while (left <= right) {
      while (costs[left].cost < pivot)
        left++;
      while (costs[right].cost > pivot)
        right--;
      if (left <= right) {
        EchCost kept = costs[left];
        costs[left++] = costs[right];
        costs[right--] = kept;
      }
    }
    if (right < wanted)
      low = left;
    if (wanted < left)
      high = right;
  }
}
