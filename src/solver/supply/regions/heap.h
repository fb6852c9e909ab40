/* A binary heap in a GArray of EchCost, with the greatest on top. */
#pragma once

#include <echelon/costs.h>
#include <math.h>

static inline double ech_heap_peek(const GArray *heap) {
  return heap->len > 0 ? g_array_index(heap, EchCost, 0).cost : -INFINITY;
}

static inline void ech_heap_push(GArray *heap, EchCost entry) {
  guint at = heap->len;
  EchCost *entries = (EchCost *)(gpointer)g_array_set_size(heap, at + 1)->data;
  for (; at > 0 && entries[(at - 1) / 2].cost < entry.cost; at = (at - 1) / 2)
    entries[at] = entries[(at - 1) / 2];
  entries[at] = entry;
}

static inline EchCost ech_heap_pop(GArray *heap) {
  EchCost *entries = (EchCost *)(gpointer)heap->data;
  guint count = heap->len - 1, at = 0;
  EchCost top = entries[0], last = entries[count];
  for (guint child; (child = 2 * at + 1) < count; at = child) {
    child += child + 1 < count && entries[child + 1].cost > entries[child].cost;
    if (entries[child].cost <= last.cost)
      break;
    entries[at] = entries[child];
  }
  entries[at] = last;
  g_array_set_size(heap, count);
  return top;
}
