/* Fills a capacity with the items that gain most. */
#pragma once

#include <glib.h>

typedef struct {
  double gain; /* for each unit */
  double amount;
  guint index;
} EchItem;

typedef struct {
  guint count;   /* the items taken, which come first */
  double profit; /* no filling has more */
  double price;  /* what one more unit of capacity would gain, were the items divisible */
} EchFilling;

static inline void ech_swap_items(EchItem *a, EchItem *b) {
  EchItem kept = *a;
  *a = *b;
  *b = kept;
}

/* The last item taken may have its amount cut. */
EchFilling ech_fill_with_parts(EchItem *items, guint count, double capacity);

typedef struct EchKnapsack EchKnapsack;

EchKnapsack *ech_knapsack_new(void);
void ech_knapsack_free(EchKnapsack *knapsack);
/* Takes each item whole or not at all. A hard case is given up with a good filling, whose profit
 * is then less than the one returned. Adds about the nanoseconds spent to `work`. */
EchFilling ech_fill_with_wholes(EchKnapsack *knapsack, EchItem *items, guint count, double capacity,
                                guint64 *work);
